//! Someone who answers a session's questions, and corrects their mistakes.

use serde_json::Value as Json;

use crate::Checked;
use crate::generate::is_claim_in_range;
use crate::model::{Fact, Facts, Model, Slot, Value};
use crate::sessions::{Session, Turn};

const LIMIT: Slot = Slot(Fact::Limit, 0);
const CLAIM: Slot = Slot(Fact::Claim, 0);
const COUNTRY: Slot = Slot(Fact::Country, 0);
const PERMIT: Slot = Slot(Fact::Permit, 0);
/// More steps than any generated program needs.
const PATIENCE: usize = 200;

pub struct Person<'a> {
    model: &'a Model,
    /// The latest answer to each question that has been asked.
    pub said: Facts,
    /// The country that the answer about the permit was given for.
    country_of_permit: Option<Value>,
    /// Each step, for the message of a failure.
    pub steps: Vec<String>,
    /// The facts whose answers `ys` had to drop by itself, and asked for again.
    pub asked_again: Vec<Fact>,
}

impl<'a> Person<'a> {
    pub fn new(model: &'a Model) -> Self {
        Person {
            model,
            said: Facts::new(),
            country_of_permit: None,
            steps: Vec::new(),
            asked_again: Vec::new(),
        }
    }

    /// Answers up to `count` questions, and gives the turn after them.
    pub fn answer_some(
        &mut self,
        session: &mut dyn Session,
        answers: &Facts,
        count: usize,
    ) -> Checked<Turn> {
        let mut last_asked = None;
        for _ in 0..count {
            let Turn::Question(question) = session.turn() else {
                break;
            };
            let slot = self.model.slot_in(&question)?;
            if last_asked.replace(slot) == Some(slot) {
                return Err(format!("it refused the answer to {question:?}"));
            }
            let mut value = *answers.get(&slot).ok_or(format!("it asked {question:?}"))?;
            if self.must_be_dropped(slot) {
                self.asked_again.push(slot.0);
            }
            if slot == CLAIM && !is_claim_in_range(value, self.limit()) {
                value = self.limit();
            }
            if slot == PERMIT {
                self.country_of_permit = self.said.get(&COUNTRY).copied();
            }
            self.steps.push(format!("{question} {}", value.typed()));
            self.said.insert(slot, value);
            session.answer(&value.typed());
        }
        Ok(session.turn())
    }

    pub fn answer_all(&mut self, session: &mut dyn Session, answers: &Facts) -> Checked<Turn> {
        self.answer_some(session, answers, PATIENCE)
    }

    /// Forgets one wrong answer at a time, and answers what is then asked, until those in force are all right.
    pub fn correct(
        &mut self,
        session: &mut dyn Session,
        answers: &Facts,
        choice: usize,
    ) -> Checked<Turn> {
        for _ in 0..PATIENCE {
            let mut wrong = Vec::new();
            for (number, premise) in (1..).zip(session.premises()) {
                let slot = self.model.slot_in(&premise)?;
                if self.must_be_dropped(slot) {
                    continue;
                }
                // These wait, so that a change to the limit or the country has the chance to unseat them.
                let is_waiting = (slot == CLAIM && self.is_wrong(LIMIT, answers))
                    || (slot == PERMIT && self.is_wrong(COUNTRY, answers));
                if self.is_wrong(slot, answers) && !is_waiting {
                    wrong.push((number, premise));
                }
            }
            if wrong.is_empty() {
                return Ok(session.turn());
            }
            let (number, premise) = &wrong[choice % wrong.len()];
            self.steps.push(format!("forget {number}: {premise}"));
            session.forget(*number);
            self.answer_all(session, answers)?;
        }
        Err("forgetting never put the answers right".to_owned())
    }

    /// An answer that had to be dropped may be in reserve, but not among the saved facts that are in force.
    pub fn check_dropped(&self, saved: &Json) -> Checked {
        let is_kept =
            |slot: &Slot| self.must_be_dropped(*slot) && saved["facts"].get(slot.name()).is_some();
        match [CLAIM, PERMIT].into_iter().find(is_kept) {
            Some(slot) => Err(format!("it kept the answer for '{}'", slot.name())),
            None => Ok(()),
        }
    }

    fn is_wrong(&self, slot: Slot, answers: &Facts) -> bool {
        self.said
            .get(&slot)
            .is_some_and(|said| *said != answers[&slot])
    }

    fn limit(&self) -> Value {
        self.said.get(&LIMIT).copied().unwrap_or(Value::Uncertain)
    }

    /// Whether the answer is now outside its range, or was about another country.
    fn must_be_dropped(&self, slot: Slot) -> bool {
        match (slot, self.said.get(&slot)) {
            (CLAIM, Some(&claim)) => !is_claim_in_range(claim, self.limit()),
            (PERMIT, Some(_)) => self.country_of_permit.as_ref() != self.said.get(&COUNTRY),
            _ => false,
        }
    }
}
