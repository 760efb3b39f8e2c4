//! Reading a unit: `kg`, `square feet`, `miles per gallon`, `m·s⁻²`.

use std::sync::LazyLock;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::table::{AMBIGUOUS_SPELLINGS, AllowedPrefixes, DERIVED, PREFIXES, SYNONYMS};
use super::{BaseUnit, Measure};
use crate::value::data::items;
use crate::value::text::{after, is_one_of};

const LONGEST_UNIT: usize = 80;
/// "imperial fluid ounce", "pounds per square inch".
const MOST_WORDS_IN_NAME: usize = 4;

impl Measure {
    /// The unit that `text` names. Where a spelling has several meanings, one that converts to
    /// `expected` is preferred.
    pub fn parse(text: &str, expected: Option<Measure>) -> Option<Measure> {
        if text.len() > LONGEST_UNIT {
            return None;
        }
        let suits = |unit: &Measure| expected.is_none_or(|expected| unit.converts_to(expected));
        if let Some(unit) = built_in(text).filter(suits) {
            return Some(unit);
        }
        let text = normalise(text);
        if is_one_of(&text, &["°", "deg", "degree", "degrees"])
            && expected.is_some_and(Measure::is_temperature)
        {
            return expected;
        }
        let undotted = text.replace('.', "");
        let mut found = meanings(&undotted);
        let clash = AMBIGUOUS_SPELLINGS
            .iter()
            .find(|[spellings, _]| items(spellings).any(|spelling| spelling == undotted));
        if let Some([_, listed]) = clash {
            found = items(listed).filter_map(expression).collect();
        }
        // "N.m" is a product, and "m.s" is not a millisecond.
        let spaced = || expression(&text.replace('.', " "));
        let is_abbreviation = !text.contains('.') || text.ends_with('.');
        let listed = found.iter().copied().find(suits).or(found.first().copied());
        if is_abbreviation {
            listed.or_else(spaced)
        } else {
            spaced().or(listed)
        }
    }
}

/// Every long name, for suggestions.
pub(in crate::value) fn known_names() -> impl Iterator<Item = String> {
    BaseUnit::all().flat_map(|base| {
        let prefixes: &[&str] = match base.row().prefixes {
            AllowedPrefixes::None => &[""],
            _ => &["", "kilo", "centi", "milli", "mega"],
        };
        items(base.row().names)
            .flat_map(move |name| prefixes.iter().map(move |prefix| format!("{prefix}{name}")))
    })
}

/// The duration or percentage that `text` names. Finding one reads no table.
fn built_in(text: &str) -> Option<Measure> {
    let is_named = |base: &BaseUnit| {
        base.symbol() == text
            || items(base.row().names).any(|name| matches!(after(text, name), Some("" | "s" | "S")))
    };
    BaseUnit::built_in().find(is_named).map(Measure::of)
}

/// Gives each sign one spelling, and puts exponents in plain digits.
fn normalise(text: &str) -> String {
    let signs =
        text.chars()
            .filter(|character| *character != '^')
            .map(|character| match character {
                '·' | '⋅' | '*' | '×' => ' ',
                'º' | '˚' => '°',
                '’' | '′' => '\'',
                '”' | '″' => '"',
                other => other,
            });
    let plain: String = signs.nfkc().collect();
    let words: Vec<&str> = plain.split_whitespace().collect();
    words
        .join(" ")
        .replace('μ', "µ")
        .replace('−', "-")
        .replace("° ", "°")
        .replace("''", "\"")
}

/// Units multiplied and divided. Everything after a `/` or `per` divides.
pub(super) fn expression(text: &str) -> Option<Measure> {
    let spaced = text.replace('/', " / ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let (mut rest, mut product, mut sign) = (words.as_slice(), Measure::NONE, 1);
    let mut is_first = true;
    loop {
        let (unit, power, after) = factor(rest)?;
        // "in" after another unit is the preposition.
        if (!is_first && rest.first() == Some(&"in")) || unit == Measure::PERCENT {
            return None;
        }
        product = product.merged(unit, power * sign, |_, _| false)?.0;
        (rest, is_first) = match after {
            [] => return (product != Measure::NONE).then_some(product),
            [word, divisor @ ..] if is_one_of(word, &["/", "per"]) => {
                sign = -1;
                (divisor, true)
            }
            _ => (after, false),
        };
    }
}

/// One unit with its power, and the words after it.
fn factor<'a>(words: &'a [&'a str]) -> Option<(Measure, i8, &'a [&'a str])> {
    let (power, words) = match words {
        [word, rest @ ..] if is_one_of(word, &["square", "sq"]) => (2, rest),
        [word, rest @ ..] if is_one_of(word, &["cubic", "cu"]) => (3, rest),
        [word, rest @ ..] if is_one_of(word, &["reciprocal"]) => (-1, rest),
        _ => (1, words),
    };
    (1..=words.len().min(MOST_WORDS_IN_NAME))
        .rev()
        .find_map(|count| {
            let (name, rest) = words.split_at(count);
            let name = name.join(" ");
            let stem = name
                .trim_end_matches(|character: char| character.is_ascii_digit() || character == '-');
            let (exponent, rest) = match (&name[stem.len()..], rest) {
                ("", [word, rest @ ..]) if is_one_of(word, &["squared", "square"]) => (2, rest),
                ("", [word, rest @ ..]) if is_one_of(word, &["cubed"]) => (3, rest),
                ("", _) => (1, rest),
                (digits, _) => (
                    digits
                        .parse()
                        .ok()
                        .filter(|power| matches!(power, -9..=-1 | 2..=9))?,
                    rest,
                ),
            };
            Some((*meanings(stem).first()?, power * exponent, rest))
        })
}

struct UnitIndex {
    symbols: HashMap<&'static str, BaseUnit>,
    /// In lower case: long names, and the symbols of units that take no prefix.
    folded: HashMap<String, BaseUnit>,
}

static INDEX: LazyLock<UnitIndex> = LazyLock::new(|| {
    let mut index = UnitIndex {
        symbols: HashMap::default(),
        folded: HashMap::default(),
    };
    for base in BaseUnit::all() {
        let row = base.row();
        index
            .symbols
            .extend(items(row.symbols).map(|symbol| (symbol, base)));
        let caseless = items(row.symbols)
            .filter(|symbol| row.prefixes == AllowedPrefixes::None || symbol.starts_with('°'));
        index.folded.extend(
            items(row.names)
                .chain(caseless)
                .map(|name| (name.to_lowercase(), base)),
        );
    }
    index
});

/// Everything that one name could mean, the most literal first.
fn meanings(name: &str) -> Vec<Measure> {
    let mut found = singular_meanings(name);
    if found.is_empty()
        && let Some(stem) = name.strip_suffix(['s', 'S']).filter(|stem| stem.len() > 1)
    {
        found = singular_meanings(stem);
    }
    found
}

fn singular_meanings(name: &str) -> Vec<Measure> {
    let index = &*INDEX;
    let lower = name.to_lowercase();
    let mut found: Vec<Measure> = index
        .symbols
        .get(name)
        .map(|base| Measure::of(*base))
        .into_iter()
        .collect();
    for prefix in PREFIXES.iter() {
        for rest in items(prefix.symbols).filter_map(|symbol| name.strip_prefix(symbol)) {
            let unit = index
                .symbols
                .get(rest)
                .map(|base| Measure::of(*base))
                .or_else(|| derived_after_prefix(rest));
            let allowed = |unit: &Measure| unit.0[0].base.takes_prefix_symbol(prefix.exponent);
            found.extend(
                unit.filter(allowed)
                    .map(|unit| unit.with_prefix(prefix.exponent)),
            );
        }
        for rest in items(prefix.names).filter_map(|word| lower.strip_prefix(word)) {
            let base = index
                .folded
                .get(rest)
                .filter(|base| base.row().prefixes != AllowedPrefixes::None);
            found.extend(base.map(|base| Measure::of(*base).with_prefix(prefix.exponent)));
        }
    }
    found.extend(index.folded.get(&lower).map(|base| Measure::of(*base)));
    found.extend(derived(name));
    if found.is_empty() {
        let synonym = SYNONYMS
            .iter()
            .find(|[names, _]| items(names).any(|known| known.eq_ignore_ascii_case(name)));
        found.extend(synonym.and_then(|[_, definition]| expression(definition)));
    }
    found
}

/// The derived unit with this symbol, if it is one that takes prefixes.
fn derived_after_prefix(name: &str) -> Option<Measure> {
    let [_, definition, _] = DERIVED
        .iter()
        .find(|[symbol, _, prefixes]| *prefixes == "all" && *symbol == name)?;
    expression(definition)
}

/// The derived unit with this symbol. Letter case matters only in units that take prefixes.
fn derived(name: &str) -> Option<Measure> {
    let [_, definition, _] = DERIVED
        .iter()
        .find(|[symbol, _, prefixes]| match *prefixes {
            "all" => *symbol == name,
            _ => symbol.eq_ignore_ascii_case(name),
        })?;
    expression(definition)
}

impl BaseUnit {
    pub(super) fn takes_prefix_symbol(self, exponent: i8) -> bool {
        match self.row().prefixes {
            AllowedPrefixes::None => false,
            AllowedPrefixes::Large => exponent >= 3,
            AllowedPrefixes::All => true,
        }
    }
}
