//! From text to a syntax tree that keeps comments and survives errors. Knows nothing of types.

pub(crate) mod capitals;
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
