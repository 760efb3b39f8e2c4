//! Fact names with their numbers taken out. Long programs repeat a few patterns, such as
//! "section 0 applies", so costly tests are made once for each.

use crate::check::model::{Catalogue, FactId};
use crate::syntax::{Symbol, Symbols};

pub(crate) struct NamePatterns {
    symbols: Symbols,
    /// The distinct patterns, in order of first appearance.
    all: Vec<Symbol>,
    of_fact: Vec<Symbol>,
}

impl NamePatterns {
    pub fn of(catalogue: &Catalogue) -> NamePatterns {
        let mut patterns = NamePatterns {
            symbols: Symbols::default(),
            all: Vec::new(),
            of_fact: Vec::with_capacity(catalogue.facts.len()),
        };
        let mut pattern = String::new();
        for fact in catalogue.fact_ids() {
            pattern.clear();
            let mut rest = catalogue.marked_name(fact);
            while let Some(at) = rest.bytes().position(|byte| byte.is_ascii_digit()) {
                pattern.push_str(&rest[..at]);
                pattern.push('0');
                rest = &rest[at + rest[at..].bytes().take_while(u8::is_ascii_digit).count()..];
            }
            pattern.push_str(rest);
            let symbol = patterns.symbols.intern(&pattern);
            if symbol.index() == patterns.all.len() {
                patterns.all.push(symbol);
            }
            patterns.of_fact.push(symbol);
        }
        patterns
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn pattern_of(&self, fact: FactId) -> usize {
        self.of_fact[fact.index()].index()
    }

    pub fn text(&self, pattern: usize) -> &str {
        self.symbols.get(self.all[pattern])
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|&pattern| self.symbols.get(pattern))
    }
}

/// The numbers in a name, which its pattern leaves out.
pub(super) fn numbers(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_ascii_digit())
        .filter(|digits| !digits.is_empty())
        .collect()
}
