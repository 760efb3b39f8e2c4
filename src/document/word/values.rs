//! Makes each value in a filled part stay text, in the way that its place needs.
//!
//! Until this is done, a value lies between the marks `OPEN` and `CLOSE`.

use super::xml::{Element, Node};
use super::{fields, relationships};
use crate::document::escape;
use crate::document::prose::{CLOSE, OPEN, Prose};

/// The XML of a filled part, with its values marked.
pub(super) fn marked(filled: &Prose) -> String {
    filled.escaped(|value, _| {
        let value = escape::xml(value)
            .replace('\n', "&#10;")
            .replace('\t', "&#9;");
        format!("{OPEN}{value}{CLOSE}")
    })
}

pub(super) fn unmarked(text: &str) -> String {
    text.replace([OPEN, CLOSE], "")
}

/// Replaces each value. `escape` is given the value and all that comes before it.
fn with_values(text: &str, escape: impl Fn(&str, &str) -> String) -> String {
    let mut whole = String::new();
    for piece in text.split(CLOSE) {
        let (authored, value) = piece.split_once(OPEN).unwrap_or((piece, ""));
        whole.push_str(authored);
        if !value.is_empty() {
            whole.push_str(&escape(value, &whole));
        }
    }
    whole
}

pub(super) fn escape_values(root: &mut Element) -> Result<(), String> {
    fields::edit_codes(root, |earlier, code| {
        Ok(with_values(code, |value, before| {
            in_field(value, &format!("{earlier}{before}"))
        }))
    })?;
    root.try_edit(&mut |element| {
        if element.name == "w:t" && element.elements().next().is_some() {
            return Err("a macro or set block that holds whole paragraphs, rows or runs cannot be printed within a line".to_owned());
        }
        for (name, value) in &mut element.attributes {
            if name == relationships::ADDRESS {
                *value = with_values(value, in_address);
            } else if value.contains(OPEN) {
                *value = unmarked(value);
            }
        }
        for node in std::mem::take(&mut element.children) {
            match node {
                Node::Text(text) => element.push_text(&unmarked(&text)),
                Node::Element(text) if has_values_alone(&text) => push_lines(element, &text),
                Node::Element(other) => element.push(other),
            }
        }
        Ok(())
    })
}

fn has_values_alone(text: &Element) -> bool {
    text.name == "w:t" && text.elements().next().is_none() && text.text().contains(OPEN)
}

/// Adds a text element to a run, with real line breaks and tabs for those in its values.
fn push_lines(run: &mut Element, text: &Element) {
    // `OPEN` now marks only the characters that become elements.
    let text = with_values(&text.text(), |value, _| {
        escape::replacing(value, |c| {
            matches!(c, '\n' | '\t').then(|| format!("{OPEN}{c}"))
        })
    });
    for (index, mut line) in text.split(OPEN).enumerate() {
        if index > 0 {
            run.push(Element::new(if line.starts_with('\t') {
                "w:tab"
            } else {
                "w:br"
            }));
            line = line.get(1..).unwrap_or_default();
        }
        let mut words = Element::new("w:t");
        words.set_text(line);
        run.push(words);
    }
}

/// Only a value that starts an address may have a scheme or a query, and none may name a network
/// share.
fn in_address(value: &str, before: &str) -> String {
    if before.is_empty() && escape::has_harmless_scheme(value) {
        return escape::address(value);
    }
    let encoded = value
        .split(':')
        .map(escape::address)
        .collect::<Vec<_>>()
        .join("%3A");
    if before.trim_matches('/').is_empty() && encoded.starts_with('/') {
        encoded.replace('/', "%2F")
    } else {
        encoded
    }
}

/// Word takes curly quotes in a field's code as it takes straight ones.
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// Keeps a value within one argument of a field. `before` is the field's code so far.
fn in_field(value: &str, before: &str) -> String {
    let arguments = before
        .trim_start()
        .get("HYPERLINK".len()..)
        .unwrap_or_default();
    let address = arguments.trim_start().trim_start_matches(QUOTES);
    let is_in_quotes = ends_in_quotes(before);
    let has_address_ended = address.contains(QUOTES)
        || arguments.trim_start().starts_with('\\')
        || (!is_in_quotes && address.contains(' '));
    if fields::kind(before) == "HYPERLINK" && !has_address_ended {
        return in_address(value, address);
    }
    let escaped = escape::replacing(value, |character| match character {
        '\\' => Some("\\\\".into()),
        '\n' | '\t' => Some(" ".into()),
        _ if QUOTES.contains(&character) => Some("\\\"".into()),
        _ => None,
    });
    let is_one_word = value
        .chars()
        .all(|c| c.is_alphanumeric() || "_.,-$%".contains(c));
    if is_in_quotes || is_one_word {
        escaped
    } else {
        format!("\"{escaped}\"")
    }
}

fn ends_in_quotes(code: &str) -> bool {
    let (mut characters, mut is_open) = (code.chars(), false);
    while let Some(character) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if QUOTES.contains(&character) {
            is_open = !is_open;
        }
    }
    is_open
}
