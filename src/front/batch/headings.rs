//! Finds the row of headings, the delimiter, and the fact that each heading names.

use std::path::Path;

use foldhash::HashMap;

use super::cells::{self, Quoting};
use super::negatives::misleading_input;
use crate::check::model::FactId;
use crate::compile::{Compiled, Unmatched};
use crate::consult::Slot;
use crate::consult::caseload::{NamedSlot, Slots};
use crate::source::{Code, Diagnostic, Position, abridge, clean, decode_piece};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How many rows may hold the headings, counting titles and empty rows.
const SEARCHED_ROWS: usize = 30;

pub(super) struct CsvLayout {
    pub delimiter: u8,
    /// How many bytes, and how many lines, come before the first case.
    pub bytes: usize,
    pub lines: usize,
    /// The headings, less any blank ones at the end of the row.
    pub headings: Vec<Heading>,
    /// The number of cells in the row of headings.
    pub width: usize,
    /// Warnings about the headings. Each starts with its line number.
    pub warnings: Vec<String>,
}

pub(super) struct Heading {
    pub name: String,
    /// `None` for a column that is only copied.
    pub named: Option<NamedSlot>,
}

/// One row, as one delimiter would split it.
struct CandidateRow {
    delimiter: u8,
    start: usize,
    end: usize,
    names: Vec<String>,
}

impl CsvLayout {
    pub fn find(slots: Slots, sample: &[u8], file: &Path) -> Result<CsvLayout, Diagnostic> {
        let program = slots.program;
        let rows = if come_first(slots, sample) {
            1
        } else {
            SEARCHED_ROWS
        };
        let candidates: Vec<CandidateRow> = DELIMITERS
            .iter()
            .flat_map(|&delimiter| candidates(sample, delimiter).take(rows))
            .filter(|candidate| candidate.filled() > 0)
            .collect();
        // `max_by_key` takes the last of equals, so reversing prefers the earlier delimiter.
        let best = candidates.iter().rev().max_by_key(|candidate| {
            let earliness = std::cmp::Reverse(candidate.start);
            (
                candidate.facts(slots),
                candidate.filled(),
                earliness,
                candidate.names.len(),
            )
        });
        let Some(best) = best else {
            return Err(Diagnostic::about_file(
                Code::BadHeadings,
                file,
                "there are no headings and no cases",
            )
            .hint("the first row must name the facts, one to a column"));
        };
        let line = cells::line_breaks(&sample[..best.start]) + 1;
        let refuse = |cause: String| {
            Diagnostic::in_data_file(Code::BadHeadings, file, Position::whole_line(line), cause)
        };
        if best.facts(slots) == 0 {
            let near = best
                .names
                .iter()
                .find_map(|name| near_miss(program, name, |_| false));
            return Err(refuse("no heading is the name of a fact".to_owned()).hint(
                near.unwrap_or("the first row must name the facts, as ys -n lists them".into()),
            ));
        }
        let named = best.names.iter().rposition(|name| !name.is_empty());
        let mut headings = Vec::new();
        let mut columns: HashMap<Slot, usize> = HashMap::default();
        for (index, name) in best.names[..named.map_or(0, |last| last + 1)]
            .iter()
            .enumerate()
        {
            let named = fact_named(slots, name).map_err(refuse)?;
            if let Some(earlier) = named.and_then(|named| columns.insert(named.slot, index)) {
                let (one, other) = (abridge(&best.names[earlier]), abridge(name));
                let (first, second) = (earlier + 1, index + 1);
                return Err(refuse(format!(
                    "columns {first} ('{one}') and {second} ('{other}') are for the same fact"
                ))
                .hint("remove or rename one of them"));
            }
            let name = name.clone();
            headings.push(Heading { name, named });
        }
        // A row above the headings with one cell is a title. One with more may be a case, so
        // leaving it out needs a warning.
        let passed_over = candidates.iter().filter(|other| {
            other.delimiter == best.delimiter && other.start < best.start && other.filled() > 1
        });
        let passed_over = passed_over.map(|other| {
            let above = cells::line_breaks(&sample[..other.start]) + 1;
            format!("{above}: this row is left out, as the headings are on line {line}")
        });
        let copied = headings.iter().filter(|heading| heading.named.is_none());
        let near_misses = copied
            .filter_map(|it| {
                near_miss(program, &it.name, |fact| {
                    columns.contains_key(&Slot::shared(fact))
                })
            })
            .map(|warning| format!("{line}: {warning}"));
        let misleading = headings
            .iter()
            .filter_map(|it| misleading_input(program, &it.name, it.named?))
            .map(|warning| format!("{line}: {warning}"));
        Ok(CsvLayout {
            delimiter: best.delimiter,
            bytes: best.end,
            lines: cells::line_breaks(&sample[..best.end]),
            width: best.names.len(),
            warnings: passed_over.chain(near_misses).chain(misleading).collect(),
            headings,
        })
    }
}

/// Whether the first row is whole, and so plainly the headings that no other need be looked at.
pub(super) fn come_first(slots: Slots, start: &[u8]) -> bool {
    let is_plain = |row: CandidateRow| {
        let is_whole = start[..row.end].ends_with(b"\n");
        is_whole && row.filled() > 1 && row.facts(slots) * 2 >= row.filled()
    };
    (DELIMITERS.iter()).any(|&delimiter| candidates(start, delimiter).next().is_some_and(is_plain))
}

impl CandidateRow {
    fn facts(&self, slots: Slots) -> usize {
        let is_fact = |name: &&String| !matches!(fact_named(slots, name), Ok(None));
        self.names.iter().filter(is_fact).count()
    }

    fn filled(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }
}

fn candidates(sample: &[u8], delimiter: u8) -> impl Iterator<Item = CandidateRow> {
    let mut end = 0;
    std::iter::from_fn(move || {
        if end >= sample.len() {
            return None;
        }
        let start = end;
        let (mut cells, next) = cells::record(sample, start, delimiter);
        end = next;
        if cells.iter().any(|cell| cell.quoting == Quoting::Broken) {
            cells.clear();
        }
        let names = cells
            .iter()
            .map(|cell| tidy(&decode_piece(&cell.content(sample))));
        Some(CandidateRow {
            delimiter,
            start,
            end,
            names: names.collect(),
        })
    })
}

pub(super) fn tidy(heading: &str) -> String {
    clean(heading).trim().to_owned()
}

/// The fact that a heading names, if any. It is an error if the heading fits several facts, or does
/// not say which instance it is about.
pub(super) fn fact_named(slots: Slots, name: &str) -> Result<Option<NamedSlot>, String> {
    /// A longer cell is not worth parsing as English.
    const LONGEST_NAME: usize = 4096;
    if !name.contains(char::is_alphanumeric) || name.len() > LONGEST_NAME {
        return Ok(None);
    }
    let program = slots.program;
    // A negative is only recognised in the case that the program uses.
    let found = program
        .find_fact(name)
        .or_else(|unmatched| match unmatched {
            Unmatched::Unknown => program.find_fact(&name.to_lowercase()),
            Unmatched::Ambiguous => Err(unmatched),
        });
    match found {
        Ok(named) if program.catalogue.records.of_fact(named.fact).is_empty() => {
            Ok(Some(NamedSlot {
                slot: Slot::shared(named.fact),
                negated: named.negated,
            }))
        }
        Ok(_) => slots.find(name, false).map(Some),
        Err(_) if slots.is_flat_name(name) => slots.find(name, false).map(Some),
        Err(Unmatched::Unknown) => Ok(None),
        Err(unmatched) => Err(program.describe_unmatched(name, unmatched, false)),
    }
}

/// Says which fact a heading that names none was probably meant for, if that has no other column.
pub(super) fn near_miss(
    program: &Compiled,
    name: &str,
    is_supplied: impl Fn(FactId) -> bool,
) -> Option<String> {
    // A heading may leave out "the", or add a unit in brackets.
    let bare = name.split(['(', '[']).next().unwrap_or(name).trim();
    // Two letters, such as "id", are close to any short name.
    if bare.len() <= 2 {
        return None;
    }
    let near = [name.to_owned(), bare.to_owned(), format!("the {bare}")]
        .iter()
        .filter_map(|spelling| program.nearest_fact_name(spelling))
        .find(|near| {
            program
                .find_fact(near)
                .is_ok_and(|it| !is_supplied(it.fact))
        })?;
    let name = abridge(name);
    Some(format!(
        "'{name}' is not a fact, so it is only copied; did you mean '{near}'?"
    ))
}
