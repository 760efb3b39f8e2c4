//! Puts the fact that the engine needs as a question.

use foldhash::HashMap;

use crate::check::model::FactId;
use crate::consult::Consultation;
use crate::consult::text::narrator::Narrator;
use crate::consult::text::subject_names::{Referent, SubjectNames};
use crate::engine::{Halt, Range, Scope, Slot};
use crate::english::Pronouns;
use crate::value::{Kind, Type, Value};

/// Something to ask a person.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    /// The number that the answer will have as a premise. `None` if it is not about a fact.
    pub number: Option<usize>,
    /// The kind of answer that is wanted.
    pub kind: Kind,
    /// The question, as a sentence.
    pub text: String,
    /// The fact's `INFO`, in Markdown.
    pub info: Option<String>,
    /// The unit, currency or zone that an answer is in if it names none.
    pub unit: Option<String>,
    /// The only answers allowed, if there is such a list.
    pub choices: Vec<String>,
}

impl Question {
    /// A question about the consultation itself.
    pub(crate) fn aside(text: &str, kind: Kind) -> Question {
        Question {
            number: None,
            kind,
            text: text.to_owned(),
            info: None,
            unit: None,
            choices: Vec::new(),
        }
    }
}

impl Consultation {
    /// What must be answered next, if anything.
    pub fn question(&self) -> Option<Question> {
        self.worded_question(self.follows_answer)
    }

    /// With `leans_on_last`, a person whom the last question mentioned may be a pronoun.
    pub(crate) fn worded_question(&self, leans_on_last: bool) -> Option<Question> {
        let Halt::Question(slot, ranges) = &self.halt else {
            return None;
        };
        let (slot, catalogue) = (*slot, &self.compiled().catalogue);
        let mut narrator = self.narrator();
        let wording = narrator.wording(slot.fact);
        let text = wording.question();
        let mentioned = subjects_of(&narrator.subjects, slot, &text.marked);
        if leans_on_last && !mentioned.is_empty() && catalogue.details(slot.fact).related.is_none()
        {
            narrator.subjects.familiar = self.familiar(&narrator, &mentioned);
        }
        narrator.subjects.introduced = mentioned
            .into_iter()
            .filter(|&subject| self.is_introduced(&narrator, subject))
            .collect();
        Some(Question {
            number: Some(self.count_listed_premises() + 1),
            kind: answer_kind(catalogue.format(slot.fact).ty()),
            text: wording.punctuate_question(&narrator.fill(slot, text, None)),
            info: catalogue
                .details(slot.fact)
                .info
                .as_ref()
                .map(|info| self.markdown_narrator().passage(slot.scope, info)),
            unit: catalogue.format(slot.fact).answer_unit(),
            choices: choices(ranges)
                .into_iter()
                .map(|choice| self.show(slot.fact, choice))
                .collect(),
        })
    }

    pub(crate) fn narrator(&self) -> Narrator<'_> {
        Narrator::new(&self.compiled().catalogue, &self.machine.store, &self.clock)
    }

    /// For text that may be rendered, where an answer must not be taken for markup.
    pub(crate) fn markdown_narrator(&self) -> Narrator<'_> {
        let mut narrator = self.narrator();
        narrator.fence = self.fence;
        narrator
    }

    pub(crate) fn show(&self, fact: FactId, value: &Value) -> String {
        self.narrator().show(fact, value)
    }

    /// The people in this question whom the last one mentioned as they are now known, and whose
    /// pronoun could mean nobody else there.
    fn familiar(&self, narrator: &Narrator, mentioned: &[Referent]) -> Vec<Referent> {
        let (store, subjects) = (&self.machine.store, &narrator.subjects);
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
                .pronouns(subject)
                .filter(|&pronouns| pronouns != Pronouns::Neuter);
            pronouns.is_some()
                && before.contains(&subject)
                && (!subjects.is_related(last, subject)
                    || subjects.name(subject) == subjects.name_in_use(subject))
                && !before
                    .iter()
                    .any(|&other| other != subject && subjects.pronouns(other) == pronouns)
        };
        mentioned.iter().copied().filter(is_familiar).collect()
    }

    /// Whether an `UNNAMED` subject's name has already been used in a question.
    fn is_introduced(&self, narrator: &Narrator, subject: Referent) -> bool {
        let store = &self.machine.store;
        let mut asked = store
            .premises()
            .iter()
            .rev()
            .map(|&entry| store.entry(entry).slot);
        self.compiled()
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
}

/// A list of records is answered with its length, and a list of values with text.
pub(crate) fn answer_kind(ty: Type) -> Kind {
    match ty.kind {
        Kind::List if ty.is_list_of_records() => Kind::Integer,
        Kind::List => Kind::String,
        kind => kind,
    }
}

fn subjects_of(subjects: &SubjectNames, slot: Slot, marked: &str) -> Vec<Referent> {
    subjects
        .mentions(slot, marked)
        .into_iter()
        .map(|(_, subject)| subject)
        .collect()
}

/// The distinct values to choose from, if every range is a single value.
pub(crate) fn choices(ranges: &[Range]) -> Vec<&Value> {
    let mut choices: Vec<&Value> = Vec::new();
    let mut alike: HashMap<String, Vec<&Value>> = HashMap::default();
    if ranges.iter().all(|range| range.high.is_none()) {
        for Range { low, .. } in ranges {
            let alike = alike.entry(low.rough_key()).or_default();
            if *low != Value::Uncertain && !alike.iter().any(|known| known.same_as(low)) {
                alike.push(low);
                choices.push(low);
            }
        }
    }
    choices
}
