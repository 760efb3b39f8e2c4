//! Judges a duty by its window and its act, and concludes where a chain of duties ends.

use chrono::NaiveDate;

use super::locals::Locals;
use crate::check::model::FactId;
use crate::check::obligations::{Part, local};
use crate::compile::bytecode::Judgment;
use crate::engine::chaining::forward::{self, Change};
use crate::engine::machine::frames::Activation;
use crate::engine::machine::interpreter::Flow;
use crate::engine::machine::operands::Operands;
use crate::engine::{Environment, Extra, Machine, Slot, Source};
use crate::syntax::tree::{Limit, Standing};
use crate::value::Value;

/// How one duty stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DutyOutcome {
    pub stage: DutyStage,
    /// The first day on which an act counts.
    pub opens: Option<NaiveDate>,
    pub deadline: Option<NaiveDate>,
    /// The date of the act, whether or not it counted.
    pub acted: Option<NaiveDate>,
    /// Whether an act today would be too late.
    pub is_past: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DutyStage {
    /// The act was done within the window.
    Acted,
    Expired,
    Open,
    Uncertain,
}

impl DutyOutcome {
    /// A bound that the duty lacks is false. `act` is its date, or else whether it was done.
    fn new([today, opens, deadline, act]: [&Value; 4], limit: Option<Limit>) -> DutyOutcome {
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
        let stage = if *deadline == Value::Uncertain {
            DutyStage::Uncertain
        } else if is_ruled_out && is_past {
            DutyStage::Expired
        } else if is_ruled_out {
            DutyStage::Open
        } else if *act == Value::Uncertain || *opens == Value::Uncertain {
            DutyStage::Uncertain
        } else {
            DutyStage::Acted
        };
        DutyOutcome {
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

/// On the stack a standing is an integer. False means that no duty has arisen.
fn standing_value(standing: Standing) -> Value {
    Value::Integer(standing as i64)
}

/// A rule with several duties takes the standing that ranks highest.
fn rank(standing: &Value) -> u8 {
    if *standing == standing_value(Standing::Breached) {
        4
    } else if *standing == Value::Uncertain {
        3
    } else if *standing == standing_value(Standing::Pending) {
        2
    } else {
        u8::from(*standing == standing_value(Standing::Fulfilled))
    }
}

/// `Op::Standing`.
#[inline(never)]
pub(in crate::engine) fn push_standing(operands: &mut Operands, standing: Standing) {
    operands.push(standing_value(standing), None);
}

/// `Op::HasOpened`. It saves asking about an act that could not count yet.
#[inline(never)]
pub(in crate::engine) fn push_has_opened(operands: &mut Operands) {
    let days = date(operands.peek(2)).zip(date(operands.peek(1)));
    let is_early = days.is_some_and(|(today, opens)| today < opens);
    operands.push(Value::Boolean(!is_early), None);
}

/// `Op::Judge`. How the duty stood goes into the store, under a hidden fact, and becomes a reason for
/// what follows. That is how a report can give the deadline.
#[inline(never)]
pub(in crate::engine) fn judge(
    machine: &mut Machine,
    env: Environment,
    running: &Activation,
    judgment: &Judgment,
) -> Flow {
    let duty = env.program.catalogue.obligations.duty(judgment.duty);
    let operands = [3, 2, 1, 0].map(|depth| machine.operands.peek(depth));
    let outcome = DutyOutcome::new(operands, duty.limit);
    let extra = Extra::Duty(outcome);
    let slot = Slot {
        fact: duty.record,
        scope: running.scope,
    };
    let (source, store) = (source(machine, running), &mut machine.store);
    let known = store.latest(slot).and_then(|latest| {
        let mut history = store.history(latest);
        history.find(|&entry| store.extra(entry) == Some(&extra))
    });
    let entry = known.unwrap_or_else(|| {
        let entry = store.record(slot, Value::Boolean(true), source, &[]);
        store.attach(entry, extra);
        entry
    });
    let from = |date: Option<NaiveDate>| date.map_or(Value::Uncertain, Value::Date);
    let (value, flow) = match outcome.stage {
        DutyStage::Acted => (from(outcome.acted), Flow::Jump(judgment.branches[0])),
        DutyStage::Expired => (from(outcome.deadline), Flow::Jump(judgment.branches[1])),
        DutyStage::Open => (standing_value(Standing::Pending), Flow::Next),
        DutyStage::Uncertain => (Value::Uncertain, Flow::Next),
    };
    machine.operands.push(Value::Uncertain, Some(entry));
    machine.operands.merge(5, value);
    flow
}

/// `Op::Settle`.
#[inline(never)]
pub(in crate::engine) fn settle(
    operands: &mut Operands,
    locals: &mut Locals,
    running: &Activation,
) {
    let standing = locals.of(running, local::STANDING);
    if rank(operands.top()) > rank(&standing.value) {
        standing.value = operands.top().clone();
    }
    let reasons = operands.reasons_above(running.operands);
    standing.reasons.extend(reasons);
    operands.drop_last(1);
}

/// `Op::Conclude`. Unlike an assignment it waits for no other rule, since no other sets this fact.
pub(in crate::engine) fn conclude_standing(
    machine: &mut Machine,
    env: Environment,
    running: &Activation,
    fact: FactId,
) {
    let catalogue = &env.program.catalogue;
    let Some(Part::Standing(_, standing)) = catalogue.details(fact).part else {
        return;
    };
    let slot = machine.store.slot(catalogue, running.scope, fact);
    machine.pass.report_on(running, slot);
    let has_arisen = *machine.operands.top() != Value::Boolean(false);
    let value = match machine.operands.top() {
        Value::Uncertain => Value::Uncertain,
        end => Value::Boolean(*end == standing_value(standing)),
    };
    let change = match machine.store.value(slot) {
        Some(earlier) if !has_arisen || *earlier == value => return,
        Some(_) => Change::Replaced,
        None => Change::New,
    };
    let root = machine.stack.root_of(running);
    let read = machine.operands.reasons_above(root.operands);
    let reasons = machine
        .reason_list
        .gather(&machine.store, slot, read)
        .to_vec();
    machine.conclude(slot, value, source(machine, running), &reasons);
    forward::propagate_from(machine, running.mode, slot, change);
}

fn source(machine: &Machine, running: &Activation) -> Source {
    Source::Rule {
        rule: running.rule(),
        firing: machine.stack.root_of(running).routine,
        address: running.address,
    }
}
