//! What each word could be, before its sentence is considered.
//!
//! A word is looked up in this order, from the most certain source to the least:
//!
//! 1. `function_words` has the closed classes, such as "the", "of" and "is".
//! 2. `lexicon` has the verbs that the program declares with `VERBS`.
//! 3. `dictionary` has the lists in `verbs/`. `build.rs` compiles them into a hash table, laid out
//!    as `table_format` says, so that there is nothing to load at start-up.
//! 4. `lexicon` takes off a prefix, to read "resubmitted" as it reads "submitted".
//! 5. `spelling` guesses from the ending, so that no word is left without a class.
//!
//! Steps 2 to 5 give an `Entry`: every class that the word can have, each with a cost that grows
//! with its rarity. `parse` uses the costs to choose one.
//!
//! `countability` chooses the article for a noun, and `known_spellings` serves the lints.

pub(super) mod countability;
pub(super) mod dictionary;
pub(super) mod function_words;
pub(super) mod known_spellings;
pub(super) mod lexicon;
pub(super) mod spelling;
pub(super) mod table_format;
