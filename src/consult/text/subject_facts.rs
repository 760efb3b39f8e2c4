//! Reads what is known of a named subject: its name, its form of address and its pronouns.

use crate::check::model::{Catalogue, SubjectId};
use crate::check::subjects::Role;
use crate::engine::{Scope, Slot, Store};
use crate::english;
use crate::english::Pronouns;
use crate::syntax::tree::SubjectKind;
use crate::value::Value;

/// A named subject, or one instance of a record kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Referent {
    pub subject: SubjectId,
    /// The scope of the fact that holds the subject's name, which tells one instance from another.
    pub scope: Scope,
}

/// A view of the facts that are related to subjects.
#[derive(Clone, Copy)]
pub(crate) struct SubjectFacts<'a> {
    pub catalogue: &'a Catalogue,
    pub store: &'a Store,
}

impl<'a> SubjectFacts<'a> {
    pub(super) fn referent(&self, subject: SubjectId, scope: Scope) -> Referent {
        let name = self.catalogue.subjects.get(subject).related(Role::Name);
        Referent {
            subject,
            scope: name.map_or(scope, |name| {
                self.store.slot(self.catalogue, scope, name).scope
            }),
        }
    }

    pub fn name(&self, subject: Referent) -> Option<String> {
        let name = self.text(subject, Role::Name)?;
        let has_article = name
            .get(..4)
            .is_some_and(|start| start.eq_ignore_ascii_case("the "));
        let needs_article = self
            .catalogue
            .subjects
            .get(subject.subject)
            .qualifiers
            .definite
            && !has_article
            && self.is_person(subject) != Some(true);
        Some(if needs_article {
            format!("the {name}")
        } else {
            name.to_owned()
        })
    }

    /// The name by which the subject is addressed, such as "Dr Lee".
    pub fn name_in_use(&self, subject: Referent) -> Option<String> {
        let name = self.name(subject)?;
        Some(match self.text(subject, Role::FormOfAddress) {
            Some(form) if self.is_person(subject) == Some(true) => {
                english::form_of_address(&name, form)
            }
            _ => name,
        })
    }

    pub fn pronouns(&self, subject: Referent) -> Option<Pronouns> {
        let declared = self.catalogue.subjects.get(subject.subject);
        if declared.qualifiers.gender_neutral {
            return None;
        }
        if declared.is_plural() {
            return Some(Pronouns::Plural);
        }
        if !self.is_person(subject)? {
            return Some(Pronouns::Neuter);
        }
        match english::gender(self.text(subject, Role::Gender)?).as_ref() {
            "male" => Some(Pronouns::Masculine),
            "female" => Some(Pronouns::Feminine),
            _ => None,
        }
    }

    pub fn is_person(&self, subject: Referent) -> Option<bool> {
        match (
            self.catalogue.subjects.get(subject.subject).kind,
            self.related(subject, Role::IsPerson),
        ) {
            (SubjectKind::PersonThing, Some(Value::Boolean(is_person))) => Some(*is_person),
            (SubjectKind::PersonThing, _) => None,
            (kind, _) => Some(kind == SubjectKind::Person),
        }
    }

    pub fn text(&self, subject: Referent, role: Role) -> Option<&'a str> {
        match self.related(subject, role)? {
            Value::Text(text) if !text.trim().is_empty() => Some(text),
            _ => None,
        }
    }

    fn related(&self, subject: Referent, role: Role) -> Option<&'a Value> {
        self.store.value(self.related_slot(subject, role)?)
    }

    pub(super) fn related_slot(&self, subject: Referent, role: Role) -> Option<Slot> {
        let fact = self.catalogue.subjects.get(subject.subject).related(role)?;
        Some(self.store.slot(self.catalogue, subject.scope, fact))
    }
}
