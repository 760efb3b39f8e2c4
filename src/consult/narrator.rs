//! Turns facts and their values into sentences.

use super::cast::Cast;
use super::wording::Wording;
use crate::check::model::{Catalogue, FactId, Text};
use crate::compile::bytecode::Bytecode;
use crate::document::Prose;
use crate::engine::{EntryId, Store, Utterance};
use crate::english;
use crate::syntax::wording::{embedded_ranges, plain};
use crate::value::{Clock, Value};

/// Stands on each side of a value in Markdown. No source or answer can hold it.
pub(super) const FENCE: &str = "\u{6}";

/// Narrates one passage.
pub(super) struct Narrator<'a> {
    pub catalogue: &'a Catalogue,
    pub store: &'a Store,
    pub clock: &'a Clock,
    pub cast: Cast<'a>,
    /// What goes on each side of an embedded value.
    pub fence: &'static str,
}

impl<'a> Narrator<'a> {
    pub fn new(catalogue: &'a Catalogue, store: &'a Store, clock: &'a Clock) -> Narrator<'a> {
        Narrator {
            catalogue,
            store,
            clock,
            cast: Cast::new(catalogue, store),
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
        self.cast.begin_sentence();
        let conclusion = self.clause(entry, false, !reasons.is_empty());
        let reasons: Vec<String> = reasons
            .iter()
            .map(|&reason| self.clause(reason, true, true))
            .collect();
        english::sentence(&english::because(&conclusion, &reasons))
    }

    fn clause(&mut self, entry: EntryId, is_inner: bool, runs_on: bool) -> String {
        let entry = self.store.entry(entry);
        let stated = || self.wording(entry.fact).statement(&entry.value);
        let mut text = self.unarisen(entry.fact).unwrap_or_else(stated);
        if runs_on {
            text.marked
                .truncate(english::without_full_stop(&text.marked).len());
        }
        if is_inner && text.marked.starts_with(char::is_uppercase) {
            text.marked = english::mid_sentence(&text.marked).into_owned();
        }
        self.fill(entry.fact, text, Some(&entry.value))
    }

    /// Some wording of `fact` with its subjects and embedded values put in. `own` is the value to
    /// use for the fact itself.
    pub fn fill(&mut self, fact: FactId, text: Text, own: Option<&Value>) -> String {
        if text.embedded.is_empty() && self.catalogue.subjects.is_empty() {
            return text.marked;
        }
        let marked = self.cast.refer(fact, &text.marked);
        let store = self.store;
        let values = text
            .embedded
            .iter()
            .map(|&other| own.filter(|_| other == fact).or_else(|| store.value(other)));
        self.embed(&marked, &text.embedded, values)
    }

    /// A block of text with its embedded values put in. Descriptions of subjects stay as written.
    pub fn passage(&self, text: &Text) -> String {
        self.embed(
            &text.marked,
            &text.embedded,
            text.embedded.iter().map(|&fact| self.store.value(fact)),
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
                Value::Uncertain => format!("[{}]", self.catalogue.fact_name(fact)),
                value => self.catalogue.format(fact).show(value, self.clock),
            });
        }
        prose.authored(&marked[copied..]);
        prose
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
                Some(Value::Uncertain) | None if !inside.is_empty() => plain(&marked[inside]),
                value => self
                    .catalogue
                    .format(fact)
                    .show(value.unwrap_or(&Value::Uncertain), self.clock),
            });
            text.push_str(self.fence);
        }
        text.push_str(&marked[copied..]);
        text
    }
}
