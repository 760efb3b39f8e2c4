//! Gives a type to every fact, from evidence anywhere in the program.
//!
//! Each wording has a type [`Variable`]. Evidence is taken strongest first, so that the result depends
//! as little as possible on the order of the rules:
//!
//! 1. [`declared`] takes the types that declarations give.
//! 2. [`evidence`] walks the statements. A condition is a proposition at once. Each other expression
//!    becomes a [`Constraint`], which is applied again whenever one of its facts changes type.
//! 3. [`solve`] applies the constraints in each [`Phase`]: assignments, then uses, then guesses.
//!    [`operands`], [`sets`] and [`records`] say what each operator wants of its operands.
//! 4. A fact that still has no type is a proposition if it reads as one, and otherwise a string.
//!
//! Take `the total IS the price PLUS $5`. At first the sum has no type, because the price has none.
//! Its use beside `$5` makes the price money. That wakes the constraint, and the total becomes money.
//!
//! Only conflicting declarations are reported here. Any other mismatch is left for the check of its
//! statement, which can say more exactly what is wrong.

mod declared;
mod evidence;
pub(super) mod expectations;
mod operands;
mod records;
mod sets;
mod solve;
mod watchers;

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

/// What is known so far about the type of one wording.
#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    pub ty: Option<Type>,
    pub basis: Basis,
    /// Where the type came from.
    pub origin: Span,
    has_declared_unit: bool,
}

/// The kind of evidence that a type rests on, weakest first. Weaker evidence never overrides stronger.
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
    connection: Connection,
}

/// The variable, if any, that a constraint's expression exchanges types with.
#[derive(Clone, Copy)]
enum Connection {
    None,
    AssignedTo { variable: usize, only_if: bool },
    Bounds(usize),
}

/// The weakest evidence that solving accepts at present.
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
    /// The constraint that is being applied for the first time. Each variable that it reads adds it
    /// to that variable's watchers.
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
            // A fact that is only compared with a Julian date is still asked as an ordinary date.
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
