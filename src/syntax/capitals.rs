//! Finds words in lower case that were probably meant as keywords.
//!
//! Such a word is called a slip here. Legislation is full of "and", "or" and "if", so a word counts as
//! a slip only if it has the layout or the neighbouring keywords that the real keyword would have had.

use foldhash::HashMap;

use super::calculations::suggest_calculations;
use super::extension::suggest_using;
use super::lexer::{Token, lex};
use super::{Keyword, unquote};
use crate::english::{Lexicon, is_clause};
use crate::source::{Code, Diagnostic, Sources, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct LowerCaseKeyword {
    pub span: Span,
    pub keyword: &'static str,
    /// Where the rule or declaration that holds it starts and ends.
    block: Span,
}

const HEADING: &str = "RULE … PROVIDES";

/// Whether a fact name holds a word that could be a slip. This quick test saves lexing a file again
/// when none of its names does.
pub(crate) fn holds_keyword_in_any_case(name: &str) -> bool {
    let is_keyword = |word: &str| {
        ["and", "or", "if", "then", "else", "provides"]
            .iter()
            .any(|keyword| word.eq_ignore_ascii_case(keyword))
    };
    name.split(' ').any(is_keyword)
}

/// Adds to each error's hint the slip that probably caused it.
pub(crate) fn suggest_capitals(diagnostics: Vec<Diagnostic>, sources: &Sources) -> Vec<Diagnostic> {
    let mut slips_in: HashMap<u32, Vec<LowerCaseKeyword>> = HashMap::default();
    let mut explain = |error: &Diagnostic| {
        let lacks_rule = matches!(error.code(), Code::NoRules | Code::RuleUndefined);
        let span = match error.span() {
            Some(span) => span,
            None if lacks_rule => sources.spans().next()?,
            None => return None,
        };
        let file = sources.span_of(sources.file_at(span));
        let slips = slips_in
            .entry(file.start)
            .or_insert_with(|| lower_case_keywords(sources, file, &Lexicon::default()));
        if lacks_rule {
            return slips
                .iter()
                .take(1_000)
                .find(|slip| slip.keyword == HEADING)
                .copied();
        }
        let first = slips.partition_point(|slip| slip.block.end <= span.start);
        slips
            .get(first)
            .filter(|slip| {
                slip.block.start <= span.start
                    && slip.span.start <= span.end.max(sources.line_at(span).1.end)
            })
            .copied()
    };
    let with_hint = |error: Diagnostic| {
        let Some(slip) = error.is_error().then(|| explain(&error)).flatten() else {
            return error;
        };
        let hint = format!(
            "keywords must be in capitals, so line {} probably needs {}",
            sources.line_at(slip.span).0,
            slip.keyword
        );
        // The old hint is dropped if it names the same keyword, as it would only repeat the new one.
        match error.advice().filter(|advice| {
            error.span().is_some() && !slip.keyword.split(' ').any(|word| advice.contains(word))
        }) {
            Some(advice) => {
                let hint = format!("{hint}\notherwise, {advice}");
                error.hint(hint)
            }
            None => error.hint(hint),
        }
    };
    let mut diagnostics: Vec<Diagnostic> = diagnostics.into_iter().map(with_hint).collect();
    suggest_calculations(&mut diagnostics, sources);
    suggest_using(&mut diagnostics, sources);
    diagnostics
}

/// The slips in one file, in order, and at most one in each name.
pub(crate) fn lower_case_keywords(
    sources: &Sources,
    file: Span,
    lexicon: &Lexicon,
) -> Vec<LowerCaseKeyword> {
    let lexed = lex(sources.text(file), file.start as usize);
    let text = without_comments(sources.text(file), file.start, &lexed.comments);
    let starts_block = |token: &Token| token.keyword().is_some_and(Keyword::starts_block);
    let mut found = Vec::new();
    for tokens in lexed.tokens.chunk_by(|_, next| !starts_block(next)) {
        let block = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let count = |keyword| tokens.iter().filter(|token| token.is(keyword)).count();
        let lacks_then = count(Keyword::If) > count(Keyword::Only) + count(Keyword::Then);
        for (index, token) in tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| token.is_descriptor())
        {
            let start = (token.span.start - file.start) as usize;
            let descriptor = Descriptor {
                text: text
                    .get(start..start + token.span.range().len())
                    .unwrap_or_default(),
                indent: sources.indent_before(token.span).map(str::len),
                before: index
                    .checked_sub(1)
                    .and_then(|before| tokens[before].keyword()),
                after: tokens.get(index + 1).and_then(|after| after.keyword()),
                lacks_then,
            };
            found.extend(descriptor.slip(lexicon).map(|(word, keyword)| {
                let start = token.span.start as usize;
                LowerCaseKeyword {
                    span: Span::new(start + word.start..start + word.end),
                    keyword,
                    block,
                }
            }));
        }
    }
    found
}

/// Blanks out comments, so that offsets stay the same.
pub(super) fn without_comments(text: &str, offset: u32, comments: &[Span]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for comment in comments {
        let range = (comment.start - offset) as usize..(comment.end - offset) as usize;
        bytes[range]
            .iter_mut()
            .filter(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ');
    }
    String::from_utf8(bytes).unwrap_or_default()
}

struct Descriptor<'a> {
    text: &'a str,
    /// The width of the white space before the descriptor, if it starts its line.
    indent: Option<usize>,
    before: Option<Keyword>,
    after: Option<Keyword>,
    /// Whether its block has an `IF` with no `THEN`.
    lacks_then: bool,
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    start: usize,
    end: usize,
    /// The width of the white space before the word, if it starts a line other than the descriptor's first.
    indent: Option<usize>,
}

impl Word<'_> {
    fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }
}

/// The word that is a slip, and the keyword that it should have been.
type Found<'a> = Option<(Word<'a>, &'static str)>;

impl<'a> Descriptor<'a> {
    fn slip(&self, lexicon: &Lexicon) -> Found<'a> {
        use Keyword::*;
        if unquote(self.text).is_some() {
            return None;
        }
        let words = self.words();
        let is_text = self.before.is_some_and(|before| {
            matches!(
                before,
                Say | Paragraph
                    | Line
                    | Text
                    | Info
                    | Prompt
                    | As
                    | Call
                    | Next
                    | Link
                    | Authority
                    | Section
                    | Default
            )
        });
        let heading = self.heading(&words);
        if is_text || heading.is_some() {
            return heading;
        }
        if self.before.is_some_and(Keyword::starts_rule) {
            let provides = words
                .iter()
                .find(|word| word.is("provides") && self.after != Some(Provides));
            return provides.map(|&word| (word, "PROVIDES"));
        }
        self.only_if(&words)
            .or_else(|| self.conditional(&words))
            .or_else(|| self.connective(&words, lexicon))
    }

    fn words(&self) -> Vec<Word<'a>> {
        let (mut words, mut start, mut indent) = (Vec::new(), 0, None);
        for piece in self.text.split_inclusive([' ', '\t', '\n']) {
            let text = piece.trim_end();
            if text.is_empty() {
                indent = indent.map(|indent| indent + 1);
            } else {
                words.push(Word {
                    text,
                    start,
                    end: start + text.len(),
                    indent: indent.take(),
                });
            }
            if piece.ends_with('\n') {
                indent = Some(0);
            }
            start += piece.len();
        }
        words
    }

    fn starts_statement(&self) -> bool {
        use Keyword::*;
        matches!(
            self.before,
            Some(Provides | Then | Else | Assert | Begin | Do)
        )
    }

    fn is_assertion(&self) -> bool {
        self.starts_statement() && !matches!(self.after, Some(Keyword::Only | Keyword::Is))
    }

    /// A line that starts with "rule" and either ends with "provides" or is followed by `PROVIDES`.
    fn heading(&self, words: &[Word<'a>]) -> Found<'a> {
        let mut lines = words.chunk_by(|_, next| next.indent.is_none()).peekable();
        while let Some(line) = lines.next() {
            let opens_file = line[0].start == 0 && self.before.is_none();
            let opening = line
                .iter()
                .find(|word| !word.is("goal"))
                .filter(|word| word.is("rule"));
            let is_last = lines.peek().is_none();
            let is_closed = line.last().is_some_and(|word| word.is("provides"))
                && (!is_last || self.after != Some(Keyword::Only))
                || (is_last
                    && self.after == Some(Keyword::Provides)
                    && !self.before.is_some_and(Keyword::starts_rule));
            if let Some(&word) = opening
                && (opens_file || (line[0].indent == Some(0) && is_closed))
            {
                return Some((word, HEADING));
            }
        }
        None
    }

    fn only_if(&self, words: &[Word<'a>]) -> Found<'a> {
        let at = words
            .windows(2)
            .position(|pair| pair[0].is("only") && pair[1].is("if"));
        let Some(at) = at else {
            let dangling = words
                .last()
                .filter(|word| word.is("only") && self.after == Some(Keyword::If));
            return dangling.map(|&word| (word, "ONLY IF"));
        };
        let ends_line = words.get(at + 2).is_none_or(|next| next.indent.is_some());
        let is_slip = self.is_assertion() || (ends_line && self.after != Some(Keyword::Only));
        is_slip.then_some((
            Word {
                end: words[at + 1].end,
                ..words[at]
            },
            "ONLY IF",
        ))
    }

    fn conditional(&self, words: &[Word<'a>]) -> Found<'a> {
        let then = words.iter().find(|word| word.is("then"));
        let opening = words.first().filter(|word| word.is("if"));
        match (opening, then) {
            (Some(&word), None) if self.after == Some(Keyword::Then) && self.is_assertion() => {
                Some((word, "IF"))
            }
            (Some(&word), Some(_)) if self.starts_statement() => Some((word, "IF … THEN")),
            (_, Some(&word)) if self.lacks_then && self.after != Some(Keyword::Then) => {
                Some((word, "THEN"))
            }
            _ => {
                // "Someone else" and "anything else" are ordinary English.
                let is_else = |pair: &&[Word]| {
                    let is_pronoun = ["one", "body", "thing", "where", "or"]
                        .iter()
                        .any(|ending| pair[0].text.ends_with(ending));
                    pair[1].is("else") && !is_pronoun && self.before == Some(Keyword::Then)
                };
                words.windows(2).find(is_else).map(|pair| (pair[1], "ELSE"))
            }
        }
    }

    /// Finds "and" or "or" at a line break between two clauses. If the next line is indented further, the
    /// author has only wrapped one long name.
    fn connective(&self, words: &[Word<'a>], lexicon: &Lexicon) -> Found<'a> {
        /// Each test parses the whole name, so without a limit a long name would take quadratic time.
        const MOST_TESTS: usize = 4;
        if matches!(self.after, Some(Keyword::Only | Keyword::Is))
            || self.before.is_none_or(Keyword::starts_fact)
        {
            return None;
        }
        let is_level = |word: &Word| {
            word.indent
                .zip(self.indent)
                .is_some_and(|(indent, first)| indent <= first)
        };
        let is_at_break = |&at: &usize| {
            let next = &words[at + 1];
            (words[at].is("and") || words[at].is("or"))
                && (is_level(&words[at])
                    || is_level(next)
                    || (self.indent.is_none() && next.indent.is_some()))
        };
        let reads_as_clause = |words: &[Word]| {
            let texts: Vec<&str> = words.iter().map(|word| word.text).collect();
            is_clause(&texts.join(" "), lexicon)
        };
        let at = (2..words.len().saturating_sub(2))
            .filter(is_at_break)
            .take(MOST_TESTS)
            .find(|&at| reads_as_clause(&words[..at]) && reads_as_clause(&words[at + 1..]))?;
        Some((words[at], if words[at].is("and") { "AND" } else { "OR" }))
    }
}
