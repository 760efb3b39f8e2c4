//! Turns a program's text into a syntax tree. It knows nothing of types, or of which names are one fact.
//!
//! yscript has no identifiers. Its keywords are words in capitals, and each run of other words is a
//! *descriptor*: a name, a value or some text, according to where it stands. The steps are:
//!
//! 1. `lexer` splits a file into keywords and descriptors. The file's `USING` line (`extension`) decides
//!    which words are keywords (`keyword`), and `quotes` finds where each string ends.
//! 2. `include` joins the tokens of all the files into one list. It comes before parsing because an
//!    included file may hold only part of a rule.
//! 3. `parser` builds the `tree`. It gives each descriptor one form (`wording`, `markdown`) and stores each
//!    name once (`symbols`). After an error it goes on at the next rule or declaration, so that one run
//!    reports many errors.
//! 4. If loading fails, `capitals` adds a hint where a keyword seems to have been written in lower case.
//!
//! `comparisons` and `calculations` know how statutes word those things, and what to write instead. They
//! serve both the hints of errors and the warnings of `-c`.
//!
//! `visit` walks the tree for the checker. `outline` is a second product of the parser, for the
//! pretty-printer, which needs every token and comment.

pub(crate) mod calculations;
pub(crate) mod capitals;
pub(crate) mod comparisons;
mod extension;
mod include;
mod keyword;
mod lexer;
mod markdown;
pub(crate) mod outline;
mod parser;
mod quotes;
mod symbols;
pub(crate) mod tree;
pub(crate) mod visit;
pub(crate) mod wording;

pub(crate) use capitals::suggest_capitals;
pub(crate) use extension::{Extension, Extensions, Usage};
pub(crate) use include::Reader;
pub(crate) use keyword::Keyword;
pub(crate) use parser::parse;
pub(crate) use quotes::unquote;
pub(crate) use symbols::{Symbol, Symbols};
