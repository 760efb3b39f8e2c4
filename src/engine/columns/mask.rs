//! A set of the rows in one block.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Sub, SubAssign};

/// The most rows in a block.
pub(crate) const ROWS: usize = 1024;
const WORDS: usize = ROWS / 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mask(pub(super) [u64; WORDS]);

impl Mask {
    pub const NONE: Mask = Mask([0; WORDS]);
    pub const ALL: Mask = Mask([u64::MAX; WORDS]);

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub fn contains(&self, row: usize) -> bool {
        self.0[row / 64 % WORDS] >> (row % 64) & 1 == 1
    }

    #[inline]
    pub fn insert_if(&mut self, row: usize, condition: bool) {
        self.0[row / 64 % WORDS] |= u64::from(condition) << (row % 64);
    }

    #[inline]
    pub fn insert(&mut self, row: usize) {
        self.insert_if(row, true);
    }

    /// Copies the bits of `rows` from `source`, and keeps its other bits.
    #[inline]
    pub fn copy_within(&mut self, rows: Mask, source: Mask) {
        *self = (*self - rows) | (source & rows);
    }

    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().enumerate();
        words.flat_map(|(index, &word)| bits(word).map(move |bit| index * 64 + bit))
    }

    #[inline]
    fn zip(self, other: Mask, join: impl Fn(u64, u64) -> u64) -> Mask {
        Mask(std::array::from_fn(|at| join(self.0[at], other.0[at])))
    }
}

/// The places of the ones in a word.
#[inline]
pub(super) fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

macro_rules! set_operator {
    ($name:ident $method:ident, $assigning:ident $assign:ident, $join:expr) => {
        impl $name for Mask {
            type Output = Mask;

            #[inline]
            fn $method(self, other: Mask) -> Mask {
                self.zip(other, $join)
            }
        }

        impl $assigning for Mask {
            #[inline]
            fn $assign(&mut self, other: Mask) {
                *self = self.zip(other, $join);
            }
        }
    };
}

set_operator!(BitAnd bitand, BitAndAssign bitand_assign, |left, right| left & right);
set_operator!(BitOr bitor, BitOrAssign bitor_assign, |left, right| left | right);
set_operator!(Sub sub, SubAssign sub_assign, |left, right| left & !right);

impl Not for Mask {
    type Output = Mask;

    #[inline]
    fn not(self) -> Mask {
        Mask::ALL - self
    }
}
