//! The types of lists and records.

use crate::value::calendar::{Scheme, Zone};
use crate::value::currency::Currency;
use crate::value::price::Factors;
use crate::value::types::Unit;
use crate::value::unit::Measure;
use crate::value::{Kind, Type};

/// The unit of a list's items.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::value) enum ItemUnit {
    Plain,
    CalendarYear,
    Measure(Measure),
    Money(Currency, bool),
    Zone(Zone),
    Calendar(Scheme),
    Record(u8),
}

impl Type {
    /// An instance of the record kind with this number.
    pub(crate) const fn record(kind: u8) -> Type {
        Type {
            kind: Kind::Record,
            unit: Unit::Record(kind),
        }
    }

    pub(crate) fn list_of(item: Type) -> Type {
        let unit = match item.unit {
            Unit::CalendarYear => ItemUnit::CalendarYear,
            Unit::Measure { measure, .. } => ItemUnit::Measure(measure),
            Unit::Money {
                currency, whole, ..
            } => ItemUnit::Money(currency, whole),
            Unit::Zone(zone) => ItemUnit::Zone(zone),
            Unit::Calendar(scheme) => ItemUnit::Calendar(scheme),
            Unit::Record(kind) => ItemUnit::Record(kind),
            _ => ItemUnit::Plain,
        };
        Type {
            kind: Kind::List,
            unit: Unit::Items(item.kind, unit),
        }
    }

    /// The type of a list's items.
    pub(crate) fn item(self) -> Option<Type> {
        let Unit::Items(kind, unit) = self.unit else {
            return None;
        };
        let unit = match unit {
            ItemUnit::Plain => Unit::None,
            ItemUnit::CalendarYear => Unit::CalendarYear,
            ItemUnit::Measure(measure) => Unit::of(measure),
            ItemUnit::Money(currency, whole) => Unit::Money {
                currency,
                factors: Factors::NONE,
                whole,
            },
            ItemUnit::Zone(zone) => Unit::Zone(zone),
            ItemUnit::Calendar(scheme) => Unit::Calendar(scheme),
            ItemUnit::Record(kind) => Unit::Record(kind),
        };
        Some(Type { kind, unit })
    }

    /// The kind of instance that it is, or is a list of.
    pub(crate) fn record_kind(self) -> Option<u8> {
        match self.unit {
            Unit::Record(kind) | Unit::Items(_, ItemUnit::Record(kind)) => Some(kind),
            _ => None,
        }
    }

    pub(crate) fn is_list_of_records(self) -> bool {
        self.kind == Kind::List && self.record_kind().is_some()
    }

    pub(crate) fn is_list_or_record(self) -> bool {
        matches!(self.kind, Kind::List | Kind::Record)
    }
}
