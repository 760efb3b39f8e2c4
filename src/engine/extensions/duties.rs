//! Judges a duty by its window and its act, and concludes where a chain ends.

use chrono::NaiveDate;

use crate::check::model::{FactId, RuleId};
use crate::check::obligations::{Part, local};
use crate::compile::bytecode::Judgment;
use crate::engine::machine::frames::Activation;
use crate::engine::machine::interpreter::Flow;
use crate::engine::{Annex, Machine, Slot, Source, World};
use crate::syntax::tree::{Limit, Standing};
use crate::value::Value;

/// How one duty stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Finding {
    pub stage: Stage,
    /// The first day on which an act counts.
    pub opens: Option<NaiveDate>,
    pub deadline: Option<NaiveDate>,
    /// The date of the act, whether or not it counted.
    pub acted: Option<NaiveDate>,
    /// Whether an act today would be too late.
    pub is_past: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// The act was done within the window.
    Acted,
    Expired,
    Open,
    Uncertain,
}

impl Finding {
    /// A bound that the duty lacks is false. `act` is its date, or else whether it was done.
    fn new([today, opens, deadline, act]: [&Value; 4], limit: Option<Limit>) -> Finding {
        let is_late = |day: &Value| {
            let days = date(day).zip(date(deadline));
            days.is_some_and(|(day, deadline)| {
                day > deadline || (day == deadline && limit == Some(Limit::Before))
            })
        };
        let precedes = |one: &Value, other: &Value| {
            date(one)
                .zip(date(other))
                .is_some_and(|(one, other)| one < other)
        };
        let is_past = is_late(today);
        let is_ruled_out = *act == Value::Boolean(false)
            || is_late(act)
            || precedes(act, opens)
            || precedes(today, act);
        let stage = match is_ruled_out {
            _ if *deadline == Value::Uncertain => Stage::Uncertain,
            true if is_past => Stage::Expired,
            true => Stage::Open,
            false if *act == Value::Uncertain || *opens == Value::Uncertain => Stage::Uncertain,
            false => Stage::Acted,
        };
        Finding {
            stage,
            opens: date(opens),
            deadline: date(deadline),
            acted: date(act),
            is_past,
        }
    }
}

fn date(value: &Value) -> Option<NaiveDate> {
    match value {
        Value::Date(date) => Some(*date),
        _ => None,
    }
}

pub(in crate::engine) fn standing_value(standing: Standing) -> Value {
    Value::Integer(standing as i64)
}

/// Of two ends of a rule's duties, the one that weighs more is the rule's.
fn weight(end: &Value) -> u8 {
    match end {
        _ if *end == standing_value(Standing::Breached) => 4,
        Value::Uncertain => 3,
        _ if *end == standing_value(Standing::Pending) => 2,
        Value::Integer(_) => 1,
        _ => 0,
    }
}

impl Machine {
    /// Pushes whether an act could count yet, which saves asking about one that could not.
    pub(in crate::engine) fn has_opened(&mut self) {
        let (today, opens) = (self.operands.peek(2), self.operands.peek(1));
        let is_early = date(today)
            .zip(date(opens))
            .is_some_and(|(today, opens)| today < opens);
        self.operands.push(Value::Boolean(!is_early), None);
    }

    /// Replaces a duty's operands with the date from which a branch runs, and goes to that branch.
    /// If neither applies yet, it leaves where the chain stands.
    pub(in crate::engine) fn judge(
        &mut self,
        world: World,
        running: Activation,
        judgment: &Judgment,
    ) -> Flow {
        let duty = world.program.catalogue.obligations.duty(judgment.duty);
        let finding = Finding::new(
            [3, 2, 1, 0].map(|depth| self.operands.peek(depth)),
            duty.limit,
        );
        let annex = Annex::Duty(finding);
        let record = Slot {
            fact: duty.record,
            scope: running.scope,
        };
        let mut earlier = self
            .store
            .latest(record)
            .into_iter()
            .flat_map(|latest| self.store.history(latest));
        let known = earlier.find(|&entry| self.store.annex(entry) == Some(&annex));
        drop(earlier);
        let entry = known.unwrap_or_else(|| {
            let source = self.source(running);
            let entry = self.store.record(record, Value::Boolean(true), source, &[]);
            self.store.attach(entry, annex);
            entry
        });
        let from = |date: Option<NaiveDate>| date.map_or(Value::Uncertain, Value::Date);
        let (value, flow) = match finding.stage {
            Stage::Acted => (from(finding.acted), Flow::Jump(judgment.branches[0])),
            Stage::Expired => (from(finding.deadline), Flow::Jump(judgment.branches[1])),
            Stage::Open => (standing_value(Standing::Pending), Flow::Next),
            Stage::Uncertain => (Value::Uncertain, Flow::Next),
        };
        self.operands.push(Value::Uncertain, Some(entry));
        self.operands.merge(5, value);
        flow
    }

    /// Pops the end of one duty into the end of its rule.
    pub(in crate::engine) fn settle_chain(&mut self, running: Activation) {
        let local = self.stack.local(running, local::STANDING);
        if weight(self.operands.top()) > weight(&local.value) {
            local.value = self.operands.top().clone();
        }
        local
            .reasons
            .extend(self.operands.reasons_above(running.operands));
        self.operands.drop_last(1);
    }

    /// Gives one of a rule's three facts its value from the end of the chain, which is on the
    /// stack. Unlike an assignment, this waits for no other rule, since only this run can know it.
    pub(in crate::engine) fn conclude_standing(
        &mut self,
        world: World,
        running: Activation,
        fact: FactId,
    ) {
        let Some(Part::Standing(_, standing)) = world.program.catalogue.details(fact).part else {
            return;
        };
        let slot = self.slot(world, running.scope, fact);
        self.report_on(running, slot);
        let (has_arisen, value) = match self.operands.top() {
            Value::Uncertain => (true, Value::Uncertain),
            end => (
                *end != Value::Boolean(false),
                Value::Boolean(*end == standing_value(standing)),
            ),
        };
        let earlier = self.store.latest(slot).map(|entry| self.store.entry(entry));
        if earlier.is_some_and(|entry| !has_arisen || entry.value == value) {
            return;
        }
        let changed = earlier.is_some();
        let base = self
            .stack
            .activation(running.root as usize)
            .map_or(running.operands, |root| root.operands);
        let read = self.operands.reasons_above(base);
        let reasons = self.scratch.gather(&self.store, slot, read).to_vec();
        let source = self.source(running);
        self.conclude(slot, value, source, &reasons);
        self.push_reaction(slot, changed, !running.mode.is_silent());
    }

    fn source(&mut self, running: Activation) -> Source {
        let root = self.stack.activation(running.root as usize);
        Source::Rule {
            rule: RuleId::new(running.routine.index()),
            firing: root.map_or(running.routine, |root| root.routine),
            address: running.address,
        }
    }
}
