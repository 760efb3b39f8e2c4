//! Finds, among a program's words, those that are one slip of the keys from another.

use std::hash::BuildHasher;

use foldhash::HashMap;

use crate::english::{Lexicon, is_word};

/// Shorter words are mostly letters and abbreviations, and longer ones are not words.
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=24;
/// Bounds the work when a great many words are alike.
const MOST_ALIKE: usize = 6;

/// For each doubtful word, the others that may have been meant. Words are distinct and in lower case.
pub(super) fn corrections<'a>(
    words: impl Iterator<Item = &'a str>,
    lexicon: &Lexicon,
) -> HashMap<&'a str, Vec<&'a str>> {
    let is_candidate = |word: &&str| {
        LENGTHS.contains(&word.len())
            && word.bytes().all(|byte| byte.is_ascii_lowercase())
            && !is_roman_numeral(word)
    };
    let hasher = foldhash::fast::FixedState::default();
    let mut alike: HashMap<u64, Vec<(&str, bool)>> = HashMap::default();
    let mut corrections: HashMap<&str, Vec<&str>> = HashMap::default();
    let mut words: Vec<(&str, bool)> = words
        .filter(is_candidate)
        .map(|word| (word, is_word(word, lexicon)))
        .collect();
    // Real words go first, so that no bound leaves them out and each slip meets its correction.
    words.sort_by_key(|&(_, is_real)| !is_real);
    let mut shortened = Vec::new();
    for (word, is_real) in words {
        // Two words within one edit are the same once at most one letter is taken from each.
        for omitted in 0..=word.len() {
            shortened.clear();
            shortened.extend(
                word.bytes()
                    .enumerate()
                    .filter(|&(at, _)| at != omitted)
                    .map(|(_, letter)| letter),
            );
            let others = alike.entry(hasher.hash_one(&shortened)).or_default();
            for &(other, _) in others
                .iter()
                .filter(|&&other| is_slip((word, is_real), other))
            {
                let known = corrections.entry(word).or_default();
                if known.len() < MOST_ALIKE && !known.contains(&other) {
                    known.push(other);
                }
            }
            if others.len() < MOST_ALIKE {
                others.push((word, is_real));
            }
        }
    }
    corrections
}

fn is_slip((word, is_real): (&str, bool), (other, other_is_real): (&str, bool)) -> bool {
    /// Below this length, two unlisted words are more likely to be names or codes.
    const LONG: usize = 8;
    let is_doubtful = match (is_real, other_is_real) {
        (true, true) => word.len() >= LONG && word.replace('z', "s") == other.replace('z', "s"),
        (false, false) => word.len().min(other.len()) >= LONG,
        _ => true,
    };
    is_doubtful
        && !are_counterparts(word, other)
        && !are_counterparts(other, word)
        && strsim::osa_distance(word, other) == 1
}

/// Whether two words differ on purpose, as "chargee" and "charger" or "atypical" and "typical" do,
/// even if the dictionary lacks them.
fn are_counterparts(word: &str, other: &str) -> bool {
    let singular = |word| str::strip_suffix(word, 's').unwrap_or(word);
    let receiver = singular(word).strip_suffix("ee");
    (receiver.is_some() && receiver == singular(other).strip_suffix("er"))
        || (other.len() > 4 && word.strip_prefix('a') == Some(other) && !other.starts_with('a'))
}

fn is_roman_numeral(word: &str) -> bool {
    word.bytes().all(|letter| b"ivxl".contains(&letter))
}
