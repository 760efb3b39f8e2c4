//! How the types of sets meet each other and the types of their members.

use super::Members;
use crate::value::calendar::Scheme;
use crate::value::float::Scale;
use crate::value::types::Unit;
use crate::value::{Kind, Type, inference};

impl Type {
    /// `past` or `future`, which can end a range but has no members.
    pub(crate) const OPEN_END: Type = Type {
        kind: Kind::Band,
        unit: Unit::OpenEnd,
    };

    /// The type of `nothing` and of `past THROUGH future`, which can serve as a period or as a
    /// band.
    pub(crate) const ANY_SET: Type = Type {
        kind: Kind::Band,
        unit: Unit::AnySet,
    };

    pub(crate) fn is_set(self) -> bool {
        matches!(self.kind, Kind::Period | Kind::Band)
    }

    /// Whether it says nothing of what a set holds.
    pub(crate) fn suits_any_set(self) -> bool {
        matches!(self.unit, Unit::OpenEnd | Unit::AnySet)
    }

    /// The type of a set's members. Any other type is its own.
    pub(crate) fn member(self) -> Type {
        let kind = match self.kind {
            _ if self.suits_any_set() => return Type::plain(Kind::Integer),
            Kind::Period => Kind::Date,
            Kind::Band => Kind::Integer,
            kind => kind,
        };
        Type { kind, ..self }
    }

    /// The type of the set that a value is, or can serve as.
    pub(crate) fn as_set(self) -> Option<Type> {
        let kind = match self.kind {
            Kind::Date | Kind::Period => Kind::Period,
            // With no year 0, calendar years are not consecutive numbers.
            Kind::Integer | Kind::Band if self.unit != Unit::CalendarYear => Kind::Band,
            _ => return None,
        };
        Some(Type { kind, ..self })
    }

    pub(in crate::value) fn members(self) -> Members {
        match self.kind {
            Kind::Date | Kind::Period => Members::Days,
            _ => Members::Numbers,
        }
    }

    /// The type of a set that holds the members of both. Units are never converted, since that
    /// would leave gaps between the members.
    pub(in crate::value) fn common_set(self, other: Type) -> Option<Type> {
        let (left, right) = (self.as_set()?, other.as_set()?);
        match (left.suits_any_set(), right.suits_any_set(), left.kind) {
            (true, true, _) => Some(Type::ANY_SET),
            (true, ..) => Some(right),
            (_, true, _) => Some(left),
            _ if left.kind != right.kind => None,
            (.., Kind::Period) if left.has_unit() || right.unit == Unit::None => Some(left),
            (.., Kind::Period) => Some(right),
            _ if inference::scale(right.member(), left.member()) != Ok(Scale::SAME) => None,
            _ => (inference::common(left.member(), right.member()).ok())?.as_set(),
        }
    }

    pub(in crate::value) fn scheme(self) -> Scheme {
        match self.unit {
            Unit::Calendar(scheme) | Unit::WrittenIn(scheme) => scheme,
            _ => Scheme::Gregorian,
        }
    }

    /// The type that an undeclared fact takes from a value. A constant does not pass on its calendar.
    pub(crate) fn for_fact(self) -> Type {
        match self.unit {
            Unit::WrittenIn(_) => Type::plain(self.kind),
            _ => self,
        }
    }

    pub(crate) fn without_calendar(self) -> Type {
        match self.members() {
            Members::Days => Type::plain(self.kind),
            Members::Numbers => self,
        }
    }
}
