//! Backward chaining on all cases at once, with its own stack so that any depth is safe.
//!
//! The engine also chains forwards. That reaches the same values sooner, except where the order
//! of events matters, and those cases are set aside as unfollowed.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::bdd::Bdds;
use super::extensions::why_routine_is_unchecked;
use super::run::Run;
use super::symbolic_value::{SymbolicValue, Term};
use super::symbols::Symbols;
use super::unchecked::{Cause, Subject};
use super::usage::Usage;
use super::values::FactValue;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::RoutineId;

pub(super) struct Analysis<'a> {
    pub program: &'a Compiled,
    pub goal: RuleId,
    pub usage: Usage,
    /// Each routine that has started, except the one that is being advanced.
    pub runs: HashMap<RoutineId, Run>,
    pub facts: HashMap<FactId, FactValue>,
    pub unchecked: BTreeSet<(Subject, Cause)>,
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    Routine(RoutineId),
    /// A fact, and how many of its rules have been started.
    Fact(FactId, usize),
}

/// Where a rule gets the value of a fact from.
#[derive(PartialEq)]
enum Access {
    /// From the value that all of the fact's rules and its question give.
    Shared,
    /// From what the rule has itself assigned so far.
    Own,
    /// Nowhere, as the fact itself is beyond the analysis.
    Unchecked(Cause),
    /// Nowhere, as the fact is still being worked out.
    Circular,
}

impl<'a> Analysis<'a> {
    /// Runs the goal, and so all that it needs.
    pub fn new(program: &'a Compiled, goal: RuleId, symbols: &mut Symbols) -> Analysis<'a> {
        let mut analysis = Analysis {
            program,
            goal,
            usage: Usage::of(program),
            runs: HashMap::default(),
            facts: HashMap::default(),
            unchecked: BTreeSet::new(),
        };
        analysis.complete(symbols, Task::Routine(goal.into()));
        analysis
    }

    /// Does a task, and first every task that it turns out to need.
    pub fn complete(&mut self, symbols: &mut Symbols, task: Task) {
        let (code, mut tasks) = (&self.program.code, vec![task]);
        while let Some(task) = tasks.pop() {
            match task {
                Task::Routine(routine) => {
                    let begun = self.runs.remove(&routine);
                    let mut run = begun.unwrap_or_else(|| self.begin(routine));
                    let needed = self.advance(symbols, &mut run);
                    if symbols.bdds.take_overflow() {
                        self.note_unchecked(routine, Cause::Size);
                        run.abandon();
                    } else if let Some(fact) = needed {
                        tasks.extend([task, Task::Fact(fact, 0)]);
                    }
                    self.runs.insert(routine, run);
                }
                Task::Fact(fact, _) if self.facts.contains_key(&fact) => {}
                Task::Fact(fact, started) => {
                    let writers = code.writers.of(fact);
                    let question = code.questions.get(&fact).map(|question| question.routine);
                    let rule = writers.get(started).map(|&rule| rule.into());
                    // The question has its turn after the last rule.
                    let next = if started == writers.len() {
                        question
                    } else {
                        rule
                    };
                    match next {
                        Some(routine) => {
                            tasks.push(Task::Fact(fact, started + 1));
                            let is_new = !self.runs.contains_key(&routine);
                            tasks.extend(is_new.then_some(Task::Routine(routine)));
                        }
                        None => self.settle(symbols, fact),
                    }
                }
            }
        }
    }

    fn begin(&mut self, routine: RoutineId) -> Run {
        let mut run = Run::new(routine, self.program.code.routine(routine).start);
        if let Some(cause) = why_routine_is_unchecked(self.program, routine) {
            self.note_unchecked(routine, cause);
            run.abandon();
        }
        run
    }

    pub fn note_unchecked(&mut self, routine: RoutineId, cause: Cause) {
        let subject = match self.usage.asked_by.get(&routine) {
            Some(&fact) => Subject::Fact(fact),
            None => Subject::Rule(RuleId::new(routine.index())),
        };
        self.unchecked.insert((subject, cause));
    }

    pub fn has_several_rules(&self, fact: FactId) -> bool {
        self.program.code.writers.of(fact).len() > 1
    }

    pub fn must_wait_for(&self, run: &Run, fact: FactId) -> bool {
        !run.path.is_empty()
            && !self.facts.contains_key(&fact)
            && self.access(run, fact) == Access::Shared
    }

    /// Where `reader` gets the value of `fact` from.
    ///
    /// The engine skips a rule that is running. That makes no difference once the rule is past its
    /// last assignment to the fact, so long as it is the reader itself or the goal. Any other might
    /// have been the one to be skipped, had the questions come in another order.
    fn access(&self, reader: &Run, fact: FactId) -> Access {
        let code = &self.program.code;
        if let Some(cause) = self.usage.why_unchecked(fact) {
            return Access::Unchecked(cause);
        }
        let is_past = |run: &Run| self.usage.is_past(run.routine, run.address, fact);
        if !is_past(reader) {
            return if self.has_several_rules(fact) {
                Access::Circular
            } else {
                Access::Own
            };
        }
        let question = code.questions.get(&fact).map(|question| question.routine);
        let needed = code
            .writers
            .of(fact)
            .iter()
            .map(|&rule| rule.into())
            .chain(question);
        let is_blocked = needed
            .filter_map(|routine| self.runs.get(&routine))
            .any(|run| !(run.is_finished || (run.routine == self.goal.into() && is_past(run))));
        if is_blocked || question == Some(reader.routine) {
            Access::Circular
        } else {
            Access::Shared
        }
    }

    /// A fact's value on the present path, which narrows to the cases in which it has one.
    pub fn load(&mut self, bdds: &mut Bdds, run: &mut Run, fact: FactId) -> SymbolicValue {
        let path = std::mem::take(&mut run.path);
        if path.is_empty() {
            return SymbolicValue::default();
        }
        let mut value = SymbolicValue::default();
        match (self.access(run, fact), self.facts.get(&fact)) {
            (Access::Shared, Some(shared)) => {
                value = shared.value.within(bdds, &path);
                let unfollowed = bdds.and(&shared.unfollowed, &path);
                bdds.add(&mut run.unfollowed, &unfollowed);
            }
            (Access::Own, _) => {
                value = run
                    .assigned
                    .get(&fact)
                    .map_or(value, |own| own.within(bdds, &path));
                let is_set = value.cover(bdds);
                let unset = bdds.minus(&path, &is_set);
                self.give_up(bdds, run, &unset, Cause::Circle);
            }
            (Access::Unchecked(cause), _) => {
                self.unchecked.insert((Subject::Fact(fact), cause));
                bdds.add(&mut run.unfollowed, &path);
            }
            _ => self.give_up(bdds, run, &path, Cause::Circle),
        }
        if run.routine != self.goal.into() {
            self.set_aside_unsettled(bdds, run, fact, &mut value);
        }
        run.path = value.cover(bdds);
        value
    }

    fn set_aside_unsettled(
        &mut self,
        bdds: &mut Bdds,
        run: &mut Run,
        fact: FactId,
        value: &mut SymbolicValue,
    ) {
        // An uncertain value is held back while its fact is being sought, so reading it tries the other rules.
        let may_be_sought = self.has_several_rules(fact) || self.usage.has_several_readers(fact);
        if may_be_sought && run.assigned.contains_key(&fact) && !bdds.is_first_pass() {
            let uncertain = value.remove(&Term::UNCERTAIN);
            self.give_up(bdds, run, &uncertain, Cause::ReadBack);
        }
        // If the goal sets the fact twice, a rule that fired silently on the first value may keep its
        // conclusion, so the analysis cannot tell which value the rule read.
        let goal = self.runs.get(&self.goal.into());
        if let Some(revised) = goal.and_then(|goal| goal.revised.get(&fact)).cloned() {
            let stale = value.within(bdds, &revised).cover(bdds);
            *value = value.outside(bdds, &revised);
            self.give_up(bdds, run, &stale, Cause::Revised);
        }
    }
}
