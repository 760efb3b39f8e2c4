//! The unary operators on sets.

use super::{FUTURE, Members, PAST, Ranges};
use crate::source::Code;
use crate::value::types::Unit;
use crate::value::{Fault, Kind, Problem, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Start,
    Finish,
    Span,
    Length,
    Count,
    Envelope,
    Outside,
}

impl Ranges {
    /// Whether its start is `past`, or its finish is `future`.
    pub(crate) fn is_open_at(&self, end: Property) -> bool {
        matches!(
            (end, self.ends()),
            (Property::Start, Some((PAST, _))) | (Property::Finish, Some((_, FUTURE)))
        )
    }
}

impl Property {
    fn name(self) -> &'static str {
        match self {
            Property::Start => "START OF",
            Property::Finish => "FINISH OF",
            Property::Span => "SPAN OF",
            Property::Length => "LENGTH OF",
            Property::Count => "COUNT OF",
            Property::Envelope => "ENVELOPE OF",
            Property::Outside => "OUTSIDE",
        }
    }

    pub(in crate::value) fn result(self, operand: Type) -> Result<Type, Problem> {
        let Some(set) = operand.as_set().filter(|&set| set != Type::OPEN_END) else {
            let hint = format!(
                "the value is {operand}, and a period or a band is needed; if it is a fact, check its declaration"
            );
            return Err(Problem::new(
                Code::WrongOperandType,
                format!("inappropriate terms for {}", self.name()),
            )
            .with_hint(hint));
        };
        let unit = match set.unit {
            _ if set.kind == Kind::Period => Unit::Days,
            unit @ (Unit::Measure { .. } | Unit::Days | Unit::ScaledDays) => unit,
            _ => Unit::None,
        };
        Ok(match self {
            Property::Start | Property::Finish => set.member(),
            Property::Span | Property::Length => Type {
                kind: Kind::Integer,
                unit,
            },
            Property::Count => Type::plain(Kind::Integer),
            Property::Envelope | Property::Outside => set,
        })
    }

    pub(in crate::value) fn of(self, value: &Value, members: Members) -> Result<Value, Fault> {
        let set = Ranges::of(value)?;
        let count = |count: Option<i128>| match count.map(i64::try_from) {
            Some(count) => count.map(Value::Integer).or(Err(Fault::IntegerOverflow)),
            None => Ok(Value::Uncertain),
        };
        match (self, set.ends()) {
            (Property::Start | Property::Finish, None) => Ok(Value::Uncertain),
            (Property::Start, Some((low, _))) => Ok(members.value(low)),
            (Property::Finish, Some((_, high))) => Ok(members.value(high)),
            (Property::Span, _) => count(set.envelope().length()),
            (Property::Length, _) => count(set.length()),
            (Property::Count, _) => count(Some(set.count() as i128)),
            (Property::Envelope, _) => Ok(Value::Set(set.envelope())),
            (Property::Outside, _) => Ok(Value::Set(set.complement().trimmed(members))),
        }
    }
}
