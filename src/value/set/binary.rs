//! The binary operators that take or give a set.

use super::{Members, Ranges};
use crate::value::float::Scale;
use crate::value::{Fault, Kind, Operator, Type, Value, inference};

/// An operator's work on sets, resolved for what they hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::value) struct SetOperation(Members);

impl SetOperation {
    /// The operation and the type of its result, or advice on why there is none.
    pub fn resolve(
        operator: Operator,
        left: Type,
        right: Type,
    ) -> Result<(SetOperation, Type), &'static str> {
        use Operator::*;
        let has_open_end = [left, right].contains(&Type::OPEN_END);
        let common = || left.common_set(right).ok_or(mismatch_advice(left, right));
        let result = match operator {
            Through => common()?,
            Plus | Minus => sum(operator, left, right)?,
            In if right != Type::OPEN_END => common().map(|_| Type::plain(Kind::Boolean))?,
            Equal | NotEqual if left == right => Type::plain(Kind::Boolean),
            _ if has_open_end => {
                return Err(
                    "past and future only end a range, as in past THROUGH today; \
                     to test for an open end, write past IN or future IN",
                );
            }
            Equal | NotEqual => common().map(|_| Type::plain(Kind::Boolean))?,
            Union | Intersection | Except | ExclusiveUnion => common()?,
            Item if left.kind == Kind::Integer && !left.has_unit() => {
                (right.as_set()).ok_or("only a period or a band has items")?
            }
            Item => return Err("an item is chosen by a whole number, counting from 1"),
            Less | LessEqual | Greater | GreaterEqual => {
                return Err("sets have no order; compare the START OF, FINISH OF or LENGTH OF one");
            }
            _ => return Err("take the START OF, FINISH OF or LENGTH OF the set first"),
        };
        Ok((SetOperation(result.members()), result))
    }

    pub fn apply(self, operator: Operator, left: &Value, right: &Value) -> Result<Value, Fault> {
        let (SetOperation(members), right) = (self, Ranges::of(right)?);
        if let (Operator::Item, Value::Integer(place)) = (operator, left) {
            let index = usize::try_from(place.saturating_sub(1)).ok();
            return match index.and_then(|index| right.as_slice().get(index)) {
                Some(&range) => Ok(Value::Set(Ranges::new([range]))),
                None => Err(Fault::described(format!(
                    "there is no item {place}, as the count of ranges is {}",
                    right.count()
                ))),
            };
        }
        let left = Ranges::of(left)?;
        let set = match operator {
            Operator::In => return Ok(Value::Boolean(right.contains(&left))),
            Operator::Equal => return Ok(Value::Boolean(left == right)),
            Operator::NotEqual => return Ok(Value::Boolean(left != right)),
            Operator::Plus => return left.sum(&right, members).map(Value::Set),
            Operator::Minus => return left.sum(&right.negated()?, members).map(Value::Set),
            Operator::Through => left.union(&right).envelope(),
            Operator::Union => left.union(&right),
            Operator::Intersection => left.intersection(&right),
            Operator::Except => left.except(&right),
            Operator::ExclusiveUnion => left.except(&right).union(&right.except(&left)),
            _ => return Err(Fault::WrongType),
        };
        Ok(Value::Set(set.trimmed(members)))
    }
}

/// The type of `PLUS` or `MINUS`. A period moved by a single duration is not resolved here.
fn sum(operator: Operator, left: Type, right: Type) -> Result<Type, &'static str> {
    let is_days = |ty: Type| ty.members() == Members::Days;
    let (days, distance) = match (is_days(left), is_days(right)) {
        (true, false) => (left, right),
        (false, true) if operator == Operator::Plus => (right, left),
        (false, false) if left == Type::OPEN_END && right.is_duration() => return Ok(left),
        (false, false) => {
            let common = left.common_set(right).ok_or(mismatch_advice(left, right))?;
            let has_open_end = [left, right].contains(&Type::OPEN_END);
            return Ok(if has_open_end { Type::OPEN_END } else { common });
        }
        _ => return Err("to join periods write UNION, and to take one from another write EXCEPT"),
    };
    let counts_days = distance.kind == Kind::Band
        && distance != Type::OPEN_END
        && inference::scale(distance.member(), Type::DAYS) == Ok(Scale::SAME);
    match days.as_set() {
        Some(period) if counts_days => Ok(period),
        _ => Err("a period moves by a duration, or by a band that counts days"),
    }
}

fn mismatch_advice(left: Type, right: Type) -> &'static str {
    match (left.as_set(), right.as_set()) {
        (Some(left), Some(right)) if left.kind == right.kind => {
            "the numbers in a band are never converted, so use one unit for both"
        }
        (Some(_), Some(_)) => "a period holds dates, and a band holds whole numbers",
        _ => {
            "only dates and whole numbers make sets; declare each fact as DATE, PERIOD, INTEGER or BAND"
        }
    }
}
