//! Assignment: turning a value into the type of the fact that receives it.

use rust_decimal::prelude::ToPrimitive;

use crate::source::abridge;
use crate::value::calendar::Zone;
use crate::value::float::{self, Scale};
use crate::value::set::Members;
use crate::value::{
    Clock, DateOrder, Defaults, Fault, Format, Kind, Ranges, Type, Value, inference, money,
};

/// What an assignment does to a value, resolved for the value's type and the fact's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Conversion(ConversionMethod);

#[derive(Clone, Debug, PartialEq)]
enum ConversionMethod {
    ToInteger(Scale),
    ToNumber(Scale),
    ToMoney {
        whole: bool,
    },
    Zone {
        from: Zone,
        to: Zone,
    },
    ToSet,
    /// Takes the only member of a set.
    ToMember(Members),
    /// Reads a string as an answer would be read.
    Read(Box<Format>),
}

/// Why a value cannot be assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    Kind,
    Unit,
}

impl Conversion {
    /// The conversion from one type to another. `None` means that the value can be assigned as it
    /// is.
    pub(crate) fn resolve(from: Type, to: Type) -> Result<Option<Conversion>, Mismatch> {
        if from.is_numeric() && to.is_numeric() {
            let scale = inference::scale(from, to).map_err(|_| Mismatch::Unit)?;
            let rounds = to.is_whole_money() && !from.is_whole_money();
            if from.kind == to.kind && scale == Scale::SAME && !rounds {
                return Ok(None);
            }
            return Ok(Some(Conversion(match to.kind {
                Kind::Integer => ConversionMethod::ToInteger(scale),
                Kind::Money => ConversionMethod::ToMoney {
                    whole: to.is_whole_money(),
                },
                _ => ConversionMethod::ToNumber(scale),
            })));
        }
        if from.is_list_or_record() || to.is_list_or_record() {
            return (from == to).then_some(None).ok_or(Mismatch::Kind);
        }
        if from.is_set() || to.is_set() {
            return Conversion::of_sets(from, to);
        }
        if from.kind != to.kind && !(from.is_text() && to.is_text()) {
            return Err(Mismatch::Kind);
        }
        let zones = from
            .zone()
            .zip(to.zone())
            .filter(|(from, to)| !from.keeps_time_with(*to));
        Ok(zones.map(|(from, to)| Conversion(ConversionMethod::Zone { from, to })))
    }

    fn of_sets(from: Type, to: Type) -> Result<Option<Conversion>, Mismatch> {
        if (from == Type::OPEN_END) != (to == Type::OPEN_END) {
            return Err(Mismatch::Kind);
        }
        match (from.common_set(to), from.is_set(), to.is_set()) {
            (None, ..) if from.member().kind == to.member().kind => Err(Mismatch::Unit),
            (None, ..) => Err(Mismatch::Kind),
            (_, true, true) => Ok(None),
            (_, false, _) => Ok(Some(Conversion(ConversionMethod::ToSet))),
            (_, true, false) => Ok(Some(Conversion(ConversionMethod::ToMember(to.members())))),
        }
    }

    /// Reading a string as a date, period or band, which only a file that uses periods can do.
    pub(crate) fn reading(from: Type, to: Type) -> Option<Conversion> {
        let is_readable = from.kind == Kind::String && (to.kind == Kind::Date || to.is_set());
        let defaults = is_readable.then(|| Defaults {
            knows_calendars: true,
            ..Defaults::default()
        })?;
        let format = Format::new(to, None, &defaults).ok()?;
        Some(Conversion(ConversionMethod::Read(Box::new(format))))
    }

    /// Whether it makes a set, takes one apart, or reads a string.
    pub(crate) fn works_on_sets(&self) -> bool {
        matches!(
            self.0,
            ConversionMethod::ToSet | ConversionMethod::ToMember(_) | ConversionMethod::Read(_)
        )
    }

    /// A hint for a [`Mismatch`] between these types.
    pub(crate) fn hint(from: Type, to: Type) -> String {
        let types = format!("the fact is {to} and the value is {from}");
        if from.record_kind().is_some() && from.kind == to.kind {
            return "the value is of another record kind than the one that is needed here"
                .to_owned();
        }
        if from == Type::OPEN_END || to == Type::OPEN_END {
            return format!(
                "{types}: past and future only end a range, as in today THROUGH future"
            );
        }
        if Conversion::reading(from, to).is_some() {
            return format!(
                "{types}; a string is read as {to} only in a file that starts with USING periods"
            );
        }
        let advice = match inference::scale(from, to) {
            Err(clash) if from.is_numeric() && to.is_numeric() => clash.advice(),
            _ => None,
        };
        match advice {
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
            (ConversionMethod::ToInteger(_), Value::Money(amount)) => money::round(*amount, 0)
                .to_i64()
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            // Beyond 2⁵³ an `f64` would lose the last digits.
            (
                ConversionMethod::ToInteger(Scale {
                    multiplier,
                    divisor: 1.0,
                    offset: 0.0,
                }),
                Value::Integer(integer),
            ) if multiplier.fract() == 0.0 && *multiplier < 1e15 => integer
                .checked_mul(*multiplier as i64)
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            (ConversionMethod::ToInteger(scale), _) => float::round(scaled(scale)?)
                .map(Value::Integer)
                .ok_or(Fault::IntegerOverflow),
            (ConversionMethod::ToNumber(scale), _) => float::finite(scaled(scale)?),
            (ConversionMethod::ToMoney { whole }, _) => {
                let amount = money::from_value(value)?;
                Ok(Value::Money(if *whole {
                    money::round(amount, 0)
                } else {
                    amount
                }))
            }
            (ConversionMethod::Zone { from, to }, Value::Time(seconds)) => {
                Ok(Value::Time(from.convert(*seconds, *to, clock)))
            }
            (ConversionMethod::ToSet, _) => Ranges::of(value).map(Value::Set),
            (ConversionMethod::ToMember(members), Value::Set(set)) => {
                match (set.as_slice(), members) {
                    (&[(low, high)], _) if low == high => Ok(members.value(low)),
                    (_, Members::Days) => Err(Fault::NotOneDay),
                    (_, Members::Numbers) => Err(Fault::NotOneNumber),
                }
            }
            (ConversionMethod::Read(format), Value::Text(text)) => {
                (format.read(text.trim(), DateOrder::DayFirst, clock)).map_err(|_| {
                    Fault::described(format!(
                        "cannot read '{}' as {}",
                        abridge(text),
                        format.ty()
                    ))
                })
            }
            (
                ConversionMethod::Zone { .. }
                | ConversionMethod::ToMember(_)
                | ConversionMethod::Read(_),
                _,
            ) => Err(Fault::WrongType),
        }
    }
}
