//! The forms of a clause that has to be asked and denied as a whole.

use super::forms::{Forms, NEGATIVE_WRAPPER, QUESTION_WRAPPER, forms};
use super::sentences::{mid_sentence, without_full_stop};
use crate::english::words::lexicon::Lexicon;

/// Forms that repeat `clause` word for word.
pub(crate) fn wrapped_forms(clause: &str, lexicon: &Lexicon) -> Forms {
    let clause = without_full_stop(clause);
    let mut forms = forms(clause, None, lexicon);
    forms.positive = clause.to_owned();
    forms.negative = [NEGATIVE_WRAPPER, &mid_sentence(clause)].concat();
    forms.question = [QUESTION_WRAPPER, &mid_sentence(clause)].concat();
    forms
}
