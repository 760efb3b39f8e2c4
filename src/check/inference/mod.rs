//! Whole-program type inference.
//!
//! Evidence is taken strongest first: declarations, then assignments and logic, then the way a
//! fact is used, and last of all guesses. Faults are left for the checking of each statement.

mod declared;
mod evidence;
mod operands;
mod records;
mod sets;
mod solve;
mod watchers;
pub(super) mod years;

use std::collections::VecDeque;

use super::lower::contexts::BlockInContext;
use super::model::ContextId;
use super::names::grouping::Grouping;
use super::names::mentions::Mentions;
use crate::english::Lexicon;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{Block, Expression, Name};
use crate::syntax::{Symbols, Usage};
use crate::value::{Defaults, Kind, Type};
use watchers::Watchers;

const BOOLEAN: Type = Type::plain(Kind::Boolean);

/// The type of every mention that is a fact.
pub(super) struct Typing {
    grouping: Grouping,
    variables: Vec<Variable>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    pub ty: Option<Type>,
    pub basis: Basis,
    /// Where the type came from.
    pub origin: Span,
    has_declared_unit: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Basis {
    #[default]
    Use,
    Assignment,
    Declaration,
}

impl Typing {
    pub fn of(&self, mention: usize) -> Option<&Variable> {
        self.grouping.group_of[mention].map(|group| &self.variables[group as usize])
    }
}

/// An expression to look at again whenever one of its facts changes type.
#[derive(Clone, Copy)]
struct Constraint<'t> {
    context: ContextId,
    expression: &'t Expression,
    tie: Tie,
}

#[derive(Clone, Copy)]
enum Tie {
    None,
    AssignedTo { variable: usize, only_if: bool },
    Bounds(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Assignments,
    Uses,
    Guesses,
}

struct Inference<'t> {
    mentions: &'t Mentions,
    symbols: &'t Symbols,
    defaults: &'t Defaults,
    usage: &'t Usage,
    typing: Typing,
    context: ContextId,
    phase: Phase,
    constraints: Vec<Constraint<'t>>,
    watchers: Watchers,
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// Set while a constraint is first visited, so that its facts learn to wake it.
    registering: Option<u32>,
}

pub(super) fn infer(
    blocks: &[BlockInContext],
    mentions: &Mentions,
    symbols: &Symbols,
    lexicon: &Lexicon,
    defaults: &Defaults,
    usage: &Usage,
    diagnostics: &mut Vec<Diagnostic>,
) -> Typing {
    let grouping = mentions.group(
        &mentions
            .all
            .iter()
            .map(|mention| mention.wording)
            .collect::<Vec<_>>(),
    );
    let count = grouping.groups.len();
    let mut inference = Inference {
        mentions,
        symbols,
        defaults,
        usage,
        typing: Typing {
            grouping,
            variables: vec![Variable::default(); count],
        },
        context: ContextId::SHARED,
        phase: Phase::Assignments,
        constraints: Vec::new(),
        watchers: Watchers::new(count),
        queue: VecDeque::new(),
        queued: Vec::new(),
        registering: None,
    };
    inference.declare_made_facts();
    for BlockInContext { context, block } in blocks {
        inference.context = *context;
        if let Block::Fact(declaration) = block {
            diagnostics.extend(inference.declare(declaration).err());
        }
    }
    for BlockInContext { context, block } in blocks {
        inference.context = *context;
        inference.block(block);
    }
    inference.solve(lexicon);
    inference.typing
}

impl Inference<'_> {
    /// The variable that a name stands for, unless it is a constant.
    fn variable(&self, name: Name) -> Option<usize> {
        let mention = self.mentions.id(self.context, name.symbol)?;
        self.typing.grouping.group_of[mention.index()].map(|group| group as usize)
    }

    /// Takes one piece of evidence about a variable, and wakes what depends on it if it changes.
    fn learn(&mut self, index: usize, evidence: Type, basis: Basis, origin: Span) {
        let variable = &mut self.typing.variables[index];
        let evidence = match basis {
            // To be compared with a Julian date is no reason to be asked for as one.
            Basis::Use => evidence.without_calendar(),
            _ => evidence.for_fact(),
        };
        let learnt = match variable.ty {
            None => evidence,
            Some(ty) if variable.basis == Basis::Declaration => {
                if variable.has_declared_unit {
                    ty
                } else {
                    ty.adopt_unit(evidence)
                }
            }
            Some(Type::ANY_SET) if evidence != Type::OPEN_END => {
                evidence.as_set().unwrap_or(Type::ANY_SET)
            }
            Some(_) if basis < variable.basis => return,
            // A date can serve as a period and still be a date.
            Some(ty) if basis == Basis::Use && ty.is_set() != evidence.is_set() => return,
            Some(ty) => match ty.widen(evidence) {
                Some(wider) => wider,
                None => return,
            },
        };
        variable.basis = variable.basis.max(basis);
        if variable.ty == Some(learnt) {
            return;
        }
        variable.ty = Some(learnt);
        if variable.basis != Basis::Declaration {
            variable.origin = origin;
        }
        for watcher in self.watchers.of(index) {
            if !std::mem::replace(&mut self.queued[watcher as usize], true) {
                self.queue.push_back(watcher);
            }
        }
    }
}
