//! Consultations that are given all their facts at the start, and that nobody is there to answer.

use crate::consult::Consultation;
use crate::consult::state::progress::Existence;
use crate::engine::{Aim, Halt, Premise, Range, Slot};
use crate::source::Diagnostic;
use crate::value::{List, Value};

impl Consultation {
    /// Starts again with just these facts, one premise to a fact, and runs the goal as far as they
    /// allow. Names, genders and other facts that only wording needs are not asked for.
    pub(crate) fn decide(&mut self, premises: &[Premise]) {
        (self.errand, self.produced, self.follows_answer) = (None, None, false);
        self.machine
            .start_unattended(&self.program.0, self.goal, premises);
        self.run();
    }

    /// After [`Consultation::decide`]: the fact that the goal stopped to ask, or else its fault.
    pub(crate) fn need(&self) -> Result<Option<Slot>, Diagnostic> {
        match &self.halt {
            Halt::Failed(failure, span) => Err(self.describe_failure(failure, *span)),
            _ => Ok(self.asked()),
        }
    }

    /// A fact's value, worked out if that takes no question. This sets the goal aside, so take its
    /// status and report first.
    pub(crate) fn work_out(&mut self, slot: Slot) -> Result<Option<Value>, Diagnostic> {
        if self.machine.store.latest(slot).is_none() {
            self.machine.redirect(Aim::Fact(slot));
            self.run();
            self.need()?;
        }
        Ok(self.machine.store.value(slot).cloned())
    }

    /// A value with the name of each instance in place of that instance. This too sets the goal aside.
    pub(crate) fn by_name(&mut self, value: Value) -> Result<Value, Diagnostic> {
        Ok(match value {
            Value::Record(instance) => {
                if let Some(name) = self.slots().name_of(instance) {
                    self.work_out(name)?;
                }
                Value::Text(self.narrator().subjects.call(instance).into())
            }
            Value::List(list) if list.iter().any(|item| matches!(item, Value::Record(_))) => {
                let names = list.iter().map(|item| self.by_name(item.clone()));
                Value::List(List::new(names.collect::<Result<Vec<_>, _>>()?))
            }
            other => other,
        })
    }

    /// A clause about a premise for an instance that the other premises do not provide.
    pub(crate) fn describe_stray(&self, slot: Slot, existence: Existence) -> Option<String> {
        let cause = match existence {
            Existence::Certain => return None,
            Existence::Awaited => "the length of its list is not",
            Existence::RuledOut => "there is no such instance",
        };
        Some(format!(
            "'{}' is given, but {cause}",
            self.slots().name(slot)
        ))
    }

    /// A fact's ranges, or none if they take a question. This too sets the goal aside.
    pub(crate) fn work_out_ranges(&mut self, slot: Slot) -> Vec<Range> {
        let (program, roster) = (self.program.clone(), self.machine.store.roster.clone());
        let mut bounds = program
            .0
            .facts_in_ranges(slot.fact)
            .map(|fact| roster.slot(&program.0.catalogue.records, slot.scope, fact));
        if !bounds.all(|bound| matches!(self.work_out(bound), Ok(Some(_)))) {
            return Vec::new();
        }
        let (machine, world) = self.machine_in_world();
        machine.known_ranges(world, slot)
    }
}
