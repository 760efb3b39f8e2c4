//! Moving through the tokens, and saying where they went wrong.

use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic, Span, limits};
use crate::syntax::Keyword;
use crate::syntax::lexer::{Token, TokenKind};

/// The keywords that authors most often leave out have codes of their own.
fn code_for_missing(keyword: Keyword) -> Code {
    match keyword {
        Keyword::Then => Code::MissingThen,
        Keyword::Do => Code::MissingDo,
        Keyword::End => Code::MissingEnd,
        _ => Code::MissingKeyword,
    }
}

impl Parser<'_> {
    pub(super) fn peek(&self) -> Token {
        self.peek_at(0)
    }

    pub(super) fn peek_at(&self, ahead: usize) -> Token {
        let end = Token {
            kind: TokenKind::EndOfFile,
            span: Span::default(),
        };
        self.tokens
            .get(self.position + ahead)
            .copied()
            .unwrap_or(end)
    }

    pub(super) fn previous(&self) -> Token {
        self.tokens[self.position.saturating_sub(1)]
    }

    pub(super) fn advance(&mut self) -> Token {
        self.position += 1;
        self.previous()
    }

    pub(super) fn eat(&mut self, keyword: Keyword) -> bool {
        let found = self.peek().is(keyword);
        self.position += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, keyword: Keyword, message: &str, hint: &str) -> Parsed<()> {
        if self.eat(keyword) {
            Ok(())
        } else {
            Err(self.missing(code_for_missing(keyword), message, hint))
        }
    }

    /// An error at the last token read, after which something else should have come.
    #[cold]
    pub(super) fn missing(&self, code: Code, message: &str, hint: &str) -> Diagnostic {
        Diagnostic::error(code, self.last_line_of(self.previous().span), message).hint(hint)
    }

    /// An error at the next token, which should not be there.
    pub(super) fn unexpected(
        &self,
        code: Code,
        message: &str,
        hint: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::error(code, self.peek().span, message).hint(hint)
    }

    fn last_line_of(&self, span: Span) -> Span {
        let line = self
            .sources
            .text(span)
            .rsplit('\n')
            .next()
            .unwrap_or_default()
            .trim_start();
        Span {
            start: span.end - line.len() as u32,
            end: span.end,
        }
    }

    /// From the token at `start` to the last token read from the same file.
    pub(super) fn span_from(&self, start: usize) -> Span {
        let first = self.tokens[start].span;
        let file = self.sources.span_of(self.sources.file_at(first));
        let read = &self.tokens[start..self.position];
        let last = read
            .iter()
            .rfind(|token| file.range().contains(&(token.span.start as usize)));
        last.map_or(first, |last| first.to(last.span))
    }

    pub(super) fn at_block_end(&self) -> bool {
        let next = self.peek();
        next.kind == TokenKind::EndOfFile || next.keyword().is_some_and(Keyword::starts_block)
    }

    /// Skips the rest of a faulty block, so that it does not cause a second error.
    pub(super) fn skip_rest_of_block(&mut self, start: usize) {
        loop {
            self.skip_to_next_block();
            let next = self.peek();
            // If the faulty block started its line, a keyword such as `DATE` in the middle of a line was
            // probably meant as a word, and does not start the next block.
            let is_stray = next.kind != TokenKind::EndOfFile
                && self.sources.indent_before(next.span).is_none()
                && self
                    .sources
                    .indent_before(self.tokens[start].span)
                    .is_some()
                && !next.is(Keyword::Rule);
            if !is_stray {
                return;
            }
            self.position += 1;
        }
    }

    pub(super) fn skip_to_next_block(&mut self) {
        use Keyword::*;
        loop {
            // These words also have uses inside a block, or inside another block's first line.
            let is_inner = match (self.previous().keyword(), self.peek().keyword()) {
                (Some(Attach | Displayed), Some(Document)) | (Some(Call | Next), Some(Goal)) => {
                    true
                }
                (Some(Default), Some(Number | Money | Date | Time)) => true,
                (Some(Has | Declare | Given | Local | Returns | Of), _) | (_, Some(Has)) => true,
                (_, Some(Default)) => !self.at_default_declaration(),
                (_, Some(Section | Link | Authority)) => true,
                _ => false,
            };
            if self.at_block_end() && (!is_inner || self.peek().kind == TokenKind::EndOfFile) {
                return;
            }
            self.position += 1;
        }
    }

    /// Parses something that may hold more of itself, within the limit that protects the stack.
    pub(super) fn nested<T>(
        &mut self,
        message: &str,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.check_depth(message, 1)?;
        self.depth += 1;
        let parsed = parse(self)?;
        self.depth -= 1;
        Ok(parsed)
    }

    /// Refuses to go `levels` deeper than this, if that would pass the limit.
    pub(super) fn check_depth(&self, message: &str, levels: usize) -> Parsed<()> {
        if self.depth + levels > limits::NESTING {
            let hint = format!(
                "the limit is {} levels of nesting; divide this between several rules",
                limits::NESTING
            );
            return Err(self.missing(Code::NestedTooDeep, message, &hint));
        }
        Ok(())
    }

    /// Advice for a keyword in a place where it can only have been meant as a word.
    pub(super) fn plain_word_hint(&self) -> String {
        let word = self.sources.text(self.peek().span);
        format!(
            "{word} is a keyword; to use it as an ordinary word, write it in lower case or as \\{word}"
        )
    }
}
