//! The quantities that an amount of money has been multiplied and divided by.
//!
//! An amount is always shown as plain money, but its type remembers these quantities, so that a later
//! factor can be converted to match them. That is why $1,200 times 6 months divided by 1 year is $600
//! in any order.

use super::Type;
use super::float::Scale;
use super::inference::UnitClash;
use super::types::Unit;
use super::unit::Measure;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Factors {
    /// The units that have not cancelled. A divisor's has a negative power.
    units: Measure,
    /// The power of the counts of days, which are plain numbers until they meet a duration.
    day_counts: i8,
    /// Whether a plain number may have changed a unit. An hourly rate times 1.5 is still hourly, but
    /// a monthly one times 12 is not monthly.
    is_scaled: bool,
    /// Whether the amount may be a finished total, as it is in a fact or a sum. Pay for 40 hours,
    /// divided by 5 days, must not become a third of the hourly rate.
    may_be_total: bool,
}

impl Type {
    /// Whether this is an amount that has been multiplied by a quantity, and not yet divided by one.
    pub(crate) fn is_amount_times_quantity(self) -> bool {
        matches!(self.unit, Unit::Money { factors, .. } if factors != Factors::NONE && factors.price_per().is_none())
    }

    /// Whether dividing this amount by `divisor` converts between two units, or would if they mixed.
    pub(crate) fn converts_when_divided_by(self, divisor: Type) -> bool {
        let Unit::Money { factors, .. } = self.unit else {
            return false;
        };
        match factors.times(divisor, -1) {
            Ok((_, scale)) => scale != Scale::SAME,
            Err(clash) => matches!(clash, UnitClash::DaysAndMonths),
        }
    }
}

impl Factors {
    pub const NONE: Factors = Factors {
        units: Measure::NONE,
        day_counts: 0,
        is_scaled: false,
        may_be_total: false,
    };

    /// What the amount is a price for, if it has only been divided.
    pub fn price_per(self) -> Option<Measure> {
        self.units.denominator_alone()
    }

    /// As [`Factors::price_per`], unless a plain number has made it doubtful.
    pub fn certain_price_per(self) -> Option<Measure> {
        if self.is_scaled {
            None
        } else {
            self.price_per()
        }
    }

    /// The factors of the amount once a fact that was not declared holds it.
    pub fn in_undeclared_fact(self) -> Factors {
        Factors {
            may_be_total: self != Factors::NONE && self.price_per().is_none(),
            ..self
        }
    }

    /// The factors of the amount once a declared fact holds it. Only a price stays one.
    pub fn in_declared_fact(self) -> Factors {
        match self.price_per() {
            Some(_) => self,
            None => Factors::NONE,
        }
    }

    /// The factors of a sum of two amounts, or of a fact that may hold either.
    pub fn joined(self, other: Factors) -> Factors {
        match (self.price_per(), other.price_per()) {
            _ if self == other => self,
            (Some(_), Some(_)) => Factors {
                is_scaled: self.is_scaled || other.is_scaled,
                ..self
            },
            (Some(_), None) => self,
            (None, Some(_)) => other,
            (None, None) if self == Factors::NONE => other.in_undeclared_fact(),
            (None, None) => self.in_undeclared_fact(),
        }
    }

    /// The factors after multiplying (`power` 1) or dividing (`power` −1) by a number that is not a
    /// percentage, and what the amount must then be scaled by.
    pub fn times(self, factor: Type, power: i8) -> Result<(Factors, Scale), UnitClash> {
        let with_day_count = Factors {
            day_counts: self.day_counts.saturating_add(power),
            ..self
        };
        match factor.unit {
            Unit::Measure { measure, .. } => {
                let (product, scale) = self.times_quantity(measure, power)?;
                // The author cannot see a unit that arithmetic chose, so no price can be for one.
                if factor.is_incidental() && product.units.shares_dimension_with(measure) {
                    return Err(UnitClash::UnclearPrice);
                }
                Ok((product, scale))
            }
            Unit::Days if self.units.cancels_day_count(power) => {
                self.times_quantity(Measure::DAYS, power)
            }
            Unit::ScaledDays if self.units.cancels_day_count(power) => {
                let scaled = Factors {
                    is_scaled: true,
                    ..self
                };
                scaled.times_quantity(Measure::DAYS, power)
            }
            Unit::Days => Ok((with_day_count.tidied(), Scale::SAME)),
            Unit::ScaledDays => Ok((with_day_count.scaled().tidied(), Scale::SAME)),
            _ => Ok((self.scaled(), Scale::SAME)),
        }
    }

    fn scaled(self) -> Factors {
        Factors {
            is_scaled: self.is_scaled || self.day_counts != 0 || self.price_per().is_some(),
            ..self
        }
    }

    /// An amount whose factors have all cancelled is an ordinary one.
    fn tidied(self) -> Factors {
        if self.units == Measure::NONE && self.day_counts == 0 {
            Factors::NONE
        } else {
            self
        }
    }

    fn times_quantity(
        mut self,
        quantity: Measure,
        power: i8,
    ) -> Result<(Factors, Scale), UnitClash> {
        let incoming = Measure::NONE
            .cancelled(quantity, power)
            .ok_or(UnitClash::UnclearPrice)?
            .units;
        let day_power = self.day_counts.signum();
        if incoming.cancels_day_count(day_power) {
            let with_days = self.units.cancelled(Measure::DAYS, day_power);
            self.units = with_days.ok_or(UnitClash::UnclearPrice)?.units;
            self.day_counts -= day_power;
        }
        let product = (self.units.cancelled(quantity, power)).ok_or(UnitClash::UnclearPrice)?;
        let doubt = if self.may_be_total {
            UnitClash::TotalOrProduct
        } else {
            UnitClash::UnclearPrice
        };
        if !product.cancels {
            if self.units.opposes_days_and_months(incoming) {
                return Err(if self.may_be_total {
                    doubt
                } else {
                    UnitClash::DaysAndMonths
                });
            }
            if self.may_be_total {
                return Factors::NONE.times_quantity(quantity, power);
            }
            let is_price = self.price_per().is_some();
            let divides = incoming.denominator_alone().is_some();
            if self.units != Measure::NONE && is_price != divides {
                return Err(UnitClash::Dimensions);
            }
        }
        if product.scale != Scale::SAME && (self.is_scaled || self.may_be_total) {
            return Err(doubt);
        }
        self.units = product.units;
        Ok((self.tidied(), product.scale))
    }
}
