//! What a stretch of instructions could do if it ran, itself or through the rules that it sets going.
//!
//! The engine asks this of code that an uncertain value kept from running: to make uncertain whatever a
//! loop would have set, and to say which results are in doubt. It is worked out only then, so loading a
//! program pays nothing for it.

use std::ops::Range;

use foldhash::HashSet;

use super::Compiled;
use super::bytecode::{Address, Effect, Op, RoutineId};
use crate::check::model::{FactId, RuleId};
use crate::check::records::Kinds;
use crate::syntax::tree::RuleKind;

#[derive(Debug, Default)]
pub(crate) struct Footprint {
    pub writes: Vec<Write>,
    /// The facts that the stretch itself assigns or determines, which a goal would report.
    pub reports: Vec<FactId>,
    /// Whether it can change what the rest of its rule does, by setting a local or by stopping.
    pub steers_rule: bool,
    /// Whether it can forget, exit, or pass control to another goal.
    pub steers_run: bool,
    /// Whether it has an `ERROR`.
    pub fails: bool,
    pub writes_document: bool,
}

/// One instruction that sets a fact.
#[derive(Debug)]
pub(crate) struct Write {
    pub fact: FactId,
    pub address: Address,
    /// Whether the instruction is in a called rule or a daemon, and not in the stretch itself.
    pub is_indirect: bool,
    pub instances: Rebinding,
}

/// How the instances in scope at an instruction differ from those at the start of the stretch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rebinding {
    /// The kinds for which any instance may be in scope.
    pub any: Kinds,
    /// Each `FOR` that names a record, outermost first, with the kinds that it binds.
    pub records: Vec<(Kinds, FactId)>,
}

impl Rebinding {
    /// Adds a `FOR` that names `record`, or with `None` a loop or a `FOR` on some other expression.
    fn with(&self, kinds: Kinds, record: Option<FactId>) -> Rebinding {
        let mut inner = self.clone();
        inner.records.retain(|(other, _)| !other.meets(kinds));
        // A record that is found through another of its kind could be any, so recursion ends here.
        let is_nested = inner.records.len() < self.records.len();
        match record {
            Some(record) if !is_nested => inner.records.push((kinds, record)),
            _ => inner.any |= kinds,
        }
        inner
    }
}

impl Compiled {
    /// The instructions that the `Guard` at this address decides on.
    pub fn guarded_by(&self, guard: Address, end: Address) -> Range<Address> {
        // The guard of a `REPEAT` comes after its body, and before the jump back.
        if let Op::LoopBack(top) = self.code.ops[end as usize - 1] {
            return top.min(guard + 1)..end;
        }
        guard + 1..end
    }

    /// `may_be_new` says whether reading a fact could give it its first value, which sets off daemons.
    pub fn footprint(
        &self,
        stretch: Range<Address>,
        may_be_new: impl Fn(FactId) -> bool,
    ) -> Footprint {
        let mut search = Search {
            program: self,
            may_be_new: &may_be_new,
            footprint: Footprint::default(),
            pending: Vec::new(),
            seen_rules: HashSet::default(),
            seen_facts: HashSet::default(),
        };
        search.read(stretch, None);
        while let Some((rule, instances)) = search.pending.pop() {
            search.read(self.code.addresses_of(rule.into()), Some(instances));
        }
        search.footprint
    }

    /// Whether a routine has an instruction that reads this fact.
    pub fn reads(&self, routine: RoutineId, fact: FactId) -> bool {
        let mut ops = self.code.ops_of(routine).iter();
        ops.any(|op| op.fact_read() == Some(fact) && !matches!(op, Op::Determine(_)))
    }
}

struct Search<'a> {
    program: &'a Compiled,
    may_be_new: &'a dyn Fn(FactId) -> bool,
    footprint: Footprint,
    /// The called rules and daemons that have yet to be read.
    pending: Vec<(RuleId, Rebinding)>,
    seen_rules: HashSet<(RuleId, Rebinding)>,
    seen_facts: HashSet<FactId>,
}

impl Search<'_> {
    /// `outer` is `None` for the stretch itself, and for a rule that it sets going, that rule's scope.
    fn read(&mut self, addresses: Range<Address>, outer: Option<Rebinding>) {
        let (catalogue, code) = (&self.program.catalogue, &self.program.code);
        let is_indirect = outer.is_some();
        let (mut instances, mut enclosing) = (outer.unwrap_or_default(), Vec::new());
        for address in addresses {
            let (op, before) = (code.ops[address as usize], &code.ops[..address as usize]);
            self.note_effect(op, is_indirect);
            if let Op::Enter(kind) = op {
                let kinds = catalogue.records.with_owners(kind.into_iter().collect());
                let record = match before {
                    [.., Op::Load(record), Op::Guard(_) | Op::JumpIfUncertain(_)] => Some(*record),
                    _ => None,
                };
                let inner = instances.with(kinds, record);
                enclosing.push(std::mem::replace(&mut instances, inner));
            } else if op == Op::Exit {
                instances = enclosing.pop().unwrap_or_default();
            } else if let Some(callee) = code.callee(op) {
                let instances = self.instances_of_callee(op, before, callee, &instances);
                self.add_rule(callee, instances);
            } else if let Some(fact) = op.fact_written() {
                self.footprint.writes.push(Write {
                    fact,
                    address,
                    is_indirect,
                    instances: instances.clone(),
                });
                self.add_daemons(fact, &instances);
            } else if let Some(fact) = op.fact_read()
                && (self.may_be_new)(fact)
            {
                self.add_daemons(fact, &instances);
            }
        }
    }

    fn note_effect(&mut self, op: Op, is_indirect: bool) {
        let footprint = &mut self.footprint;
        if !is_indirect {
            footprint.reports.extend(op.fact_reported());
            footprint.steers_rule |= matches!(op, Op::StoreLocal(_) | Op::Stop);
        }
        match op.effect() {
            Effect::Forgets => footprint.steers_run = true,
            Effect::EndsRun if matches!(op, Op::Fail(_)) => footprint.fails = true,
            Effect::EndsRun => footprint.steers_run = true,
            Effect::Calls => {
                footprint.steers_run |=
                    matches!(op, Op::Call { returns, as_goal, .. } if as_goal || !returns);
            }
            Effect::Outputs => footprint.writes_document |= matches!(op, Op::Write(..)),
            Effect::Computes
            | Effect::Loops
            | Effect::UsesRuleState
            | Effect::Concludes
            | Effect::EndsRoutine => {}
        }
    }

    /// `before` are the instructions up to the call.
    fn instances_of_callee(
        &self,
        call: Op,
        before: &[Op],
        callee: RuleId,
        instances: &Rebinding,
    ) -> Rebinding {
        let (records, code) = (&self.program.catalogue.records, &self.program.code);
        if !matches!(call, Op::Apply(number) if code.applications[number as usize].has_instance) {
            return instances.clone();
        }
        let record = match before {
            [.., Op::Load(record)] => Some(*record),
            _ => None,
        };
        instances.with(records.of_rule(callee), record)
    }

    fn add_rule(&mut self, rule: RuleId, instances: Rebinding) {
        if self.seen_rules.insert((rule, instances.clone())) {
            self.pending.push((rule, instances));
        }
    }

    /// Adds the daemons and forward rules that a new value of `fact` sets off, directly or through what
    /// plain rules conclude from it.
    fn add_daemons(&mut self, fact: FactId, instances: &Rebinding) {
        let (catalogue, code) = (&self.program.catalogue, &self.program.code);
        if !code.has_daemons {
            return;
        }
        let mut changed = vec![fact];
        while let Some(fact) = changed.pop() {
            if !self.seen_facts.insert(fact) {
                continue;
            }
            for &rule in (code.readers.of(fact).iter()).chain(code.distant_readers.of(fact)) {
                if catalogue.rule(rule).kind != RuleKind::Plain {
                    self.add_rule(rule, instances.clone());
                } else if !catalogue.rule(rule).is_goal {
                    let ops = code.ops_of(rule.into()).iter();
                    changed.extend(ops.filter_map(|op| op.fact_written()));
                }
            }
        }
    }
}
