//! Finding a fact by the name that a person, a saved file or a template gives it.

use foldhash::HashMap;

use super::Compiled;
use crate::check::model::FactId;
use crate::check::nearest;
use crate::english::canonical;
use crate::source::abridge;
use crate::syntax::wording;
use crate::value::Kind;

/// From names to facts, with `None` for a name that fits several.
#[derive(Debug, Default)]
pub(crate) struct Names {
    /// Tried in turn: full names; aliases and names without their context; loose forms of those;
    /// loose forms without a leading "the".
    tiers: [HashMap<String, Option<FactId>>; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NamedFact {
    pub fact: FactId,
    /// Whether the name was the fact's negative.
    pub negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unmatched {
    Unknown,
    Ambiguous,
}

impl Names {
    fn new(program: &Compiled) -> Names {
        let mut names = Names::default();
        for fact in program.catalogue.named_facts() {
            let mut add = |tier: usize, name: String| {
                names.tiers[tier]
                    .entry(name)
                    .and_modify(|known| *known = known.filter(|&known| known == fact))
                    .or_insert(Some(fact));
            };
            let (name, full) = (
                program.catalogue.fact_name(fact),
                program.qualified_fact_name(fact),
            );
            let others = [
                program.catalogue.details(fact).alias.clone(),
                (name != full).then_some(name),
            ];
            for (tier, name) in [(0, full)]
                .into_iter()
                .chain(others.into_iter().flatten().map(|name| (1, name)))
            {
                let loose = loosen(&name);
                if let Some(bare) = loose.strip_prefix("the_") {
                    add(3, bare.to_owned());
                }
                add(2, loose);
                add(tier, name);
            }
        }
        names
    }

    fn find(&self, name: &str) -> Result<FactId, Unmatched> {
        let loose = std::cell::LazyCell::new(|| loosen(name));
        let found = (self.tiers[..2].iter().find_map(|tier| tier.get(name)))
            .or_else(|| {
                self.tiers[2..]
                    .iter()
                    .find_map(|tier| tier.get(loose.as_str()))
            })
            .or_else(|| self.tiers[2].get(loose.strip_prefix("the_")?));
        found.ok_or(Unmatched::Unknown)?.ok_or(Unmatched::Ambiguous)
    }
}

/// Lower case, with one underscore for each run of spaces and punctuation, and no apostrophes.
fn loosen(name: &str) -> String {
    let lower = name.to_lowercase().replace("'s", "s").replace("_s_", "s_");
    let is_separator = |c: char| {
        !c.is_alphanumeric() && !matches!(c, '<' | '>' | '=' | '%' | '+' | '$' | '£' | '€')
    };
    lower
        .split(is_separator)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

impl Compiled {
    pub fn qualified_fact_name(&self, fact: FactId) -> String {
        self.qualified(
            self.catalogue.fact(fact).context,
            &self.catalogue.fact_name(fact),
        )
    }

    /// Takes a name, an alias, or either in another case or with underscores. A proposition may be
    /// in any of its spellings, and `context::` may come first.
    pub fn find_fact(&self, name: &str) -> Result<NamedFact, Unmatched> {
        let names = self.names.get_or_init(|| Names::new(self));
        let tidy = || wording::embedded_name(name);
        match names.find(name).or_else(|_| names.find(&tidy())) {
            Err(Unmatched::Unknown) => {}
            found => {
                return found.map(|fact| NamedFact {
                    fact,
                    negated: false,
                });
            }
        }
        let spaced = tidy().replace('_', " ");
        let (context, name) = spaced
            .rsplit_once("::")
            .map_or((String::new(), spaced.as_str()), |(context, name)| {
                (format!("{context}::"), name)
            });
        let read = canonical(name, &self.catalogue.lexicon);
        let fact = names.find(&format!("{context}{}", read.positive))?;
        (self.catalogue.kind(fact) == Kind::Boolean)
            .then_some(NamedFact {
                fact,
                negated: read.negated,
            })
            .ok_or(Unmatched::Unknown)
    }

    /// Says why a name found no fact, and with `suggest` which was probably meant.
    pub fn describe_unmatched(&self, name: &str, unmatched: Unmatched, suggest: bool) -> String {
        let shown = abridge(name);
        if unmatched == Unmatched::Ambiguous {
            return format!(
                "'{shown}' fits more than one fact; give the name exactly as the program does"
            );
        }
        match suggest.then(|| self.nearest_fact_name(name)).flatten() {
            Some(near) => format!("there is no fact '{shown}'; did you mean '{near}'?"),
            None => format!("there is no fact '{shown}'"),
        }
    }

    pub fn nearest_fact_name(&self, name: &str) -> Option<String> {
        let names = self.catalogue.named_facts().flat_map(|fact| {
            [
                Some(self.qualified_fact_name(fact)),
                self.catalogue.details(fact).alias.clone(),
            ]
        });
        nearest(&name.replace('_', " "), names.flatten())
    }
}
