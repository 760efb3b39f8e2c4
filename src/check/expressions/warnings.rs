//! Warnings about values that are valid, but may not be what their author meant.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::{Typed, takes_like_operands};
use crate::check::Checker;

use crate::check::model::{Expression, Range};
use crate::source::{Code, Diagnostic, Span};
use crate::value::{Kind, Operator, Property, Type, UnaryOperator, Value, compare};

/// Expressions are checked through shared references, and some more than once.
#[derive(Default)]
pub(crate) struct Doubts {
    warnings: RefCell<Vec<Diagnostic>>,
    /// Those that are so often harmless that only `-c` gives them.
    cautions: RefCell<Vec<Diagnostic>>,
}

impl Doubts {
    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    /// The warnings and the cautions, each once.
    pub fn finish(self) -> [Vec<Diagnostic>; 2] {
        [self.warnings, self.cautions].map(|found| {
            let mut found = found.into_inner();
            found.sort_by_key(|doubt| doubt.span().map(|span| span.start));
            found.dedup_by_key(|doubt| doubt.span().map(|span| span.start));
            found
        })
    }
}

impl Checker<'_> {
    /// In much of Europe `€3.000` is three thousand.
    pub(crate) fn doubt_constant(&self, text: &str, span: Span, ty: Type) {
        if ty.may_group_with_full_stop(text) {
            let hint = "for thousands write a comma or no mark at all; for a fraction of a cent add a zero";
            self.doubts.warn(
                Diagnostic::warning(
                    Code::AmbiguousDecimalPoint,
                    span,
                    "this full stop is read as a decimal point",
                )
                .hint(hint),
            );
        }
    }

    pub(crate) fn doubt_range(&self, range: &Range, span: Span) {
        if let (Expression::Constant(low), Some(Expression::Constant(high))) =
            (&range.low, &range.high)
            && compare(low, high) == Some(Ordering::Greater)
        {
            let hint = match low {
                Value::Time(_) => {
                    "to run past midnight, write two: RANGE 10pm TO 24:00 RANGE midnight TO 6am"
                }
                _ => "put the lower bound first",
            };
            self.doubts.warn(
                Diagnostic::warning(Code::EmptyRange, span, "no value lies in this range")
                    .hint(hint),
            );
        }
    }

    pub(crate) fn doubt_operation(&self, operator: Operator, sides: [&Typed; 2], span: Span) {
        let [left, right] = sides;
        if let Some(warning) = self.doubt_of_extensions(operator, sides, span) {
            return self.doubts.warn(warning);
        }
        let caution = match operator {
            Operator::Equal | Operator::NotEqual
                if sides.iter().all(|side| self.is_text_by_default(side)) =>
            {
                Diagnostic::warning(
                    Code::ComparedAsText,
                    span,
                    "these two facts are compared as text",
                )
                .hint(
                    "neither is declared, so 100 would differ from 100.00; declare the type of one",
                )
            }
            _ if takes_like_operands(operator) => {
                let Some(unit) = borrowed_unit(left, right).or_else(|| borrowed_unit(right, left))
                else {
                    return;
                };
                Diagnostic::warning(
                    Code::ImpliedUnit,
                    span,
                    format!("the plain number here counts {unit}"),
                )
                .hint("write its unit; cyscript counts base units, such as metres and seconds")
            }
            _ => return,
        };
        self.doubts.cautions.borrow_mut().push(caution);
    }

    fn doubt_of_extensions(
        &self,
        operator: Operator,
        [left, right]: [&Typed; 2],
        span: Span,
    ) -> Option<Diagnostic> {
        let (code, message, hint) = match (&left.0, &right.0) {
            (Expression::Fact(fact), Expression::Fact(other))
                if fact == other
                    && matches!(
                        operator,
                        Operator::Equal
                            | Operator::NotEqual
                            | Operator::Less
                            | Operator::LessEqual
                            | Operator::Greater
                            | Operator::GreaterEqual
                    )
                    && !self.catalogue.records.of_fact(*fact).is_empty() =>
            {
                (
                    Code::SameInstanceCompared,
                    "both sides are about the same instance",
                    "to compare two instances, pass the value of one to a RULESET that goes through the list",
                )
            }
            (_, Expression::Constant(Value::Integer(1500..=2500)))
                if left.1.kind == Kind::Period
                    && matches!(operator, Operator::Plus | Operator::Minus)
                    && !right.1.has_unit() =>
            {
                (
                    Code::PeriodMovedByYear,
                    "this moves the period by that many days",
                    "to add or remove a year write UNION or EXCEPT; to move the period, write days after the number",
                )
            }
            _ => return None,
        };
        Some(Diagnostic::warning(code, span, message).hint(hint))
    }

    pub(crate) fn doubt_property(&self, operator: UnaryOperator, operand: Type, span: Span) {
        if matches!(
            operator,
            UnaryOperator::Set(Property::Length | Property::Span)
        ) && operand.kind == Kind::Integer
        {
            let hint = "for the days in a year that is asked for, declare the fact as a PERIOD";
            self.doubts.warn(
                Diagnostic::warning(
                    Code::MeasuresOneNumber,
                    span,
                    "this is always 1, as it measures one number",
                )
                .hint(hint),
            );
        }
    }

    fn is_text_by_default(&self, (expression, ty): &Typed) -> bool {
        ty.kind == Kind::String
            && matches!(expression, Expression::Fact(fact) if !self.meanings.is_defined(*fact))
    }
}

/// The unit that a plain constant takes from a quantity, if that is not a base unit.
fn borrowed_unit((number, plain): &Typed, (_, quantity): &Typed) -> Option<String> {
    let Expression::Constant(value @ (Value::Integer(_) | Value::Number(_))) = number else {
        return None;
    };
    (!plain.has_unit() && compare(value, &Value::Integer(0)) != Some(Ordering::Equal))
        .then(|| quantity.derived_unit())
        .flatten()
}
