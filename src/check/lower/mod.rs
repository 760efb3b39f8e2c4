//! Rewrites the syntax tree before any fact is made.

pub(super) mod contexts;
pub(super) mod duties;
mod generics;
mod old_brackets;
pub(super) mod records;

use crate::english::Lexicon;
use crate::source::{Diagnostic, Sources};
use crate::syntax::tree::Block;
use crate::syntax::{Extension, Symbols, Usage};
use contexts::{BlockInContext, Contexts};
use records::kinds::DeclaredKind;

pub(super) struct Lowered {
    pub blocks: Vec<BlockInContext>,
    pub contexts: Contexts,
    /// The record kinds, in the order of their numbers.
    pub kinds: Vec<DeclaredKind>,
}

pub(super) fn lower(
    mut blocks: Vec<Block>,
    symbols: &mut Symbols,
    usage: &Usage,
    lexicon: &Lexicon,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Lowered {
    old_brackets::resolve(&mut blocks, symbols, lexicon);
    let (mut blocks, mut contexts) = contexts::assign(blocks, symbols, sources);
    generics::expand(&mut blocks, symbols, lexicon, diagnostics);
    let mut kinds = Vec::new();
    if usage.anywhere(Extension::Records) {
        kinds = records::prepare(&mut blocks, symbols, &mut contexts, lexicon, diagnostics);
    }
    if usage.anywhere(Extension::Obligations) {
        duties::name_facts(&mut blocks, symbols, lexicon, diagnostics);
    }
    Lowered {
        blocks,
        contexts,
        kinds,
    }
}
