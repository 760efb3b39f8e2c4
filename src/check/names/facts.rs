//! Makes the program's facts, joining all the spellings of each proposition.

use std::borrow::Cow;

use super::mentions::MentionId;
use super::spellings::Spelling;
use crate::check::inference::{Basis, Typing};
use crate::check::model::{ContextId, Fact, FactId, Text};
use crate::check::settings::at;
use crate::check::{Checked, Checker};
use crate::english::respellings;
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::Symbol;
use crate::syntax::tree::Name;
use crate::syntax::wording::{EMBED_START, embedded_name, embedded_ranges, plain};
use crate::value::{Constant, EXTENSION_MARK, Format, Kind, Type, read_constant};

/// What each mention turned out to mean.
#[derive(Default)]
pub(crate) struct Meanings {
    /// For each mention, unless it is a constant.
    of_mention: Vec<Option<Meaning>>,
    /// For each fact, where its type came from.
    origins: Vec<(Basis, Span)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Meaning {
    pub fact: FactId,
    pub negated: bool,
}

impl Meanings {
    /// Whether a declaration or an assignment gave the fact its type.
    pub fn is_defined(&self, fact: FactId) -> bool {
        self.origins[fact.index()].0 != Basis::Use
    }

    pub fn of(&self, mention: MentionId) -> Option<Meaning> {
        self.of_mention[mention.index()]
    }
}

impl Checker<'_> {
    pub(crate) fn make_facts(&mut self, typing: &Typing, spellings: Vec<Spelling>) {
        let type_of = |mention| {
            typing
                .of(mention)
                .and_then(|variable| variable.ty)
                .unwrap_or(Type::plain(Kind::Boolean))
        };
        let mut keys = Vec::with_capacity(self.mentions.all.len());
        let mut readings = Vec::with_capacity(self.mentions.all.len());
        let mut spellings = spellings.into_iter().peekable();
        for index in 0..self.mentions.all.len() {
            let spelling = spellings
                .next_if(|spelling| spelling.mention == index)
                .filter(|_| type_of(index).kind == Kind::Boolean);
            let (key, reading) = self.read_mention(index, spelling);
            keys.push(key);
            readings.push(reading);
        }
        self.join_respellings(&mut keys, &readings);
        let grouping = self.mentions.group(&keys);
        self.diagnostics
            .extend(grouping.doubts.iter().map(|&(code, span, message, hint)| {
                Diagnostic::warning(code, span, message).hint(hint)
            }));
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
        for (index, (group, (negated, verb_at))) in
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
            // A tilde outranks what another spelling suggests.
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
                self.diagnostics.push(
                    self.with_origin(error, fact)
                        .hint("give the two facts different names"),
                );
            }
        }
        self.link_embedded_facts(&grouping.groups);
    }

    /// A mention's identity, whether it is in the negative, and where its verb is.
    fn read_mention(
        &mut self,
        index: usize,
        spelling: Option<Spelling>,
    ) -> (Symbol, (bool, Option<u32>)) {
        let mention = &self.mentions.all[index];
        let Some(spelling) = spelling else {
            return (mention.wording, (false, None));
        };
        let key = spelling.positive.map_or(mention.wording, |positive| {
            let symbol = self.catalogue.symbols.intern(&positive);
            self.mentions.present_name(mention.context, symbol)
        });
        (key, (spelling.negated, spelling.verb_at))
    }

    /// "Did not learn" is the negative of whichever of "learned" and "learnt" the author wrote.
    fn join_respellings(&self, keys: &mut [Symbol], readings: &[(bool, Option<u32>)]) {
        let symbols = &self.catalogue.symbols;
        let mut is_written = vec![false; symbols.len()];
        let mut is_past = is_written.clone();
        for (mention, key) in self.mentions.all.iter().zip(keys.iter()) {
            is_written[key.index()] |= mention.wording == *key;
            is_past[key.index()] |=
                mention.wording != *key && symbols.get(mention.wording).contains(" did");
        }
        for (key, (_, verb_at)) in keys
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
                Err(problem) => self.diagnostics.push(at(span, problem)),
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
                self.context = self.mentions.all[first.index()].context;
                match self.text(&name, span, Some(fact)) {
                    Ok(text) => {
                        self.catalogue.facts[fact.index()].details_mut().embedded = text.embedded
                    }
                    Err(diagnostic) => self.diagnostics.push(diagnostic),
                }
            }
        }
    }

    /// The fact that a name stands for, unless it is a constant.
    pub(crate) fn meaning(&self, name: Name) -> Option<Meaning> {
        self.meanings
            .of(self.mentions.id(self.context, name.symbol)?)
    }

    pub(crate) fn fact(&self, name: Name, code: Code, message: &str) -> Checked<Meaning> {
        self.meaning(name).ok_or_else(|| {
            let text = self.catalogue.symbols.get(name.symbol);
            let text = abridge(text.trim_start_matches(EXTENSION_MARK));
            Diagnostic::error(code, name.span, message).hint(format!(
                "'{text}' is a value, and the name of a fact is needed here"
            ))
        })
    }

    /// Links text to its embedded facts. `{}` stands for `own`, or for itself if there is none.
    pub(crate) fn text(&self, marked: &str, span: Span, own: Option<FactId>) -> Checked<Text> {
        let mut text = Text {
            marked: String::with_capacity(marked.len()),
            embedded: Vec::new(),
        };
        let mut copied = 0;
        for inside in embedded_ranges(marked) {
            let name = embedded_name(&marked[inside.clone()]);
            let symbol = self
                .catalogue
                .symbols
                .find(&name)
                .filter(|_| !name.is_empty());
            let fact = match symbol.map(|symbol| self.meaning(Name { symbol, span })) {
                None => own,
                Some(Some(Meaning { negated: true, .. })) => {
                    let hint = "embed the fact in its positive form, or choose the wording with IF";
                    return Err(Diagnostic::error(
                        Code::BadEmbedding,
                        span,
                        format!(
                            "embedded fact '{}' is in the negative",
                            abridge(&plain(&name))
                        ),
                    )
                    .hint(hint));
                }
                Some(meaning) => meaning.map(|meaning| meaning.fact),
            };
            if fact.is_none()
                && matches!(
                    read_constant(&name, None, self.defaults),
                    Some(Ok((Constant::Today | Constant::Now | Constant::Random, _)))
                )
            {
                let hint = format!("give it to a fact first, as in: the date of issue IS {name}");
                return Err(Diagnostic::error(
                    Code::BadEmbedding,
                    span,
                    format!("can't embed the constant '{name}'"),
                )
                .hint(hint));
            }
            text.marked.push_str(&marked[copied..inside.start - 1]);
            copied = inside.end + 1;
            let brackets = &marked[inside.start - 1..copied];
            text.marked.push_str(&if fact.is_some() {
                Cow::Borrowed(brackets)
            } else {
                Cow::Owned(plain(brackets))
            });
            text.embedded.extend(fact);
        }
        text.marked.push_str(&marked[copied..]);
        Ok(text)
    }

    pub(crate) fn type_of(&self, fact: FactId) -> Type {
        self.catalogue.format(fact).ty()
    }

    /// Adds the place where a fact got its type to an error about that type.
    pub(crate) fn with_origin(&self, error: Diagnostic, fact: FactId) -> Diagnostic {
        let (basis, origin) = self.meanings.origins[fact.index()];
        if error
            .span()
            .is_some_and(|span| span.range().contains(&(origin.start as usize)))
        {
            return error;
        }
        let cause = match basis {
            Basis::Declaration => "declaration",
            Basis::Assignment => "assignment",
            Basis::Use => "use",
        };
        let name = self.catalogue.fact_name(fact);
        error.see(
            origin,
            format!(
                "this {cause} makes '{}' {}",
                abridge(&name),
                self.type_of(fact)
            ),
        )
    }
}
