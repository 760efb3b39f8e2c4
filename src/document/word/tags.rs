//! Finds the template tags in a piece of text, and reads them as their author meant them.

use std::ops::Range;

use crate::source::{abridge, clean};

/// An element that a tag can stand in place of, as in `{%tr … %}`.
#[derive(PartialEq)]
pub(super) struct Scope {
    prefix: &'static str,
    pub element: &'static str,
    /// The element's name in messages.
    pub noun: &'static str,
}

/// The prefixes are those of the Python library docxtpl, as are the escapes.
#[rustfmt::skip]
pub(super) static SCOPES: [Scope; 4] = [
    Scope { prefix: "p", element: "w:p", noun: "paragraph" },
    Scope { prefix: "tr", element: "w:tr", noun: "table row" },
    Scope { prefix: "tc", element: "w:tc", noun: "table cell" },
    Scope { prefix: "r", element: "w:r", noun: "run of text" },
];
const ESCAPES: [(&str, &str); 4] = [("{_{", "{{"), ("}_}", "}}"), ("{_%", "{%"), ("%_}", "%}")];
const DELIMITERS: [(&str, &str); 3] = [("{{", "}}"), ("{%", "%}"), ("{#", "#}")];

pub(super) enum Piece<'a> {
    Words(&'a str),
    /// The two characters that an escape stands for.
    Escape(&'static str),
    Tag(Tag<'a>),
}

pub(super) struct Tag<'a> {
    pub written: &'a str,
    /// The tag as Jinja reads it: with straight quotes, and with no prefix.
    pub source: String,
    pub scope: Option<&'static Scope>,
}

impl Piece<'_> {
    /// How many bytes of the text it takes up.
    pub fn length(&self) -> usize {
        match self {
            Piece::Words(words) => words.len(),
            Piece::Escape(meaning) => meaning.len() + 1,
            Piece::Tag(tag) => tag.written.len(),
        }
    }
}

/// Cuts text into words, escapes and tags. An error means that a tag is not closed.
pub(super) fn pieces(text: &str) -> Result<Vec<Piece<'_>>, String> {
    let (mut pieces, mut end) = (Vec::new(), 0);
    for (at, _) in text.match_indices(['{', '}', '%']) {
        if at < end {
            continue;
        }
        let rest = &text[at..];
        let escape = ESCAPES.iter().find(|(escape, _)| rest.starts_with(escape));
        let piece = match (escape, tag_length(rest)?) {
            (Some((_, meaning)), _) => Piece::Escape(meaning),
            (None, Some(length)) => Piece::Tag(Tag::read(&rest[..length])),
            (None, None) => continue,
        };
        if end < at {
            pieces.push(Piece::Words(&text[end..at]));
        }
        end = at + piece.length();
        pieces.push(piece);
    }
    if end < text.len() {
        pieces.push(Piece::Words(&text[end..]));
    }
    Ok(pieces)
}

/// The length of the tag that `text` starts with, if it starts with one.
fn tag_length(text: &str) -> Result<Option<usize>, String> {
    let Some((_, closer)) = DELIMITERS
        .iter()
        .find(|(opener, _)| text.starts_with(opener))
    else {
        return Ok(None);
    };
    match text[2..].find(closer) {
        Some(length) => Ok(Some(length + 4)),
        None => Err(format!(
            "'{}' has no {closer} before its paragraph ends",
            abridge(text)
        )),
    }
}

/// Where the whole tags are. An opener that is never closed is passed over.
pub(super) fn ranges(text: &str) -> Vec<Range<usize>> {
    let (mut ranges, mut end, mut unclosed) = (Vec::new(), 0, Vec::new());
    for (at, _) in text.match_indices('{') {
        let opener = text.get(at..at + 2);
        if at < end || unclosed.contains(&opener) {
            continue;
        }
        match tag_length(&text[at..]) {
            Ok(Some(length)) => {
                end = at + length;
                ranges.push(at..end);
            }
            Ok(None) => {}
            Err(_) => unclosed.push(opener),
        }
    }
    ranges
}

pub(super) fn first_tag(text: &str) -> Option<&str> {
    ranges(text).into_iter().next().map(|range| &text[range])
}

/// Refuses text that has a tag. `place` says where the text is, in words for the message.
pub(super) fn refuse_tags(text: &str, place: impl Fn() -> String) -> Result<(), String> {
    match first_tag(text) {
        Some(tag) => Err(format!(
            "'{}' cannot be filled in {}",
            abridge(tag),
            place()
        )),
        None => Ok(()),
    }
}

impl Tag<'_> {
    fn read(written: &str) -> Tag<'_> {
        let straight = straighten(&clean(written));
        let (opener, mut rest) = straight.split_at_checked(2).unwrap_or_default();
        let mut scope = None;
        if let Some((prefix, after)) = rest.split_once(' ')
            && let Some(named) = SCOPES.iter().find(|scope| scope.prefix == prefix)
        {
            // `{{r name }}` prints as `{{ name }}` does, since a value is never more than text.
            if opener != "{{" || starts_expression(after) {
                rest = &rest[prefix.len()..];
            }
            if opener != "{{" {
                scope = Some(named);
            }
        }
        Tag {
            written,
            source: format!("{opener}{rest}"),
            scope,
        }
    }

    /// The first word of a `{% %}` tag, and what follows that word.
    pub fn statement(&self) -> Option<(&str, &str)> {
        let inside = self.source.strip_prefix("{%")?.strip_suffix("%}")?;
        let inside = inside.trim_matches(['-', '+']).trim();
        let length = inside.find(|c: char| !c.is_alphanumeric() && c != '_');
        Some(inside.split_at(length.unwrap_or(inside.len())))
    }

    pub fn quoted(&self) -> String {
        format!("'{}'", abridge(self.written))
    }
}

/// Tells the prefix in `{{r name }}` from the variable in `{{r | upper }}` or `{{r if r }}`.
fn starts_expression(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().take(2).collect();
    match words[..] {
        [] | ["if" | "and" | "or" | "in" | "is", ..] | ["not", "in"] => false,
        [first, ..] => first.starts_with(|c: char| c.is_alphanumeric() || "_\"'(".contains(c)),
    }
}

/// Straightens the tags of a text template that have only curly quotes, which Jinja would refuse.
pub(in crate::document) fn straighten_tags(text: String) -> String {
    // A raw block may hold what only looks like a tag.
    if text.is_ascii() || text.contains("endraw") {
        return text;
    }
    let (mut straight, mut copied) = (String::new(), 0);
    for range in ranges(&text) {
        straight.push_str(&text[copied..range.start]);
        copied = range.end;
        match &text[range] {
            tag if tag.contains(['"', '\'']) => straight.push_str(tag),
            tag => straight.push_str(&straighten(tag)),
        }
    }
    straight + &text[copied..]
}

/// Straightens the quotes round strings, and the dash that Word makes of a minus between them.
/// Inside a string, an apostrophe or dash stays as Word set it.
fn straighten(tag: &str) -> String {
    let (mut straight, mut open) = (String::new(), None);
    let mut characters = tag.chars().peekable();
    while let Some(character) = characters.next() {
        let plain = match character {
            '“' | '”' | '„' => '"',
            '‘' | '’' | '‚' => '\'',
            '–' | '−' => '-',
            other => other,
        };
        let is_apostrophe =
            character == '’' && characters.peek().is_some_and(|next| next.is_alphabetic());
        let is_code = match open {
            None => {
                open = Some(plain).filter(|quote| ['"', '\''].contains(quote));
                true
            }
            Some(quote) if quote == plain && !is_apostrophe && !straight.ends_with('\\') => {
                open = None;
                true
            }
            Some(_) => false,
        };
        straight.push(if is_code { plain } else { character });
    }
    straight
}
