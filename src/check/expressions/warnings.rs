//! Warnings about values that are valid, but may not be what their author meant.

use std::cmp::Ordering;

use super::{ExpressionChecker, Typed};
use crate::check::inference::expectations::takes_like_operands;
use crate::check::model::{Expression, FactId};
use crate::check::records::Loop;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::{self, AggregateKind};
use crate::value::{Kind, Operator, Property, Type, UnaryOperator, Value, compare};

impl ExpressionChecker<'_> {
    /// Warns of a constant such as `€3.000`, which is read as three but in much of Europe means three thousand.
    pub(super) fn warn_of_full_stop(&self, text: &str, span: Span, ty: Type) {
        if ty.may_group_with_full_stop(text) {
            let hint = "for thousands write a comma or no mark at all; for a fraction of a cent add a zero";
            self.warnings.warn(
                Diagnostic::warning(
                    Code::AmbiguousDecimalPoint,
                    span,
                    "this full stop is read as a decimal point",
                )
                .hint(hint),
            );
        }
    }

    pub(super) fn warn_of_operation(&self, operator: Operator, sides: [&Typed; 2], span: Span) {
        let [left, right] = sides;
        if let Some(warning) = self.warning_for_extensions(operator, sides, span) {
            return self.warnings.warn(warning);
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
        self.warnings.caution(caution);
    }

    fn warning_for_extensions(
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

    pub(super) fn warn_of_property(&self, operator: UnaryOperator, operand: Type, span: Span) {
        if matches!(
            operator,
            UnaryOperator::Set(Property::Length | Property::Span)
        ) && operand.kind == Kind::Integer
        {
            let hint = "for the days in a year that is asked for, declare the fact as a PERIOD";
            self.warnings.warn(
                Diagnostic::warning(
                    Code::MeasuresOneNumber,
                    span,
                    "this is always 1, as it measures one number",
                )
                .hint(hint),
            );
        }
    }

    /// Warns if an aggregate's value or condition does not depend on the item. `part` is that expression
    /// as checked, and `written` is the same expression in the syntax tree.
    pub(super) fn warn_of_aggregate(
        &self,
        gathering: AggregateKind,
        over: &Loop,
        part: &Expression,
        written: &tree::Expression,
    ) {
        if self.ignores_item(over, part) {
            let hint = match over.kind {
                Some(kind) => format!(
                    "so it is found out only once; a fact of each item names it, as in 'the value of {}'",
                    self.facts.kind_description(kind)
                ),
                None => {
                    "so it is found out only once; an item goes by the singular of its list's name"
                        .to_owned()
                }
            };
            let message = "this is the same for every item of the list";
            return self.warnings.warn(
                Diagnostic::warning(Code::SameForEveryItem, written.span(), message).hint(hint),
            );
        }
        // A last condition that ignores the item was probably meant to follow the aggregate. The two
        // readings differ when the list is empty.
        if let (Expression::Logic(_, rest), tree::Expression::Logic(_, links)) = (part, written)
            && let (Some((connective, last)), Some(link)) = (rest.last(), links.last())
            && matches!(
                (gathering, connective.is_and),
                (AggregateKind::All, true) | (AggregateKind::Any, false)
            )
            && self.ignores_item(over, last)
        {
            let message = "this condition is part of the WHERE, so an empty list passes it over";
            let hint =
                "put it first, or put BEGIN and END around the ANY or ALL that comes before it";
            self.warnings.warn(
                Diagnostic::warning(Code::ConditionInsideWhere, link.operand.span(), message)
                    .hint(hint),
            );
        }
    }

    /// Whether an expression reads facts, and none that could vary with the item.
    fn ignores_item(&self, over: &Loop, expression: &Expression) -> bool {
        let records = &self.catalogue.records;
        let kinds = records.with_owners(over.kind.into_iter().collect());
        let varies =
            |fact: &FactId| over.item == Some(*fact) || records.of_fact(*fact).meets(kinds);
        expression.holds(&|inner| matches!(inner, Expression::Fact(_)))
            && !expression.holds(&|inner| match inner {
                Expression::Fact(fact)
                | Expression::Unknown(fact)
                | Expression::Note { fact, .. } => varies(fact),
                Expression::Join(text, _) => text.embedded.iter().any(varies),
                Expression::This(kind) => kinds.has(*kind),
                Expression::Apply(application) => records.of_rule(application.rule).meets(kinds),
                _ => false,
            })
    }

    fn is_text_by_default(&self, (expression, ty): &Typed) -> bool {
        ty.kind == Kind::String
            && matches!(expression, Expression::Fact(fact) if !self.facts.is_declared_or_assigned(*fact))
    }
}

/// The unit that a plain constant takes from a quantity, if that is not a base unit.
fn borrowed_unit((number, plain): &Typed, (_, quantity): &Typed) -> Option<String> {
    let Expression::Constant(value @ (Value::Integer(_) | Value::Number(_))) = number else {
        return None;
    };
    if plain.has_unit() || compare(value, &Value::Integer(0)) == Some(Ordering::Equal) {
        return None;
    }
    quantity.derived_unit()
}
