//! Moves a block of Markdown to a new margin, and wraps its long paragraphs.

use unicode_width::UnicodeWidthStr;

use super::{INDENT, WIDTH};
use crate::syntax::outline::passage_meaning;

struct Line<'a> {
    /// The line's indent, counted from the margin.
    indent: usize,
    text: &'a str,
}

/// The passage with its later lines at `margin`, if that can be done without changing its meaning.
/// Its first line goes after `column`, or at the margin if it had an `old_indent`.
pub(super) fn rearranged(
    raw: &str,
    old_indent: Option<&str>,
    column: usize,
    margin: usize,
) -> Option<String> {
    let second_line = || raw.split('\n').skip(1).find(|line| !line.trim().is_empty());
    let old_margin = old_indent.or_else(second_line).map_or(0, indent_of);
    let lines: Vec<Line> = raw
        .split('\n')
        .map(|line| Line {
            indent: indent_of(line).saturating_sub(old_margin),
            text: line.trim(),
        })
        .collect();
    let start = if old_indent.is_some() {
        margin
    } else {
        column + 1
    };
    let (meaning, new_indent) = (passage_meaning(raw, old_indent), " ".repeat(margin));
    [WIDTH, usize::MAX]
        .into_iter()
        .map(|width| lay_out(&lines, start, margin, width))
        .find(|text| passage_meaning(text, old_indent.and(Some(&new_indent))) == meaning)
}

fn lay_out(lines: &[Line], start: usize, margin: usize, width: usize) -> String {
    let mut text = String::new();
    let mut in_fence = false;
    for (index, paragraph) in lines.chunk_by(continues).enumerate() {
        let first = &paragraph[0];
        in_fence ^= is_fence(first);
        let indent = margin + first.indent;
        let column_of = |position: usize| {
            if index == 0 && position == 0 {
                start
            } else {
                indent
            }
        };
        let fits =
            |(position, line): (usize, &Line)| column_of(position) + line.text.width() <= width;
        if index > 0 {
            new_line(&mut text, if first.text.is_empty() { 0 } else { indent });
        }
        if in_fence || !is_prose(first) || paragraph.iter().enumerate().all(fits) {
            text.push_str(first.text);
            for line in &paragraph[1..] {
                new_line(&mut text, indent);
                text.push_str(line.text);
            }
        } else {
            fill(&mut text, paragraph, column_of(0), indent, width);
        }
    }
    text
}

fn fill(text: &mut String, paragraph: &[Line], mut column: usize, indent: usize, width: usize) {
    let words: Vec<&str> = paragraph
        .iter()
        .flat_map(|line| line.text.split_whitespace())
        .collect();
    for (index, run) in words
        .chunk_by(|before, after| !may_break(before, after))
        .enumerate()
    {
        let run = run.join(" ");
        if index > 0 && column + 1 + run.width() > width {
            new_line(text, indent);
            column = indent;
        } else if index > 0 {
            text.push(' ');
            column += 1;
        }
        text.push_str(&run);
        column += run.width();
    }
}

fn new_line(text: &mut String, indent: usize) {
    text.push('\n');
    text.extend(std::iter::repeat_n(' ', indent));
}

fn continues(line: &Line, next: &Line) -> bool {
    is_prose(line) && line.indent == next.indent && may_break(line.text, next.text)
}

/// Whether a line break between two pieces of text means the same as a space.
fn may_break(before: &str, after: &str) -> bool {
    let word = after.split(' ').next().unwrap_or_default();
    let is_item_number =
        word.starts_with(|c: char| c.is_ascii_digit()) && word.ends_with(['.', ')']);
    let is_mark = word.starts_with(['#', '>', '|', '~', '='])
        || word.starts_with("```")
        || word.chars().all(|c| "-+*_\"'".contains(c));
    !(is_item_number || is_mark || before.ends_with('\\') || before.ends_with("\\n"))
}

fn is_prose(line: &Line) -> bool {
    line.indent < INDENT
        && !is_fence(line)
        && !line.text.starts_with(['#', '|'])
        && line.text.contains(char::is_alphanumeric)
}

fn is_fence(line: &Line) -> bool {
    line.text.starts_with("```") || line.text.starts_with("~~~")
}

fn indent_of(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| matches!(c, ' ' | '\t'));
    blanks.fold(0, |column, blank| {
        if blank == '\t' {
            (column / INDENT + 1) * INDENT
        } else {
            column + 1
        }
    })
}
