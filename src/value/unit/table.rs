//! The tables of units and prefixes, read from `units/` on first need.

use std::sync::LazyLock;

use crate::value::data;

/// Months are a dimension of their own, since no number of days makes one.
const AXES: [&str; 11] = [
    "m", "s", "K", "month", "kg", "A", "mol", "cd", "rad", "bit", "dB",
];
pub(super) const LENGTH: usize = 0;
pub(super) const TIME: usize = 1;
pub(super) const TEMPERATURE: usize = 2;
pub(super) const CALENDAR: usize = 3;

/// The power of each of the `AXES`.
pub(super) type Dimension = [i16; AXES.len()];

pub(super) const fn only(axis: usize) -> Dimension {
    let mut dimension = [0; AXES.len()];
    dimension[axis] = 1;
    dimension
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum AllowedPrefixes {
    None,
    /// Small prefixes must be spelt out: `mb` is more likely a slip than a millibit.
    Large,
    All,
}

pub(super) struct UnitRow {
    pub symbols: &'static str,
    pub names: &'static str,
    pub size: f64,
    /// How far its zero is above absolute zero.
    pub zero: f64,
    pub dimension: Dimension,
    pub prefixes: AllowedPrefixes,
    /// The largest prefix that display may move up to, as a power of ten.
    pub largest_shown: i8,
}

/// A unit with a name of its own: one of `BUILT_IN`, or a row of `units/units.txt` after them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::value) struct BaseUnit(u8);

impl BaseUnit {
    pub const SECOND: BaseUnit = BaseUnit(0);
    pub const MINUTE: BaseUnit = BaseUnit(1);
    pub const HOUR: BaseUnit = BaseUnit(2);
    pub const DAY: BaseUnit = BaseUnit(3);
    pub const WEEK: BaseUnit = BaseUnit(4);
    pub const MONTH: BaseUnit = BaseUnit(5);
    pub const YEAR: BaseUnit = BaseUnit(6);
    pub const PERCENT: BaseUnit = BaseUnit(7);

    pub(super) fn built_in() -> impl Iterator<Item = BaseUnit> {
        (0..BUILT_IN.len() as u8).map(BaseUnit)
    }

    pub fn all() -> impl Iterator<Item = BaseUnit> {
        (0..=u8::MAX)
            .take(BUILT_IN.len() + ROWS.len())
            .map(BaseUnit)
    }

    pub(super) fn row(self) -> &'static UnitRow {
        let index = usize::from(self.0);
        BUILT_IN
            .get(index)
            .or_else(|| ROWS.get(index - BUILT_IN.len()))
            .unwrap_or(&BUILT_IN[0])
    }

    pub(super) fn symbol(self) -> &'static str {
        data::first(self.row().symbols)
    }
}

const fn built_in(
    symbols: &'static str,
    names: &'static str,
    size: f64,
    dimension: Dimension,
) -> UnitRow {
    UnitRow {
        symbols,
        names,
        size,
        zero: 0.0,
        dimension,
        prefixes: AllowedPrefixes::None,
        largest_shown: 0,
    }
}

/// The units that the language's own operators need. Using them reads no table.
static BUILT_IN: [UnitRow; 8] = [
    UnitRow {
        prefixes: AllowedPrefixes::All,
        ..built_in("s", "second, sec", 1.0, only(TIME))
    },
    built_in("min", "minute", 60.0, only(TIME)),
    built_in("h, hr", "hour", 3600.0, only(TIME)),
    built_in("day", "day", 86_400.0, only(TIME)),
    built_in("wk", "week", 604_800.0, only(TIME)),
    built_in("mth", "month", 1.0, only(CALENDAR)),
    built_in("yr", "year", 12.0, only(CALENDAR)),
    built_in("%", "percent, per cent", 0.01, [0; AXES.len()]),
];

static ROWS: LazyLock<Vec<UnitRow>> = LazyLock::new(|| {
    data::rows(include_str!("../../../units/units.txt"))
        .map(
            |[symbols, names, size, dimension, prefixes, largest_shown]| {
                let number = |text: &str| text.parse().unwrap_or(f64::NAN);
                let (size, zero) = size.split_once(" from ").unwrap_or((size, "0"));
                let (numerator, denominator) = size.split_once('/').unwrap_or((size, "1"));
                let largest_shown = PREFIXES
                    .iter()
                    .find(|prefix| prefix.symbols == largest_shown);
                UnitRow {
                    symbols,
                    names,
                    size: number(numerator) / number(denominator),
                    zero: number(zero),
                    dimension: read_dimension(dimension),
                    prefixes: match prefixes {
                        "all" => AllowedPrefixes::All,
                        "large" => AllowedPrefixes::Large,
                        _ => AllowedPrefixes::None,
                    },
                    largest_shown: largest_shown.map_or(0, |prefix| prefix.exponent),
                }
            },
        )
        .collect()
});

fn read_dimension(text: &str) -> Dimension {
    let mut dimension = Dimension::default();
    for (axis, power) in text.split(' ').map(crate::value::text::split_letters) {
        if let Some(index) = AXES.iter().position(|known| *known == axis) {
            dimension[index] = power.parse().unwrap_or(1);
        }
    }
    dimension
}

pub(super) struct Prefix {
    pub symbols: &'static str,
    pub names: &'static str,
    pub exponent: i8,
}

pub(super) static PREFIXES: LazyLock<Vec<Prefix>> = LazyLock::new(|| {
    data::rows(include_str!("../../../units/prefixes.txt"))
        .map(|[symbols, names, exponent]| Prefix {
            symbols,
            names,
            exponent: exponent.parse().unwrap_or(0),
        })
        .collect()
});

/// The symbol, the definition, and "all" if it takes prefixes.
pub(super) static DERIVED: LazyLock<Vec<[&str; 3]>> =
    LazyLock::new(|| data::rows(include_str!("../../../units/derived.txt")).collect());

/// Other names, and the definition that they share.
pub(super) static SYNONYMS: LazyLock<Vec<[&str; 2]>> =
    LazyLock::new(|| data::rows(include_str!("../../../units/synonyms.txt")).collect());

/// Spellings, and their meanings in order of preference.
pub(super) static AMBIGUOUS_SPELLINGS: LazyLock<Vec<[&str; 2]>> =
    LazyLock::new(|| data::rows(include_str!("../../../units/clashes.txt")).collect());
