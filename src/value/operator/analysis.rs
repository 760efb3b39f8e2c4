//! What the verifier needs to know about an operator, to reason about all its inputs at once.

use std::cmp::Ordering;

use super::Operator;
use super::binary::{Binary, BinaryMethod};
use crate::value::Value;
use crate::value::float::Scale;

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
            BinaryMethod::TimesOfDay { left, right } => left.keeps_time_with(right),
            _ => false,
        };
        (is_plain && self.is_comparison())
            .then(|| self.comparison_result(ordering) == Value::Boolean(true))
    }

    /// Given the right operand, the only value of the left one at which the result can change.
    pub(crate) fn left_turning_point(&self, right: &Value) -> Option<Value> {
        self.turning_point(right, Scale::apply)
    }

    /// Given the left operand, the only value of the right one at which the result can change.
    pub(crate) fn right_turning_point(&self, left: &Value) -> Option<Value> {
        self.turning_point(left, |scale, number| {
            (number - scale.apply(0.0)) * scale.divisor / scale.multiplier
        })
    }

    /// `convert` puts the known operand into the unit of the other operand.
    fn turning_point(&self, known: &Value, convert: fn(Scale, f64) -> f64) -> Option<Value> {
        match self.method {
            BinaryMethod::CompareScaled(scale) => {
                Some(Value::Number(convert(scale, known.to_float()?)))
            }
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
