//! What an operator suggests about operands whose types are not declared.

use crate::value::{Kind, Operator, Type};

const DATE: Type = Type::plain(Kind::Date);
const INTEGER: Type = Type::plain(Kind::Integer);
const NUMBER: Type = Type::plain(Kind::Number);
const STRING: Type = Type::plain(Kind::String);
const TIME: Type = Type::plain(Kind::Time);

pub(super) type Wanted = (Option<Type>, Option<Type>);

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub ty: Option<Type>,
    /// Empty unless the operand is a single name.
    pub name: &'a str,
}

impl Operand<'_> {
    fn is(self, kind: Kind) -> bool {
        self.ty.is_some_and(|ty| ty.kind == kind)
    }

    fn is_plain_number(self) -> bool {
        self.ty.is_some_and(is_plain_number)
    }

    fn if_untyped(self, ty: Option<Type>) -> Option<Type> {
        if self.ty.is_none() { ty } else { None }
    }

    /// The type of what is compared with this. A height above 6 feet need not be whole feet.
    fn comparable(self) -> Option<Type> {
        self.ty.map(Type::with_fractions)
    }

    /// The last resort: "the date of …" is a date.
    pub(super) fn type_in_name(self) -> Option<Type> {
        let head = self.name.split(" of ").next().unwrap_or_default();
        head.split(' ').find_map(|word| match word {
            "date" | "day" | "deadline" => Some(DATE),
            "time" => Some(TIME),
            _ => None,
        })
    }
}

fn is_plain_number(ty: Type) -> bool {
    matches!(ty.kind, Kind::Integer | Kind::Number) && (!ty.has_unit() || ty.is_percentage())
}

/// The types that the two operands should have, given the type `result` that the whole should.
pub(super) fn wanted_operands(
    operator: Operator,
    left: Operand,
    right: Operand,
    result: Option<Type>,
    may_guess: bool,
) -> Wanted {
    let guess = |ty: Type| may_guess.then_some(ty);
    match operator {
        Operator::In | Operator::Matches => (Some(STRING), Some(STRING)),
        Operator::Equal | Operator::NotEqual if left.ty.or(right.ty).is_none() => {
            let ty = left
                .type_in_name()
                .filter(|&ty| Some(ty) == right.type_in_name())
                .and_then(guess);
            (ty, ty)
        }
        Operator::Equal | Operator::NotEqual => (right.comparable(), left.comparable()),
        Operator::Less | Operator::LessEqual | Operator::Greater | Operator::GreaterEqual => {
            if left.ty.or(right.ty).is_some() {
                return (right.comparable(), left.comparable());
            }
            let named = left.type_in_name().or(right.type_in_name());
            // Operands that are themselves sums make their own guesses.
            let ty = named
                .or((!left.name.is_empty() && !right.name.is_empty()).then_some(NUMBER))
                .and_then(guess);
            (ty, ty)
        }
        Operator::Plus | Operator::Minus => {
            summands(operator == Operator::Minus, left, right, result, may_guess)
        }
        Operator::Times | Operator::Divided | Operator::Mod => {
            let measured = result.filter(|&ty| ty.is_numeric() && !is_plain_number(ty));
            let number = guess(if operator == Operator::Mod {
                INTEGER
            } else {
                NUMBER
            });
            // The result's unit comes from one operand, if the other is a plain number.
            let left_has_unit = right.is_plain_number() || (right.ty.is_none() && may_guess);
            let right_has_unit = operator == Operator::Times && left.is_plain_number();
            let for_left = if left_has_unit { measured } else { None };
            let for_right = if right_has_unit { measured } else { None };
            (
                left.if_untyped(for_left.or(number)),
                right.if_untyped(for_right.or(number)),
            )
        }
        _ => (None, None),
    }
}

fn summands(
    subtracts: bool,
    left: Operand,
    right: Operand,
    result: Option<Type>,
    may_guess: bool,
) -> Wanted {
    let guess = |ty: Type| may_guess.then_some(ty);
    let is_moment = |ty: &Type| matches!(ty.kind, Kind::Date | Kind::Time);
    if let Some(moment) = left.ty.filter(is_moment) {
        let for_right = match result {
            _ if !subtracts => guess(
                right
                    .type_in_name()
                    .filter(|ty| *ty == TIME && moment == DATE)
                    .unwrap_or(INTEGER),
            ),
            Some(result) => Some(if is_moment(&result) { INTEGER } else { moment }),
            None => guess(right.type_in_name().map_or(INTEGER, |_| moment)),
        };
        return (None, right.if_untyped(for_right));
    }
    if let Some(moment) = right.ty.filter(is_moment) {
        let is_date_and_time = moment.kind == Kind::Time && result == Some(DATE);
        let for_left = if is_date_and_time {
            Some(DATE)
        } else if subtracts {
            Some(moment)
        } else {
            guess(INTEGER)
        };
        return (left.if_untyped(for_left), None);
    }
    if let Some(moment) = result.filter(is_moment) {
        return (
            left.if_untyped(Some(moment)),
            right.if_untyped(guess(INTEGER)),
        );
    }
    if left.is(Kind::String) || right.is(Kind::String) || result == Some(STRING) {
        return (Some(STRING), Some(STRING));
    }
    if left.ty.is_none() && right.ty.is_some_and(Type::is_duration) {
        return (result.or(guess(left.type_in_name().unwrap_or(DATE))), None);
    }
    let subtracts_moment = subtracts && right.type_in_name().is_some();
    if left.ty.is_none()
        && (result.is_none() || subtracts_moment)
        && let Some(moment) = left.type_in_name()
    {
        let for_right = if subtracts_moment { moment } else { INTEGER };
        return (guess(moment), right.if_untyped(guess(for_right)));
    }
    let measured = [left.ty, right.ty]
        .into_iter()
        .flatten()
        .find(|&ty| ty.is_numeric() && !is_plain_number(ty));
    let shared = measured
        .or(result.filter(|ty| ty.is_numeric()))
        .or(guess(NUMBER));
    (left.if_untyped(shared), right.if_untyped(shared))
}
