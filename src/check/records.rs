//! What checking finds out for the `records` extension: record kinds, lists, rule sets and notes.

use std::ops::{BitOr, BitOrAssign, Sub};

use foldhash::HashMap;

use super::model::{Expression, FactId, RuleId, SubjectId};
use crate::source::Span;
use crate::value::Fold;

pub(crate) use super::lower::records::NOTE_PREFIX;
pub(crate) use super::lower::records::locals::as_written;

/// A set of record kinds, with one bit for each kind's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(u64);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);

    pub fn one(kind: u8) -> Kinds {
        Kinds(1 << kind)
    }

    pub fn is_empty(self) -> bool {
        self == Kinds::NONE
    }

    pub fn has(self, kind: u8) -> bool {
        self.0 & Kinds::one(kind).0 != 0
    }

    pub fn covers(self, other: Kinds) -> bool {
        (other - self).is_empty()
    }

    pub fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(|rest| rest.trailing_zeros() as u8)
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl BitOrAssign for Kinds {
    fn bitor_assign(&mut self, other: Kinds) {
        self.0 |= other.0;
    }
}

impl Sub for Kinds {
    type Output = Kinds;

    fn sub(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }
}

impl FromIterator<u8> for Kinds {
    fn from_iter<I: IntoIterator<Item = u8>>(kinds: I) -> Kinds {
        kinds
            .into_iter()
            .map(Kinds::one)
            .fold(Kinds::NONE, BitOr::bitor)
    }
}

/// The record kinds, and the kinds that each fact and rule is about. Empty in a program without records.
#[derive(Debug, Default)]
pub(crate) struct Records {
    pub kinds: Vec<RecordKind>,
    pub(super) of_fact: Vec<Kinds>,
    pub(super) of_rule: Vec<Kinds>,
    pub headers: HashMap<RuleId, Header>,
}

#[derive(Debug)]
pub(crate) struct RecordKind {
    pub subject: SubjectId,
    /// The kind that each of its instances is an attribute of, and so brings into scope.
    pub owner: Option<u8>,
}

impl Records {
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The kinds for whose instances a fact has separate values.
    pub fn of_fact(&self, fact: FactId) -> Kinds {
        self.of_fact.get(fact.index()).copied().unwrap_or_default()
    }

    /// The kinds of which a rule needs an instance in order to run.
    pub fn of_rule(&self, rule: RuleId) -> Kinds {
        self.of_rule.get(rule.index()).copied().unwrap_or_default()
    }

    /// The record that a rule of a `DEFINE` makes.
    pub fn defined_by(&self, rule: RuleId) -> Option<FactId> {
        self.headers.get(&rule)?.defines
    }

    /// The kinds that own these, however indirectly.
    pub fn owners(&self, kinds: Kinds) -> Kinds {
        let owner = |kind: &u8| self.kinds.get(usize::from(*kind))?.owner;
        let chain = |kind| std::iter::successors(owner(&kind), owner).take(self.kinds.len());
        kinds.iter().flat_map(chain).collect()
    }

    pub fn with_owners(&self, kinds: Kinds) -> Kinds {
        kinds | self.owners(kinds)
    }
}

/// What a rule says between its name and `PROVIDES`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    /// The hidden facts that name and type its parameters, and then its other values.
    pub locals: Vec<FactId>,
    pub runs_first: bool,
    pub cycles: bool,
    /// Each note's hidden fact, and its value.
    pub notes: Vec<(FactId, Expression)>,
    /// The record that a `DEFINE` makes.
    pub defines: Option<FactId>,
}

/// The list that a `FOR EACH` or an aggregate goes through.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub list: Expression,
    /// The kind of a list of records.
    pub kind: Option<u8>,
    /// For a list of values, the hidden fact that stands for the current item.
    pub item: Option<FactId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Aggregate {
    pub over: Loop,
    pub gather: Gather,
    /// Which items count.
    pub filter: Option<Expression>,
    /// The value to gather from each item. `None` means the item itself.
    pub value: Option<Expression>,
}

#[derive(Clone, Debug)]
pub(crate) enum Gather {
    Any,
    All,
    Fold(Fold),
}

#[derive(Clone, Debug)]
pub(crate) struct Application {
    pub rule: RuleId,
    pub arguments: Vec<Expression>,
    pub instance: Option<Expression>,
    pub span: Span,
}

/// The instance that a `FOR` brings into scope.
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub instance: Expression,
    pub kind: u8,
}
