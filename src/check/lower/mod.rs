//! Rewrites the syntax tree into a simpler syntax tree, before any fact is made. Afterwards every
//! fact has a name in the tree, so later phases treat the facts that lowering adds like any others.
//!
//! [`lower`] runs the steps in this order:
//!
//! 1. [`old_brackets`] turns the `<name>` of yscript 1 into an embedded fact. It is first because `<>`
//!    can make a rule generic.
//! 2. [`contexts`] pairs each block with its context, which every later step needs to match names.
//! 3. [`generics`] replaces each generic rule with its copies. It comes before the extensions so that
//!    they see only ordinary rules, and so that rules have their final numbers.
//! 4. [`records`] resolves kinds and rule sets, and declares a hidden fact for each local value.
//! 5. [`duties`] names the facts that `PARTY` statements bring.
//!
//! A new lowering is a module here and a call in [`lower`]. If it adds or removes rules, it must come
//! before [`records`], which refers to rules by number.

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
