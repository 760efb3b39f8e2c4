//! Checks an expression, and gives its typed form and its type.
//!
//! Operands are checked first, left to right. Then the operator is resolved for their types, with any
//! conversion of units, so that the engine never has to look at a unit. An expected type passes the
//! other way, from an expression to its operands, but only to settle an ambiguous constant: `1948` is
//! a whole year where a period is expected.
//!
//! [`ExpressionChecker::expression`] has an arm for each form of expression. The forms of the `records`
//! extension are in [`records`], and [`warnings`] and [`cautions`] look for valid expressions that are
//! probably mistakes.

mod cautions;
pub(super) mod pro_rata;
mod records;
mod warnings;

use super::inference::expectations::{self, expected_on_right, takes_like_operands};
use super::model::{Catalogue, Expression, FactId, Step};
use super::names::lookup::FactLookup;
use super::warnings::Warnings;
use super::{Checked, error_at};
use crate::source::{Code, Diagnostic, Span, abridge};
use crate::syntax::tree::{self, Connective, Link, Name};
use crate::syntax::wording::extension_constant;
use crate::syntax::{Extension, Usage};
use crate::value::{
    Binary, Constant, Conversion, Defaults, Kind, Mismatch, Operator, Problem, Type, Unary,
    UnaryOperator, Value, read_constant,
};

const BOOLEAN: Type = Type::plain(Kind::Boolean);

pub(crate) type Typed = (Expression, Type);

/// The operator with which `WHEN` tests a fact. A set matches each value in it, so `WHEN March 2020`
/// matches any date in that month.
pub(crate) fn case_test(fact: Type, value: Type) -> Operator {
    if value.is_set() && !fact.is_set() {
        Operator::In
    } else {
        Operator::Equal
    }
}

/// Checks the expressions of one context. It changes nothing but the list of warnings.
#[derive(Clone, Copy)]
pub(crate) struct ExpressionChecker<'a> {
    pub catalogue: &'a Catalogue,
    pub facts: FactLookup<'a>,
    pub defaults: &'a Defaults,
    pub usage: &'a Usage,
    pub warnings: &'a Warnings,
}

impl ExpressionChecker<'_> {
    /// Checks any expression. `expected` only settles what an ambiguous constant means, so the caller
    /// must still test the type that is returned.
    pub(crate) fn expression(
        &self,
        expression: &tree::Expression,
        expected: Option<Type>,
    ) -> Checked<Typed> {
        match expression {
            tree::Expression::Name(name) => self.name(*name, expected),
            tree::Expression::Quoted(text) => {
                let linked = self.facts.text(&text.marked, text.span, None)?;
                if linked
                    .embedded
                    .iter()
                    .any(|&fact| self.catalogue.type_of(fact).record_kind().is_some())
                {
                    let hint = "a string can hold a name, as in 'the name of the child FOR the heir', once that is given to a fact";
                    return Err(Diagnostic::error(
                        Code::BadEmbedding,
                        text.span,
                        "record embedded in a string",
                    )
                    .hint(hint));
                }
                let string = if linked.embedded.is_empty() {
                    Expression::Constant(Value::Text(linked.marked.into()))
                } else {
                    Expression::Join(Box::new(linked), text.span)
                };
                Ok((string, Type::plain(Kind::String)))
            }
            tree::Expression::Unknown(name) => {
                let fact = self
                    .facts
                    .fact(
                        *name,
                        Code::MissingFactName,
                        "expected fact name after UNKNOWN",
                    )?
                    .fact;
                // A rule's own value is not in the fact store, and reading it asks nothing.
                let test = if self.catalogue.details(fact).hidden {
                    Expression::IsUncertain(Box::new(Expression::Fact(fact)))
                } else {
                    Expression::Unknown(fact)
                };
                Ok((test, BOOLEAN))
            }
            tree::Expression::Compound(span, compound) => self.compound(compound, *span, expected),
            tree::Expression::Not(_, operand) => Ok((
                self.condition(operand, "NOT value not boolean")?.negated(),
                BOOLEAN,
            )),
            tree::Expression::Logic(first, links) => self.logic(first, links),
            tree::Expression::Unary(operator, span, operand) => {
                let expected = match operator {
                    UnaryOperator::Negate | UnaryOperator::Identity => expected,
                    UnaryOperator::Part(time_unit) => Some(time_unit.whole()),
                    UnaryOperator::Duration(_)
                    | UnaryOperator::Weekday
                    | UnaryOperator::List(_) => None,
                    UnaryOperator::Set(property) => {
                        expectations::expected_under(*property, operand, expected)
                    }
                };
                let (value, ty) = self.expression(operand, expected)?;
                self.warn_of_property(*operator, ty, *span);
                let (unary, ty) = Unary::resolve(*operator, ty)
                    .map_err(|problem| self.type_error(*span, problem, [operand]))?;
                Ok((value.then(Step::Unary(unary), *span), ty))
            }
            tree::Expression::Operation(first, links) => self.operation(first, links, expected),
        }
    }

    /// An expression that must be true or false.
    pub(crate) fn condition(
        &self,
        expression: &tree::Expression,
        message: &str,
    ) -> Checked<Expression> {
        let (condition, ty) = self.expression(expression, Some(BOOLEAN))?;
        if ty.kind == Kind::Boolean {
            return Ok(condition);
        }
        let hint = format!(
            "this is {ty}, and something that is true or false is needed; compare it with a value, using EQUALS or GREATER THAN"
        );
        Err(self.type_error(
            expression.span(),
            Problem {
                code: Code::NotBoolean,
                message: message.to_owned(),
                hint: Some(hint),
            },
            [expression],
        ))
    }

    fn name(&self, name: Name, expected: Option<Type>) -> Checked<Typed> {
        match self.facts.meaning(name) {
            Some(meaning) => {
                let ty = self.catalogue.type_of(meaning.fact);
                if ty.kind != Kind::Boolean {
                    self.refuse_misspelt_quantity(meaning.fact, name.span)?;
                }
                Ok((
                    Expression::Fact(meaning.fact).negated_if(meaning.negated),
                    ty,
                ))
            }
            None => {
                let constant = self.marked_constant(
                    self.catalogue.symbols.get(name.symbol),
                    name.span,
                    expected,
                )?;
                constant.ok_or_else(|| {
                    Diagnostic::error(Code::MissingFactor, name.span, "expected factor")
                })
            }
        }
    }

    /// Refuses a name such as `3 kilgrams`, which would otherwise be a fact, and be asked.
    fn refuse_misspelt_quantity(&self, fact: FactId, span: Span) -> Checked<()> {
        let name = self.catalogue.marked_name(fact);
        if !name.starts_with(|c: char| c.is_ascii_digit())
            || self.facts.is_declared_or_assigned(fact)
        {
            return Ok(());
        }
        let unit =
            name.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | ' '));
        match Type::with_unit(Kind::Number, unit) {
            Err(problem) if !unit.contains(' ') => Err(error_at(span, problem)),
            _ => Ok(()),
        }
    }

    /// `None` if `text` is not a constant.
    pub(crate) fn constant(
        &self,
        text: &str,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Option<Typed>> {
        let marked = extension_constant(text, span, self.usage);
        self.marked_constant(marked.as_deref().unwrap_or(text), span, expected)
    }

    fn marked_constant(
        &self,
        text: &str,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Option<Typed>> {
        let read = read_constant(text, expected, self.defaults)
            .transpose()
            .map_err(|problem| error_at(span, problem))?;
        Ok(read.map(|(constant, ty)| {
            self.warn_of_full_stop(text, span, ty);
            self.warn_of_date_order(text, span, ty);
            let expression = match constant {
                Constant::Fixed(value) => Expression::Constant(value),
                Constant::Today => Expression::Today,
                Constant::Now => Expression::Now,
                Constant::Random => Expression::Random,
            };
            (expression, ty)
        }))
    }

    fn logic(&self, first: &tree::Expression, links: &[Link<Connective>]) -> Checked<Typed> {
        let message = match links.first().map(|link| link.operator) {
            Some(Connective { is_and: true, .. }) => "AND or AND/WITH argument(s) not boolean",
            Some(Connective {
                binds_tightly: true,
                ..
            }) => "AND/OR argument(s) not boolean",
            _ => "OR argument(s) not boolean",
        };
        let first = self.condition(first, message)?;
        let mut rest = Vec::with_capacity(links.len());
        for link in links {
            rest.push((link.operator, self.condition(&link.operand, message)?));
        }
        Ok((Expression::Logic(Box::new(first), rest), BOOLEAN))
    }

    fn operation(
        &self,
        first: &tree::Expression,
        links: &[Link<Operator>],
        expected: Option<Type>,
    ) -> Checked<Typed> {
        self.warn_of_birthday(first, links);
        let beside_first = links
            .first()
            .filter(|link| takes_like_operands(link.operator))
            .and_then(|link| self.facts.lone_fact(&link.operand));
        let expected = beside_first
            .map(|fact| self.catalogue.type_of(fact))
            .or(expected.filter(|ty| ty.kind != Kind::Boolean));
        let types = |name| self.name(name, None).ok().map(|(_, ty)| ty);
        let period = expectations::period_in_chain(first, links, self.usage, &types);
        let for_first = period.or(expectations::unless_count(expected, links, &types));
        links
            .iter()
            .try_fold(self.expression(first, for_first)?, |left, link| {
                let right = self.expression(
                    &link.operand,
                    period.or(expected_on_right(link.operator, Some(left.1))),
                )?;
                self.note_division(first, link, right.1);
                self.warn_of_operation(link.operator, [&left, &right], link.span);
                combine(link.operator, left, right, link.span)
                    .map_err(|problem| self.type_error(link.span, problem, [first, &link.operand]))
            })
    }

    /// Converts a value to the type of the fact that is to hold it.
    pub(crate) fn converted(
        &self,
        value: &tree::Expression,
        fact: FactId,
        ty: Type,
    ) -> Checked<Expression> {
        let span = value.span();
        let (expression, found) = self.expression(value, Some(ty))?;
        self.warn_of_rounding(value, fact, ty);
        self.note_product(fact, found, span);
        let mismatch = match Conversion::resolve(found, ty) {
            Ok(None) => return Ok(expression),
            Ok(Some(conversion)) => return Ok(expression.then(Step::Convert(conversion), span)),
            Err(mismatch) => mismatch,
        };
        if self.usage.at(span, Extension::Periods)
            && let Some(reading) = Conversion::reading(found, ty)
        {
            return Ok(expression.then(Step::Convert(reading), span));
        }
        let name = self.catalogue.fact_name(fact);
        let name = abridge(&name);
        let code = match mismatch {
            Mismatch::Unit => Code::IncompatibleUnits,
            Mismatch::Kind => Code::IllegalAssignment,
        };
        let message = match mismatch {
            Mismatch::Unit => format!("assignment to '{name}' involves incompatible units"),
            Mismatch::Kind if ty.kind == Kind::Boolean => {
                format!("non-boolean assignment to '{name}'")
            }
            Mismatch::Kind => format!("illegal assignment to '{name}'"),
        };
        let hint = Conversion::hint(found, ty);
        Err(self.facts.with_origin(
            self.type_error(
                span,
                Problem {
                    code,
                    message,
                    hint: Some(hint),
                },
                [value],
            ),
            fact,
        ))
    }

    /// An error that also shows where the facts among `operands` got their types.
    fn type_error<const N: usize>(
        &self,
        span: Span,
        problem: Problem,
        operands: [&tree::Expression; N],
    ) -> Diagnostic {
        let facts = operands
            .into_iter()
            .filter_map(|operand| self.facts.lone_fact(operand));
        facts.fold(error_at(span, problem), |error, fact| {
            self.facts.with_origin(error, fact)
        })
    }
}

/// Applies an operator. Testing for equality with `unknown` asks whether a value is uncertain.
pub(crate) fn combine(
    operator: Operator,
    left: Typed,
    right: Typed,
    span: Span,
) -> Result<Typed, Problem> {
    match (operator, left, right) {
        (
            Operator::Equal | Operator::NotEqual,
            (tested, _),
            (Expression::Constant(Value::Uncertain), _),
        )
        | (
            Operator::Equal | Operator::NotEqual,
            (Expression::Constant(Value::Uncertain), _),
            (tested, _),
        ) => Ok((
            Expression::IsUncertain(Box::new(tested)).negated_if(operator == Operator::NotEqual),
            BOOLEAN,
        )),
        (_, (left, left_type), (right, right_type)) => {
            let (binary, ty) = Binary::resolve(operator, left_type, right_type)?;
            Ok((left.then(Step::Binary(binary, right), span), ty))
        }
    }
}
