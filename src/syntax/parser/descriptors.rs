//! Reading a descriptor as whatever its place calls for: a name, a string or a block of text.

use std::borrow::Cow;

use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic, Span, limits};
use crate::syntax::lexer::{Token, TokenKind, first_token};
use crate::syntax::outline::Role;
use crate::syntax::quotes::{quoted_length, straighten, unquote};
use crate::syntax::tree::{Expression, Name, Text};
use crate::syntax::{markdown, wording};

impl<'a> Parser<'a> {
    pub(super) fn fact_name(&mut self, message: &str, hint: &str) -> Parsed<Name> {
        let (raw, span) = self.descriptor(Code::MissingFactName, message, hint)?;
        self.intern_fact_name(&raw, span)
    }

    /// A string, or the name of a fact or constant.
    pub(super) fn name_or_string(&mut self) -> Parsed<Expression> {
        let (raw, span) = self.descriptor(
            Code::MissingFactor,
            "missing factor",
            "name a fact or give a value",
        )?;
        match unquote(&raw) {
            Some(inside) => Ok(Expression::Quoted(Box::new(checked_text(
                wording::phrase(inside),
                true,
                span,
            )?))),
            None => self.intern_fact_name(&raw, span).map(Expression::Name),
        }
    }

    /// The name of a rule, context or file.
    pub(super) fn label(&mut self, message: &str, hint: &str) -> Parsed<Name> {
        let (raw, span) = self.descriptor(Code::MissingName, message, hint)?;
        let symbol = self
            .tree
            .symbols
            .intern(&wording::label(unquote(&raw).unwrap_or(&raw)));
        Ok(Name { symbol, span })
    }

    /// Words that are used as one line, quoted or not.
    pub(super) fn phrase(&mut self, message: &str, hint: &str) -> Parsed<Text> {
        let (raw, span) = self.descriptor(Code::MissingText, message, hint)?;
        let inside = unquote(&raw);
        checked_text(
            wording::phrase(inside.unwrap_or(&raw)),
            inside.is_some(),
            span,
        )
    }

    /// A block of Markdown, quoted or not.
    pub(super) fn markdown(&mut self, message: &str, hint: &str) -> Parsed<Text> {
        let (raw, span) = self.descriptor(Code::MissingText, message, hint)?;
        let inside = unquote(&raw);
        let marked = markdown::block(inside.unwrap_or(&raw), self.sources.indent_before(span));
        self.note_previous(Role::Passage);
        if let Some(notes) = &mut self.notes {
            notes.passages.push(marked.clone());
        }
        checked_text(marked, inside.is_some(), span)
    }

    /// After `WHEN`, one descriptor may hold both the value and, with no `THEN`, an assertion.
    /// Reads the value and leaves the assertion as the next token.
    pub(super) fn value_before_assertion(&mut self) -> Option<Text> {
        let token = self.peek();
        let text = self.sources.text(token.span);
        let first_word = text.split_whitespace().next()?;
        let is_truth = ["true", "false"]
            .iter()
            .any(|truth| first_word.eq_ignore_ascii_case(truth));
        let length = quoted_length(text).or(is_truth.then_some(first_word.len()))?;
        if unquote(text).is_some() && length < text.len() {
            return None;
        }
        let start = token.span.start as usize;
        let rest = first_token(&text[length..], start + length)?;
        self.tokens[self.position] = rest;
        if let Some(notes) = &mut self.notes {
            notes.split_off.push(Span::new(start..start + length));
        }
        let value = &text[..length];
        let marked = wording::phrase(unquote(value).unwrap_or(value));
        Some(Text {
            marked,
            quoted: !is_truth,
            span: Span::new(start..start + length),
        })
    }

    #[inline]
    fn descriptor(
        &mut self,
        code: Code,
        message: &str,
        hint: &str,
    ) -> Parsed<(Cow<'a, str>, Span)> {
        let token = self.peek();
        if !token.is_descriptor() {
            return Err(self.missing(code, message, hint));
        }
        if token.span.range().len() > limits::DESCRIPTOR_BYTES {
            return Err(self.too_long());
        }
        self.position += 1;
        Ok((self.without_comments(token), token.span))
    }

    #[cold]
    fn too_long(&self) -> Diagnostic {
        let message = format!(
            "name or text longer than {} MiB",
            limits::DESCRIPTOR_BYTES >> 20
        );
        self.unexpected(
            Code::LimitExceeded,
            &message,
            "divide it into several shorter pieces",
        )
    }

    #[inline]
    pub(super) fn without_comments(&self, token: Token) -> Cow<'a, str> {
        if token.kind == (TokenKind::Descriptor { has_comment: true }) {
            Cow::Owned(self.around_comments(token))
        } else {
            Cow::Borrowed(self.sources.text(token.span))
        }
    }

    fn around_comments(&self, token: Token) -> String {
        let sources = self.sources;
        let comments = &self.tree.comments;
        let first = comments.partition_point(|comment| comment.start < token.span.start);
        let (mut kept, mut start) = (String::new(), token.span.start);
        for comment in comments[first..]
            .iter()
            .take_while(|comment| comment.start < token.span.end)
        {
            kept.push_str(sources.text(Span {
                start,
                end: comment.start,
            }));
            start = comment.end;
            // A comment on a line of its own must not leave a blank line behind.
            let after = sources.text(Span {
                start,
                end: token.span.end,
            });
            let before = kept.trim_end_matches([' ', '\t']);
            if before.ends_with('\n') && after.trim_start_matches([' ', '\t']).starts_with('\n') {
                kept.truncate(before.len() - 1);
            } else if !after.starts_with(char::is_whitespace)
                && !kept.ends_with(char::is_whitespace)
            {
                kept.push(' ');
            }
        }
        kept.push_str(sources.text(Span {
            start,
            end: token.span.end,
        }));
        kept
    }

    fn intern_fact_name(&mut self, raw: &str, span: Span) -> Parsed<Name> {
        let name = wording::name(raw);
        if let Cow::Owned(marked) = &name {
            check_depth(marked, span)?;
            if raw.split('\n').any(|line| line.trim().is_empty()) {
                self.diagnostics.push(Diagnostic::warning(Code::BlankLineInName, span, "blank line inside a fact name").hint(
                    "all the words up to the next keyword are one name; if a new statement starts after the blank line, put ASSERT before it",
                ));
            } else if raw.contains('\n') {
                self.warn_of_run_on(span);
            }
        }
        if name.starts_with('"') && raw.chars().filter(|&c| straighten(c) == '"').count() == 1 {
            let hint = "without its closing quote this is the name of a fact, not a string";
            self.diagnostics.push(
                Diagnostic::warning(Code::UnclosedQuote, span, "quote is never closed").hint(hint),
            );
        }
        let constant = wording::extension_constant(&name, span, &self.tree.usage);
        Ok(Name {
            symbol: self
                .tree
                .symbols
                .intern(constant.as_deref().unwrap_or(&name)),
            span,
        })
    }
}

fn checked_text(marked: String, quoted: bool, span: Span) -> Parsed<Text> {
    check_depth(&marked, span)?;
    Ok(Text {
        marked,
        quoted,
        span,
    })
}

fn check_depth(marked: &str, span: Span) -> Parsed<()> {
    if wording::embedding_depth(marked) <= limits::EMBEDDING {
        return Ok(());
    }
    let message = format!("curly brackets nested more than {} deep", limits::EMBEDDING);
    Err(Diagnostic::error(Code::NestedTooDeep, span, message)
        .hint("write \\{ and \\} for brackets that do not embed a fact"))
}
