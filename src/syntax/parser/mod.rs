//! A recursive-descent parser. An error abandons its block, and parsing goes on at the next.

mod blocks;
mod cursor;
mod declarations;
mod descriptors;
mod expressions;
mod statements;

use super::Reader;
use super::lexer::{Token, TokenKind};
use super::tree::Tree;
use crate::source::{Diagnostic, Sources};

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a> {
    sources: &'a Sources,
    /// Ends with an `EndOfFile`, unless it is empty.
    tokens: Vec<Token>,
    position: usize,
    depth: usize,
    tree: Tree,
    diagnostics: Vec<Diagnostic>,
}

/// Parses all that `reader` has read.
pub(crate) fn parse(reader: Reader) -> (Sources, Tree, Vec<Diagnostic>) {
    let Reader {
        sources,
        tokens,
        mut comments,
        diagnostics,
        ..
    } = reader;
    comments.sort_unstable_by_key(|comment| comment.start);
    let token_count = tokens
        .iter()
        .filter(|token| token.kind != TokenKind::EndOfFile)
        .count();
    let tree = Tree {
        comments,
        token_count,
        ..Tree::default()
    };
    let mut parser = Parser {
        sources: &sources,
        tokens,
        position: 0,
        depth: 0,
        tree,
        diagnostics,
    };
    while parser.position < parser.tokens.len() {
        if parser.peek().kind == TokenKind::EndOfFile {
            parser.position += 1;
            continue;
        }
        let start = parser.position;
        if let Err(diagnostic) = parser.block() {
            parser.diagnostics.push(diagnostic);
            parser.position = parser.position.max(start + 1);
            parser.depth = 0;
            parser.skip_to_next_block();
        }
    }
    let Parser {
        tree, diagnostics, ..
    } = parser;
    (sources, tree, diagnostics)
}
