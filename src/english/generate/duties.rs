//! Words the act that a duty is about, from the party who is to do it and the bare verb phrase.

use super::forms::NEGATIVE_WRAPPER;
use crate::english::{Lexicon, VERB_MARK, canonical, is_plural, question_form, takes_narrow_not};

/// The name of the fact that `party` did `action`, and whether that name is the fact's negative.
///
/// The name is written with "did not" where possible, because `canonical` then puts every verb of
/// the phrase into the past: "did not sign and return" reduces to "signed and returned".
pub(crate) fn act_name(party: &str, action: &str, lexicon: &Lexicon) -> (String, bool) {
    if let Some(rest) = action.strip_prefix("be ") {
        return (format!("{party}{VERB_MARK}{} {rest}", was(party)), false);
    }
    let denial = format!("{party}{VERB_MARK}did not {action}");
    let read = canonical(&denial, lexicon);
    if !read.negated {
        return (format!("{party}{VERB_MARK}did {action}"), false);
    }
    // "Did not stay until June" would be asked in those words, as if the author had written them.
    if takes_narrow_not(&read.positive, read.verb_at, lexicon)
        && let Some(act) = read.positive.strip_prefix(&format!("{party} "))
    {
        return (format!("{NEGATIVE_WRAPPER}{party}{VERB_MARK}{act}"), true);
    }
    (denial, true)
}

/// The name of the fact that dates an act.
pub(crate) fn act_date_name(act_name: &str, lexicon: &Lexicon) -> String {
    let positive = canonical(act_name, lexicon).positive;
    format!(
        "the date on which {}",
        crate::english::mid_sentence(&positive)
    )
}

/// The question that asks when an act was done: "on what date did the tenant pay".
pub(crate) fn act_date_question(act_name: &str, lexicon: &Lexicon) -> String {
    let act = canonical(act_name, lexicon);
    let question = question_form(&act.positive, act.verb_at, lexicon);
    match question.strip_prefix("is it the case that ") {
        Some(clause) => format!("what is the date on which {clause}"),
        None => format!("on what date {question}"),
    }
}

/// "Was" or "were", to suit a subject.
pub(crate) fn was(subject: &str) -> &'static str {
    if subject.eq_ignore_ascii_case("you") || is_plural(subject) {
        "were"
    } else {
        "was"
    }
}
