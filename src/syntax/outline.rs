//! One file as a row of tokens, each with the part that it plays. This is all that the
//! pretty-printer knows of the grammar, so a new statement needs at most a note or two.

use std::path::Path;

use super::lexer::{Token, TokenKind};
use super::parser::parse_outline;
use super::{Keyword, Reader, markdown, unquote};
use crate::source::{Code, Diagnostic, Diagnostics, Disk, Sources, Span};

/// The part that a token plays, which decides where the pretty-printer puts it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Plain,
    /// Starts a rule or declaration.
    Block,
    /// Starts a `PROMPT`, `RANGE` or the like.
    Detail,
    /// Starts a `HAS`.
    Attribute,
    Statement,
    /// Starts a later part of a statement that lines up with its first, as `ELSE` and `END` do.
    Clause,
    /// Starts one of the cases of a `CASE`.
    Arm,
    /// A keyword after which a condition starts a line.
    Connective,
    /// A keyword that must not start a line, such as `THEN`.
    Ending,
    /// `BEGIN` as a bracket.
    Opening,
    Closing,
    /// Markdown, whose line breaks and margin have meaning.
    Passage,
    /// Must be copied exactly.
    Verbatim,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub span: Span,
    pub keyword: Option<Keyword>,
    pub role: Role,
    /// How many statements and brackets it lies within.
    pub depth: usize,
}

impl Piece {
    pub fn is_include(&self) -> bool {
        self.keyword == Some(Keyword::Include)
    }
}

pub(crate) struct Outline {
    pub sources: Sources,
    pub pieces: Vec<Piece>,
    pub comments: Vec<Span>,
    /// Each block of Markdown as the parser read it, to check that a new layout does not change it.
    pub passages: Vec<String>,
}

impl Outline {
    /// Parses cleaned text, without reading the files that it includes.
    pub fn of(path: &Path, text: String) -> Result<Outline, Diagnostics> {
        let mut reader = Reader::new(&Disk);
        reader.add_alone(path, text);
        parse_outline(reader).map_err(Diagnostics)
    }

    pub fn text(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    pub fn comments_within(&self, span: Span) -> &[Span] {
        let before = |offset| {
            self.comments
                .partition_point(|comment| comment.start < offset)
        };
        &self.comments[before(span.start)..before(span.end.max(span.start))]
    }

    /// The words of a piece, without its comments. An escaped space does not end a word.
    pub fn words(&self, span: Span) -> Vec<Span> {
        let mut comments = self.comments_within(span).iter().peekable();
        let (bytes, offset) = (self.text(span).as_bytes(), span.start as usize);
        let (mut words, mut start, mut at) = (Vec::new(), 0, 0);
        while at <= bytes.len() {
            let comment = comments.next_if(|comment| comment.start as usize <= offset + at);
            if comment.is_none() && !matches!(bytes.get(at), None | Some(b' ' | b'\t' | b'\n')) {
                let escapes =
                    bytes[at] == b'\\' && matches!(bytes.get(at + 1), Some(b' ' | b'\t' | b'\\'));
                at += 1 + usize::from(escapes);
                continue;
            }
            if at > start {
                words.push(Span::new(offset + start..offset + at));
            }
            at = comment.map_or(at + 1, |comment| comment.end as usize - offset);
            start = at;
        }
        words
    }

    pub fn error(&self, code: Code, span: Span, message: &str, hint: &str) -> Diagnostic {
        Diagnostic::error(code, span, message)
            .hint(hint)
            .locate(&self.sources)
    }
}

/// Reads a block of Markdown as the parser would. `raw` has no comments, and `indent` is the white space
/// before it if it starts its line.
pub(crate) fn passage_meaning(raw: &str, indent: Option<&str>) -> String {
    markdown::block(unquote(raw).unwrap_or(raw), indent)
}

/// What the parser records about each token, from which the [`Outline`] is made.
pub(super) struct Notes {
    roles: Vec<(Role, usize)>,
    pub passages: Vec<String>,
    /// The values after `WHEN` that shared a descriptor with an assertion. Each becomes a piece of its own.
    pub split_off: Vec<Span>,
}

impl Notes {
    pub fn new(token_count: usize) -> Notes {
        Notes {
            roles: vec![(Role::Plain, 0); token_count],
            passages: Vec::new(),
            split_off: Vec::new(),
        }
    }

    pub fn set(&mut self, position: usize, role: Role, depth: usize) {
        if let Some(note) = self.roles.get_mut(position) {
            *note = (role, depth);
        }
    }

    pub fn into_outline(self, sources: Sources, tokens: &[Token], comments: Vec<Span>) -> Outline {
        let noted = tokens
            .iter()
            .zip(self.roles)
            .filter(|(token, _)| token.kind != TokenKind::EndOfFile);
        let mut pieces: Vec<Piece> = noted
            .map(|(token, (role, depth))| Piece {
                span: token.span,
                keyword: token.keyword(),
                role,
                depth,
            })
            .chain(self.split_off.into_iter().map(|span| Piece {
                span,
                keyword: None,
                role: Role::Plain,
                depth: 0,
            }))
            .collect();
        pieces.sort_by_key(|piece| piece.span.start);
        Outline {
            sources,
            pieces,
            comments,
            passages: self.passages,
        }
    }
}
