//! Reads the commonest negatives without parsing them.

use super::canonical::Canonical;
use crate::english::words::dictionary;
use crate::english::words::function_words::function_of;
use crate::english::words::lexicon::{Lexicon, Tense};
use crate::english::words::table_format::WordClass;

/// Reads "section 12 does not apply" and "condition 7 is not met" without making tokens of them,
/// since large programs consist of little else.
pub(super) fn negated_provision(text: &str, lexicon: &Lexicon) -> Option<Canonical<'static>> {
    let noun_end = text.bytes().position(|byte| !byte.is_ascii_lowercase())?;
    let (noun, rest) = text.split_at(noun_end);
    let [b' ', b'0'..=b'9', label @ ..] = rest.as_bytes() else {
        return None;
    };
    let in_label = |byte: &&u8| byte.is_ascii_alphanumeric() || b"().".contains(byte);
    let verb_at = noun_end + 3 + label.iter().take_while(in_label).count();
    let (subject, predicate) = text.split_at_checked(verb_at)?;
    let (verb, last) = [("is ", "is not "), ("was ", "was not "), ("", "does not ")]
        .iter()
        .find_map(|(verb, negative)| Some((*verb, predicate.strip_prefix(negative)?)))?;
    let is_plain = subject.ends_with(' ')
        && !noun.is_empty()
        && !last.is_empty()
        && last.bytes().all(|byte| byte.is_ascii_lowercase())
        && (verb.is_empty() || !last.ends_with("ly"))
        && function_of(last).is_none()
        && function_of(noun).is_none()
        && dictionary::entry(noun).is_some_and(|entry| entry.can_be(WordClass::Singular));
    if !is_plain {
        return None;
    }
    let last = match verb {
        "" if lexicon.entry(last).cost(WordClass::Base)? > 0 => return None,
        "" => lexicon.inflect(last, Tense::Third),
        _ => last.into(),
    };
    Some(Canonical {
        positive: [subject, verb, &last].concat().into(),
        negated: true,
        verb_at: Some(verb_at),
    })
}
