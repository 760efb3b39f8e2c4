//! Which rules and facts a rule or a fact can lead to, found from the bytecode without running it.

use foldhash::HashSet;

use super::Compiled;
use super::bytecode::Op;
use crate::check::model::{FactId, RuleId};
use crate::syntax::tree::RuleKind;

impl Compiled {
    /// The facts that the bounds of a fact's ranges read, in order.
    pub fn facts_in_ranges(&self, fact: FactId) -> impl Iterator<Item = FactId> {
        let question = self.code.questions.get(&fact);
        question.into_iter().flat_map(|question| {
            let start = self.code.routine(question.routine).start;
            let ops = self.code.ops_of(question.routine).iter().zip(start..);
            let is_for_wording =
                |op: &Op, address| matches!(op, Op::Embed(_)) && self.code.is_only_wording(address);
            ops.filter(move |&(op, address)| !is_for_wording(op, address))
                .filter_map(|(op, _)| op.fact_read())
        })
    }

    /// Of all the facts that running `rule` and seeking `facts` could read, those that some other
    /// rule adds to or sets as a step of a procedure. They may change until the goal is over.
    pub fn unsettled_facts(
        &self,
        rule: Option<RuleId>,
        facts: Vec<FactId>,
    ) -> impl Iterator<Item = FactId> {
        let own = self.reach(rule.into_iter().collect(), Vec::new(), false).0;
        let read = self.reach(rule.into_iter().collect(), facts, true).1;
        let others = self
            .catalogue
            .rule_ids()
            .filter(move |rule| !own.contains(rule));
        let changed = others.flat_map(|rule| {
            let is_procedure = matches!(
                self.catalogue.rule(rule).kind,
                RuleKind::Procedure | RuleKind::Document
            );
            let ops = self.code.ops_of(rule.into()).iter();
            ops.filter(move |op| is_procedure || matches!(op, Op::Accumulate(_)))
                .filter_map(|op| op.fact_written())
        });
        changed.filter(move |fact| read.contains(fact))
    }

    /// The rules that are called, or with `chains` also fired for a fact, and the facts that they read.
    pub fn reach(
        &self,
        mut rules: Vec<RuleId>,
        mut facts: Vec<FactId>,
        chains: bool,
    ) -> (HashSet<RuleId>, HashSet<FactId>) {
        let (mut run, mut read) = (HashSet::default(), HashSet::default());
        loop {
            for fact in facts.drain(..).filter(|&fact| read.insert(fact) && chains) {
                rules.extend(self.code.writers.of(fact));
            }
            let Some(rule) = rules.pop() else {
                return (run, read);
            };
            if run.insert(rule) {
                for &op in self.code.ops_of(rule.into()) {
                    rules.extend(self.code.callee(op));
                    facts.extend(op.fact_read());
                }
            }
        }
    }
}
