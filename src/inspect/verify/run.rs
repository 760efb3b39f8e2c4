//! Runs one routine's bytecode on all cases at once. Its jumps only go forwards, so one pass over
//! the instructions serves, with each case either on the present path or waiting at a later address.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::analysis::Analysis;
use super::gaps::Gap;
use super::logic::{Logic, Set};
use super::operations::Worked;
use super::split::{Split, Term};
use super::symbols::{Symbols, TODAY, date_format};
use crate::check::model::FactId;
use crate::compile::bytecode::{Address, Op, RoutineId};
use crate::value::Value;

pub(super) struct Run {
    pub routine: RoutineId,
    pub address: Address,
    pub is_finished: bool,
    /// The cases that reach `address`.
    pub path: Set,
    pub stack: Vec<Split>,
    /// The cases that have jumped ahead, with the operand that they took.
    jumps: BTreeMap<Address, (Set, Split)>,
    pub assigned: HashMap<FactId, Split>,
    /// The cases in which a fact was assigned more than once.
    pub revised: HashMap<FactId, Set>,
    /// The cases in which a `DETERMINE` was reached.
    pub determined: HashMap<FactId, Set>,
    pub sites: Vec<Site>,
    /// The cases in which some guard was uncertain.
    pub doubted: Set,
    /// The cases in which the analysis cannot tell what the routine does.
    pub beyond: Set,
}

/// One assignment, and what it assigns.
pub(super) struct Site {
    pub address: Address,
    pub target: FactId,
    pub value: Split,
    pub is_guarded: bool,
}

impl Run {
    pub fn new(routine: RoutineId, address: Address) -> Run {
        Run {
            routine,
            address,
            is_finished: false,
            path: Set::All,
            stack: Vec::new(),
            jumps: BTreeMap::new(),
            assigned: HashMap::default(),
            revised: HashMap::default(),
            determined: HashMap::default(),
            sites: Vec::new(),
            doubted: Set::Empty,
            beyond: Set::Empty,
        }
    }

    /// Claims nothing about any case.
    pub fn abandon(&mut self) {
        *self = Run {
            is_finished: true,
            path: Set::Empty,
            beyond: Set::All,
            ..Run::new(self.routine, Address::MAX)
        };
    }

    /// The cases that have got this far.
    pub fn alive(&self, logic: &mut Logic) -> Set {
        let waiting = self.jumps.values().map(|(cases, _)| cases);
        waiting.fold(self.path.clone(), |all, cases| logic.or(&all, cases))
    }

    fn pop(&mut self) -> Split {
        self.stack.pop().unwrap_or_default()
    }

    fn push_known(&mut self, value: Value) {
        self.stack.push(Split::of(Term::Known(value), &self.path));
    }

    fn jump(&mut self, logic: &mut Logic, to: Address, cases: &Set, operand: Split) {
        let waiting = self.jumps.entry(to).or_default();
        logic.add(&mut waiting.0, cases);
        waiting.1.join(logic, operand);
    }

    /// Sends on the cases in which the top operand is `term`. A guard's value is not needed again.
    fn jump_if(&mut self, logic: &mut Logic, term: Term, to: Address, is_guard: bool) -> Set {
        let mut top = self.pop();
        let cases = top.remove(&term);
        self.path = top.cover(logic);
        self.stack.push(top);
        let operand = if is_guard {
            Split::default()
        } else {
            Split::of(term, &cases)
        };
        self.jump(logic, to, &cases, operand);
        cases
    }

    fn land(&mut self, logic: &mut Logic) {
        if let Some((cases, operand)) = self.jumps.remove(&self.address) {
            logic.add(&mut self.path, &cases);
            if let Some(top) = self.stack.last_mut() {
                top.join(logic, operand);
            }
        }
    }
}

impl Analysis<'_> {
    /// Runs to the end, or to a fact that has yet to be analysed, which it returns.
    pub(super) fn advance(&mut self, symbols: &mut Symbols, run: &mut Run) -> Option<FactId> {
        while !run.is_finished {
            run.land(&mut symbols.logic);
            let op = self.program.code.ops[run.address as usize];
            if let Op::Load(fact) | Op::Determine(fact) = op
                && self.must_wait_for(run, fact)
            {
                return Some(fact);
            }
            symbols.has_guessed = false;
            self.set_aside_open_sets(&mut symbols.logic, run, op);
            self.step(symbols, run, op);
            if symbols.has_guessed {
                self.note_gap(run.routine, Gap::Arithmetic);
            }
            if symbols.logic.take_overflow() {
                self.note_gap(run.routine, Gap::Size);
                run.abandon();
            }
            run.address = run.address.saturating_add(1);
        }
        None
    }

    fn step(&mut self, symbols: &mut Symbols, run: &mut Run, op: Op) {
        let code = &self.program.code;
        let logic = &mut symbols.logic;
        let follows_guard = || matches!(code.ops[run.address as usize - 1], Op::JumpIfUncertain(_));
        match op {
            Op::Constant(index) => run.push_known(code.constants[index as usize].clone()),
            Op::Truth(truth) => run.push_known(Value::Boolean(truth)),
            Op::Today if symbols.any_day => {
                let format = date_format();
                let today = format.map(|format| symbols.answer(TODAY.to_owned(), &format));
                let today = today
                    .unwrap_or_default()
                    .within(&mut symbols.logic, &run.path);
                run.path = today.cover(&mut symbols.logic);
                run.stack.push(today);
            }
            Op::Today => run.push_known(symbols.clock.today()),
            Op::Load(fact) => {
                let value = self.load(logic, run, fact);
                run.stack.push(value);
            }
            Op::Determine(fact) => {
                self.load(logic, run, fact);
                logic.add(run.determined.entry(fact).or_default(), &run.path);
            }
            Op::IsUncertain => {
                let value = symbols.map(&run.pop(), |term| Term::truth(*term == Term::UNCERTAIN));
                run.stack.push(value);
            }
            Op::Not => {
                let value = symbols.map(&run.pop(), |term| match term {
                    Term::Known(Value::Boolean(truth)) => Term::truth(!truth),
                    _ => Term::UNCERTAIN,
                });
                run.stack.push(value);
            }
            Op::And | Op::Or => {
                let (right, left) = (run.pop(), run.pop());
                run.stack.push(symbols.connect(&left, &right, op == Op::Or));
            }
            Op::Binary(index) => {
                let (right, left) = (run.pop(), run.pop());
                let worked = symbols.binary(&code.binaries[index as usize], &left, &right);
                self.push_worked(&mut symbols.logic, run, worked);
            }
            Op::Unary(index) => {
                let unary = &code.unaries[index as usize];
                let worked = symbols.unary(&run.pop(), unary, |value, _| unary.apply(value));
                self.push_worked(&mut symbols.logic, run, worked);
            }
            Op::Convert(index) => {
                let conversion = &code.conversions[index as usize];
                let worked = symbols.unary(&run.pop(), conversion, |value, clock| {
                    conversion.apply(value, clock)
                });
                self.push_worked(&mut symbols.logic, run, worked);
            }
            Op::Jump(to) => {
                let cases = std::mem::take(&mut run.path);
                run.jump(logic, to, &cases, Split::default());
            }
            Op::JumpIfFalse(to) | Op::JumpIfTrue(to) => {
                let (truth, is_guard) = (matches!(op, Op::JumpIfTrue(_)), follows_guard());
                run.jump_if(logic, Term::truth(truth), to, is_guard);
            }
            Op::JumpIfUncertain(to) => {
                let cases = run.jump_if(logic, Term::UNCERTAIN, to, true);
                logic.add(&mut run.doubted, &cases);
            }
            Op::Leave(depth) => run.stack.truncate(depth as usize),
            Op::Assign(fact) | Op::Accumulate(fact) => self.assign(logic, run, fact),
            Op::Embed(_) => run.stack.push(Split::default()),
            Op::Say(text) | Op::Write(_, text) | Op::Join(text) | Op::Fail(text) => {
                let embedded = code.texts[text as usize].embedded.len();
                run.stack.truncate(run.stack.len().saturating_sub(embedded));
                match op {
                    Op::Join(_) => self.give_up_operand(logic, run, Gap::Text),
                    Op::Fail(_) => self.give_up_path(logic, run, Gap::Error),
                    _ => self.note_gap(run.routine, Gap::Words),
                }
            }
            Op::Now | Op::Random(_) => self.give_up_operand(logic, run, Gap::NowOrRandom),
            Op::Unknown(_) => self.give_up_operand(logic, run, Gap::UnknownTest),
            Op::LoopStart => self.give_up_operand(logic, run, Gap::Loop),
            Op::Call { .. } => self.give_up_path(logic, run, Gap::Call),
            Op::Forget(_) | Op::ForgetAll | Op::Quit { .. } => {
                self.give_up_path(logic, run, Gap::Control);
            }
            Op::Introduce(_) | Op::LoopBack(_) => {}
            Op::Ask(_) | Op::Return => run.is_finished = true,
            _ => {
                self.note_gap(run.routine, Gap::Instruction);
                run.abandon();
            }
        }
    }

    fn assign(&mut self, logic: &mut Logic, run: &mut Run, target: FactId) {
        let value = run.pop();
        let mut now = value.clone();
        if let Some(earlier) = run.assigned.remove(&target) {
            let was_set = earlier.cover(logic);
            let again = logic.and(&was_set, &run.path);
            logic.add(run.revised.entry(target).or_default(), &again);
            if self.has_rivals(target) {
                // Whether this replaces the earlier value depends on which rule set that first.
                let withdrawn = logic.and(&again, &value.cases_of(&Term::UNCERTAIN));
                self.give_up(logic, run, &withdrawn, Gap::ReadBack);
            }
            let kept = earlier.outside(logic, &run.path);
            now.join(logic, kept);
        }
        run.assigned.insert(target, now);
        run.sites.push(Site {
            address: run.address,
            target,
            value,
            is_guarded: !run.stack.is_empty(),
        });
    }

    /// An operation on sets can fail or be uncertain, so it is followed only for known operands.
    fn set_aside_open_sets(&mut self, logic: &mut Logic, run: &mut Run, op: Op) {
        let code = &self.program.code;
        let (works_on_sets, count) = match op {
            Op::Binary(index) => (code.binaries[index as usize].works_on_sets(), 2),
            Op::Unary(index) => (code.unaries[index as usize].works_on_sets(), 1),
            Op::Convert(index) => (code.conversions[index as usize].works_on_sets(), 1),
            _ => return,
        };
        let first = run.stack.len().saturating_sub(count);
        let parts = || run.stack[first..].iter().flat_map(Split::parts);
        let has_set = parts().any(|(term, _)| matches!(term, Term::Known(Value::Set(_))));
        if !works_on_sets && !has_set {
            return;
        }
        let open = parts().filter(|(term, _)| matches!(term, Term::Open(_)));
        let open = open.fold(Set::Empty, |all, (_, cases)| logic.or(&all, cases));
        let open = logic.and(&open, &run.path);
        self.give_up(logic, run, &open, Gap::Sets);
        run.path = logic.minus(&run.path, &open);
        for operand in &mut run.stack[first..] {
            *operand = operand.within(logic, &run.path);
        }
    }

    fn push_worked(&mut self, logic: &mut Logic, run: &mut Run, worked: Worked) {
        self.give_up(logic, run, &worked.faults, Gap::Fault);
        run.path = logic.minus(&run.path, &worked.faults);
        run.stack.push(worked.value);
    }

    pub(super) fn give_up(&mut self, logic: &mut Logic, run: &mut Run, cases: &Set, gap: Gap) {
        if !cases.is_empty() {
            self.note_gap(run.routine, gap);
            logic.add(&mut run.beyond, cases);
        }
    }

    fn give_up_path(&mut self, logic: &mut Logic, run: &mut Run, gap: Gap) {
        let cases = std::mem::take(&mut run.path);
        self.give_up(logic, run, &cases, gap);
    }

    fn give_up_operand(&mut self, logic: &mut Logic, run: &mut Run, gap: Gap) {
        self.give_up_path(logic, run, gap);
        run.stack.push(Split::default());
    }
}
