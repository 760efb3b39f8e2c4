//! Showing units, and quantities in them.

use std::sync::LazyLock;

use rust_decimal::Decimal;

use super::parse::expression;
use super::table::{DERIVED, PREFIXES, Prefix};
use super::{BaseUnit, Measure, Term};
use crate::value::data::first;
use crate::value::number_style::{NumberStyle, SHOWN_DECIMALS, as_shown};
use crate::value::{Value, float, money};

/// Each derived unit with its symbol, and whether it takes prefixes.
static DERIVED_SYMBOLS: LazyLock<Vec<(Measure, &str, bool)>> = LazyLock::new(|| {
    let read = |[symbol, definition, prefixes]: &[&'static str; 3]| {
        Some((expression(definition)?, *symbol, *prefixes == "all"))
    };
    DERIVED.iter().filter_map(read).collect()
});

/// A unit whose fractions are shown in a smaller one, and how many of those it holds.
const COMPOSITES: [(&str, &str, u32); 7] = [
    ("ft", "in", 12),
    ("lb", "oz", 16),
    ("st", "lb", 14),
    ("h", "min", 60),
    ("min", "s", 60),
    ("wk", "day", 7),
    ("yr", "mth", 12),
];

/// Irregular plurals, listed by the first word of a unit's name, since that is the word that
/// changes: "inches of mercury".
const IRREGULAR_PLURALS: [(&str, &str); 9] = [
    ("degree", "degrees"),
    ("foot", "feet"),
    ("gravity", "gravities"),
    ("henry", "henries"),
    ("inch", "inches"),
    ("percent", "percent"),
    ("pound", "pounds"),
    ("stone", "stone"),
    ("torr", "torr"),
];

impl Term {
    fn prefix(self) -> Option<&'static Prefix> {
        if self.prefix == 0 {
            return None;
        }
        PREFIXES
            .iter()
            .find(|prefix| prefix.exponent == self.prefix)
    }

    fn prefix_symbol(self) -> &'static str {
        self.prefix().map_or("", |prefix| first(prefix.symbols))
    }

    fn prefix_name(self) -> &'static str {
        self.prefix().map_or("", |prefix| first(prefix.names))
    }

    fn singular_name(self) -> String {
        [self.prefix_name(), first(self.base.row().names)].concat()
    }

    fn plural_name(self) -> String {
        let (prefix, name) = (self.prefix_name(), first(self.base.row().names));
        let (word, rest) = name.split_at(name.find(' ').unwrap_or(name.len()));
        match IRREGULAR_PLURALS
            .iter()
            .find(|(singular, _)| *singular == word)
        {
            Some((_, irregular)) => format!("{prefix}{irregular}{rest}"),
            None if !name.ends_with(['s', 'x', 'z']) => format!("{prefix}{name}s"),
            _ => format!("{prefix}{name}"),
        }
    }

    fn symbol(self, power: i8) -> String {
        let mut symbol = format!("{}{}", self.prefix_symbol(), self.base.symbol());
        let single = Measure::of(self.base).with_prefix(self.prefix);
        // Use the name where prefix and symbol together spell another unit: a femtotonne is not
        // "ft".
        if self.prefix != 0 && Measure::parse(&symbol, None) != Some(single) {
            symbol = if power > 0 {
                self.plural_name()
            } else {
                self.singular_name()
            };
        }
        if power < 0 {
            symbol.push('⁻');
        }
        if power != 1 {
            symbol.extend("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(power.unsigned_abs().into()));
        }
        symbol
    }
}

impl Measure {
    pub(super) fn derived_symbol(self) -> Option<String> {
        if self.is_simple() {
            return None;
        }
        let term = self.0[0];
        DERIVED_SYMBOLS
            .iter()
            .find_map(|(unit, symbol, takes_prefixes)| {
                let prefixed = *takes_prefixes && term.base.takes_prefix_symbol(term.prefix);
                (*unit == self || (prefixed && *unit == self.with_prefix(0)))
                    .then(|| format!("{}{symbol}", term.prefix_symbol()))
            })
    }

    /// The short form: "kg", "km/h", "sq ft".
    pub fn symbol(self) -> String {
        self.derived_symbol().unwrap_or_else(|| {
            let above: Vec<String> = self
                .terms()
                .filter(|term| term.power > 0)
                .map(|term| term.symbol(term.power))
                .collect();
            let below: Vec<Term> = self.terms().filter(|term| term.power < 0).collect();
            match below.as_slice() {
                [divisor] if !above.is_empty() => {
                    format!("{}/{}", above.join("·"), divisor.symbol(-divisor.power))
                }
                _ => self
                    .terms()
                    .map(|term| term.symbol(term.power))
                    .collect::<Vec<_>>()
                    .join("·"),
            }
        })
    }

    /// The long form, in the plural: "kilograms", "square feet", "miles per hour".
    pub fn plural(self) -> String {
        let named = |term: Term, name: String| match term.power.abs() {
            1 => Some(name),
            2 if Measure::of(term.base).is_length() => Some(format!("square {name}")),
            3 if Measure::of(term.base).is_length() => Some(format!("cubic {name}")),
            _ => None,
        };
        let terms: Vec<Term> = self.terms().collect();
        let words = match terms.as_slice() {
            [only] if only.power > 0 => named(*only, only.plural_name()),
            [above, below] if above.power > 0 && below.power < 0 => {
                named(*above, above.plural_name())
                    .zip(named(*below, below.singular_name()))
                    .map(|(above, below)| format!("{above} per {below}"))
            }
            _ => None,
        };
        words.unwrap_or_else(|| self.symbol())
    }

    /// A shown number with this unit after it. Durations, and units whose symbol is a word, agree with it.
    pub fn attach(self, number: &str) -> String {
        let is_one = matches!(number, "1" | "-1" | "I");
        let is_word = |term: &Term| {
            let is_duration = term.prefix == 0 && self.is_duration();
            is_duration || matches!(term.base.symbol(), "acre" | "cup" | "ton" | "bel")
        };
        if let Some(term) = self.simple().filter(is_word) {
            let name = if is_one {
                term.singular_name()
            } else {
                term.plural_name()
            };
            return format!("{number} {name}");
        }
        match self.symbol().as_str() {
            symbol @ ("%" | "°" | "°C" | "°F") => format!("{number}{symbol}"),
            "knot" if !is_one => format!("{number} knots"),
            symbol => format!("{number} {symbol}"),
        }
    }

    /// Shows a quantity. `is_elapsed` lets seconds and minutes move up to hours.
    pub fn show(self, value: &Value, style: NumberStyle, is_elapsed: bool) -> String {
        let number = value.to_float().unwrap_or(0.0);
        let hours = Measure::of(BaseUnit::HOUR);
        let is_clock_unit = self == Measure::SECONDS || self == Measure::of(BaseUnit::MINUTE);
        let elapsed = (is_elapsed && is_clock_unit)
            .then(|| hours.in_parts(number * self.size_in(hours), style));
        elapsed
            .flatten()
            .or_else(|| self.in_parts(number, style))
            .or_else(|| self.with_larger_prefix(number, style))
            .unwrap_or_else(|| self.attach(&style.show(value)))
    }

    /// Shows a quantity in parts, such as "60 ft 6 in". `None` if the unit has no smaller part, or
    /// the last part would need more than two decimals.
    fn in_parts(self, number: f64, style: NumberStyle) -> Option<String> {
        let term = self.simple().filter(|term| term.prefix == 0)?;
        if number == 0.0 || number.abs() >= 1e7 {
            return None;
        }
        let mut units = vec![(self, 1)];
        let mut symbol = term.base.symbol();
        while let Some((_, smaller, count)) =
            COMPOSITES.iter().find(|(larger, ..)| *larger == symbol)
        {
            units.iter_mut().for_each(|(_, size)| *size *= count);
            units.push((Measure::parse(smaller, None)?, 1));
            symbol = smaller;
        }
        let hundredths = number.abs() * f64::from(units.first()?.1) * 100.0;
        if units.len() == 1 || !float::is_whole(hundredths) {
            return None;
        }
        let mut left = float::round(hundredths)?;
        let mut parts = Vec::new();
        for (unit, size) in units {
            let step = i64::from(size) * 100;
            let taken = if size == 1 { left } else { left - left % step };
            left -= taken;
            if taken != 0 {
                parts.push(unit.attach(
                    &style.show_decimal(Decimal::new(taken / i64::from(size), 2).normalize()),
                ));
            }
        }
        Some(format!(
            "{}{}",
            if number < 0.0 { "-" } else { "" },
            parts.join(" ")
        ))
    }

    /// "2 km" for 2000 m, if no digit is lost. A unit that already has a large prefix keeps it, and
    /// one with a small prefix keeps it below ten of the plain unit.
    fn with_larger_prefix(self, number: f64, style: NumberStyle) -> Option<String> {
        let term = self
            .simple()
            .filter(|term| term.prefix <= 0 && term.base.row().largest_shown > 0)?;
        if number.abs() >= 1e15 {
            return None;
        }
        let shown = as_shown(number)?;
        (0..=term.base.row().largest_shown)
            .rev()
            .filter(|prefix| prefix % 3 == 0 && *prefix > term.prefix)
            .find_map(|prefix| {
                let shift = u32::try_from(prefix - term.prefix).ok()?;
                let moved =
                    Decimal::try_from_i128_with_scale(shown.mantissa(), shown.scale() + shift)
                        .ok()?
                        .normalize();
                let least = if prefix == 0 {
                    Decimal::TEN
                } else {
                    Decimal::ONE
                };
                (moved.abs() >= least && money::round(moved, SHOWN_DECIMALS) == moved)
                    .then(|| self.with_prefix(prefix).attach(&style.show_decimal(moved)))
            })
    }
}
