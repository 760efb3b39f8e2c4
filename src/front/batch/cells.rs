//! Where the cells and records of CSV begin and end.
//!
//! A quote opens a cell only if nothing but spaces comes before it, so `5" nails` is plain text.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2, memrchr};

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    /// Inside any quotes, and without spaces at its ends.
    pub span: Range<usize>,
    pub quoting: Quoting,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Quoting {
    #[default]
    Bare,
    Quoted,
    /// Its closing quote is missing, or has more text after it.
    Broken,
}

impl Cell {
    /// Reads the cell at `start`. Also returns where the delimiter or line end after it is.
    #[inline]
    pub fn scan(text: &[u8], mut start: usize, delimiter: u8) -> (Cell, usize) {
        while text.get(start) == Some(&b' ') {
            start += 1;
        }
        if text.get(start) == Some(&b'"') {
            return Cell::scan_quoted(text, start, delimiter);
        }
        let end = bare_end(text, start, delimiter);
        let span = start..start + text[start..end].trim_ascii_end().len();
        let quoting = Quoting::Bare;
        (Cell { span, quoting }, end)
    }

    fn scan_quoted(text: &[u8], opening: usize, delimiter: u8) -> (Cell, usize) {
        let closing = closing_quote(text, opening);
        let end = closing.map_or(text.len(), |at| bare_end(text, at + 1, delimiter));
        let cell = match closing.filter(|at| text[at + 1..end].trim_ascii().is_empty()) {
            Some(closing) => {
                let inside = text[opening + 1..closing].trim_ascii_start();
                let start = closing - inside.len();
                Cell {
                    span: start..start + inside.trim_ascii_end().len(),
                    quoting: Quoting::Quoted,
                }
            }
            None => Cell {
                span: opening..memchr(b'\n', &text[opening..end]).map_or(end, |at| opening + at),
                quoting: Quoting::Broken,
            },
        };
        (cell, end)
    }

    #[inline]
    pub fn content<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        let written = &text[self.span.clone()];
        if self.quoting != Quoting::Quoted || !written.contains(&b'"') {
            return Cow::Borrowed(written);
        }
        let mut is_second = true;
        let kept = written.iter().copied().filter(|&byte| {
            is_second ^= byte == b'"';
            byte != b'"' || is_second
        });
        Cow::Owned(kept.collect())
    }
}

/// All the cells of the record at `start`, and where the next record starts.
pub(super) fn record(text: &[u8], mut start: usize, delimiter: u8) -> (Vec<Cell>, usize) {
    let mut cells = Vec::new();
    loop {
        let (cell, end) = Cell::scan(text, start, delimiter);
        cells.push(cell);
        start = text.len().min(end + 1);
        if text.get(end) != Some(&delimiter) {
            return (cells, start);
        }
    }
}

/// The length of the whole records that start `text`.
pub(super) fn whole_records(text: &[u8], delimiter: u8) -> usize {
    let (mut from, mut whole) = (0, 0);
    loop {
        let mut quotes = memchr_iter(b'"', &text[from..]).map(|at| from + at);
        let opening = quotes.find(|&at| {
            let before = text[..at].iter().rfind(|&&byte| byte != b' ');
            before.is_none_or(|&byte| byte == delimiter || byte == b'\n')
        });
        let bare = &text[from..opening.unwrap_or(text.len())];
        whole = memrchr(b'\n', bare).map_or(whole, |at| from + at + 1);
        match opening.and_then(|opening| closing_quote(text, opening)) {
            Some(closing) => from = closing + 1,
            None => return whole,
        }
    }
}

pub(super) fn line_breaks(text: &[u8]) -> usize {
    memchr_iter(b'\n', text).count()
}

#[inline]
fn bare_end(text: &[u8], start: usize, delimiter: u8) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    // Most cells are too short to repay a call to memchr, so the first eight bytes are tested as one
    // word. `zeros` sets the top bit of the first byte that is zero.
    if let Some(&eight) = text[start..].first_chunk() {
        let zeros = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
        let find = |byte: u8| zeros(u64::from_le_bytes(eight) ^ (ONES * u64::from(byte)));
        let found = find(delimiter) | find(b'\n');
        if found != 0 {
            return start + found.trailing_zeros() as usize / 8;
        }
    }
    memchr2(delimiter, b'\n', &text[start..]).map_or(text.len(), |at| start + at)
}

fn closing_quote(text: &[u8], opening: usize) -> Option<usize> {
    let mut from = opening + 1;
    loop {
        let quote = from + memchr(b'"', &text[from..])?;
        if text.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}
