//! Splits a file into keywords and the descriptors between them.

use logos::{Lexer, Logos};

use super::quotes::quoted_length;
use super::{Extensions, Keyword};
use crate::source::{Code, Diagnostic, Span, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Keyword(Keyword),
    /// A run of words that are not keywords. Comments may lie within its span.
    Descriptor {
        has_comment: bool,
    },
    /// What follows `USING`.
    ExtensionList,
    /// Closes each file named on the command line.
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    pub fn is(self, keyword: Keyword) -> bool {
        self.kind == TokenKind::Keyword(keyword)
    }

    pub fn keyword(self) -> Option<Keyword> {
        match self.kind {
            TokenKind::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    pub fn is_descriptor(self) -> bool {
        matches!(self.kind, TokenKind::Descriptor { .. })
    }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\n]+")]
enum Lexeme {
    #[regex(r"[^ \t\n]", rest_of_word)]
    Word,
    #[token("//")]
    LineComment,
    #[token("/*")]
    BlockComment,
}

/// Takes the word whose first character has been matched. As a regular expression this would recurse
/// for each character in an unoptimised build, and a long word would overflow the stack.
fn rest_of_word(lexer: &mut Lexer<Lexeme>) {
    let text = &lexer.source().as_bytes()[lexer.span().start..];
    // Letters are skipped in one step. The loop looks only for the backslash and for characters that
    // come before the letters in ASCII.
    let letters = text
        .iter()
        .take_while(|&&byte| byte > b':' && byte != b'\\');
    let (mut at, mut in_url) = (letters.count(), false);
    loop {
        match text[at..] {
            [] | [b' ' | b'\t' | b'\n', ..] => break,
            [b'\\', b' ' | b'\t', ..] => (at, in_url) = (at + 2, false),
            // The `://` of a URL does not start a comment, and nor does anything after it.
            [b':', b'/', b'/', ..] => (at, in_url) = (at + 3, true),
            _ if in_url => at += 1,
            [b'/' | b'\\'] | [b'\\', b'\n', ..] => break,
            [b'/', b' ' | b'\t' | b'\n' | b'/' | b'*' | b'\\', ..] => break,
            [b'/' | b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
    lexer.bump(at.saturating_sub(lexer.span().len()));
}

/// The length of the whole words that open `text` and can hold no keyword, comment or escape.
fn plain_words_length(text: &[u8]) -> usize {
    const IS_SPECIAL: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < table.len() {
            table[byte] = matches!(byte as u8, b'A'..=b'Z' | b'/' | b'\\');
            byte += 1;
        }
        table
    };
    let is_space = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n');
    let end = match text.iter().position(|&byte| IS_SPECIAL[usize::from(byte)]) {
        Some(special) => text[..special].iter().rposition(is_space).unwrap_or(0),
        None => text.len(),
    };
    let last = text[..end].iter().rposition(|byte| !is_space(byte));
    last.map_or(0, |last| last + 1)
}

/// One file's tokens and comments, and its faults.
#[derive(Default)]
pub(crate) struct Lexed {
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
    pub extensions: Extensions,
}

/// Lexes a file's `text`, which starts at `offset` in the program's sources.
pub(crate) fn lex(text: &str, offset: usize) -> Lexed {
    lex_from(text, offset, true)
}

/// The first token of `text`, which is from the middle of a file, where `USING` is only a word.
pub(crate) fn first_token(text: &str, offset: usize) -> Option<Token> {
    lex_from(text, offset, false).tokens.into_iter().next()
}

/// Lexes a file in which `USING` is only a word.
pub(crate) fn lex_plain(text: &str, offset: usize) -> Lexed {
    lex_from(text, offset, false)
}

fn lex_from(text: &str, offset: usize, may_opt_in: bool) -> Lexed {
    let mut lexed = Lexed::default();
    // Most programs have fewer tokens than this. Spare capacity costs less than growing the vector.
    lexed.tokens.reserve(text.len() / 10);
    let mut lexer = Lexeme::lexer(text);
    let span_of =
        |lexer: &Lexer<Lexeme>| Span::new(offset + lexer.span().start..offset + lexer.span().end);
    let mut follows_comment = false;
    while let Some(lexeme) = lexer.next() {
        match lexeme {
            Ok(Lexeme::LineComment) => {
                lexer.bump(
                    lexer
                        .remainder()
                        .find('\n')
                        .unwrap_or(lexer.remainder().len()),
                );
                lexed.comments.push(span_of(&lexer));
                follows_comment = true;
            }
            Ok(Lexeme::BlockComment) => {
                let length = block_comment_length(lexer.remainder(), span_of(&lexer));
                lexer.bump(length.unwrap_or_else(|diagnostic| {
                    lexed.diagnostics.push(diagnostic);
                    lexer.remainder().len()
                }));
                lexed.comments.push(span_of(&lexer));
                follows_comment = true;
            }
            _ if may_opt_in && lexed.tokens.is_empty() && lexer.slice() == "USING" => {
                let keyword = span_of(&lexer);
                lexer.bump(read_using(keyword, lexer.remainder(), &mut lexed));
            }
            _ => {
                let keyword = lexer
                    .slice()
                    .starts_with(|first: char| first.is_ascii_uppercase())
                    .then(|| {
                        Keyword::from_word(lexer.slice())
                            .or_else(|| Keyword::of_extension(lexer.slice(), lexed.extensions))
                    })
                    .flatten();
                match (keyword, lexed.tokens.last_mut()) {
                    (Some(keyword), _) => {
                        lexed.tokens.push(Token {
                            kind: TokenKind::Keyword(keyword),
                            span: span_of(&lexer),
                        });
                    }
                    (
                        None,
                        Some(Token {
                            kind: TokenKind::Descriptor { has_comment },
                            span,
                        }),
                    ) => {
                        *has_comment |= follows_comment;
                        lexer.bump(plain_words_length(lexer.remainder().as_bytes()));
                        span.end = span_of(&lexer).end;
                    }
                    (None, _) => {
                        let quoted = quoted_length(&text[lexer.span().start..]).unwrap_or(0);
                        lexer.bump(quoted.saturating_sub(lexer.span().len()));
                        lexer.bump(plain_words_length(lexer.remainder().as_bytes()));
                        let kind = TokenKind::Descriptor { has_comment: false };
                        lexed.tokens.push(Token {
                            kind,
                            span: span_of(&lexer),
                        });
                    }
                }
                follows_comment = false;
            }
        }
    }
    lexed
}

/// Reads the extensions that are listed on the line of `USING`, and gives the length of that list.
fn read_using(keyword: Span, rest: &str, lexed: &mut Lexed) -> usize {
    let line = rest[..rest.find(['\n', '/']).unwrap_or(rest.len())].trim_end();
    let end = keyword.end as usize + line.len();
    let list = Span::new(end - line.trim_start().len()..end);
    let (extensions, error) = Extensions::listed(line, keyword.to(list));
    lexed.extensions = extensions;
    lexed.diagnostics.extend(error);
    let kinds = [TokenKind::Keyword(Keyword::Using), TokenKind::ExtensionList];
    let tokens = kinds.into_iter().zip([keyword, list]);
    lexed
        .tokens
        .extend(tokens.map(|(kind, span)| Token { kind, span }));
    line.len()
}

/// The length of the rest of a comment that was opened at `opening`.
fn block_comment_length(text: &str, opening: Span) -> Result<usize, Diagnostic> {
    let (mut depth, mut at) = (1, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
        if depth == 0 {
            return Ok(at);
        }
        if depth > limits::COMMENT_NESTING {
            let message = format!("comments nested more than {} deep", limits::COMMENT_NESTING);
            return Err(Diagnostic::error(Code::NestedTooDeep, opening, message)
                .hint("close each /* with */"));
        }
    }
    Err(
        Diagnostic::error(Code::UnclosedComment, opening, "comment is never closed")
            .hint("end it with */; comments nest, so each /* inside it needs its own */"),
    )
}
