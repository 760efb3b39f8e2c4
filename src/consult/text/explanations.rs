//! The replies to `what`, `so`, `how` and `why`.

use super::narrator::Narrator;
use crate::check::model::Text;
use crate::consult::facts::known::Known;
use crate::engine::{EntryId, Purpose, Scope};
use crate::english;

/// A sentence for each entry.
pub(crate) fn statements(known: Known, entries: impl Iterator<Item = EntryId>) -> Vec<String> {
    let mut narrator = Narrator::new(known);
    entries.map(|entry| narrator.statement(entry)).collect()
}

/// The reasons for the conclusion with this number.
pub(crate) fn explain_conclusion(known: Known, number: usize) -> Option<String> {
    let entry = known.listed_conclusions().nth(number.checked_sub(1)?)?;
    let reasons: Vec<EntryId> = known
        .store
        .reasons(entry)
        .iter()
        .copied()
        .filter(|&reason| known.is_listed(reason))
        .collect();
    let mut narrator = Narrator::new(known);
    let mut sentences = vec![narrator.explanation(entry, &reasons)];
    sentences.extend(narrator.deadlines(entry, &mut Default::default()));
    Some(sentences.join(" "))
}

/// One step of the reply to `why`, as a sentence.
pub(crate) fn describe_purpose(known: Known, purpose: Purpose) -> String {
    let catalogue = &known.program.catalogue;
    let (slot, lead, subject) = match purpose {
        Purpose::Determine(slot) => (slot, "This will help determine", None),
        Purpose::Mention(slot) => (
            slot,
            "This will be used when referring to",
            catalogue.details(slot.fact).related,
        ),
    };
    if let Some((subject, _)) = subject {
        let marked = format!("{lead} {}", catalogue.subjects.get(subject).description);
        let text = Text {
            marked,
            embedded: Vec::new(),
        };
        return english::sentence(&match slot.scope {
            Scope::SHARED => text.marked,
            _ => Narrator::new(known).fill(slot, text, None),
        });
    }
    let mut narrator = Narrator::new(known);
    let wording = narrator.wording(slot.fact);
    let text = wording.after(&if wording.is_proposition() {
        format!("{lead} whether or not")
    } else {
        lead.to_owned()
    });
    english::sentence(&narrator.fill(slot, text, None))
}
