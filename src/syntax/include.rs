//! Reads a program's files into one stream of tokens, splicing in those that it includes.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::lexer::{Token, TokenKind, first_token, lex, lex_plain};
use super::quotes::{quoted_length, unquote};
use super::{Extensions, Keyword, Usage};
use crate::source::{Code, Diagnostic, FileId, Files, Sources, Span, limits, read_text};

pub(crate) struct Reader<'a> {
    files: &'a dyn Files,
    pub sources: Sources,
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
    pub usage: Usage,
    /// The included files that start with a rule or declaration, each with the context that it was read
    /// into. Including one again in that context does nothing, so that its rules are not doubled.
    declaration_files: HashSet<(PathBuf, String)>,
    /// Whether each `INCLUDE` is left as tokens and not followed, as the pretty-printer needs.
    keeps_includes: bool,
    /// Whether a limit has been passed, after which nothing more is worth reading.
    has_passed_limit: bool,
}

impl<'a> Reader<'a> {
    pub fn new(files: &'a dyn Files) -> Reader<'a> {
        Reader {
            files,
            sources: Sources::default(),
            tokens: Vec::new(),
            comments: Vec::new(),
            diagnostics: Vec::new(),
            usage: Usage::default(),
            declaration_files: HashSet::default(),
            keeps_includes: false,
            has_passed_limit: false,
        }
    }

    /// Reads `path` with `.ys` added if there is such a file, and otherwise `path` itself.
    pub fn add_file(&mut self, path: &Path) {
        let mut with_suffix = path.as_os_str().to_owned();
        with_suffix.push(".ys");
        let with_suffix = PathBuf::from(with_suffix);
        let path = if self.files.identify(&with_suffix).is_ok() {
            &with_suffix
        } else {
            path
        };
        match read_text(self.files, path) {
            Ok(text) => self.add_text(path, text),
            Err(diagnostic) => self.diagnostics.push(diagnostic),
        }
    }

    /// Reads text that has been cleaned.
    pub fn add_text(&mut self, path: &Path, text: String) {
        let Some(file) = self.sources.add(path, text, None) else {
            return self.diagnostics.push(Diagnostic::about_file(
                Code::ProgramTooLarge,
                path,
                too_large(),
            ));
        };
        let tokens = self.lex(file);
        self.splice(file, tokens, String::new());
        if self.has_passed_limit {
            self.tokens.clear();
        }
        let end = self.sources.span_of(file).end;
        self.tokens.push(Token {
            kind: TokenKind::EndOfFile,
            span: Span { start: end, end },
        });
    }

    /// Reads one text alone: each `INCLUDE` stays, with its file name as the next token.
    pub(super) fn add_alone(&mut self, path: &Path, text: String) {
        self.keeps_includes = true;
        self.add_text(path, text);
    }

    fn lex(&mut self, file: FileId) -> Vec<Token> {
        let span = self.sources.span_of(file);
        let (text, offset) = (self.sources.text(span), span.start as usize);
        let mut lexed = lex(text, offset);
        if lexed
            .tokens
            .first()
            .is_some_and(|first| first.is(Keyword::Using))
        {
            let is_included = self.sources.inclusion_chain(file).nth(1).is_some();
            if is_included && lexed.extensions == Extensions::NONE {
                // No extension is named, so `USING` is just the first word of an included statement.
                lexed = lex_plain(text, offset);
            } else if !self.keeps_includes {
                lexed.tokens.drain(..2);
            }
        }
        self.usage.add(span, lexed.extensions);
        self.comments.extend(lexed.comments);
        self.diagnostics.extend(lexed.diagnostics);
        lexed.tokens
    }

    /// Adds a file's tokens, with those of each file that it includes in place of the `INCLUDE`.
    fn splice(&mut self, file: FileId, tokens: Vec<Token>, mut context: String) {
        if self.tokens.is_empty() && !tokens.iter().any(|token| token.is(Keyword::Include)) {
            self.tokens = tokens;
            return;
        }
        let mut tokens = tokens.into_iter().peekable();
        while !self.has_passed_limit
            && let Some(token) = tokens.next()
        {
            if token.is(Keyword::Context) {
                context = tokens
                    .peek()
                    .map_or("", |name| self.sources.text(name.span))
                    .to_owned();
            }
            if !token.is(Keyword::Include) {
                self.tokens.push(token);
                continue;
            }
            let Some(descriptor) = tokens.next_if(|next| next.is_descriptor()) else {
                let hint = "name the file to read, as in INCLUDE \"definitions.ys\"";
                self.diagnostics.push(
                    Diagnostic::error(
                        Code::MissingIncludeFile,
                        token.span,
                        "missing include file name",
                    )
                    .hint(hint),
                );
                continue;
            };
            let (name, rest) = self.split_file_name(descriptor);
            if self.keeps_includes {
                let kind = TokenKind::Descriptor { has_comment: false };
                self.tokens.extend([token, Token { kind, span: name }]);
            } else if let Err(diagnostic) = self.include(file, name, &context) {
                self.diagnostics.push(diagnostic);
            }
            self.tokens.extend(rest);
        }
    }

    /// Splits the descriptor after `INCLUDE` into the file name and the start of the next statement.
    /// The name ends at its closing quote, or else at the end of its line.
    fn split_file_name(&self, descriptor: Token) -> (Span, Option<Token>) {
        let (text, start) = (
            self.sources.text(descriptor.span),
            descriptor.span.start as usize,
        );
        let length = quoted_length(text).unwrap_or_else(|| {
            let line = text.lines().next().unwrap_or_default();
            let comment = [" //", "/*"]
                .iter()
                .filter_map(|mark| line.find(mark))
                .min();
            line[..comment.unwrap_or(line.len())].trim_end().len()
        });
        let rest = first_token(&text[length..], start + length);
        (Span::new(start..start + length), rest)
    }

    fn include(&mut self, includer: FileId, name: Span, context: &str) -> Result<(), Diagnostic> {
        let refuse =
            |code, message: String, hint: &str| Diagnostic::error(code, name, message).hint(hint);
        let written = self.sources.text(name);
        let written = unquote(written).unwrap_or(written);
        if written.contains("://") {
            return Err(refuse(
                Code::IncludeUrl,
                format!("can't include a URL: {written}"),
                "download the file and include that copy",
            ));
        }
        let mut path = self.sources.folder(includer).join(written);
        if self.files.identify(&path).is_err()
            && self.files.identify(&path.with_extension("ys")).is_ok()
            && path.extension().is_none()
        {
            path.set_extension("ys");
        }
        let identity = self.files.identify(&path).unwrap_or_else(|_| path.clone());
        let chain: Vec<&Path> = self
            .sources
            .inclusion_chain(includer)
            .map(|file| self.sources.path(file))
            .collect();
        if let Some(at) = chain
            .iter()
            .position(|open| self.files.identify(open).is_ok_and(|open| open == identity))
        {
            let circle: Vec<_> = chain[..=at]
                .iter()
                .rev()
                .chain([&path.as_path()])
                .map(|path| path.display().to_string())
                .collect();
            let message = format!("include cycle: {}", circle.join(" includes "));
            return Err(refuse(
                Code::IncludeCycle,
                message,
                "a file cannot include itself, even by way of others; remove one INCLUDE",
            ));
        }
        if chain.len() > limits::INCLUDE_NESTING {
            self.has_passed_limit = true;
            let message = format!("includes nested more than {} deep", limits::INCLUDE_NESTING);
            return Err(refuse(
                Code::NestedTooDeep,
                message,
                "include the files from one main file",
            ));
        }
        let file_in_context = (identity, context.to_owned());
        if self.declaration_files.contains(&file_in_context) {
            return Ok(());
        }
        if self.sources.file_count() > limits::INCLUDED_FILES {
            self.has_passed_limit = true;
            let message = format!("more than {} files included", limits::INCLUDED_FILES);
            return Err(refuse(
                Code::ProgramTooLarge,
                message,
                "put shared statements in a PROCEDURE and CALL it",
            ));
        }
        let text = read_text(self.files, &path).map_err(|fault| {
            refuse(
                fault.code(),
                fault.headline(),
                fault.advice().unwrap_or_default(),
            )
        })?;
        let file = self.sources.add(&path, text, Some(includer));
        self.has_passed_limit = file.is_none();
        let file =
            file.ok_or_else(|| refuse(Code::ProgramTooLarge, too_large(), "include fewer files"))?;
        let tokens = self.lex(file);
        let first = tokens
            .iter()
            .filter_map(|token| token.keyword())
            .find(|&keyword| keyword != Keyword::Include);
        if first.is_some_and(Keyword::starts_block) {
            self.declaration_files.insert(file_in_context);
        }
        self.splice(file, tokens, context.to_owned());
        Ok(())
    }
}

fn too_large() -> String {
    format!(
        "the program is larger than the limit of {} MiB",
        limits::SOURCE_BYTES >> 20
    )
}
