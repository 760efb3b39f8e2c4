//! What an answer was about. "The fee in {the state}" is one fact whatever the state, but an answer
//! that was given for one state says nothing of another.

use serde_json::Value as Json;

use crate::check::model::Selector;
use crate::check::subjects::Role;
use crate::consult::facts::known::Known;
use crate::consult::facts::slots::Slots;
use crate::engine::{Scope, Slot};
use crate::value::Value;

/// The values that the facts in a question's wording had when it was answered.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Topic(pub Vec<(Slot, Json)>);

impl Topic {
    /// The topic of the question for `slot`, if it were asked now.
    pub fn now(known: Known, slot: Slot) -> Topic {
        let facts = topic_facts(known.slots(), slot).into_iter();
        let value = |fact| present_value(known, fact).unwrap_or(Json::Null);
        Topic(facts.map(|fact| (fact, value(fact))).collect())
    }

    /// The topic of an answer for `slot`, going only by the answers that came with it.
    pub fn implied<'v>(
        known: Known,
        slot: Slot,
        answer_for: impl Fn(Slot) -> Option<&'v Value>,
    ) -> Topic {
        let facts = topic_facts(known.slots(), slot).into_iter();
        let with_value = |fact| Some((fact, written(known, fact, answer_for(fact)?)));
        Topic(facts.filter_map(with_value).collect())
    }

    /// Whether a fact in the topic of `slot` is known to have another value now.
    pub fn has_changed(&self, known: Known, slot: Slot) -> bool {
        let related = known.program.catalogue.details(slot.fact).related;
        // A form of address holds a copy of the name, capitals and all.
        let case_matters = matches!(related, Some((_, Role::FormOfAddress)));
        self.0
            .iter()
            .any(|(fact, then)| match (present_value(known, *fact), then) {
                (None, _) => false,
                (Some(Json::String(now)), Json::String(then)) if !case_matters => {
                    now.to_lowercase() != then.to_lowercase()
                }
                (Some(now), then) => now != *then,
            })
    }
}

/// The facts whose values decide what the question for `slot` is about: those embedded in its name,
/// prompt and translations, and in those of the lists that hold its instances. A form of address is
/// also about its subject's name and gender.
pub(crate) fn topic_facts(slots: Slots, slot: Slot) -> Vec<Slot> {
    let catalogue = &slots.program.catalogue;
    let mut found = Vec::new();
    if slot.scope == Scope::SHARED && catalogue.fact(slot.fact).details.is_none() {
        return found;
    }
    for worded in std::iter::once(slot).chain(holders(slots, slot.scope)) {
        let details = catalogue.details(worded.fact);
        let translations = details.translations.iter();
        let texts = translations
            .filter(|(selector, _)| *selector != Selector::OutOfRange)
            .map(|(_, text)| text)
            .chain(&details.prompt);
        let mut facts = details.embedded.clone();
        facts.extend(texts.flat_map(|text| &text.embedded));
        if let Some((subject, Role::FormOfAddress)) = details.related {
            let subject = catalogue.subjects.get(subject);
            let roles = [Role::Name, Role::IsPerson, Role::Gender];
            facts.extend(roles.into_iter().filter_map(|role| subject.related(role)));
        }
        for fact in facts {
            let other = (slots.instance_table).slot(&catalogue.records, worded.scope, fact);
            if other != worded && other != slot && !found.contains(&other) {
                found.push(other);
            }
        }
    }
    found
}

/// The lists and records that a scope's instances come from, however deep.
pub(crate) fn holders(slots: Slots, scope: Scope) -> Vec<Slot> {
    let mut found = Vec::new();
    if scope != Scope::SHARED {
        for instance in slots.instance_table.members(scope) {
            let holder = slots.instance_table.origin(instance).holder;
            found.push(holder);
            found.extend(holders(slots, holder.scope));
        }
    }
    found
}

fn present_value(known: Known, slot: Slot) -> Option<Json> {
    let entry = known.store.entry(known.store.latest(slot)?);
    Some(written(known, slot, &known.as_given(entry)))
}

/// A value in a form that means the same in a later run, and after a trip through a file or a client.
fn written(known: Known, slot: Slot, value: &Value) -> Json {
    let ty = known.program.catalogue.format(slot.fact).ty();
    match value {
        Value::Record(instance) => known.slots().path(*instance).into(),
        Value::List(list) if ty.is_list_of_records() => {
            list.iter().map(|item| written(known, slot, item)).collect()
        }
        _ => known.exact(slot, value),
    }
}
