//! Turns bytes, as editors and word processors save them, into clean text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::code_page::western_text;

/// Why some bytes are not text.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct NotText {
    pub cause: String,
    pub hint: &'static str,
}

const SAVE_AS_TEXT: &str =
    "open it in your word processor, choose Save As, and pick Plain Text (UTF-8)";

/// Formats that are often mistaken for plain text: the bytes that start each, a message and a hint.
pub(super) const FOREIGN_FORMATS: [(&[u8], &str, &str); 4] = [
    (
        b"PK\x03\x04",
        "this is a Word document (.docx) or another zip file, not plain text",
        SAVE_AS_TEXT,
    ),
    (
        b"\xD0\xCF\x11\xE0",
        "this is an old Word or Excel file (.doc, .xls), not plain text",
        SAVE_AS_TEXT,
    ),
    (
        b"{\\rtf",
        "this is a Rich Text (.rtf) document, not plain text",
        SAVE_AS_TEXT,
    ),
    (
        b"%PDF-",
        "this is a PDF document (.pdf), not plain text",
        "copy its text into a text editor and save that as plain text",
    ),
];

/// Decodes and cleans a plain text file.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, NotText> {
    if let Some((_, cause, hint)) = FOREIGN_FORMATS
        .iter()
        .find(|(mark, ..)| bytes.starts_with(mark))
    {
        return Err(NotText {
            cause: cause.to_string(),
            hint,
        });
    }
    let text = characters(bytes)?;
    Ok(match clean(&text) {
        Cow::Borrowed(_) => text,
        Cow::Owned(cleaned) => cleaned,
    })
}

fn characters(mut bytes: Vec<u8>) -> Result<String, NotText> {
    let (encoding, mark_length) =
        Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    bytes.drain(..mark_length);
    let text = if encoding == UTF_8 {
        if memchr::memchr(0, &bytes).is_some() {
            return Err(binary());
        }
        let legacy = String::from_utf8(bytes).or_else(|error| western_text(error.as_bytes()));
        legacy.map_err(|line| NotText {
            cause: format!("line {line} is not in UTF-8, UTF-16 or Windows-1252"),
            hint: "open the file in an editor that shows that line correctly, and save it with the encoding UTF-8",
        })?
    } else {
        encoding
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .ok_or_else(|| NotText {
                cause: "this UTF-16 text is damaged or cut short".to_owned(),
                hint: "open it in a text editor, check it, and save it as UTF-8",
            })?
            .into_owned()
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(binary());
    }
    Ok(text)
}

fn binary() -> NotText {
    NotText {
        cause: "this is a binary file, not plain text".to_owned(),
        hint: SAVE_AS_TEXT,
    }
}

/// Whether text that starts with these bytes is UTF-16.
pub(crate) fn is_utf16(start: &[u8]) -> bool {
    let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
    marked.unwrap_or_else(|| unmarked_encoding(start)) != UTF_8
}

/// Guesses the encoding of text that has no byte-order mark. In UTF-16, text that is mostly ASCII has
/// a zero in every other byte.
pub(super) fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly_zero_at = |side: usize| {
        let ascii = pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0);
        ascii.count() * 2 > pairs().count()
    };
    if mostly_zero_at(1) {
        UTF_16LE
    } else if mostly_zero_at(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// Gives text one kind of line ending and space, composed accents, and no invisible or control
/// characters, so that what looks the same is the same.
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    // Whole blocks are tested without a branch, which the compiler vectorises.
    if text
        .as_bytes()
        .chunks(64)
        .all(|block| block.iter().fold(true, |all, &byte| all & is_plain(byte)))
    {
        return Cow::Borrowed(text);
    }
    let mut cleaned = String::with_capacity(text.len());
    let mut rest = text.strip_suffix('\u{1A}').unwrap_or(text);
    while let Some(at) = rest.bytes().position(|byte| !is_plain(byte)) {
        cleaned.push_str(&rest[..at]);
        let mut characters = rest[at..].chars();
        let Some(character) = characters.next() else {
            break;
        };
        rest = characters.as_str();
        match character {
            '\r' if rest.starts_with('\n') => {}
            '\r' | '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}' => cleaned.push('\n'),
            '\u{2010}' | '\u{2011}' => cleaned.push('-'),
            // Zero-width joiners shape emoji and some scripts, but do nothing after ASCII.
            '\u{200C}' | '\u{200D}'
                if cleaned.bytes().last().is_none_or(|byte| byte.is_ascii()) => {}
            _ if is_invisible(character) => {}
            _ if character.is_whitespace() => cleaned.push(' '),
            _ if character.is_control() => cleaned.push(char::REPLACEMENT_CHARACTER),
            _ => cleaned.push(character),
        }
    }
    cleaned.push_str(rest);
    Cow::Owned(if is_nfc(&cleaned) {
        cleaned
    } else {
        cleaned.nfc().collect()
    })
}

/// Soft hyphens, zero-width spaces, byte-order marks and direction controls.
fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}'
    )
}
