//! Makes the program's facts, joining all the spellings of each proposition.

use super::lookup::{Meaning, Meanings};
use super::mentions::{MentionId, Mentions};
use super::negatives;
use super::spellings::Spelling;
use crate::check::error_at;
use crate::check::inference::Typing;
use crate::check::model::{Catalogue, ContextId, Fact, FactId};
use crate::english::respellings;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Symbol;
use crate::syntax::wording::EMBED_START;
use crate::value::{Defaults, Format, Kind, Type};

/// Adds the program's facts to the catalogue, and returns the fact that each mention means.
pub(crate) fn make<'a>(
    catalogue: &mut Catalogue,
    mentions: &'a Mentions,
    typing: &Typing,
    spellings: Vec<Spelling>,
    defaults: &'a Defaults,
    diagnostics: &mut Vec<Diagnostic>,
) -> Meanings<'a> {
    let mut meanings = Meanings {
        mentions,
        defaults,
        of_mention: Vec::new(),
        origins: Vec::new(),
    };
    let mut maker = FactMaker {
        catalogue,
        mentions,
        defaults,
        meanings: &mut meanings,
        diagnostics,
    };
    maker.make_facts(typing, spellings);
    meanings
}

struct FactMaker<'a, 'm> {
    catalogue: &'a mut Catalogue,
    mentions: &'m Mentions,
    defaults: &'m Defaults,
    meanings: &'a mut Meanings<'m>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// What English grammar says of a mention.
#[derive(Clone, Copy, Default)]
struct Reading {
    negated: bool,
    /// Where the main verb starts in the positive form.
    verb_at: Option<u32>,
}

impl FactMaker<'_, '_> {
    fn make_facts(&mut self, typing: &Typing, spellings: Vec<Spelling>) {
        let type_of = |mention| {
            typing
                .of(mention)
                .and_then(|variable| variable.ty)
                .unwrap_or(Type::plain(Kind::Boolean))
        };
        let mut keys = Vec::with_capacity(self.mentions.all.len());
        let mut readings = Vec::with_capacity(self.mentions.all.len());
        let mut narrow_negatives = Vec::new();
        let mut spellings = spellings.into_iter().peekable();
        for index in 0..self.mentions.all.len() {
            let (key, reading) = match spellings.next_if(|spelling| spelling.mention == index) {
                Some(mut spelling) if type_of(index).kind == Kind::Boolean => {
                    let clause = spelling.narrow_negative.take();
                    narrow_negatives.extend(clause.map(|clause| (index, clause)));
                    self.read_proposition(spelling)
                }
                _ => (self.mentions.all[index].wording, Reading::default()),
            };
            keys.push(key);
            readings.push(reading);
        }
        self.join_respellings(&mut keys, &readings);
        let grouping = self.mentions.group(&keys);
        self.diagnostics.extend(
            grouping
                .warnings
                .iter()
                .map(|&(code, span, message, hint)| {
                    Diagnostic::warning(code, span, message).hint(hint)
                }),
        );
        self.catalogue.facts.reserve_exact(grouping.groups.len());
        self.meanings.origins.reserve_exact(grouping.groups.len());
        self.meanings.of_mention.reserve_exact(keys.len());
        for &(context, first) in &grouping.groups {
            let first_seen = self.mentions.all[first.index()].first_seen;
            let format =
                self.plain_format(type_of(first.index()).settle(self.defaults), first_seen);
            self.catalogue.facts.push(Fact {
                name: keys[first.index()],
                verb_at: None,
                context,
                format,
                first_seen,
                details: None,
            });
            self.meanings.origins.extend(
                typing
                    .of(first.index())
                    .map(|variable| (variable.basis, variable.origin)),
            );
        }
        for (index, (group, Reading { negated, verb_at })) in
            grouping.group_of.iter().zip(readings).enumerate()
        {
            let meaning = group.map(|group| Meaning {
                fact: FactId::new(group as usize),
                negated,
            });
            self.meanings.of_mention.push(meaning);
            let Some(Meaning { fact, .. }) = meaning else {
                continue;
            };
            let known = &mut self.catalogue.facts[fact.index()].verb_at;
            let mention = &self.mentions.all[index];
            // A spelling that marks its verb with a tilde overrides the verb that was guessed from another.
            *known = if mention.spelling != mention.wording {
                verb_at.or(*known)
            } else {
                known.or(verb_at)
            };
            if type_of(index).kind != self.catalogue.kind(fact) {
                let error = Diagnostic::error(
                    Code::PropositionAndValue,
                    mention.first_seen,
                    "fact used both as a proposition and as a value",
                );
                let facts = self.meanings.lookup(self.catalogue, mention.context);
                self.diagnostics.push(
                    facts
                        .with_origin(error, fact)
                        .hint("give the two facts different names"),
                );
            }
        }
        negatives::note(self.catalogue, self.meanings, narrow_negatives);
        self.link_embedded_facts(&grouping.groups);
    }

    /// The positive form, which is the same for all spellings of a proposition, and how this one reads.
    fn read_proposition(&mut self, spelling: Spelling) -> (Symbol, Reading) {
        let mention = &self.mentions.all[spelling.mention];
        let key = spelling.positive.map_or(mention.wording, |positive| {
            let symbol = self.catalogue.symbols.intern(&positive);
            self.mentions.present_name(mention.context, symbol)
        });
        (
            key,
            Reading {
                negated: spelling.negated,
                verb_at: spelling.verb_at,
            },
        )
    }

    /// Joins a negative to the positive form that the author wrote, where a verb has more than one. "Did
    /// not learn" is the negative of whichever of "learned" and "learnt" is in the program.
    fn join_respellings(&self, keys: &mut [Symbol], readings: &[Reading]) {
        let symbols = &self.catalogue.symbols;
        let mut is_written = vec![false; symbols.len()];
        let mut is_past = is_written.clone();
        for (mention, key) in self.mentions.all.iter().zip(keys.iter()) {
            is_written[key.index()] |= mention.wording == *key;
            is_past[key.index()] |=
                mention.wording != *key && symbols.get(mention.wording).contains(" did");
        }
        for (key, Reading { verb_at, .. }) in keys
            .iter_mut()
            .zip(readings)
            .filter(|(key, _)| !is_written[key.index()])
        {
            let others = respellings(
                symbols.get(*key),
                verb_at.map(|at| at as usize),
                &self.catalogue.lexicon,
            );
            // Once "did not set" has shown "set" to be past, "do not set" is another fact.
            let is_present = || symbols.get(*key).contains(" do ");
            let fits = |other: &Symbol| {
                is_written[other.index()] && !(is_past[other.index()] && is_present())
            };
            *key = others
                .iter()
                .filter_map(|other| symbols.find(other))
                .find(fits)
                .unwrap_or(*key);
        }
    }

    /// The index of the format that facts of this type have unless they declare a style.
    fn plain_format(&mut self, ty: Type, span: Span) -> u32 {
        let formats = &mut self.catalogue.formats;
        let known = formats.iter().position(|format| format.ty() == ty);
        known.unwrap_or_else(|| {
            match Format::new(ty, None, self.defaults) {
                Ok(format) => formats.push(format),
                Err(problem) => self.diagnostics.push(error_at(span, problem)),
            }
            formats.len().saturating_sub(1)
        }) as u32
    }

    fn link_embedded_facts(&mut self, groups: &[(ContextId, MentionId)]) {
        if !self.catalogue.symbols.any_contains(EMBED_START) {
            return;
        }
        for (fact, &(_, first)) in self.catalogue.fact_ids().zip(groups) {
            let (name, span) = (
                self.catalogue.marked_name(fact).to_owned(),
                self.catalogue.fact(fact).first_seen,
            );
            if name.contains(EMBED_START) {
                let context = self.mentions.all[first.index()].context;
                let facts = self.meanings.lookup(self.catalogue, context);
                match facts.text(&name, span, Some(fact)) {
                    Ok(text) => {
                        self.catalogue.facts[fact.index()].details_mut().embedded = text.embedded
                    }
                    Err(diagnostic) => self.diagnostics.push(diagnostic),
                }
            }
        }
    }
}
