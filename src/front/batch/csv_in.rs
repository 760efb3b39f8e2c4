//! Reads CSV records into the columns of a block.

use super::cells::{self, Cell, Quoting};
use super::csv_out::CsvWriter;
use super::fast_cells::{FastReader, GROUP, read_fast_cells};
use super::headings::CsvLayout;
use super::rows::{Cursor, Note, Row, Rows, describe_bad_value};
use crate::check::model::FactId;
use crate::consult::Slot;
use crate::consult::caseload::{Block, Caseload, Decision, Field, ROWS, Storage};
use crate::source::{abridge, clean, decode_piece};
use crate::value::Conventions;

pub(super) struct CsvRows<'a> {
    layout: &'a CsvLayout,
    /// For each column, the form of cell that is worth trying first.
    fast_readers: Vec<FastReader>,
    /// For each column of a fact, its reader and its place in the block.
    fields: Vec<Option<(Field<'a>, Storage)>>,
    facts: Vec<FactId>,
    /// The cells to copy, `copied_width` to a row.
    copied: Vec<Cell>,
    copied_width: usize,
    writer: CsvWriter<'a>,
    warnings: Vec<Note>,
}

/// What one record has turned out to hold.
#[derive(Default)]
struct Record {
    line: usize,
    cells: usize,
    is_filled: bool,
    inner_lines: usize,
    /// An error in the record's quotes or columns. It is reported in place of `bad_cells`, which may
    /// only result from it.
    shape_error: Option<String>,
    bad_cells: Option<String>,
}

impl<'a> CsvRows<'a> {
    pub fn new(
        caseload: &'a Caseload,
        layout: &'a CsvLayout,
        conventions: Conventions,
        block: &mut Block,
    ) -> CsvRows<'a> {
        let fields: Vec<_> = (layout.headings.iter())
            .map(|heading| {
                let named = heading.named?;
                let field = Field::new(caseload, named.slot.fact, named.negated, conventions);
                Some((field, block.place(named.slot)))
            })
            .collect();
        let fast_readers = fields.iter().enumerate().map(|(index, field)| {
            let is_last = index + 1 == layout.width;
            let ending = if is_last { b'\n' } else { layout.delimiter };
            match field {
                Some((field, Storage::Column(place))) => FastReader::new(field, *place, ending),
                _ => FastReader::NONE,
            }
        });
        CsvRows {
            layout,
            fast_readers: fast_readers.collect(),
            facts: fields.iter().flatten().map(|it| it.0.fact).collect(),
            copied: Vec::new(),
            copied_width: fields.iter().filter(|field| field.is_none()).count(),
            fields,
            writer: CsvWriter::new(caseload),
            warnings: Vec::new(),
        }
    }

    /// Reads the record at `at` into a row of the block, and returns where the next record starts.
    fn read_record(
        &mut self,
        text: &[u8],
        mut at: usize,
        block: &mut Block,
        row: usize,
        record: &mut Record,
    ) -> usize {
        loop {
            let fast_readers = self
                .fast_readers
                .get_mut(record.cells..)
                .unwrap_or_default();
            let taken;
            (taken, at) = read_fast_cells(fast_readers, text, at, row);
            record.cells += taken;
            record.is_filled |= taken > 0;
            if taken > 0 && record.cells == self.layout.width {
                return at;
            }
            let (cell, end) = Cell::scan(text, at, self.layout.delimiter);
            if cell.quoting != Quoting::Bare {
                self.note_quoting(&cell, &text[at..end], record);
            }
            self.read_cell(text, cell, block, row, record);
            record.cells += 1;
            at = end + 1;
            if text.get(end) != Some(&self.layout.delimiter) {
                return at;
            }
        }
    }

    fn flush(&mut self, block: &mut Block, last_row: usize) {
        for reader in &mut self.fast_readers {
            reader.flush(&mut block.table, last_row / GROUP);
        }
    }

    fn note_quoting(&self, cell: &Cell, written: &[u8], record: &mut Record) {
        let lines = cells::line_breaks(written);
        record.inner_lines += lines;
        if cell.quoting == Quoting::Broken {
            let taken = match cells::line_breaks(written.trim_ascii_end()) {
                0 => String::new(),
                1 => ", and has taken in the next line".to_owned(),
                lines => format!(", and has taken in the next {lines} lines"),
            };
            let place = self.column(record.cells);
            record.shape_error.get_or_insert(format!(
                "{place} opens a quote that does not close at the end of the cell{taken}"
            ));
        }
    }

    #[inline]
    fn read_cell(
        &mut self,
        text: &[u8],
        cell: Cell,
        block: &mut Block,
        row: usize,
        record: &mut Record,
    ) {
        record.is_filled |= !cell.span.is_empty();
        let (field, place) = match self.fields.get(record.cells) {
            Some(None) => return self.copied.push(cell),
            _ if cell.span.is_empty() => return,
            Some(Some(field)) => field,
            None => {
                if record.cells < self.layout.width {
                    let content = cell.content(text);
                    let cause = "that column has no heading";
                    let place = self.column(record.cells);
                    record.shape_error =
                        Some(describe_bad_value(&place, &decode_piece(&content), cause));
                }
                return;
            }
        };
        let content = cell.content(text);
        if let Some(value) = field.read_plain(&content) {
            return block.supply(*place, row, value);
        }
        let decoded = decode_piece(&content);
        let cleaned = clean(&decoded);
        let written = cleaned.trim();
        if written.is_empty() {
            return;
        }
        match field.read(written) {
            Ok(value) => {
                if let Some(clause) = field.short_year_warning(written, &value)
                    && self.warnings.iter().all(|it| it.fact != Some(field.fact))
                {
                    let text = describe_bad_value(&self.column(record.cells), written, &clause);
                    (self.warnings).push(Note::about_value(record.line, field.fact, &text));
                }
                block.supply(*place, row, value);
            }
            Err(cause) => {
                // Several bad cells are listed, so that one run finds them all, up to this many bytes.
                const LONGEST: usize = 600;
                let all = record.bad_cells.get_or_insert_default();
                if all.len() < LONGEST {
                    all.push_str(if all.is_empty() { "" } else { "; " });
                    all.push_str(&describe_bad_value(
                        &self.column(record.cells),
                        written,
                        &cause,
                    ));
                }
            }
        }
    }

    fn column(&self, index: usize) -> String {
        match self.layout.headings.get(index) {
            Some(heading) if !heading.name.is_empty() => {
                let name = abridge(&heading.name).replace('\n', " ");
                format!("column {} ({name})", index + 1)
            }
            _ => format!("column {}", index + 1),
        }
    }

    /// The error for a row with too few or too many cells. Its values may be in the wrong columns,
    /// where they would be read as other facts.
    fn miscount(&self, cells: usize) -> Option<String> {
        let (named, width) = (self.layout.headings.len(), self.layout.width);
        let advice = match self.layout.delimiter {
            _ if (named..=width).contains(&cells) => return None,
            _ if cells < named => "give an empty cell for each fact that is missing",
            b',' => "a cell that holds a comma needs quotes",
            _ => "a cell that holds the delimiter needs quotes",
        };
        let noun = if cells == 1 { "cell" } else { "cells" };
        Some(format!(
            "this row has {cells} {noun} and the headings have {width}; {advice}"
        ))
    }
}

impl Rows for CsvRows<'_> {
    fn read(&mut self, text: &[u8], cursor: &mut Cursor, block: &mut Block, rows: &mut Vec<Row>) {
        self.copied.clear();
        while cursor.at < text.len() && rows.len() < ROWS {
            let line = cursor.line;
            let mut record = Record {
                line,
                ..Record::default()
            };
            cursor.at = self.read_record(text, cursor.at, block, rows.len(), &mut record);
            cursor.line += record.inner_lines + 1;
            if record.is_filled {
                let shape_error = record.shape_error.or_else(|| self.miscount(record.cells));
                let error = shape_error.or(record.bad_cells);
                rows.push(Row { line, error });
                if rows.len().is_multiple_of(GROUP) {
                    self.flush(block, rows.len() - 1);
                }
            }
            self.copied
                .resize(rows.len() * self.copied_width, Cell::default());
        }
        if !rows.len().is_multiple_of(GROUP) {
            self.flush(block, rows.len() - 1);
        }
    }

    fn take_warnings(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.warnings)
    }

    fn facts(&self, _row: usize) -> &[FactId] {
        &self.facts
    }

    fn place_of(&self, slot: Slot) -> Option<String> {
        let mut headings = self.layout.headings.iter();
        let index = headings.position(|heading| heading.named.is_some_and(|it| it.slot == slot));
        index.map(|index| self.column(index))
    }

    #[inline]
    fn write(
        &mut self,
        text: &[u8],
        row: usize,
        result: Result<&Decision, &str>,
        out: &mut Vec<u8>,
    ) {
        let copied = &self.copied[row * self.copied_width..][..self.copied_width];
        self.writer.write(text, copied, result, out);
    }
}
