//! Expressions, from the loosest binding to the tightest.

use super::{Parsed, Parser};
use crate::source::{Code, Diagnostic};
use crate::syntax::outline::Role;
use crate::syntax::tree::{Connective, Expression, Link, Name};
use crate::syntax::{Extension, Keyword};
use crate::value::{Operator, TimeUnit, UnaryOperator};

const OR_EQUAL: &str = "for 'or equal to', write GREATEREQUAL or LESSEQUAL";
pub(super) const TOO_DEEP: &str = "out of expression space";

/// An operator that joins a chain of operands, as `AND` does in `a AND b AND c`.
pub(super) trait Joiner: Sized {
    fn unfinished<'p>(parser: &'p mut Parser) -> &'p mut Vec<Link<Self>>;

    fn join(first: Box<Expression>, links: Vec<Link<Self>>) -> Expression;
}

impl Joiner for Connective {
    fn unfinished<'p>(parser: &'p mut Parser) -> &'p mut Vec<Link<Self>> {
        &mut parser.logic_links
    }

    fn join(first: Box<Expression>, links: Vec<Link<Self>>) -> Expression {
        Expression::Logic(first, links)
    }
}

impl Joiner for Operator {
    fn unfinished<'p>(parser: &'p mut Parser) -> &'p mut Vec<Link<Self>> {
        &mut parser.operator_links
    }

    fn join(first: Box<Expression>, links: Vec<Link<Self>>) -> Expression {
        Expression::Operation(first, links)
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        self.logic(Self::conjunction, [Keyword::Or, Keyword::OrWith])
    }

    fn conjunction(&mut self) -> Parsed<Expression> {
        self.logic(Self::tight_disjunction, [Keyword::And, Keyword::AndWith])
    }

    fn tight_disjunction(&mut self) -> Parsed<Expression> {
        self.logic(Self::negation, [Keyword::AndOr, Keyword::AndOrWith])
    }

    fn logic(
        &mut self,
        operand: impl Fn(&mut Self) -> Parsed<Expression>,
        [lazy, eager]: [Keyword; 2],
    ) -> Parsed<Expression> {
        let connective = |parser: &mut Self| {
            if !parser.eat(lazy) && !parser.eat(eager) {
                return None;
            }
            parser.note_previous(Role::Connective);
            Some(Connective {
                is_and: lazy == Keyword::And,
                reads_all: parser.previous().is(eager),
                binds_tightly: lazy == Keyword::AndOr,
            })
        };
        // Most operands are one name, which need not pass through every tighter level.
        let operand = |parser: &mut Self| {
            if parser.at_lone_operand(lazy) {
                parser.name_or_string()
            } else {
                operand(parser)
            }
        };
        self.chain(operand, connective)
    }

    /// Whether a descriptor is next, and what follows it plainly binds no tighter than `connective`.
    #[inline]
    fn at_lone_operand(&self, connective: Keyword) -> bool {
        use Keyword::*;
        self.peek().is_descriptor()
            && self.peek_at(1).keyword().is_some_and(|next| match next {
                Or | OrWith | Then | Else | End => true,
                And | AndWith => connective != Or,
                AndOr | AndOrWith => connective == AndOr,
                _ => next.starts_block(),
            })
    }

    /// `NOT` covers a whole comparison, so `NOT x EQUALS 1` means what it says.
    fn negation(&mut self) -> Parsed<Expression> {
        let keyword = self.peek().span;
        if self.eat(Keyword::Not) {
            let operand = self.nested(TOO_DEEP, Self::negation)?;
            return Ok(Expression::Not(
                keyword.to(self.previous().span),
                Box::new(operand),
            ));
        }
        let first = self.sets()?;
        let Some(length) = self.exclusion_at(0) else {
            return self.chain_from(first, Self::sets, Self::comparison);
        };
        let start = self.peek().span;
        self.position += length;
        let link = Link {
            operator: Operator::In,
            span: start.to(self.previous().span),
            operand: self.sets()?,
        };
        let inclusion = Expression::Operation(Box::new(first), vec![link]);
        Ok(Expression::Not(
            keyword.to(self.previous().span),
            Box::new(inclusion),
        ))
    }

    /// The number of keywords that spell `IS NOT IN`, if it starts at the token `ahead`.
    #[inline]
    fn exclusion_at(&self, ahead: usize) -> Option<usize> {
        let not = usize::from(self.peek_at(ahead).is(Keyword::Is));
        (self.peek_at(ahead + not).is(Keyword::Not)
            && self.peek_at(ahead + not + 1).is(Keyword::In))
        .then_some(not + 2)
    }

    fn comparison(&mut self) -> Option<Operator> {
        let (operator, length) = self.comparison_at(0)?;
        self.position += length;
        Some(operator)
    }

    /// Whether the token `ahead` is the `IS` of an assignment and not the start of a comparison.
    pub(super) fn at_assigning_is(&self, ahead: usize) -> bool {
        self.peek_at(ahead).is(Keyword::Is)
            && self.comparison_at(ahead).is_none()
            && self.exclusion_at(ahead).is_none()
    }

    /// A comparison's operator, and the number of keywords that spell it.
    fn comparison_at(&self, ahead: usize) -> Option<(Operator, usize)> {
        let mut end = ahead;
        let mut skip = |keyword: Keyword| {
            let found = self.peek_at(end).is(keyword);
            end += usize::from(found);
            found
        };
        skip(Keyword::Is);
        let negated = skip(Keyword::Not);
        let operator = match (self.peek_at(end).keyword()?, negated) {
            (Keyword::Equal, false) => Operator::Equal,
            (Keyword::Equal, true) | (Keyword::NotEqual, false) => Operator::NotEqual,
            (Keyword::Less, false) | (Keyword::GreaterEqual, true) => Operator::Less,
            (Keyword::Greater, false) | (Keyword::LessEqual, true) => Operator::Greater,
            (Keyword::LessEqual, false) | (Keyword::Greater, true) => Operator::LessEqual,
            (Keyword::GreaterEqual, false) | (Keyword::Less, true) => Operator::GreaterEqual,
            (Keyword::In, false) => Operator::In,
            (Keyword::Matches, false) => Operator::Matches,
            _ => return None,
        };
        let has_filler = matches!(
            self.peek_at(end + 1).keyword(),
            Some(Keyword::Than | Keyword::To)
        );
        Some((operator, end + 1 + usize::from(has_filler) - ahead))
    }

    pub(super) fn sum(&mut self) -> Parsed<Expression> {
        let operator = |parser: &mut Self| {
            let operator = match parser.peek().keyword()? {
                Keyword::Plus => Operator::Plus,
                Keyword::Minus => Operator::Minus,
                _ => return None,
            };
            parser.advance();
            Some(operator)
        };
        self.chain(Self::product, operator)
    }

    fn product(&mut self) -> Parsed<Expression> {
        let operator = |parser: &mut Self| {
            let operator = match parser.peek().keyword()? {
                Keyword::Times => Operator::Times,
                Keyword::Divided => Operator::Divided,
                Keyword::Mod => Operator::Mod,
                Keyword::Div => Operator::Div,
                Keyword::Modulo => Operator::Modulo,
                _ => return None,
            };
            parser.advance();
            if operator == Operator::Divided {
                parser.eat(Keyword::By);
            }
            Some(operator)
        };
        self.chain(Self::factor, operator)
    }

    fn chain<T: Joiner>(
        &mut self,
        operand: impl Fn(&mut Self) -> Parsed<Expression>,
        operator: impl Fn(&mut Self) -> Option<T>,
    ) -> Parsed<Expression> {
        let first = operand(self)?;
        self.chain_from(first, operand, operator)
    }

    #[inline]
    pub(super) fn chain_from<T: Joiner>(
        &mut self,
        first: Expression,
        operand: impl Fn(&mut Self) -> Parsed<Expression>,
        operator: impl Fn(&mut Self) -> Option<T>,
    ) -> Parsed<Expression> {
        let base = T::unfinished(self).len();
        loop {
            let start = self.peek().span;
            let Some(operator) = operator(self) else {
                break;
            };
            let link = Link {
                operator,
                span: start.to(self.previous().span),
                operand: operand(self)?,
            };
            T::unfinished(self).push(link);
        }
        let links = T::unfinished(self);
        Ok(if links.len() == base {
            first
        } else {
            T::join(Box::new(first), links.split_off(base))
        })
    }

    fn factor(&mut self) -> Parsed<Expression> {
        let start = self.peek().span;
        let operand = self.prefixed()?;
        let Some(time_unit) = self.peek().keyword().and_then(time_unit_of) else {
            return Ok(operand);
        };
        let span = start.to(self.advance().span);
        Ok(Expression::Unary(
            UnaryOperator::Duration(time_unit),
            span,
            Box::new(operand),
        ))
    }

    #[inline]
    pub(super) fn prefixed(&mut self) -> Parsed<Expression> {
        self.bound(false)
    }

    pub(super) fn unbound(&mut self) -> Parsed<Expression> {
        use Keyword::*;
        let token = self.peek();
        if token.is_descriptor() {
            return self.name_or_string();
        }
        let operator = match token.keyword() {
            Some(Begin) => return self.bracketed(),
            Some(Unknown) => return self.unknown(),
            Some(Not) => return self.negation(),
            Some(Include) => {
                self.advance();
                self.note(Role::Verbatim);
                return self.name_or_string();
            }
            Some(
                keyword @ (Start | Finish | Span | Length | Count | Envelope | Item | Outside
                | Weekday),
            ) => {
                return self.property(keyword);
            }
            Some(keyword @ (Sum | Minimum | Maximum | Any | Apply | Note)) => {
                return self.record_expression(keyword);
            }
            Some(All) if self.uses(Extension::Records) => return self.record_expression(All),
            Some(Minus) => UnaryOperator::Negate,
            Some(Plus) => UnaryOperator::Identity,
            Some(keyword @ (Day | Month | Year | Hour | Minute | Second)) => {
                UnaryOperator::Part(time_unit_of(keyword).unwrap_or(TimeUnit::Day))
            }
            _ => return Err(self.missing_factor()),
        };
        self.advance();
        let operand = self.nested(TOO_DEEP, Self::prefixed)?;
        Ok(Expression::Unary(
            operator,
            token.span.to(self.previous().span),
            Box::new(operand),
        ))
    }

    fn bracketed(&mut self) -> Parsed<Expression> {
        self.note(Role::Opening);
        let begin = self.advance().span;
        let inner = self.nested(TOO_DEEP, |parser| parser.enclosed(Self::expression))?;
        // One bracket can hold several levels of operators, and the checker recurses for each level.
        self.check_depth(TOO_DEEP, inner.height())?;
        if self.eat(Keyword::End) {
            self.note_previous(Role::Closing);
            return Ok(inner);
        }
        Err(
            Diagnostic::error(Code::MissingEnd, begin, "missing keyword END")
                .hint("BEGIN and END work as brackets, and this BEGIN is never closed"),
        )
    }

    /// `UNKNOWN` tests a fact. With no fact after it, it is the uncertain value.
    fn unknown(&mut self) -> Parsed<Expression> {
        let keyword = self.advance().span;
        if self.peek().is(Keyword::Begin)
            && self.peek_at(1).is_descriptor()
            && self.peek_at(2).is(Keyword::End)
        {
            self.advance();
            let fact = self.fact_name("", "")?;
            self.advance();
            return Ok(Expression::Unknown(fact));
        }
        if self.peek().is_descriptor() {
            return self.fact_name("", "").map(Expression::Unknown);
        }
        if self.peek().is(Keyword::Begin) {
            return Err(self.missing(
                Code::MissingFactName,
                "expected fact name after UNKNOWN",
                "UNKNOWN tests one fact; join several tests with AND or OR",
            ));
        }
        Ok(Expression::Name(Name {
            symbol: self.tree.symbols.intern("unknown"),
            span: keyword,
        }))
    }

    fn missing_factor(&self) -> Diagnostic {
        use Keyword::*;
        let last = self.sources.text(self.previous().span);
        let hint = format!("a fact or a value must follow {last}");
        let is_over = self.at_block_end()
            || matches!(
                self.peek().keyword(),
                Some(Then | Else | End | Do | Until | When | Assert | If)
            );
        if is_over {
            let hint = match self.previous().keyword() {
                Some(If | While | Until) => format!("a condition must follow {last}"),
                Some(And | Or | AndOr | AndWith | OrWith | AndOrWith) => {
                    format!("add another condition, or remove {last}")
                }
                _ => hint,
            };
            return self.missing(
                Code::MissingFactor,
                "expected factor before end of expression",
                &hint,
            );
        }
        match self.peek().keyword() {
            Some(Or) if self.peek_at(1).is(Equal) => {
                self.unexpected(Code::MissingFactor, "expected factor", OR_EQUAL)
            }
            Some(Equal) if self.previous().is(Or) => {
                self.unexpected(Code::MissingFactor, "expected factor", OR_EQUAL)
            }
            Some(
                And | Or | AndOr | AndWith | OrWith | AndOrWith | Times | Divided | Mod | Equal
                | Less | Greater | Is | Div | Modulo | Through | Union | Intersection | Except,
            ) => self.unexpected(Code::MissingFactor, "expected factor", hint),
            _ => self.unexpected(
                Code::MissingFactor,
                "missing factor",
                format!("{hint}\n{}", self.plain_word_hint()),
            ),
        }
    }
}

fn time_unit_of(keyword: Keyword) -> Option<TimeUnit> {
    use Keyword::*;
    Some(match keyword {
        Second | Seconds => TimeUnit::Second,
        Minute | Minutes => TimeUnit::Minute,
        Hour | Hours => TimeUnit::Hour,
        Day | Days => TimeUnit::Day,
        Week => TimeUnit::Week,
        Month | Months => TimeUnit::Month,
        Year | Years => TimeUnit::Year,
        _ => return None,
    })
}
