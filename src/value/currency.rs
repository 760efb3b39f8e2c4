//! Currencies: their codes, names and symbols.

use std::sync::LazyLock;

use rust_decimal::Decimal;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::error::{ReadResult, Unreadable, impossible};
use super::number_style::NumberStyle;
use super::{Problem, data, money};
use crate::source::Code;

/// Generic dollars, or a row of `units/currencies.txt` counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Currency(u8);

struct CurrencyRow {
    code: Option<&'static str>,
    decimals: u32,
    symbol: Option<&'static str>,
    /// The generic symbol that may stand for this currency, as `$` does for any dollar.
    family: Option<&'static str>,
    names: &'static str,
}

static DOLLARS: CurrencyRow = CurrencyRow {
    code: None,
    decimals: 2,
    symbol: Some("$"),
    family: Some("$"),
    names: "dollar",
};

static ROWS: LazyLock<Vec<CurrencyRow>> = LazyLock::new(|| {
    let given = |cell: &'static str| (cell != "-").then_some(cell);
    data::rows(include_str!("../../units/currencies.txt"))
        .map(|[code, decimals, symbol, family, names]| CurrencyRow {
            code: given(code),
            decimals: decimals.parse().unwrap_or(2),
            symbol: given(symbol),
            family: given(family),
            names,
        })
        .collect()
});

const LONGEST_NAME: usize = 40;

impl Currency {
    pub const DOLLARS: Currency = Currency(0);

    /// Every currency, generic ones first. Plain dollars come before the table is read, so a search
    /// that stops at them never loads it.
    pub fn all() -> impl Iterator<Item = Currency> {
        (0..=u8::MAX)
            .take_while(|index| *index == 0 || usize::from(*index) <= ROWS.len())
            .map(Currency)
    }

    fn row(self) -> &'static CurrencyRow {
        self.0
            .checked_sub(1)
            .and_then(|index| ROWS.get(usize::from(index)))
            .unwrap_or(&DOLLARS)
    }

    /// The currency that a `UNIT` names.
    pub fn named(name: &str) -> Result<Currency, Problem> {
        Currency::named_or_suggested(name).map_err(|problem| match problem.hint {
            Some(_) => problem,
            None => problem.with_hint("give a currency's three-letter code, such as AUD or EUR"),
        })
    }

    /// As [`Currency::named`], but the error has a hint only if `name` resembles a currency.
    pub(super) fn named_or_suggested(name: &str) -> Result<Currency, Problem> {
        let found = Currency::find(name, None).or_else(|error| {
            Currency::all()
                .find(|currency| currency.has_code(name))
                .ok_or(error)
        });
        found.map_err(|error| match error {
            Unreadable::Impossible(reason) => Problem::new(
                Code::UnknownCurrency,
                format!("unknown currency - '{name}'"),
            )
            .with_hint(reason),
            Unreadable::Unrecognised => {
                let rows = Currency::all().map(Currency::row);
                Problem::unknown(
                    Code::UnknownCurrency,
                    "currency",
                    name,
                    rows.flat_map(|row| data::items(row.names).chain(row.code)),
                )
            }
        })
    }

    /// The currency with this code, symbol or name. `expected` settles a symbol that several share.
    pub fn find(label: &str, expected: Option<Currency>) -> ReadResult<Currency> {
        if label == "$" {
            return Ok(Currency::DOLLARS);
        }
        if label.is_empty() || label.len() > LONGEST_NAME {
            return Err(Unreadable::Unrecognised);
        }
        let folded = fold(label);
        let named = |currency: &Currency| {
            (currency.is_generic() && currency.has_symbol(label))
                || currency.is_called(label, &folded)
        };
        if let Some(currency) = Currency::all().find(named) {
            return Ok(currency);
        }
        let sharing: Vec<Currency> = Currency::all()
            .filter(|currency| currency.has_symbol(label))
            .collect();
        match (sharing.as_slice(), expected) {
            ([], _) => Err(Unreadable::Unrecognised),
            ([only], _) => Ok(*only),
            (_, Some(expected)) if sharing.contains(&expected) => Ok(expected),
            ([first, ..], _) => impossible(format!(
                "several currencies are written '{label}', so give a code such as {}",
                first.label()
            )),
        }
    }

    /// The currency meant by a label that is to be read as one before it is tried as a unit:
    /// dollars, which need no table, and codes (`CUP` is not a cup).
    pub fn obvious(label: &str) -> Option<Currency> {
        if label == "$" || is_form_of(label, DOLLARS.names) {
            return Some(Currency::DOLLARS);
        }
        let looks_like_code =
            label.len() == 3 && label.bytes().all(|byte| byte.is_ascii_uppercase());
        looks_like_code
            .then(|| Currency::all().find(|currency| currency.has_code(label)))
            .flatten()
    }

    /// Whether someone asked for an amount in this currency could mean it by `label`.
    pub fn accepts_label(self, label: &str) -> bool {
        let name = fold(data::first(self.row().names));
        let noun = name.rsplit(' ').next().unwrap_or(&name);
        self.has_symbol(label)
            || self.has_code(label)
            || (label == "$"
                && self
                    .row()
                    .symbol
                    .is_some_and(|symbol| symbol.ends_with('$')))
            || is_form_of(&fold(label), noun)
    }

    fn has_code(self, label: &str) -> bool {
        self.row()
            .code
            .is_some_and(|code| code.eq_ignore_ascii_case(label))
    }

    pub fn has_symbol(self, label: &str) -> bool {
        self.row()
            .symbol
            .is_some_and(|symbol| symbol.trim_end_matches('.') == label.trim_end_matches('.'))
    }

    /// Whether `label` names this currency by code (`USD`), by code and symbol (`USD$`, `US$`) or
    /// by name. `folded` is `label` after [`fold`].
    fn is_called(self, label: &str, folded: &str) -> bool {
        let row = self.row();
        let by_code = row.code.is_some_and(|code| {
            let mut symbols = row
                .family
                .into_iter()
                .chain(row.symbol.filter(|symbol| has_currency_sign(symbol)));
            let is_short_for_code = |start: &str| start.len() >= 2 && code.starts_with(start);
            label == code
                || symbols.any(|symbol| {
                    label
                        .strip_suffix(symbol)
                        .map(str::trim_end)
                        .is_some_and(is_short_for_code)
                })
        });
        by_code
            || data::items(row.names).any(|name| {
                if name.is_ascii() {
                    is_form_of(folded, name)
                } else {
                    is_form_of(folded, &fold(name))
                }
            })
    }

    fn is_generic(self) -> bool {
        let row = self.row();
        row.code.is_none() && row.family.is_some() && !row.names.contains(' ')
    }

    /// The currency of a sum of the two, if they mix: `$` suits any dollar.
    pub fn common(self, other: Currency) -> Option<Currency> {
        if self == other {
            Some(self)
        } else if self.row().family != other.row().family {
            None
        } else if self.is_generic() {
            Some(other)
        } else {
            other.is_generic().then_some(self)
        }
    }

    /// The code, or else the name: text that reads back as this currency and no other.
    pub fn label(self) -> &'static str {
        self.row().code.unwrap_or(data::first(self.row().names))
    }

    /// The short name for messages: "dollars", "euros", "AUD".
    pub fn plural(self) -> String {
        match (self.row().code, data::first(self.row().names)) {
            (_, name @ "yen") => name.to_owned(),
            (None, name) | (_, name @ "euro") => format!("{name}s"),
            (Some(code), _) => code.to_owned(),
        }
    }

    /// The full name in the plural. Only common names are known to take an "s", so others are left
    /// as they are.
    pub fn long_plural(self) -> String {
        let name = data::first(self.row().names);
        let coins = "dollar pound euro franc peso rupee dinar dirham shilling ruble riyal shekel";
        let takes_s = coins.split(' ').any(|coin| name.ends_with(coin));
        [name, if takes_s { "s" } else { "" }].concat()
    }

    /// The decimals of the minor unit.
    pub fn decimals(self) -> u32 {
        self.row().decimals
    }

    /// An amount in plain digits, with all the decimals of the minor unit or none.
    pub fn digits(self, amount: Decimal) -> String {
        let amount = amount.normalize();
        let missing = if amount.scale() == 0 {
            0
        } else {
            self.row().decimals.saturating_sub(amount.scale())
        };
        format!("{amount}{}", "0".repeat(missing as usize))
    }

    pub fn show(self, amount: Decimal, style: NumberStyle) -> String {
        let row = self.row();
        let rounded = money::round(amount, row.decimals);
        let sign = if rounded < Decimal::ZERO { "-" } else { "" };
        let digits = style.punctuate(&self.digits(rounded.abs()));
        // Only a symbol with a currency sign is shown. Letters such as "kr" say less than the code
        // does, and right-to-left letters would reorder the sentence round them.
        match (
            row.symbol.filter(|symbol| has_currency_sign(symbol)),
            row.code,
        ) {
            (Some(symbol), _) => format!("{sign}{symbol}{digits}"),
            (None, Some(code)) => format!("{sign}{code} {digits}"),
            (None, None) => format!("{sign}{digits} {}", self.plural()),
        }
    }
}

fn has_currency_sign(symbol: &str) -> bool {
    symbol.contains(|character| {
        matches!(
            character,
            '$' | '£' | '¥' | '֏' | '৳' | '฿' | '៛' | '₠'..='₿'
        )
    })
}

/// Whether `written` is `name` or its plural.
fn is_form_of(written: &str, name: &str) -> bool {
    matches!(super::text::after(written, name), Some("" | "s"))
}

/// A name in lower case and without accents, for comparison.
fn fold(name: &str) -> String {
    name.nfd()
        .filter(|character| !is_combining_mark(*character))
        .flat_map(char::to_lowercase)
        .map(|character| match character {
            'ł' => 'l',
            '’' => '\'',
            other => other,
        })
        .collect()
}
