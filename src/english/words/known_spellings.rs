//! Tells the lints whether a word is known, and how a verb is spelt, so that they can find typing
//! mistakes in fact names.

use super::function_words::function_of;
use super::lexicon::{Lexicon, Tense};

/// Whether a lower-case word is listed, or is a listed word with a regular ending.
pub(crate) fn is_word(word: &str, lexicon: &Lexicon) -> bool {
    const ENDINGS: [(&str, &str); 6] = [
        ("s", ""),
        ("ses", "s"),
        ("xes", "x"),
        ("hes", "h"),
        ("ies", "y"),
        ("ly", ""),
    ];
    let is_listed = |word: &str| lexicon.knows(word) || function_of(word).is_some();
    is_listed(word)
        || ENDINGS.iter().any(|(ending, restored)| {
            word.strip_suffix(ending)
                .is_some_and(|stem| is_listed(&[stem, restored].concat()))
        })
}

/// The one-word spellings that mean the same as `auxiliary` followed by `base`: "learned" and
/// "learnt" for "did learn". Empty unless `auxiliary` is a form of "do".
pub(crate) fn without_do(auxiliary: &str, base: &str, lexicon: &Lexicon) -> Vec<String> {
    let tense = match auxiliary {
        "do" => return vec![base.to_owned()],
        "does" => Tense::Third,
        "did" => Tense::Past,
        _ => return Vec::new(),
    };
    lexicon
        .inflect(base, tense)
        .split('/')
        .map(str::to_owned)
        .collect()
}
