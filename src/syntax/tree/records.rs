//! The parts of the tree that the `records` extension adds.

use super::{Declared, Expression, Name, Text};
use crate::source::Span;
use crate::syntax::Symbol;

/// What a declaration has to do with record kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Membership {
    None,
    /// `DECLARE`.
    Kind,
    /// `HAS`, after the declaration of this kind.
    AttributeOf(Symbol),
    /// `DEFINE`.
    Defined,
    /// A fact that `check` declares to hold a rule's parameter, local value, result or note.
    Hidden,
}

/// All that may stand between a rule's name and `PROVIDES`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub parameters: Vec<Local>,
    pub locals: Vec<Local>,
    pub result: Option<Local>,
    pub runs_first: bool,
    pub cycles: bool,
    pub notes: Vec<(Name, Expression)>,
    /// The instance that is being defined, if the rule was made from a `HAS` of a `DEFINE`.
    pub defines: Option<Name>,
}

#[derive(Clone, Debug)]
pub(crate) struct Local {
    pub name: Name,
    pub declared: Declared,
    pub unit: Option<Text>,
    pub style: Option<Text>,
}

/// An expression that only a file with records can have.
#[derive(Clone, Debug)]
pub(crate) enum Compound {
    Aggregate(Aggregate),
    Apply(Application),
    /// `value FOR instance`.
    For(Expression, Expression),
    /// `NOTE name OF fact`.
    Note(Name, Name),
    /// A kind's description, standing for the instance in scope. `check` finds these.
    This(u8),
}

/// A list, and the name that each of its values has in turn.
#[derive(Clone, Debug)]
pub(crate) struct Each {
    pub list: Expression,
    /// The name of the current item. `check` sets it, and only for a list of values.
    pub item: Option<Name>,
}

#[derive(Clone, Debug)]
pub(crate) struct Aggregate {
    pub kind: AggregateKind,
    pub each: Each,
    /// What is worked out for each item. `None` means the item itself.
    pub value: Option<Expression>,
    pub condition: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AggregateKind {
    Count,
    Sum,
    Minimum,
    Maximum,
    Any,
    All,
}

#[derive(Clone, Debug)]
pub(crate) struct Application {
    pub rule: Name,
    pub arguments: Vec<Expression>,
    pub instance: Option<Expression>,
    /// A rule set's number, and the facts that type its parameters and result. `check` sets these.
    pub number: Option<usize>,
    pub parameters: Vec<Name>,
    pub result: Option<Name>,
}

/// A statement that only a file with records can have.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// `CALL`, of a rule set or with `FOR`.
    Apply(Application),
    /// An assignment to `fact FOR instance`.
    Assign(Target, Option<Expression>),
    Determine(Target),
    ForEach(Each, Box<super::Statement>, Span),
    /// `ONCE IF …`. The statement is always an `IF`.
    Once(Box<super::Statement>),
    Pop(Target, Target),
    Push(Expression, Target),
    /// `STOP` and its value. `check` adds the name of the fact that has the result's type.
    Stop(Option<Expression>, Option<Name>, Span),
}

/// A fact, and the instances after its `FOR`s.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub name: Name,
    pub instances: Vec<Expression>,
}

impl Application {
    pub fn of(rule: Name) -> Application {
        Application {
            rule,
            arguments: Vec::new(),
            instance: None,
            number: None,
            parameters: Vec::new(),
            result: None,
        }
    }
}

impl Header {
    pub fn all_locals(&mut self) -> impl Iterator<Item = &mut Local> {
        self.parameters
            .iter_mut()
            .chain(&mut self.locals)
            .chain(&mut self.result)
    }
}

impl Compound {
    pub(super) fn height(&self) -> usize {
        let parts: Vec<&Expression> = match self {
            Compound::Aggregate(whole) => [&whole.each.list]
                .into_iter()
                .chain(&whole.value)
                .chain(&whole.condition)
                .collect(),
            Compound::Apply(whole) => whole.arguments.iter().chain(&whole.instance).collect(),
            Compound::For(value, instance) => vec![value, instance],
            Compound::Note(..) | Compound::This(_) => Vec::new(),
        };
        1 + parts.into_iter().map(Expression::height).max().unwrap_or(0)
    }
}

impl Target {
    /// The expression that reads this fact: `fact FOR instance FOR …`.
    pub fn read(&self) -> Expression {
        let bind = |value: Expression, instance: &Expression| {
            let span = self.name.span.to(instance.span());
            Expression::Compound(span, Box::new(Compound::For(value, instance.clone())))
        };
        self.instances
            .iter()
            .fold(Expression::Name(self.name), bind)
    }
}
