//! Puts names and pronouns in place of the descriptions of named subjects.

use std::borrow::Cow;
use std::ops::Range;

use super::namesakes::Among;
use super::subject_facts::{Referent, SubjectFacts};
use crate::check::model::{Catalogue, FactId, SubjectId};
use crate::check::subjects::Role;
use crate::consult::facts::known::Known;
use crate::engine::{Scope, Slot, Store};
use crate::english;
use crate::english::{Collection, Pronouns};
use crate::syntax::tree::SubjectKind;
use crate::syntax::wording::{BLANK, embedded_ranges, plain};
use crate::value::{Clock, Instance, Value};

/// The subjects of a passage, and how each has been referred to so far.
pub(crate) struct SubjectNames<'a> {
    clock: &'a Clock,
    pub facts: SubjectFacts<'a>,
    catalogue: &'a Catalogue,
    store: &'a Store,
    /// The first subject named in this sentence, which may then become a pronoun.
    leading: Option<Referent>,
    /// The last subject to open a clause of this sentence, whom a reader would take a pronoun to mean.
    focus: Option<Referent>,
    /// Subjects that may be pronouns from their first mention.
    pub familiar: Vec<Referent>,
    /// `UNNAMED` subjects that have been named once already, and are described from then on.
    pub introduced: Vec<Referent>,
}

impl<'a> SubjectNames<'a> {
    pub fn new(known: Known<'a>) -> SubjectNames<'a> {
        SubjectNames {
            clock: known.clock,
            facts: SubjectFacts {
                catalogue: &known.program.catalogue,
                store: known.store,
            },
            catalogue: &known.program.catalogue,
            store: known.store,
            leading: None,
            focus: None,
            familiar: Vec::new(),
            introduced: Vec::new(),
        }
    }

    pub fn begin_sentence(&mut self) {
        (self.leading, self.focus) = (None, None);
    }

    /// Where some wording of a fact mentions instances, or subjects whose names are known.
    pub fn mentions(&self, slot: Slot, marked: &str) -> Vec<(Range<usize>, Referent)> {
        if self.catalogue.subjects.is_empty() {
            return Vec::new();
        }
        let is_replaced = |subject| {
            let referent = self.facts.referent(subject, slot.scope);
            self.instance(referent).is_some()
                || (!self.is_name_of(slot, subject)
                    && !self.catalogue.subjects.get(subject).is_pronoun()
                    && self.facts.text(referent, Role::Name).is_some())
        };
        let mentions = self.catalogue.subjects.mentions(
            marked,
            self.catalogue.fact(slot.fact).context,
            is_replaced,
        );
        mentions
            .into_iter()
            .map(|(range, subject)| (range, self.facts.referent(subject, slot.scope)))
            .collect()
    }

    /// A form of address such as "Dr" with its subject's name, if that is what `slot` holds.
    pub fn completed(&self, slot: Slot, form: &str) -> Option<String> {
        let Some((subject, Role::FormOfAddress)) = self.catalogue.details(slot.fact).related else {
            return None;
        };
        let name = self.facts.name(Referent {
            subject,
            scope: slot.scope,
        })?;
        Some(english::form_of_address(&name, form))
    }

    fn is_name_of(&self, slot: Slot, subject: SubjectId) -> bool {
        self.catalogue.details(slot.fact).related == Some((subject, Role::Name))
    }

    fn instance(&self, referent: Referent) -> Option<Instance> {
        self.store.instance_table.member(
            referent.scope,
            self.catalogue.subjects.get(referent.subject).record_kind?,
        )
    }

    fn referent_of(&self, instance: Instance) -> Referent {
        let origin = self.store.instance_table.origin(instance);
        self.facts.referent(
            self.catalogue.records.kinds[usize::from(origin.kind)].subject,
            origin.scope,
        )
    }

    /// An instance's name, or failing that where it comes from.
    pub fn instance_name(&self, instance: Instance) -> String {
        self.distinct_name(self.referent_of(instance), Among::OwnKind)
            .unwrap_or_else(|| self.describe(instance))
    }

    /// What a subject is called when its name is not used.
    fn description(&self, subject: Referent) -> String {
        let declared = &self.catalogue.subjects.get(subject.subject).description;
        match self.instance(subject) {
            Some(instance) => self.describe(instance),
            None => english::mid_sentence(declared).into_owned(),
        }
    }

    /// "The second child", or "the spouse of Ada".
    fn describe(&self, instance: Instance) -> String {
        let origin = self.store.instance_table.origin(instance);
        let (name, values) = self.blanks_and_values(origin.holder);
        let mut words = match origin.place {
            0 => english::mid_sentence(english::without_full_stop(&name)).into_owned(),
            place => Collection::new(&name, self.catalogue.description_of_kind(origin.kind))
                .member(place as usize),
        };
        for (range, owner) in self.mentions(origin.holder, &words).into_iter().rev() {
            let name = self
                .instance(owner)
                .map(|owner| self.instance_name(owner))
                .or_else(|| self.distinct_name(owner, Among::Everyone));
            name.into_iter()
                .for_each(|name| words.replace_range(range.clone(), &name));
        }
        let mut values = values.into_iter();
        let pieces = words.split(BLANK);
        pieces
            .map(|piece| piece.to_owned() + &values.next().unwrap_or_default())
            .collect()
    }

    /// A fact's name with a blank for each embedded fact, and the text that goes in each blank.
    fn blanks_and_values(&self, slot: Slot) -> (String, Vec<String>) {
        let marked = self.catalogue.marked_name(slot.fact);
        let facts = &self.catalogue.details(slot.fact).embedded;
        let (mut name, mut values, mut copied) = (String::new(), Vec::new(), 0);
        for (inside, &fact) in embedded_ranges(marked).zip(facts) {
            name.extend([&marked[copied..inside.start - 1], BLANK]);
            copied = inside.end + 1;
            let value = self.embedded_value(slot.scope, fact);
            values.push(value.unwrap_or_else(|| plain(&marked[inside])));
        }
        (name + &marked[copied..], values)
    }

    /// An instance is given only by name here, since its description could embed the same fact again.
    fn embedded_value(&self, scope: Scope, fact: FactId) -> Option<String> {
        let format = self.catalogue.format(fact);
        match self
            .store
            .value(self.store.slot(self.catalogue, scope, fact))?
        {
            Value::Record(instance) => self.facts.name_in_use(self.referent_of(*instance)),
            Value::Uncertain => None,
            _ if format.ty().is_list_of_records() => None,
            value => Some(format.show(value, self.clock)),
        }
    }

    /// Words "the name of you" as "your name", if `slot` holds such a fact.
    fn with_pronoun_as_owner<'t>(&self, slot: Slot, clause: &'t str) -> Cow<'t, str> {
        let Some((subject, role)) = self.catalogue.details(slot.fact).related else {
            return Cow::Borrowed(clause);
        };
        let description = &self.catalogue.subjects.get(subject).description;
        match role.owned_by_pronoun(description) {
            Some(phrase) => Cow::Owned(clause.replace(&role.fact_name(description), &phrase)),
            None => Cow::Borrowed(clause),
        }
    }

    /// One clause about `slot`, with a name or pronoun for each subject that it describes.
    pub fn refer<'t>(&mut self, slot: Slot, clause: &'t str) -> Cow<'t, str> {
        let mentions = self.mentions(slot, clause);
        if mentions.is_empty() {
            return self.with_pronoun_as_owner(slot, clause);
        }
        let (mut text, mut copied) = (String::new(), 0);
        for (index, (range, subject)) in mentions.iter().enumerate() {
            let earlier = mentions[..index]
                .iter()
                .rfind(|(_, other)| other == subject)
                .map(|(range, _)| range.clone());
            let is_established = self.leading == Some(*subject) || self.familiar.contains(subject);
            let pronouns = if is_established && !self.is_name_of(slot, subject.subject) {
                self.facts.pronouns(*subject)
            } else {
                None
            };
            let pronoun = pronouns.and_then(|pronouns| {
                english::pronoun(
                    clause,
                    range.clone(),
                    pronouns,
                    earlier,
                    &self.catalogue.lexicon,
                )
            });
            let is_object = |&(word, end): &(&str, usize)| {
                index > 0 && end == range.end && matches!(word, "him" | "her")
            };
            let pronoun = pronoun.filter(|pronoun| !self.has_rival(*subject) || is_object(pronoun));
            if index == 0 {
                self.focus = Some(*subject);
            }
            text.push_str(clause.get(copied..range.start).unwrap_or_default());
            copied = match pronoun {
                Some((pronoun, end)) => {
                    text.push_str(pronoun);
                    end
                }
                None => {
                    let (described, after) = (&clause[range.clone()], &clause[range.end..]);
                    match self.next_name(slot, *subject) {
                        Some(name) => text.push_str(&self.agreeing(slot, *subject, name, after)),
                        None => text.push_str(described),
                    }
                    // The possessive of "the trustees" has no "s", but that of a name needs one.
                    let is_bare_possessive = described.ends_with('s') && after.starts_with("' ");
                    if is_bare_possessive && !text.ends_with('s') && self.is_plural(*subject) {
                        text.push_str("'s");
                        range.end + 1
                    } else {
                        range.end
                    }
                }
            };
            self.leading.get_or_insert(*subject);
        }
        text.push_str(&clause[copied..]);
        Cow::Owned(text)
    }

    /// A name that suits the verbs and pronouns round it. Those of a plural description are plural,
    /// so the description stays beside a name that is not: "the premises (Rose Cottage) are let".
    fn agreeing(&self, slot: Slot, subject: Referent, name: String, after: &str) -> String {
        let declared = self.catalogue.subjects.get(subject.subject);
        if after.starts_with('\'') || self.is_related(slot, subject) || !declared.is_plural() {
            return name;
        }
        let names_several = declared.kind != SubjectKind::Thing && english::is_joint_name(&name);
        if names_several || self.facts.name(subject).is_none() {
            return name;
        }
        let description = english::mid_sentence(&declared.description);
        let name = name
            .strip_suffix(&format!(" ({description})"))
            .unwrap_or(&name);
        format!("{description} ({name})")
    }

    fn is_plural(&self, subject: Referent) -> bool {
        self.catalogue.subjects.get(subject.subject).is_plural()
    }

    /// Whether the person in focus is someone else with the same pronouns.
    fn has_rival(&self, subject: Referent) -> bool {
        let pronouns = self
            .facts
            .pronouns(subject)
            .filter(|&pronouns| pronouns != Pronouns::Neuter);
        self.focus.is_some_and(|focus| {
            focus != subject && pronouns.is_some() && self.facts.pronouns(focus) == pronouns
        })
    }

    /// What to call a subject at this point, unless that is its description.
    fn next_name(&mut self, slot: Slot, subject: Referent) -> Option<String> {
        let instance = self.instance(subject);
        if instance.is_some() && self.is_name_of(slot, subject.subject) {
            return Some(self.description(subject));
        }
        let is_about_subject = self.is_related(slot, subject);
        let name = if is_about_subject {
            self.distinct_whole_name(subject, Among::Everyone)
        } else {
            self.distinct_name(subject, Among::Everyone)
        };
        // One instance's description would fit them all, so an `UNNAMED` one keeps its name.
        if let Some(instance) = instance {
            return name.or_else(|| Some(self.describe(instance)));
        }
        if self
            .catalogue
            .subjects
            .get(subject.subject)
            .qualifiers
            .unnamed
            && !is_about_subject
        {
            if self.introduced.contains(&subject) {
                return None;
            }
            self.introduced.push(subject);
        }
        name
    }

    /// Whether `slot` holds the subject's own name, gender or the like.
    pub fn is_related(&self, slot: Slot, subject: Referent) -> bool {
        self.catalogue
            .details(slot.fact)
            .related
            .is_some_and(|(of, _)| self.facts.referent(of, slot.scope) == subject)
    }

    /// The form of address, or if someone else goes by that, a name that tells the two apart.
    fn distinct_name(&self, subject: Referent, among: Among) -> Option<String> {
        let name = self.facts.name_in_use(subject)?;
        if self.facts.has_namesake(subject, &name, among) {
            self.distinct_whole_name(subject, among)
        } else {
            Some(name)
        }
    }

    /// The whole name, with the description after it if someone else has the same.
    fn distinct_whole_name(&self, subject: Referent, among: Among) -> Option<String> {
        let name = self.facts.name(subject)?;
        if self.facts.has_namesake(subject, &name, among) && !self.facts.has_borrowed_name(subject)
        {
            Some(format!("{name} ({})", self.description(subject)))
        } else {
            Some(name)
        }
    }
}
