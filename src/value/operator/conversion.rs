//! Assignment: turning a value into the type of the fact that receives it.

use rust_decimal::prelude::ToPrimitive;

use crate::value::calendar::Zone;
use crate::value::float::{self, Scale};
use crate::value::{Clock, Fault, Kind, Type, Value, inference, money};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Conversion(Method);

#[derive(Clone, Debug, PartialEq)]
enum Method {
    ToInteger(Scale),
    ToNumber(Scale),
    ToMoney { whole: bool },
    Zone { from: Zone, to: Zone },
}

/// Why a value cannot be assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    Kind,
    Unit,
}

impl Conversion {
    /// `None` means that there is nothing to do.
    pub(crate) fn resolve(from: Type, to: Type) -> Result<Option<Conversion>, Mismatch> {
        if from.is_numeric() && to.is_numeric() {
            let scale = inference::scale(from, to).map_err(|_| Mismatch::Unit)?;
            let rounds = to.is_whole_money() && !from.is_whole_money();
            if from.kind == to.kind && scale == Scale::SAME && !rounds {
                return Ok(None);
            }
            return Ok(Some(Conversion(match to.kind {
                Kind::Integer => Method::ToInteger(scale),
                Kind::Money => Method::ToMoney {
                    whole: to.is_whole_money(),
                },
                _ => Method::ToNumber(scale),
            })));
        }
        if from.kind != to.kind && !(from.is_text() && to.is_text()) {
            return Err(Mismatch::Kind);
        }
        let zones = from.zone().zip(to.zone()).filter(|(from, to)| from != to);
        Ok(zones.map(|(from, to)| Conversion(Method::Zone { from, to })))
    }

    /// A hint for a [`Mismatch`] between these types.
    pub(crate) fn hint(from: Type, to: Type) -> String {
        let types = format!("the fact is {to} and the value is {from}");
        let is_numeric = from.is_numeric() && to.is_numeric();
        match inference::scale(from, to)
            .err()
            .filter(|_| is_numeric)
            .and_then(inference::Clash::advice)
        {
            Some(advice) => format!("{types}: {advice}"),
            None => format!("{types}; change the value, or the fact's declaration"),
        }
    }

    pub(crate) fn apply(&self, value: &Value, clock: &Clock) -> Result<Value, Fault> {
        let scaled = |scale: &Scale| {
            value
                .to_float()
                .map(|number| scale.apply(number))
                .ok_or(Fault::WrongType)
        };
        match (&self.0, value) {
            (_, Value::Uncertain) => Ok(Value::Uncertain),
            (Method::ToInteger(_), Value::Money(amount)) => money::round(*amount, 0)
                .to_i64()
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            // Beyond 2⁵³ an `f64` would lose the last digits.
            (
                Method::ToInteger(Scale {
                    multiplier,
                    divisor: 1.0,
                    offset: 0.0,
                }),
                Value::Integer(integer),
            ) if multiplier.fract() == 0.0 && *multiplier < 1e15 => integer
                .checked_mul(*multiplier as i64)
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            (Method::ToInteger(scale), _) => float::round(scaled(scale)?)
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            (Method::ToNumber(scale), _) => float::finite(scaled(scale)?),
            (Method::ToMoney { whole }, _) => {
                let amount = money::from_value(value)?;
                Ok(Value::Money(if *whole {
                    money::round(amount, 0)
                } else {
                    amount
                }))
            }
            (Method::Zone { from, to }, Value::Time(seconds)) => {
                Ok(Value::Time(from.convert(*seconds, *to, clock)))
            }
            (Method::Zone { .. }, _) => Err(Fault::WrongType),
        }
    }
}
