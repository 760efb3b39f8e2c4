//! One value for each row of a block, and the operators that work on them.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::mask::{Mask, ROWS, bits};
use super::table::{Column, Table};
use crate::value::{Binary, Fault, Value};

/// A value for each row. Only the rows that were running when it was made have a meaningful one.
#[derive(Debug)]
pub(super) struct Operand {
    pub uncertain: Mask,
    /// Never overlaps `uncertain`.
    pub truth: Mask,
    pub storage: Storage,
}

/// Where the values are that are neither truths nor uncertain.
#[derive(Debug)]
pub(super) enum Storage {
    Nowhere,
    Constant(Value),
    /// In the table's column with this index.
    Column(usize),
    Values(Vec<Value>),
}

impl Operand {
    pub fn truths(truth: Mask, uncertain: Mask) -> Operand {
        Operand {
            uncertain,
            truth,
            storage: Storage::Nowhere,
        }
    }

    pub fn constant(value: Value) -> Operand {
        match value {
            Value::Uncertain => Operand::truths(Mask::NONE, Mask::ALL),
            Value::Boolean(true) => Operand::truths(Mask::ALL, Mask::NONE),
            Value::Boolean(false) => Operand::truths(Mask::NONE, Mask::NONE),
            value => Operand {
                storage: Storage::Constant(value),
                ..Operand::truths(Mask::NONE, Mask::NONE)
            },
        }
    }

    #[inline]
    pub fn of_column(column: &Column, place: usize) -> Operand {
        Operand {
            uncertain: column.uncertain,
            truth: column.truth,
            storage: if column.is_boolean {
                Storage::Nowhere
            } else {
                Storage::Column(place)
            },
        }
    }

    #[inline]
    pub fn falsity(&self) -> Mask {
        !(self.truth | self.uncertain)
    }

    #[inline]
    pub fn value<'a>(&'a self, table: &'a Table, row: usize) -> Cow<'a, Value> {
        match &self.storage {
            _ if self.uncertain.contains(row) => Cow::Owned(Value::Uncertain),
            Storage::Nowhere => Cow::Owned(Value::Boolean(self.truth.contains(row))),
            Storage::Constant(value) => Cow::Borrowed(value),
            Storage::Column(place) => table.columns[*place].value(row),
            Storage::Values(values) => Cow::Borrowed(&values[row]),
        }
    }

    /// Three-valued `OR` or `AND`. Other rows keep their values, since they have jumped past this.
    #[inline]
    pub fn connect(&mut self, right: &Operand, is_or: bool, rows: Mask) {
        let either_uncertain = self.uncertain | right.uncertain;
        let (truth, uncertain) = if is_or {
            let truth = self.truth | right.truth;
            (truth, either_uncertain - truth)
        } else {
            let possible = (self.truth | self.uncertain) & (right.truth | right.uncertain);
            (self.truth & right.truth, either_uncertain & possible)
        };
        self.truth.copy_within(rows, truth);
        self.uncertain.copy_within(rows, uncertain);
    }
}

/// Buffers for [`Storage::Values`] that are not in use.
#[derive(Debug, Default)]
pub(super) struct SpareBuffers(Vec<Vec<Value>>);

impl SpareBuffers {
    #[inline]
    pub fn keep(&mut self, storage: Storage) {
        if let Storage::Values(values) = storage {
            self.0.push(values);
        }
    }

    /// Works out each of `rows` in turn. Also returns those that fail.
    #[inline]
    pub fn compute(
        &mut self,
        rows: Mask,
        mut operation: impl FnMut(usize) -> Result<Value, Fault>,
    ) -> (Operand, Mask) {
        let mut result = Operand::truths(Mask::NONE, Mask::NONE);
        let (mut values, mut failed) = (None, Mask::NONE);
        rows.rows().for_each(|row| match operation(row) {
            Ok(Value::Boolean(truth)) => result.truth.insert_if(row, truth),
            Ok(Value::Uncertain) => result.uncertain.insert(row),
            Ok(value) => values.get_or_insert_with(|| self.take())[row] = value,
            Err(_) => failed.insert(row),
        });
        result.storage = values.map_or(Storage::Nowhere, Storage::Values);
        (result, failed)
    }

    fn take(&mut self) -> Vec<Value> {
        self.0.pop().unwrap_or_else(|| vec![Value::Uncertain; ROWS])
    }
}

/// Compares a column of small integers with a constant, many rows at a time, if that is the case.
pub(super) fn compare_integers(
    binary: &Binary,
    [left, right]: [&Operand; 2],
    table: &Table,
    rows: Mask,
) -> Option<Operand> {
    let (Storage::Column(place), Storage::Constant(Value::Integer(limit))) =
        (&left.storage, &right.storage)
    else {
        return None;
    };
    let (column, limit) = (&table.columns[*place], i32::try_from(*limit).ok()?);
    if column.integers.is_empty() || !(column.boxed & rows).is_empty() {
        return None;
    }
    let (integers, verdict) = (&column.integers, |ordering| binary.compares_as(ordering));
    let (if_less, if_equal) = (verdict(Ordering::Less)?, verdict(Ordering::Equal)?);
    let if_greater = verdict(Ordering::Greater)?;
    let (found, holds) = if if_less == if_greater {
        (select(integers, rows, |integer| integer == limit), if_equal)
    } else if if_less == if_equal {
        let greater = select(integers, rows, |integer| integer > limit);
        (greater, if_greater)
    } else {
        (select(integers, rows, |integer| integer < limit), if_less)
    };
    let truth = if holds { found } else { !found };
    Some(Operand::truths(truth - left.uncertain, left.uncertain))
}

fn select(integers: &[i32], rows: Mask, test: impl Fn(i32) -> bool) -> Mask {
    /// Up to this many rows in a word are quicker to visit than all 64.
    const FEW: u32 = 6;
    /// Moves the low bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut selected = rows;
    for (word, integers) in selected.0.iter_mut().zip(integers.as_chunks::<64>().0) {
        if *word == 0 {
            continue;
        }
        *word = if word.count_ones() <= FEW {
            bits(*word).fold(0, |all, bit| all | u64::from(test(integers[bit])) << bit)
        } else {
            let mut bytes = [0; 64];
            for (byte, &integer) in bytes.iter_mut().zip(integers) {
                *byte = u8::from(test(integer));
            }
            let eights = bytes.as_chunks::<8>().0.iter().enumerate();
            eights.fold(0, |all, (index, &eight)| {
                all | (u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56) << (index * 8)
            })
        };
    }
    selected
}
