//! Showing numbers in the styles that `STYLE` can name.

use rust_decimal::Decimal;

use super::text::split_letters;
use super::{Problem, Value, money};
use crate::source::Code;

/// The most decimals that a number shows.
pub(super) const SHOWN_DECIMALS: u32 = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum NumberStyle {
    #[default]
    Default,
    European,
    Si,
    EasternEuropean,
    Japanese,
    Swiss,
    Roman,
}

const NAMES: [(&str, NumberStyle); 7] = [
    ("default", NumberStyle::Default),
    ("european", NumberStyle::European),
    ("si", NumberStyle::Si),
    ("eastern-european", NumberStyle::EasternEuropean),
    ("japanese", NumberStyle::Japanese),
    ("swiss", NumberStyle::Swiss),
    ("roman", NumberStyle::Roman),
];

impl NumberStyle {
    /// The style with this name. `what` is what an error calls the setting, such as "number style".
    pub fn named(name: &str, what: &str) -> Result<NumberStyle, Problem> {
        let key = name
            .to_lowercase()
            .replace("europaean", "european")
            .replace(' ', "-");
        let found = NAMES.iter().find(|(known, _)| *known == key);
        found.map(|(_, style)| *style).ok_or_else(|| {
            let names = NAMES.map(|(name, _)| name);
            let problem = Problem::unknown(Code::UnknownStyle, what, name, names.iter());
            match problem.hint {
                Some(_) => problem,
                None => problem.with_hint(format!("the number styles are {}", names.join(", "))),
            }
        })
    }

    pub fn point(self) -> char {
        match self {
            NumberStyle::European | NumberStyle::EasternEuropean | NumberStyle::Swiss => ',',
            _ => '.',
        }
    }

    fn grouping(self) -> (char, usize) {
        match self {
            NumberStyle::Default | NumberStyle::Roman => (',', 3),
            NumberStyle::European => ('.', 3),
            NumberStyle::Si | NumberStyle::EasternEuropean => (' ', 3),
            NumberStyle::Japanese => (',', 4),
            NumberStyle::Swiss => ('\'', 3),
        }
    }

    pub fn show(self, value: &Value) -> String {
        match value {
            Value::Integer(integer) => self.show_decimal(Decimal::from(*integer)),
            _ => self.show_float(value.to_float().unwrap_or(0.0)),
        }
    }

    pub fn show_float(self, number: f64) -> String {
        if let Some(shown) = as_shown(number) {
            return self.show_decimal(shown);
        }
        let written = format!("{number:.6e}");
        let (mantissa, exponent) = written.split_once('e').unwrap_or((&written, "0"));
        let mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
        format!(
            "{}e{exponent}",
            mantissa.replace('.', &self.point().to_string())
        )
    }

    pub fn show_decimal(self, number: Decimal) -> String {
        if self == NumberStyle::Roman
            && number.scale() == 0
            && let Some(roman) = u32::try_from(number.mantissa()).ok().and_then(show_roman)
        {
            return roman;
        }
        self.punctuate(&number.to_string())
    }

    /// Groups the digits of a number written as `-1234.5`.
    pub fn punctuate(self, plain: &str) -> String {
        let (separator, size) = self.grouping();
        let (whole, fraction) = plain.split_once('.').unwrap_or((plain, ""));
        let mut shown = String::with_capacity(plain.len() + plain.len() / 3);
        for (index, character) in whole.char_indices() {
            shown.push(character);
            let remaining = whole.len() - index - 1;
            if character != '-' && remaining > 0 && remaining % size == 0 {
                shown.push(separator);
            }
        }
        if !fraction.is_empty() {
            shown.push(self.point());
            shown.push_str(fraction);
        }
        shown
    }
}

/// A number rounded for display. `None` if it is so large or small that it needs an exponent.
pub(super) fn as_shown(number: f64) -> Option<Decimal> {
    if number.abs() >= 1e21 {
        return None;
    }
    let shown = money::round(money::from_float(number)?, SHOWN_DECIMALS).normalize();
    (number == 0.0 || !shown.is_zero()).then_some(shown)
}

const ROMAN_DIGITS: [(&str, u32); 13] = [
    ("M", 1000),
    ("CM", 900),
    ("D", 500),
    ("CD", 400),
    ("C", 100),
    ("XC", 90),
    ("L", 50),
    ("XL", 40),
    ("X", 10),
    ("IX", 9),
    ("V", 5),
    ("IV", 4),
    ("I", 1),
];

fn show_roman(mut number: u32) -> Option<String> {
    if !(1..4000).contains(&number) {
        return None;
    }
    let mut roman = String::new();
    for (letters, worth) in ROMAN_DIGITS {
        roman.push_str(&letters.repeat((number / worth) as usize));
        number %= worth;
    }
    Some(roman)
}

/// Reads the well-formed Roman numeral that starts `text`, and returns what follows it.
pub(super) fn read_roman(text: &str) -> Option<(u32, &str)> {
    let (word, rest) = split_letters(text);
    let word = word.to_ascii_uppercase();
    let (mut unread, mut number) = (word.as_str(), 0u32);
    for (letters, worth) in ROMAN_DIGITS {
        while let Some(rest) = unread.strip_prefix(letters) {
            (unread, number) = (rest, number.checked_add(worth)?);
        }
    }
    (show_roman(number)? == word).then_some((number, rest))
}
