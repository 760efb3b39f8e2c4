//! The facts of a block of rows, one column to a fact.

use std::borrow::Cow;

use super::mask::{Mask, ROWS, bits};
use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::value::{Kind, Value};

/// One fact in every row. A known row is uncertain, or is a truth or a small integer, or else is
/// *boxed*: held as a whole `Value`.
#[derive(Debug)]
pub(crate) struct Column {
    pub(super) supplied: Mask,
    pub(super) truth: Mask,
    pub(super) uncertain: Mask,
    pub(super) boxed: Mask,
    pub(super) known: Mask,
    /// Where the goal rule has assigned or determined it.
    pub(super) reported: Mask,
    pub(super) is_boolean: bool,
    /// Narrow, so that one instruction compares several. Empty unless the fact is an integer.
    pub(super) integers: Vec<i32>,
    /// Empty until a row is boxed.
    values: Vec<Value>,
}

impl Column {
    fn new(kind: Kind) -> Column {
        Column {
            supplied: Mask::NONE,
            truth: Mask::NONE,
            uncertain: Mask::NONE,
            boxed: Mask::NONE,
            known: Mask::NONE,
            reported: Mask::NONE,
            is_boolean: kind == Kind::Boolean,
            integers: vec![0; if kind == Kind::Integer { ROWS } else { 0 }],
            values: Vec::new(),
        }
    }

    /// Supplies a proposition for up to 64 rows: those whose bits are set in `rows`, counting from
    /// row `word * 64`.
    pub fn supply_truths(&mut self, word: usize, rows: u64, truths: u64) {
        self.supplied.0[word] |= rows;
        self.truth.0[word] |= truths & rows;
    }

    /// As `supply_truths`, for an integer fact.
    pub fn supply_integers(&mut self, word: usize, rows: u64, integers: &[i32; 64]) {
        let Some(own) = self.integers.as_chunks_mut::<64>().0.get_mut(word) else {
            return;
        };
        self.supplied.0[word] |= rows;
        let earlier = std::mem::replace(own, *integers);
        bits(!rows).for_each(|bit| own[bit] = earlier[bit]);
    }

    /// Each row may be supplied once.
    #[inline]
    pub fn supply(&mut self, row: usize, value: Value) {
        self.supplied.insert(row);
        self.put(row, value);
    }

    pub fn supplied_rows(&self) -> Mask {
        self.supplied
    }

    pub fn supplied(&self, row: usize) -> Option<Cow<'_, Value>> {
        self.supplied.contains(row).then(|| self.value(row))
    }

    #[inline]
    pub fn known(&self, row: usize) -> Option<Cow<'_, Value>> {
        self.known.contains(row).then(|| self.value(row))
    }

    #[inline]
    pub fn is_reported(&self, row: usize) -> bool {
        self.reported.contains(row)
    }

    /// The row must be in none of `uncertain`, `truth` and `boxed`.
    #[inline]
    pub(super) fn put(&mut self, row: usize, value: Value) {
        match value {
            Value::Uncertain => self.uncertain.insert(row),
            Value::Boolean(truth) => self.truth.insert_if(row, truth),
            Value::Integer(integer)
                if row < self.integers.len() && i32::try_from(integer).is_ok() =>
            {
                self.integers[row] = integer as i32;
            }
            value => {
                if self.values.is_empty() {
                    self.values.resize(ROWS, Value::Uncertain);
                }
                self.boxed.insert(row);
                self.values[row] = value;
            }
        }
    }

    #[inline]
    pub(super) fn value(&self, row: usize) -> Cow<'_, Value> {
        if self.boxed.contains(row) {
            return Cow::Borrowed(&self.values[row]);
        }
        Cow::Owned(match self.integers.get(row) {
            _ if self.uncertain.contains(row) => Value::Uncertain,
            Some(&integer) => Value::Integer(integer.into()),
            None => Value::Boolean(self.truth.contains(row)),
        })
    }
}

/// A fact has a column only once it is used, since a goal may reach little of its program.
#[derive(Debug)]
pub(crate) struct Table {
    pub(super) columns: Vec<Column>,
    /// For each fact, the index of its column, which is out of bounds if it has none.
    places: Vec<u32>,
}

impl Table {
    pub fn new(program: &Compiled) -> Table {
        Table {
            columns: Vec::new(),
            places: vec![u32::MAX; program.catalogue.facts.len()],
        }
    }

    /// The index of a fact's column, which lasts as long as the table.
    #[inline]
    pub fn place(&mut self, program: &Compiled, fact: FactId) -> usize {
        if self.places[fact.index()] == u32::MAX {
            self.add(program, fact);
        }
        self.places[fact.index()] as usize
    }

    #[cold]
    fn add(&mut self, program: &Compiled, fact: FactId) {
        self.places[fact.index()] = self.columns.len() as u32;
        self.columns.push(Column::new(program.catalogue.kind(fact)));
    }

    #[inline]
    pub fn at(&mut self, place: usize) -> &mut Column {
        &mut self.columns[place]
    }

    #[inline]
    pub fn column(&self, fact: FactId) -> Option<&Column> {
        self.columns.get(self.places[fact.index()] as usize)
    }

    /// Supplies a value to those of `rows` that have none.
    pub fn fill(&mut self, place: usize, rows: Mask, value: &Value) {
        let column = &mut self.columns[place];
        for row in (rows - column.supplied).rows() {
            column.supply(row, value.clone());
        }
    }

    /// Becomes a table that is supplied with what `source` is, except for one fact.
    pub fn copy_supplied_except(&mut self, program: &Compiled, source: &Table, except: FactId) {
        self.clear();
        for fact in program.catalogue.fact_ids().filter(|&fact| fact != except) {
            let Some(from) = source.column(fact).filter(|from| !from.supplied.is_empty()) else {
                continue;
            };
            let place = self.place(program, fact);
            let to = &mut self.columns[place];
            to.supplied = from.supplied;
            to.truth = from.truth & from.supplied;
            to.uncertain = from.uncertain & from.supplied;
            to.boxed = from.boxed & from.supplied;
            to.integers.clone_from(&from.integers);
            to.values.clone_from(&from.values);
        }
    }

    pub fn clear(&mut self) {
        for column in &mut self.columns {
            column.supplied = Mask::NONE;
            column.truth = Mask::NONE;
            column.uncertain = Mask::NONE;
            column.boxed = Mask::NONE;
            column.known = Mask::NONE;
            column.reported = Mask::NONE;
        }
    }
}
