//! Consultations that an analysis holds, to see what the engine makes of a case.

use crate::check::model::{FactId, RuleId};
use crate::compile::Program;
use crate::consult::{Consultation, Settings};
use crate::engine::{Aim, Halt, Premise, Range, Slot, Source};
use crate::english;
use crate::value::{Clock, Value};

impl Consultation {
    /// Runs `goal` up to its first question that is not just for the sake of wording.
    pub(crate) fn trial(program: &Program, settings: Settings, goal: RuleId) -> Consultation {
        let mut trial = Consultation::start(program, settings, goal);
        trial.decide(&[]);
        trial
    }

    /// The fact being asked, and its ranges.
    pub(crate) fn wanted(&self) -> Option<(FactId, &[Range])> {
        match &self.halt {
            Halt::Question(slot, ranges) => Some((slot.fact, ranges)),
            _ => None,
        }
    }

    /// The value as the present question would take it, if it would.
    pub(crate) fn acceptable(&self, value: Value) -> Option<Value> {
        self.within_range(self.asked()?, value, self.wanted()?.1)
            .ok()
    }

    pub(crate) fn reply(&mut self, fact: FactId, value: Value) {
        let slot = self
            .asked()
            .filter(|asked| asked.fact == fact)
            .unwrap_or(Slot::shared(fact));
        self.accept(Premise { slot, value });
    }

    /// Sets the goal aside and seeks a fact.
    pub(crate) fn turn_to(&mut self, fact: FactId) {
        self.machine.redirect(Aim::Fact(Slot::shared(fact)));
        self.run();
    }

    pub(crate) fn value_of(&self, fact: FactId) -> Option<&Value> {
        self.machine.store.value(Slot::shared(fact))
    }

    /// Whether the goal rule has itself assigned or determined the fact.
    pub(crate) fn has_reported(&self, slot: Slot) -> bool {
        self.machine.reported().contains(&slot)
    }

    pub(crate) fn was_answered(&self, slot: Slot) -> bool {
        let store = &self.machine.store;
        store
            .latest(slot)
            .is_some_and(|entry| store.entry(entry).source == Source::Premise)
    }

    pub(crate) fn clock(&self) -> &Clock {
        &self.clock
    }

    /// That `fact` has `value`, with no capital or full stop added.
    pub(crate) fn clause(&self, slot: Slot, value: &Value) -> String {
        let mut narrator = self.narrator();
        let text = narrator.wording(slot.fact).statement(value);
        let clause = narrator.fill(slot, text, Some(value));
        english::without_full_stop(&clause).to_owned()
    }

    /// As a sentence, with the exact amount as well if it is shown rounded.
    pub(crate) fn exact_sentence(&self, slot: Slot, value: &Value) -> String {
        let exact = match value {
            _ if self.as_shown(slot.fact, value).same_as(value) => String::new(),
            Value::Money(amount) => format!(" (exactly {})", amount.normalize()),
            Value::Number(number) => format!(" (exactly {number})"),
            _ => String::new(),
        };
        english::sentence(&(self.clause(slot, value) + &exact))
    }

    /// An amount after the rounding that showing it does.
    pub(crate) fn as_shown(&self, fact: FactId, value: &Value) -> Value {
        let whole = self.compiled().catalogue.format(fact);
        let item = whole.item();
        let format = item.as_ref().unwrap_or(whole);
        let shown = format.show(value, &self.clock);
        matches!(value, Value::Money(_) | Value::Number(_))
            .then(|| format.read(&shown, self.settings.date_order, &self.clock))
            .and_then(Result::ok)
            .unwrap_or_else(|| value.clone())
    }
}
