//! Runs one routine's bytecode on all cases at once. Its jumps only go forwards, so one pass over
//! the instructions serves, with each case either on the present path or waiting at a later address.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::analysis::Analysis;
use super::bdd::{Bdds, CaseSet};
use super::operations::Evaluated;
use super::symbolic_value::{SymbolicValue, Term};
use super::symbols::{Symbols, TODAY, date_format};
use super::unchecked::Cause;
use crate::check::model::FactId;
use crate::compile::bytecode::{Address, Op, RoutineId};
use crate::value::Value;

pub(super) struct Run {
    pub routine: RoutineId,
    pub address: Address,
    pub is_finished: bool,
    /// The cases that reach `address`.
    pub path: CaseSet,
    pub stack: Vec<SymbolicValue>,
    /// The cases that have jumped ahead, with the operand that they took.
    jumps: BTreeMap<Address, (CaseSet, SymbolicValue)>,
    pub assigned: HashMap<FactId, SymbolicValue>,
    /// The cases in which a fact was assigned more than once.
    pub revised: HashMap<FactId, CaseSet>,
    /// The cases in which a `DETERMINE` was reached.
    pub determined: HashMap<FactId, CaseSet>,
    pub assignments: Vec<Assignment>,
    /// The cases in which some guard was uncertain.
    pub uncertain_guard: CaseSet,
    /// The cases in which the analysis cannot tell what the routine does.
    pub unfollowed: CaseSet,
}

/// One assignment, and what it assigns.
pub(super) struct Assignment {
    pub address: Address,
    pub target: FactId,
    pub value: SymbolicValue,
    pub is_guarded: bool,
}

impl Run {
    pub fn new(routine: RoutineId, address: Address) -> Run {
        Run {
            routine,
            address,
            is_finished: false,
            path: CaseSet::All,
            stack: Vec::new(),
            jumps: BTreeMap::new(),
            assigned: HashMap::default(),
            revised: HashMap::default(),
            determined: HashMap::default(),
            assignments: Vec::new(),
            uncertain_guard: CaseSet::Empty,
            unfollowed: CaseSet::Empty,
        }
    }

    /// Claims nothing about any case.
    pub fn abandon(&mut self) {
        *self = Run {
            is_finished: true,
            path: CaseSet::Empty,
            unfollowed: CaseSet::All,
            ..Run::new(self.routine, Address::MAX)
        };
    }

    /// The cases that have got this far.
    pub fn alive(&self, bdds: &mut Bdds) -> CaseSet {
        let waiting = self.jumps.values().map(|(cases, _)| cases);
        waiting.fold(self.path.clone(), |all, cases| bdds.or(&all, cases))
    }

    fn pop(&mut self) -> SymbolicValue {
        debug_assert!(!self.stack.is_empty(), "an operand is missing");
        self.stack.pop().unwrap_or_default()
    }

    fn push_known(&mut self, value: Value) {
        self.stack
            .push(SymbolicValue::of(Term::Known(value), &self.path));
    }

    fn jump(&mut self, bdds: &mut Bdds, to: Address, cases: &CaseSet, operand: SymbolicValue) {
        let waiting = self.jumps.entry(to).or_default();
        bdds.add(&mut waiting.0, cases);
        waiting.1.join(bdds, operand);
    }

    /// Sends on the cases in which the top operand is `term`. A guard's value is not needed again.
    fn jump_if(&mut self, bdds: &mut Bdds, term: Term, to: Address, is_guard: bool) -> CaseSet {
        let mut top = self.pop();
        let cases = top.remove(&term);
        self.path = top.cover(bdds);
        self.stack.push(top);
        let operand = if is_guard {
            SymbolicValue::default()
        } else {
            SymbolicValue::of(term, &cases)
        };
        self.jump(bdds, to, &cases, operand);
        cases
    }

    fn land(&mut self, bdds: &mut Bdds) {
        if let Some((cases, operand)) = self.jumps.remove(&self.address) {
            bdds.add(&mut self.path, &cases);
            if let Some(top) = self.stack.last_mut() {
                top.join(bdds, operand);
            }
        }
    }
}

impl Analysis<'_> {
    /// Runs to the end, or to a fact that has yet to be analysed, which it returns.
    pub(super) fn advance(&mut self, symbols: &mut Symbols, run: &mut Run) -> Option<FactId> {
        while !run.is_finished {
            run.land(&mut symbols.bdds);
            let op = self.program.code.ops[run.address as usize];
            if let Op::Load(fact) | Op::Determine(fact) = op
                && self.must_wait_for(run, fact)
            {
                return Some(fact);
            }
            symbols.has_guessed = false;
            self.set_aside_open_sets(&mut symbols.bdds, run, op);
            self.step(symbols, run, op);
            if symbols.has_guessed {
                self.note_unchecked(run.routine, Cause::Arithmetic);
            }
            if symbols.bdds.take_overflow() {
                self.note_unchecked(run.routine, Cause::Size);
                run.abandon();
            }
            run.address = run.address.saturating_add(1);
        }
        None
    }

    fn step(&mut self, symbols: &mut Symbols, run: &mut Run, op: Op) {
        let code = &self.program.code;
        let bdds = &mut symbols.bdds;
        let follows_guard = || matches!(code.ops[run.address as usize - 1], Op::Guard(_));
        match op {
            Op::Constant(index) => run.push_known(code.constants[index as usize].clone()),
            Op::Truth(truth) => run.push_known(Value::Boolean(truth)),
            Op::Today if symbols.any_day => {
                let format = date_format();
                let today = format.map(|format| symbols.answer(TODAY.to_owned(), &format));
                let today = today
                    .unwrap_or_default()
                    .within(&mut symbols.bdds, &run.path);
                run.path = today.cover(&mut symbols.bdds);
                run.stack.push(today);
            }
            Op::Today => run.push_known(symbols.clock.today()),
            Op::Load(fact) => {
                let value = self.load(bdds, run, fact);
                run.stack.push(value);
            }
            Op::Determine(fact) => {
                self.load(bdds, run, fact);
                bdds.add(run.determined.entry(fact).or_default(), &run.path);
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
                let evaluated = symbols.binary(&code.binaries[index as usize], &left, &right);
                self.push_worked(&mut symbols.bdds, run, evaluated);
            }
            Op::Unary(index) => {
                let unary = &code.unaries[index as usize];
                let evaluated = symbols.unary(&run.pop(), unary, |value, _| unary.apply(value));
                self.push_worked(&mut symbols.bdds, run, evaluated);
            }
            Op::Convert(index) => {
                let conversion = &code.conversions[index as usize];
                let evaluated = symbols.unary(&run.pop(), conversion, |value, clock| {
                    conversion.apply(value, clock)
                });
                self.push_worked(&mut symbols.bdds, run, evaluated);
            }
            Op::Jump(to) => {
                let cases = std::mem::take(&mut run.path);
                run.jump(bdds, to, &cases, SymbolicValue::default());
            }
            Op::JumpIfFalse(to) | Op::JumpIfTrue(to) => {
                let (truth, is_guard) = (matches!(op, Op::JumpIfTrue(_)), follows_guard());
                run.jump_if(bdds, Term::truth(truth), to, is_guard);
            }
            Op::JumpIfUncertain(to) | Op::Guard(to) => {
                let cases = run.jump_if(bdds, Term::UNCERTAIN, to, true);
                bdds.add(&mut run.uncertain_guard, &cases);
            }
            Op::Leave(depth) => run.stack.truncate(depth as usize),
            Op::Assign(fact) | Op::Accumulate(fact) => self.assign(bdds, run, fact),
            Op::Embed(_) => run.stack.push(SymbolicValue::default()),
            Op::Say(text) | Op::Write(_, text) | Op::Join(text) | Op::Fail(text) => {
                let embedded = code.texts[text as usize].embedded.len();
                run.stack.truncate(run.stack.len().saturating_sub(embedded));
                if matches!(op, Op::Join(_)) {
                    self.give_up_operand(bdds, run, Cause::Text);
                } else if matches!(op, Op::Fail(_)) {
                    self.give_up_path(bdds, run, Cause::Error);
                } else {
                    self.note_unchecked(run.routine, Cause::Words);
                }
            }
            Op::Now | Op::Random(_) => self.give_up_operand(bdds, run, Cause::NowOrRandom),
            Op::Unknown(_) => self.give_up_operand(bdds, run, Cause::UnknownTest),
            Op::LoopStart => self.give_up_operand(bdds, run, Cause::Loop),
            Op::Call { .. } => self.give_up_path(bdds, run, Cause::Call),
            Op::Forget(_) | Op::ForgetAll | Op::Quit { .. } => {
                self.give_up_path(bdds, run, Cause::Control);
            }
            Op::Introduce(_) | Op::LoopBack(_) => {}
            Op::Ask(_) | Op::Return => run.is_finished = true,
            Op::Copy(_)
            | Op::Merge
            | Op::LoadLocal(_)
            | Op::StoreLocal(_)
            | Op::BindLocal(_)
            | Op::Remember(_)
            | Op::Host(_)
            | Op::Apply(_)
            | Op::Stop
            | Op::This(_)
            | Op::Enter(_)
            | Op::SkipLoop { .. }
            | Op::Exit
            | Op::EachStart { .. }
            | Op::EachNext(_)
            | Op::Fold(_)
            | Op::EachEnd { .. }
            | Op::Annotate(_)
            | Op::ReadNote(_)
            | Op::Standing(_)
            | Op::HasOpened
            | Op::Judge(_)
            | Op::Settle
            | Op::Conclude(_)
            | Op::Weigh(_) => {
                self.note_unchecked(run.routine, Cause::Instruction);
                run.abandon();
            }
        }
    }

    fn assign(&mut self, bdds: &mut Bdds, run: &mut Run, target: FactId) {
        let value = run.pop();
        let mut now = value.clone();
        if let Some(earlier) = run.assigned.remove(&target) {
            let was_set = earlier.cover(bdds);
            let again = bdds.and(&was_set, &run.path);
            bdds.add(run.revised.entry(target).or_default(), &again);
            if self.has_several_rules(target) {
                // Whether this replaces the earlier value depends on which rule set that first.
                let withdrawn = bdds.and(&again, &value.cases_of(&Term::UNCERTAIN));
                self.give_up(bdds, run, &withdrawn, Cause::ReadBack);
            }
            let kept = earlier.outside(bdds, &run.path);
            now.join(bdds, kept);
        }
        run.assigned.insert(target, now);
        run.assignments.push(Assignment {
            address: run.address,
            target,
            value,
            is_guarded: !run.stack.is_empty(),
        });
    }

    /// An operation on sets can fail or be uncertain, so it is followed only for known operands.
    fn set_aside_open_sets(&mut self, bdds: &mut Bdds, run: &mut Run, op: Op) {
        let code = &self.program.code;
        let Some(works_on_sets) = code.operator_works_on_sets(op) else {
            return;
        };
        let first = run.stack.len().saturating_sub(op.operands_needed());
        let parts = || run.stack[first..].iter().flat_map(SymbolicValue::parts);
        let has_set = parts().any(|(term, _)| matches!(term, Term::Known(Value::Set(_))));
        if !works_on_sets && !has_set {
            return;
        }
        let open = parts().filter(|(term, _)| matches!(term, Term::Open(_)));
        let open = open.fold(CaseSet::Empty, |all, (_, cases)| bdds.or(&all, cases));
        let open = bdds.and(&open, &run.path);
        self.give_up(bdds, run, &open, Cause::Sets);
        run.path = bdds.minus(&run.path, &open);
        for operand in &mut run.stack[first..] {
            *operand = operand.within(bdds, &run.path);
        }
    }

    fn push_worked(&mut self, bdds: &mut Bdds, run: &mut Run, evaluated: Evaluated) {
        self.give_up(bdds, run, &evaluated.faults, Cause::Fault);
        run.path = bdds.minus(&run.path, &evaluated.faults);
        run.stack.push(evaluated.value);
    }

    pub(super) fn give_up(
        &mut self,
        bdds: &mut Bdds,
        run: &mut Run,
        cases: &CaseSet,
        cause: Cause,
    ) {
        if !cases.is_empty() {
            self.note_unchecked(run.routine, cause);
            bdds.add(&mut run.unfollowed, cases);
        }
    }

    fn give_up_path(&mut self, bdds: &mut Bdds, run: &mut Run, cause: Cause) {
        let cases = std::mem::take(&mut run.path);
        self.give_up(bdds, run, &cases, cause);
    }

    fn give_up_operand(&mut self, bdds: &mut Bdds, run: &mut Run, cause: Cause) {
        self.give_up_path(bdds, run, cause);
        run.stack.push(SymbolicValue::default());
    }
}
