//! Splitting, negating and questioning English propositions.
//!
//! Text comes in with single spaces and straight quotes, in NFC. `docs/english.md` describes the
//! method.

mod explain;
mod generate;
mod negation;
mod parse;
mod subjects;
mod words;

pub use explain::explain_proposition;
pub(crate) use generate::duties::{act_date_name, act_date_question, act_name, was};
pub(crate) use generate::forms::{Forms, forms, positive_form, question_form};
pub(crate) use generate::lists::{Collection, ordinal_suffix};
pub(crate) use generate::sentences::{
    because, capitalise, mid_sentence, question, sentence, without_full_stop,
};
pub(crate) use negation::canonical::canonical;
pub(crate) use negation::respellings::respellings;
pub(crate) use parse::plurality::is_plural;
pub(crate) use parse::split::is_clause;
pub(crate) use subjects::compounds::runs_into_noun;
pub(crate) use subjects::personal_details::{form_of_address, gender};
pub(crate) use subjects::pronouns::{Pronouns, pronoun};
pub(crate) use words::known_spellings::{is_word, without_do};
pub(crate) use words::lexicon::Lexicon;

/// Opens an embedded value: a noun phrase that is passed through untouched. Values may nest.
pub(crate) const OPAQUE_START: char = '\u{1}';
pub(crate) const OPAQUE_END: char = '\u{2}';
/// The author's tilde, in place of the space before the verb.
pub(crate) const VERB_MARK: char = '\u{3}';

#[cfg(test)]
mod tests;
