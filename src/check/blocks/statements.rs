//! Checks statements.

use super::duties::DutyChecker;
use super::position::{Fork, Position};
use super::ranges::Ranges;
use crate::check::environment::Environment;
use crate::check::expressions::{ExpressionChecker, case_test, combine};
use crate::check::model::{Catalogue, Expression, FactId, Statement};
use crate::check::names::lookup::FactLookup;
use crate::check::names::rules::RuleLookup;
use crate::check::obligations::Condition;
use crate::check::{Checked, error_at};
use crate::source::{Code, Diagnostic, abridge};
use crate::syntax::tree::{self, Name, Selector};
use crate::syntax::wording::plain;
use crate::value::{Kind, Type, Value};

/// Checks the statements of one rule, in order.
pub(super) struct StatementChecker<'a> {
    pub catalogue: &'a mut Catalogue,
    pub environment: Environment<'a>,
    pub position: Position,
    pub ranges: &'a mut Ranges,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl StatementChecker<'_> {
    pub fn facts(&self) -> FactLookup<'_> {
        self.environment.facts(self.catalogue)
    }

    pub fn expressions(&self) -> ExpressionChecker<'_> {
        self.environment.expressions(self.catalogue)
    }

    pub fn rules(&self) -> RuleLookup<'_> {
        self.environment
            .rules(self.catalogue)
            .with_suggestions(self.diagnostics)
    }

    fn duties(&mut self) -> DutyChecker<'_> {
        DutyChecker {
            catalogue: self.catalogue,
            environment: self.environment,
            position: &mut self.position,
            diagnostics: self.diagnostics,
        }
    }

    pub fn statements(&mut self, statements: &[tree::Statement]) -> Checked<Vec<Statement>> {
        let mut checked = Vec::with_capacity(statements.len());
        for statement in statements {
            checked.push(self.statement(statement)?);
        }
        Ok(checked)
    }

    /// Checks a statement that runs only under `condition`.
    fn guarded(&mut self, condition: Condition, body: &tree::Statement) -> Checked<Statement> {
        let upon = self.position.upon;
        self.position.conditions.push(condition);
        let body = self.statement(body)?;
        self.position.conditions.pop();
        self.position.upon = upon;
        Ok(body)
    }

    fn arm(
        &mut self,
        condition: Condition,
        body: &tree::Statement,
        fork: &mut Fork,
    ) -> Checked<Statement> {
        let body = self.guarded(condition, body)?;
        let clock = std::mem::replace(&mut self.position.clock, fork.before);
        fork.after = Some(fork.after.map_or(clock, |other| other.or(clock)));
        Ok(body)
    }

    fn last_arm(
        &mut self,
        body: Option<&tree::Statement>,
        fork: Fork,
    ) -> Checked<Option<Box<Statement>>> {
        let body = body
            .map(|body| self.guarded(Condition::Otherwise, body))
            .transpose()?;
        let clock = self.position.clock;
        self.position.clock = fork.after.map_or(clock, |other| other.or(clock));
        Ok(body.map(Box::new))
    }

    /// Checks the body of a loop, which may run any number of times.
    fn repeated(&mut self, body: &[tree::Statement]) -> Checked<Box<Statement>> {
        let clock = self.position.clock;
        let was_in_loop = std::mem::replace(&mut self.position.is_in_loop, true);
        let body = self.statements(body)?;
        (self.position.clock, self.position.is_in_loop) =
            (clock.or(self.position.clock), was_in_loop);
        Ok(Box::new(Statement::Block(body)))
    }

    pub(crate) fn statement(&mut self, statement: &tree::Statement) -> Checked<Statement> {
        Ok(match statement {
            tree::Statement::Assign { target, value, .. } => {
                self.assignment(*target, value.as_ref())?
            }
            tree::Statement::Action(action) => self.action(action)?,
            tree::Statement::Block(body) => Statement::Block(self.statements(body)?),
            tree::Statement::Call {
                rule,
                from,
                returns,
                as_goal,
            } => Statement::Call {
                rule: self.rules().plain_rule(*rule, *from)?,
                returns: *returns,
                as_goal: *as_goal,
                span: rule.span,
            },
            tree::Statement::Case {
                subject,
                arms,
                otherwise,
            } => self.case(*subject, arms, otherwise.as_deref())?,
            tree::Statement::Determine(name) => Statement::Determine(self.facts().stored_fact(
                *name,
                Code::MissingFactName,
                "expected fact name after DETERMINE",
            )?),
            tree::Statement::Exit { session_only } => Statement::Exit {
                session_only: *session_only,
            },
            tree::Statement::Forget(name, span) => {
                let fact = name.map(|name| {
                    self.facts().stored_fact(
                        name,
                        Code::MissingFactName,
                        "expected ALL or fact name after FORGET",
                    )
                });
                Statement::Forget(fact.transpose()?, *span)
            }
            tree::Statement::Error(text) => {
                Statement::Error(self.facts().text(&text.marked, text.span, None)?, text.span)
            }
            tree::Statement::If { arms, otherwise } => {
                let mut fork = Fork::at(self.position.clock);
                let arms = arms.iter().map(|(guard, body)| {
                    Ok((
                        self.expressions()
                            .condition(guard, "guard is not boolean")?,
                        self.arm(Condition::If(guard.span()), body, &mut fork)?,
                    ))
                });
                Statement::If {
                    arms: arms.collect::<Checked<_>>()?,
                    otherwise: self.last_arm(otherwise.as_deref(), fork)?,
                }
            }
            tree::Statement::Obligation(obligation) => self.duties().obligation(obligation)?,
            tree::Statement::Repeat { body, until } => {
                let body = self.repeated(body)?;
                Statement::Repeat {
                    body,
                    until: self
                        .expressions()
                        .condition(until, "UNTIL guard is not boolean")?,
                    span: until.span(),
                }
            }
            tree::Statement::Say(text) => {
                Statement::Say(self.facts().text(&text.marked, text.span, None)?)
            }
            tree::Statement::While { guard, body } => Statement::While {
                guard: self
                    .expressions()
                    .condition(guard, "WHILE guard is not boolean")?,
                body: self.repeated(std::slice::from_ref(body))?,
                span: guard.span(),
            },
            tree::Statement::Write(layout, text) => {
                Statement::Write(*layout, self.facts().text(&text.marked, text.span, None)?)
            }
        })
    }

    pub(crate) fn assignment(
        &self,
        name: Name,
        value: Option<&tree::Expression>,
    ) -> Checked<Statement> {
        let meaning = self.facts().fact(
            name,
            Code::AssignmentToConstant,
            "attempted assignment to constant",
        )?;
        let (target, ty) = (meaning.fact, self.catalogue.type_of(meaning.fact));
        let value = match value {
            Some(value) => self.expressions().converted(value, target, ty)?,
            None if ty.kind == Kind::Boolean => Expression::Constant(Value::Boolean(true)),
            None => {
                let error = Diagnostic::error(
                    Code::IllegalAssignment,
                    name.span,
                    format!(
                        "illegal assignment to '{}'",
                        abridge(&self.catalogue.fact_name(target))
                    ),
                );
                return Err(self
                    .facts()
                    .with_origin(error, target)
                    .hint(format!("this is {ty}, so it needs IS and a value")));
            }
        };
        Ok(Statement::Assign {
            target,
            value: value.negated_if(meaning.negated),
        })
    }

    /// A `CASE` is a chain of tests for equality.
    fn case(
        &mut self,
        subject: Name,
        arms: &[(Selector, tree::Statement)],
        otherwise: Option<&tree::Statement>,
    ) -> Checked<Statement> {
        let meaning = self.facts().fact(
            subject,
            Code::MissingFactName,
            "expected fact name after CASE",
        )?;
        let tested = Expression::Fact(meaning.fact).negated_if(meaning.negated);
        let mut checked = Vec::with_capacity(arms.len());
        let mut fork = Fork::at(self.position.clock);
        for (selector, body) in arms {
            match selector {
                Selector::Value(value) => {
                    let guard =
                        self.case_guard(tested.clone(), meaning.fact, value, otherwise.is_none())?;
                    checked.push((
                        guard,
                        self.arm(Condition::When(meaning.fact, value.span), body, &mut fork)?,
                    ));
                }
                // The arm for an uncertain value goes first, because any other test of an uncertain value ends the statement.
                _ => checked.insert(
                    0,
                    (
                        Expression::IsUncertain(Box::new(tested.clone())),
                        self.arm(Condition::Otherwise, body, &mut fork)?,
                    ),
                ),
            }
        }
        let otherwise = self.last_arm(otherwise, fork)?;
        if checked.is_empty() {
            let is_certain = Expression::IsUncertain(Box::new(tested)).negated();
            let arms = otherwise.map(|body| (is_certain, *body));
            return Ok(Statement::If {
                arms: arms.into_iter().collect(),
                otherwise: None,
            });
        }
        Ok(Statement::If {
            arms: checked,
            otherwise,
        })
    }

    fn case_guard(
        &mut self,
        tested: Expression,
        fact: FactId,
        value: &tree::Text,
        limits_answers: bool,
    ) -> Checked<Expression> {
        let ty = self.catalogue.type_of(fact);
        let is_text = matches!(ty.kind, Kind::String | Kind::Gender);
        let constant = match self
            .expressions()
            .constant(&value.marked, value.span, Some(ty))
        {
            Ok(None) if !(is_text && value.quoted) => {
                let hint = if is_text {
                    "put a string in quotes, and THEN after it".to_owned()
                } else {
                    format!("the fact being tested is {ty}")
                };
                return Err(Diagnostic::error(
                    Code::ExpectedConstant,
                    value.span,
                    "expected constant after WHEN",
                )
                .hint(hint));
            }
            Ok(Some(constant)) if !is_text => constant,
            Err(error) if !is_text => return Err(error),
            _ => {
                let text = Value::Text(plain(&value.marked).into());
                if limits_answers && ty.kind == Kind::String {
                    self.ranges.imply(fact, text.clone());
                }
                (Expression::Constant(text), Type::plain(Kind::String))
            }
        };
        let guard = combine(
            case_test(ty, constant.1),
            (tested, ty),
            constant,
            value.span,
        );
        guard.map(|(guard, _)| guard).map_err(|problem| {
            self.facts()
                .with_origin(error_at(value.span, problem), fact)
        })
    }
}
