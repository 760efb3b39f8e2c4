//! Names, each stored once and known by a dense number.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Default)]
pub(crate) struct Symbols {
    text: String,
    ends: Vec<u32>,
    /// Each symbol beside part of its hash, so that growing the table reads no text.
    table: HashTable<(Symbol, u32)>,
    hasher: DefaultHashBuilder,
}

impl Symbols {
    pub fn with_capacity(count: usize) -> Symbols {
        Symbols {
            table: HashTable::with_capacity(count),
            ..Symbols::default()
        }
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        let hash = self.hash(name);
        if let Some(symbol) = self.find_hashed(name, hash) {
            return symbol;
        }
        let symbol = Symbol(self.ends.len() as u32);
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
        self.table
            .insert_unique(widen_hash(hash), (symbol, hash), |&(_, hash)| {
                widen_hash(hash)
            });
        symbol
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.find_hashed(name, self.hash(name))
    }

    #[inline]
    pub fn get(&self, symbol: Symbol) -> &str {
        &self.text[self.range(symbol)]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether any name holds `character`, which lets whole passes be skipped.
    pub fn any_contains(&self, character: char) -> bool {
        match u8::try_from(character) {
            Ok(byte) if byte.is_ascii() => memchr::memchr(byte, self.text.as_bytes()).is_some(),
            _ => self.text.contains(character),
        }
    }

    #[inline]
    fn range(&self, symbol: Symbol) -> Range<usize> {
        let start = symbol
            .index()
            .checked_sub(1)
            .map_or(0, |before| self.ends[before]);
        start as usize..self.ends[symbol.index()] as usize
    }

    fn hash(&self, name: &str) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name.as_bytes());
        hasher.finish() as u32
    }

    #[inline]
    fn find_hashed(&self, name: &str, hash: u32) -> Option<Symbol> {
        let is_match = |&(symbol, other): &(Symbol, u32)| {
            other == hash && self.text.as_bytes()[self.range(symbol)] == *name.as_bytes()
        };
        self.table
            .find(widen_hash(hash), is_match)
            .map(|&(symbol, _)| symbol)
    }
}

/// Makes a stored 32-bit hash into 64 bits, because the table reads both the top and the bottom bits.
fn widen_hash(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
