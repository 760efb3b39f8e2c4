//! What CSV and JSON Lines have in common: records are read into a block, decided, and written.

use crate::check::model::FactId;
use crate::consult::Slot;
use crate::consult::caseload::{Block, Decision};
use crate::source::abridge;

/// Something to tell the user about a row.
pub(super) struct Note {
    /// Counted from 0 at the start of the chunk.
    pub line: usize,
    pub text: String,
    /// A warning is given once, and does not stop its row.
    pub is_warning: bool,
    /// For a warning that many rows may draw in different words, the fact that it is about. Only the
    /// first for each fact is given.
    pub fact: Option<FactId>,
}

impl Note {
    /// A warning about a value, which stands for all later ones about the same fact.
    pub fn about_value(line: usize, fact: FactId, text: &str) -> Note {
        Note {
            line,
            text: format!("{text}, here and in any later row"),
            is_warning: true,
            fact: Some(fact),
        }
    }
}

/// How far a chunk has been read.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub at: usize,
    pub line: usize,
}

/// One record of a block.
pub(super) struct Row {
    pub line: usize,
    /// Why the row cannot be decided.
    pub error: Option<String>,
}

/// Reads and writes one format, on one thread.
pub(super) trait Rows {
    /// Reads up to a block of records into `block` and `rows`, which are empty.
    fn read(&mut self, text: &[u8], cursor: &mut Cursor, block: &mut Block, rows: &mut Vec<Row>);

    /// The warnings since this was last called.
    fn take_warnings(&mut self) -> Vec<Note> {
        Vec::new()
    }

    /// The facts that a row may have supplied, in the order given.
    fn facts(&self, row: usize) -> &[FactId];

    /// Where a row gives a fact, in the words of a message.
    fn place_of(&self, slot: Slot) -> Option<String>;

    fn write(
        &mut self,
        text: &[u8],
        row: usize,
        result: Result<&Decision, &str>,
        out: &mut Vec<u8>,
    );
}

/// Says where a value is and what is wrong with it, on one line.
pub(super) fn describe_bad_value(place: &str, value: &str, cause: &str) -> String {
    format!("{place} has '{}': {cause}", abridge(value)).replace('\n', " ")
}
