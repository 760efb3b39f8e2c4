//! Tells whether a goal that has stopped at a question could yet change a value.
//!
//! A rule that is fired to find a fact leaves other values alone. Only the goal, `FORWARD` rules,
//! daemons and rules that are called can overwrite one. A value is open to change if one of those may
//! still assign it, or assign a fact that it was worked out from.

use foldhash::{HashMap, HashSet};

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::engine::{Entry, Slot, Source, Store};
use crate::syntax::tree::RuleKind;

/// For one goal, the rules that could overwrite each fact.
#[derive(Clone, Debug)]
pub(crate) struct Overwriters {
    goal: RuleId,
    of_fact: HashMap<FactId, Vec<Overwriter>>,
}

#[derive(Clone, Copy, Debug)]
struct Overwriter {
    /// The rule that has the assignment.
    rule: RuleId,
    /// The rule that is fired, which is `rule` or calls it.
    root: RuleId,
    /// Whether one run of `root` may assign the fact more than once through `rule`.
    repeats: bool,
}

impl Overwriters {
    pub fn new(program: &Compiled, goal: RuleId) -> Overwriters {
        let (catalogue, code) = (&program.catalogue, &program.code);
        let starts = catalogue.rule_ids();
        let starts = starts.filter(|&rule| rule == goal || is_reaction(program, rule));
        let mut of_fact: HashMap<FactId, Vec<Overwriter>> = HashMap::default();
        for root in program.reach(starts.collect(), Vec::new(), true).0 {
            let overwrites = root == goal || is_reaction(program, root);
            let kind = catalogue.rule(root).kind;
            if !overwrites && !matches!(kind, RuleKind::Plain | RuleKind::Backward) {
                continue;
            }
            let parts = program.reach(vec![root], Vec::new(), false).0;
            let ops = || parts.iter().flat_map(|&part| code.ops_of(part.into()));
            let has_loop = ops().any(|op| matches!(op, Op::LoopBack(_) | Op::EachNext(_)));
            let mut called = HashSet::default();
            let calls_twice = ops()
                .filter_map(|&op| code.callee(op))
                .any(|rule| !called.insert(rule));
            for &rule in parts.iter().filter(|&&rule| overwrites || rule != root) {
                let repeats = code.routine(rule.into()).traits.revises
                    || (rule != root && (has_loop || calls_twice));
                for fact in code
                    .ops_of(rule.into())
                    .iter()
                    .filter_map(|op| op.fact_written())
                {
                    of_fact.entry(fact).or_default().push(Overwriter {
                        rule,
                        root,
                        repeats,
                    });
                }
            }
        }
        Overwriters { goal, of_fact }
    }

    /// Whether the goal could yet change the value that `slot` has in `store`.
    pub fn may_change(&self, program: &Compiled, store: &Store, slot: Slot) -> bool {
        let mut entries: HashMap<FactId, Vec<&Entry>> = HashMap::default();
        for entry in store.premises().iter().copied().chain(store.conclusions()) {
            let entry = store.entry(entry);
            entries.entry(entry.slot.fact).or_default().push(entry);
        }
        let mut pending = Vec::from_iter(store.latest(slot).map(|entry| store.entry(entry)));
        let (mut seen_facts, mut seen_rules) = (HashSet::default(), HashSet::default());
        seen_facts.insert(slot.fact);
        while let Some(entry) = pending.pop() {
            let mut overwriters = self.of_fact.get(&entry.slot.fact).into_iter().flatten();
            if overwriters.any(|it| !self.is_done(program, *it, entry, &entries)) {
                return true;
            }
            if entry.source == Source::Premise {
                continue;
            }
            let writers = program.code.writers.of(entry.slot.fact).iter().copied();
            let writers = writers.filter(|&rule| rule != self.goal && seen_rules.insert(rule));
            for fact in program.reach(writers.collect(), Vec::new(), false).1 {
                if seen_facts.insert(fact) {
                    pending.extend(entries.get(&fact).into_iter().flatten().copied());
                }
            }
        }
        false
    }

    /// Whether an overwriter has nothing more to do to `entry`. `entries` has every fact with a value.
    fn is_done(
        &self,
        program: &Compiled,
        Overwriter {
            rule,
            root,
            repeats,
        }: Overwriter,
        entry: &Entry,
        entries: &HashMap<FactId, Vec<&Entry>>,
    ) -> bool {
        let has_assigned = entry.source.rule() == Some(rule);
        if root == self.goal {
            return has_assigned && !repeats;
        }
        let has_all_it_reads = || {
            let read = program.reach(vec![root], Vec::new(), false).1;
            read.iter().all(|fact| entries.contains_key(fact))
        };
        if is_reaction(program, root) {
            return !repeats && (has_assigned || has_all_it_reads());
        }
        entry.source.firing() == Some(root.into())
    }
}

fn is_reaction(program: &Compiled, rule: RuleId) -> bool {
    matches!(
        program.catalogue.rule(rule).kind,
        RuleKind::Forward | RuleKind::Daemon
    )
}
