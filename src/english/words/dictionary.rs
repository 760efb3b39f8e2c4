//! The built-in words, read in place from the table that `build.rs` makes of `verbs/`.

use super::table_format::{ABSENT, NO_VERB, RECORD_SIZE, SLOTS, WordClass, first_slot};

static TABLE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/words.bin"));
static CONJUGATIONS: &str = include_str!(concat!(env!("OUT_DIR"), "/conjugations.txt"));

/// The classes that one spelling can have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// Tenths of the natural logarithm of how much rarer each class is than the commonest.
    costs: [u8; WordClass::COUNT],
    /// The bits of `table_format::traits` that apply to the word.
    pub(crate) traits: u16,
    /// How many times in a hundred the word takes an object, when it is a verb.
    pub(crate) transitive_percent: u8,
}

impl Entry {
    pub(crate) const EMPTY: Self = Self {
        costs: [ABSENT; WordClass::COUNT],
        traits: 0,
        transitive_percent: 70,
    };

    pub(crate) fn cost(&self, class: WordClass) -> Option<u8> {
        Some(self.costs[class as usize]).filter(|&cost| cost != ABSENT)
    }

    pub(crate) fn can_be(&self, class: WordClass) -> bool {
        self.cost(class).is_some()
    }

    pub(crate) fn has(&self, traits: u16) -> bool {
        self.traits & traits != 0
    }

    /// Adds a class at this cost. If the word has the class already, the lower cost is kept.
    pub(crate) fn with(mut self, class: WordClass, cost: u8) -> Self {
        self.costs[class as usize] = self.costs[class as usize].min(cost);
        self
    }
}

/// A verb's finite forms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conjugation<'a> {
    pub(crate) base: &'a str,
    pub(crate) third: &'a str,
    /// One or more spellings between slashes, the usual one first.
    pub(crate) pasts: &'a str,
}

pub(crate) fn entry(word: &str) -> Option<Entry> {
    let (costs, rest) = record(word.as_bytes())?.split_first_chunk()?;
    Some(Entry {
        costs: *costs,
        traits: u16::from_le_bytes([rest[0], rest[1]]),
        transitive_percent: rest[2],
    })
}

/// The verb whose present is `word`.
pub(crate) fn verb_with_base(word: &str) -> Option<Conjugation<'static>> {
    conjugation(word, WordClass::COUNT + 3)
}

/// The verb whose third person or past is `word`.
pub(crate) fn verb_with_inflection(word: &str) -> Option<Conjugation<'static>> {
    conjugation(word, WordClass::COUNT + 6)
}

/// Whether two words make a known compound noun, such as "tax return" or "tax returns".
pub(crate) fn is_compound(first: &str, second: &str) -> bool {
    let singular = verb_with_inflection(second).filter(|verb| verb.third == second);
    is_pair(first, singular.map_or(second, |verb| verb.base))
}

/// Whether a verb, in any regular form, goes with a preposition: "relies on".
pub(crate) fn is_phrasal(verb: &str, preposition: &str) -> bool {
    is_pair(
        verb_with_inflection(verb).map_or(verb, |verb| verb.base),
        preposition,
    )
}

/// Whether the table has the two words as one key, as it has each line of `verbs/compounds.txt`.
fn is_pair(first: &str, second: &str) -> bool {
    record(&[first.as_bytes(), second.as_bytes()].join(&b' ')).is_some()
}

/// The conjugation that the word's record points to. `field` is where the pointer starts in the
/// record.
fn conjugation(word: &str, field: usize) -> Option<Conjugation<'static>> {
    let &[low, middle, high] = record(word.as_bytes())?.get(field..)?.first_chunk()?;
    let offset = Some(u32::from_le_bytes([low, middle, high, 0])).filter(|&at| at != NO_VERB)?;
    let mut rest = CONJUGATIONS.get(offset as usize..)?;
    let mut next_form = || {
        let length = rest.bytes().position(|byte| matches!(byte, b'|' | b'\n'))?;
        let form = &rest[..length];
        rest = &rest[length + 1..];
        Some(form)
    };
    Some(Conjugation {
        base: next_form()?,
        third: next_form()?,
        pasts: next_form()?,
    })
}

/// Looks a word up in the hash table, and returns the bytes of its record.
fn record(word: &[u8]) -> Option<&'static [u8]> {
    let mut slot = first_slot(word);
    loop {
        let offset = u32::from_le_bytes(*TABLE.get(slot * 4..)?.first_chunk()?);
        if offset == 0 {
            return None;
        }
        let (&length, rest) = TABLE.get(offset as usize..)?.split_first()?;
        if usize::from(length) == word.len() && rest.starts_with(word) {
            return rest.get(word.len()..word.len() + RECORD_SIZE);
        }
        slot = (slot + 1) % SLOTS;
    }
}
