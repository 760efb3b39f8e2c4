//! The ways in which statutes word a calculation, such as "28% of the income", and the yscript for each.

use super::comparisons::{after, after_any, before, divisions, split_at_phrase};
use crate::source::{Code, Diagnostic, Sources};
use crate::value::{Defaults, read_constant};

/// A longer name is a passage of text. The limit also bounds the work for each name.
pub(crate) const LONGEST_FORMULA: usize = 300;
/// How many calculations may lie within one another.
const DEEPEST: usize = 3;

/// Words between two values, from the loosest binding to the tightest.
const OPERATORS: [(&str, &str); 17] = [
    ("plus", "PLUS"),
    ("+", "PLUS"),
    ("added to", "PLUS"),
    ("increased by", "PLUS"),
    ("minus", "MINUS"),
    ("-", "MINUS"),
    ("−", "MINUS"),
    ("less", "MINUS"),
    ("reduced by", "MINUS"),
    ("times", "TIMES"),
    ("multiplied by", "TIMES"),
    ("*", "TIMES"),
    ("×", "TIMES"),
    ("x", "TIMES"),
    ("divided by", "DIVIDED BY"),
    ("/", "DIVIDED BY"),
    ("÷", "DIVIDED BY"),
];
/// Operators that are also ordinary words or punctuation, so that both sides must be known values.
const DOUBTFUL_OPERATORS: [&str; 5] = ["-", "less", "x", "/", "added to"];

/// Words before two values that are joined by "and".
const PAIRS: [(&str, &str); 6] = [
    ("the sum of", "PLUS"),
    ("the total of", "PLUS"),
    ("the aggregate of", "PLUS"),
    ("the difference between", "MINUS"),
    ("the product of", "TIMES"),
    ("the average of", "PLUS"),
];

const SMALLER: [&str; 8] = [
    "lesser", "less", "lower", "smaller", "earlier", "least", "shorter", "minimum",
];
const LARGER: [&str; 8] = [
    "greater", "more", "higher", "larger", "later", "greatest", "longer", "maximum",
];
const MULTIPLES: [(&str, u32); 4] = [("twice", 2), ("double", 2), ("triple", 3), ("treble", 3)];
const PARTS: [(&str, u32); 8] = [
    ("half", 2),
    ("third", 3),
    ("quarter", 4),
    ("fourth", 4),
    ("fifth", 5),
    ("sixth", 6),
    ("tenth", 10),
    ("twelfth", 12),
];
const NUMBERS: [(&str, u32); 29] = [
    ("nil", 0),
    ("zero", 0),
    ("one", 1),
    ("two", 2),
    ("three", 3),
    ("four", 4),
    ("five", 5),
    ("six", 6),
    ("seven", 7),
    ("eight", 8),
    ("nine", 9),
    ("ten", 10),
    ("eleven", 11),
    ("twelve", 12),
    ("thirteen", 13),
    ("fourteen", 14),
    ("fifteen", 15),
    ("sixteen", 16),
    ("seventeen", 17),
    ("eighteen", 18),
    ("nineteen", 19),
    ("twenty", 20),
    ("thirty", 30),
    ("forty", 40),
    ("fifty", 50),
    ("sixty", 60),
    ("seventy", 70),
    ("eighty", 80),
    ("ninety", 90),
];

/// Reads names as calculations.
pub(crate) struct Calculations<'a> {
    /// Whether the program has a fact of this name that holds a number, an amount, a date or a time.
    pub is_quantity: &'a dyn Fn(&str) -> bool,
}

impl Calculations<'_> {
    /// Phrases of which each calculation holds one, unless it starts with a figure or a currency sign.
    pub fn phrases() -> impl Iterator<Item = &'static str> {
        let joining = OPERATORS.iter().chain(&PAIRS).map(|&(phrase, _)| phrase);
        let counting = MULTIPLES
            .iter()
            .chain(&PARTS)
            .chain(&NUMBERS)
            .map(|&(word, _)| word);
        let others = [
            "whichever",
            "between",
            "exceeding",
            "exceeds",
            "excess",
            "rounded",
            "after",
            "before",
        ];
        joining
            .chain(counting)
            .chain(SMALLER)
            .chain(LARGER)
            .chain(others)
    }

    /// What to write in place of `name`, if it is the wording of a calculation.
    pub fn advice(&self, name: &str) -> Option<String> {
        self.choice(name)
            .or_else(|| self.limit(name))
            .or_else(|| self.excess(name))
            .or_else(|| self.rounding(name))
            .or_else(|| Some(format!("write {}", self.expression(name, 0)?)))
            .or_else(|| unknown_measure(name))
    }

    /// The yscript for a constant, a known quantity, or a calculation.
    pub fn known(&self, text: &str) -> Option<String> {
        self.known_at(text, 0)
    }

    fn known_at(&self, text: &str, depth: usize) -> Option<String> {
        if is_constant(text) || (self.is_quantity)(text) {
            return Some(text.to_owned());
        }
        self.expression(text, depth + 1)
    }

    /// As `known_at`, but words such as "the salary" will do, although no other rule has them.
    fn operand(&self, text: &str, depth: usize) -> Option<String> {
        self.known_at(text, depth)
            .or_else(|| after(text, "the").map(|_| text.to_owned()))
    }

    fn expression(&self, text: &str, depth: usize) -> Option<String> {
        if depth > DEEPEST {
            return None;
        }
        self.operation(text, depth)
            .or_else(|| self.pair(text, depth))
            .or_else(|| self.share(text, depth))
            .or_else(|| self.moved_date(text, depth))
            .or_else(|| self.days_between(text, depth))
            .or_else(|| in_figures(text))
    }

    fn operation(&self, text: &str, depth: usize) -> Option<String> {
        let (phrase, keyword, (left, right)) =
            OPERATORS.iter().find_map(|&(phrase, keyword)| {
                Some((phrase, keyword, split_at_phrase(text, phrase)?))
            })?;
        // "The number of times" multiplies nothing.
        let is_plain = !DOUBTFUL_OPERATORS.contains(&phrase) && before(left, "of").is_none();
        let (left, right) = match (self.known_at(left, depth), self.known_at(right, depth)) {
            (Some(left), Some(right)) => (left, right),
            (Some(left), None) if is_plain && after(right, "the").is_some() => {
                (left, right.to_owned())
            }
            (None, Some(right)) if is_plain && after(left, "the").is_some() => {
                (left.to_owned(), right)
            }
            _ => return None,
        };
        // To increase an amount by 10% is to add a tenth of that amount.
        if matches!(keyword, "PLUS" | "MINUS") && right.ends_with('%') && !left.ends_with('%') {
            return Some(format!("{left} {keyword} {right} TIMES {left}"));
        }
        Some(format!("{left} {keyword} {right}"))
    }

    /// "The sum of … and …" and the like.
    fn pair(&self, text: &str, depth: usize) -> Option<String> {
        let (phrase, keyword, both) = PAIRS
            .iter()
            .find_map(|&(phrase, keyword)| Some((phrase, keyword, after(text, phrase)?)))?;
        let (first, last) = split_at_phrase(both, "and")?;
        let operands = first
            .split(", ")
            .chain([last])
            .map(|operand| self.operand(operand, depth));
        let operands: Vec<String> = operands.collect::<Option<_>>()?;
        let joined = operands.join(&format!(" {keyword} "));
        Some(if phrase == "the average of" {
            format!("BEGIN {joined} END DIVIDED BY {}", operands.len())
        } else if depth > 0 {
            format!("BEGIN {joined} END")
        } else {
            joined
        })
    }

    /// "28% of …", "two-thirds of …", "twice …".
    fn share(&self, text: &str, depth: usize) -> Option<String> {
        if let Some((factor, whole)) = MULTIPLES
            .iter()
            .find_map(|&(word, factor)| Some((factor, after(text, word)?)))
        {
            return Some(format!("{factor} TIMES {}", self.operand(whole, depth)?));
        }
        let (share, whole) = match after(text, "half") {
            Some(whole) => ("half", after(whole, "of").unwrap_or(whole)),
            None => split_at_phrase(text, "of")?,
        };
        if let Some((parts, of)) = fraction(share) {
            let times = if parts == 1 {
                String::new()
            } else {
                format!(" TIMES {parts}")
            };
            return Some(format!(
                "{}{times} DIVIDED BY {of}",
                self.operand(whole, depth)?
            ));
        }
        let rate = self.known_at(share, depth)?;
        if rate.ends_with('%') {
            let whole = self
                .known_at(whole, depth)
                .unwrap_or_else(|| whole.to_owned());
            return Some(format!("{rate} TIMES {whole}"));
        }
        let is_rate = ["percentage", "rate", "fraction", "proportion"]
            .iter()
            .any(|word| before(share, word).is_some());
        is_rate.then(|| Some(format!("{rate} TIMES {}", self.known_at(whole, depth)?)))?
    }

    /// "18 years after …", "the day before …".
    fn moved_date(&self, text: &str, depth: usize) -> Option<String> {
        let directions = [("after", "PLUS"), ("from", "PLUS"), ("before", "MINUS")];
        let (keyword, (length, date)) = directions
            .iter()
            .find_map(|&(word, keyword)| Some((keyword, split_at_phrase(text, word)?)))?;
        if length == "the day" {
            return Some(format!("{} {keyword} 1 day", self.known_at(date, depth)?));
        }
        let length = after_any(length, &["the day", "the date"]).unwrap_or(length);
        let length =
            in_figures(length).or_else(|| is_constant(length).then(|| length.to_owned()))?;
        let date = self.operand(date, depth)?;
        // Whole months from the last day of a month would otherwise end on a last day.
        Some(
            if date.contains("birth") && (length.contains("year") || length.contains("month")) {
                format!("{date} MINUS 1 day {keyword} {length} PLUS 1 day")
            } else {
                format!("{date} {keyword} {length}")
            },
        )
    }

    fn days_between(&self, text: &str, depth: usize) -> Option<String> {
        let dates = after_any(text, &["the number of days between", "the days between"])?;
        let (first, last) = split_at_phrase(dates, "and")?;
        Some(format!(
            "BEGIN {} MINUS {} END",
            self.known_at(last, depth)?,
            self.known_at(first, depth)?
        ))
    }

    /// "… but not more than …", "…, up to a maximum of …".
    fn limit(&self, text: &str) -> Option<String> {
        let limits = [
            ("but not more than", "LESS"),
            ("but not exceeding", "LESS"),
            ("not exceeding", "LESS"),
            ("up to a maximum of", "LESS"),
            ("subject to a maximum of", "LESS"),
            ("but not less than", "GREATER"),
            ("subject to a minimum of", "GREATER"),
        ];
        let (comparison, (value, limit)) = limits
            .iter()
            .find_map(|&(phrase, comparison)| Some((comparison, split_at_phrase(text, phrase)?)))?;
        Some(choosing(
            &self.known(value)?,
            comparison,
            &self.operand(limit, 0)?,
        ))
    }

    /// "The lesser of … and …", "… or …, whichever is greater".
    fn choice(&self, text: &str) -> Option<String> {
        let (word, both) = match split_at_phrase(text, "whichever is") {
            Some((both, word)) => (after(word, "the").unwrap_or(word), both),
            None => {
                let rest = after_any(text, &["the", "whichever is the"]).unwrap_or(text);
                let openings = ["of the following:", "of:", "of—", "of"];
                openings
                    .iter()
                    .find_map(|opening| split_at_phrase(rest, opening))?
            }
        };
        let is_word = |known: &&str| known.eq_ignore_ascii_case(word);
        let comparison = if SMALLER.iter().any(is_word) {
            "LESS"
        } else if LARGER.iter().any(is_word) {
            "GREATER"
        } else {
            return None;
        };
        let (first, second) =
            split_at_phrase(both, "and").or_else(|| split_at_phrase(both, "or"))?;
        let values = [first, second]
            .map(|value| after_any(value, &["(a)", "(b)", "(i)", "(ii)"]).unwrap_or(value));
        // "The maximum of the rates and charges" names one thing.
        if values.iter().all(|value| self.known(value).is_none())
            && after(values[1], "the").is_none()
        {
            return None;
        }
        let [first, second] =
            values.map(|value| self.known(value).unwrap_or_else(|| value.to_owned()));
        Some(choosing(&first, comparison, &second))
    }

    /// "The amount by which … exceeds …".
    fn excess(&self, text: &str) -> Option<String> {
        let (larger, smaller) = match after_any(
            text,
            &[
                "the amount by which",
                "the amount (if any) by which",
                "so much of",
            ],
        ) {
            Some(both) => {
                split_at_phrase(both, "as exceeds").or_else(|| split_at_phrase(both, "exceeds"))?
            }
            None => split_at_phrase(after(text, "the excess of")?, "over")?,
        };
        let (larger, smaller) = (self.operand(larger, 0)?, self.operand(smaller, 0)?);
        Some(format!(
            "subtract, putting the fact that you want for …:\nIF {larger} IS GREATER THAN {smaller} THEN … IS {larger} MINUS {smaller} ELSE … IS 0"
        ))
    }

    fn rounding(&self, text: &str) -> Option<String> {
        let (value, manner) =
            split_at_phrase(text, "rounded").or_else(|| Some((before(text, "rounded")?, "")))?;
        self.known(value)?;
        let manner = manner.to_ascii_lowercase();
        let recipe = if manner.starts_with("down") {
            "round x down with x MINUS x MOD 1"
        } else if manner.starts_with("up") {
            "round x up with x PLUS BEGIN 1 MINUS x MOD 1 END MOD 1"
        } else {
            "round x with x PLUS 0.5 MINUS BEGIN x PLUS 0.5 END MOD 1"
        };
        Some(format!(
            "give the unrounded value a fact of its own, x, and {recipe}\nthat gives a whole number, if x is not negative; scale the figures for another step"
        ))
    }
}

/// Advice to take `first` if it is `LESS` or `GREATER` than `second`, and otherwise `second`.
fn choosing(first: &str, comparison: &str, second: &str) -> String {
    format!(
        "choose with IF, putting the fact that you want for …:\nIF {first} IS {comparison} THAN {second} THEN … IS {first} ELSE … IS {second}"
    )
}

fn is_constant(text: &str) -> bool {
    matches!(read_constant(text, None, &Defaults::default()), Some(Ok(_)))
}

fn number_named(word: &str) -> Option<u32> {
    let listed = |word: &str| {
        let named = NUMBERS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word));
        named.map(|&(_, number)| number)
    };
    match word.split_once('-') {
        Some((tens, units)) => Some(listed(tens).filter(|&tens| tens >= 20)? + listed(units)?),
        None => listed(word),
    }
}

/// The constant that is meant by "ten days", "nil" or "28 per cent".
fn in_figures(text: &str) -> Option<String> {
    let (first, unit) = divisions(text).next().unwrap_or((text, ""));
    let number = number_named(first).map_or_else(|| first.to_owned(), |number| number.to_string());
    let figures = if ["per cent", "percent", "per centum"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(unit))
    {
        format!("{number}%")
    } else {
        format!("{number} {}", after(unit, "calendar").unwrap_or(unit))
            .trim_end()
            .to_owned()
    };
    (figures != text && is_constant(&figures)).then_some(figures)
}

/// The two numbers of "2/3", "two-thirds" or "a quarter".
fn fraction(text: &str) -> Option<(u32, u32)> {
    if let Some((parts, of)) = text.split_once('/') {
        return parts.parse().ok().zip(of.parse().ok());
    }
    let (count, part) = text.split_once([' ', '-']).unwrap_or(("a", text));
    let parts = if count == "a" {
        1
    } else {
        number_named(count)?
    };
    let part = part.strip_suffix('s').unwrap_or(part);
    let &(_, of) = PARTS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(part))?;
    Some((parts, of))
}

/// Advice for a number of something that is not a unit, as in "10 business days" or "$5 per week".
fn unknown_measure(text: &str) -> Option<String> {
    let (first, rest) = divisions(text).next()?;
    let is_count =
        number_named(first).is_some() || (first.len() < 4 && first.parse::<u32>().is_ok());
    let advice = if is_count
        && ["business day", "working day", "clear day"]
            .iter()
            .any(|days| rest.starts_with(days))
    {
        "only calendar days can be added; ask for the date itself, or count the days in a WHILE loop that passes over those that do not count".to_owned()
    } else if first.starts_with(|c: char| c.is_ascii_digit() || "$£€".contains(c))
        && ["for each", "for every"]
            .iter()
            .any(|words| split_at_phrase(text, words).is_some())
    {
        "multiply by the rate, as in the income TIMES 0.30, or $5 TIMES the number of days"
            .to_owned()
    } else if (is_count && rest.ends_with('s'))
        || (first.starts_with(['$', '£', '€']) && is_constant(first))
    {
        format!(
            "a value is a number and at most a unit; write {first} alone, or {first} TIMES a fact"
        )
    } else {
        return None;
    };
    Some(advice)
}

/// Gives a better hint to each error that comes of a calculation in words.
pub(super) fn suggest_calculations(diagnostics: &mut [Diagnostic], sources: &Sources) {
    let calculations = Calculations {
        is_quantity: &|_| false,
    };
    for error in diagnostics {
        let Some(span) = error
            .span()
            .filter(|span| span.range().len() < LONGEST_FORMULA)
        else {
            continue;
        };
        let hint = match error.code() {
            Code::UnknownUnit => fraction(sources.text(span)).map(|(parts, of)| {
                format!("a fraction is a division; write BEGIN {parts} DIVIDED BY {of} END")
            }),
            // In "the lesser of a AND b", the error may be at either side of the AND.
            Code::NotBoolean => {
                let line = sources.line_at(span).1;
                let value = sources
                    .text(line)
                    .split_once(" IS ")
                    .map(|(_, value)| value.trim());
                value
                    .filter(|value| value.len() < LONGEST_FORMULA)
                    .and_then(|value| {
                        calculations
                            .choice(value)
                            .or_else(|| Some(format!("write {}", calculations.pair(value, 0)?)))
                    })
            }
            _ => None,
        };
        if let Some(hint) = hint {
            *error = error.clone().hint(hint);
        }
    }
}
