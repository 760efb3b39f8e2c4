//! Finds the template tags in a part of a Word document, and makes the part a Jinja template.
//!
//! Word cuts text into runs wherever it likes. Each tag is moved whole into the run in which it
//! starts, so a value takes the formatting of its opening brace.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::document::escape;
use crate::source::{abridge, clean, limits};

/// The prefixes that make a tag replace a whole element, as in `{%tr … %}`, each with the element
/// and its name in messages. They are those of the Python library docxtpl.
const SCOPES: [(&str, &str, &str); 4] = [
    ("p", "w:p", "paragraph"),
    ("tr", "w:tr", "table row"),
    ("tc", "w:tc", "table cell"),
    ("r", "w:r", "run of text"),
];

enum Node<'a> {
    Markup(&'a str),
    /// The content of a `w:t`.
    Text(Vec<Piece>),
}

enum Piece {
    Words(String),
    Tag {
        source: String,
        scope: Option<usize>,
    },
}

#[derive(Default)]
struct XmlPart<'a> {
    nodes: Vec<Node<'a>>,
    /// The nodes of each element that a tag could replace, with its place in `SCOPES`.
    elements: Vec<(usize, Range<usize>)>,
}

/// Turns the XML of one part into Jinja source. `None` if the part has no tags.
pub(in crate::document) fn gather_tags(xml: &str) -> Result<Option<String>, String> {
    let mut part = read(xml)?;
    let has_tags = part
        .pieces(0..part.nodes.len())
        .any(|piece| matches!(piece, Piece::Tag { .. }));
    if !has_tags {
        return Ok(None);
    }
    // Inner elements end first, so each tag meets the nearest element of its kind first.
    for (scope, range) in std::mem::take(&mut part.elements) {
        part.replace_element(scope, range)?;
    }
    let mut source = String::with_capacity(xml.len());
    for node in &part.nodes {
        match node {
            // Braces are common in attributes, and never mean a tag there.
            Node::Markup(markup) => source.push_str(&markup.replace('{', "&#123;")),
            Node::Text(pieces) => {
                for piece in pieces {
                    match piece {
                        Piece::Words(words) => {
                            source.push_str(&escape::xml(words).replace('{', "&#123;"))
                        }
                        Piece::Tag {
                            source: tag,
                            scope: None,
                        } => source.push_str(tag),
                        Piece::Tag {
                            source: tag,
                            scope: Some(scope),
                        } => {
                            return Err(format!(
                                "{} must be in a {}",
                                written(tag, *scope),
                                SCOPES[*scope].2
                            ));
                        }
                    }
                }
            }
        }
    }
    Ok(Some(source))
}

fn read(xml: &str) -> Result<XmlPart<'_>, String> {
    let damaged = |cause: &dyn std::fmt::Display| format!("it is damaged ({cause})");
    let (mut reader, mut part) = (Reader::from_str(xml), XmlPart::default());
    // Where each open element starts, and the texts of each open paragraph: a text box nests them.
    let (mut starts, mut paragraphs) = (Vec::new(), Vec::<Vec<(usize, String)>>::new());
    let mut text_start = None;
    loop {
        let from = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| damaged(&error))?;
        let mut markup = xml
            .get(from..reader.buffer_position() as usize)
            .unwrap_or_default();
        match event {
            Event::Eof if starts.is_empty() => return Ok(part),
            Event::Eof => return Err(damaged(&"it ends too soon")),
            Event::Start(_) if starts.len() >= limits::NESTING => {
                return Err(damaged(&"its elements are nested too deeply"));
            }
            Event::Start(element) => {
                starts.push(part.nodes.len());
                // An empty node, which `replace_element` overwrites if tags replace this element.
                part.nodes.push(Node::Markup(""));
                match element.name().as_ref() {
                    "w:p" => paragraphs.push(Vec::new()),
                    "w:t" if !paragraphs.is_empty() => {
                        text_start = Some(from + markup.len());
                        markup = r#"<w:t xml:space="preserve">"#;
                    }
                    _ => {}
                }
            }
            Event::End(element) => {
                if let Some((start, texts)) = text_start.take().zip(paragraphs.last_mut()) {
                    let text =
                        quick_xml::escape::unescape(xml.get(start..from).unwrap_or_default());
                    texts.push((
                        part.nodes.len(),
                        text.map_err(|error| damaged(&error))?.into_owned(),
                    ));
                    part.nodes.push(Node::Text(Vec::new()));
                }
                let (name, start) = (element.name(), starts.pop().unwrap_or_default());
                if name.as_ref() == "w:p" {
                    part.distribute_text(&paragraphs.pop().unwrap_or_default())?;
                }
                let scope = SCOPES
                    .iter()
                    .position(|(_, element, _)| *element == name.as_ref());
                part.elements
                    .extend(scope.map(|scope| (scope, start..part.nodes.len() + 1)));
            }
            _ if text_start.is_some() => continue,
            _ => {}
        }
        part.nodes.push(Node::Markup(markup));
    }
}

impl XmlPart<'_> {
    /// Gives each text node of a paragraph its words, and the tags that start in it.
    fn distribute_text(&mut self, texts: &[(usize, String)]) -> Result<(), String> {
        let whole: String = texts.iter().map(|(_, text)| text.as_str()).collect();
        let (mut at, mut end, mut next_tag) = (0, 0, find_tag(&whole, 0)?);
        for (node, text) in texts {
            end += text.len();
            let mut pieces = Vec::new();
            while let Some(tag) = next_tag.clone().filter(|tag| tag.start < end) {
                pieces.push(Piece::Words(whole[at..tag.start].to_owned()));
                pieces.push(read_tag(&whole[tag.clone()]));
                at = tag.end;
                next_tag = find_tag(&whole, at)?;
            }
            if at < end {
                pieces.push(Piece::Words(whole[at..end].to_owned()));
                at = end;
            }
            self.nodes[*node] = Node::Text(pieces);
        }
        Ok(())
    }

    fn pieces(&self, range: Range<usize>) -> impl Iterator<Item = &Piece> {
        self.nodes[range].iter().flat_map(|node| match node {
            Node::Text(pieces) => pieces.as_slice(),
            Node::Markup(_) => &[],
        })
    }

    /// Puts the tags of this scope in place of the element that holds them, if it holds any.
    fn replace_element(&mut self, wanted: usize, range: Range<usize>) -> Result<(), String> {
        let (mut tags, mut has_more) = (Vec::new(), false);
        for piece in self.pieces(range.clone()) {
            match piece {
                Piece::Tag { source, scope } if *scope == Some(wanted) => tags.push(source.clone()),
                Piece::Tag { .. } => has_more = true,
                Piece::Words(words) => has_more |= !words.trim().is_empty(),
            }
        }
        let Some(first) = tags.first() else {
            return Ok(());
        };
        if has_more {
            let (tag, element) = (written(first, wanted), SCOPES[wanted].2);
            return Err(format!(
                "{tag} must have its {element} to itself, since the rest of the {element} would be lost"
            ));
        }
        // A paragraph that ends a section carries the page layout, and so stays, empty.
        let ends_section =
            |node: &Node| matches!(node, Node::Markup(markup) if markup.starts_with("<w:sectPr"));
        let nodes = &mut self.nodes[range];
        let stays = nodes.iter().any(ends_section);
        for node in nodes
            .iter_mut()
            .filter(|node| !stays || matches!(node, Node::Text(_)))
        {
            *node = Node::Markup("");
        }
        let tags = tags.into_iter().map(|source| Piece::Tag {
            source,
            scope: None,
        });
        nodes[0] = Node::Text(tags.collect());
        Ok(())
    }
}

fn find_tag(text: &str, from: usize) -> Result<Option<Range<usize>>, String> {
    let opening = text[from..].match_indices('{').find_map(|(at, _)| {
        let closer = match text.as_bytes().get(from + at + 1)? {
            b'{' => "}}",
            b'%' => "%}",
            b'#' => "#}",
            _ => return None,
        };
        Some((from + at, closer))
    });
    let Some((start, closer)) = opening else {
        return Ok(None);
    };
    match text[start + 2..].find(closer) {
        Some(length) => Ok(Some(start..start + length + 4)),
        None => Err(format!(
            "'{}' has no {closer} before its paragraph ends",
            abridge(&text[start..])
        )),
    }
}

/// Undoes what Word does to typing, and takes off a prefix that gives the tag a scope.
fn read_tag(tag: &str) -> Piece {
    let tag = straighten(&clean(tag));
    let (opener, rest) = tag.split_at(2);
    let is_prefix = |(prefix, ..): &(&str, &str, &str)| {
        rest.strip_prefix(prefix)
            .is_some_and(|rest| rest.starts_with(' '))
    };
    let scope = if opener == "{{" {
        None
    } else {
        SCOPES.iter().position(is_prefix)
    };
    let rest = &rest[scope.map_or(0, |scope| SCOPES[scope].0.len())..];
    Piece::Tag {
        source: format!("{opener}{rest}"),
        scope,
    }
}

/// Straightens the tags of a text template that have only curly quotes, which Jinja would refuse.
pub(in crate::document) fn straighten_tags(text: String) -> String {
    // A raw block may hold what only looks like a tag.
    if text.is_ascii() || text.contains("endraw") {
        return text;
    }
    let (mut straight, mut copied) = (String::new(), 0);
    while let Ok(Some(range)) = find_tag(&text, copied) {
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

/// A scoped tag as its author wrote it.
fn written(tag: &str, scope: usize) -> String {
    let (opener, rest) = tag.split_at(2);
    format!("'{opener}{}{}'", SCOPES[scope].0, abridge(rest))
}
