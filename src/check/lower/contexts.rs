//! Contexts: which one each block is in.

use foldhash::HashMap;

use crate::check::model::ContextId;
use crate::source::{FileId, Sources};
use crate::syntax::Symbols;
use crate::syntax::tree::Block;

pub(crate) struct BlockInContext {
    pub context: ContextId,
    pub block: Block,
}

/// The names of contexts, which match whatever their case.
pub(crate) struct Contexts {
    names: Vec<String>,
    ids: HashMap<String, ContextId>,
}

impl Contexts {
    pub fn id(&mut self, name: &str) -> ContextId {
        *self.ids.entry(name.to_lowercase()).or_insert_with(|| {
            self.names.push(name.to_owned());
            ContextId::new(self.names.len() - 1)
        })
    }

    pub fn into_names(self) -> Vec<String> {
        self.names
    }
}

/// A `CONTEXT` holds to the end of its file, and within the files that that one includes.
pub(crate) fn assign(
    blocks: Vec<Block>,
    symbols: &Symbols,
    sources: &Sources,
) -> (Vec<BlockInContext>, Contexts) {
    let mut contexts = Contexts {
        names: vec![String::new()],
        ids: HashMap::default(),
    };
    let mut open: Vec<(FileId, ContextId)> = Vec::new();
    let scoped = blocks.into_iter().map(|block| {
        let span = match &block {
            Block::Context(name) => name.span,
            Block::Default(_, text) | Block::Verbs(text) => text.span,
            Block::Fact(declaration) => declaration.name.span,
            Block::Order(names) => names.first().map(|name| name.span).unwrap_or_default(),
            Block::Rule(rule) => rule.span,
        };
        let file = sources.file_at(span);
        while open
            .pop_if(|(opened_in, _)| {
                !sources
                    .inclusion_chain(file)
                    .any(|outer| outer == *opened_in)
            })
            .is_some()
        {}
        if let Block::Context(name) = &block {
            open.push((file, contexts.id(symbols.get(name.symbol))));
        }
        BlockInContext {
            context: open
                .last()
                .map_or(ContextId::SHARED, |&(_, context)| context),
            block,
        }
    });
    (scoped.collect(), contexts)
}
