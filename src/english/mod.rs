//! Turns a fact's name into a statement, a negative and a question, and finds the spellings that
//! name one fact. This layer works on text alone, and knows nothing of facts or rules.
//!
//! The folders, in the order in which a name passes through them:
//!
//! 1. `words` says what each word could be: "orders" is a plural noun or a verb.
//! 2. `parse` chooses among those possibilities, to find the subject and the main verb.
//! 3. `negation` reduces "the court did not order payment" to "the court ordered payment", and
//!    notes that it was negated. This runs when a program loads, so that both name one fact.
//! 4. `generate` goes the other way, from that positive to the negative and the question. This
//!    runs when a fact is asked or reported.
//! 5. `subjects` finds the part that a named person plays in a clause, to choose a pronoun.
//!
//! When the grammar is unsure, it wraps the name in "it is not the case that" or "is it the case
//! that", because clumsy English does less harm than a changed meaning.
//!
//! Text comes in with single spaces and straight quotes, in NFC. `docs/english.md` describes the
//! results, and the `trans` program (`explain`) shows how any proposition is read.

mod explain;
mod generate;
mod negation;
mod parse;
mod subjects;
mod words;

pub use explain::explain_proposition;
pub(crate) use generate::duties::{act_date_name, act_date_question, act_name, was};
pub(crate) use generate::forms::{Doubt, Forms, forms, positive_form, question_form};
pub(crate) use generate::lists::{Collection, ordinal_suffix};
pub(crate) use generate::reasons::because;
pub(crate) use generate::sentences::{
    capitalise, mid_sentence, question, sentence, without_full_stop,
};
pub(crate) use generate::values::value_question;
pub(crate) use generate::wrapped::wrapped_forms;
pub(crate) use negation::canonical::canonical;
pub(crate) use negation::respellings::respellings;
pub(crate) use negation::scope::{is_bare_permission, narrow_negative, takes_narrow_not};
pub(crate) use parse::plurality::is_plural;
pub(crate) use parse::split::is_clause;
pub(crate) use subjects::compounds::runs_into_noun;
pub(crate) use subjects::name_parts::is_joint_name;
pub(crate) use subjects::personal_details::{form_of_address, gender};
pub(crate) use subjects::pronouns::{Pronouns, pronoun};
pub(crate) use words::known_spellings::{is_word, without_do};
pub(crate) use words::lexicon::Lexicon;

/// Opens an embedded value: a noun phrase that is passed through untouched. Values may nest.
pub(crate) const OPAQUE_START: char = '\u{1}';
/// Closes an embedded value.
pub(crate) const OPAQUE_END: char = '\u{2}';
/// The author's tilde, in place of the space before the verb.
pub(crate) const VERB_MARK: char = '\u{3}';

#[cfg(test)]
mod tests;
