//! What must be remembered about a person's answers besides what the machine holds.
//!
//! An answer is *in force* once the machine has asked for it and been given it. When the goal starts
//! again, every answer goes into *reserve*, where it has no effect until its question is asked. It
//! leaves the reserve when it is used, so a program that forgets a fact asks the person again.

use foldhash::{HashMap, HashSet};
use serde_json::{Map, Value as Json};

use super::topic::{Topic, holders, topic_facts};
use crate::consult::facts::existence::{Existence, existence_of};
use crate::consult::facts::known::Known;
use crate::engine::{EntryId, Mark, Premise, Slot, Source};
use crate::value::{Kind, Value};

#[derive(Clone, Debug, Default)]
pub(crate) struct Answers {
    reserve: HashMap<Slot, Value>,
    /// When each answer was given, as a count of the answers before it. Numbers follow this order.
    times: HashMap<Slot, usize>,
    next_time: usize,
    topics: HashMap<Slot, Topic>,
    shown: Shown,
}

/// The answers in reserve that a person is shown. They are kept up to date from the entries that each
/// answer adds to the store, so that a large reserve does not slow every question.
#[derive(Clone, Debug, Default)]
struct Shown {
    slots: HashSet<Slot>,
    /// For a fact, the answers in reserve that its value may show or hide.
    dependants: HashMap<Slot, Vec<Slot>>,
    looked: Option<Mark>,
}

/// One line of the numbered list of answers.
#[derive(Clone, Copy)]
pub(crate) struct Listed {
    pub slot: Slot,
    /// `None` for an answer in reserve.
    pub entry: Option<EntryId>,
}

impl Answers {
    /// Answers that come from a file or a client, in the order given. None is in reserve yet. `about` is
    /// what [`Answers::about`] wrote.
    pub fn recall(known: Known, premises: &[Premise], about: &Map<String, Json>) -> Answers {
        let mut answers = Answers::default();
        answers.renumber(premises.iter().map(|premise| premise.slot));
        let values = by_slot(premises);
        for &slot in values.keys() {
            let implied = Topic::implied(known, slot, |fact| values.get(&fact).copied());
            answers.set_topic(slot, implied);
        }
        let find = |name: &str| Some(known.slots().find(name, false).ok()?.slot);
        for (name, facts) in about {
            if let (Some(slot), Some(facts)) = (find(name), facts.as_object()) {
                let wanted = topic_facts(known.slots(), slot);
                let facts = facts.iter().filter_map(|(name, value)| {
                    let fact = find(name).filter(|fact| wanted.contains(fact))?;
                    Some((fact, value.clone()))
                });
                answers.set_topic(slot, Topic(facts.collect()));
            }
        }
        answers
    }

    /// The topics of `premises` by name, but for those that the premises themselves imply.
    pub fn about(&self, known: Known, premises: &[Premise]) -> Map<String, Json> {
        let (values, slots, mut about) = (by_slot(premises), known.slots(), Map::new());
        for &Premise { slot, .. } in premises {
            if let Some(topic) = self.topics.get(&slot)
                && *topic != Topic::implied(known, slot, |fact| values.get(&fact).copied())
            {
                let facts = topic.0.iter();
                let facts = facts.map(|(fact, value)| (slots.name(*fact), value.clone()));
                about.insert(slots.name(slot), Json::Object(facts.collect()));
            }
        }
        about
    }

    /// Notes that the person has just answered for `slot`, which replaces any answer in reserve.
    pub fn note_new(&mut self, slot: Slot) {
        self.renumber([slot]);
        self.remove(slot);
    }

    /// Notes what the question for `slot` is about, just before the machine is given its answer.
    pub fn note_topic(&mut self, known: Known, slot: Slot) {
        self.set_topic(slot, Topic::now(known, slot));
    }

    /// Makes these the latest answers, in this order.
    pub fn renumber(&mut self, slots: impl IntoIterator<Item = Slot>) {
        for slot in slots {
            self.times.insert(slot, self.next_time);
            self.next_time += 1;
        }
    }

    pub fn put_in_reserve(&mut self, Premise { slot, value }: Premise) {
        self.reserve.insert(slot, value);
        self.forget_position();
    }

    /// Takes an answer out of the reserve, if it is there.
    pub fn remove(&mut self, slot: Slot) {
        if !self.reserve.is_empty() {
            self.reserve.remove(&slot);
            self.shown.slots.remove(&slot);
        }
    }

    pub fn empty_reserve(&mut self) {
        self.reserve.clear();
        self.shown = Shown::default();
    }

    /// The answer in reserve for `slot`, unless it was about something else.
    pub fn earlier(&self, known: Known, slot: Slot) -> Option<&Value> {
        let value = self.reserve.get(&slot)?;
        let topic = self.topics.get(&slot);
        if topic.is_some_and(|topic| topic.has_changed(known, slot)) {
            return None;
        }
        Some(value)
    }

    /// The whole reserve, in the order given.
    pub fn reserved(&self) -> Vec<Premise> {
        let all = self.reserve.iter();
        let mut all: Vec<Premise> = all
            .map(|(&slot, value)| Premise {
                slot,
                value: value.clone(),
            })
            .collect();
        all.sort_by_key(|premise| self.time(premise.slot));
        all
    }

    pub fn time(&self, slot: Slot) -> usize {
        self.times.get(&slot).copied().unwrap_or_default()
    }

    /// The givens, and then the answers in the order given, without the one for the fact being `asked`.
    pub fn listed(&self, known: Known, asked: Option<Slot>) -> Vec<Listed> {
        let store = known.store;
        let in_force = known.listed_premises().map(|entry| Listed {
            slot: store.entry(entry).slot,
            entry: Some(entry),
        });
        let reserved = self.shown.slots.iter().copied();
        let reserved = reserved
            .filter(|&slot| Some(slot) != asked)
            .map(|slot| Listed { slot, entry: None });
        let mut listed: Vec<Listed> = in_force.chain(reserved).collect();
        let is_given = |line: &Listed| line.entry.is_some_and(|it| it.index() < store.preset());
        listed.sort_by_key(|line| (!is_given(line)).then(|| self.time(line.slot)));
        listed
    }

    /// How many of [`Answers::listed`] are in reserve.
    pub fn listed_in_reserve(&self, asked: Slot) -> usize {
        self.shown.slots.len() - usize::from(self.shown.slots.contains(&asked))
    }

    /// Makes the next review examine the whole reserve. Call this when the store is replaced.
    pub fn forget_position(&mut self) {
        self.shown.looked = None;
    }

    /// Works out which answers in reserve are shown, now that the machine has run.
    pub fn review(&mut self, known: Known) {
        if self.reserve.is_empty() {
            return;
        }
        let store = known.store;
        let looked = self.shown.looked.replace(store.mark());
        let mut affected = Vec::new();
        if let Some(added) = looked.and_then(|mark| store.added_since(mark)) {
            for slot in added.map(|entry| store.entry(entry).slot) {
                affected.push(slot);
                affected.extend(self.shown.dependants.get(&slot).into_iter().flatten());
            }
        } else {
            affected.extend(self.reserve.keys());
            self.shown.dependants.clear();
            for &slot in &affected {
                let topic = self.topics.get(&slot).into_iter().flat_map(|it| &it.0);
                let facts = topic.map(|(fact, _)| *fact);
                for fact in facts.chain(holders(known.slots(), slot.scope)) {
                    self.shown.dependants.entry(fact).or_default().push(slot);
                }
            }
        }
        for slot in affected {
            if self.is_shown(known, slot) {
                self.shown.slots.insert(slot);
            } else {
                self.shown.slots.remove(&slot);
            }
        }
    }

    /// An answer in reserve is not shown if it would read as false: the rules have given its fact a
    /// value, its wording has come to mean something else, or its instance is not there.
    fn is_shown(&self, known: Known, slot: Slot) -> bool {
        let (store, catalogue) = (known.store, &known.program.catalogue);
        let details = catalogue.details(slot.fact);
        let answer_for = |holder: Slot| match store.latest(holder).map(|it| store.entry(it)) {
            Some(entry) if entry.source == Source::Premise => {
                Some(known.as_given(entry).into_owned())
            }
            Some(_) => None,
            None => self.reserve.get(&holder).cloned(),
        };
        self.earlier(known, slot).is_some()
            && store.latest(slot).is_none()
            && !details.system
            && !details.hidden
            && catalogue.kind(slot.fact) != Kind::Record
            && existence_of(known.slots(), slot.scope, &answer_for) == Existence::Certain
    }

    fn set_topic(&mut self, slot: Slot, topic: Topic) {
        if topic.0.is_empty() {
            self.topics.remove(&slot);
        } else {
            self.topics.insert(slot, topic);
        }
    }
}

fn by_slot(premises: &[Premise]) -> HashMap<Slot, &Value> {
    let pairs = premises.iter();
    pairs
        .map(|premise| (premise.slot, &premise.value))
        .collect()
}
