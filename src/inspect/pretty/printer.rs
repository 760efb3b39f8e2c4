//! Puts a file's words, comments and blank lines on the page.

use unicode_width::UnicodeWidthStr;

use super::page::{Join, Page};
use super::passage::rearranged;
use super::placement::{Placement, Placer, starts_line};
use crate::english::Lexicon;
use crate::source::Span;
use crate::syntax::capitals::{LowerCaseKeyword, lower_case_keywords};
use crate::syntax::outline::{Outline, Piece, Role};

pub(super) fn print(outline: &Outline) -> String {
    let mut printer = Printer {
        outline,
        page: Page::default(),
        slips: outline
            .sources
            .spans()
            .flat_map(|file| lower_case_keywords(&outline.sources, file, &Lexicon::default()))
            .collect(),
        last: Span::default(),
    };
    let pieces = &outline.pieces;
    let mut placer = Placer::new(pieces);
    let mut last_block_was_tall = false;
    for (index, piece) in pieces.iter().enumerate() {
        let placement = placer.place(index);
        if piece.span.start < printer.last.end {
            continue;
        }
        let mut stands_apart = false;
        if piece.role == Role::Block {
            let mut body = pieces[index + 1..]
                .iter()
                .take_while(|piece| piece.role != Role::Block);
            let is_tall = body.any(|piece| starts_line(piece) && !piece.is_include());
            stands_apart = index > 0 && (is_tall || last_block_was_tall);
            last_block_was_tall = is_tall;
        }
        match piece.role {
            Role::Passage => printer.passage(piece.span),
            Role::Verbatim => printer.verbatim(&pieces[index..], pieces[..index].last()),
            _ => printer.piece(index, placement, stands_apart),
        }
    }
    let end = outline.sources.spans().last().map_or(0, |file| file.end);
    printer.comments_before(Span { start: end, end }, 0, false);
    let mut text = printer.page.finish();
    text.truncate(text.trim_end_matches('\n').len());
    text.extend((!text.is_empty()).then_some('\n'));
    text
}

struct Printer<'a> {
    outline: &'a Outline,
    page: Page,
    slips: Vec<LowerCaseKeyword>,
    /// The source of what was last printed.
    last: Span,
}

impl Printer<'_> {
    fn piece(&mut self, index: usize, placement: Placement, stands_apart: bool) {
        let outline = self.outline;
        let piece = outline.pieces[index];
        let words = outline.words(piece.span);
        let has_slip = self.has_slip(piece.span);
        for (position, &word) in words.iter().enumerate() {
            let mut join = match placement {
                _ if position > 0
                    && (has_slip || stay_together(outline.text(self.last), outline.text(word))) =>
                {
                    Join::Tight
                }
                _ if position > 0 => Join::Loose,
                Placement::Line { .. } | Placement::Joined { .. } => Join::Tight,
                Placement::Short { end } => {
                    Join::Statement(self.width(&outline.pieces[index..end]))
                }
                Placement::Flowing => self.flowing(index),
            };
            let (hanging, old_indent) = (self.page.hanging(), outline.sources.indent_before(word));
            let own_line = match placement {
                Placement::Line { indent, hanging } if position == 0 => Some((indent, hanging)),
                // Its line breaks are the evidence by which `-c` finds a keyword in lower case.
                _ if has_slip
                    && position > 0
                    && outline.text(self.gap_before(word)).contains('\n') =>
                {
                    let first = self.page.first_indent();
                    Some((old_indent.map_or(first, str::len).min(first), hanging))
                }
                _ if !self.must_break_before(word) => None,
                Placement::Joined {
                    indent: Some(indent),
                } if position == 0 => Some((indent, indent + 2 * super::INDENT)),
                _ => Some((hanging, hanging)),
            };
            if let Some((indent, hanging)) = own_line {
                self.comments_before(word, indent, stands_apart && position == 0);
                self.page.start_line(indent, hanging);
            } else {
                // Were a comment to wrap, it would be taken next time for one that ends a line.
                for &comment in outline.comments_within(self.gap_before(word)) {
                    self.page.word(outline.text(comment), Join::Tight);
                    join = Join::Tight;
                }
            }
            self.page.word(outline.text(word), join);
            self.last = word;
        }
    }

    /// A name after an operator is better moved down than broken. One after a line's opening
    /// keywords has nowhere better to go.
    fn flowing(&self, index: usize) -> Join {
        let pieces = &self.outline.pieces;
        let mut keywords_before = pieces[..index]
            .iter()
            .rev()
            .take(4)
            .take_while(|piece| piece.keyword.is_some());
        if keywords_before.any(|piece| starts_line(piece) || piece.role == Role::Connective) {
            return Join::Tight;
        }
        let has_ending = pieces
            .get(index + 1)
            .is_some_and(|next| matches!(next.role, Role::Connective | Role::Ending));
        Join::Phrase(self.width(&pieces[index..=index + usize::from(has_ending)]))
    }

    fn width(&self, pieces: &[Piece]) -> usize {
        let words = pieces
            .iter()
            .flat_map(|piece| self.outline.words(piece.span));
        words
            .map(|word| self.outline.text(word).width() + 1)
            .sum::<usize>()
            .saturating_sub(1)
    }

    fn has_slip(&self, span: Span) -> bool {
        let next = self
            .slips
            .partition_point(|slip| slip.span.start < span.start);
        self.slips
            .get(next)
            .is_some_and(|slip| slip.span.start < span.end)
    }

    fn gap_before(&self, next: Span) -> Span {
        Span {
            start: self.last.end,
            end: next.start,
        }
    }

    fn must_break_before(&self, next: Span) -> bool {
        let (gap, last) = (self.gap_before(next), self.outline.text(self.last));
        let between = self.outline.text(gap);
        // A backslash would escape the space that followed it.
        let ends_in_backslash = (last.len() - last.trim_end_matches('\\').len()) % 2 == 1;
        // A blank line ends the reach of a quote, and inside a name it draws a warning.
        ends_in_backslash
            || (between.contains('\n') && (!between.trim().is_empty() || has_blank_line(between)))
    }

    /// Prints the comments and blank lines before something that starts a line at `indent`.
    fn comments_before(&mut self, next: Span, indent: usize, stands_apart: bool) {
        let outline = self.outline;
        let gap = self.gap_before(next);
        let comments = outline.comments_within(gap);
        let starts = std::iter::once(gap.start).chain(comments.iter().map(|comment| comment.end));
        let ends = comments
            .iter()
            .map(|comment| comment.start)
            .chain([gap.end]);
        let spaces: Vec<&str> = starts
            .zip(ends)
            .map(|(start, end)| outline.text(Span { start, end }))
            .collect();
        let mut owes_blank_line = stands_apart && !spaces.iter().any(|space| has_blank_line(space));
        for (index, space) in spaces.iter().enumerate() {
            let comment = comments.get(index);
            if space.contains('\n') || comment.is_none() {
                self.page.end_line();
                if has_blank_line(space) || std::mem::take(&mut owes_blank_line) {
                    self.page.blank_line();
                }
            }
            if let Some(&comment) = comment {
                let text = outline.text(comment).trim_end();
                // The later lines of a comment stay as they are, so its first must too.
                let kept = if text.contains('\n') {
                    outline.sources.indent_before(comment)
                } else {
                    None
                };
                self.page.append(kept.unwrap_or(&" ".repeat(indent)), text);
            }
        }
    }

    /// Copies a file name, or all the rest of a declaration that is meant for DataLex.
    fn verbatim(&mut self, pieces: &[Piece], before: Option<&Piece>) {
        let run = pieces
            .iter()
            .take_while(|piece| piece.role == Role::Verbatim);
        let Some(last) = run.last() else { return };
        let span = Span {
            start: self.last.end,
            end: last.span.end,
        };
        let text = self.outline.text(span);
        match text.trim_start_matches([' ', '\t']).strip_prefix('\n') {
            Some(_) if before.is_some_and(Piece::is_include) => {
                self.page.append("", text.trim_start())
            }
            Some(later_lines) => {
                self.page.end_line();
                self.page.append("", later_lines);
            }
            None => self.page.append("", text.trim_start()),
        }
        self.last = span;
    }

    fn passage(&mut self, span: Span) {
        let outline = self.outline;
        let (raw, old_indent) = (outline.text(span), outline.sources.indent_before(span));
        let margin = self.page.hanging();
        if old_indent.is_some() {
            self.comments_before(span, margin, false);
        } else {
            // Whatever shared the first line must go on sharing it, or the margin would move.
            let lead = outline.text(self.gap_before(span)).trim();
            if !lead.is_empty() {
                self.page.append("", lead);
            }
        }
        let column = self.page.column();
        let moved = (outline.comments_within(span).is_empty() && !self.has_slip(span))
            .then(|| rearranged(raw, old_indent, column, margin))
            .flatten();
        match moved {
            Some(text) => self.page.append(&" ".repeat(margin), &text),
            None => self.page.append(old_indent.unwrap_or_default(), raw),
        }
        self.last = span;
    }
}

/// A number stays with "section", and a word that would look like a keyword at the end of a line
/// stays with the next.
fn stay_together(word: &str, next: &str) -> bool {
    matches!(word, "and" | "or" | "if")
        || (next.starts_with(|c: char| c.is_ascii_digit()) && word.chars().all(char::is_alphabetic))
}

fn has_blank_line(space: &str) -> bool {
    space.matches('\n').nth(1).is_some()
}
