//! From text to a syntax tree that keeps comments and survives errors. Knows nothing of types.

mod include;
mod keyword;
mod lexer;
mod markdown;
mod parser;
mod quotes;
mod symbols;
pub(crate) mod tree;
pub(crate) mod visit;
pub(crate) mod wording;

pub(crate) use include::Reader;
pub(crate) use keyword::Keyword;
pub(crate) use parser::parse;
pub(crate) use quotes::unquote;
pub(crate) use symbols::{Symbol, Symbols};
