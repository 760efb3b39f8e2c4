//! The format of the word table, shared with `build.rs`, which writes it.
//!
//! The table opens with `SLOTS` four-byte offsets, probed linearly from `first_slot`; zero is an
//! empty slot. An offset leads to a length byte, the word, and a record: a cost for each `WordClass`,
//! two bytes of traits, how often the verb takes an object, and two three-byte offsets of
//! conjugations (the verb whose present this is, and the verb whose third person or past it is).

pub(crate) const SLOTS: usize = 1 << 17;
pub(crate) const RECORD_SIZE: usize = WordClass::COUNT + 9;
/// The cost of a class that the word does not have.
pub(crate) const ABSENT: u8 = u8::MAX;
pub(crate) const NO_VERB: u32 = 0x00ff_ffff;

/// The open word classes, with nouns and verbs split by form.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum WordClass {
    Singular,
    Plural,
    Adjective,
    Adverb,
    Base,
    Third,
    Past,
    Participle,
    Ing,
}

impl WordClass {
    pub(crate) const COUNT: usize = 9;
}

pub(crate) mod traits {
    /// A verb that may take a clause: believes it is valid.
    pub(crate) const CLAUSE: u16 = 1;
    /// A verb that may take two objects.
    pub(crate) const DOUBLE: u16 = 2;
    /// A verb that may take an adjective: remains valid.
    pub(crate) const LINKING: u16 = 4;
    /// A verb that may take an infinitive: agreed to pay.
    pub(crate) const INFINITIVE: u16 = 8;
    pub(crate) const PERSON: u16 = 16;
    pub(crate) const GROUP: u16 = 32;
    pub(crate) const TIME: u16 = 64;
    /// A plural that often stands before another noun: costs order.
    pub(crate) const ATTRIBUTIVE: u16 = 128;
    /// A verb whose subject is nearly always a person.
    pub(crate) const PERSONAL: u16 = 256;
    /// A noun whose singular needs a determiner.
    pub(crate) const COUNTABLE: u16 = 512;
}

/// FNV-1a, folded to the size of the table.
pub(crate) fn first_slot(word: &[u8]) -> usize {
    let hash = word.iter().fold(0x811c_9dc5_u32, |hash, &byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    });
    (hash ^ (hash >> 17)) as usize % SLOTS
}
