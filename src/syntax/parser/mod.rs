//! Builds the syntax tree from tokens, by recursive descent.
//!
//! A program is a list of blocks, each a rule or a declaration. From the outside in, `blocks` reads rules
//! and settings, `declarations` reads facts, `statements` and `expressions` read what is inside them, and
//! `descriptors` reads the words between keywords. The extensions add `sets` (periods), `kinds` and
//! `records` (records), and `obligations`. All of them move through the tokens with `cursor`.
//!
//! An error abandons its block, and parsing goes on at the next. So an error is never a mere result
//! of an earlier one. Only after a missing `ASSERT` (`run_on`) does the block go on, since what was meant
//! is plain. `hints` says what to write where English stands in place of keywords.

mod blocks;
mod cursor;
mod declarations;
mod descriptors;
mod expressions;
mod hints;
mod kinds;
mod obligations;
mod records;
mod run_on;
mod sets;
mod statements;

use super::lexer::{Token, TokenKind};
use super::outline::{Notes, Outline, Role};
use super::tree::{Connective, Link, Tree};
use super::{Extension, Keyword, Reader, Symbols, Usage, suggest_capitals};
use crate::source::{Diagnostic, Sources, Span};
use crate::value::Operator;

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a> {
    sources: &'a Sources,
    /// Ends with an `EndOfFile`, unless it is empty.
    tokens: Vec<Token>,
    position: usize,
    /// How many statements and expressions enclose the next token. It is limited, to protect the stack.
    depth: usize,
    /// Whether an argument of a rule is being read. A `FOR` there belongs to the rule, not the argument.
    is_in_argument: bool,
    /// The first token of the latest statement in this block.
    statement_start: Option<usize>,
    /// Whether this block has had an error that did not end it.
    has_faulty_body: bool,
    /// The links of the chains, such as `a AND b AND c`, that are still being read. A finished chain moves
    /// its links to a vector of exactly the right size.
    logic_links: Vec<Link<Connective>>,
    operator_links: Vec<Link<Operator>>,
    tree: Tree,
    diagnostics: Vec<Diagnostic>,
    /// The role of each token. It is `None` unless the parse is for the pretty-printer.
    notes: Option<Notes>,
}

/// Parses all that `reader` has read.
pub(crate) fn parse(reader: Reader) -> (Sources, Tree, Vec<Diagnostic>) {
    let Reader {
        sources,
        tokens,
        comments,
        diagnostics,
        usage,
        ..
    } = reader;
    let mut parser = Parser::new(&sources, tokens, comments, diagnostics, usage);
    parser.blocks();
    let Parser {
        tree, diagnostics, ..
    } = parser;
    (sources, tree, diagnostics)
}

/// Parses one file for the part that each of its tokens plays.
pub(super) fn parse_outline(reader: Reader) -> Result<Outline, Vec<Diagnostic>> {
    let Reader {
        sources,
        tokens,
        comments,
        diagnostics,
        usage,
        ..
    } = reader;
    let mut parser = Parser::new(&sources, tokens, comments, diagnostics, usage);
    parser.notes = Some(Notes::new(parser.tokens.len()));
    parser.blocks();
    let Parser {
        tokens,
        notes,
        tree,
        mut diagnostics,
        ..
    } = parser;
    diagnostics.retain(Diagnostic::is_error);
    match notes {
        Some(notes) if diagnostics.is_empty() => {
            Ok(notes.into_outline(sources, &tokens, tree.comments))
        }
        _ => {
            let diagnostics = suggest_capitals(diagnostics, &sources);
            Err(Diagnostic::arrange(diagnostics, &sources))
        }
    }
}

impl<'a> Parser<'a> {
    fn new(
        sources: &'a Sources,
        tokens: Vec<Token>,
        mut comments: Vec<Span>,
        diagnostics: Vec<Diagnostic>,
        usage: Usage,
    ) -> Parser<'a> {
        comments.sort_unstable_by_key(|comment| comment.start);
        let token_count = tokens
            .iter()
            .filter(|token| token.kind != TokenKind::EndOfFile)
            .count();
        Parser {
            sources,
            tokens,
            position: 0,
            depth: 0,
            is_in_argument: false,
            statement_start: None,
            has_faulty_body: false,
            logic_links: Vec::new(),
            operator_links: Vec::new(),
            tree: Tree {
                comments,
                token_count,
                usage,
                blocks: Vec::with_capacity(token_count / 8),
                // About every other token is a name, and most names are used a few times.
                symbols: Symbols::with_capacity(token_count / 5),
            },
            diagnostics,
            notes: None,
        }
    }

    fn blocks(&mut self) {
        while self.position < self.tokens.len() {
            if self.peek().kind == TokenKind::EndOfFile {
                self.position += 1;
                continue;
            }
            let start = self.position;
            (self.statement_start, self.has_faulty_body) = (None, false);
            let outcome = if self.at_loose_statements() {
                self.rule_body().map(drop)
            } else {
                self.block()
            };
            if let Err(diagnostic) = outcome {
                self.diagnostics.push(diagnostic);
                self.position = self.position.max(start + 1);
                (self.depth, self.is_in_argument) = (0, false);
                self.skip_rest_of_block(start);
            }
        }
    }

    /// Whether statements outside any rule come next. The pretty-printer allows them, because it reads one
    /// file alone, and the rule may start in a file that includes this one or that this one includes.
    fn at_loose_statements(&self) -> bool {
        let opens_fragment = || {
            let mut opening = self.tokens[self.position..]
                .iter()
                .filter_map(|token| token.keyword());
            let is_first = self.position == 0 || self.previous().kind == TokenKind::ExtensionList;
            is_first && opening.next().is_some_and(|first| !first.starts_block())
        };
        self.notes.is_some()
            && !self.at_block_end()
            && (self.peek().is(Keyword::Include) || opens_fragment())
    }

    /// Whether the file that holds the next token asks for `extension`.
    fn uses(&self, extension: Extension) -> bool {
        self.tree.usage.at(self.peek().span, extension)
    }

    /// Records the part that the next token plays.
    fn note(&mut self, role: Role) {
        self.note_at(self.position, role);
    }

    fn note_previous(&mut self, role: Role) {
        self.note_at(self.position.saturating_sub(1), role);
    }

    fn note_at(&mut self, position: usize, role: Role) {
        if let Some(notes) = &mut self.notes {
            notes.set(position, role, self.depth);
        }
    }

    /// Skips the file name after an `INCLUDE`. Only the pretty-printer's tokens still hold `INCLUDE`s.
    fn included_file(&mut self) {
        self.note(Role::Verbatim);
        self.advance();
    }
}
