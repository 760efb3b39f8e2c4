//! Calculations that work as the language defines them, but not as a statute means them. Only `-c`
//! gives these warnings.

use super::ExpressionChecker;
use crate::check::model::FactId;
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{Expression, Link};
use crate::value::{Kind, Operator, TimeUnit, Type, UnaryOperator};

impl ExpressionChecker<'_> {
    /// Warns of a quotient that is rounded on its way into an `INTEGER`, since laws count whole years.
    pub(super) fn warn_of_rounding(&self, value: &Expression, fact: FactId, ty: Type) {
        let Expression::Operation(_, links) = value else {
            return;
        };
        let Some(division) = links
            .last()
            .filter(|link| link.operator == Operator::Divided)
        else {
            return;
        };
        let name = self.catalogue.marked_name(fact);
        if ty.kind != Kind::Integer
            || has_remainder(value)
            || name.contains("round")
            || name.contains("nearest")
        {
            return;
        }
        let message = format!(
            "this quotient is rounded to the nearest whole number, as '{}' is an INTEGER",
            abridge(&self.catalogue.fact_name(fact))
        );
        let hint = "so 17.5 becomes 18; to round down, write BEGIN a MINUS a MOD b END DIVIDED BY b\nto test an age, compare the birthday with today; if rounding is meant, put 'rounded' in the fact's name";
        self.warnings
            .caution(Diagnostic::warning(Code::RoundedQuotient, division.span, message).hint(hint));
    }

    /// Warns of months or years that are added straight to a date of birth.
    pub(super) fn warn_of_birthday(&self, first: &Expression, links: &[Link<Operator>]) {
        if let Some(link) = links.first()
            && link.operator == Operator::Plus
            && let Some(fact) = self.facts.lone_fact(first)
            && self.catalogue.kind(fact) == Kind::Date
            && self.catalogue.marked_name(fact).contains("birth")
            && self.is_months_or_years(&link.operand)
        {
            let message =
                "for a birth on the last day of a month, this gives the last day of a month";
            let hint = "so 28 February can become the 29th or the 31st; to keep the day, put MINUS 1 day after the date of birth and PLUS 1 day at the end";
            self.warnings.caution(
                Diagnostic::warning(
                    Code::BirthdayAtMonthEnd,
                    link.span.to(link.operand.span()),
                    message,
                )
                .hint(hint),
            );
        }
    }

    /// Whether an expression is a constant number of months or years.
    fn is_months_or_years(&self, length: &Expression) -> bool {
        match length {
            Expression::Name(name) if self.facts.meaning(*name).is_none() => {
                let text = self.catalogue.symbols.get(name.symbol);
                text.contains("year") || text.contains("month")
            }
            Expression::Unary(
                UnaryOperator::Duration(TimeUnit::Month | TimeUnit::Year),
                _,
                count,
            ) => {
                matches!(**count, Expression::Name(name) if self.facts.meaning(name).is_none())
            }
            _ => false,
        }
    }

    /// Warns of a constant such as `04/01/2024` in a program that shows its dates month first.
    pub(super) fn warn_of_date_order(&self, text: &str, span: Span, ty: Type) {
        if ty.kind != Kind::Date || !self.defaults.shows_month_first() {
            return;
        }
        let mut numbers = text.split(['/', '-', '.']).map(str::parse::<u32>);
        if let (Some(Ok(day @ 1..=12)), Some(Ok(month))) = (numbers.next(), numbers.next())
            && day != month
        {
            let message = format!(
                "this is day {day} of month {month}, although the program's dates are shown month first"
            );
            let hint =
                "in rules the day always comes first; write the month's name, as in 1 April 2024";
            self.warnings
                .caution(Diagnostic::warning(Code::DayFirstConstant, span, message).hint(hint));
        }
    }
}

/// Whether an expression uses `MOD`, as one does that takes off the remainder before it divides.
fn has_remainder(expression: &Expression) -> bool {
    let Expression::Operation(first, links) = expression else {
        return false;
    };
    has_remainder(first)
        || links.iter().any(|link| {
            matches!(link.operator, Operator::Mod | Operator::Modulo)
                || has_remainder(&link.operand)
        })
}
