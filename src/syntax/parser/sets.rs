//! The operators on periods and bands. Their words are keywords only in files that ask for them.

use super::expressions::TOO_DEEP;
use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic};
use crate::syntax::tree::{Expression, Link};
use crate::syntax::{Extension, Keyword};
use crate::value::{Operator, Property, UnaryOperator};

impl Parser<'_> {
    /// All that binds more tightly than a comparison.
    pub(super) fn sets(&mut self) -> Parsed<Expression> {
        let first = self.sum()?;
        if self.uses(Extension::Periods) {
            self.sets_from(first)
        } else {
            Ok(first)
        }
    }

    #[inline(never)]
    fn sets_from(&mut self, first: Expression) -> Parsed<Expression> {
        let is_bare_count = !self.previous().is(Keyword::End)
            && matches!(
                first,
                Expression::Unary(
                    UnaryOperator::Set(Property::Length | Property::Span | Property::Count),
                    ..
                )
            );
        if is_bare_count
            && matches!(
                self.peek().keyword(),
                Some(Keyword::Union | Keyword::Intersection | Keyword::Except | Keyword::Exclusive)
            )
        {
            let hint = "to measure the result, put BEGIN after OF and END after the last set";
            self.diagnostics.push(
                Diagnostic::warning(
                    Code::MeasuresOneNumber,
                    first.span(),
                    "this is measured first, and then used as a set of one number",
                )
                .hint(hint),
            );
        }
        let first = self.range_from(first)?;
        let range = |parser: &mut Self| parser.sum().and_then(|first| parser.range_from(first));
        let sets = self.chain_from(first, range, Self::set_operator)?;
        if self.eat(Keyword::Exclusive) {
            return Err(self.missing(
                Code::MissingKeyword,
                "expected UNION after EXCLUSIVE",
                "EXCLUSIVE UNION gives what is in one set or the other, but not in both",
            ));
        }
        Ok(sets)
    }

    fn range_from(&mut self, first: Expression) -> Parsed<Expression> {
        self.chain_from(first, Self::sum, |parser| {
            parser.eat(Keyword::Through).then_some(Operator::Through)
        })
    }

    fn set_operator(&mut self) -> Option<Operator> {
        let (operator, length) = match self.peek().keyword()? {
            Keyword::Union => (Operator::Union, 1),
            Keyword::Intersection => (Operator::Intersection, 1),
            Keyword::Except => (Operator::Except, 1),
            Keyword::Exclusive if self.peek_at(1).is(Keyword::Union) => {
                (Operator::ExclusiveUnion, 2)
            }
            _ => return None,
        };
        self.position += length;
        Some(operator)
    }

    /// `START OF x` and its like, `ITEM n OF x`, `OUTSIDE x` or `WEEKDAY x`.
    #[inline(never)]
    pub(super) fn property(&mut self, keyword: Keyword) -> Parsed<Expression> {
        let start = self.advance().span;
        let operator = match keyword {
            Keyword::Item => return self.item(),
            Keyword::Weekday => UnaryOperator::Weekday,
            Keyword::Outside => UnaryOperator::Set(Property::Outside),
            Keyword::Start => UnaryOperator::Set(Property::Start),
            Keyword::Finish => UnaryOperator::Set(Property::Finish),
            Keyword::Span => UnaryOperator::Set(Property::Span),
            Keyword::Length => UnaryOperator::Set(Property::Length),
            Keyword::Envelope => UnaryOperator::Set(Property::Envelope),
            _ => UnaryOperator::Set(Property::Count),
        };
        if !self.eat(Keyword::Of) && !matches!(keyword, Keyword::Weekday | Keyword::Outside) {
            let word = self.sources.text(start);
            let hint = format!(
                "write {word} OF and then a value; to use {word} as an ordinary word, write it in lower case or as \\{word}"
            );
            return Err(self.missing(
                Code::MissingKeyword,
                &format!("missing keyword OF after {word}"),
                &hint,
            ));
        }
        let operand = self.nested(TOO_DEEP, Self::prefixed)?;
        if keyword == Keyword::Count && self.peek().is(Keyword::Where) {
            return self.count_where(start, operand);
        }
        let span = start.to(self.previous().span);
        Ok(Expression::Unary(operator, span, Box::new(operand)))
    }

    fn item(&mut self) -> Parsed<Expression> {
        let start = self.previous().span;
        let place = self.nested(TOO_DEEP, Self::sum)?;
        self.check_depth(TOO_DEEP, place.height())?;
        self.expect(
            Keyword::Of,
            "missing keyword OF after ITEM",
            "for example, ITEM 2 OF the time spent abroad",
        )?;
        let link = Link {
            operator: Operator::Item,
            span: start.to(self.previous().span),
            operand: self.nested(TOO_DEEP, Self::prefixed)?,
        };
        Ok(Expression::Operation(Box::new(place), vec![link]))
    }
}
