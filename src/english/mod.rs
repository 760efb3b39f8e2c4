//! Splitting, negating and questioning English propositions.
//!
//! Text comes in with single spaces and straight quotes, in NFC. `docs/english.md` describes the
//! method.

mod acts;
mod canonical;
mod compounds;
mod contractions;
mod countability;
mod counting;
mod dictionary;
mod evident;
mod existence;
mod explain;
mod forms;
mod function_words;
mod grammar;
mod layout;
mod lexicon;
mod mentions;
mod names;
mod noun_moves;
mod plurality;
mod polarity;
mod pronouns;
mod readings;
mod respellings;
mod search;
mod sentences;
mod spelling;
mod split;
mod state;
mod tokens;
mod verb_group;
mod verb_moves;
mod words;

pub(crate) use acts::{act_date_name, act_date_question, act_name, was};
pub(crate) use canonical::canonical;
pub(crate) use compounds::runs_into_noun;
pub(crate) use counting::{Collection, ordinal_suffix};
pub use explain::explain_proposition;
pub(crate) use forms::{Forms, forms, positive_form, question_form};
pub(crate) use lexicon::Lexicon;
pub(crate) use names::{form_of_address, gender};
pub(crate) use plurality::is_plural;
pub(crate) use pronouns::{Pronouns, pronoun};
pub(crate) use respellings::respellings;
pub(crate) use sentences::{
    because, capitalise, mid_sentence, question, sentence, without_full_stop,
};
pub(crate) use split::is_clause;
pub(crate) use words::{is_word, without_do};

/// Opens an embedded value: a noun phrase that is passed through untouched. Values may nest.
pub(crate) const OPAQUE_START: char = '\u{1}';
pub(crate) const OPAQUE_END: char = '\u{2}';
/// The author's tilde, in place of the space before the verb.
pub(crate) const VERB_MARK: char = '\u{3}';

#[cfg(test)]
mod tests;
