//! Fact names with their numbers taken out. Long programs repeat a few shapes, such as
//! "section 0 applies", so costly tests are made once for each.

use crate::check::model::{Catalogue, FactId};
use crate::syntax::{Symbol, Symbols};

pub(crate) struct Shapes {
    symbols: Symbols,
    /// In order of first appearance.
    all: Vec<Symbol>,
    of_fact: Vec<Symbol>,
}

impl Shapes {
    pub fn of(catalogue: &Catalogue) -> Shapes {
        let mut shapes = Shapes {
            symbols: Symbols::default(),
            all: Vec::new(),
            of_fact: Vec::with_capacity(catalogue.facts.len()),
        };
        let mut shape = String::new();
        for fact in catalogue.fact_ids() {
            shape.clear();
            let mut rest = catalogue.marked_name(fact);
            while let Some(at) = rest.bytes().position(|byte| byte.is_ascii_digit()) {
                shape.push_str(&rest[..at]);
                shape.push('0');
                rest = &rest[at + rest[at..].bytes().take_while(u8::is_ascii_digit).count()..];
            }
            shape.push_str(rest);
            let symbol = shapes.symbols.intern(&shape);
            if symbol.index() == shapes.all.len() {
                shapes.all.push(symbol);
            }
            shapes.of_fact.push(symbol);
        }
        shapes
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn shape_of(&self, fact: FactId) -> usize {
        self.of_fact[fact.index()].index()
    }

    pub fn text(&self, shape: usize) -> &str {
        self.symbols.get(self.all[shape])
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|&shape| self.symbols.get(shape))
    }
}

/// What a name has that its shape lacks.
pub(super) fn numbers(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_ascii_digit())
        .filter(|digits| !digits.is_empty())
        .collect()
}
