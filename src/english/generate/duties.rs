//! Wordings of an act, from who is to do it and the bare verb phrase.

use crate::english::{Lexicon, VERB_MARK, canonical, is_plural, question_form};

/// That `party` did `action`, as a fact's name. With `true`, the name is that fact's negative,
/// which is how the past is found for every verb in the phrase.
pub(crate) fn act_name(party: &str, action: &str, lexicon: &Lexicon) -> (String, bool) {
    if let Some(rest) = action.strip_prefix("be ") {
        return (format!("{party}{VERB_MARK}{} {rest}", was(party)), false);
    }
    let denial = format!("{party}{VERB_MARK}did not {action}");
    if canonical(&denial, lexicon).negated {
        (denial, true)
    } else {
        (format!("{party}{VERB_MARK}did {action}"), false)
    }
}

/// The name of the fact that dates an act.
pub(crate) fn act_date_name(act_name: &str, lexicon: &Lexicon) -> String {
    let positive = canonical(act_name, lexicon).positive;
    format!(
        "the date on which {}",
        crate::english::mid_sentence(&positive)
    )
}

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
