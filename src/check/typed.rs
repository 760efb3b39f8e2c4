//! The statements and expressions of the typed tree.

use super::model::{FactId, RuleId, Text};
use super::obligations::Imposition;
use super::records::{Aggregate, Application, Binding, Loop};
use crate::source::Span;
use crate::syntax::tree::{Connective, Layout, Standing};
use crate::value::{Binary, Conversion, Unary, Value};

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Assign {
        target: FactId,
        value: Expression,
    },
    /// `fact FOR instance IS value`. The instances are listed outermost first. The value is worked out
    /// before they come into scope.
    AssignFor(Box<(FactId, Vec<Binding>, Expression)>),
    Block(Vec<Statement>),
    Call {
        rule: RuleId,
        returns: bool,
        as_goal: bool,
        span: Span,
    },
    Determine(FactId),
    Discard(Expression),
    Duty(Box<Imposition>),
    /// `FULFILLED` or `BREACH`.
    End(Standing),
    Error(Text, Span),
    Exit {
        session_only: bool,
    },
    /// The list, the body, and the facts and locals from outside the loop that the body itself assigns.
    ForEach(Box<(Loop, Statement, Vec<FactId>)>),
    Forget(Option<FactId>, Span),
    If {
        arms: Vec<(Expression, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    /// `ONCE IF …`. The inner statement is always an `If`.
    Once(Box<Statement>),
    Repeat {
        body: Box<Statement>,
        until: Expression,
        span: Span,
    },
    Say(Text),
    Stop(Option<Expression>),
    Upon(Expression),
    While {
        guard: Expression,
        body: Box<Statement>,
        span: Span,
    },
    Within(Box<(Binding, Statement)>),
    Write(Layout, Text),
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Constant(Value),
    Today,
    Now,
    Random,
    Fact(FactId),
    /// A value that lasts for one run of its rule.
    Local(u32),
    /// A string with embedded facts.
    Join(Box<Text>, Span),
    /// Whether a fact lacks a certain value now, without seeking one.
    Unknown(FactId),
    IsUncertain(Box<Expression>),
    Not(Box<Expression>),
    Logic(Box<Expression>, Vec<(Connective, Expression)>),
    /// A value and the steps that are applied to it in turn.
    Steps(Box<Expression>, Vec<(Step, Span)>),
    Aggregate(Box<Aggregate>),
    Apply(Box<Application>),
    /// Calls the host's function of this number, with the rule's parameters as its arguments.
    Host(u32),
    Note {
        note: FactId,
        fact: FactId,
    },
    /// The instance of this kind that is in scope.
    This(u8),
    Within(Box<(Binding, Expression)>),
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Binary(Binary, Expression),
    Unary(Unary),
    Convert(Conversion),
}

impl Expression {
    pub fn negated(self) -> Expression {
        match self {
            Expression::Constant(Value::Boolean(truth)) => {
                Expression::Constant(Value::Boolean(!truth))
            }
            expression => Expression::Not(Box::new(expression)),
        }
    }

    pub fn negated_if(self, negated: bool) -> Expression {
        if negated { self.negated() } else { self }
    }

    /// Whether this, or any expression within it, passes a test.
    pub fn holds(&self, test: &impl Fn(&Expression) -> bool) -> bool {
        let holds = |inner: &Expression| inner.holds(test);
        test(self)
            || match self {
                Expression::IsUncertain(inner) | Expression::Not(inner) => holds(inner),
                Expression::Logic(first, rest) => {
                    holds(first) || rest.iter().any(|(_, inner)| holds(inner))
                }
                Expression::Steps(first, steps) => {
                    holds(first)
                        || steps
                            .iter()
                            .any(|(step, _)| matches!(step, Step::Binary(_, inner) if holds(inner)))
                }
                Expression::Aggregate(whole) => {
                    holds(&whole.over.list) || whole.filter.iter().chain(&whole.value).any(holds)
                }
                Expression::Apply(application) => application
                    .arguments
                    .iter()
                    .chain(&application.instance)
                    .any(holds),
                Expression::Within(within) => holds(&within.0.instance) || holds(&within.1),
                _ => false,
            }
    }

    pub fn then(self, step: Step, span: Span) -> Expression {
        match self {
            Expression::Steps(first, mut steps) => {
                steps.push((step, span));
                Expression::Steps(first, steps)
            }
            first => Expression::Steps(Box::new(first), vec![(step, span)]),
        }
    }
}

impl Statement {
    /// Whether this, or any statement within it, passes a test.
    pub fn holds(&self, test: &mut impl FnMut(&Statement) -> bool) -> bool {
        test(self)
            || match self {
                Statement::Block(body) => body.iter().any(|inner| inner.holds(test)),
                Statement::If { arms, otherwise } => (arms.iter().map(|(_, body)| body))
                    .chain(otherwise.as_deref())
                    .any(|inner| inner.holds(test)),
                Statement::ForEach(each) => each.1.holds(test),
                Statement::Once(body)
                | Statement::Repeat { body, .. }
                | Statement::While { body, .. } => body.holds(test),
                _ => false,
            }
    }

    pub fn stops(&self) -> bool {
        self.holds(&mut |statement| matches!(statement, Statement::Stop(_)))
    }
}
