//! Puts names and pronouns in place of the descriptions of named subjects.

use std::borrow::Cow;
use std::ops::Range;

use crate::check::model::{Catalogue, FactId, SubjectId};
use crate::check::subjects::Role;
use crate::engine::Store;
use crate::english::{self, Pronouns};
use crate::syntax::tree::SubjectKind;
use crate::value::Value;

/// The subjects of a passage, and how each has been referred to so far.
pub(super) struct Cast<'a> {
    catalogue: &'a Catalogue,
    store: &'a Store,
    /// The first subject named in this sentence, which may then become a pronoun.
    leading: Option<SubjectId>,
    /// The last subject to open a clause of this sentence, whom a reader would take a pronoun to mean.
    focus: Option<SubjectId>,
    /// Subjects that may be pronouns from their first mention.
    pub familiar: Vec<SubjectId>,
    /// `UNNAMED` subjects whose names have had their one use.
    pub introduced: Vec<SubjectId>,
}

impl<'a> Cast<'a> {
    pub fn new(catalogue: &'a Catalogue, store: &'a Store) -> Cast<'a> {
        Cast {
            catalogue,
            store,
            leading: None,
            focus: None,
            familiar: Vec::new(),
            introduced: Vec::new(),
        }
    }

    pub fn begin_sentence(&mut self) {
        (self.leading, self.focus) = (None, None);
    }

    /// Where some wording of `fact` mentions subjects whose names are known.
    pub fn mentions(&self, fact: FactId, marked: &str) -> Vec<(Range<usize>, SubjectId)> {
        if self.catalogue.subjects.is_empty() {
            return Vec::new();
        }
        let related = self.catalogue.details(fact).related;
        let is_replaced = |subject| {
            related != Some((subject, Role::Name)) && self.text(subject, Role::Name).is_some()
        };
        self.catalogue
            .subjects
            .mentions(marked, self.catalogue.fact(fact).context, is_replaced)
    }

    /// One clause of `fact`, with its subjects replaced.
    pub fn refer<'t>(&mut self, fact: FactId, clause: &'t str) -> Cow<'t, str> {
        let mentions = self.mentions(fact, clause);
        if mentions.is_empty() {
            return Cow::Borrowed(clause);
        }
        let (mut text, mut copied) = (String::new(), 0);
        for (index, (range, subject)) in mentions.iter().enumerate() {
            let earlier = mentions[..index]
                .iter()
                .rfind(|(_, other)| other == subject)
                .map(|(range, _)| range.clone());
            let pronouns = self
                .pronouns(*subject)
                .filter(|_| self.leading == Some(*subject) || self.familiar.contains(subject));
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
                    text.push_str(
                        &self
                            .next_name(fact, *subject)
                            .unwrap_or_else(|| clause[range.clone()].to_owned()),
                    );
                    range.end
                }
            };
            self.leading.get_or_insert(*subject);
        }
        text.push_str(&clause[copied..]);
        Cow::Owned(text)
    }

    /// Whether the person in focus is someone else with the same pronouns.
    fn has_rival(&self, subject: SubjectId) -> bool {
        let pronouns = self
            .pronouns(subject)
            .filter(|&pronouns| pronouns != Pronouns::Neuter);
        self.focus.is_some_and(|focus| {
            focus != subject && pronouns.is_some() && self.pronouns(focus) == pronouns
        })
    }

    /// What to call a subject at this point, unless that is its description.
    fn next_name(&mut self, fact: FactId, subject: SubjectId) -> Option<String> {
        let is_about_subject = self.is_related(fact, subject);
        if self.catalogue.subjects.get(subject).qualifiers.unnamed && !is_about_subject {
            if self.introduced.contains(&subject) {
                return None;
            }
            self.introduced.push(subject);
        }
        if is_about_subject {
            self.name(subject)
        } else {
            self.name_in_use(subject)
        }
    }

    pub fn is_related(&self, fact: FactId, subject: SubjectId) -> bool {
        self.catalogue
            .details(fact)
            .related
            .is_some_and(|(of, _)| of == subject)
    }

    pub fn name(&self, subject: SubjectId) -> Option<String> {
        let name = self.text(subject, Role::Name)?;
        let has_article = name
            .get(..4)
            .is_some_and(|start| start.eq_ignore_ascii_case("the "));
        let needs_article = self.catalogue.subjects.get(subject).qualifiers.definite
            && !has_article
            && self.is_person(subject) != Some(true);
        Some(if needs_article {
            format!("the {name}")
        } else {
            name.to_owned()
        })
    }

    pub fn name_in_use(&self, subject: SubjectId) -> Option<String> {
        let name = self.name(subject)?;
        Some(match self.text(subject, Role::FormOfAddress) {
            Some(form) if self.is_person(subject) == Some(true) => {
                english::form_of_address(&name, form)
            }
            _ => name,
        })
    }

    pub fn pronouns(&self, subject: SubjectId) -> Option<Pronouns> {
        if !self.is_person(subject)? {
            return (!self
                .catalogue
                .subjects
                .get(subject)
                .qualifiers
                .gender_neutral)
                .then_some(Pronouns::Neuter);
        }
        match english::gender(self.text(subject, Role::Gender)?).as_ref() {
            "male" => Some(Pronouns::Masculine),
            "female" => Some(Pronouns::Feminine),
            _ => None,
        }
    }

    fn is_person(&self, subject: SubjectId) -> Option<bool> {
        match (
            self.catalogue.subjects.get(subject).kind,
            self.related(subject, Role::IsPerson),
        ) {
            (SubjectKind::PersonThing, Some(Value::Boolean(is_person))) => Some(*is_person),
            (SubjectKind::PersonThing, _) => None,
            (kind, _) => Some(kind == SubjectKind::Person),
        }
    }

    fn text(&self, subject: SubjectId, role: Role) -> Option<&'a str> {
        match self.related(subject, role)? {
            Value::Text(text) if !text.trim().is_empty() => Some(text),
            _ => None,
        }
    }

    fn related(&self, subject: SubjectId, role: Role) -> Option<&'a Value> {
        self.store
            .value(self.catalogue.subjects.get(subject).related(role)?)
    }
}
