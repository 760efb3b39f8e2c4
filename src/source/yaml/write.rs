//! Writes YAML that readers of both version 1.1 and 1.2 take the same way.
//!
//! General YAML writers follow 1.2 alone, and leave `yes`, `12:30` and `2021-07-01` bare, which a
//! 1.1 reader such as PyYAML takes for a boolean, a number and a date.

use serde_json::Value as Json;

/// A 1.1 reader gives up on a key that is longer than 1,024 characters unless `?` announces it.
const LONGEST_SIMPLE_KEY: usize = 1_000;

pub(crate) fn write_document(out: &mut String, object: &Json) {
    out.push_str("---");
    write_value(out, object, 0, false);
}

/// Continues a line after its `key:` or `-`. With `shares_line`, a mapping starts on that line.
fn write_value(out: &mut String, value: &Json, indent: usize, shares_line: bool) {
    let margin = " ".repeat(indent);
    match value {
        Json::Object(fields) if !fields.is_empty() => {
            out.push(if shares_line { ' ' } else { '\n' });
            for (index, (key, value)) in fields.iter().enumerate() {
                out.push_str(if shares_line && index == 0 {
                    ""
                } else {
                    &margin
                });
                out.push_str(&key_at(key, &margin));
                write_value(out, value, indent + 2, false);
            }
        }
        Json::Array(items) if !items.is_empty() => {
            out.push('\n');
            for item in items {
                out.extend([&margin, "-"]);
                write_value(out, item, indent + 2, true);
            }
        }
        Json::String(text) if is_plain(text) => out.extend([" ", text, "\n"]),
        Json::String(text) if suits_block(text) => {
            out.push_str(" |-\n");
            text.split('\n').for_each(|line| {
                out.extend([if line.is_empty() { "" } else { &margin }, line, "\n"])
            });
        }
        Json::String(text) => out.extend([" ", &quoted(text), "\n"]),
        other => out.extend([" ", &other.to_string(), "\n"]),
    }
}

/// A key and its colon, for a mapping with this margin.
pub(crate) fn key_at(key: &str, margin: &str) -> String {
    match string(key) {
        key if key.len() > LONGEST_SIMPLE_KEY => format!("? {key}\n{margin}:"),
        key => format!("{key}:"),
    }
}

/// Text on one line, in quotes only if it needs them.
pub(crate) fn string(text: &str) -> String {
    if is_plain(text) {
        text.to_owned()
    } else {
        quoted(text)
    }
}

fn is_plain(text: &str) -> bool {
    const OTHER_TYPES: [&str; 9] = ["y", "n", "yes", "no", "true", "false", "on", "off", "null"];
    text.starts_with(char::is_alphabetic)
        && text.chars().all(is_printable)
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.contains(" #")
        && !OTHER_TYPES
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether text can be written as a `|-` block. No line of it may be `...` or `---`, which a client
/// that trims lines would take for the end of a turn or the start of an object.
fn suits_block(text: &str) -> bool {
    text.contains([' ', '\n'])
        && text.trim() == text
        && text
            .chars()
            .all(|character| character == '\n' || is_printable(character))
        && !text
            .lines()
            .any(|line| matches!(line.trim(), "..." | "---"))
}

fn is_printable(character: char) -> bool {
    !character.is_control()
        && !matches!(
            character,
            '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}'
        )
}

pub(crate) fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        '\n' => "\\n".to_owned(),
        _ if is_printable(character) => character.to_string(),
        _ => format!("\\u{:04X}", u32::from(character)),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_parser_reads_back_what_is_written() {
        let texts = [
            "yes",
            "12:30",
            "a: b",
            "x #y",
            " pad ",
            "two\nlines",
            "...\nz",
            "\u{85}",
            "\"",
            "",
        ];
        for text in texts {
            let object = serde_json::json!({ text: [text, { "inner": text }] });
            let mut written = String::new();
            write_document(&mut written, &object);
            assert_eq!(serde_yaml::from_str::<Json>(&written).unwrap(), object);
        }
    }
}
