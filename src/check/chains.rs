//! Finds how rules lead to one another by `HENCE` and `LEST`.
//!
//! This runs before statements are checked, because a rule that only a branch leads to starts with its
//! clock running.

use std::collections::{BTreeMap, BTreeSet};

use super::lower::contexts::BlockInContext;
use super::model::{Catalogue, RuleId};
use super::names::rules::{RuleIndex, RuleLookup};
use super::obligations::Chain;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::{Block, Branch, Obligation, Rule, Statement};
use crate::syntax::visit::each_statement;

/// For each rule that has duties, the rules that its branches name.
type Successors = BTreeMap<RuleId, Vec<Successor>>;

#[derive(Clone, Copy)]
struct Successor {
    to: RuleId,
    span: Span,
    /// The branch has a `FOR`. A circle through it is allowed, as each turn has facts of its own.
    changes_instance: bool,
}

/// Adds a [`Chain`] for each rule that has duties, and lists the origins of each rule that runs only
/// when a branch of another leads to it.
pub(crate) fn link(
    blocks: &mut [BlockInContext],
    catalogue: &mut Catalogue,
    rule_index: &RuleIndex,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let (mut links, mut self_starting) = (Successors::new(), BTreeSet::new());
    let rules = blocks
        .iter_mut()
        .filter_map(|scoped| match &mut scoped.block {
            Block::Rule(rule) => Some((scoped.context, rule)),
            _ => None,
        });
    for (index, (context, rule)) in rules.enumerate() {
        if let Some(Statement::Obligation(Obligation::Conclude(_))) = rule.body.last() {
            let (own, has_upon) = links_of(rule, rule_index.lookup(catalogue, context));
            links.insert(RuleId::new(index), own);
            if has_upon && rule.is_goal {
                self_starting.insert(RuleId::new(index));
            }
        }
    }
    let circle = circle(&links);
    diagnostics.extend(circle.map(|span| {
            Diagnostic::error(Code::DutyCycle, span, "chain of duties returns to itself").hint(
                "each turn would ask about the same act; give each turn a duty in its own words, or with USING records write FOR and the next turn's record after the rule's name",
            )
        }));
    let named: BTreeSet<RuleId> = (links.iter())
        .flat_map(|(&from, own)| own.iter().map(|link| link.to).filter(move |&to| to != from))
        .filter(|rule| !self_starting.contains(rule))
        .collect();
    let chains = &mut catalogue.obligations.chains;
    chains.extend(links.keys().map(|&rule| (rule, Chain::default())));
    // If there is a circle, every rule counts as an origin. Otherwise the rules in the circle would have
    // no clock, and each would get a second error.
    for &origin in links
        .keys()
        .filter(|rule| circle.is_some() || !named.contains(rule))
    {
        for rule in reached(&links, origin).intersection(&named) {
            chains
                .entry(*rule)
                .and_modify(|chain| chain.origins.push(origin));
        }
    }
}

/// The rules that this rule's branches name, and whether it has an `UPON`. A name that fits no rule
/// is left out here, and reported when its statement is checked.
fn links_of(rule: &mut Rule, rules: RuleLookup) -> (Vec<Successor>, bool) {
    let (mut links, mut has_upon) = (Vec::new(), false);
    each_statement(&mut rule.body, &mut |statement| match statement {
        Statement::Obligation(Obligation::Upon(_)) => has_upon = true,
        Statement::Obligation(Obligation::Duty(duty)) => duty.each_duty(&mut |duty| {
            for branch in duty.branches() {
                if let Branch::Rule {
                    rule,
                    from,
                    instance,
                } = branch
                    && let Ok(to) = rules.called_rule(*rule, *from)
                {
                    links.push(Successor {
                        to,
                        span: rule.span,
                        changes_instance: instance.is_some(),
                    });
                }
            }
        }),
        _ => {}
    });
    (links, has_upon)
}

/// Every rule that a chain of branches can lead to from `origin`.
fn reached(links: &Successors, origin: RuleId) -> BTreeSet<RuleId> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![origin]);
    while let Some(rule) = pending.pop() {
        let next = links.get(&rule).into_iter().flatten().map(|link| link.to);
        pending.extend(next.filter(|&to| seen.insert(to)));
    }
    seen
}

/// Where a branch leads back to a rule that led to it, if any does so without changing instance.
fn circle(links: &Successors) -> Option<Span> {
    let (mut open, mut seen) = (BTreeSet::new(), BTreeSet::new());
    for (&start, own) in links {
        let mut path = Vec::from_iter(seen.insert(start).then(|| (start, own.iter())));
        while let Some((rule, rest)) = path.last_mut() {
            open.insert(*rule);
            match rest.next() {
                Some(link) if link.changes_instance => {}
                Some(link) if open.contains(&link.to) => return Some(link.span),
                Some(link) => {
                    if let Some(next) = links.get(&link.to)
                        && seen.insert(link.to)
                    {
                        path.push((link.to, next.iter()));
                    }
                }
                None => {
                    open.remove(rule);
                    path.pop();
                }
            }
        }
    }
    None
}
