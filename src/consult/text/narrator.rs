//! Turns facts and their values into sentences.

use std::borrow::Cow;

use crate::check::model::{Catalogue, FactId, Text};
use crate::check::records::{NOTE_PREFIX, as_written};
use crate::compile::bytecode::Bytecode;
use crate::consult::text::subject_names::SubjectNames;
use crate::consult::text::wording::Wording;
use crate::document::Prose;
use crate::engine::{Annex, Entry, EntryId, Scope, Slot, Source, Store, Utterance};
use crate::english;
use crate::syntax::wording::{embedded_ranges, plain};
use crate::value::{Clock, Value, enumerate};

/// Stands on each side of a value in Markdown. No source or answer can hold it.
pub(crate) const FENCE: &str = "\u{6}";

/// Narrates one passage.
pub(crate) struct Narrator<'a> {
    pub catalogue: &'a Catalogue,
    pub store: &'a Store,
    pub clock: &'a Clock,
    pub subjects: SubjectNames<'a>,
    /// What goes on each side of an embedded value.
    pub fence: &'static str,
}

impl<'a> Narrator<'a> {
    pub fn new(catalogue: &'a Catalogue, store: &'a Store, clock: &'a Clock) -> Narrator<'a> {
        Narrator {
            catalogue,
            store,
            clock,
            subjects: SubjectNames::new(catalogue, store),
            fence: "",
        }
    }

    pub fn wording(&self, fact: FactId) -> Wording<'a> {
        Wording {
            catalogue: self.catalogue,
            fact,
        }
    }

    pub fn statement(&mut self, entry: EntryId) -> String {
        self.deadline(entry)
            .unwrap_or_else(|| self.explanation(entry, &[]))
    }

    /// A conclusion and its reasons, as one sentence.
    pub fn explanation(&mut self, entry: EntryId, reasons: &[EntryId]) -> String {
        self.subjects.begin_sentence();
        let conclusion = self.clause(entry, false, !reasons.is_empty());
        let reasons: Vec<String> = reasons
            .iter()
            .map(|&reason| self.clause(reason, true, true))
            .collect();
        english::sentence(&(english::because(&conclusion, &reasons) + &self.notes(entry)))
    }

    /// What the rule that reached a conclusion noted about it, in brackets.
    fn notes(&self, entry: EntryId) -> String {
        let Some(Annex::Notes(notes)) = self.store.annex(entry) else {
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

    /// An entry's value as a [`Premise`](crate::engine::Premise) would give it.
    pub fn as_given<'e>(&self, entry: &'e Entry) -> Cow<'e, Value> {
        let holds_records = || {
            self.catalogue
                .format(entry.slot.fact)
                .ty()
                .is_list_of_records()
        };
        match &entry.value {
            Value::List(list) if entry.source == Source::Premise && holds_records() => {
                Cow::Owned(Value::Integer(list.len() as i64))
            }
            Value::Record(_) if entry.source == Source::Premise => Cow::Owned(Value::Boolean(true)),
            value => Cow::Borrowed(value),
        }
    }

    /// A value of `fact`, with instances by name.
    pub fn show(&self, fact: FactId, value: &Value) -> String {
        let format = self.catalogue.format(fact);
        match value {
            Value::Record(instance) => self.subjects.call(*instance),
            Value::List(list) if format.ty().is_list_of_records() => {
                enumerate(list.iter().map(|item| self.show(fact, item)).collect())
            }
            Value::Text(text) => self
                .subjects
                .completed(Slot::shared(fact), text)
                .unwrap_or_else(|| text.to_string()),
            _ => format.show(value, self.clock),
        }
    }

    fn value(&self, scope: Scope, fact: FactId) -> Option<&'a Value> {
        self.store
            .value(self.store.slot(self.catalogue, scope, fact))
    }

    fn clause(&mut self, entry: EntryId, is_inner: bool, runs_on: bool) -> String {
        let entry = self.store.entry(entry);
        let value = match entry.value {
            Value::List(_) => self.as_given(entry),
            _ => Cow::Borrowed(&entry.value),
        };
        let stated = || self.wording(entry.slot.fact).statement(&value);
        let mut text = self.unarisen(entry.slot).unwrap_or_else(stated);
        if runs_on {
            text.marked
                .truncate(english::without_full_stop(&text.marked).len());
        }
        if is_inner && text.marked.starts_with(char::is_uppercase) {
            text.marked = english::mid_sentence(&text.marked).into_owned();
        }
        self.fill(entry.slot, text, Some(&value))
    }

    /// Some wording of `fact` with its subjects and embedded values put in. `own` is the value to
    /// use for the fact itself.
    pub fn fill(&mut self, slot: Slot, text: Text, own: Option<&Value>) -> String {
        if text.embedded.is_empty() && self.catalogue.subjects.is_empty() {
            return text.marked;
        }
        let marked = self.subjects.refer(slot, &text.marked);
        let values = text.embedded.iter().map(|&other| {
            own.filter(|_| other == slot.fact)
                .or_else(|| self.value(slot.scope, other))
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
    pub fn utterance(&self, code: &Bytecode, utterance: &Utterance) -> String {
        let text = &code.texts[utterance.text as usize];
        self.embed(
            &text.marked,
            &text.embedded,
            utterance.values.iter().map(Some),
        )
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

    /// What stands for a value that is not known: its name, as the author knows it.
    fn gap(&self, fact: FactId, marked: &str) -> String {
        plain(match self.catalogue.details(fact).hidden {
            true => as_written(marked),
            false => marked,
        })
    }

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
