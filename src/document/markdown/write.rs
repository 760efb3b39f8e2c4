//! Writes prose as Markdown in which each value renders as it was typed.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::Masked;
use crate::document::escape;
use crate::document::prose::{OPEN, Prose};

/// What to do with a line break inside a paragraph.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::document) enum LineBreaks {
    /// Put a backslash before the break, so that a renderer keeps it.
    Hard,
    AsWritten,
}

/// Copies the author's Markdown, and escapes each value to suit the place where it stands: in text,
/// in code, in HTML or in a link's address.
pub(in crate::document) fn write(prose: &Prose, line_breaks: LineBreaks) -> String {
    let masked = Masked::new(prose);
    let (mut out, mut copied, mut in_code) = (String::new(), 0, false);
    for (event, range) in masked.parser().into_offset_iter() {
        let escape: fn(&str, &str, &str) -> String = match &event {
            Event::Start(Tag::CodeBlock(_)) | Event::End(TagEnd::CodeBlock) => {
                in_code = !in_code;
                continue;
            }
            Event::Text(_) if in_code => in_code_block,
            Event::Text(_) | Event::Code(_) | Event::SoftBreak => in_text,
            Event::Html(_) | Event::InlineHtml(_) => {
                |value, before, _| escape::in_markup(value, before, "<br>")
            }
            _ => continue,
        };
        let (Some(gap), Some(part)) = (
            masked.text.get(copied..range.start),
            masked.text.get(range.clone()),
        ) else {
            continue;
        };
        // A value that no event shows is in the address of a link.
        out.push_str(&masked.unmask(gap, escape::address));
        copied = range.end;
        match event {
            Event::SoftBreak if line_breaks == LineBreaks::Hard => out.extend(["\\", part]),
            Event::Code(code) if code.contains(OPEN) => {
                out.push_str(&code_span(&masked.unmask(&code, str::to_owned)))
            }
            _ => masked.unmask_onto(&mut out, part, escape),
        }
    }
    out + &masked.unmask(&masked.text[copied..], escape::address)
}

/// Escapes a value in ordinary text. `before` and `after` are its neighbours, with which it must
/// not form markup.
fn in_text(value: &str, before: &str, after: &str) -> String {
    let is_emphasised = before.ends_with(['*', '_', '~']);
    if value.is_empty() && is_emphasised {
        // Emphasis marks with nothing between them would be shown, or would draw a rule, so a
        // zero-width space stands in.
        return escape::reference('\u{200B}');
    }
    // A value that follows only list and quotation markers could itself start a block. Looking back
    // a fixed distance keeps long lines from taking quadratic time.
    let line = before.chars().rev().take_while(|&c| c != '\n').take(40);
    let starts_block = line
        .into_iter()
        .all(|c| " >-+*.)".contains(c) || c.is_ascii_digit());
    let digits = value.len() - value.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let mut following = value[digits..].chars().chain(after.chars());
    let is_numbered = digits > 0
        && following.next().is_some_and(|c| c == '.' || c == ')')
        && following.next().is_none_or(char::is_whitespace);
    let joins_markup = before.ends_with(['&', '<', ']', '\\']);
    let mut escaped = String::new();
    for (at, character) in value.char_indices() {
        let is_at_end = at == 0 || at + 1 == value.len();
        let leads = at == 0
            && (joins_markup || (starts_block && (is_numbered || "-+=.):".contains(character))));
        match character {
            '\n' => escaped.push_str("<br>"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '#' => {
                escaped.extend(['\\', character])
            }
            '!' if at + 1 == value.len() => escaped.push_str("\\!"),
            ' ' | '\t' if is_at_end => escaped.push_str(&escape::reference(character)),
            _ if leads => escaped.push_str(&escape::reference(character)),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Nothing can be escaped in a block of code, so the value's lines are kept inside it by their indent.
fn in_code_block(value: &str, before: &str, _after: &str) -> String {
    let line = before.rsplit('\n').next().unwrap_or_default();
    let margin = &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()];
    let lines = value.split('\n').map(|line| {
        let is_fence = ["```", "~~~"]
            .iter()
            .any(|fence| line.trim_start().starts_with(fence));
        format!("{}{line}", if is_fence { "    " } else { "" })
    });
    lines.collect::<Vec<_>>().join(&format!("\n{margin}"))
}

fn code_span(code: &str) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", code.replace('\n', " "))
}
