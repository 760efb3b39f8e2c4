//! What reasoning over all inputs needs to know about an operator.

use std::cmp::Ordering;

use super::Operator;
use super::binary::{Binary, BinaryMethod};
use crate::value::Value;

impl Binary {
    pub(crate) fn gives_truth(&self) -> bool {
        self.is_comparison() || self.operator == Operator::In
    }

    pub(crate) fn divides(&self) -> bool {
        matches!(
            self.operator,
            Operator::Divided | Operator::Mod | Operator::Div | Operator::Modulo
        )
    }

    pub(crate) fn works_on_sets(&self) -> bool {
        matches!(self.method, BinaryMethod::Sets(_))
    }

    /// The result for operands in this order, if their order is all that it depends on.
    /// Texts that differ may be taken in either order.
    pub(crate) fn truth_for(&self, ordering: Ordering) -> Option<bool> {
        let is_plain = match self.method {
            BinaryMethod::Compare | BinaryMethod::Text => true,
            BinaryMethod::TimesOfDay { left, right } => left == right,
            _ => false,
        };
        (is_plain && self.is_comparison())
            .then(|| self.comparison_result(ordering) == Value::Boolean(true))
    }

    /// Given one operand, the only value of the other at which the result can change.
    pub(crate) fn turning_point(&self, known: &Value, is_right: bool) -> Option<Value> {
        match self.method {
            BinaryMethod::CompareScaled(scale) => known.to_float().map(|number| {
                Value::Number(if is_right {
                    scale.apply(number)
                } else {
                    (number - scale.apply(0.0)) * scale.divisor / scale.multiplier
                })
            }),
            _ => self.truth_for(Ordering::Equal).map(|_| known.clone()),
        }
    }

    fn is_comparison(&self) -> bool {
        use Operator::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        matches!(
            self.operator,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual
        )
    }
}
