//! Hints for syntax errors that come of writing English, or another language, in place of keywords.

use super::Parser;
use crate::syntax::Keyword;
use crate::syntax::calculations::LONGEST_FORMULA;
use crate::syntax::comparisons::Comparison;

impl Parser<'_> {
    /// What to write, if the words around the next keyword show what their author meant.
    pub(super) fn rewording_hint(&self) -> Option<String> {
        if !self.previous().is_descriptor() {
            return None;
        }
        if let Some(comparison) = self.worded_comparison() {
            return Some(format!("write {comparison}"));
        }
        let words = self.sources.text(self.previous().span);
        let holds = |wanted: &str| words.split_whitespace().any(|word| word == wanted);
        if holds("THEN:") || holds("THEN,") {
            return Some(
                "a keyword needs a space on each side; remove the punctuation after THEN"
                    .to_owned(),
            );
        }
        let hint = match self.peek().keyword()? {
            Keyword::Than => {
                "the comparisons are IS GREATER THAN, IS LESS THAN, IS GREATEREQUAL TO and IS LESSEQUAL TO"
            }
            Keyword::Not if words.ends_with("BUT") => "in place of BUT NOT, write AND NOT",
            Keyword::Is if holds("OTHERWISE") => "in place of OTHERWISE, write ELSE",
            _ if holds("=") => "in place of =, write IS to give a value, or EQUALS to compare",
            _ => return None,
        };
        Some(hint.to_owned())
    }

    /// The yscript for a comparison such as `the age IS AT LEAST 18`, when its `IS` is next.
    pub(super) fn worded_comparison(&self) -> Option<String> {
        use Keyword::*;
        if !self.peek().is(Is) {
            return None;
        }
        let is_between =
            self.sources.text(self.peek_at(1).span).split(' ').next() == Some("BETWEEN");
        let tokens = self.tokens[self.position..]
            .iter()
            .take(5)
            .enumerate()
            .take_while(|&(index, token)| {
                index == 0
                    || token.is_descriptor()
                    || matches!(token.keyword(), Some(Not | Than | To | In))
                    || (is_between && token.is(And))
            });
        let words = tokens.flat_map(|(_, token)| self.sources.text(token.span).lines().next());
        let words = words
            .flat_map(str::split_whitespace)
            .collect::<Vec<_>>()
            .join(" ");
        let subject = self
            .sources
            .text(self.previous().span)
            .lines()
            .next_back()?
            .trim();
        if words.len() + subject.len() > LONGEST_FORMULA {
            return None;
        }
        Some(Comparison::read(&words)?.written(subject))
    }
}
