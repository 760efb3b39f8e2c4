//! Puts the fact that the engine needs as a question.

use super::narrator::Narrator;
use super::subject_facts::Referent;
use super::subject_names::SubjectNames;
use crate::consult::facts::known::Known;
use crate::engine::{Scope, Slot};
use crate::english::Pronouns;

/// How a question may refer to people.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Naming {
    /// The question comes straight after another, so a person whom that one mentioned may be a pronoun.
    AfterLastQuestion,
    /// The question must make sense by itself.
    InFull,
}

/// The question for a fact, as a sentence.
pub(crate) fn question_text(known: Known, slot: Slot, naming: Naming) -> String {
    let mut narrator = Narrator::new(known);
    let wording = narrator.wording(slot.fact);
    let text = wording.question();
    let mentioned = subjects_of(&narrator.subjects, slot, &text.marked);
    let is_about_name = narrator.catalogue.details(slot.fact).related.is_some();
    if naming == Naming::AfterLastQuestion && !mentioned.is_empty() && !is_about_name {
        narrator.subjects.familiar = familiar(&narrator, &mentioned);
    }
    narrator.subjects.introduced = mentioned
        .into_iter()
        .filter(|&subject| is_introduced(&narrator, subject))
        .collect();
    wording.punctuate_question(&narrator.fill(slot, text, None))
}

/// Those of the `mentioned` people who may be pronouns: the last question mentioned them by their
/// present name, and mentioned nobody else with the same pronouns.
fn familiar(narrator: &Narrator, mentioned: &[Referent]) -> Vec<Referent> {
    let (store, subjects) = (narrator.known.store, &narrator.subjects);
    let Some(last) = store
        .premises()
        .last()
        .map(|&entry| store.entry(entry).slot)
    else {
        return Vec::new();
    };
    let before = subjects_of(
        subjects,
        last,
        &narrator.wording(last.fact).question().marked,
    );
    let is_familiar = |&subject: &Referent| {
        let pronouns = subjects
            .facts
            .pronouns(subject)
            .filter(|&pronouns| pronouns != Pronouns::Neuter);
        pronouns.is_some()
            && subjects.facts.is_person(subject) == Some(true)
            && before.contains(&subject)
            && (!subjects.is_related(last, subject)
                || subjects.facts.name(subject) == subjects.facts.name_in_use(subject))
            && !before
                .iter()
                .any(|&other| other != subject && subjects.facts.pronouns(other) == pronouns)
    };
    mentioned.iter().copied().filter(is_familiar).collect()
}

/// Whether an `UNNAMED` subject's name has already been used in a question.
fn is_introduced(narrator: &Narrator, subject: Referent) -> bool {
    let store = narrator.known.store;
    let mut asked = store
        .premises()
        .iter()
        .rev()
        .map(|&entry| store.entry(entry).slot);
    narrator
        .catalogue
        .subjects
        .get(subject.subject)
        .qualifiers
        .unnamed
        && subject.scope == Scope::SHARED
        && asked.any(|slot| {
            subjects_of(
                &narrator.subjects,
                slot,
                &narrator.wording(slot.fact).question().marked,
            )
            .contains(&subject)
        })
}

fn subjects_of(subjects: &SubjectNames, slot: Slot, marked: &str) -> Vec<Referent> {
    subjects
        .mentions(slot, marked)
        .into_iter()
        .map(|(_, subject)| subject)
        .collect()
}
