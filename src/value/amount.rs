//! Reading a number together with its unit or currency.

use super::currency::Currency;
use super::error::{ReadResult, Unreadable, impossible, or_try};
use super::float::Scale;
use super::number_style::NumberStyle;
use super::numeral::Numeral;
use super::text::{is_one_of, split_sign};
use super::unit::Measure;
use super::{Kind, Type};

#[derive(Debug)]
pub(super) enum Amount {
    Plain(Numeral),
    Money(Numeral, Currency),
    Quantity(Numeral, Measure),
    /// An amount in several units, such as "6 ft 6 in", totalled in the first of them.
    Composite(f64, Measure),
}

pub(super) struct AmountReader {
    pub style: NumberStyle,
    /// The type that is wanted, which chooses between the meanings of a label such as "pounds".
    pub expected: Option<Type>,
    /// Whether the text is an answer, which may name the expected currency loosely ("20 francs", "R
    /// 5"). A program may not, or the same words would be a constant in some places and a fact's
    /// name in others.
    pub is_answer: bool,
}

const LONGEST_COMPOSITE: usize = 160;

impl AmountReader {
    pub fn read(&self, text: &str) -> ReadResult<Amount> {
        match Numeral::scan(text, self.style) {
            Ok((numeral, rest)) => match rest.trim_start() {
                "" => Ok(Amount::Plain(numeral)),
                // The V of "II minutes V seconds" is not a volt.
                label if self.style == NumberStyle::Roman => {
                    or_try(self.composite(text), || self.labelled(numeral, label))
                }
                label => or_try(self.labelled(numeral, label), || self.composite(text)),
            },
            Err(_) => self.currency_first(text),
        }
    }

    fn expected_measure(&self) -> Option<Measure> {
        self.expected?.measure()
    }

    fn currency(&self, label: &str) -> ReadResult<Currency> {
        let expected = self.expected.and_then(Type::currency);
        match expected {
            Some(currency) if self.is_answer && currency.accepts_label(label) => Ok(currency),
            Some(peso) if label == "$" && peso.has_symbol(label) => Ok(peso),
            // A single letter is not taken as a currency, because "Q1" and "R 2" are fact names.
            _ if label.trim_end_matches('.').len() == 1 && label != "$" => {
                Err(Unreadable::Unrecognised)
            }
            _ => Currency::find(label, expected),
        }
    }

    /// Reads a number whose unit or currency follows it: "24 kg", "200 euros".
    fn labelled(&self, numeral: Numeral, label: &str) -> ReadResult<Amount> {
        let prefers_money = match self.expected.map(|expected| expected.kind) {
            Some(Kind::Money) => true,
            Some(Kind::Integer | Kind::Number) if self.expected_measure().is_some() => false,
            Some(Kind::Integer | Kind::Number) => Currency::obvious(label).is_some(),
            _ => Currency::obvious(label).is_some() || is_one_of(label, &["pound", "pounds"]),
        };
        if prefers_money
            && label != "%"
            && let Ok(currency) = self.currency(label)
        {
            return Ok(Amount::Money(numeral, currency));
        }
        match Measure::parse(label, self.expected_measure()) {
            Some(measure) => Ok(Amount::Quantity(numeral, measure)),
            None => Ok(Amount::Money(numeral, self.currency(label)?)),
        }
    }

    /// Reads an amount whose currency comes first: "$100", "-£5", "USD 20,000", "$5 AUD".
    fn currency_first(&self, text: &str) -> ReadResult<Amount> {
        let (negative, text) = split_sign(text);
        let digit = text
            .find(|character: char| character.is_ascii_digit())
            .ok_or(Unreadable::Unrecognised)?;
        let mut label = &text[..digit];
        // The full stop of "Fr.50" ends the symbol, but that of "$.50" starts the number.
        if let Some(shorter) = label
            .strip_suffix(['.', ','])
            .filter(|shorter| !shorter.ends_with(|last: char| last.is_alphabetic() || last == '/'))
        {
            label = shorter;
        }
        if !negative {
            label = label.strip_suffix(['-', '−', '+']).unwrap_or(label);
        }
        let (figures, label) = (&text[label.len()..], label.trim_end());
        let (mut numeral, rest) = match Numeral::scan(figures, self.style) {
            Err(_)
                if figures.bytes().all(|byte| b"0123456789.,".contains(&byte))
                    && !label.ends_with(char::is_alphabetic) =>
            {
                self.currency(label)?;
                return impossible("the digits are not grouped in threes or fours");
            }
            scanned => scanned?,
        };
        numeral.negative |= negative;
        let currency = match rest.trim_start() {
            "" => self.currency(label)?,
            second => match self
                .currency(second)
                .ok()
                .zip(self.currency(label).ok())
                .map(|(a, b)| a.common(b))
            {
                Some(Some(currency)) => currency,
                Some(None) => return impossible("that names two currencies"),
                None => return Err(Unreadable::Unrecognised),
            },
        };
        Ok(Amount::Money(numeral, currency))
    }

    /// Parts in ever smaller units of one dimension: "2 hours 10 minutes", "6' 6"".
    fn composite(&self, text: &str) -> ReadResult<Amount> {
        if text.len() > LONGEST_COMPOSITE {
            return Err(Unreadable::Unrecognised);
        }
        let (negative, mut rest) = split_sign(text);
        let mut parts = Vec::new();
        while !rest.is_empty() {
            let (numeral, after) = Numeral::scan(rest, self.style)?;
            let (label, after) = after.split_at(self.next_part(after));
            let label = label.trim();
            let label = label
                .strip_suffix(" and")
                .unwrap_or(label)
                .trim_end_matches(',');
            parts.push((numeral, label));
            rest = after;
        }
        let [(_, leading), _, ..] = parts.as_slice() else {
            return Err(Unreadable::Unrecognised);
        };
        let total = |unit: Measure| {
            let (mut total, mut larger) = (0.0, f64::INFINITY);
            for (numeral, label) in &parts {
                let part = Measure::parse(label, Some(unit))
                    .filter(|part| part.is_simple() && part.converts_to(unit))?;
                let size = part.size_in(unit);
                if size >= larger || numeral.negative || part.is_temperature() {
                    return None;
                }
                total += Scale::by(size).apply(numeral.to_float().ok()?);
                larger = size;
            }
            total.is_finite().then_some(Amount::Composite(
                if negative { -total } else { total },
                unit,
            ))
        };
        [self.expected_measure(), None, Some(Measure::SECONDS)]
            .into_iter()
            .find_map(|expected| total(Measure::parse(leading, expected)?))
            .map_or_else(
                || explain_mixed_units(parts.iter().map(|(_, label)| *label)),
                Ok,
            )
    }

    /// Where the next number starts, after a unit.
    fn next_part(&self, text: &str) -> usize {
        let is_roman = |index: usize| {
            self.style == NumberStyle::Roman
                && text[..index].trim_start().ends_with(' ')
                && text[index..].starts_with(char::is_uppercase)
        };
        let starts_number =
            |(index, character): &(usize, char)| character.is_ascii_digit() || is_roman(*index);
        text.char_indices()
            .find(starts_number)
            .map_or(text.len(), |(index, _)| index)
    }
}

/// Why parts such as "1 month 2 days" make no one amount.
fn explain_mixed_units<'a>(labels: impl Iterator<Item = &'a str>) -> ReadResult<Amount> {
    let units: Option<Vec<Measure>> = labels
        .map(|label| Measure::parse(label, None).filter(|unit| unit.is_duration()))
        .collect();
    match units {
        Some(units) if units.iter().any(|unit| !unit.converts_to(units[0])) => {
            impossible("months and years have no fixed number of days, so give each part by itself")
        }
        _ => Err(Unreadable::Unrecognised),
    }
}
