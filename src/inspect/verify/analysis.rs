//! Backward chaining on all cases at once, with its own stack so that any depth is safe.
//!
//! The engine also chains forwards. That reaches the same values sooner, except where the order
//! of events matters, and those cases are set aside as beyond the analysis.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::extensions::bar_to_running;
use super::gaps::{Gap, Subject};
use super::logic::Logic;
use super::run::Run;
use super::split::{Split, Term};
use super::symbols::Symbols;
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
    pub gaps: BTreeSet<(Subject, Gap)>,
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
    Shared,
    /// From what it has itself assigned so far.
    Own,
    /// Nowhere, as the fact itself is beyond the analysis.
    Barred(Gap),
    /// Nowhere, as it is still being worked out.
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
            gaps: BTreeSet::new(),
        };
        analysis.complete(symbols, Task::Routine(goal.into()));
        analysis
    }

    pub fn complete(&mut self, symbols: &mut Symbols, task: Task) {
        let (code, mut tasks) = (&self.program.code, vec![task]);
        while let Some(task) = tasks.pop() {
            match task {
                Task::Routine(routine) => {
                    let begun = self.runs.remove(&routine);
                    let mut run = begun.unwrap_or_else(|| self.begin(routine));
                    let needed = self.advance(symbols, &mut run);
                    if symbols.logic.take_overflow() {
                        self.note_gap(routine, Gap::Size);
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
                    match rule.or(question.filter(|_| started == writers.len())) {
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
        if let Some(gap) = bar_to_running(self.program, routine) {
            self.note_gap(routine, gap);
            run.abandon();
        }
        run
    }

    pub fn note_gap(&mut self, routine: RoutineId, gap: Gap) {
        let subject = match self.usage.asked_by.get(&routine) {
            Some(&fact) => Subject::Fact(fact),
            None => Subject::Rule(RuleId::new(routine.index())),
        };
        self.gaps.insert((subject, gap));
    }

    pub fn has_rivals(&self, fact: FactId) -> bool {
        self.program.code.writers.of(fact).len() > 1
    }

    pub fn must_wait_for(&self, run: &Run, fact: FactId) -> bool {
        !run.path.is_empty()
            && !self.facts.contains_key(&fact)
            && self.access(run, fact) == Access::Shared
    }

    /// The engine skips a rule that is running. That makes no difference once the rule is past its
    /// last assignment to the fact, so long as it is the reader itself or the goal. Any other might
    /// have been the one to be skipped, had the questions come in another order.
    fn access(&self, reader: &Run, fact: FactId) -> Access {
        let code = &self.program.code;
        if let Some(gap) = self.usage.bar(fact) {
            return Access::Barred(gap);
        }
        let is_past = |run: &Run| self.usage.is_past(run.routine, run.address, fact);
        if !is_past(reader) {
            return if self.has_rivals(fact) {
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
    pub fn load(&mut self, logic: &mut Logic, run: &mut Run, fact: FactId) -> Split {
        let path = std::mem::take(&mut run.path);
        if path.is_empty() {
            return Split::default();
        }
        let mut value = Split::default();
        match (self.access(run, fact), self.facts.get(&fact)) {
            (Access::Shared, Some(shared)) => {
                value = shared.value.within(logic, &path);
                let beyond = logic.and(&shared.beyond, &path);
                logic.add(&mut run.beyond, &beyond);
            }
            (Access::Own, _) => {
                value = run
                    .assigned
                    .get(&fact)
                    .map_or(value, |own| own.within(logic, &path));
                let is_set = value.cover(logic);
                let unset = logic.minus(&path, &is_set);
                self.give_up(logic, run, &unset, Gap::Circle);
            }
            (Access::Barred(gap), _) => {
                self.gaps.insert((Subject::Fact(fact), gap));
                logic.add(&mut run.beyond, &path);
            }
            _ => self.give_up(logic, run, &path, Gap::Circle),
        }
        if run.routine != self.goal.into() {
            self.set_aside_unsettled(logic, run, fact, &mut value);
        }
        run.path = value.cover(logic);
        value
    }

    fn set_aside_unsettled(
        &mut self,
        logic: &mut Logic,
        run: &mut Run,
        fact: FactId,
        value: &mut Split,
    ) {
        // An uncertain value is held back while its fact is being sought, so reading it tries the other rules.
        let may_be_sought = self.has_rivals(fact) || self.usage.has_several_readers(fact);
        if may_be_sought && run.assigned.contains_key(&fact) && !logic.is_survey() {
            let uncertain = value.remove(&Term::UNCERTAIN);
            self.give_up(logic, run, &uncertain, Gap::ReadBack);
        }
        // What was silently concluded from the goal's first value may outlast it.
        let goal = self.runs.get(&self.goal.into());
        if let Some(revised) = goal.and_then(|goal| goal.revised.get(&fact)).cloned() {
            let stale = value.within(logic, &revised).cover(logic);
            *value = value.outside(logic, &revised);
            self.give_up(logic, run, &stale, Gap::Revised);
        }
    }
}
