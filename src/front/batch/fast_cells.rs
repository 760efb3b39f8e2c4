//! Reads `yes`, `no` and short runs of digits straight from the next eight bytes, with no branch on
//! their values. Any other cell is left to `csv_in`.

use crate::consult::caseload::{Field, Table};

/// How many rows a reader gathers before it hands them to the table.
pub(super) const GROUP: usize = 64;

/// The quick way to read one column, and what it has read of the present group of rows.
pub(super) struct FastReader {
    form: Form,
    /// `yes` and `no`, each with the byte that ends the cell.
    words: [u32; 2],
    ending: u8,
    negated: bool,
    least: i32,
    greatest: i32,
    /// The column's place in the table.
    place: usize,
    rows: u64,
    truths: u64,
    integers: [i32; GROUP],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Truth,
    Digits,
    Other,
}

impl FastReader {
    pub const NONE: FastReader = FastReader {
        form: Form::Other,
        words: [0; 2],
        ending: 0,
        negated: false,
        least: 0,
        greatest: 0,
        place: 0,
        rows: 0,
        truths: 0,
        integers: [0; GROUP],
    };

    pub fn new(field: &Field, place: usize, ending: u8) -> FastReader {
        let narrow = |bound: i64| bound.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        let (form, (least, greatest)) = match field.plain_integers() {
            Some(span) => (Form::Digits, span),
            None if field.takes_any_truth() => (Form::Truth, (0, 0)),
            None => return FastReader::NONE,
        };
        FastReader {
            form,
            words: [[b'y', b'e', b's', ending], [b'n', b'o', ending, 0]].map(u32::from_le_bytes),
            ending,
            negated: field.negated,
            least: narrow(least),
            greatest: narrow(greatest),
            place,
            ..FastReader::NONE
        }
    }

    pub fn flush(&mut self, table: &mut Table, group: usize) {
        let (rows, truths) = (
            std::mem::take(&mut self.rows),
            std::mem::take(&mut self.truths),
        );
        match self.form {
            Form::Truth => {
                let truths = if self.negated { !truths } else { truths };
                table.at(self.place).supply_truths(group, rows, truths);
            }
            Form::Digits => table
                .at(self.place)
                .supply_integers(group, rows, &self.integers),
            Form::Other => {}
        }
    }

    /// The length of the cell that starts `word`, with its ending, if it is of the expected form.
    #[inline(always)]
    fn take(&mut self, word: u64, slot: usize) -> Option<usize> {
        let bit = 1 << slot;
        let length = if self.form == Form::Truth {
            // "yes" and "no" differ in the lowest bit of their first letters.
            let is_yes = word & 1;
            let [yes, no] = self.words;
            // The shift drops the byte after "no" and its ending.
            let (as_yes, as_no) = (word as u32 ^ yes, (word as u32 ^ no) << 8);
            if as_yes.min(as_no) != 0 {
                return None;
            }
            self.truths |= bit & is_yes.wrapping_neg();
            3 + is_yes as usize
        } else if self.form == Form::Digits {
            let (integer, digits) = leading_digits(word, self.ending)?;
            if integer < self.least || integer > self.greatest {
                return None;
            }
            self.integers[slot] = integer;
            digits + 1
        } else {
            return None;
        };
        self.rows |= bit;
        Some(length)
    }
}

/// Reads cells for as long as each has the form that its reader expects.
/// Returns how many, and where the next starts.
#[inline(never)]
pub(super) fn read_fast_cells(
    fast_readers: &mut [FastReader],
    text: &[u8],
    at: usize,
    row: usize,
) -> (usize, usize) {
    let (count, mut remaining) = (fast_readers.len(), fast_readers.iter_mut());
    let mut rest = text.get(at..).unwrap_or_default();
    while let Some(reader) = remaining.next() {
        let eight = rest.first_chunk();
        match eight.and_then(|&eight| reader.take(u64::from_le_bytes(eight), row % GROUP)) {
            Some(length) => rest = &rest[length..],
            None => return (count - remaining.len() - 1, text.len() - rest.len()),
        }
    }
    (count, text.len() - rest.len())
}

/// The value and count of the digits that start eight bytes, if `ending` follows them there.
#[inline(always)]
fn leading_digits(word: u64, ending: u8) -> Option<(i32, usize)> {
    const ONES: u64 = u64::MAX / 0xFF;
    let digits = word ^ (ONES * u64::from(b'0'));
    // The top bit of each byte above 9. A carry can only spoil the bytes after the first of them.
    let others = (digits.wrapping_add(ONES * 0x76) | digits) & (ONES << 7);
    let length = others.trailing_zeros() as usize / 8;
    if !(1..8).contains(&length) || (word >> (length * 8)) as u8 != ending {
        return None;
    }
    // Each step joins neighbours: digits into pairs, pairs into fours, and fours into the whole.
    let aligned = digits << (64 - length * 8);
    let pairs = (aligned.wrapping_mul((10 << 8) + 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some((
        (fours.wrapping_mul((10_000 << 32) + 1) >> 32) as i32,
        length,
    ))
}
