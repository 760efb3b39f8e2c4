//! `--batch`: one decision for each row of a CSV or JSON Lines file.
//!
//! 1. The program, goal and default facts become a `Caseload`, which all threads share.
//! 2. The first lines of the input tell its format. For CSV, `headings` finds the delimiter and the
//!    fact that each column names.
//! 3. `chunks` cuts the rest at the ends of records, so that memory does not grow with the file.
//! 4. Each thread in `workers` takes a chunk and reads it into blocks of rows (`csv_in` or `json_in`),
//!    decides each block, and formats the results (`csv_out` or `json_out`).
//! 5. The threads write in the order of their chunks, so the output is in the order of the input.
//! 6. `summary` gives the warnings that are about many rows.
//!
//! A bad row gets an error in its own output and does not stop the others. `rows` has the trait that
//! both formats implement. For speed, `cells` scans bytes
//! and `fast_cells` reads the commonest cells without decoding them.

mod cells;
mod chunks;
mod csv_in;
mod csv_out;
mod fast_cells;
mod headings;
mod json_in;
mod json_out;
mod json_values;
mod negatives;
mod rows;
mod summary;
mod workers;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};

use super::console::{Console, unless_reader_left};
use super::conversation::Outcome;
use crate::compile::Program;
use crate::consult::Settings;
use crate::consult::Slot;
use crate::consult::caseload::{Caseload, CaseloadBuilder, Extras, NamedSlot, Slots};
use crate::front::cli::arguments::Arguments;
use crate::front::cli::inputs::{Inputs, STANDARD_INPUT};
use crate::source::{Code, Diagnostic, Diagnostics, TextStream, clean, describe_io_error};
use crate::value::{Conventions, DateOrder, Point};
use chunks::Chunks;
use csv_in::CsvRows;
use headings::CsvLayout;
use json_in::JsonRows;
use workers::{BatchRun, Tally};

const SAVE_AS_CSV: &str = "it is a workbook or a document, or has NUL bytes; in your spreadsheet, choose Save As and pick CSV";

#[derive(Debug, Args)]
#[command(next_help_heading = "Deciding many cases", about = None)]
#[command(group = ArgGroup::new("data").args(["batch", "facts"]).multiple(true))]
pub(super) struct BatchFlags {
    /// Decide each row of CSV or JSON Lines; - for standard input
    #[arg(long = "batch", id = "batch", value_name = "FILE")]
    #[arg(conflicts_with_all = ["json", "yaml", "output", "AuthorFlags"])]
    pub file: Option<PathBuf>,

    /// Give this fact in place of the goal's; may be repeated
    #[arg(long, value_name = "FACT", requires = "batch")]
    show: Vec<String>,

    /// Add each row's report
    #[arg(long, requires = "batch")]
    explain: bool,

    /// Name the uncertain facts that could change each row's results
    #[arg(long, requires = "batch")]
    doubts: bool,

    /// Say how to read a date such as 01/02/2024
    #[arg(long, value_name = "ORDER", requires = "data")]
    dates: Option<Dates>,

    /// Say which mark comes before decimals, for a number such as 1.234
    #[arg(long, value_name = "MARK", requires = "data")]
    decimal: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Dates {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

impl BatchFlags {
    pub fn check(&self, inputs: &Inputs) -> Result<(), String> {
        if self.file.as_deref() == Some(Path::new("-")) && inputs.reads_standard_input() {
            return Err(
                "--batch -: name the program's file, as the cases are on standard input".into(),
            );
        }
        Ok(())
    }

    pub fn date_order(&self) -> Option<DateOrder> {
        self.dates.map(|dates| match dates {
            Dates::DayFirst => DateOrder::DayFirst,
            Dates::MonthFirst => DateOrder::MonthFirst,
        })
    }

    pub fn point(&self) -> Option<Point> {
        self.decimal.map(|decimal| match decimal {
            Decimal::Point => Point::FullStop,
            Decimal::Comma => Point::Comma,
        })
    }

    /// How to read dates and decimals. Where commas separate the cells, a full stop is the likelier
    /// decimal point.
    fn conventions(&self, separates_with_commas: bool) -> Conventions {
        Conventions {
            date_order: self.date_order(),
            point: match self.point() {
                Some(point) => point,
                None if separates_with_commas => Point::LikelyFullStop,
                None => Point::Unknown,
            },
        }
    }

    fn shown_facts(&self, slots: Slots) -> Result<Vec<NamedSlot>, Diagnostic> {
        let mut facts: Vec<NamedSlot> = Vec::new();
        for name in &self.show {
            let refuse =
                |cause: String| Diagnostic::general(Code::BadShownFact, format!("--show: {cause}"));
            let NamedSlot { slot, negated } = match slots.program.find_fact(&clean(name)) {
                Ok(named) => NamedSlot {
                    slot: Slot::shared(named.fact),
                    negated: named.negated,
                },
                Err(_) => slots.find(&clean(name), true).map_err(refuse)?,
            };
            let details = slots.program.catalogue.details(slot.fact);
            if negated && details.narrow_negative.is_none() {
                let positive = slots.name(slot);
                return Err(refuse(format!("'{name}' is a negative; show '{positive}'")));
            }
            if facts
                .iter()
                .any(|other| other.slot.fact == slot.fact && other.negated != negated)
            {
                return Err(refuse(format!(
                    "'{name}' is the opposite of another fact to show; choose one"
                )));
            }
            if !facts.iter().any(|other| other.slot == slot) {
                facts.push(NamedSlot { slot, negated });
            }
        }
        Ok(facts)
    }
}

pub(super) fn run(
    path: &Path,
    arguments: &Arguments,
    settings: Settings,
    console: Console,
) -> Result<Outcome, Diagnostics> {
    let program = arguments.inputs.load()?;
    console.warn(program.warnings());
    let caseload = prepare(arguments, &program, settings, console)?;
    let tally = decide_file(path, &arguments.batch, &caseload)?;
    if arguments.debug {
        let (rows, in_columns) = (tally.rows, tally.in_columns);
        workers::write_to_stderr(&format!("{rows} rows, {in_columns} decided in columns\n"));
    }
    Ok(if tally.failed == 0 {
        Outcome::Done
    } else {
        Outcome::Failed
    })
}

fn prepare(
    arguments: &Arguments,
    program: &Program,
    settings: Settings,
    console: Console,
) -> Result<Caseload, Diagnostic> {
    let mut builder = CaseloadBuilder::new(program, settings);
    arguments.apply_goal(|goal| builder.set_goal(goal))?;
    arguments.apply_facts(console, |json| builder.load_defaults(json))?;
    if let Some(goal) = builder.assumed_goal() {
        workers::write_to_stderr(&format!(
            "ys: deciding '{goal}', the first of several goals; choose one with --goal (warning)\n"
        ));
    }
    let flags = &arguments.batch;
    let shown = flags.shown_facts(builder.slots())?;
    let extras = Extras {
        explains: flags.explain,
        lists_doubts: flags.doubts,
    };
    let caseload = builder.into_caseload(shown, extras);
    if caseload.outputs().is_empty() && !flags.explain {
        return Err(
            Diagnostic::general(Code::BadShownFact, "the goal sets no fact to show")
                .hint("name the facts with --show, or another goal with --goal"),
        );
    }
    for warning in negatives::misleading_outputs(&caseload) {
        workers::write_to_stderr(&format!("ys: {warning} (warning)\n"));
    }
    Ok(caseload)
}

fn decide_file(path: &Path, flags: &BatchFlags, caseload: &Caseload) -> Result<Tally, Diagnostic> {
    let is_piped = path == Path::new("-");
    let name = if is_piped {
        Path::new(STANDARD_INPUT)
    } else {
        path
    };
    let unreadable = |error| {
        Diagnostic::about_file(Code::CannotOpen, name, "can't read").hint(describe_io_error(&error))
    };
    let (source, length) = open(path, is_piped).map_err(unreadable)?;
    let stream = TextStream::open(source).map_err(unreadable)?.map_err(|_| {
        Diagnostic::about_file(
            Code::BadBatchFormat,
            name,
            "this is not CSV or JSON Lines text",
        )
        .hint(SAVE_AS_CSV)
    })?;
    let mut chunks = Chunks::new(stream);
    let is_enough = |start: &[u8]| {
        json_in::is_json_lines(path, start) != Ok(false)
            || headings::come_first(caseload.slots(), start)
    };
    let sample = chunks.sample(is_enough).map_err(unreadable)?;
    let is_json = json_in::is_json_lines(path, sample).map_err(|hint| {
        Diagnostic::about_file(Code::BadBatchFormat, name, "this is not JSON Lines").hint(hint)
    })?;
    let mut job = BatchRun {
        caseload,
        name: name.display().to_string(),
        length,
        lines_before: 0,
    };
    let outcome = if is_json {
        let conventions = flags.conventions(true);
        job.run(chunks, Vec::new(), |_| JsonRows::new(caseload, conventions))
    } else {
        let layout = CsvLayout::find(caseload.slots(), sample, name)?;
        for warning in &layout.warnings {
            workers::write_to_stderr(&format!("{}: {warning} (warning)\n", job.name));
        }
        chunks.start_records(layout.bytes, layout.delimiter);
        job.lines_before = layout.lines;
        let conventions = flags.conventions(layout.delimiter == b',');
        job.run(chunks, csv_out::headings(&layout, caseload), |block| {
            CsvRows::new(caseload, &layout, conventions, block)
        })
    };
    unless_reader_left(outcome, Tally::default())
}

/// The cases, and their length in bytes if that is known.
fn open(path: &Path, is_piped: bool) -> io::Result<(Box<dyn Read + Send>, Option<u64>)> {
    if is_piped {
        return Ok((Box::new(io::stdin()), None));
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    Ok((Box::new(file), metadata.is_file().then_some(metadata.len())))
}
