//! The type that an operand is expected to have, which settles what an ambiguous constant means.
//!
//! For example, `1948` is a whole year wherever a period is expected. Inference and the check of
//! expressions both use these functions, so that they read each constant alike.

use crate::syntax::tree::{Expression, Link, Name};
use crate::syntax::{Extension, Usage};
use crate::value::{Kind, Operator, Property, Type, UnaryOperator};

const PERIOD: Type = Type::plain(Kind::Period);

/// The type of a fact or constant, as far as it is known.
type Types<'a> = &'a dyn Fn(Name) -> Option<Type>;

/// The type expected of every operand of a chain of set operators, if any operand holds days.
pub(in crate::check) fn period_in_chain(
    first: &Expression,
    links: &[Link<Operator>],
    usage: &Usage,
    types: Types,
) -> Option<Type> {
    let Link { operator, span, .. } = *links.first()?;
    let takes_sets =
        operator.joins_sets() || (operator == Operator::In && usage.at(span, Extension::Periods));
    if !takes_sets {
        return None;
    }
    operands(first, links).find_map(|operand| days_in(operand, types))
}

/// No period is expected of a first operand that counts, as in `ITEM 1000 OF …` or `1000 PLUS …`.
pub(in crate::check) fn unless_count(
    expected: Option<Type>,
    links: &[Link<Operator>],
    types: Types,
) -> Option<Type> {
    let follows_count = |link: &Link<Operator>| match link.operator {
        Operator::Item => true,
        Operator::Plus => days_in(&link.operand, types).is_some(),
        _ => false,
    };
    expected.filter(|ty| ty.kind != Kind::Period || !links.first().is_some_and(follows_count))
}

/// The type expected of the operand of `property`, given the type expected of the whole.
pub(in crate::check) fn expected_under(
    property: Property,
    operand: &Expression,
    expected: Option<Type>,
) -> Option<Type> {
    match (property, operand) {
        (Property::Envelope | Property::Outside, _) => expected,
        (Property::Start | Property::Finish, _)
            if expected.is_some_and(|ty| matches!(ty.kind, Kind::Date | Kind::Period)) =>
        {
            expected?.as_set()
        }
        // `LENGTH OF 1948` must mean the year, since the length of one number is always 1.
        (_, Expression::Name(_)) => Some(PERIOD),
        _ => None,
    }
}

fn operands<'a>(
    first: &'a Expression,
    links: &'a [Link<Operator>],
) -> impl Iterator<Item = &'a Expression> {
    std::iter::once(first).chain(links.iter().map(|link| &link.operand))
}

/// The type of period that `expression` could serve as, judged only by the names in it.
fn days_in(expression: &Expression, types: Types) -> Option<Type> {
    match expression {
        Expression::Name(name) => (types(*name)?.as_set()).filter(|ty| ty.kind == Kind::Period),
        Expression::Unary(
            UnaryOperator::Set(
                Property::Start | Property::Finish | Property::Envelope | Property::Outside,
            ),
            _,
            operand,
        ) => days_in(operand, types),
        Expression::Operation(first, links) => {
            let mut found = operands(first, links).filter_map(|operand| days_in(operand, types));
            match links.first()?.operator {
                // One date less another is a number.
                Operator::Plus | Operator::Minus => match (found.next(), found.next()) {
                    (only, None) => only,
                    _ => None,
                },
                operator if operator.joins_sets() || operator == Operator::Item => found.next(),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether an operator's two sides measure the same thing, so that one explains the other.
pub(crate) fn takes_like_operands(operator: Operator) -> bool {
    !matches!(
        operator,
        Operator::Times
            | Operator::Divided
            | Operator::In
            | Operator::Matches
            | Operator::Div
            | Operator::Item
    )
}

/// The type that settles an ambiguous constant on the right of an operator.
pub(crate) fn expected_on_right(operator: Operator, left: Option<Type>) -> Option<Type> {
    let shifts_a_moment = |ty: &Type| {
        matches!(operator, Operator::Plus | Operator::Minus)
            && matches!(ty.kind, Kind::Date | Kind::Time | Kind::Period)
    };
    let like = left.filter(|ty| takes_like_operands(operator) && !shifts_a_moment(ty));
    if operator == Operator::Minus {
        return like.map(Type::expected_to_subtract);
    }
    like
}
