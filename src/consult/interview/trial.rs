//! Consultations that an analysis holds, to see what the engine makes of the answers that it picks.

use crate::check::model::{FactId, RuleId};
use crate::compile::Program;
use crate::consult::cases::case::Case;
use crate::consult::facts::ranges::allowed_value;
use crate::consult::facts::slots::Slots;
use crate::consult::settings::Settings;
use crate::consult::state::run::Run;
use crate::consult::status::Status;
use crate::consult::text::exact::bare_clause;
use crate::engine::{Aim, Premise, Range, Slot};
use crate::source::Diagnostic;
use crate::value::{Clock, Value};

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    case: Case,
}

impl Trial {
    /// Runs `goal` up to its first question that is not just for the sake of wording.
    pub fn start(program: &Program, settings: Settings, goal: RuleId) -> Trial {
        let mut case = Case {
            run: Run::start(program, settings, goal),
        };
        case.decide(&[]);
        Trial { case }
    }

    pub fn status(&self) -> Status {
        self.case.run.status()
    }

    /// See [`Run::need`].
    pub fn need(&self) -> Result<Option<Slot>, Diagnostic> {
        self.case.run.need()
    }

    pub fn slots(&self) -> Slots<'_> {
        self.case.run.slots()
    }

    /// See [`Case::exact_sentence`].
    pub fn exact_sentence(&self, slot: Slot, value: &Value) -> String {
        self.case.exact_sentence(slot, value)
    }

    /// The fact being asked, and its ranges.
    pub fn wanted(&self) -> Option<(FactId, &[Range])> {
        self.case
            .run
            .question()
            .map(|(slot, ranges)| (slot.fact, ranges))
    }

    /// The value as the present question would take it, if it would.
    pub fn acceptable(&self, value: Value) -> Option<Value> {
        allowed_value(value, self.wanted()?.1)
    }

    pub fn reply(&mut self, fact: FactId, value: Value) {
        let slot = self
            .case
            .run
            .asked()
            .filter(|asked| asked.fact == fact)
            .unwrap_or(Slot::shared(fact));
        self.case.run.supply(Premise { slot, value });
    }

    /// Sets the goal aside and seeks a fact.
    pub fn turn_to(&mut self, fact: FactId) {
        self.case.run.redirect(Aim::Fact(Slot::shared(fact)));
    }

    pub fn value_of(&self, fact: FactId) -> Option<&Value> {
        self.case.run.machine.store.value(Slot::shared(fact))
    }

    /// Whether the goal rule has itself assigned or determined the fact.
    pub fn has_reported(&self, slot: Slot) -> bool {
        self.case.run.has_reported(slot)
    }

    pub fn was_answered(&self, slot: Slot) -> bool {
        self.case.run.known().was_answered(slot)
    }

    pub fn clock(&self) -> &Clock {
        &self.case.run.clock
    }

    /// The statement that `slot` has `value`, with no capital or full stop added.
    pub fn clause(&self, slot: Slot, value: &Value) -> String {
        bare_clause(self.case.run.known(), slot, value)
    }
}
