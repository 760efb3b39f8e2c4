//! Why, how, what, so and what if.

use crate::check::model::Text;
use crate::consult::{Consultation, Question, Rejection, Status};
use crate::engine::{EntryId, Premise, Purpose, Scope};
use crate::english;

/// What an answer would lead to.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub struct Preview {
    /// The conclusions that would be drawn at once.
    pub conclusions: Vec<String>,
    /// What would be asked next.
    pub question: Option<Question>,
    /// Where the consultation would stand.
    pub status: Status,
}

impl Consultation {
    /// The answers so far, as sentences. They are numbered from 1.
    pub fn premises(&self) -> Vec<String> {
        self.statements(self.listed_premises())
    }

    /// The conclusions so far, as sentences. They are numbered from 1.
    pub fn conclusions(&self) -> Vec<String> {
        self.statements(self.listed_conclusions())
    }

    /// The reasons for the conclusion with this number.
    pub fn how(&self, number: usize) -> Option<String> {
        let entry = self.listed_conclusions().nth(number.checked_sub(1)?)?;
        let reasons: Vec<EntryId> = self
            .machine
            .store
            .reasons(entry)
            .iter()
            .copied()
            .filter(|&reason| self.is_listed(reason))
            .collect();
        let mut narrator = self.narrator();
        let mut sentences = vec![narrator.explanation(entry, &reasons)];
        sentences.extend(self.deadlines(&mut narrator, entry, &mut Default::default()));
        Some(sentences.join(" "))
    }

    /// What the present question is for. Level 0 is its immediate purpose, level 1 the purpose of
    /// that, and so on.
    pub fn why(&self, level: usize) -> Option<String> {
        let catalogue = &self.compiled().catalogue;
        let is_shown = |purpose: &Purpose| !matches!(purpose, Purpose::Determine(slot) if catalogue.details(slot.fact).system);
        let mut purposes = self.machine.purposes(self.compiled());
        purposes.retain(is_shown);
        let Some(&purpose) = purposes.get(level) else {
            return self.errand_purpose().filter(|_| level == purposes.len());
        };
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
            return Some(english::sentence(&match slot.scope {
                Scope::SHARED => text.marked,
                _ => self.narrator().fill(slot, text, None),
            }));
        }
        let mut narrator = self.narrator();
        let wording = narrator.wording(slot.fact);
        let text = wording.after(&if wording.is_proposition() {
            format!("{lead} whether or not")
        } else {
            lead.to_owned()
        });
        Some(english::sentence(&narrator.fill(slot, text, None)))
    }

    /// Tries an answer without giving it.
    pub fn what_if(&self, answer: &str) -> Result<Preview, Rejection> {
        Ok(self.preview(self.read_answer(answer)?))
    }

    pub(crate) fn preview(&self, premise: Premise) -> Preview {
        let mut trial = self.clone();
        trial.accept(premise);
        let is_new = |&entry: &EntryId| {
            let entry = trial.machine.store.entry(entry);
            self.machine.store.value(entry.slot) != Some(&entry.value)
        };
        let conclusions = trial.statements(trial.listed_conclusions().filter(is_new));
        Preview {
            conclusions,
            question: trial.worded_question(false),
            status: trial.status(),
        }
    }

    /// The names of the rules that are running, outermost first.
    pub fn rules(&self) -> Vec<String> {
        self.machine
            .rule_stack()
            .into_iter()
            .map(|rule| self.compiled().rule_title(rule))
            .collect()
    }

    /// The name of the fact being asked, as the program has it.
    pub fn asked_fact(&self) -> Option<String> {
        self.asked().map(|slot| self.slots().plain_name(slot))
    }

    pub(crate) fn listed_conclusions(&self) -> impl DoubleEndedIterator<Item = EntryId> {
        self.machine
            .store
            .conclusions()
            .filter(|&entry| self.is_listed(entry) && !self.is_implied_standing(entry, |_| true))
    }

    fn statements(&self, entries: impl Iterator<Item = EntryId>) -> Vec<String> {
        let mut narrator = self.narrator();
        entries.map(|entry| narrator.statement(entry)).collect()
    }
}
