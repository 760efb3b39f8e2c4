//! Reading a number, however its digits are grouped.

use rust_decimal::Decimal;

use super::Value;
use super::error::{ReadResult, Unreadable, impossible};
use super::number_style::{NumberStyle, read_roman};
use super::text::{after_word, split_digits, split_sign};

/// A number as it was written, with nothing lost.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Numeral {
    pub negative: bool,
    digits: String,
    /// The value is `digits` times ten to this power.
    exponent: i64,
    /// Whether it was written as a whole number: with no decimal point or exponent, or as in "1.5
    /// million".
    looks_whole: bool,
}

const MAGNITUDE_WORDS: [(&str, i64); 4] = [
    ("thousand", 3),
    ("million", 6),
    ("billion", 9),
    ("trillion", 12),
];

impl Numeral {
    /// Reads the number that starts `text`, first in `style`, and returns what follows it.
    pub fn scan(text: &str, style: NumberStyle) -> ReadResult<(Numeral, &str)> {
        let (negative, text) = split_sign(text);
        if style == NumberStyle::Roman
            && let Some((number, rest)) = read_roman(text)
        {
            let digits = number.to_string();
            return Ok((
                Numeral {
                    negative,
                    digits,
                    exponent: 0,
                    looks_whole: true,
                },
                rest,
            ));
        }
        let (written, rest) = text.split_at(extent(text));
        let point = decimal_point(written, style).ok_or(Unreadable::Unrecognised)?;
        let decimals = point.map_or(0, |point| written.len() - point - 1);
        let mut numeral = Numeral {
            negative,
            digits: written.chars().filter(char::is_ascii_digit).collect(),
            exponent: -(decimals as i64),
            looks_whole: point.is_none(),
        };
        if let Some((exponent, rest)) = scan_exponent(rest) {
            numeral.exponent += exponent;
            numeral.looks_whole = false;
            return Ok((numeral, rest));
        }
        for (word, exponent) in MAGNITUDE_WORDS {
            if let Some(rest) = after_word(rest.trim_start(), word) {
                numeral.exponent += exponent;
                numeral.looks_whole = numeral.exponent >= 0;
                return Ok((numeral, rest));
            }
        }
        Ok((numeral, rest))
    }

    /// An integer or a number, according to how it was written.
    pub fn to_value(&self) -> ReadResult<Value> {
        if self.looks_whole {
            self.to_integer().map(Value::Integer)
        } else {
            self.to_float().map(Value::Number)
        }
    }

    pub fn is_whole(&self) -> bool {
        self.significant().1 >= 0
    }

    pub fn to_integer(&self) -> ReadResult<i64> {
        if !self.is_whole() {
            return impossible("that is not a whole number");
        }
        match self.shifted(0).and_then(|whole| i64::try_from(whole).ok()) {
            Some(integer) => Ok(integer),
            None => impossible("that is too large for a whole number"),
        }
    }

    pub fn to_float(&self) -> ReadResult<f64> {
        let (digits, exponent) = self.significant();
        if digits.is_empty() {
            return Ok(0.0);
        }
        match format!("{digits}e{exponent}").parse::<f64>() {
            Ok(number) if number != 0.0 && number.is_finite() => {
                Ok(if self.negative { -number } else { number })
            }
            Ok(0.0) => impossible("that number is too small to hold"),
            _ => impossible("that number is too large to hold"),
        }
    }

    pub fn to_decimal(&self) -> ReadResult<Decimal> {
        let exact = || {
            let scale = u32::try_from((-self.significant().1).max(0)).ok()?;
            Decimal::try_from_i128_with_scale(self.shifted(scale)?, scale).ok()
        };
        exact().map_or_else(
            || impossible("that amount has too many digits to hold exactly"),
            Ok,
        )
    }

    /// The digits without zeros at either end, and the power of ten that goes with them.
    fn significant(&self) -> (&str, i64) {
        let digits = self.digits.trim_start_matches('0');
        let trimmed = digits.trim_end_matches('0');
        let zeros = (digits.len() - trimmed.len()) as i64;
        (
            trimmed,
            if trimmed.is_empty() {
                0
            } else {
                self.exponent + zeros
            },
        )
    }

    /// The value times ten to the power of `places`, if that is a whole number that fits.
    fn shifted(&self, places: u32) -> Option<i128> {
        let (digits, exponent) = self.significant();
        let mantissa: i128 = if digits.is_empty() {
            0
        } else {
            digits.parse().ok()?
        };
        let shift = 10i128.checked_pow(u32::try_from(exponent + i64::from(places)).ok()?)?;
        mantissa.checked_mul(if self.negative { -shift } else { shift })
    }
}

fn is_point(character: char) -> bool {
    matches!(character, '.' | ',')
}

/// The length of the digits and separators that start `text`.
fn extent(text: &str) -> usize {
    let mut end = split_digits(text).0.len();
    while let Some(separator) = text[end..].chars().next() {
        let group = split_digits(&text[end + separator.len_utf8()..]).0.len();
        let continues = match separator {
            '.' | ',' => group > 0,
            ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’' => {
                end > 0 && matches!(group, 3 | 4)
            }
            _ => false,
        };
        if !continues {
            break;
        }
        end += separator.len_utf8() + group;
    }
    end
}

/// Where the decimal point is. `Some(None)` is a number with no point, and `None` is text that is
/// not a number.
fn decimal_point(written: &str, style: NumberStyle) -> Option<Option<usize>> {
    if written.is_empty() {
        return None;
    }
    let Some(last) = written.rfind(is_point) else {
        return is_grouped(written).then_some(None);
    };
    let (whole, mark, fraction) = (
        &written[..last],
        &written[last..=last],
        &written[last + 1..],
    );
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(fraction) {
        return None;
    }
    if whole.contains(mark) {
        return is_grouped(written).then_some(None);
    }
    if !is_digits(whole) {
        return is_grouped(whole).then_some(Some(last));
    }
    let could_group = whole.bytes().any(|digit| digit != b'0');
    let groups = could_group
        && match mark {
            "," => style.point() != ',' && matches!(fraction.len(), 3 | 4),
            _ => style == NumberStyle::European && whole.len() <= 3 && fraction.len() == 3,
        };
    Some((!groups).then_some(last))
}

/// Whether one separator splits the digits into threes or fours, or in the Indian way (12,34,567).
fn is_grouped(whole: &str) -> bool {
    let Some(separator) = whole.chars().find(|character| !character.is_ascii_digit()) else {
        return true;
    };
    let sizes: Vec<usize> = whole.split(separator).map(str::len).collect();
    let [first, middle @ .., last] = sizes.as_slice() else {
        return false;
    };
    let fits =
        |size: usize| (1..=size).contains(first) && middle.iter().all(|group| *group == size);
    whole
        .chars()
        .all(|character| character == separator || character.is_ascii_digit())
        && !whole.starts_with('0')
        && match last {
            3 => fits(3) || (separator == ',' && fits(2)),
            4 => fits(4),
            _ => false,
        }
}

fn scan_exponent(text: &str) -> Option<(i64, &str)> {
    let (negative, text) = split_sign(text.strip_prefix(['e', 'E'])?);
    let (digits, rest) = split_digits(text);
    let size = i64::from(digits.parse().unwrap_or(i32::MAX));
    (!digits.is_empty()).then_some((if negative { -size } else { size }, rest))
}
