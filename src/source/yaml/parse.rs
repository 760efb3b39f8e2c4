//! Parses YAML into nodes, each with its place in the file. Only this file uses the YAML parser.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use foldhash::HashMap;
use granit_parser::{ErrorKind, Event, Marker, Parser, ScalarKind, ScalarStyle, ScanError};

use crate::source::{Code, Diagnostic, Position, limits};

/// A key or value as it was written, less its quotes and escapes.
#[derive(Clone, Debug)]
pub(crate) struct Scalar {
    pub text: String,
    pub range: Range<Position>,
    /// Whether quotes, `|` or `>` mark it as text, so that `"unknown"` is only a word.
    pub is_quoted: bool,
}

/// An index into [`Documents::nodes`]. An alias is the index of the node that it names, so nodes can
/// be shared, and a node can hold itself.
pub(super) type NodeId = usize;

pub(super) enum Node {
    Scalar(Scalar),
    Sequence(Collection),
    /// Its children are its keys and values by turns.
    Mapping(Collection),
}

pub(super) struct Collection {
    pub children: Vec<NodeId>,
    pub range: Range<Position>,
}

impl Node {
    pub fn range(&self) -> Range<Position> {
        match self {
            Node::Scalar(scalar) => scalar.range.clone(),
            Node::Sequence(collection) | Node::Mapping(collection) => collection.range.clone(),
        }
    }

    /// Whether nothing was written, as after a `given:` that has no facts under it.
    pub fn is_blank(&self) -> bool {
        matches!(self, Node::Scalar(scalar) if scalar.text.is_empty() && !scalar.is_quoted)
    }
}

/// All the documents in one file.
#[derive(Default)]
pub(super) struct Documents {
    pub nodes: Vec<Node>,
    /// The outermost node of each document.
    pub roots: Vec<NodeId>,
}

impl Documents {
    /// libyaml takes `"a"# note` to end in a comment, and scenarios may rely on that, but this parser
    /// wants a space before the `#`. So the space is added and the text is parsed again.
    pub fn parse(path: &Path, text: &str) -> Result<Documents, Diagnostic> {
        let mut text = Cow::Borrowed(text);
        let mut retries_left = limits::YAML_REPARSED_BYTES / text.len().max(1);
        loop {
            let error = match Documents::parse_once(&text) {
                Ok(documents) => return Ok(documents),
                Err(error) => error,
            };
            let lacks_space = matches!(error.kind(), ErrorKind::CommentNotSeparated);
            match text.char_indices().nth(error.marker().index()) {
                Some((at, '#')) if lacks_space && retries_left > 0 => text.to_mut().insert(at, ' '),
                _ => return Err(syntax_error(path, &error)),
            }
            retries_left -= 1;
        }
    }

    fn parse_once(text: &str) -> Result<Documents, ScanError> {
        // Follow libyaml where the specification differs, as the tools that write scenarios do.
        let options = granit_parser::options! {
            strict_indentation: false,
            block_scalar_eof_without_line_feed: true,
        };
        let mut documents = Documents::default();
        let mut unfinished: Vec<NodeId> = Vec::new();
        let mut anchors: HashMap<usize, NodeId> = HashMap::default();
        for parsed in Parser::new_from_str_with_options(text, options) {
            let (event, span) = parsed?;
            let range = position(&span.start)..position(&span.end);
            let (id, parent) = (documents.nodes.len(), unfinished.last().copied());
            anchors.extend(event.anchor_id().map(|anchor| (anchor, id)));
            let children = Vec::new();
            let node = match event {
                Event::Scalar { value, style, .. } => Node::Scalar(scalar(&value, style, range)),
                Event::SequenceStart { .. } => Node::Sequence(Collection { children, range }),
                Event::MappingStart { .. } => Node::Mapping(Collection { children, range }),
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                    if let Some(finished) = documents.collection(unfinished.pop()) {
                        finished.range.end = range.end.max(finished.range.end);
                    }
                    continue;
                }
                Event::Alias { anchor_id, .. } => {
                    // The parser has already refused an alias that names no anchor.
                    if let Some(&named) = anchors.get(&anchor_id) {
                        documents.attach(named, parent);
                    }
                    continue;
                }
                _ => continue,
            };
            if !matches!(node, Node::Scalar(_)) {
                unfinished.push(id);
            }
            documents.nodes.push(node);
            documents.attach(id, parent);
        }
        Ok(documents)
    }

    fn attach(&mut self, child: NodeId, parent: Option<NodeId>) {
        match self.collection(parent) {
            Some(parent) => parent.children.push(child),
            None => self.roots.push(child),
        }
    }

    fn collection(&mut self, id: Option<NodeId>) -> Option<&mut Collection> {
        match &mut self.nodes[id?] {
            Node::Sequence(collection) | Node::Mapping(collection) => Some(collection),
            Node::Scalar(_) => None,
        }
    }
}

fn scalar(value: &str, style: ScalarStyle, range: Range<Position>) -> Scalar {
    // The parser gives `~` for a value that is left out, but a written `~` means uncertain.
    let text = if style.is_omitted() { "" } else { value };
    let is_quoted = match style.kind() {
        ScalarKind::Plain => false,
        ScalarKind::Literal | ScalarKind::Folded => !text.is_empty(),
        _ => true,
    };
    Scalar {
        text: text.to_owned(),
        range,
        is_quoted,
    }
}

/// The parser counts lines from 1 and columns from 0.
fn position(marker: &Marker) -> Position {
    Position {
        line: marker.line(),
        column: marker.col() + 1,
    }
}

fn syntax_error(path: &Path, error: &ScanError) -> Diagnostic {
    let at = position(error.marker());
    invalid_yaml(path, at..at, &error.info())
}

pub(super) fn invalid_yaml(path: &Path, range: Range<Position>, cause: &str) -> Diagnostic {
    let Position { line, column } = range.start;
    Diagnostic::in_data_file(Code::InvalidYaml, path, range, "this is not valid YAML").hint(format!(
        "{cause} at line {line} column {column}; indent with spaces, and put quotes around text that holds ': ' or starts with a quote"
    ))
}
