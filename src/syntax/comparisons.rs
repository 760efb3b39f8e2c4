//! The ways in which statutes and other languages compare two values, and the keywords for each.

const GREATER: &str = "IS GREATER THAN";
const LESS: &str = "IS LESS THAN";
const AT_LEAST: &str = "IS GREATEREQUAL TO";
const AT_MOST: &str = "IS LESSEQUAL TO";
const EQUAL: &str = "EQUALS";
const UNEQUAL: &str = "IS NOT EQUAL TO";

/// Words that come before the second value. A phrase comes before any that it starts with.
const BEFORE_VALUE: [(&str, &[&str]); 6] = [
    (
        AT_LEAST,
        &[
            "at least",
            "greater than or equal to",
            "more than or equal to",
            "equal to or greater than",
            "equal to or more than",
            "equals or exceeds",
            "on or after",
            "at or above",
            "at or after",
            ">=",
            "=>",
            "≥",
        ],
    ),
    (
        AT_MOST,
        &[
            "at most",
            "less than or equal to",
            "equal to or less than",
            "on or before",
            "at or below",
            "at or before",
            "up to",
            "<=",
            "=<",
            "≤",
        ],
    ),
    (
        GREATER,
        &[
            "exceeds",
            "exceed",
            "exceeded",
            "in excess of",
            "more than",
            "greater than",
            "higher than",
            "larger than",
            "longer than",
            "later than",
            "over",
            "above",
            "after",
            ">",
        ],
    ),
    (
        LESS,
        &[
            "less than",
            "fewer than",
            "lower than",
            "smaller than",
            "shorter than",
            "earlier than",
            "under",
            "below",
            "before",
            "prior to",
            "<",
        ],
    ),
    (EQUAL, &["equals", "equal to", "the same as", "=", "=="]),
    (UNEQUAL, &["different from", "!=", "≠"]),
];

const AFTER_VALUE: [(&str, &[&str]); 2] = [
    (
        AT_LEAST,
        &[
            "or more",
            "or over",
            "or above",
            "or greater",
            "or older",
            "or later",
        ],
    ),
    (
        AT_MOST,
        &[
            "or less",
            "or under",
            "or below",
            "or fewer",
            "or younger",
            "or earlier",
        ],
    ),
];

const LINKING_VERBS: [&str; 8] = ["is", "are", "was", "were", "does", "do", "did", "falls"];

/// What some words say of a value, such as "is not more than $500".
pub(crate) enum Comparison<'a> {
    With {
        keywords: &'static str,
        value: &'a str,
    },
    Between(&'a str, &'a str),
}

impl<'a> Comparison<'a> {
    /// Reads the words that follow the first value, in any letter case. They have single spaces.
    pub fn read(words: &'a str) -> Option<Comparison<'a>> {
        let words = after_any(words, &LINKING_VERBS).unwrap_or(words);
        let denied = after_any(words, &["not", "no"]);
        let words = denied.unwrap_or(words);
        if let (Some(bounds), None) = (after(words, "between"), denied) {
            let (low, high) = split_at_phrase(bounds, "and")?;
            return Some(Comparison::Between(
                low,
                before(high, "inclusive").unwrap_or(high),
            ));
        }
        let leading = BEFORE_VALUE
            .iter()
            .find_map(|&(keywords, phrases)| Some((keywords, after_any(words, phrases)?)));
        let (keywords, value) = leading.or_else(|| {
            AFTER_VALUE.iter().find_map(|&(keywords, phrases)| {
                Some((
                    keywords,
                    phrases.iter().find_map(|phrase| before(words, phrase))?,
                ))
            })
        })?;
        let keywords = if denied.is_some() {
            opposite(keywords)
        } else {
            keywords
        };
        Some(Comparison::With { keywords, value })
    }

    /// The same comparison in yscript.
    pub fn written(&self, subject: &str) -> String {
        match self {
            Comparison::With { keywords, value } => format!("{subject} {keywords} {value}"),
            Comparison::Between(low, high) => {
                format!("{subject} {AT_LEAST} {low} AND {subject} {AT_MOST} {high}")
            }
        }
    }

    /// Every phrase that makes a comparison.
    pub fn phrases() -> impl Iterator<Item = &'static str> {
        let listed = BEFORE_VALUE.iter().chain(&AFTER_VALUE);
        listed
            .flat_map(|(_, phrases)| phrases.iter().copied())
            .chain(["between"])
    }
}

fn opposite(keywords: &'static str) -> &'static str {
    match keywords {
        GREATER => AT_MOST,
        AT_MOST => GREATER,
        LESS => AT_LEAST,
        AT_LEAST => LESS,
        EQUAL => UNEQUAL,
        _ => EQUAL,
    }
}

/// The words after `phrase`, if `text` starts with it in any letter case.
pub(crate) fn after<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(phrase.len())?;
    start
        .eq_ignore_ascii_case(phrase)
        .then(|| rest.strip_prefix(' '))?
}

pub(crate) fn after_any<'a>(text: &'a str, phrases: &[&str]) -> Option<&'a str> {
    phrases.iter().find_map(|phrase| after(text, phrase))
}

/// The words before `phrase`, if `text` ends with it in any letter case.
pub(crate) fn before<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    let (rest, end) = text.split_at_checked(text.len().checked_sub(phrase.len())?)?;
    end.eq_ignore_ascii_case(phrase)
        .then(|| rest.strip_suffix(' '))?
}

/// Each way to divide `text` at a space.
pub(crate) fn divisions(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.match_indices(' ')
        .map(|(at, _)| (&text[..at], &text[at + 1..]))
}

/// The words on each side of the first `phrase` inside `text`, less a comma or semicolon before it.
pub(crate) fn split_at_phrase<'a>(text: &'a str, phrase: &str) -> Option<(&'a str, &'a str)> {
    divisions(text)
        .find_map(|(left, right)| Some((left.trim_end_matches([',', ';']), after(right, phrase)?)))
}
