//! Units of measurement and their algebra.
//!
//! A [`Measure`] is a product of named units, each with a prefix and a power, such as km·h⁻¹. It
//! has a fixed size and no allocation, so that a `Type` can be `Copy`.
//!
//! 1. `table` reads the named units from `units/`, on first need. Durations and percent are built
//!    in, so a program that uses only those reads no table.
//! 2. `parse` turns the text of a `UNIT` or an answer into a `Measure`.
//! 3. This file multiplies and divides measures, and finds the factor between two that have the
//!    same dimension. `cancel` multiplies the units that go with an amount of money.
//! 4. `show` writes a measure, or a quantity in one.

mod cancel;
mod parse;
mod show;
mod table;

use super::float::{self, Scale};
pub(super) use parse::known_names;
pub(super) use table::BaseUnit;
use table::{CALENDAR, Dimension, LENGTH, TEMPERATURE, TIME};

/// Enough for m²·kg·s⁻²·K⁻¹·mol⁻¹ and one more.
const MOST_TERMS: usize = 6;
const HIGHEST_POWER: i8 = 9;

/// A unit such as km², or nothing when the power is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Term {
    base: BaseUnit,
    /// The metric prefix, as a power of ten.
    prefix: i8,
    power: i8,
}

impl Term {
    const NONE: Term = Term {
        base: BaseUnit::SECOND,
        prefix: 0,
        power: 0,
    };

    /// The size of one unprefixed, unraised unit of this term.
    fn base_size(self) -> f64 {
        self.base.row().size
    }
}

/// A product of units, in the order written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Measure([Term; MOST_TERMS]);

impl Measure {
    pub const NONE: Measure = Measure([Term::NONE; MOST_TERMS]);
    pub const SECONDS: Measure = Measure::of(BaseUnit::SECOND);
    pub const DAYS: Measure = Measure::of(BaseUnit::DAY);
    pub const MONTHS: Measure = Measure::of(BaseUnit::MONTH);
    pub const YEARS: Measure = Measure::of(BaseUnit::YEAR);
    pub const PERCENT: Measure = Measure::of(BaseUnit::PERCENT);

    pub const fn of(base: BaseUnit) -> Measure {
        let mut terms = [Term::NONE; MOST_TERMS];
        terms[0] = Term {
            base,
            prefix: 0,
            power: 1,
        };
        Measure(terms)
    }

    fn terms(self) -> impl Iterator<Item = Term> {
        self.0.into_iter().filter(|term| term.power != 0)
    }

    /// The only term, if there is one and it is not raised to a power.
    fn simple(self) -> Option<Term> {
        (self.0[0].power == 1 && self.0[1].power == 0).then_some(self.0[0])
    }

    fn with_prefix(mut self, prefix: i8) -> Measure {
        self.0[0].prefix = prefix;
        self
    }

    fn dimension(self) -> Dimension {
        let mut total = Dimension::default();
        for term in self.terms() {
            for (sum, power) in total.iter_mut().zip(term.base.row().dimension) {
                *sum += power * i16::from(term.power);
            }
        }
        total
    }

    pub fn converts_to(self, other: Measure) -> bool {
        self == other || self.dimension() == other.dimension()
    }

    /// Whether this is a duration of fixed length, from seconds to weeks.
    pub fn is_fixed_duration(self) -> bool {
        self.dimension() == table::only(TIME)
    }

    /// Whether this is months or years, which have no fixed number of days.
    pub fn is_calendar_duration(self) -> bool {
        self.dimension() == table::only(CALENDAR)
    }

    pub fn is_duration(self) -> bool {
        self.is_fixed_duration() || self.is_calendar_duration()
    }

    /// Whether this is days, weeks, months or years.
    pub fn counts_dates(self) -> bool {
        [
            BaseUnit::DAY,
            BaseUnit::WEEK,
            BaseUnit::MONTH,
            BaseUnit::YEAR,
        ]
        .map(Measure::of)
        .contains(&self)
    }

    /// Whether this has a metric prefix, or is the larger part of a composite such as feet and inches.
    pub fn is_derived(self) -> bool {
        self.terms().any(|term| term.prefix != 0)
            || self
                .simple()
                .is_some_and(|term| matches!(term.base.symbol(), "h" | "min" | "ft" | "lb"))
    }

    pub fn is_length(self) -> bool {
        self.dimension() == table::only(LENGTH)
    }

    pub fn is_temperature(self) -> bool {
        self.dimension() == table::only(TEMPERATURE)
    }

    /// Whether it is so much per hour, per day, per year or the like.
    pub fn is_rate(self) -> bool {
        self.terms()
            .any(|term| term.power < 0 && Measure::of(term.base).is_duration())
    }

    /// Whether it has both a fixed duration and a calendar one, as "days per year" does.
    pub fn mixes_days_and_months(self) -> bool {
        let has =
            |is_sort: fn(Measure) -> bool| self.terms().any(|term| is_sort(Measure::of(term.base)));
        has(Measure::is_fixed_duration) && has(Measure::is_calendar_duration)
    }

    pub fn is_simple(self) -> bool {
        self.simple().is_some()
    }

    /// How many of `other` make one of this. The prefixes are cancelled first, which is exact.
    pub fn size_in(self, other: Measure) -> f64 {
        let size = |measure: Measure| -> f64 {
            measure
                .terms()
                .map(|term| term.base_size().powi(term.power.into()))
                .product()
        };
        let tens = |measure: Measure| -> i32 {
            measure
                .terms()
                .map(|term| i32::from(term.prefix) * i32::from(term.power))
                .sum()
        };
        size(self) / size(other) * 10f64.powi(tens(self) - tens(other))
    }

    /// The conversion to another unit of the same dimension.
    pub fn scale_to(self, other: Measure) -> Option<Scale> {
        if self == other {
            return Some(Scale::SAME);
        }
        if !self.converts_to(other) {
            return None;
        }
        let factor = self.size_in(other);
        let scale = Scale::by(factor);
        let offset = float::add(scale.apply(self.zero()), -other.zero());
        factor.is_normal().then_some(Scale { offset, ..scale })
    }

    /// How far the unit's zero is above absolute zero, in that unit.
    fn zero(self) -> f64 {
        self.simple().map_or(0.0, |term| {
            term.base.row().zero / 10f64.powi(term.prefix.into())
        })
    }

    /// Multiplies by `other` raised to `power`. Terms that `alike` matches merge into the left one.
    fn merged(
        self,
        other: Measure,
        power: i8,
        alike: impl Fn(Term, Term) -> bool,
    ) -> Option<(Measure, f64)> {
        let mut terms: Vec<Term> = self.terms().collect();
        let own = terms.len();
        let mut factor = 1.0;
        for term in other.terms() {
            let power = term.power.checked_mul(power)?;
            let same = terms[..own]
                .iter()
                .position(|kept| (kept.base, kept.prefix) == (term.base, term.prefix));
            match same.or_else(|| terms[..own].iter().position(|kept| alike(*kept, term))) {
                Some(index) => {
                    let kept = &mut terms[index];
                    let single = |term: Term| Measure::of(term.base).with_prefix(term.prefix);
                    factor *= single(term).size_in(single(*kept)).powi(power.into());
                    kept.power = kept.power.checked_add(power)?;
                }
                None => terms.push(Term { power, ..term }),
            }
        }
        terms.retain(|term| term.power != 0);
        let fits = |term: &Term| (-HIGHEST_POWER..=HIGHEST_POWER).contains(&term.power);
        let mut product = Measure::NONE;
        product.0.get_mut(..terms.len())?.copy_from_slice(&terms);
        terms.iter().all(fits).then_some((product, factor))
    }

    /// The unit of a product (`power` 1) or quotient (`power` −1), and what its magnitude must be
    /// multiplied by. `None` if the unit is too complex to hold.
    pub fn times(self, other: Measure, power: i8) -> Option<(Measure, Scale)> {
        let alike =
            |left: Term, right: Term| left.base.row().dimension == right.base.row().dimension;
        let (product, factor) = self.merged(other, power, alike)?;
        let simpler = product.simpler().unwrap_or(product);
        let factor = factor * product.size_in(simpler);
        factor.is_normal().then(|| (simpler, Scale::by(factor)))
    }

    /// A single SI unit that says the same as several terms: volts times amps are watts.
    fn simpler(self) -> Option<Measure> {
        if self.dimension() == Dimension::default() {
            return Some(Measure::NONE);
        }
        if self.terms().count() < 2 || self.derived_symbol().is_some() {
            return None;
        }
        [
            "m", "m2", "m3", "kg", "s", "N", "Pa", "J", "W", "A", "V", "Ω",
        ]
        .into_iter()
        .filter_map(|symbol| Measure::parse(symbol, None))
        .find(|unit| unit.converts_to(self))
    }
}
