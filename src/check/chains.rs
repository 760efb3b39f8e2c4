//! How rules lead to one another by `HENCE` and `LEST`.

use std::collections::{BTreeMap, BTreeSet};

use super::lower::contexts::BlockInContext;
use super::model::{Catalogue, RuleId};
use super::names::rules::{RuleIndex, RuleLookup};
use super::obligations::Chain;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::{Block, Branch, Obligation, Rule, Statement};
use crate::syntax::visit::each_statement;

/// For each rule that has duties, the rules that its branches name.
type Links = BTreeMap<RuleId, Vec<Link>>;

#[derive(Clone, Copy)]
struct Link {
    to: RuleId,
    span: Span,
    /// Then each turn of a circle has facts of its own.
    changes_instance: bool,
}

/// Finds the rules that have duties, and which of them arise only from others.
pub(crate) fn link(
    blocks: &mut [BlockInContext],
    catalogue: &mut Catalogue,
    rule_index: &RuleIndex,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let (mut links, mut self_starting) = (Links::new(), BTreeSet::new());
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
            self_starting.extend((has_upon && rule.is_goal).then_some(RuleId::new(index)));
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
    // The rules of a circle lead to one another, which spares them an error about their clocks.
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

/// Also tells whether the rule has an `UPON`. A name that fits no rule is reported later.
fn links_of(rule: &mut Rule, rules: RuleLookup) -> (Vec<Link>, bool) {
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
                    links.push(Link {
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

fn reached(links: &Links, origin: RuleId) -> BTreeSet<RuleId> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![origin]);
    while let Some(rule) = pending.pop() {
        let next = links.get(&rule).into_iter().flatten().map(|link| link.to);
        pending.extend(next.filter(|&to| seen.insert(to)));
    }
    seen
}

/// A branch that closes a circle.
fn circle(links: &Links) -> Option<Span> {
    let (mut open, mut seen) = (BTreeSet::new(), BTreeSet::new());
    for (&start, own) in links {
        let mut path = Vec::from_iter(seen.insert(start).then(|| (start, own.iter())));
        while let Some((rule, rest)) = path.last_mut() {
            open.insert(*rule);
            match rest.next() {
                Some(link) if link.changes_instance => {}
                Some(link) if open.contains(&link.to) => return Some(link.span),
                Some(link) => {
                    let next = links.get(&link.to).filter(|_| seen.insert(link.to));
                    path.extend(next.map(|next| (link.to, next.iter())));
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
