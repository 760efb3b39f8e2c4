//! The operators on lists and records, and the ways of gathering a list into one value.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::List;
use crate::source::{Code, limits};
use crate::value::{Binary, Clock, Fault, Kind, Operator, Problem, Type, Value, compare};

const BOOLEAN: Type = Type::plain(Kind::Boolean);

#[derive(Clone, Debug, PartialEq)]
pub(in crate::value) enum ListOperation {
    Push,
    Item,
    /// `IN`, with the `EQUALS` that compares the value with each item.
    Contains(Box<Binary>),
    Compare,
}

impl ListOperation {
    /// The operation and the type of its result, or advice on why there is none.
    pub fn resolve(
        operator: Operator,
        left: Type,
        right: Type,
    ) -> Result<(ListOperation, Type), &'static str> {
        const KINDS: &str =
            "records must be of one kind; to test a name, write 'the name of' and the kind";
        match (operator, right.item()) {
            (Operator::Push, _) => Ok((ListOperation::Push, left)),
            (Operator::Item, Some(item)) if left.kind == Kind::Integer && !left.has_unit() => {
                Ok((ListOperation::Item, item))
            }
            (Operator::Item, _) => {
                Err("an item of a list is chosen by a whole number, counting from 1")
            }
            (Operator::In, Some(item)) => match Binary::resolve(Operator::Equal, left, item) {
                Ok((test, _)) => Ok((ListOperation::Contains(Box::new(test)), BOOLEAN)),
                Err(_) if item.kind == Kind::Record => Err(KINDS),
                Err(_) => Err("the value must be like the items of the list"),
            },
            (Operator::Equal | Operator::NotEqual, _) if left == right => {
                Ok((ListOperation::Compare, BOOLEAN))
            }
            _ if left.kind == Kind::List || right.kind == Kind::List => {
                Err("take the COUNT OF the list, or its SUM, or one ITEM; add to it with PUSH")
            }
            _ => Err(KINDS),
        }
    }

    pub fn apply(
        &self,
        operator: Operator,
        left: &Value,
        right: &Value,
        clock: &Clock,
    ) -> Result<Value, Fault> {
        match (self, left, right) {
            (ListOperation::Push, Value::List(list), _) if list.len() >= limits::LIST_ITEMS => {
                Err(Fault::described(format!(
                    "a list cannot have more than {} items",
                    limits::LIST_ITEMS
                )))
            }
            (ListOperation::Push, Value::List(list), item) => {
                Ok(Value::List(list.pushed(item.clone())))
            }
            (_, Value::Uncertain, _) | (_, _, Value::Uncertain) => Ok(Value::Uncertain),
            (ListOperation::Item, Value::Integer(place), Value::List(list)) => {
                let index = usize::try_from(place.saturating_sub(1)).ok();
                index
                    .and_then(|index| list.get(index))
                    .cloned()
                    .ok_or_else(|| {
                        Fault::described(format!(
                            "there is no item {place}, as the count of the list is {}",
                            list.len()
                        ))
                    })
            }
            (ListOperation::Contains(test), _, Value::List(list)) => {
                let mut found = Value::Boolean(false);
                for item in list.iter() {
                    match test.apply(left, item, clock)? {
                        Value::Boolean(false) => {}
                        Value::Uncertain => found = Value::Uncertain,
                        truth => return Ok(truth),
                    }
                }
                Ok(found)
            }
            (ListOperation::Compare, ..) => Ok(Value::Boolean(
                left.same_as(right) == (operator == Operator::Equal),
            )),
            _ => Err(Fault::WrongType),
        }
    }
}

/// What `POP` takes from a list, and what it leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListEnd {
    Last,
    Rest,
}

impl ListEnd {
    pub(in crate::value) fn of(self, list: &List) -> Result<Value, Fault> {
        let part = match self {
            ListEnd::Last => list.get(list.len().wrapping_sub(1)).cloned(),
            ListEnd::Rest => list.without_last().map(Value::List),
        };
        part.ok_or(Fault::EmptyList)
    }
}

/// How the values that a list's items give are gathered.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fold {
    Count,
    /// The `PLUS` that adds two values, and the zero to start from.
    Sum(Binary, Value),
    /// The minimum (`Less`) or the maximum (`Greater`).
    Extreme(Ordering),
}

impl Fold {
    /// A placeholder for an item that is left out, and for the minimum or maximum of no values. It
    /// is an empty list, which no value being gathered can be.
    pub fn nothing() -> Value {
        Value::List(List::default())
    }

    pub fn sum(ty: Type) -> Result<(Fold, Type), Problem> {
        let zero = match ty.kind {
            Kind::Integer => Value::Integer(0),
            Kind::Number => Value::Number(0.0),
            Kind::Money => Value::Money(Decimal::ZERO),
            _ => return Err(wrong_type_problem("SUM", ty, "a number or an amount")),
        };
        let (plus, sum) = Binary::resolve(Operator::Plus, ty, ty)?;
        Ok((Fold::Sum(plus, zero), sum))
    }

    pub fn extreme(order: Ordering, ty: Type) -> Result<(Fold, Type), Problem> {
        if ty.is_numeric() || matches!(ty.kind, Kind::Date | Kind::Time) {
            return Ok((Fold::Extreme(order), ty));
        }
        Err(wrong_type_problem(
            "MINIMUM or MAXIMUM",
            ty,
            "a number, amount, date or time",
        ))
    }

    pub fn start(&self) -> Value {
        match self {
            Fold::Count => Value::Integer(0),
            Fold::Sum(_, zero) => zero.clone(),
            Fold::Extreme(_) => Fold::nothing(),
        }
    }

    /// The result so far, with the value of one more item gathered into it.
    pub fn add(&self, so_far: &Value, next: &Value, clock: &Clock) -> Result<Value, Fault> {
        Ok(match (self, so_far, next) {
            (_, _, Value::List(_)) => so_far.clone(),
            (_, Value::List(_), _) | (_, _, Value::Uncertain) => next.clone(),
            (Fold::Count, Value::Integer(count), Value::Boolean(holds)) => {
                Value::Integer(count + i64::from(*holds))
            }
            (Fold::Count, ..) => return Err(Fault::WrongType),
            (Fold::Sum(plus, _), ..) => plus.apply(so_far, next, clock)?,
            (Fold::Extreme(order), ..) if compare(next, so_far) == Some(*order) => next.clone(),
            (Fold::Extreme(_), ..) => so_far.clone(),
        })
    }
}

fn wrong_type_problem(name: &str, found: Type, needed: &str) -> Problem {
    Problem::new(
        Code::WrongOperandType,
        format!("inappropriate terms for {name}"),
    )
    .with_hint(format!(
        "the value is {found}, and {needed} is needed; if it is a fact, check its declaration"
    ))
}
