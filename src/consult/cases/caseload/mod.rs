//! Many cases for one goal. Each is a consultation with its facts preset, though most are decided
//! a block at a time, in columns.

mod block;
mod field;
mod instances;
mod worker;

pub(crate) use block::{Block, Storage};
pub(crate) use field::Field;
pub(crate) use worker::{BlockWorker, CaseError, Decision};

use foldhash::HashSet;

use crate::check::model::RuleId;
use crate::compile::bytecode::Op;
use crate::compile::{Compiled, Program};
pub(crate) use crate::consult::facts::json::Given;
pub(crate) use crate::consult::facts::saved::repeated_name;
pub(crate) use crate::consult::facts::slots::{NamedSlot, Slots};
use crate::consult::{Consultation, Rejection, Settings};
use crate::engine::columns::Plan;
pub(crate) use crate::engine::columns::{Mask, ROWS, Table};
use crate::engine::{Halt, Premise, Slot};
use crate::source::limits;
use crate::syntax::tree::RuleKind;
use crate::value::Clock;

/// What every case has in common. Each thread decides cases with its own [`BlockWorker`].
pub(crate) struct Caseload {
    /// Has the goal, clock and seed, and no facts.
    blank: Consultation,
    defaults: Vec<Premise>,
    /// The defaults that no column holds.
    nested_defaults: Vec<Premise>,
    /// One that lacks the instances that its fact needs stands for all of them.
    outputs: Vec<Slot>,
    /// Whether the outputs are worked out after the goal, as opposed to being those that it reports.
    seeks_outputs: bool,
    /// Whether a value that is reached before a question is sure to outlast the answer.
    keeps_early_values: bool,
    explains: bool,
    plan: Option<Plan>,
}

/// Settles the goal and the default facts of a [`Caseload`].
pub(crate) struct CaseloadBuilder {
    consultation: Consultation,
    goal: Option<RuleId>,
}

impl CaseloadBuilder {
    pub fn new(program: &Program, mut settings: Settings) -> CaseloadBuilder {
        settings.verbose = false;
        CaseloadBuilder {
            consultation: Consultation::new(program, settings),
            goal: None,
        }
    }

    pub fn set_goal(&mut self, pattern: &str) -> bool {
        self.goal = self.consultation.compiled().find_rule(pattern, true);
        self.goal.is_some()
    }

    /// Takes saved facts for the cases that lack them. Returns what was left out.
    pub fn load_defaults(&mut self, json: &str) -> Result<Vec<String>, Rejection> {
        let (left_out, has_goal) = self.consultation.load_with_goal(json, self.goal)?;
        self.goal = has_goal.then_some(self.consultation.goal);
        Ok(left_out)
    }

    /// The name of the goal, if it is only the first of several.
    pub fn assumed_goal(&self) -> Option<String> {
        let has_rivals = self.consultation.compiled().goals().nth(1).is_some();
        (self.goal.is_none() && has_rivals).then(|| self.consultation.goal())
    }

    pub fn slots(&self) -> Slots<'_> {
        self.consultation.slots()
    }

    /// With no facts `shown`, the outputs are those that the goal reports.
    pub fn into_caseload(self, shown: Vec<Slot>, explains: bool) -> Caseload {
        let mut blank = self.consultation;
        let (nested_defaults, defaults) = (blank.all_premises().into_iter())
            .partition(|default| block::is_nested(blank.compiled(), default.slot));
        blank.goal = self.goal.unwrap_or(blank.goal);
        blank
            .machine
            .start_unattended(&blank.program.0, blank.goal, &[]);
        blank.halt = Halt::Finished;
        let (program, goal) = (blank.compiled(), blank.goal);
        let reported = reportable_facts(program, goal, false);
        let seeks_outputs = !shown.is_empty() || reported.is_empty();
        // Columns keep no reasons and count no steps.
        let suits_columns = !explains && blank.settings.max_steps >= limits::DEFAULT_STEPS;
        Caseload {
            defaults,
            nested_defaults,
            outputs: match (shown.is_empty(), reported.is_empty()) {
                (false, _) => shown,
                (true, false) => reported,
                (true, true) => reportable_facts(program, goal, true),
            },
            seeks_outputs,
            keeps_early_values: !changes_values(program, goal),
            explains,
            plan: suits_columns.then(|| Plan::new(program, goal)).flatten(),
            blank,
        }
    }
}

impl Caseload {
    pub fn program(&self) -> &Compiled {
        self.blank.compiled()
    }

    pub fn clock(&self) -> &Clock {
        &self.blank.clock
    }

    pub fn slots(&self) -> Slots<'_> {
        self.blank.slots()
    }

    pub fn outputs(&self) -> &[Slot] {
        &self.outputs
    }

    pub fn explains(&self) -> bool {
        self.explains
    }

    pub fn uses_columns(&self) -> bool {
        self.plan.is_some()
    }
}

/// The facts that the goal, or a goal that it calls, may assign or determine, in the order written.
/// With `through_calls`, those of every rule that it calls.
fn reportable_facts(program: &Compiled, goal: RuleId, through_calls: bool) -> Vec<Slot> {
    let (mut facts, mut listed) = (Vec::new(), HashSet::default());
    let mut visited = HashSet::from_iter([(goal, true)]);
    let mut running = vec![(program.code.ops_of(goal.into()).iter(), true)];
    while let Some((ops, reports)) = running.last_mut() {
        match ops.next().copied() {
            Some(
                Op::Assign(fact) | Op::Accumulate(fact) | Op::Conclude(fact) | Op::Determine(fact),
            ) if *reports => {
                let details = program.catalogue.details(fact);
                if !details.system && !details.unreported && !details.hidden && listed.insert(fact)
                {
                    facts.push(Slot::shared(fact));
                }
            }
            Some(op) => {
                let reports = through_calls || matches!(op, Op::Call { as_goal: true, .. });
                if let Some(rule) = program.code.callee(op)
                    && visited.insert((rule, reports))
                {
                    running.push((program.code.ops_of(rule.into()).iter(), reports));
                }
            }
            None => drop(running.pop()),
        }
    }
    facts
}

/// Whether the program could give a fact one value and, once it knew more, another.
fn changes_values(program: &Compiled, goal: RuleId) -> bool {
    let (catalogue, code) = (&program.catalogue, &program.code);
    let mut setters = vec![None; catalogue.facts.len()];
    let applied: HashSet<RuleId> = code.applications.iter().map(|it| it.rule).collect();
    catalogue.rule_ids().any(|rule| {
        let (kind, ops) = (catalogue.rule(rule).kind, code.ops_of(rule.into()));
        let is_chained = rule != goal && matches!(kind, RuleKind::Plain | RuleKind::Backward);
        let mut targets = ops.iter().filter_map(|op| op.fact_written());
        let first = targets.clone().next();
        // Only a rule that is fired for its one target is sure to leave another's value alone.
        let overwrites = !is_chained || targets.clone().any(|fact| Some(fact) != first);
        let has_rival = targets.any(|fact| {
            let (other, other_overwrites) =
                *setters[fact.index()].get_or_insert((rule, overwrites));
            other != rule && (overwrites || other_overwrites)
        });
        let looks_back = |op: &Op| matches!(op, Op::Unknown(_) | Op::Forget(_) | Op::ForgetAll);
        // A rule that runs for other arguments, or for another instance, is its own rival.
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
