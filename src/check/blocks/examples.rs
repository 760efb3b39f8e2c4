//! Examples: their shape, and the sets that they form.

use std::collections::BTreeMap;

use crate::check::Checked;
use crate::check::expressions::ExpressionChecker;
use crate::check::model::{Example, ExampleSet, Expression, FactId, RuleId, Statement, Verdicts};
use crate::check::names::mentions::verdict_names;
use crate::source::{Code, Diagnostic};
use crate::syntax::tree::{self, Name};
use crate::value::{Kind, Value};

#[derive(Default)]
pub(crate) struct ExampleSets(BTreeMap<FactId, Vec<Example>>);

impl ExampleSets {
    /// Adds an example to the set of each fact that it concludes. Returns the body that the example has
    /// when it runs as a goal, which determines those facts.
    pub fn add(
        &mut self,
        rule: &tree::Rule,
        id: RuleId,
        body: Vec<Statement>,
        expressions: ExpressionChecker,
    ) -> Checked<Vec<Statement>> {
        let illegal = || {
            let hint = "an example is one 'outcome ONLY IF facts', or one 'IF facts THEN outcome' with no ELSE";
            Diagnostic::error(Code::BadExample, rule.span, "illegal example body").hint(hint)
        };
        let name = rule
            .name
            .map(|name| expressions.catalogue.symbols.get(name.symbol));
        if let (Some(text), Some(name)) = (name, rule.name)
            && expressions
                .constant(text, name.span, None)
                .map_or(true, |constant| constant.is_some())
        {
            let hint = "the name appears in reasons, as in 'the situation is similar to …', so use the name of the case";
            return Err(Diagnostic::error(
                Code::BadExample,
                name.span,
                "expected example name not constant",
            )
            .hint(hint));
        }
        let [similar, on_all_fours, distinguished] =
            verdict_names(name, id.index() + 1).map(|verdict| {
                let symbol = expressions.catalogue.symbols.find(&verdict)?;
                expressions
                    .facts
                    .meaning(Name {
                        symbol,
                        span: rule.span,
                    })
                    .map(|meaning| meaning.fact)
            });
        let verdicts = Verdicts {
            similar: similar.ok_or_else(illegal)?,
            on_all_fours: on_all_fours.ok_or_else(illegal)?,
            distinguished: distinguished.ok_or_else(illegal)?,
        };
        let (conditions, outcomes) = split_example(rule, body, expressions).ok_or_else(illegal)?;
        let mut goal = Vec::new();
        for statement in outcomes {
            let Statement::Assign {
                target,
                value: outcome,
            } = statement
            else {
                return Err(illegal());
            };
            self.0.entry(target).or_default().push(Example {
                rule: id,
                conditions: conditions.clone(),
                outcome,
                verdicts,
            });
            goal.push(Statement::Determine(target));
        }
        Ok(goal)
    }

    pub fn finish(self) -> Vec<ExampleSet> {
        self.0
            .into_iter()
            .map(|(target, examples)| ExampleSet { target, examples })
            .collect()
    }
}

/// An example's conditions, and the statements that give its outcomes.
fn split_example(
    rule: &tree::Rule,
    body: Vec<Statement>,
    expressions: ExpressionChecker,
) -> Option<(Vec<Expression>, Vec<Statement>)> {
    let [statement] = <[Statement; 1]>::try_from(body).ok()?;
    match (statement, &rule.body[0]) {
        (
            Statement::Assign { target, value },
            tree::Statement::Assign {
                target: name,
                value: Some(_),
                ..
            },
        ) if expressions.catalogue.type_of(target).kind == Kind::Boolean
            && !matches!(value, Expression::Constant(_)) =>
        {
            let negated = expressions.facts.meaning(*name)?.negated;
            let facts = match value {
                Expression::Not(facts) if negated => *facts,
                facts => facts,
            };
            Some((
                conjuncts(facts),
                vec![Statement::Assign {
                    target,
                    value: Expression::Constant(Value::Boolean(!negated)),
                }],
            ))
        }
        (outcome @ Statement::Assign { .. }, _) => Some((Vec::new(), vec![outcome])),
        (
            Statement::If {
                arms,
                otherwise: None,
            },
            tree::Statement::If { .. },
        ) => match <[_; 1]>::try_from(arms).ok()? {
            [(facts, Statement::Block(outcomes))] => Some((conjuncts(facts), outcomes)),
            [(facts, outcome)] => Some((conjuncts(facts), vec![outcome])),
        },
        _ => None,
    }
}

fn conjuncts(expression: Expression) -> Vec<Expression> {
    match expression {
        Expression::Logic(first, rest) if rest.iter().all(|(connective, _)| connective.is_and) => {
            std::iter::once(*first)
                .chain(rest.into_iter().map(|(_, operand)| operand))
                .flat_map(conjuncts)
                .collect()
        }
        other => vec![other],
    }
}
