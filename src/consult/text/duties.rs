//! Puts duties and their deadlines into words, and in order of time.

use chrono::NaiveDate;
use foldhash::HashSet;

use crate::check::model::{FactId, Text};
use crate::check::obligations::{Duty, Part};
use crate::consult::Consultation;
use crate::consult::text::narrator::Narrator;
use crate::engine::{Annex, Entry, EntryId, Finding, Scope, Slot, Stage, Store};
use crate::english;
use crate::syntax::tree::{Limit, Modal};
use crate::syntax::wording::BLANK;
use crate::value::Value;

/// One duty that has arisen, for a timeline.
pub(crate) struct Milestone {
    /// What was or is to be done, and by when.
    pub text: String,
    /// What came of it, in a word or two.
    pub state: &'static str,
    /// The first day on which an act counts, the deadline and the date of the act, each as stored
    /// and as shown.
    pub dates: [Option<(NaiveDate, String)>; 3],
}

impl Narrator<'_> {
    /// The duty that an entry records, if it records one.
    pub fn duty_of(&self, entry: EntryId) -> Option<(&Duty, Finding)> {
        let Some(&Annex::Duty(finding)) = self.store.annex(entry) else {
            return None;
        };
        match self
            .catalogue
            .details(self.store.entry(entry).slot.fact)
            .part?
        {
            Part::Record(duty) => Some((self.catalogue.obligations.duty(duty), finding)),
            Part::Standing(..) => None,
        }
    }

    /// The deadline of the duty that an entry records, and why an act on its day did not count.
    pub fn deadline(&mut self, entry: EntryId) -> Option<String> {
        let (duty, finding) = self.duty_of(entry)?;
        let (fact, mut text) = (duty.date, self.terms(duty, finding));
        text.embedded.extend(finding.deadline.map(|_| fact));
        self.subjects.begin_sentence();
        let deadline = finding.deadline.map(Value::Date);
        let terms = english::sentence(&self.fill(
            Slot {
                fact,
                ..self.store.entry(entry).slot
            },
            text,
            deadline.as_ref(),
        ));
        let show = |date| {
            self.catalogue
                .format(fact)
                .show(&Value::Date(date), self.clock)
        };
        let is_future = |date| matches!(self.clock.today(), Value::Date(today) if date > today);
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

    /// If a fact is false because its rule's duties never arose, that they did not.
    pub fn unarisen(&self, Slot { fact, scope }: Slot) -> Option<Text> {
        let siblings = self.catalogue.standings_beside(fact)?;
        let (title, _) = self.catalogue.marked_name(fact).rsplit_once(" is ")?;
        let is_plain = self.catalogue.details(fact).translations.is_empty();
        (is_plain && !has_arisen(self.store, siblings, scope))
            .then(|| self.wording(fact).named(format!("{title} has not arisen")))
    }

    fn terms(&self, duty: &Duty, finding: Finding) -> Text {
        let Duty { party, action, .. } = duty;
        let is_over = finding.stage == Stage::Acted
            || finding.is_past
            || (finding.stage == Stage::Uncertain
                && duty.modal == Modal::Must
                && finding.acted.is_some());
        let verb = match (duty.modal, is_over) {
            (Modal::Must, false) => "must".to_owned(),
            (Modal::Must, true) => "had to".to_owned(),
            (Modal::May, false) => "may".to_owned(),
            (Modal::May, true) => format!("{} entitled to", english::was(party)),
            (Modal::Shant, false) => "must not".to_owned(),
            (Modal::Shant, true) => format!("{} not allowed to", english::was(party)),
        };
        let preposition = match (duty.limit, duty.modal) {
            (Some(Limit::Before), _) => "before",
            (_, Modal::Shant) => "on or before",
            (Some(Limit::Until), Modal::May) => "until",
            _ => "by",
        };
        let deadline = match (finding.deadline, duty.limit) {
            (Some(_), _) => format!(" {preposition} {BLANK}"),
            (None, Some(_)) => format!(" {preposition} a date that is uncertain"),
            (None, None) => String::new(),
        };
        Text {
            marked: format!("{party} {verb} {action}{deadline}"),
            embedded: self.catalogue.details(duty.date).embedded.clone(),
        }
    }
}

impl Consultation {
    /// The deadlines among a conclusion's reasons, as sentences, less those already `given`.
    pub(crate) fn deadlines(
        &self,
        narrator: &mut Narrator,
        entry: EntryId,
        given: &mut HashSet<EntryId>,
    ) -> Vec<String> {
        let store = &self.machine.store;
        if narrator
            .catalogue
            .standings_beside(store.entry(entry).slot.fact)
            .is_none()
        {
            return Vec::new();
        }
        let reasons = store.reasons(entry);
        let reasons = reasons.iter().filter(|&&reason| given.insert(reason));
        reasons
            .filter_map(|&reason| narrator.deadline(reason))
            .collect()
    }

    /// Whether an entry says of a chain only what a fact that `is_stated` says better: that it is
    /// not breached, when it is fulfilled.
    pub(crate) fn is_implied_standing(
        &self,
        entry: EntryId,
        is_stated: impl Fn(Slot) -> bool,
    ) -> bool {
        let store = &self.machine.store;
        let Entry { slot, value, .. } = store.entry(entry);
        let Some(siblings) = self.compiled().catalogue.standings_beside(slot.fact) else {
            return false;
        };
        let mut stated = siblings
            .iter()
            .map(|&fact| Slot { fact, ..*slot })
            .filter(|&other| is_stated(other));
        match value {
            _ if *value == Value::Uncertain || !has_arisen(store, siblings, slot.scope) => {
                stated.next() != Some(*slot)
            }
            _ => stated
                .any(|other| other != *slot && store.value(other) == Some(&Value::Boolean(true))),
        }
    }

    /// The duties behind the conclusions that stand, and those met on the way to the next, in the
    /// order in which they arose.
    pub(crate) fn timeline(&self) -> Vec<Milestone> {
        let (store, mut narrator) = (&self.machine.store, self.narrator());
        if self.compiled().catalogue.obligations.duties.is_empty() {
            return Vec::new();
        }
        let mut entries: Vec<EntryId> = (store.conclusions())
            .flat_map(|entry| std::iter::once(entry).chain(store.reasons(entry).into_owned()))
            .filter(|&entry| narrator.duty_of(entry).is_some())
            .collect();
        entries.sort_unstable();
        entries.dedup();
        let milestone = |entry| {
            let text = narrator.deadline(entry)?;
            let (duty, finding) = narrator.duty_of(entry)?;
            let shown = |date| (date, self.show(duty.date, &Value::Date(date)));
            Some(Milestone {
                text,
                state: state(duty.modal, finding.stage),
                dates: [finding.opens, finding.deadline, finding.acted].map(|date| date.map(shown)),
            })
        };
        entries.into_iter().filter_map(milestone).collect()
    }
}

fn has_arisen(store: &Store, standings: &[FactId], scope: Scope) -> bool {
    standings
        .iter()
        .any(|&fact| store.value(Slot { fact, scope }) != Some(&Value::Boolean(false)))
}

fn state(modal: Modal, stage: Stage) -> &'static str {
    match (modal, stage) {
        (_, Stage::Open) => "open",
        (_, Stage::Uncertain) => "uncertain",
        (Modal::Must, Stage::Acted) | (Modal::Shant, Stage::Expired) => "kept",
        (Modal::Must, Stage::Expired) | (Modal::Shant, Stage::Acted) => "broken",
        (Modal::May, Stage::Acted) => "used",
        (Modal::May, Stage::Expired) => "lapsed",
    }
}
