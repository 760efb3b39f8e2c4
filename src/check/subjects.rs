//! Named subjects: the facts that they bring, and the facts that mention them.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashMap;

use super::Checker;
use super::model::{ContextId, FactId, Prerequisite, Selector, SubjectId, Text};
use crate::english::{Lexicon, runs_into_noun};
use crate::syntax::tree::{Qualifiers, SubjectKind};
use crate::syntax::wording::{BLANK, embedded_ranges};
use crate::value::{Kind, Value};

/// The related facts, in the order in which they are asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Name,
    IsPerson,
    Gender,
    FormOfAddress,
}

impl Role {
    const ALL: [Role; 4] = [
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

    pub(super) fn fact_name(self, description: &str) -> String {
        match self {
            Role::Name => format!("the name of {description}"),
            Role::IsPerson => format!("{description} is a person"),
            Role::Gender => format!("the gender of {description}"),
            Role::FormOfAddress => format!("the preferred form of address for {description}"),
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
    Role::ALL
        .into_iter()
        .map(move |role| (role, role.fact_name(description)))
        .chain(others)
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
}

impl Subject {
    pub fn related(&self, role: Role) -> Option<FactId> {
        self.related[role as usize]
    }

    /// The questions that introduce this subject, stopping before `until`.
    fn introductions(&self, until: Option<Role>) -> impl Iterator<Item = Prerequisite> {
        Role::ALL
            .into_iter()
            .take_while(move |&role| Some(role) != until)
            .filter_map(|role| {
                let given = [Role::Name, Role::IsPerson]
                    .map(|earlier| self.related(earlier).filter(|_| earlier < role));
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
    pub fn get(&self, subject: SubjectId) -> &Subject {
        &self.all[subject.index()]
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub(super) fn make_kind(&mut self, subject: SubjectId, kind: u8) {
        self.all[subject.index()].record_kind = Some(kind);
    }

    /// "The address of the company" names a record, and is not about whichever address is in scope.
    pub(super) fn add_holder(&mut self, subject: SubjectId, name: String) {
        let subject = &mut self.all[subject.index()];
        if name.len() > subject.description.len() && name.starts_with(&subject.description) {
            subject.holders.push(name);
        }
    }

    /// Makes a subject's description mean that subject in `context`.
    fn admit(&mut self, subject: SubjectId, context: ContextId) {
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
                let rest = text.get(at + first.len_utf8()..end);
                let Some(rest) = rest.filter(|_| !text[end..].starts_with(is_word_part)) else {
                    continue;
                };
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
            taken_to = if is_free { range.end } else { taken_to };
            is_free
        });
        found
            .into_iter()
            .filter(|(range, ..)| !runs_into_noun(text, range.clone(), &self.lexicon))
            .map(|(range, id, _)| (range, id))
            .collect()
    }
}

impl Checker<'_> {
    pub(super) fn make_subjects(&mut self) {
        self.catalogue.subjects.lexicon = self.catalogue.lexicon.clone();
        for declared in &self.mentions.subjects {
            let mut related = [None; 4];
            for &(role, mention) in &declared.related {
                related[role as usize] = self.meanings.of(mention).map(|meaning| meaning.fact);
            }
            let Some(name) = related[Role::Name as usize] else {
                continue;
            };
            // A repeated declaration, or one FROM another context, is the same subject.
            if let Some((same, _)) = self.catalogue.details(name).related {
                self.catalogue.subjects.admit(same, declared.context);
                continue;
            }
            let id = SubjectId::new(self.catalogue.subjects.all.len());
            let description = self.catalogue.symbols.get(declared.description).to_owned();
            for (role, fact) in Role::ALL.into_iter().zip(related) {
                if let Some(fact) = fact {
                    self.describe_related_fact(fact, id, role, &description);
                }
            }
            let contexts = [declared.context, self.catalogue.fact(name).context];
            self.catalogue.subjects.all.push(Subject {
                description,
                kind: declared.kind,
                qualifiers: declared.qualifiers,
                record_kind: None,
                related,
                holders: Vec::new(),
            });
            for context in contexts {
                self.catalogue.subjects.admit(id, context);
            }
        }
    }

    fn describe_related_fact(
        &mut self,
        fact: FactId,
        subject: SubjectId,
        role: Role,
        description: &str,
    ) {
        let details = self.catalogue.facts[fact.index()].details_mut();
        details.related = Some((subject, role));
        let preference = match role {
            Role::Gender => "gender",
            Role::FormOfAddress => "form of address",
            Role::Name | Role::IsPerson => return,
        };
        let phrase = format!("{description}'s preferred {preference}");
        details.prompt = Some(Text {
            marked: format!("what is {phrase}"),
            embedded: Vec::new(),
        });
        details.translations = vec![
            (
                Selector::Any,
                Text {
                    marked: format!("{phrase} is {BLANK}"),
                    embedded: vec![fact],
                },
            ),
            (
                Selector::Value(Value::Uncertain),
                Text {
                    marked: format!("{phrase} is unspecified"),
                    embedded: Vec::new(),
                },
            ),
        ];
    }

    /// Lists, for each fact, the subjects and embedded facts that its wording needs.
    pub(super) fn find_prerequisites(&mut self) {
        for fact in self.catalogue.fact_ids() {
            if self.catalogue.subjects.is_empty() && self.catalogue.fact(fact).details.is_none() {
                continue;
            }
            let details = self.catalogue.details(fact);
            let mut needed = Vec::new();
            if let Some((subject, role)) = details.related {
                needed.extend(
                    self.catalogue
                        .subjects
                        .get(subject)
                        .introductions(Some(role)),
                );
            }
            let texts = details
                .prompt
                .iter()
                .chain(details.translations.iter().map(|(_, text)| text));
            let wordings = [(self.catalogue.marked_name(fact), &details.embedded)]
                .into_iter()
                .chain(texts.map(|text| (text.marked.as_str(), &text.embedded)));
            for (marked, embedded) in wordings {
                needed.extend(self.needs_of(fact, marked, embedded));
            }
            let mut seen = foldhash::HashSet::default();
            let records = &self.catalogue.records;
            let in_scope = records.with_owners(records.of_fact(fact));
            needed.retain(|needed| {
                needed.fact != fact
                    && in_scope.covers(records.of_fact(needed.fact))
                    && seen.insert(needed.fact)
            });
            if !needed.is_empty() {
                self.catalogue.facts[fact.index()]
                    .details_mut()
                    .prerequisites = needed;
            }
        }
    }

    /// What one wording of `fact` needs, in the order in which it is mentioned.
    fn needs_of(
        &self,
        fact: FactId,
        marked: &str,
        embedded: &[FactId],
    ) -> impl Iterator<Item = Prerequisite> + use<> {
        let subjects = &self.catalogue.subjects;
        let own = self
            .catalogue
            .details(fact)
            .related
            .map(|(subject, _)| subject);
        let mut needs = Vec::new();
        for (range, subject) in
            subjects.mentions(marked, self.catalogue.fact(fact).context, |subject| {
                Some(subject) != own
            })
        {
            needs.extend(
                subjects
                    .get(subject)
                    .introductions(None)
                    .map(|need| (range.start, need)),
            );
        }
        needs.extend(
            embedded_ranges(marked)
                .zip(embedded)
                .map(|(inside, &fact)| {
                    (
                        inside.start,
                        Prerequisite {
                            fact,
                            given: [None; 2],
                        },
                    )
                }),
        );
        needs.sort_by_key(|&(at, _)| at);
        needs.into_iter().map(|(_, need)| need)
    }
}
