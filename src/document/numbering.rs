//! The seven levels of paragraph numbers.

pub(super) const LEVELS: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numerals {
    Decimal,
    LowerLetter,
    LowerRoman,
    UpperLetter,
    UpperRoman,
}

/// For each level, what comes before the number, its numerals, and what comes after.
pub(super) const STYLES: [(&str, Numerals, &str); LEVELS] = [
    ("", Numerals::Decimal, "."),
    ("(", Numerals::Decimal, ")"),
    ("(", Numerals::LowerLetter, ")"),
    ("(", Numerals::LowerRoman, ")"),
    ("(", Numerals::UpperLetter, ")"),
    ("(", Numerals::UpperRoman, ")"),
    ("", Numerals::LowerLetter, "."),
];

/// `depth` is 0 for level 1.
pub(super) fn label(depth: usize, number: usize) -> String {
    let (before, numerals, after) = STYLES[depth];
    let numeral = match numerals {
        Numerals::Decimal => None,
        Numerals::LowerLetter => letters(number),
        Numerals::UpperLetter => letters(number).map(|text| text.to_uppercase()),
        Numerals::LowerRoman => roman(number),
        Numerals::UpperRoman => roman(number).map(|text| text.to_uppercase()),
    };
    format!("{before}{}{after}", numeral.unwrap_or(number.to_string()))
}

/// After `z` come `aa` and `bb`, as in Word, which goes up to thirty letters.
fn letters(number: usize) -> Option<String> {
    let index = number.checked_sub(1).filter(|&index| index < 26 * 30)?;
    let letter = char::from(b'a' + (index % 26) as u8);
    Some(letter.to_string().repeat(index / 26 + 1))
}

fn roman(number: usize) -> Option<String> {
    const DIGITS: [[&str; 10]; 3] = [
        ["", "c", "cc", "ccc", "cd", "d", "dc", "dcc", "dccc", "cm"],
        ["", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc"],
        ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"],
    ];
    (number < 4000).then(|| {
        let places = DIGITS.iter().zip([100, 10, 1]);
        let rest: String = places.map(|(row, unit)| row[number / unit % 10]).collect();
        "m".repeat(number / 1000) + &rest
    })
}

#[cfg(test)]
mod tests {
    use super::label;

    #[test]
    fn long_lists_keep_distinct_labels() {
        let labels = [(2, 26), (2, 27), (2, 28), (2, 781), (3, 49), (5, 1994)];
        assert_eq!(
            labels.map(|(depth, number)| label(depth, number)),
            ["(z)", "(aa)", "(bb)", "(781)", "(xlix)", "(MCMXCIV)"]
        );
    }
}
