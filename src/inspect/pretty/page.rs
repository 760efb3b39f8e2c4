//! Fills words into lines.

use unicode_width::UnicodeWidthStr;

use super::WIDTH;

/// How a word stands to the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Join {
    /// No line break may come between them.
    Tight,
    Loose,
    /// It starts a phrase of this width, which moves down whole if that saves breaking it.
    Phrase(usize),
    /// It starts a statement of this width, which moves down unless it all fits.
    Statement(usize),
}

#[derive(Default)]
pub(super) struct Page {
    text: String,
    /// The column that the text has reached: zero if the last line has been ended.
    column: usize,
    /// The indent of the next line.
    indent: usize,
    first_indent: usize,
    hanging: usize,
    /// Words that cannot be parted, which wait to learn their whole width.
    run: String,
    run_join: Option<Join>,
}

impl Page {
    /// Makes the next word start a line.
    pub fn start_line(&mut self, indent: usize, hanging: usize) {
        self.end_line();
        (self.indent, self.first_indent, self.hanging) = (indent, indent, hanging);
    }

    pub fn first_indent(&self) -> usize {
        self.first_indent
    }

    pub fn hanging(&self) -> usize {
        self.hanging
    }

    pub fn end_line(&mut self) {
        self.place_run();
        if self.column > 0 {
            self.text.push('\n');
            self.column = 0;
        }
    }

    pub fn blank_line(&mut self) {
        self.end_line();
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub fn word(&mut self, word: &str, join: Join) {
        if join == Join::Tight && self.run_join.is_some() {
            self.run.push(' ');
        } else {
            self.place_run();
            self.run_join = Some(join);
        }
        self.run.push_str(word);
    }

    /// Where the last word ends, or zero at the start of a line.
    pub fn column(&mut self) -> usize {
        self.place_run();
        self.column
    }

    /// Adds text as it is, however long: after a space, or after `margin` if it starts a line.
    pub fn append(&mut self, margin: &str, text: &str) {
        let lead = if self.column() == 0 { margin } else { " " };
        self.text.extend([lead, text]);
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.width().max(1),
            None => self.column + lead.len() + text.width().max(1),
        };
    }

    pub fn finish(mut self) -> String {
        self.end_line();
        self.text
    }

    fn place_run(&mut self) {
        let Some(join) = self.run_join.take() else {
            return;
        };
        let width = self.run.width().max(1);
        let overflows = |width: usize| self.column + 1 + width > WIDTH;
        let moves_down = match join {
            Join::Tight => false,
            Join::Phrase(whole) if self.hanging + whole <= WIDTH => overflows(whole.max(width)),
            Join::Statement(whole) => overflows(whole.max(width)),
            Join::Loose | Join::Phrase(_) => overflows(width),
        };
        if self.column == 0 {
            self.column = self.indent;
            self.text.extend(std::iter::repeat_n(' ', self.indent));
        } else if moves_down && self.column > self.hanging {
            self.column = self.hanging;
            self.text.push('\n');
            self.text.extend(std::iter::repeat_n(' ', self.hanging));
        } else {
            self.column += 1;
            self.text.push(' ');
        }
        self.indent = self.hanging;
        self.column += width;
        self.text.push_str(&self.run);
        self.run.clear();
    }
}
