//! Whether two numeric types can be mixed, the factor between their units, and the type that an
//! undeclared fact gets from its uses.

use super::float::Scale;
use super::types::Unit;
use super::unit::Measure;
use super::{Kind, Type};

/// Why two numeric types do not mix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum UnitClash {
    Dimensions,
    Currencies,
    /// A plain number meets a percentage, and 5 could mean 5% or 500%.
    PlainAndPercentage,
    /// Months and years have no fixed number of days.
    DaysAndMonths,
    /// A count of days was multiplied or divided, so its unit is unclear: divided by 7, it could be
    /// days or weeks.
    ScaledDays,
    /// It is unclear what unit a price is for: in $25 times 90 minutes, it could be a minute or an
    /// hour.
    UnclearPrice,
    /// An amount that was multiplied by a quantity could be a finished total, or part of a product.
    TotalOrProduct,
    /// A reading of 10°C is 50°F, but a change of 10°C is 18°F.
    Temperatures,
}

impl UnitClash {
    pub fn advice(self) -> Option<&'static str> {
        Some(match self {
            UnitClash::Dimensions => return None,
            UnitClash::Currencies => "currencies are never converted",
            UnitClash::UnclearPrice => {
                "it is not clear what unit the price is for; first assign each side to a fact that has a UNIT"
            }
            UnitClash::TotalOrProduct => {
                "the amount was multiplied by a quantity in another unit; to convert the two, write \
                 the whole product in one expression, or if the amount is a total, assign it to a fact that is declared MONEY"
            }
            UnitClash::Temperatures => {
                "a temperature here could be a reading or a change, so use one scale for both"
            }
            UnitClash::PlainAndPercentage => {
                "5 could mean 5% or 500%, so write the % sign; to add 10%, multiply by 110%"
            }
            UnitClash::DaysAndMonths => {
                "months and years have no fixed number of days; add them to a date and compare the dates"
            }
            UnitClash::ScaledDays => {
                "a count of days that was multiplied or divided has lost its unit; \
                 write BEGIN … END WEEKS for weeks, or DIVIDED BY 365 days for a fraction"
            }
        })
    }
}

/// What turns a magnitude of numeric type `from` into one of `to`.
pub(super) fn scale(from: Type, to: Type) -> Result<Scale, UnitClash> {
    match (from.unit, to.unit) {
        (
            Unit::Money {
                currency, factors, ..
            },
            Unit::Money {
                currency: wanted,
                factors: wanted_factors,
                ..
            },
        ) => {
            currency.common(wanted).ok_or(UnitClash::Currencies)?;
            // What a price is for is never displayed, so converting it would change an amount unseen.
            match (factors.price_per(), wanted_factors.price_per()) {
                (Some(own), Some(wanted)) if own != wanted => Err(UnitClash::UnclearPrice),
                _ => Ok(Scale::SAME),
            }
        }
        (
            Unit::Measure { measure, .. },
            Unit::Measure {
                measure: wanted, ..
            },
        ) => match between(measure, wanted)? {
            scale if scale.offset != 0.0 && (from.is_incidental() || to.is_incidental()) => {
                Err(UnitClash::Temperatures)
            }
            scale => Ok(scale),
        },
        (Unit::Measure { measure, .. }, _) => from_bare(to, measure).map(Scale::inverse),
        (_, Unit::Measure { measure, .. }) => from_bare(from, measure),
        (Unit::CalendarYear, _) | (_, Unit::CalendarYear)
            if from.kind == Kind::Money || to.kind == Kind::Money =>
        {
            Err(UnitClash::Dimensions)
        }
        _ => Ok(Scale::SAME),
    }
}

/// What turns a magnitude in one unit of measurement into one in another.
pub(super) fn between(from: Measure, to: Measure) -> Result<Scale, UnitClash> {
    if (from == Measure::PERCENT) != (to == Measure::PERCENT) {
        return Err(UnitClash::Dimensions);
    }
    from.scale_to(to)
        .ok_or(if from.is_duration() && to.is_duration() {
            UnitClash::DaysAndMonths
        } else {
            UnitClash::Dimensions
        })
}

/// What turns a magnitude of type `bare`, which has no unit of measurement, into one in `measure`.
fn from_bare(bare: Type, measure: Measure) -> Result<Scale, UnitClash> {
    match bare.unit {
        _ if bare.kind == Kind::Money => Err(UnitClash::Dimensions),
        Unit::CalendarYear => Err(UnitClash::Dimensions),
        Unit::Ratio if measure == Measure::PERCENT => Ok(Scale::HUNDREDTH.inverse()),
        Unit::ScaledDays if measure == Measure::PERCENT => Err(UnitClash::ScaledDays),
        _ if measure == Measure::PERCENT => Err(UnitClash::PlainAndPercentage),
        Unit::Days if measure.is_duration() => between(Measure::DAYS, measure),
        Unit::ScaledDays if measure.is_duration() && measure != Measure::DAYS => {
            Err(UnitClash::ScaledDays)
        }
        _ => Ok(Scale::SAME),
    }
}

/// How specific a type's unit is. A sum takes the more specific unit of its two operands.
fn specificity(ty: Type) -> u8 {
    match ty.unit {
        Unit::None if ty.kind == Kind::Money => 5,
        Unit::None => 0,
        Unit::YearOfDate => 1,
        Unit::Ratio => 2,
        Unit::Days => 3,
        Unit::ScaledDays => 4,
        _ => 6,
    }
}

/// The type that holds values of both numeric types, as a sum of them does.
pub(super) fn common(left: Type, right: Type) -> Result<Type, UnitClash> {
    let (dominant, other) = if specificity(right) > specificity(left) {
        (right, left)
    } else {
        (left, right)
    };
    let conversion = scale(other, dominant)?;
    // Ten days and two weeks are 24 days, not 3.428571 weeks.
    if conversion != Scale::SAME
        && other.unit == Unit::Days
        && dominant
            .measure()
            .is_some_and(|own| own.size_in(Measure::DAYS) > 1.0)
    {
        return Ok(joined(
            Type {
                unit: Unit::of(Measure::DAYS),
                ..other
            },
            dominant,
            conversion,
        ));
    }
    Ok(joined(dominant, other, conversion))
}

/// The type that holds both types, in the unit of `dominant`. `conversion` is the scale between the
/// two units: if it changes the magnitude, whole numbers may become fractions.
fn joined(dominant: Type, other: Type, conversion: Scale) -> Type {
    let converts = conversion != Scale::SAME;
    let unit = match (dominant.unit, other.unit) {
        (
            Unit::Money {
                currency, factors, ..
            },
            Unit::Money {
                currency: second,
                factors: second_factors,
                ..
            },
        ) => Unit::Money {
            currency: currency.common(second).unwrap_or(currency),
            factors: factors.joined(second_factors),
            whole: false,
        },
        (
            Unit::Money {
                currency, factors, ..
            },
            _,
        ) => Unit::Money {
            currency,
            factors,
            whole: false,
        },
        (
            Unit::Measure {
                measure,
                incidental,
            },
            _,
        ) => Unit::Measure {
            measure,
            incidental: incidental
                || other.is_incidental()
                || (converts && measure != Measure::PERCENT && !measure.is_temperature()),
        },
        (Unit::YearOfDate, _) if other.kind != Kind::Integer => Unit::None,
        (unit, _) => unit,
    };
    let kind = match (dominant.kind, other.kind) {
        (Kind::Money, _) => Kind::Money,
        _ if unit == Unit::CalendarYear => Kind::Integer,
        (Kind::Integer, Kind::Integer) if !converts => Kind::Integer,
        _ => Kind::Number,
    };
    Type { kind, unit }
}

impl Type {
    /// The type of an undeclared fact that must hold both. It only ever grows, so repeating it
    /// reaches a fixed point. `None` if they do not mix.
    pub(crate) fn widen(self, other: Type) -> Option<Type> {
        match (self.kind, other.kind) {
            _ if self.is_list_or_record()
                || other.is_list_or_record()
                || self == Type::OPEN_END
                || other == Type::OPEN_END =>
            {
                (self == other).then_some(self)
            }
            _ if self.is_set() || other.is_set() => self.common_set(other),
            _ if self.is_numeric() && other.is_numeric() => match common(self, other) {
                // The plain number may yet be read as 0%. If not, its assignment is refused.
                Err(UnitClash::PlainAndPercentage) if self.is_percentage() => {
                    Some(joined(self, other, Scale::SAME))
                }
                Err(UnitClash::PlainAndPercentage) => Some(joined(other, self, Scale::SAME)),
                result => result.ok(),
            },
            (Kind::String, Kind::Gender) | (Kind::Gender, Kind::String) => {
                Some(Type::plain(Kind::Gender))
            }
            _ if self.kind != other.kind => None,
            _ => Some(if self.has_unit() { self } else { other }),
        }
    }

    /// A type declared with no `UNIT` takes the unit or currency of its first use, where that suits
    /// it. A time stays in the default zone.
    pub(crate) fn adopt_unit(self, evidence: Type) -> Type {
        if let Some((item, other)) = self.item().zip(evidence.item()) {
            return Type::list_of(item.adopt_unit(other));
        }
        if self.kind == Kind::Band && !evidence.suits_any_set() {
            return (self.member().adopt_unit(evidence.member()).as_set()).unwrap_or(self);
        }
        if !self.is_numeric() || !evidence.is_numeric() {
            return self;
        }
        let unit = match (self.unit, evidence.unit) {
            (
                Unit::Money {
                    currency,
                    factors,
                    whole,
                },
                Unit::Money {
                    currency: named, ..
                },
            ) => Unit::Money {
                currency: currency.common(named).unwrap_or(currency),
                factors,
                whole,
            },
            _ if specificity(evidence) <= specificity(self) => return self,
            (
                _,
                Unit::Money {
                    currency, factors, ..
                },
            ) => Unit::Money {
                currency,
                factors: factors.in_declared_fact(),
                whole: self.kind == Kind::Integer,
            },
            _ if self.kind == Kind::Number && evidence.kind == Kind::Money => return evidence,
            _ if self.kind == Kind::Money || evidence.kind == Kind::Money => return self,
            (_, Unit::Ratio) if self.kind == Kind::Integer => return self,
            (_, Unit::YearOfDate) if self.kind != Kind::Integer => return self,
            // Whole weeks cannot hold what a count of days can.
            (Unit::Days | Unit::ScaledDays, _) if evidence.is_duration() => return self,
            (_, unit) => unit,
        };
        let kind = match unit {
            Unit::Money { .. } => Kind::Money,
            Unit::CalendarYear => Kind::Integer,
            _ => self.kind,
        };
        Type { kind, unit }
    }
}
