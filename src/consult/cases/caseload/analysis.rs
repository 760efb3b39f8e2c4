//! What a program's instructions show about the outputs of its cases.

use foldhash::HashSet;

use crate::check::model::RuleId;
use crate::compile::Compiled;
use crate::compile::bytecode::{Effect, Op};
use crate::engine::Slot;
use crate::syntax::tree::RuleKind;

/// The facts that the goal, or a goal that it calls, may assign or determine, in the order written.
/// With `through_calls`, those of every rule that it calls.
pub(super) fn reportable_facts(program: &Compiled, goal: RuleId, through_calls: bool) -> Vec<Slot> {
    let (mut facts, mut listed) = (Vec::new(), HashSet::default());
    let mut visited = HashSet::from_iter([(goal, true)]);
    let mut running = vec![(program.code.ops_of(goal.into()).iter(), true)];
    while let Some((ops, reports)) = running.last_mut() {
        let Some(&op) = ops.next() else {
            running.pop();
            continue;
        };
        if *reports && let Some(fact) = op.fact_reported() {
            let details = program.catalogue.details(fact);
            if !details.system && !details.unreported && !details.hidden && listed.insert(fact) {
                facts.push(Slot::shared(fact));
            }
        } else if let Some(rule) = program.code.callee(op) {
            let reports = through_calls || matches!(op, Op::Call { as_goal: true, .. });
            if visited.insert((rule, reports)) {
                running.push((program.code.ops_of(rule.into()).iter(), reports));
            }
        }
    }
    facts
}

/// Whether the program could give a fact one value and, once it knew more, another.
pub(super) fn changes_values(program: &Compiled, goal: RuleId) -> bool {
    let (catalogue, code) = (&program.catalogue, &program.code);
    let mut setters = vec![None; catalogue.facts.len()];
    let applied: HashSet<RuleId> = code.applications.iter().map(|it| it.rule).collect();
    catalogue.rule_ids().any(|rule| {
        let (kind, ops) = (catalogue.rule(rule).kind, code.ops_of(rule.into()));
        let is_chained = rule != goal && matches!(kind, RuleKind::Plain | RuleKind::Backward);
        let mut targets = ops.iter().filter_map(|op| op.fact_written());
        let first = targets.clone().next();
        // A backward rule with one conclusion is not fired once that fact has a value. Any other
        // rule may overwrite what an earlier rule concluded.
        let overwrites = !is_chained || targets.clone().any(|fact| Some(fact) != first);
        let has_rival = targets.any(|fact| {
            let (other, other_overwrites) =
                *setters[fact.index()].get_or_insert((rule, overwrites));
            other != rule && (overwrites || other_overwrites)
        });
        let looks_back = |op: &Op| matches!(op, Op::Unknown(_)) || op.effect() == Effect::Forgets;
        // One rule can set a fact twice, if it runs again for other arguments or another instance.
        let records = &catalogue.records;
        let is_set_again = |(op, is_distant): (Op, bool)| {
            op.fact_written().is_some_and(|fact| {
                let own = records.with_owners(records.of_fact(fact));
                let kinds = records.of_rule(rule);
                (applied.contains(&rule) && !catalogue.obligations.chains.contains_key(&rule))
                    || !own.covers(kinds)
                    || (is_distant && !kinds.is_empty())
            })
        };
        has_rival
            || code.placed_ops(rule.into()).any(is_set_again)
            || code.routine(rule.into()).traits.revises
            || ops.iter().any(looks_back)
    })
}
