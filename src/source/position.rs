//! A place in a file, as a person or an editor counts it.

use std::ops::Range;

/// A line and a column, both counted from 1. Columns count Unicode scalar values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, counted from 1.
    pub line: usize,
    /// The column, counted from 1.
    pub column: usize,
}

impl Position {
    pub(crate) fn start_of_line(line: usize) -> Position {
        Position { line, column: 1 }
    }

    /// From the start of a line to the start of the next.
    pub(crate) fn whole_line(line: usize) -> Range<Position> {
        Position::start_of_line(line)..Position::start_of_line(line + 1)
    }
}
