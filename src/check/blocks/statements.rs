//! Checks statements.

use super::duties::Clock;
use super::examples::Sets;
use crate::check::expressions::{case_test, combine};
use crate::check::model::{Expression, FactId, RuleId, Statement};
use crate::check::obligations::Condition;
use crate::check::records::Kinds;
use crate::check::settings::at;
use crate::check::{Checked, Checker};
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{self, Name, RuleKind, Selector};
use crate::syntax::wording::plain;
use crate::value::{Kind, Type, Value};

/// Where in its rule a statement stands.
pub(crate) struct Place {
    pub rule: RuleId,
    pub clock: Clock,
    /// The date of the last `UPON`, unless that was in another branch.
    pub upon: Option<Span>,
    pub conditions: Vec<Condition>,
    pub is_in_loop: bool,
    /// The kinds of the `FOR EACH` statements around it.
    pub looped: Kinds,
}

/// The clock before a choice between statements, and after those checked so far.
struct Fork {
    before: Clock,
    after: Option<Clock>,
}

impl Fork {
    fn at(before: Clock) -> Fork {
        Fork {
            before,
            after: None,
        }
    }
}

impl Place {
    pub fn start(rule: RuleId) -> Place {
        Place {
            rule,
            clock: Clock::Never,
            upon: None,
            conditions: Vec::new(),
            is_in_loop: false,
            looped: Kinds::NONE,
        }
    }
}

impl Checker<'_> {
    pub(crate) fn rule_body(
        &mut self,
        rule: &tree::Rule,
        id: RuleId,
        examples: &mut Sets,
    ) -> Checked<Vec<Statement>> {
        if let Some(name) = rule.name.filter(|_| rule.is_object) {
            self.claim_object(name)?;
        }
        if let Some(header) = &rule.header {
            self.header(header, id)?;
        }
        if rule.is_goal && !rule.kind.stands_alone() {
            return Err(Diagnostic::error(
                Code::RuleSetAsRule,
                rule.span,
                "a RULESET cannot be a goal",
            )
            .hint("CALL or APPLY it from a GOAL RULE"));
        }
        self.place = Place::start(id);
        let chain = self.catalogue.obligations.chains.get(&id);
        if chain.is_some_and(|chain| !chain.origins.is_empty()) {
            self.place.clock = Clock::Always;
        }
        let body = self.statements(&rule.body)?;
        if rule.kind == RuleKind::Example && !body.is_empty() {
            self.example(rule, id, body, examples)
        } else {
            Ok(body)
        }
    }

    fn statements(&mut self, statements: &[tree::Statement]) -> Checked<Vec<Statement>> {
        let mut checked = Vec::with_capacity(statements.len());
        for statement in statements {
            checked.push(self.statement(statement)?);
        }
        Ok(checked)
    }

    fn guarded(&mut self, condition: Condition, body: &tree::Statement) -> Checked<Statement> {
        let upon = self.place.upon;
        self.place.conditions.push(condition);
        let body = self.statement(body)?;
        self.place.conditions.pop();
        self.place.upon = upon;
        Ok(body)
    }

    fn arm(
        &mut self,
        condition: Condition,
        body: &tree::Statement,
        fork: &mut Fork,
    ) -> Checked<Statement> {
        let body = self.guarded(condition, body)?;
        let clock = std::mem::replace(&mut self.place.clock, fork.before);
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
        let clock = self.place.clock;
        self.place.clock = fork.after.map_or(clock, |other| other.or(clock));
        Ok(body.map(Box::new))
    }

    fn repeated(&mut self, body: &[tree::Statement]) -> Checked<Box<Statement>> {
        let clock = self.place.clock;
        let was_in_loop = std::mem::replace(&mut self.place.is_in_loop, true);
        let body = self.statements(body)?;
        (self.place.clock, self.place.is_in_loop) = (clock.or(self.place.clock), was_in_loop);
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
                rule: self.plain_rule(*rule, *from)?,
                returns: *returns,
                as_goal: *as_goal,
                span: rule.span,
            },
            tree::Statement::Case {
                subject,
                arms,
                otherwise,
            } => self.case(*subject, arms, otherwise.as_deref())?,
            tree::Statement::Determine(name) => Statement::Determine(self.stored_fact(
                *name,
                Code::MissingFactName,
                "expected fact name after DETERMINE",
            )?),
            tree::Statement::Exit { session_only } => Statement::Exit {
                session_only: *session_only,
            },
            tree::Statement::Forget(name, span) => {
                let fact = name.map(|name| {
                    self.stored_fact(
                        name,
                        Code::MissingFactName,
                        "expected ALL or fact name after FORGET",
                    )
                });
                Statement::Forget(fact.transpose()?, *span)
            }
            tree::Statement::Error(text) => {
                Statement::Error(self.text(&text.marked, text.span, None)?, text.span)
            }
            tree::Statement::If { arms, otherwise } => {
                let mut fork = Fork::at(self.place.clock);
                let arms = arms.iter().map(|(guard, body)| {
                    Ok((
                        self.condition(guard, "guard is not boolean")?,
                        self.arm(Condition::If(guard.span()), body, &mut fork)?,
                    ))
                });
                Statement::If {
                    arms: arms.collect::<Checked<_>>()?,
                    otherwise: self.last_arm(otherwise.as_deref(), fork)?,
                }
            }
            tree::Statement::Obligation(obligation) => self.obligation(obligation)?,
            tree::Statement::Repeat { body, until } => {
                let body = self.repeated(body)?;
                Statement::Repeat {
                    body,
                    until: self.condition(until, "UNTIL guard is not boolean")?,
                    span: until.span(),
                }
            }
            tree::Statement::Say(text) => {
                Statement::Say(self.text(&text.marked, text.span, None)?)
            }
            tree::Statement::While { guard, body } => Statement::While {
                guard: self.condition(guard, "WHILE guard is not boolean")?,
                body: self.repeated(std::slice::from_ref(body))?,
                span: guard.span(),
            },
            tree::Statement::Write(layout, text) => {
                Statement::Write(*layout, self.text(&text.marked, text.span, None)?)
            }
        })
    }

    pub(crate) fn assignment(
        &self,
        name: Name,
        value: Option<&tree::Expression>,
    ) -> Checked<Statement> {
        let meaning = self.fact(
            name,
            Code::AssignmentToConstant,
            "attempted assignment to constant",
        )?;
        let (target, ty) = (meaning.fact, self.type_of(meaning.fact));
        let value = match value {
            Some(value) => self.converted(value, target, ty)?,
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
        let meaning = self.fact(
            subject,
            Code::MissingFactName,
            "expected fact name after CASE",
        )?;
        let tested = Expression::Fact(meaning.fact).negated_if(meaning.negated);
        let mut checked = Vec::with_capacity(arms.len());
        let mut fork = Fork::at(self.place.clock);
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
                // It goes first because any other test of an uncertain value ends the statement.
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
            let is_certain = Expression::IsUncertain(Box::new(tested)).negated_if(true);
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
        let ty = self.type_of(fact);
        let is_text = matches!(ty.kind, Kind::String | Kind::Gender);
        let constant = match self.constant(&value.marked, value.span, Some(ty)) {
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
                    self.declared.imply(fact, text.clone());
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
        guard
            .map(|(guard, _)| guard)
            .map_err(|problem| self.with_origin(at(value.span, problem), fact))
    }
}
