//! The syntax tree: a program as it was written, before its names and types are checked.
//!
//! A [`Tree`] is a list of [`Block`]s, which hold [`Statement`]s, which hold [`Expression`]s. What the
//! extensions add is in `records` and `obligations`. Names and text are in the form that
//! [`super::wording`] gives them. A few fields are left empty for `check` to fill in, and say so.

mod obligations;
mod records;

pub(crate) use obligations::{Branch, Duty, Limit, Modal, Obligation, Standing};

pub(crate) use records::{
    Action, Aggregate, AggregateKind, Application, Compound, Each, Header, Local, Membership,
    Target,
};

use super::{Symbol, Symbols, Usage};
use crate::source::Span;
use crate::value::{Kind, Operator, UnaryOperator};

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub blocks: Vec<Block>,
    pub symbols: Symbols,
    /// The span of each comment, in source order.
    pub comments: Vec<Span>,
    pub token_count: usize,
    pub usage: Usage,
}

/// An unquoted descriptor: a fact, a constant, or the name of a rule or context.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// The text, with the marks of [`super::wording`] around its embedded facts.
    pub marked: String,
    pub quoted: bool,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Block {
    Context(Name),
    Default(DefaultSetting, Text),
    Fact(Box<FactDeclaration>),
    Order(Vec<Name>),
    Rule(Rule),
    Verbs(Text),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DefaultSetting {
    NumberStyle,
    MoneyUnit,
    YearStyle,
    DateStyle,
    TimeStyle,
    TimeUnit,
}

#[derive(Debug)]
pub(crate) struct FactDeclaration {
    pub name: Name,
    pub declared: Declared,
    pub membership: Membership,
    pub qualifiers: Qualifiers,
    pub from: Option<Name>,
    pub details: Vec<Detail>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declared {
    /// `FACT` or a qualifier with no type.
    Untyped,
    Kind(Kind),
    Subject(SubjectKind),
    /// A list of values.
    List(Kind),
    /// One instance of the record kind that has this description.
    Record(Symbol),
    /// A list of instances of the record kind that has this description.
    Records(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SubjectKind {
    Person,
    Thing,
    PersonThing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Qualifiers {
    pub system: bool,
    pub unreported: bool,
    pub definite: bool,
    pub gender_neutral: bool,
    pub informal: bool,
    pub unnamed: bool,
}

/// What may follow a fact's name in its declaration.
#[derive(Debug)]
pub(crate) enum Detail {
    Alias(Text),
    Attach(Attachment),
    Explain(Selector, Text),
    Info(Text),
    Prompt(Text),
    Range(Expression, Option<Expression>),
    Style(Text),
    Translate(Selector, Text),
    Unit(Text),
}

/// Which of a fact's values a translation, explanation or `WHEN` is for.
#[derive(Clone, Debug)]
pub(crate) enum Selector {
    Any,
    Uncertain,
    OutOfRange,
    Value(Text),
}

#[derive(Debug)]
pub(crate) struct Attachment {
    pub kind: AttachmentKind,
    pub displayed: bool,
    pub language: Option<Text>,
    pub name: Option<Name>,
    pub description: Option<Text>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AttachmentKind {
    Report,
    Document,
    Template,
}

/// A rule or example, or the statements of a fact that is an object.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub kind: RuleKind,
    pub is_goal: bool,
    pub is_object: bool,
    pub name: Option<Name>,
    pub header: Option<Box<Header>>,
    /// Empty if the rule has a syntax error. Its name is kept so that calls to it are not errors too.
    pub body: Vec<Statement>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleKind {
    Plain,
    Backward,
    Forward,
    Daemon,
    Procedure,
    Document,
    Example,
    /// `RULESET`.
    Set,
    /// A rule that the parser makes from a `DEFINE`, to set the instance's name or one attribute.
    Definition,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Action(Box<Action>),
    /// `fact IS value` or `fact ONLY IF value`, which mean the same. With no value, it asserts the fact.
    Assign {
        target: Name,
        value: Option<Expression>,
        only_if: bool,
    },
    Block(Vec<Statement>),
    Call {
        rule: Name,
        from: Option<Name>,
        returns: bool,
        as_goal: bool,
    },
    Case {
        subject: Name,
        arms: Vec<(Selector, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    Determine(Name),
    Error(Text),
    Exit {
        session_only: bool,
    },
    /// `FORGET fact`, or `FORGET ALL` if there is no name.
    Forget(Option<Name>, Span),
    /// A whole `IF … ELSE IF …` chain. It is flat so that a long chain does not count as deep nesting.
    If {
        arms: Vec<(Expression, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    Obligation(Obligation),
    Repeat {
        body: Vec<Statement>,
        until: Expression,
    },
    Say(Text),
    While {
        guard: Expression,
        body: Box<Statement>,
    },
    Write(Layout, Text),
}

/// How a `PARAGRAPH`, `LINE` or `TEXT` statement places its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub ending: Ending,
    pub numbered: bool,
    /// The level of numbering, from 1 to 7.
    pub level: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Paragraph,
    Line,
    None,
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Name(Name),
    Quoted(Box<Text>),
    Not(Span, Box<Expression>),
    Unknown(Name),
    Unary(UnaryOperator, Span, Box<Expression>),
    /// Operands at one level of precedence, combined from left to right.
    Logic(Box<Expression>, Vec<Link<Connective>>),
    Operation(Box<Expression>, Vec<Link<Operator>>),
    Compound(Span, Box<Compound>),
}

/// An operator and the operand on its right, such as `PLUS b` in `a PLUS b MINUS c`.
#[derive(Clone, Debug)]
pub(crate) struct Link<T> {
    pub operator: T,
    pub span: Span,
    pub operand: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Connective {
    pub is_and: bool,
    /// The `/WITH` forms, which read their right side whatever the left gave.
    pub reads_all: bool,
    /// The `AND/OR` forms.
    pub binds_tightly: bool,
}

impl RuleKind {
    /// Whether a rule of this kind can be a goal.
    pub fn stands_alone(self) -> bool {
        !matches!(self, RuleKind::Set | RuleKind::Definition)
    }
}

impl Expression {
    /// How many operators lie inside one another.
    pub fn height(&self) -> usize {
        fn chain<T>(first: &Expression, links: &[Link<T>]) -> usize {
            let rest = links.iter().map(|link| link.operand.height());
            1 + rest.fold(first.height(), usize::max)
        }
        match self {
            Expression::Name(_) | Expression::Quoted(_) | Expression::Unknown(_) => 0,
            Expression::Not(_, operand) | Expression::Unary(_, _, operand) => 1 + operand.height(),
            Expression::Compound(_, compound) => compound.height(),
            Expression::Logic(first, links) => chain(first, links),
            Expression::Operation(first, links) => chain(first, links),
        }
    }

    pub fn span(&self) -> Span {
        fn chain<T>(first: &Expression, links: &[Link<T>]) -> Span {
            let start = first.span();
            links
                .last()
                .map_or(start, |last| start.to(last.operand.span()))
        }
        match self {
            Expression::Name(name) | Expression::Unknown(name) => name.span,
            Expression::Quoted(text) => text.span,
            Expression::Not(span, _)
            | Expression::Unary(_, span, _)
            | Expression::Compound(span, _) => *span,
            Expression::Logic(first, links) => chain(first, links),
            Expression::Operation(first, links) => chain(first, links),
        }
    }
}
