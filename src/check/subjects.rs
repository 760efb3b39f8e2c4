//! Named subjects: the facts that they bring, and the facts that mention them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::model::{ContextId, FactId, Prerequisite, SubjectId};
use crate::english::{Lexicon, is_plural, runs_into_noun};
use crate::syntax::tree::{Qualifiers, SubjectKind};
use crate::syntax::wording::embedded_ranges;
use crate::value::Kind;

/// The related facts, in the order in which they are asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Name,
    IsPerson,
    Gender,
    FormOfAddress,
}

impl Role {
    pub(super) const ALL: [Role; 4] = [
        Role::Name,
        Role::IsPerson,
        Role::Gender,
        Role::FormOfAddress,
    ];

    pub(super) fn all_of(kind: SubjectKind, qualifiers: Qualifiers) -> impl Iterator<Item = Role> {
        Role::ALL.into_iter().filter(move |role| match role {
            Role::Name => true,
            Role::IsPerson => kind == SubjectKind::PersonThing,
            Role::Gender => kind != SubjectKind::Thing && !qualifiers.gender_neutral,
            Role::FormOfAddress => {
                kind != SubjectKind::Thing && !qualifiers.informal && !qualifiers.unnamed
            }
        })
    }

    pub fn fact_name(self, description: &str) -> String {
        match self {
            Role::Name => format!("the name of {description}"),
            Role::IsPerson => format!("{description} is a person"),
            Role::Gender => format!("the gender of {description}"),
            Role::FormOfAddress => format!("the preferred form of address for {description}"),
        }
    }

    /// How a sentence names this fact when the subject is a pronoun: "your name", and not "the name
    /// of you".
    pub fn owned_by_pronoun(self, description: &str) -> Option<String> {
        let owner = possessive_of_pronoun(description)?;
        match self {
            Role::Name => Some(format!("{owner} name")),
            Role::IsPerson => None,
            Role::Gender => Some(format!("{owner} preferred gender")),
            Role::FormOfAddress => Some(format!("{owner} preferred form of address")),
        }
    }

    pub(super) fn kind(self) -> Kind {
        match self {
            Role::Name | Role::FormOfAddress => Kind::String,
            Role::IsPerson => Kind::Boolean,
            Role::Gender => Kind::Gender,
        }
    }
}

fn possessive_of_pronoun(description: &str) -> Option<&'static str> {
    match description {
        "you" | "You" => Some("your"),
        "I" => Some("my"),
        "we" | "We" => Some("our"),
        _ => None,
    }
}

/// Every name by which a program may refer to a subject's related facts.
pub(super) fn spellings_of_related_facts(
    description: &str,
) -> impl Iterator<Item = (Role, String)> {
    let others = [
        (Role::Name, description.to_owned()),
        (Role::IsPerson, format!("{description} is a natural person")),
        (Role::Gender, format!("the sex of {description}")),
        (
            Role::FormOfAddress,
            format!("the form of address for {description}"),
        ),
    ];
    let owned = Role::ALL
        .into_iter()
        .filter_map(|role| Some((role, role.owned_by_pronoun(description)?)));
    Role::ALL
        .into_iter()
        .map(move |role| (role, role.fact_name(description)))
        .chain(others)
        .chain(owned)
}

#[derive(Debug)]
pub(crate) struct Subject {
    pub description: String,
    pub kind: SubjectKind,
    pub qualifiers: Qualifiers,
    pub record_kind: Option<u8>,
    related: [Option<FactId>; 4],
    /// The lists and records of its kind whose names start with its description.
    holders: Vec<String>,
    /// Found when first needed, because it takes a parse.
    is_plural: OnceLock<bool>,
}

impl Subject {
    /// Whether the description is a word such as "you", which no name can replace.
    pub fn is_pronoun(&self) -> bool {
        possessive_of_pronoun(&self.description).is_some()
    }

    /// Whether the description takes "are". "The owner and occupier" is one person, so does not.
    pub fn is_plural(&self) -> bool {
        let first = self.description.split(" and ").next().unwrap_or_default();
        *self.is_plural.get_or_init(|| is_plural(first))
    }

    pub fn related(&self, role: Role) -> Option<FactId> {
        self.related[role as usize]
    }

    /// The related facts that are asked to introduce this subject, in order, stopping before `until`.
    pub(super) fn introductions(&self, until: Option<Role>) -> impl Iterator<Item = Prerequisite> {
        Role::ALL
            .into_iter()
            .take_while(move |&role| Some(role) != until)
            .filter_map(|role| {
                let given = [Role::Name, Role::IsPerson].map(|earlier| {
                    if earlier < role {
                        self.related(earlier)
                    } else {
                        None
                    }
                });
                Some(Prerequisite {
                    fact: self.related(role)?,
                    given,
                })
            })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Subjects {
    all: Vec<Subject>,
    lexicon: Lexicon,
    /// Each context's subjects, by their descriptions less the first letter, whose case may vary.
    by_description: HashMap<ContextId, HashMap<String, Vec<SubjectId>>>,
    /// The lengths of the descriptions.
    lengths: BTreeSet<usize>,
    /// The first bytes of the descriptions, in lower case.
    initials: Vec<u8>,
}

impl Subjects {
    pub(super) fn new(lexicon: Lexicon) -> Subjects {
        Subjects {
            lexicon,
            ..Subjects::default()
        }
    }

    /// The number that [`Subjects::add`] will give to the next subject.
    pub(super) fn next_id(&self) -> SubjectId {
        SubjectId::new(self.all.len())
    }

    /// `related` is indexed by [`Role`].
    pub(super) fn add(
        &mut self,
        description: String,
        kind: SubjectKind,
        qualifiers: Qualifiers,
        related: [Option<FactId>; 4],
    ) {
        self.all.push(Subject {
            description,
            kind,
            qualifiers,
            record_kind: None,
            related,
            holders: Vec::new(),
            is_plural: OnceLock::new(),
        });
    }

    pub fn get(&self, subject: SubjectId) -> &Subject {
        &self.all[subject.index()]
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Whether there can be more than one subject or instance.
    pub fn may_share_names(&self) -> bool {
        !matches!(&self.all[..], [only] if only.record_kind.is_none())
    }

    pub(super) fn make_kind(&mut self, subject: SubjectId, kind: u8) {
        self.all[subject.index()].record_kind = Some(kind);
    }

    /// Notes a list or record of this kind whose name starts with the kind's description. "The address
    /// of the company" names such a record, so it must not count as a mention of the kind "the address".
    pub(super) fn add_holder(&mut self, subject: SubjectId, name: String) {
        let subject = &mut self.all[subject.index()];
        if name.len() > subject.description.len() && name.starts_with(&subject.description) {
            subject.holders.push(name);
        }
    }

    /// Makes a subject's description mean that subject in `context`.
    pub(super) fn admit(&mut self, subject: SubjectId, context: ContextId) {
        let description = &self.all[subject.index()].description;
        self.lengths.insert(description.len());
        let initial = description
            .bytes()
            .next()
            .map(|byte| byte.to_ascii_lowercase());
        self.initials
            .extend(initial.filter(|initial| !self.initials.contains(initial)));
        let known = self.by_description.entry(context).or_default();
        let same = known
            .entry(description.chars().skip(1).collect())
            .or_default();
        if !same.contains(&subject) {
            same.push(subject);
        }
    }

    /// Where the descriptions that `context` declares stand as whole words.
    fn occurrences(&self, text: &str, context: ContextId) -> Vec<(Range<usize>, SubjectId)> {
        let is_word_part = |character: char| character.is_alphanumeric() || character == '-';
        let mut found = Vec::new();
        let Some(known) = self.by_description.get(&context) else {
            return found;
        };
        let mut is_initial = [false; 1 << u8::BITS];
        for &initial in &self.initials {
            is_initial[usize::from(initial)] = true;
            is_initial[usize::from(initial.to_ascii_uppercase())] = true;
        }
        let starts = text
            .bytes()
            .enumerate()
            .filter(|&(_, byte)| is_initial[usize::from(byte)])
            .filter_map(|(at, _)| Some((at, text.get(at..)?.chars().next()?)));
        for (at, first) in starts.filter(|&(at, _)| !text[..at].ends_with(is_word_part)) {
            for end in self
                .lengths
                .range(..=text.len() - at)
                .map(|length| at + length)
            {
                let Some(rest) = text.get(at + first.len_utf8()..end) else {
                    continue;
                };
                if text[end..].starts_with(is_word_part) {
                    continue;
                }
                let any_case =
                    !rest.is_empty() && (at == 0 || !rest.starts_with(char::is_whitespace));
                let fits = |id: &&SubjectId| {
                    let opens =
                        |own: char| own == first || (any_case && own.eq_ignore_ascii_case(&first));
                    let subject = self.get(**id);
                    let starts = |holder: &String| {
                        text[end..].starts_with(&holder[subject.description.len()..])
                    };
                    subject.description.starts_with(opens) && !subject.holders.iter().any(starts)
                };
                let subjects = known.get(rest).into_iter().flatten();
                found.extend(subjects.filter(fits).map(|&id| (at..end, id)));
            }
        }
        found
    }

    /// Where marked text from `context` mentions the subjects that `wanted` accepts. Of two that
    /// overlap, the first wins, then the longer, then the context's own.
    pub fn mentions(
        &self,
        text: &str,
        context: ContextId,
        wanted: impl Fn(SubjectId) -> bool,
    ) -> Vec<(Range<usize>, SubjectId)> {
        let mut found = Vec::new();
        let outer = Some(ContextId::SHARED).filter(|&shared| shared != context);
        for home in std::iter::once(context).chain(outer) {
            let all = self.occurrences(text, home).into_iter();
            found.extend(
                all.filter(|&(_, id)| wanted(id))
                    .map(|(range, id)| (range, id, home == context)),
            );
        }
        found
            .sort_by_key(|(range, id, is_own)| (range.start, usize::MAX - range.end, !is_own, *id));
        let mut embedded = embedded_ranges(text).peekable();
        let mut taken_to = 0;
        found.retain(|(range, ..)| {
            while embedded
                .next_if(|inside| inside.end <= range.start)
                .is_some()
            {}
            let is_free = range.start >= taken_to
                && !embedded
                    .peek()
                    .is_some_and(|inside| inside.contains(&range.start));
            if is_free {
                taken_to = range.end;
            }
            is_free
        });
        found
            .into_iter()
            .filter(|(range, ..)| !runs_into_noun(text, range.clone(), &self.lexicon))
            .map(|(range, id, _)| (range, id))
            .collect()
    }
}
