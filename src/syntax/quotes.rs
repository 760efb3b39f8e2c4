//! Finding the quote that closes a string.

/// How deeply quotes may nest before the first is taken to be unclosed. Without a limit, a file of
/// opening quotes would take quadratic time to lex.
const DEEPEST_QUOTE: usize = 4;

/// The straight form of a curly quote or apostrophe; any other character as it is.
pub(crate) fn straighten(character: char) -> char {
    match character {
        '\u{2018}' | '\u{2019}' | '\u{201A}' | '\u{201B}' => '\'',
        '\u{201C}' | '\u{201D}' | '\u{201E}' | '\u{201F}' => '"',
        other => other,
    }
}

/// If `text` opens with a quote that is closed in the same paragraph, the length to that close.
#[inline]
pub(crate) fn quoted_length(text: &str) -> Option<usize> {
    closing_quote(text, opening_quote(text)?, false)
}

/// The inside of `text` if it is one quoted string, and not a phrase that only starts with one.
#[inline]
pub(crate) fn unquote(text: &str) -> Option<&str> {
    inside_quotes(text, opening_quote(text)?)
}

fn inside_quotes(text: &str, quote: char) -> Option<&str> {
    let mut characters = text.chars();
    characters.next();
    if characters.next_back().map(straighten) != Some(quote) {
        return None;
    }
    let inside = characters.as_str();
    let close = closing_quote(text, quote, true)?;
    // In `'the tenants' rent'` the first close was an apostrophe, since nothing reopens after it.
    let reopens = || {
        text[close..]
            .split([' ', '\n', '\t', '(', '['])
            .skip(1)
            .any(|word| opening_quote(word) == Some(quote) && word.chars().nth(1).is_some())
    };
    (close == text.len() || !reopens()).then_some(inside)
}

#[inline]
fn opening_quote(text: &str) -> Option<char> {
    text.chars()
        .next()
        .map(straighten)
        .filter(|quote| matches!(quote, '"' | '\''))
}

/// The offset just past the quote that balances the one with which `text` opens.
fn closing_quote(text: &str, quote: char, across_paragraphs: bool) -> Option<usize> {
    let mut characters = text.char_indices().skip(1).peekable();
    let (mut depth, mut previous, mut line_is_blank) = (1, quote, false);
    while depth <= DEEPEST_QUOTE {
        let (at, character) = characters.next()?;
        let before = std::mem::replace(&mut previous, character);
        if character == '\n' && line_is_blank && !across_paragraphs {
            return None;
        }
        line_is_blank = character == '\n' || (line_is_blank && character.is_whitespace());
        if character == '\\' {
            characters.next_if(|&(_, escaped)| escaped != '\n');
        } else if straighten(character) == quote {
            let after = characters.peek().map_or(' ', |&(_, after)| after);
            if (before.is_whitespace() || matches!(before, '(' | '[')) && !after.is_whitespace() {
                depth += 1;
            } else if quote == '"' || !after.is_alphanumeric() {
                depth -= 1;
                if depth == 0 {
                    return Some(at + character.len_utf8());
                }
            }
        }
    }
    None
}
