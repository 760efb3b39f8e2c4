//! The facts of a consultation as one JSON object, for a caller that copies them elsewhere.

use foldhash::HashSet;
use serde_json::{Map, Value as Json};

use super::narrator::Narrator;
use crate::consult::facts::known::Known;
use crate::engine::{Slot, Source};
use crate::value::Value;

/// The answers as `save` writes them. With `conclusions`, every known fact with its present value.
pub(crate) fn stored_facts(known: Known, conclusions: bool) -> Map<String, Json> {
    let store = known.store;
    let mut entries = store.premises().to_vec();
    if conclusions {
        entries.extend(store.conclusions());
    }
    let mut seen = HashSet::default();
    let entries = entries
        .into_iter()
        .map(|entry| store.entry(entry))
        .filter(|entry| {
            !known.program.catalogue.details(entry.slot.fact).hidden && seen.insert(entry.slot)
        })
        .map(|entry| match store.latest(entry.slot) {
            Some(latest) if conclusions => store.entry(latest),
            _ => entry,
        });
    known.slots().nest(
        entries
            .filter(|entry| entry.source != Source::Made)
            .map(|entry| {
                (
                    entry.slot,
                    exported(known, entry.slot, &known.as_given(entry)),
                )
            }),
    )
}

/// A value as saved facts hold it, except that instances which rules have chosen go by name.
fn exported(known: Known, slot: Slot, value: &Value) -> Json {
    match value {
        Value::Record(_) => Narrator::new(known).show(slot.fact, value).into(),
        Value::List(list)
            if known
                .program
                .catalogue
                .format(slot.fact)
                .ty()
                .is_list_of_records() =>
        {
            list.iter()
                .map(|item| exported(known, slot, item))
                .collect()
        }
        _ => known.stored(slot, value),
    }
}
