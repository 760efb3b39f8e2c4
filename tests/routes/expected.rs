//! What a route must say of a case, and the reading of what it did say.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use crate::Checked;
use crate::evaluate::{Evaluator, Shape};
use crate::generate::is_claim_in_range;
use crate::model::{Fact, Facts, Model, Slot, Value};
use crate::sessions::Turn;

pub type Doubts = BTreeSet<Slot>;

pub struct Expected<'a> {
    model: &'a Model,
    answers: &'a Facts,
    pub results: Facts,
    /// The value of every fact, including those that the results do not need.
    values: Facts,
    /// All that can be supplied without contradicting the rules, and then the overrides.
    pub givens: Facts,
    /// Whether the results rest on a conclusion that a person supplied.
    pub needs_supplied_conclusion: bool,
    pub shapes: BTreeSet<Shape>,
    /// The library's doubts, kept so that they are found only once for all routes.
    pub doubts_when_answered: OnceCell<Checked<Doubts>>,
    pub doubts_when_given: OnceCell<Checked<Doubts>>,
}

impl<'a> Expected<'a> {
    pub fn new(model: &'a Model, answers: &'a Facts, overrides: &'a Facts) -> Self {
        let mut evaluator = Evaluator::new(model, answers, overrides);
        let results = evaluator.results();
        let shapes = evaluator.shapes.clone();
        let length = match answers.get(&Slot::shared(Fact::Parcels)) {
            Some(&Value::Count(length)) => length as usize,
            _ => 0,
        };
        let (mut values, mut givens) = (Facts::new(), Facts::new());
        for slot in model.slots().into_iter().filter(|slot| slot.1 <= length) {
            if let (None, Some(&answer)) = (evaluator.by_rules(slot), answers.get(&slot)) {
                givens.insert(slot, answer);
            }
            if slot.0 != Fact::Load || evaluator.by_rules(slot).is_some() {
                values.insert(slot, evaluator.last_value(slot));
            }
        }
        givens.extend(overrides);
        let needs_supplied_conclusion = shapes.contains(&Shape::ConclusionAsked);
        Expected {
            model,
            answers,
            results,
            values,
            givens,
            needs_supplied_conclusion,
            shapes,
            doubts_when_answered: OnceCell::new(),
            doubts_when_given: OnceCell::new(),
        }
    }

    /// Checks each conclusion that a report states, and gives its doubts.
    pub fn check_report(&self, turn: &Turn) -> Checked<Doubts> {
        let Turn::Report { text, doubts } = turn else {
            return Err(format!("it stopped at {turn:?}"));
        };
        let read = || {
            let (body, clauses) = text
                .split_once("\n\nThis could change because")
                .unwrap_or((text, ""));
            if clauses.trim().contains("\n\n") {
                return Err("the doubts are not the last paragraph".to_owned());
            }
            self.check_conclusions(body)?;
            let stated =
                self.doubts(clauses.split(';').flat_map(|clause| clause.split(" and ")))?;
            match doubts {
                Some(listed) if self.doubts(listed.iter().map(String::as_str))? != stated => {
                    Err(format!("the report's doubts are not {listed:?}"))
                }
                _ => Ok(stated),
            }
        };
        read().map_err(|fault| format!("{fault}, in this report:\n{text}"))
    }

    fn check_conclusions(&self, report: &str) -> Checked {
        let mut unstated = self.results.clone();
        for paragraph in report.split("\n\n") {
            let statement = paragraph
                .split(" because")
                .next()
                .unwrap()
                .trim()
                .trim_end_matches('.');
            let slot = self.model.slot_in(statement)?;
            if !slot.0.is_conclusion() {
                continue;
            }
            let stated = match statement.split_once('$') {
                Some((_, amount)) => Value::Dollars(amount.replace(',', "").parse().unwrap()),
                None if statement.contains("uncertain") => Value::Uncertain,
                None => Value::Truth(!statement.contains(" not ")),
            };
            if self.values.get(&slot) != Some(&stated) {
                return Err(format!(
                    "'{}' should be {:?}",
                    slot.name(),
                    self.values.get(&slot)
                ));
            }
            unstated.remove(&slot);
        }
        match unstated.first_key_value() {
            Some((slot, value)) => Err(format!("'{}' should be stated as {value:?}", slot.name())),
            None => Ok(()),
        }
    }

    /// The facts that these names or sentences are about, each of which must be uncertain.
    pub fn doubts<'t>(&self, mentions: impl Iterator<Item = &'t str>) -> Checked<Doubts> {
        let read = |mention: &str| {
            let slot = self.model.slot_in(mention)?;
            match self.values.get(&slot) {
                Some(Value::Uncertain) => Ok(slot),
                value => Err(format!("{mention:?} is given as a doubt, but is {value:?}")),
            }
        };
        mentions
            .filter(|mention| !mention.trim().is_empty())
            .map(read)
            .collect()
    }

    /// A way to settle the unknowns that changes a certain result, if there is one. Supplied conclusions stand.
    pub fn possible_change(&self) -> Option<String> {
        let is_unknown =
            |(slot, value): &(&Slot, &Value)| **value == Value::Uncertain && slot.0 != Fact::Name;
        let mut ways = vec![Facts::new()];
        for (&slot, _) in self.givens.iter().filter(is_unknown) {
            let settle = |way: &Facts| {
                let with = |value| way.clone().into_iter().chain([(slot, value)]).collect();
                slot.0
                    .choices()
                    .into_iter()
                    .map(with)
                    .collect::<Vec<Facts>>()
            };
            ways = ways.iter().flat_map(settle).collect();
        }
        ways.into_iter().find_map(|way| self.change_made_by(&way))
    }

    fn change_made_by(&self, way: &Facts) -> Option<String> {
        let (mut answers, mut givens) = (self.answers.clone(), self.givens.clone());
        answers.extend(way);
        givens.extend(way);
        givens.retain(|slot, _| slot.0.is_conclusion());
        if !is_claim_in_range(
            answers[&Slot::shared(Fact::Claim)],
            answers[&Slot::shared(Fact::Limit)],
        ) {
            return None;
        }
        let settled = Evaluator::new(self.model, &answers, &givens).results();
        let is_changed = |(slot, value): &(&Slot, &Value)| {
            **value != Value::Uncertain && settled[slot] != **value
        };
        let (slot, value) = self.results.iter().find(is_changed)?;
        Some(format!(
            "{way:?} turns '{}' from {value:?} to {:?}",
            slot.name(),
            settled[slot]
        ))
    }
}
