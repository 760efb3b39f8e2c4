//! Puts the fact that the engine needs as a question.

use foldhash::HashMap;

use super::Consultation;
use super::cast::Cast;
use super::narrator::Narrator;
use crate::check::model::{FactId, SubjectId};
use crate::engine::{Halt, Range};
use crate::english::Pronouns;
use crate::value::{Kind, Value};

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
    pub(super) fn worded_question(&self, leans_on_last: bool) -> Option<Question> {
        let Halt::Question(fact, ranges) = &self.halt else {
            return None;
        };
        let (fact, catalogue) = (*fact, &self.compiled().catalogue);
        let mut narrator = self.narrator();
        let wording = narrator.wording(fact);
        let text = wording.question();
        let mentioned = subjects_of(&narrator.cast, fact, &text.marked);
        if leans_on_last && !mentioned.is_empty() && catalogue.details(fact).related.is_none() {
            narrator.cast.familiar = self.familiar(&narrator, &mentioned);
        }
        narrator.cast.introduced = mentioned
            .into_iter()
            .filter(|&subject| self.is_introduced(&narrator, subject))
            .collect();
        Some(Question {
            number: Some(self.count_listed_premises() + 1),
            kind: catalogue.kind(fact),
            text: wording.punctuate_question(&narrator.fill(fact, text, None)),
            info: catalogue
                .details(fact)
                .info
                .as_ref()
                .map(|info| self.markdown_narrator().passage(info)),
            unit: catalogue.format(fact).answer_unit(),
            choices: choices(ranges)
                .into_iter()
                .map(|choice| self.show(fact, choice))
                .collect(),
        })
    }

    pub(super) fn narrator(&self) -> Narrator<'_> {
        Narrator::new(&self.compiled().catalogue, &self.machine.store, &self.clock)
    }

    /// For text that may be rendered, where an answer must not be taken for markup.
    pub(super) fn markdown_narrator(&self) -> Narrator<'_> {
        let mut narrator = self.narrator();
        narrator.fence = self.fence;
        narrator
    }

    pub(super) fn show(&self, fact: FactId, value: &Value) -> String {
        self.compiled()
            .catalogue
            .format(fact)
            .show(value, &self.clock)
    }

    /// The people in this question whom the last one mentioned as they are now known, and whose
    /// pronoun could mean nobody else there.
    fn familiar(&self, narrator: &Narrator, mentioned: &[SubjectId]) -> Vec<SubjectId> {
        let (store, cast) = (&self.machine.store, &narrator.cast);
        let Some(last) = store
            .premises()
            .last()
            .map(|&entry| store.entry(entry).fact)
        else {
            return Vec::new();
        };
        let before = subjects_of(cast, last, &narrator.wording(last).question().marked);
        let is_familiar = |&subject: &SubjectId| {
            let pronouns = cast
                .pronouns(subject)
                .filter(|&pronouns| pronouns != Pronouns::Neuter);
            pronouns.is_some()
                && before.contains(&subject)
                && (!cast.is_related(last, subject)
                    || cast.name(subject) == cast.name_in_use(subject))
                && !before
                    .iter()
                    .any(|&other| other != subject && cast.pronouns(other) == pronouns)
        };
        mentioned.iter().copied().filter(is_familiar).collect()
    }

    /// Whether an `UNNAMED` subject's name has already been used in a question.
    fn is_introduced(&self, narrator: &Narrator, subject: SubjectId) -> bool {
        let store = &self.machine.store;
        let mut asked = store
            .premises()
            .iter()
            .rev()
            .map(|&entry| store.entry(entry).fact);
        self.compiled()
            .catalogue
            .subjects
            .get(subject)
            .qualifiers
            .unnamed
            && asked.any(|fact| {
                subjects_of(
                    &narrator.cast,
                    fact,
                    &narrator.wording(fact).question().marked,
                )
                .contains(&subject)
            })
    }
}

fn subjects_of(cast: &Cast, fact: FactId, marked: &str) -> Vec<SubjectId> {
    cast.mentions(fact, marked)
        .into_iter()
        .map(|(_, subject)| subject)
        .collect()
}

/// The distinct values to choose from, if every range is a single value.
pub(super) fn choices(ranges: &[Range]) -> Vec<&Value> {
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
