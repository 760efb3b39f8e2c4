//! Multiplying the units that go with an amount of money.
//!
//! [`Measure::times`] merges all like units, so that hours times days are square hours. A price is
//! for one of each unit as it was written, so here a unit is converted only to cancel another.

use super::table::Dimension;
use super::{HIGHEST_POWER, Measure, Term};
use crate::value::float::Scale;

pub(in crate::value) struct Cancelled {
    pub units: Measure,
    pub scale: Scale,
    /// Whether any unit cancelled another.
    pub cancels: bool,
}

impl Term {
    fn unit(self) -> Measure {
        Measure::of(self.base).with_prefix(self.prefix)
    }

    fn is_like(self, other: Term) -> bool {
        self.base.row().dimension == other.base.row().dimension
    }

    fn opposes(self, other: Term) -> bool {
        self.power.signum() == -other.power.signum()
    }
}

impl Measure {
    /// Multiplies by `other` raised to `power`. `None` if it is unclear which unit to convert, as in
    /// metres times centimetres, or if the result is too complex to hold.
    pub fn cancelled(self, other: Measure, power: i8) -> Option<Cancelled> {
        let (whole, _) = self.merged(other, power, |_, _| false)?;
        if whole.dimension() == Dimension::default() {
            return Some(Cancelled {
                units: Measure::NONE,
                scale: whole.scale_to(Measure::NONE)?,
                cancels: true,
            });
        }
        let mut terms: Vec<Term> = self.terms().collect();
        let (own, mut factor, mut cancels) = (terms.len(), 1.0, false);
        for mut term in other.terms() {
            term.power = term.power.checked_mul(power)?;
            let like: Vec<usize> = (0..own).filter(|&at| terms[at].is_like(term)).collect();
            let same = like.iter().find(|&&at| terms[at].unit() == term.unit());
            match (like.as_slice(), same) {
                (&[at], _) if terms[at].opposes(term) => {
                    let kept = &mut terms[at];
                    // The unit with the higher power is the one that remains.
                    if term.power.abs() > kept.power.abs() {
                        std::mem::swap(kept, &mut term);
                    }
                    factor *= term.unit().size_in(kept.unit()).powi(term.power.into());
                    kept.power += term.power;
                    cancels = true;
                }
                _ if like.iter().any(|&at| terms[at].opposes(term)) => return None,
                (_, Some(&at)) => terms[at].power = terms[at].power.checked_add(term.power)?,
                // An hourly rate times hours a day times days is a common product.
                _ if like.is_empty() || term.unit().is_duration() => terms.push(term),
                _ => return None,
            }
        }
        terms.retain(|term| term.power != 0);
        let mut units = Measure::NONE;
        units.0.get_mut(..terms.len())?.copy_from_slice(&terms);
        let fits = terms.iter().all(|term| term.power.abs() <= HIGHEST_POWER);
        (fits && factor.is_normal()).then(|| Cancelled {
            units,
            scale: Scale::by(factor),
            cancels,
        })
    }

    /// The unit that this is one over, if all its powers are negative.
    pub fn denominator_alone(mut self) -> Option<Measure> {
        if self.0[0].power >= 0 || self.terms().any(|term| term.power > 0) {
            return None;
        }
        for term in &mut self.0 {
            term.power = -term.power;
        }
        Some(self)
    }

    pub fn shares_dimension_with(self, other: Measure) -> bool {
        self.terms()
            .any(|own| other.terms().any(|term| own.is_like(term)))
    }

    /// Whether a count of days, raised to `power`, is to be taken as a duration beside this unit. Hours
    /// divided by a count of days are hours for each day, and not a fraction.
    pub fn cancels_day_count(self, power: i8) -> bool {
        self.terms().any(|term| match (power, term.power.signum()) {
            (1, -1) => term.unit().is_duration(),
            (-1, 1) => term.unit().is_day_or_longer(),
            _ => false,
        })
    }

    pub fn is_day_or_longer(self) -> bool {
        self.is_calendar_duration()
            || (self.is_fixed_duration() && self.size_in(Measure::DAYS) >= 1.0)
    }

    /// Whether a product of the two would divide days by months, or months by days.
    pub fn opposes_days_and_months(self, other: Measure) -> bool {
        let durations = |measure: Measure| measure.terms().filter(|it| it.unit().is_duration());
        durations(self).any(|own| durations(other).any(|it| own.opposes(it) && !own.is_like(it)))
    }
}
