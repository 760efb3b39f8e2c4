//! The margin and line-break rules for blocks of text.
//!
//! Lines that were only wrapped are joined, so every line break in the result is one the author meant.

use super::wording;

const TAB_WIDTH: usize = 4;

/// A block of text in its inner form. `indent` is the white space before its first line, if that
/// line starts with the text.
pub(super) fn block(raw: &str, indent: Option<&str>) -> String {
    let mut lines = raw.split('\n');
    let first = lines.next().unwrap_or_default();
    let margin = match indent {
        Some(indent) => width(indent),
        None => lines
            .clone()
            .find(|line| !line.trim().is_empty())
            .map_or(0, width),
    };
    let mut builder = BlockBuilder::default();
    builder.add(0, first.trim());
    for line in lines {
        builder.add(width(line).saturating_sub(margin), line.trim());
    }
    // Only quoted text can have spaces at its ends, and it keeps them.
    let space = |present: bool| if present { " " } else { "" };
    let before = space(raw.starts_with(' '));
    let after = space(raw.ends_with(' ') && !builder.text.is_empty());
    let last_break = if without_hard_break(raw).1 && raw.ends_with('n') {
        "\n"
    } else {
        ""
    };
    wording::mark(
        &format!("{before}{}{after}{last_break}", builder.text),
        false,
    )
}

fn width(line: &str) -> usize {
    line.chars()
        .map_while(|c| matches!(c, ' ' | '\t').then_some(c))
        .fold(0, |column, c| {
            if c == '\t' {
                (column / TAB_WIDTH + 1) * TAB_WIDTH
            } else {
                column + 1
            }
        })
}

/// Puts a block of text together, line by line.
#[derive(Default)]
struct BlockBuilder {
    text: String,
    /// The indent of the last line, if the next may be joined to it.
    open_line: Option<usize>,
    in_fence: bool,
    in_list: bool,
    blank_before: bool,
}

impl BlockBuilder {
    fn add(&mut self, indent: usize, line: &str) {
        let is_fence = line.starts_with("```") || line.starts_with("~~~");
        if line.is_empty() && !self.in_fence {
            self.blank_before = !self.text.is_empty();
            self.open_line = None;
            return;
        }
        let is_item = self.starts_item(line);
        let is_code = indent >= TAB_WIDTH && !self.in_list && self.open_line.is_none();
        let verbatim = self.in_fence || is_fence || is_code || line.starts_with('|');
        let stands_alone = verbatim || is_heading(line) || is_rule(line);
        let continues = self
            .open_line
            .is_some_and(|open| open == indent || self.in_list)
            && !(stands_alone || is_item || line.starts_with('>'));
        if continues {
            self.text.push(' ');
        } else {
            if !self.text.is_empty() {
                self.text
                    .push_str(if self.blank_before { "\n\n" } else { "\n" });
            }
            self.text.extend(std::iter::repeat_n(' ', indent));
            self.in_list = is_item || (self.in_list && (indent > 0 || !self.blank_before));
        }
        let (line, hard_break) = if verbatim {
            (line, false)
        } else {
            without_hard_break(line)
        };
        if verbatim {
            self.text.push_str(line);
        } else {
            self.text
                .push_str(&line.split_whitespace().collect::<Vec<_>>().join(" "));
        }
        self.in_fence ^= is_fence;
        self.blank_before = false;
        self.open_line = (!stands_alone && !hard_break).then_some(indent);
    }

    /// As in CommonMark, a wrapped line that happens to start with `2020. ` is not a list item.
    fn starts_item(&self, line: &str) -> bool {
        let Some((marker, _)) = line.split_once([' ', '\t']) else {
            return false;
        };
        match marker.strip_suffix(['.', ')']) {
            Some(number)
                if !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                number == "1" || self.in_list || self.open_line.is_none()
            }
            _ => matches!(marker, "*" | "-" | "+"),
        }
    }
}

fn is_heading(line: &str) -> bool {
    let title = line.trim_start_matches('#');
    (1..=6).contains(&(line.len() - title.len())) && title.starts_with(' ')
}

/// A horizontal rule, or the underlining of a heading.
fn is_rule(line: &str) -> bool {
    ['=', '-', '*', '_'].into_iter().any(|mark| {
        line.starts_with(mark) && line.chars().all(|c| c == mark || c == ' ') && line.len() >= 2
    })
}

fn without_hard_break(line: &str) -> (&str, bool) {
    let escapes_next = |text: &str| (text.len() - text.trim_end_matches('\\').len()) % 2 == 1;
    let through_slash = line.strip_suffix('n').unwrap_or(line);
    match through_slash.strip_suffix('\\') {
        Some(rest) if escapes_next(through_slash) => (rest, true),
        _ => (line, false),
    }
}
