//! Turns facts and their values into sentences.

use std::borrow::Cow;

use foldhash::HashSet;

use super::duties::{duty_of, duty_terms, not_arisen};
use super::subject_names::SubjectNames;
use super::wording::Wording;
use crate::check::model::{Catalogue, FactId, Text};
use crate::check::records::{NOTE_PREFIX, as_written};
use crate::compile::bytecode::Bytecode;
use crate::consult::facts::known::Known;
use crate::document::Prose;
use crate::engine::{EntryId, Extra, FilledText, Scope, Slot};
use crate::english;
use crate::syntax::wording::{embedded_ranges, plain};
use crate::value::{Value, enumerate};

/// Stands on each side of a value in Markdown. No source or answer can hold it.
pub(crate) const FENCE: &str = "\u{6}";

/// Where a clause stands in its sentence, which decides its capital and its full stop.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Alone,
    Opening,
    Inner,
}

/// Writes one passage. It remembers who has been mentioned, so that it can use pronouns.
pub(crate) struct Narrator<'a> {
    pub catalogue: &'a Catalogue,
    pub known: Known<'a>,
    pub subjects: SubjectNames<'a>,
    /// What goes on each side of an embedded value.
    pub fence: &'static str,
}

impl<'a> Narrator<'a> {
    pub fn new(known: Known<'a>) -> Narrator<'a> {
        let catalogue = &known.program.catalogue;
        Narrator {
            catalogue,
            known,
            subjects: SubjectNames::new(known),
            fence: "",
        }
    }

    pub fn wording(&self, fact: FactId) -> Wording<'a> {
        Wording {
            catalogue: self.catalogue,
            fact,
        }
    }

    /// An entry as one sentence, without its reasons.
    pub fn statement(&mut self, entry: EntryId) -> String {
        self.deadline(entry)
            .unwrap_or_else(|| self.explanation(entry, &[]))
    }

    /// A conclusion and its reasons, as one sentence.
    pub fn explanation(&mut self, entry: EntryId, reasons: &[EntryId]) -> String {
        self.subjects.begin_sentence();
        let conclusion = self.clause(
            entry,
            if reasons.is_empty() {
                Position::Alone
            } else {
                Position::Opening
            },
        );
        let reasons: Vec<String> = reasons
            .iter()
            .map(|&reason| self.clause(reason, Position::Inner))
            .collect();
        english::sentence(&(english::because(&conclusion, &reasons) + &self.notes(entry)))
    }

    /// Some opening words and their reasons, as one sentence.
    pub fn because(&mut self, opening: &str, reasons: &[EntryId]) -> String {
        self.subjects.begin_sentence();
        let reasons: Vec<String> = reasons
            .iter()
            .map(|&reason| self.clause(reason, Position::Inner))
            .collect();
        english::sentence(&english::because(opening, &reasons))
    }

    /// The deadline of the duty that an entry records, and why an act on its day did not count.
    pub fn deadline(&mut self, entry: EntryId) -> Option<String> {
        let (duty, finding) = duty_of(self.known, entry)?;
        let (fact, mut text) = (duty.date, duty_terms(self.known, duty, finding));
        text.embedded.extend(finding.deadline.map(|_| fact));
        self.subjects.begin_sentence();
        let deadline = finding.deadline.map(Value::Date);
        let terms = english::sentence(&self.fill(
            Slot {
                fact,
                ..self.known.store.entry(entry).slot
            },
            text,
            deadline.as_ref(),
        ));
        let show = |date| {
            self.catalogue
                .format(fact)
                .show(&Value::Date(date), self.known.clock)
        };
        let is_future =
            |date| matches!(self.known.clock.today(), Value::Date(today) if date > today);
        Some(match (finding.opens, finding.acted) {
            (Some(opens), Some(acted)) if acted < opens => {
                format!("{terms} Doing so before {} did not count.", show(opens))
            }
            (Some(opens), _) if is_future(opens) => {
                format!("{terms} Doing so before {} does not count.", show(opens))
            }
            (_, Some(acted)) if is_future(acted) && !finding.is_past => {
                format!("{terms} An act that is still to come does not count yet.")
            }
            _ => terms,
        })
    }

    /// The deadlines among a conclusion's reasons, as sentences, except those in `given`,
    /// to which the new ones are added.
    pub fn deadlines(&mut self, entry: EntryId, given: &mut HashSet<EntryId>) -> Vec<String> {
        let store = self.known.store;
        if self
            .catalogue
            .standings_beside(store.entry(entry).slot.fact)
            .is_none()
        {
            return Vec::new();
        }
        let reasons = store.reasons(entry);
        let reasons = reasons.iter().filter(|&&reason| given.insert(reason));
        reasons
            .filter_map(|&reason| self.deadline(reason))
            .collect()
    }

    /// What the rule that reached a conclusion noted about it, in brackets.
    fn notes(&self, entry: EntryId) -> String {
        let Some(Extra::Notes(notes)) = self.known.store.extra(entry) else {
            return String::new();
        };
        let notes = notes.iter().map(|(note, value)| {
            let name = self.catalogue.fact_name(*note);
            format!(
                "{}: {}",
                name.trim_start_matches(NOTE_PREFIX),
                self.show(*note, value)
            )
        });
        format!(" ({})", notes.collect::<Vec<_>>().join("; "))
    }

    /// A value of `fact`, with instances by name.
    pub fn show(&self, fact: FactId, value: &Value) -> String {
        let format = self.catalogue.format(fact);
        match value {
            Value::Record(instance) => self.subjects.instance_name(*instance),
            Value::List(list) if format.ty().is_list_of_records() => {
                enumerate(list.iter().map(|item| self.show(fact, item)).collect())
            }
            Value::Text(text) => self
                .subjects
                .completed(Slot::shared(fact), text)
                .unwrap_or_else(|| text.to_string()),
            _ => format.show(value, self.known.clock),
        }
    }

    fn value(&self, scope: Scope, fact: FactId) -> Option<&'a Value> {
        self.known
            .store
            .value(self.known.store.slot(self.catalogue, scope, fact))
    }

    fn clause(&mut self, entry: EntryId, position: Position) -> String {
        let entry = self.known.store.entry(entry);
        let value = match entry.value {
            Value::List(_) => self.known.as_given(entry),
            _ => Cow::Borrowed(&entry.value),
        };
        let stated = || self.wording(entry.slot.fact).statement(&value);
        let mut text = not_arisen(self.known, entry.slot).unwrap_or_else(stated);
        if position != Position::Alone {
            text.marked
                .truncate(english::without_full_stop(&text.marked).len());
        }
        if position == Position::Inner && text.marked.starts_with(char::is_uppercase) {
            text.marked = english::mid_sentence(&text.marked).into_owned();
        }
        self.fill(entry.slot, text, Some(&value))
    }

    /// Puts subjects' names and embedded values into some wording about `slot`. If `own` is given, it is
    /// used for the slot's own value, in place of the value that the store has now.
    pub fn fill(&mut self, slot: Slot, text: Text, own: Option<&Value>) -> String {
        if text.embedded.is_empty() && self.catalogue.subjects.is_empty() {
            return text.marked;
        }
        let marked = self.subjects.refer(slot, &text.marked);
        let values = text.embedded.iter().map(|&other| match own {
            Some(own) if other == slot.fact => Some(own),
            _ => self.value(slot.scope, other),
        });
        self.embed(&marked, &text.embedded, values)
    }

    /// A block of text with its embedded values put in. Descriptions of subjects stay as written.
    pub fn passage(&self, scope: Scope, text: &Text) -> String {
        self.embed(
            &text.marked,
            &text.embedded,
            text.embedded.iter().map(|&fact| self.value(scope, fact)),
        )
    }

    /// A text with the values that its embedded facts had when it was reached.
    pub fn text(&self, code: &Bytecode, filled: &FilledText) -> String {
        let text = &code.texts[filled.text as usize];
        self.embed(&text.marked, &text.embedded, filled.values.iter().map(Some))
    }

    /// A piece of a document. An uncertain value leaves a gap that a reader cannot miss.
    pub fn prose(&self, marked: &str, facts: &[FactId], values: &[Value]) -> Prose {
        let (mut prose, mut copied) = (Prose::default(), 0);
        for ((inside, &fact), value) in embedded_ranges(marked).zip(facts).zip(values) {
            prose.authored(&marked[copied..inside.start - 1]);
            copied = inside.end + 1;
            prose.literal(&match value {
                Value::Uncertain => {
                    format!("[{}]", self.gap(fact, self.catalogue.marked_name(fact)))
                }
                value => self.show(fact, value),
            });
        }
        prose.authored(&marked[copied..]);
        prose
    }

    /// The text that stands for a value that is not known: the fact's name, as the author wrote it.
    fn gap(&self, fact: FactId, marked: &str) -> String {
        if self.catalogue.details(fact).hidden {
            plain(as_written(marked))
        } else {
            plain(marked)
        }
    }

    /// Puts `values` in place of the facts embedded in `marked`.
    /// A fact with no certain value is shown by its description.
    pub fn embed<'v>(
        &self,
        marked: &str,
        facts: &[FactId],
        values: impl Iterator<Item = Option<&'v Value>>,
    ) -> String {
        let (mut text, mut copied) = (String::with_capacity(marked.len()), 0);
        for ((inside, &fact), value) in embedded_ranges(marked).zip(facts).zip(values) {
            text.push_str(&marked[copied..inside.start - 1]);
            copied = inside.end + 1;
            text.push_str(self.fence);
            text.push_str(&match value {
                Some(Value::Uncertain) | None if !inside.is_empty() => {
                    self.gap(fact, &marked[inside])
                }
                value => self.show(fact, value.unwrap_or(&Value::Uncertain)),
            });
            text.push_str(self.fence);
        }
        text.push_str(&marked[copied..]);
        text
    }
}
