//! Shares the work among threads. Each takes a chunk, decides it, and waits its turn to write, so
//! the order is kept and no more than one chunk for each thread is in memory.

use std::io::{self, IsTerminal, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use foldhash::HashSet;
use indicatif::{ProgressBar, ProgressStyle};

use super::cells::line_breaks;
use super::chunks::Chunks;
use super::rows::{Cursor, Note, Row, Rows, describe_bad_value};
use super::summary::Summary;
use crate::check::model::FactId;
use crate::consult::caseload::{Block, BlockWorker, CaseError, Caseload, Mask};
use crate::source::{describe_io_error, printable};

/// Reading and writing take turns, so more threads would only take more memory.
const MOST_THREADS: usize = 16;
const CHUNK_BYTES: usize = 512 << 10;
/// When each row is slow, small chunks share the work more evenly.
const SLOW_CHUNK_BYTES: usize = 32 << 10;
/// A thread that holds more output than this writes it before going on.
const MOST_UNWRITTEN_BYTES: usize = 2 << 20;
const MOST_WARNINGS: usize = 100;

pub(super) struct BatchRun<'a> {
    pub caseload: &'a Caseload,
    /// What messages call the input.
    pub name: String,
    pub length: Option<u64>,
    pub lines_before: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub rows: u64,
    pub in_columns: u64,
    pub failed: u64,
}

/// What all the threads of one run share.
struct Shared<'a> {
    job: &'a BatchRun<'a>,
    /// The input until it fails, and the number of its next chunk.
    input: Mutex<(Option<Chunks>, u64)>,
    output: Mutex<OutputState>,
    turn_ended: Condvar,
    progress: ProgressBar,
}

#[derive(Default)]
struct OutputState {
    /// The number of the chunk that may be written.
    turn: u64,
    lines_before: usize,
    tally: Tally,
    summary: Summary,
    warned: HashSet<String>,
    warned_facts: HashSet<FactId>,
    /// Stops every thread.
    failure: Option<io::Error>,
}

/// What one thread has made of its chunk and has not yet written.
#[derive(Default)]
struct Unwritten {
    text: Vec<u8>,
    notes: Vec<Note>,
    summary: Summary,
    tally: Tally,
}

impl BatchRun<'_> {
    /// `format` makes each thread's reader, given the block that it is to fill.
    pub fn run<R: Rows>(
        &self,
        chunks: Chunks,
        headings: Vec<u8>,
        format: impl Fn(&mut Block) -> R + Sync,
    ) -> io::Result<Tally> {
        io::stdout().write_all(&headings)?;
        let shared = Shared {
            job: self,
            input: Mutex::new((Some(chunks), 0)),
            output: Mutex::new(OutputState {
                lines_before: self.lines_before,
                ..OutputState::default()
            }),
            turn_ended: Condvar::new(),
            progress: self.progress_bar(),
        };
        let cores = thread::available_parallelism().map_or(1, usize::from);
        thread::scope(|scope| {
            for _ in 1..cores.min(MOST_THREADS) {
                // If the system refuses a thread, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, || shared.work(&format));
            }
            shared.work(&format);
        });
        shared.progress.finish_and_clear();
        let mut output = lock(&shared.output);
        if output.failure.is_none() {
            write_to_stderr(&output.summary.warnings(&self.name, self.caseload));
        }
        let tally = output.tally;
        output.failure.take().map_or(Ok(tally), Err)
    }

    /// A bar for standard error. It is hidden when the rows go to the terminal, as they show progress.
    fn progress_bar(&self) -> ProgressBar {
        if !io::stderr().is_terminal() || io::stdout().is_terminal() {
            return ProgressBar::hidden();
        }
        let (bar, template) = match self.length {
            Some(length) => (ProgressBar::new(length), "{wide_bar} {percent}% {msg}"),
            None => (ProgressBar::no_length(), "{spinner} {msg}"),
        };
        let style = ProgressStyle::with_template(template);
        bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
    }
}

impl Shared<'_> {
    fn work<R: Rows>(&self, format: &impl Fn(&mut Block) -> R) {
        let _guard = PanicGuard(self);
        let mut worker = BlockWorker::new(self.job.caseload);
        let mut format = format(&mut worker.block);
        let (mut buffer, mut rows, mut unwritten) = (Vec::new(), Vec::new(), Unwritten::default());
        while let Some((number, length)) = self.take_chunk(&mut buffer, &mut unwritten) {
            let (text, mut cursor) = (&buffer[..length], Cursor::default());
            unwritten.notes.extend(code_page_warning(text));
            while cursor.at < text.len() {
                worker.block.clear();
                format.read(text, &mut cursor, &mut worker.block, &mut rows);
                unwritten.notes.append(&mut format.take_warnings());
                let mut valid = Mask::NONE;
                for (index, row) in rows.iter().enumerate() {
                    valid.insert_if(index, row.error.is_none());
                }
                worker.begin_block(valid);
                for (index, row) in rows.drain(..).enumerate() {
                    self.decide(&mut worker, &mut format, text, (index, row), &mut unwritten);
                    if unwritten.text.len() > MOST_UNWRITTEN_BYTES
                        && !self.write(number, &mut unwritten, None)
                    {
                        return;
                    }
                }
            }
            if !self.write(number, &mut unwritten, Some(cursor.line)) {
                return;
            }
        }
    }

    /// The next chunk's number and length. If it cannot be read, it is empty and `unwritten` says why.
    fn take_chunk(&self, buffer: &mut Vec<u8>, unwritten: &mut Unwritten) -> Option<(u64, usize)> {
        let size = if self.job.caseload.uses_columns() {
            CHUNK_BYTES
        } else {
            SLOW_CHUNK_BYTES
        };
        let (input, next) = &mut *lock(&self.input);
        let chunks = input.as_mut()?;
        let length = chunks.next(buffer, size);
        self.progress.set_position(chunks.bytes_read());
        let length = match length {
            Ok(0) => return None,
            Ok(length) => length,
            Err(error) => {
                let cause = describe_io_error(&error);
                unwritten.fail(0, format!("can't read from here on: {cause}"));
                *input = None;
                0
            }
        };
        *next += 1;
        Some((*next - 1, length))
    }

    #[inline]
    fn decide(
        &self,
        worker: &mut BlockWorker,
        format: &mut impl Rows,
        text: &[u8],
        (index, row): (usize, Row),
        unwritten: &mut Unwritten,
    ) {
        unwritten.tally.rows += 1;
        let error = match row.error {
            Some(error) => error,
            None => match worker.decide(index, format.facts(index)) {
                Ok(decision) => {
                    unwritten.tally.in_columns += u64::from(decision.is_from_columns);
                    unwritten.summary.note(row.line, decision);
                    return format.write(text, index, Ok(decision), &mut unwritten.text);
                }
                Err(CaseError::Failed(fault)) => fault.headline(),
                Err(CaseError::Misfit(cause)) => cause,
                Err(CaseError::OutOfRange(slot, value, cause)) => {
                    let name = worker.block.slots().name(slot);
                    let place = format.place_of(slot).unwrap_or(format!("'{name}'"));
                    describe_bad_value(&place, &value, &cause)
                }
            },
        };
        format.write(text, index, Err(&error), &mut unwritten.text);
        unwritten.fail(row.line, error);
    }

    /// Waits until the chunks before `number` are written, and writes `unwritten`. `lines` is the chunk's
    /// count of lines once it is finished, and lets the next chunk be written. False if output has failed.
    fn write(&self, number: u64, unwritten: &mut Unwritten, lines: Option<usize>) -> bool {
        let is_early = |output: &mut OutputState| output.turn != number && output.failure.is_none();
        let mut output = (self.turn_ended.wait_while(lock(&self.output), is_early))
            .unwrap_or_else(PoisonError::into_inner);
        if output.failure.is_some() {
            return false;
        }
        output.failure = io::stdout().write_all(&unwritten.text).err();
        unwritten.text.clear();
        let mut messages = String::new();
        unwritten.notes.sort_by_key(|note| note.line);
        for Note {
            line,
            text,
            is_warning,
            fact,
        } in unwritten.notes.drain(..)
        {
            let is_new = match fact {
                _ if !is_warning => true,
                Some(fact) => output.warned_facts.insert(fact),
                None => output.warned.len() < MOST_WARNINGS && output.warned.insert(text.clone()),
            };
            if is_new {
                let (name, line) = (&self.job.name, output.lines_before + line + 1);
                let suffix = if is_warning { " (warning)" } else { "" };
                messages.push_str(&format!("{name}: {line}: {text}{suffix}\n"));
            }
        }
        if !messages.is_empty() && output.failure.is_none() {
            self.progress.suspend(|| write_to_stderr(&messages));
        }
        let lines_before = output.lines_before;
        (output.summary).append(std::mem::take(&mut unwritten.summary), lines_before);
        let done = std::mem::take(&mut unwritten.tally);
        output.tally.rows += done.rows;
        output.tally.in_columns += done.in_columns;
        output.tally.failed += done.failed;
        self.progress
            .set_message(format!("{} rows", output.tally.rows));
        if let Some(lines) = lines {
            output.lines_before += lines;
            output.turn += 1;
        }
        self.turn_ended.notify_all();
        output.failure.is_none()
    }
}

/// Warns of text that is not UTF-8: no file says which code page it is in, so that is a guess.
fn code_page_warning(text: &[u8]) -> Option<Note> {
    let valid = std::str::from_utf8(text).err()?.valid_up_to();
    Some(Note {
        line: line_breaks(&text[..valid]),
        text: "this is not UTF-8, so it is read as Windows-1252; if letters come out wrong, save it as UTF-8".to_owned(),
        is_warning: true, fact: None,
    })
}

impl Unwritten {
    fn fail(&mut self, line: usize, text: String) {
        self.tally.failed += 1;
        let is_warning = false;
        self.notes.push(Note {
            line,
            text,
            is_warning,
            fact: None,
        });
    }
}

/// Keeps the other threads from waiting for ever on the turn of one that has panicked.
struct PanicGuard<'a>(&'a Shared<'a>);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.0.output).failure = Some(io::ErrorKind::Other.into());
            self.0.turn_ended.notify_all();
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes to standard error. If that is closed there is nobody left to tell.
pub(super) fn write_to_stderr(lines: &str) {
    let _ = io::stderr().write_all(printable(lines).as_bytes());
}
