//! Finds statements that have run together for want of `ASSERT`.
//!
//! A name ends only at a keyword, so a conclusion on a new line becomes part of the name before it.
//! If `IS` or `ONLY IF` then has no fact, that is an error. Otherwise the program loads, and only the
//! layout and the English can show the mistake.

use super::{Parsed, Parser};
use crate::english::{Lexicon, is_clause};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Keyword;
use crate::syntax::capitals::without_comments;
use crate::syntax::tree::Statement;

/// A line that ends with one of these goes on to the next.
const UNFINISHED: &str = "a an the of to in on at by for from with under than that which who whom whose where when \
    whether if unless because and or but as is are was were be been has have had not any each before after until \
    while within between into over against upon about during since through without including knew knows believes believed satisfied shows proves considers";
const SUBJECT_OPENINGS: &str = "the a an it there you he she they this section";
const AUXILIARIES: &str = "is are was were has have must may shall can cannot does applies";

fn is_among(word: Option<&str>, list: &str) -> bool {
    word.is_some_and(|word| {
        list.split(' ')
            .any(|listed| listed.eq_ignore_ascii_case(word))
    })
}

/// One line of a descriptor, less its comments and the white space at its ends.
struct SourceLine {
    text: String,
    span: Span,
    indent: usize,
}

impl SourceLine {
    fn is_unfinished(&self) -> bool {
        self.text.ends_with([',', ':', '-'])
            || is_among(self.text.split(' ').next_back(), UNFINISHED)
    }

    /// Whether the line starts with what should have been a keyword, so that `ASSERT` would not mend it.
    fn opens_with_connective(&self) -> bool {
        is_among(self.text.split(' ').next(), "and or if then else otherwise")
    }

    fn opens_with_subject(&self) -> bool {
        let mut words = self.text.split(' ');
        let first = words.next();
        is_among(first, SUBJECT_OPENINGS)
            || (!is_among(first, UNFINISHED) && is_among(words.next(), AUXILIARIES))
    }
}

impl Parser<'_> {
    /// Warns of each line of the name just read that looks like a conclusion of its own.
    #[cold]
    pub(super) fn warn_of_run_on(&mut self, name: Span) {
        use Keyword::*;
        let Some(start) = self.statement_start else {
            return;
        };
        let opening = self.tokens[start];
        if matches!(opening.keyword(), Some(If | While | Case)) {
            return;
        }
        let margin = self.indent_of_line(opening.span);
        let lines = self.lines_of(name);
        let pieces: Vec<&[SourceLine]> = lines
            .chunk_by(|line, next| {
                next.indent > margin || line.is_unfinished() || !next.opens_with_subject()
            })
            .collect();
        let before = self
            .position
            .checked_sub(2)
            .and_then(|at| self.tokens[at].keyword());
        let is_value = matches!(
            before,
            Some(Is | Plus | Minus | Times | Divided | By | Mod | Than | To | Equal | Determine)
        );
        let reads_as_clause = |piece: &[SourceLine]| {
            let words: Vec<&str> = piece
                .iter()
                .flat_map(|line| line.text.split_whitespace())
                .collect();
            is_clause(&words.join(" "), &Lexicon::default())
        };
        for (index, pair) in pieces.windows(2).enumerate() {
            let is_assigned = index + 2 == pieces.len() && self.at_assigning_is(0);
            if ((index == 0 && is_value) || reads_as_clause(pair[0]))
                && (is_assigned || reads_as_clause(pair[1]))
            {
                let line = &pair[1][0];
                let mut hint = self.assert_hint(line);
                if matches!(before, Some(If | And | Or | AndOr | Not)) {
                    hint.push_str(
                        "\nif it goes on from the line above, put AND or OR between them",
                    );
                }
                hint.push_str("\nif it is all one name, indent this line further");
                let message = "this line is read as part of the name before it";
                self.diagnostics
                    .push(Diagnostic::warning(Code::MissingAssert, line.span, message).hint(hint));
            }
        }
    }

    /// At an `IS` or `ONLY IF` whose fact has become part of the descriptor before it: reports that,
    /// and reads the rest of the assignment, so that the next such error is found too.
    pub(super) fn assignment_without_assert(&mut self) -> Option<Parsed<Statement>> {
        let descriptor = self.previous();
        if !descriptor.is_descriptor()
            || !self.at_assignment()
            || self.worded_comparison().is_some()
        {
            return None;
        }
        let lines = self.lines_of(descriptor.span);
        let margin = self.indent_of_line(descriptor.span);
        let mut breaks = lines
            .windows(2)
            .filter(|pair| !pair[0].is_unfinished())
            .map(|pair| &pair[1]);
        // Under a name that starts its own line, a line that is indented further only continues the name.
        let may_be_indented =
            self.sources.indent_before(descriptor.span).is_none() || self.peek().is(Keyword::Only);
        let line = match breaks.clone().rfind(|line| line.indent <= margin) {
            Some(line) => line,
            None if may_be_indented => breaks.next_back()?,
            None => return None,
        };
        if line.opens_with_connective() {
            return None;
        }
        // The error says all that a warning about the same words would.
        self.diagnostics
            .pop_if(|warning| [Some(line.span), Some(descriptor.span)].contains(&warning.span()));
        let error = Diagnostic::error(
            Code::MissingAssert,
            line.span,
            "bad statement: ASSERT is missing",
        );
        self.diagnostics.push(error.hint(self.assert_hint(line)));
        self.has_faulty_body = true;
        self.statement_start = Some(self.position);
        self.eat(Keyword::Only);
        self.advance();
        Some(self.assigned_value().map(|_| Statement::Block(Vec::new())))
    }

    /// After the statement of a `THEN` or `ELSE`, which started at token `body`: warns if the next
    /// statement is indented as though it depended on the condition too.
    pub(super) fn warn_of_indent(&mut self, body: usize) {
        use Keyword::*;
        let next = self.peek();
        let indent = |span| self.sources.indent_before(span).map(str::len);
        if matches!(next.keyword(), Some(Assert | Say | Determine | Call | If))
            && let Some(width @ 1..) = indent(next.span)
            && indent(self.tokens[body].span) == Some(width)
            && width > self.indent_of_line(self.tokens[body.saturating_sub(1)].span)
        {
            let message = "this statement is indented under a condition, but does not depend on it";
            let hint = "THEN and ELSE each cover one statement; put BEGIN and END around several";
            self.diagnostics
                .push(Diagnostic::warning(Code::MisleadingIndent, next.span, message).hint(hint));
        }
    }

    fn at_assignment(&self) -> bool {
        self.at_assigning_is(0)
            || (self.peek().is(Keyword::Only) && self.peek_at(1).is(Keyword::If))
    }

    fn assert_hint(&self, line: &SourceLine) -> String {
        let mut hint =
            "a line break does not end a statement; put ASSERT at the start of this line"
                .to_owned();
        if let Some(start @ 1..) = self.statement_start
            && matches!(
                self.tokens[start - 1].keyword(),
                Some(Keyword::Then | Keyword::Else | Keyword::Do)
            )
            && line.indent > self.indent_of_line(self.tokens[start - 1].span)
        {
            hint.push_str(
                "\nif it depends on the condition too, put BEGIN and END around both statements",
            );
        }
        hint
    }

    /// The width of the white space that opens the line on which `span` starts.
    fn indent_of_line(&self, span: Span) -> usize {
        let line = self.sources.text(self.sources.line_at(span).1);
        line.len() - line.trim_start().len()
    }

    fn lines_of(&self, descriptor: Span) -> Vec<SourceLine> {
        let comments = &self.tree.comments;
        let first_from = |offset| comments.partition_point(|comment| comment.start < offset);
        let inside = &comments[first_from(descriptor.start)..first_from(descriptor.end)];
        let text = without_comments(self.sources.text(descriptor), descriptor.start, inside);
        let mut start = descriptor.start as usize;
        let mut lines = Vec::new();
        for line in text.split_inclusive('\n') {
            let (words, indent) = (line.trim(), line.len() - line.trim_start().len());
            if !words.is_empty() {
                let span = Span::new(start + indent..start + indent + words.len());
                lines.push(SourceLine {
                    text: words.to_owned(),
                    span,
                    indent,
                });
            }
            start += line.len();
        }
        lines
    }
}
