//! Writes decisions as UTF-8 CSV with commas, whatever the input was.

use super::cells::Cell;
use super::headings::CsvLayout;
use crate::check::model::FactId;
use crate::consult::Slot;
use crate::consult::caseload::{Caseload, Decision};
use crate::source::{decode_piece, printable};
use crate::value::Value;

pub(super) struct CsvWriter<'a> {
    caseload: &'a Caseload,
    /// The `needs` cell for each fact that a row has lacked, kept so that it is formatted only once.
    names: foldhash::HashMap<FactId, Vec<u8>>,
}

pub(super) fn headings(layout: &CsvLayout, caseload: &Caseload) -> Vec<u8> {
    let own = own_headings(caseload);
    let copied = layout.headings.iter().filter(|it| it.named.is_none());
    let copied = copied.map(|heading| copied_heading(&heading.name, &own));
    let mut out = Vec::new();
    for heading in copied.chain(own.iter().cloned()) {
        write_text(&heading, &mut out);
        out.push(b',');
    }
    out.pop();
    out.push(b'\n');
    out
}

/// The outputs, then `needs`, `error` and perhaps `report` and `doubts`.
pub(super) fn own_headings(caseload: &Caseload) -> Vec<String> {
    let mut others = vec!["needs", "error"];
    others.extend(caseload.explains().then_some("report"));
    others.extend(caseload.lists_doubts().then_some("doubts"));
    let facts = caseload.outputs().iter().map(|&output| {
        let name = caseload.output_name(output);
        if others.contains(&name.as_str()) {
            format!("the {name}")
        } else {
            name
        }
    });
    facts
        .chain(others.iter().map(|&name| name.into()))
        .collect()
}

/// The heading of a column that is copied from the input. One that matches an output's is marked,
/// so that an earlier run's `error` column is not taken for this run's.
pub(super) fn copied_heading(name: &str, own: &[String]) -> String {
    if own.iter().any(|own| own.eq_ignore_ascii_case(name)) {
        format!("{name} (input)")
    } else {
        name.to_owned()
    }
}

impl<'a> CsvWriter<'a> {
    pub fn new(caseload: &'a Caseload) -> CsvWriter<'a> {
        let names = Default::default();
        CsvWriter { caseload, names }
    }

    #[inline]
    pub fn write(
        &mut self,
        text: &[u8],
        copied: &[Cell],
        result: Result<&Decision, &str>,
        out: &mut Vec<u8>,
    ) {
        let (caseload, program) = (self.caseload, self.caseload.program());
        for cell in copied {
            let content = cell.content(text);
            if is_plain(&content) {
                out.extend_from_slice(&content);
            } else {
                write_text(&decode_piece(&content), out);
            }
            out.push(b',');
        }
        match result {
            Ok(decision) => {
                for (index, (value, &Slot { fact, .. })) in
                    decision.values.iter().zip(caseload.outputs()).enumerate()
                {
                    match value {
                        Some(Value::Text(text)) => write_text(text, out),
                        Some(list @ Value::List(_)) => {
                            write_text(&in_words(caseload, fact, list), out)
                        }
                        Some(value) => {
                            let format = program.catalogue.format(fact);
                            format.write_cell(value, caseload.clock(), out);
                        }
                        None if decision.breakdown.shares.is_empty() => {}
                        None => write_text(&for_each_instance(caseload, decision, index), out),
                    }
                    out.push(b',');
                }
                if let Some(fact) = decision.needs
                    && !decision.needs_for.is_empty()
                {
                    write_text(
                        &(program.qualified_fact_name(fact) + &decision.needs_for),
                        out,
                    );
                } else if let Some(fact) = decision.needs {
                    out.extend_from_slice(self.names.entry(fact).or_insert_with(|| {
                        let mut cell = Vec::new();
                        write_text(&program.qualified_fact_name(fact), &mut cell);
                        cell
                    }));
                }
                out.push(b',');
            }
            Err(error) => {
                out.resize(out.len() + caseload.outputs().len() + 1, b',');
                write_text(error, out);
            }
        }
        if caseload.explains() {
            out.push(b',');
            let report = result.map_or("", |decision| &decision.report);
            write_text(&report.replace("\n\n", "\n"), out);
        }
        if caseload.lists_doubts() {
            out.push(b',');
            if let Ok(decision) = result
                && !decision.doubts.is_empty()
            {
                write_text(&decision.doubts.join("; "), out);
            }
        }
        out.push(b'\n');
    }
}

/// A value, or one item of a list, as its cell would have it, before any quoting.
pub(super) fn in_words(caseload: &Caseload, fact: FactId, value: &Value) -> String {
    let format = caseload.program().catalogue.format(fact);
    let item = match value {
        Value::List(_) => None,
        _ => format.item(),
    };
    item.as_ref()
        .unwrap_or(format)
        .cell_text(value, caseload.clock())
}

/// Rows have different numbers of instances, so one cell holds them all: `Ada: yes; Bo: no`.
fn for_each_instance(caseload: &Caseload, decision: &Decision, output: usize) -> String {
    let shares = decision
        .breakdown
        .shares
        .iter()
        .filter(|share| share.output == output);
    let each = shares.map(|share| {
        let (whose, value) = (
            share.whose.join(", "),
            in_words(caseload, share.slot.fact, &share.value),
        );
        if value.contains(';') {
            format!("{whose}: ({value})")
        } else {
            format!("{whose}: {value}")
        }
    });
    each.collect::<Vec<_>>().join("; ")
}

/// Whether a cell needs no quoting, decoding or escaping, and so can be copied byte for byte.
#[inline]
fn is_plain(cell: &[u8]) -> bool {
    let is_safe = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b',' | b';');
    cell.first().is_none_or(u8::is_ascii_alphanumeric) && cell.iter().all(is_safe)
}

fn write_text(text: &str, out: &mut Vec<u8>) {
    let text = printable(text);
    // A spreadsheet that splits at semicolons or tabs would find new cells in bare text.
    let quote: &[u8] = if text.contains([',', '"', '\n', ';', '\t']) {
        b"\""
    } else {
        b""
    };
    out.extend_from_slice(quote);
    out.extend(is_formula(&text).then_some(b'\''));
    for piece in text.split_inclusive('"') {
        out.extend_from_slice(piece.as_bytes());
        out.extend(piece.ends_with('"').then_some(b'"'));
    }
    out.extend_from_slice(quote);
}

/// Whether a spreadsheet would run the text as a formula. A negative number or amount is only a number.
fn is_formula(text: &str) -> bool {
    let is_number = |rest: &str| {
        let rest = rest.trim_matches(['$', '£', '€', '¥', '%', ' ']);
        let is_part =
            |mark: char| mark.is_ascii_digit() || matches!(mark, '.' | ',' | ' ' | '\u{A0}');
        rest.contains(|mark: char| mark.is_ascii_digit())
            && (rest.chars().all(is_part) || rest.parse::<f64>().is_ok())
    };
    let start = text.trim_start();
    text.starts_with('\t')
        || (start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !start.strip_prefix('-').is_some_and(is_number))
}
