//! Puts the pieces that `PARAGRAPH`, `LINE` and `TEXT` write into numbered and indented clauses.

use super::markdown::{self, LineBreaks};
use super::numbering::{LEVELS, label};
use super::prose::Prose;
use crate::syntax::tree::{Ending, Layout};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Document {
    pub(super) clauses: Vec<Clause>,
    /// The latest number given at each level.
    counters: [usize; LEVELS],
}

/// A stretch of Markdown with one indent and at most one number.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Clause {
    /// The level of indent, counted from 0.
    pub depth: usize,
    pub number: Option<usize>,
    pub body: Prose,
    ending: Ending,
}

impl Document {
    /// Plain paragraphs, which blank lines separate, under a heading.
    pub fn titled(heading: &str, paragraphs: &str) -> Document {
        let mut body = Prose::default();
        body.authored("# ");
        body.literal(heading);
        for paragraph in paragraphs.split("\n\n") {
            body.authored("\n\n");
            body.literal(paragraph);
        }
        Document::of(body)
    }

    /// One stretch of Markdown, with no number or indent.
    pub fn of(body: Prose) -> Document {
        let mut document = Document::default();
        let layout = Layout {
            ending: Ending::Paragraph,
            numbered: false,
            level: 1,
        };
        document.add(layout, body);
        document
    }

    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty()
    }

    /// Adds a piece of text, to the last clause if it continues that clause, and otherwise as a new
    /// one.
    pub fn add(&mut self, layout: Layout, text: Prose) {
        let depth = usize::from(layout.level).clamp(1, LEVELS) - 1;
        if let Some(last) = self.clauses.last_mut()
            && !layout.numbered
            && let Some(separator) = last.separator(depth, &text)
        {
            last.body.authored(separator);
            last.body.append(&text);
            last.ending = layout.ending;
            return;
        }
        let number = layout.numbered.then(|| {
            self.counters[depth + 1..].fill(0);
            self.counters[depth] += 1;
            self.counters[depth]
        });
        self.clauses.push(Clause {
            depth,
            number,
            body: text,
            ending: layout.ending,
        });
    }

    /// Adds another document, which keeps its own numbers.
    pub fn append(&mut self, other: Document) {
        if let Some(last) = self.clauses.last_mut() {
            last.ending = Ending::Paragraph;
        }
        self.clauses.extend(other.clauses);
    }

    /// The author's Markdown with values as they were typed, for a person to read.
    pub fn as_typed(&self) -> String {
        self.lay_out(Prose::as_typed, "\n")
    }

    /// Markdown for a renderer, in which values are escaped and line breaks are hard.
    pub(super) fn to_markdown(&self) -> String {
        self.lay_out(|body| markdown::write(body, LineBreaks::Hard), "\n\n")
    }

    /// Writes each clause with its number and indent. `after_line` follows a clause that ends with
    /// `LINE`.
    fn lay_out(&self, write: impl Fn(&Prose) -> String, after_line: &str) -> String {
        let mut text = String::new();
        for clause in &self.clauses {
            let quotes = ">".repeat(clause.depth) + if clause.depth > 0 { " " } else { "" };
            let label = clause
                .number
                .map(|number| label(clause.depth, number) + " ");
            let mut lead = label.unwrap_or_default();
            // Only the first level is a list to Markdown, and needs its later lines indented.
            let hang = if clause.depth == 0 { lead.len() } else { 0 };
            for line in write(&clause.body).trim_end_matches('\n').split('\n') {
                text.push_str(format!("{quotes}{lead}{line}").trim_end());
                text.push('\n');
                lead = " ".repeat(hang);
            }
            text.pop();
            text.push_str(if clause.ending == Ending::Line {
                after_line
            } else {
                "\n\n"
            });
        }
        text.truncate(text.trim_end().len());
        text
    }
}

impl Clause {
    /// The text to put between this clause and an unnumbered piece that continues it. `None` if the
    /// piece starts a new clause.
    fn separator(&self, depth: usize, next: &Prose) -> Option<&'static str> {
        match self.ending {
            Ending::None => {
                let ends = self
                    .body
                    .characters()
                    .next_back()
                    .zip(next.characters().next());
                let is_spaced = ends.is_some_and(|(last, first)| needs_space(last, first));
                Some(if is_spaced { " " } else { "" })
            }
            _ if depth != self.depth => None,
            Ending::Line => Some("\n"),
            Ending::Paragraph => self.number.is_none().then_some("\n\n"),
        }
    }
}

/// Whether to put a space between two pieces that meet at these characters. Unquoted text loses the
/// spaces at its ends, so the words would otherwise run together.
fn needs_space(last: char, first: char) -> bool {
    let opens = last.is_whitespace() || "([“‘/$£€".contains(last);
    let closes = first.is_whitespace() || ".,;:!?)]”’/%".contains(first);
    !opens && !closes
}
