//! Finds the places in a rule or declaration that need an instance.

use crate::check::environment::Environment;
use crate::check::expressions::ExpressionChecker;
use crate::check::model::{Catalogue, FactId, RuleId};
use crate::check::names::mentions::verdict_names;
use crate::check::names::rules::RuleLookup;
use crate::check::records::{Kinds, Records};
use crate::source::Span;
use crate::syntax::tree::{
    Block, Compound, Expression, Name, Obligation, Rule, RuleKind, Statement,
};
use crate::syntax::visit::{self, Place};

/// One use of a fact, rule or kind that may need an instance in scope.
#[derive(Clone, Copy)]
pub(crate) struct Need {
    pub of: NeedCause,
    /// The kinds that a `FOR` or a loop around it supplies.
    pub bound: Kinds,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NeedCause {
    Read(FactId),
    Target(FactId),
    Call(RuleId),
    This(u8),
}

impl Need {
    /// The kinds that this needs and that nothing around it supplies.
    pub fn unmet(&self, records: &Records) -> Kinds {
        let kinds = match self.of {
            NeedCause::Read(fact) | NeedCause::Target(fact) => records.of_fact(fact),
            NeedCause::Call(rule) => records.of_rule(rule),
            NeedCause::This(kind) => Kinds::one(kind),
        };
        kinds - records.with_owners(self.bound)
    }
}

/// All that one rule says about instances.
pub(super) struct RuleNeeds {
    pub needs: Vec<Need>,
    /// The facts that the rule concludes without naming them: how its duties stand, or how a case
    /// compares with its example. They are about the same kinds as the rule.
    pub verdicts: Vec<FactId>,
    /// For a `DEFINE`, the kind of the record that it makes.
    pub defines: Option<u8>,
}

impl RuleNeeds {
    pub fn find(
        rule: &mut Rule,
        id: RuleId,
        catalogue: &Catalogue,
        environment: Environment,
    ) -> RuleNeeds {
        let mut finder = NeedFinder::new(catalogue, environment);
        visit::rule(rule, &mut |place| finder.note(place));
        let facts = environment.facts(catalogue);
        let fact_named = |name| Some(facts.meaning(name)?.fact);
        let verdicts = match (rule.kind, rule.body.last()) {
            (_, Some(Statement::Obligation(Obligation::Conclude(names)))) => {
                names.iter().copied().filter_map(fact_named).collect()
            }
            (RuleKind::Example, _) => verdict_names(catalogue.rule_name(id), id.index() + 1)
                .iter()
                .filter_map(|name| catalogue.symbols.find(name))
                .filter_map(|symbol| {
                    fact_named(Name {
                        symbol,
                        span: rule.span,
                    })
                })
                .collect(),
            _ => Vec::new(),
        };
        let defined = rule
            .header
            .as_ref()
            .and_then(|header| fact_named(header.defines?));
        RuleNeeds {
            needs: finder.needs,
            verdicts,
            defines: defined.and_then(|fact| catalogue.type_of(fact).record_kind()),
        }
    }
}

pub(super) fn needs_of_block(
    block: &mut Block,
    catalogue: &Catalogue,
    environment: Environment,
) -> Vec<Need> {
    let mut finder = NeedFinder::new(catalogue, environment);
    visit::block(block, &mut |place| finder.note(place));
    finder.needs
}

struct NeedFinder<'a> {
    expressions: ExpressionChecker<'a>,
    rules: RuleLookup<'a>,
    needs: Vec<Need>,
    /// The kinds that are supplied inside each open `FOR` or loop, innermost last.
    bound: Vec<Kinds>,
}

impl<'a> NeedFinder<'a> {
    fn new(catalogue: &'a Catalogue, environment: Environment<'a>) -> NeedFinder<'a> {
        NeedFinder {
            expressions: environment.expressions(catalogue),
            rules: environment.rules(catalogue),
            needs: Vec::new(),
            bound: Vec::new(),
        }
    }

    /// Errors are dropped here, because checking the statement finds them again.
    fn note(&mut self, place: Place) {
        let bound = self.bound.last().copied().unwrap_or_default();
        let mut add = |of, span| self.needs.push(Need { of, bound, span });
        let facts = self.expressions.facts;
        match place {
            Place::Name(name) => {
                if let Some(meaning) = facts.meaning(*name) {
                    add(NeedCause::Read(meaning.fact), name.span);
                }
            }
            Place::Target(name) => {
                if let Some(meaning) = facts.meaning(*name) {
                    add(NeedCause::Target(meaning.fact), name.span);
                }
            }
            Place::Text(text) => {
                if let Ok(linked) = facts.text(&text.marked, text.span, None) {
                    for fact in linked.embedded {
                        add(NeedCause::Read(fact), text.span);
                    }
                }
            }
            Place::Operand(Expression::Compound(span, compound)) => {
                if let Compound::This(kind) = **compound {
                    add(NeedCause::This(kind), *span);
                }
            }
            Place::Operand(_) => {}
            Place::Call(rule, from) => {
                if let Ok(called) = self.rules.called_rule(rule, from) {
                    add(NeedCause::Call(called), rule.span);
                }
            }
            Place::Enter(holder) => {
                let inside = match self.expressions.expression(holder, None) {
                    Ok((_, ty)) if ty.is_list_or_record() => {
                        bound | ty.record_kind().into_iter().collect()
                    }
                    // The list or record is in error. Supplying every kind avoids a second error.
                    _ => (0..self.expressions.catalogue.records.kinds.len() as u8).collect(),
                };
                self.bound.push(inside);
            }
            Place::Leave => drop(self.bound.pop()),
        }
    }
}
