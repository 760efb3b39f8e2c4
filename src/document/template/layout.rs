//! The `indent` and `wordwrap` filters, which break and start lines exactly as Jinja2's do.

use minijinja::value::{Rest, ValueOrKwargs};
use minijinja::{Error, State, Value as Jinja};

use super::arguments::{bind, is_on, whole_number};
use super::fact_value::fault;
use super::text::{consume_bytes, width};
use crate::document::prose::{CLOSE, OPEN};

pub(super) fn indent(
    state: &State,
    text: String,
    options: Rest<ValueOrKwargs>,
) -> Result<String, Error> {
    let [margin, first, blank] = bind(&options.into_values(), ["width", "first", "blank"])?;
    let margin = match margin.as_ref().and_then(Jinja::as_str) {
        // The margin would become part of the block's markup, and might be an answer.
        Some(margin) if text.contains(OPEN) && !margin.trim().is_empty() => {
            return Err(fault(
                "a block of the template can be indented only with white space",
            ));
        }
        Some(margin) => margin.to_owned(),
        None => " ".repeat(width(state, margin.as_ref(), 4)?),
    };
    let mut indented = String::new();
    for (index, line) in text.split('\n').enumerate() {
        if index > 0 {
            indented.push('\n');
        }
        let has_margin = match index {
            0 => is_on(first.as_ref()),
            _ => is_on(blank.as_ref()) || !line.trim_matches([OPEN, CLOSE]).is_empty(),
        };
        if has_margin {
            consume_bytes(state, margin.len())?;
            indented.push_str(&margin);
        }
        indented.push_str(line);
    }
    Ok(indented)
}

pub(super) fn wordwrap(
    state: &State,
    text: String,
    options: Rest<ValueOrKwargs>,
) -> Result<String, Error> {
    let names = [
        "width",
        "break_long_words",
        "wrapstring",
        "break_on_hyphens",
    ];
    let [width, breaks_words, ending, breaks_hyphens] = bind(&options.into_values(), names)?;
    let wrapper = Wrapper {
        width: match usize::try_from(whole_number(width.as_ref(), 79)?) {
            Ok(width @ 1..) => width,
            _ => return Err(fault("wordwrap needs a width of 1 or more")),
        },
        breaks_words: breaks_words.is_none_or(|switch| switch.is_true()),
        breaks_hyphens: breaks_hyphens.is_none_or(|switch| switch.is_true()),
    };
    let ending = ending.map_or("\n".to_owned(), |ending| ending.to_string());
    let lines: Vec<_> = text.lines().flat_map(|line| wrapper.wrap(line)).collect();
    consume_bytes(state, lines.len().saturating_mul(ending.len()))?;
    Ok(lines.join(&ending))
}

struct Wrapper {
    width: usize,
    breaks_words: bool,
    breaks_hyphens: bool,
}

impl Wrapper {
    /// Fills each line with as many pieces as fit.
    fn wrap(&self, paragraph: &str) -> Vec<String> {
        let characters: Vec<char> = paragraph.chars().collect();
        let (mut lines, mut line) = (Vec::new(), Vec::new());
        let finish = |lines: &mut Vec<String>, line: &mut Vec<char>| {
            let text: String = line.drain(..).collect();
            let text = text.trim_end_matches([' ', '\t']);
            if !text.is_empty() {
                lines.push(text.to_owned());
            }
        };
        for mut piece in self.pieces(&characters) {
            let is_space = piece[0].is_ascii_whitespace();
            while line.len() + piece.len() > self.width && !is_space {
                if self.breaks_words && piece.len() > self.width {
                    let (head, rest) =
                        piece.split_at(self.cut(piece, self.width.saturating_sub(line.len())));
                    line.extend(head);
                    piece = rest;
                } else if line.is_empty() {
                    break;
                }
                finish(&mut lines, &mut line);
            }
            line.extend(piece);
        }
        finish(&mut lines, &mut line);
        if lines.is_empty() {
            lines.push(String::new());
        }
        lines
    }

    /// How much of a word that is too long for any line goes in the `room` that is left.
    fn cut(&self, word: &[char], room: usize) -> usize {
        match word[..room].iter().rposition(|&character| character == '-') {
            Some(hyphen @ 1..) if self.breaks_hyphens => hyphen + 1,
            _ => room,
        }
    }

    /// Runs of white space, and words. A hyphen with two letters on each side also ends a word.
    fn pieces<'a>(&self, text: &'a [char]) -> Vec<&'a [char]> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        for end in 1..=text.len() {
            let follows_hyphen = matches!(
                text.get(end.saturating_sub(3)..end + 2),
                Some([a, b, '-', c, d]) if [a, b, c, d].iter().all(|letter| letter.is_alphabetic())
            );
            let is_space = |index: usize| text.get(index).map(char::is_ascii_whitespace);
            if is_space(end) != is_space(end - 1) || (self.breaks_hyphens && follows_hyphen) {
                pieces.push(&text[start..end]);
                start = end;
            }
        }
        pieces
    }
}
