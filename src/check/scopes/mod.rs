//! For the `records` extension, works out which record kinds each fact and rule is about, and reports
//! a fact that is used where no instance of its kind is in scope.
//!
//! "The age of the child" is about the kind "the child", so it has a value for each child. A rule that
//! reads it is about that kind too, unless a `FOR` or a loop in the rule supplies the child.
//!
//! 1. [`kinds`] finds the kinds of each fact, from the subjects that the fact's name mentions.
//! 2. [`needs`] lists where each rule needs an instance, and what is supplied there.
//! 3. [`kinds`] finds which kinds own others, and then the kinds of each rule. Owners come after step 2
//!    because a list that a rule assigns makes no instances, and so says nothing about their owner.
//! 4. [`errors`] reports the needs that nothing meets. [`warnings`] reports names that look like an
//!    instance's facts and are not.
//!
//! This runs before statements are checked, because loops and duties depend on the results.

mod errors;
mod kinds;
mod needs;
mod warnings;

use foldhash::HashSet;

use super::environment::Environment;
use super::lower::contexts::BlockInContext;
use super::model::{Catalogue, RuleId};
use crate::source::Diagnostic;
use crate::syntax::tree::{Block, Membership, RuleKind};
use errors::{RuleStart, ScopeErrors};
use needs::{NeedCause, RuleNeeds};

pub(super) fn find(
    blocks: &mut [BlockInContext],
    catalogue: &mut Catalogue,
    environment: Environment,
    diagnostics: &mut Vec<Diagnostic>,
) {
    mark_hidden_and_defined_facts(blocks, catalogue, environment);
    kinds::make_kinds(catalogue, environment.meanings);
    if catalogue.records.is_empty() {
        return;
    }
    kinds::find_kinds_of_facts(catalogue);
    let mut rules = Vec::new();
    for BlockInContext { context, block } in blocks.iter_mut() {
        if let Block::Rule(rule) = block {
            let id = RuleId::new(rules.len());
            let needs = RuleNeeds::find(rule, id, catalogue, environment.in_context(*context));
            mark_concluded_facts(catalogue, rule.kind, &needs);
            rules.push(needs);
        }
    }
    kinds::find_owners(catalogue);
    warnings::warn_of_defined_names(catalogue, environment.warnings);
    kinds::find_kinds_of_rules(catalogue, &rules);
    check_rules(&rules, catalogue, environment, diagnostics);
    check_declarations(blocks, catalogue, environment, diagnostics);
}

/// Statements treat these facts differently, and may come before their declarations.
fn mark_hidden_and_defined_facts(
    blocks: &[BlockInContext],
    catalogue: &mut Catalogue,
    environment: Environment,
) {
    for BlockInContext { context, block } in blocks {
        let facts = environment.in_context(*context).facts(catalogue);
        if let Block::Fact(declaration) = block
            && let Some(meaning) = facts.meaning(declaration.name)
        {
            let details = catalogue.facts[meaning.fact.index()].details_mut();
            details.hidden |= declaration.membership == Membership::Hidden;
            details.is_defined |= declaration.membership == Membership::Defined;
        }
    }
}

fn mark_concluded_facts(catalogue: &mut Catalogue, rule_kind: RuleKind, rule: &RuleNeeds) {
    for need in &rule.needs {
        if let NeedCause::Target(fact) = need.of {
            catalogue.facts[fact.index()].details_mut().is_assigned = true;
        }
    }
    if rule_kind == RuleKind::Example {
        for verdict in &rule.verdicts {
            catalogue.facts[verdict.index()].details_mut().is_likeness = true;
        }
    }
}

fn check_rules(
    rules: &[RuleNeeds],
    catalogue: &Catalogue,
    environment: Environment,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let needs = rules.iter().flat_map(|rule| &rule.needs);
    let called: HashSet<RuleId> = needs
        .filter_map(|need| match need.of {
            NeedCause::Call(rule) => Some(rule),
            _ => None,
        })
        .collect();
    let default_goal = catalogue.default_goal();
    let errors = ScopeErrors::new(catalogue, environment);
    for (rule, needs) in catalogue.rule_ids().zip(rules) {
        let start = if catalogue.rule(rule).is_goal || Some(rule) == default_goal {
            RuleStart::Goal
        } else if called.contains(&rule) {
            RuleStart::Called
        } else {
            RuleStart::Chained
        };
        diagnostics.extend(errors.of_rule(rule, needs, start));
    }
}

fn check_declarations(
    blocks: &mut [BlockInContext],
    catalogue: &Catalogue,
    environment: Environment,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for BlockInContext { context, block } in blocks {
        if !matches!(block, Block::Fact(_)) {
            continue;
        }
        let environment = environment.in_context(*context);
        let needs = needs::needs_of_block(block, catalogue, environment);
        if let Block::Fact(declaration) = block {
            let errors = ScopeErrors::new(catalogue, environment);
            diagnostics.extend(errors.of_declaration(declaration, &needs));
        }
    }
}
