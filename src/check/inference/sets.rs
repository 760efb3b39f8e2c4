//! What the operators on periods and bands suggest about operands whose types are not declared.

use super::operands::{Operand, Wanted};
use crate::value::{Kind, Operator, Property, Type};

const BAND: Type = Type::plain(Kind::Band);
const INTEGER: Type = Type::plain(Kind::Integer);
const PERIOD: Type = Type::plain(Kind::Period);
const STRING: Type = Type::plain(Kind::String);

impl Operand<'_> {
    /// The type of set that this operand is or could be a member of, if its type shows that.
    fn set(self) -> Option<Type> {
        self.ty?.as_set().filter(|set| !set.suits_any_set())
    }

    /// `ty`, if this operand's type is still open: it has none, or only that of the constant `nothing`.
    fn if_open(self, ty: Option<Type>) -> Option<Type> {
        let is_open = self.ty.is_none_or(|own| own == Type::ANY_SET);
        if is_open { ty } else { None }
    }

    fn has_word(self, words: &[&str]) -> bool {
        let head = self.name.split(" of ").next().unwrap_or_default();
        head.split(' ').any(|word| words.contains(&word))
    }

    /// The last resort: "the age …" goes with bands, and "the date …" with periods.
    fn set_in_name(self) -> Option<Type> {
        let numbers = ["age", "ages", "band", "count", "number", "numbers", "score"];
        if self.ty.is_some() {
            None
        } else if self.has_word(&numbers) {
            Some(BAND)
        } else {
            (self.has_word(&["date", "dates", "deadline", "period"])).then_some(PERIOD)
        }
    }

    /// Chooses by name between `set` and its member: "the date of birth" is a date, and "the time spent
    /// abroad" is a period.
    fn named_as(self, set: Type) -> Type {
        if self.has_word(&["age", "date", "day", "deadline", "number"]) {
            set.member()
        } else {
            set
        }
    }

    fn could_be_year(self) -> bool {
        self.name.len() == 4 && self.name.bytes().all(|byte| byte.is_ascii_digit())
    }
}

/// The types that two operands should have. `None` if the operation has nothing to do with sets.
pub(super) fn wanted_by_sets(
    operator: Operator,
    [left, right]: [Operand; 2],
    result: Option<Type>,
    may_guess: bool,
) -> Option<Wanted> {
    let guess = |ty: Type| may_guess.then_some(ty);
    let is_set = |ty: Option<Type>| ty.is_some_and(Type::is_set);
    let of_result = result.filter(|ty| ty.is_set() && !ty.suits_any_set());
    let in_name = left.set_in_name().or(right.set_in_name());
    // Numbers beside a date may be years, so they do not make it a number.
    let known = match left.set().or(right.set()) {
        Some(set) if set.kind == Kind::Band && in_name == Some(PERIOD) => None,
        known => known,
    };
    let (for_left, for_right) = match operator {
        Operator::Through => {
            let has_name = !left.name.is_empty() || !right.name.is_empty();
            let guessed = in_name.or(has_name.then_some(PERIOD)).and_then(guess);
            let member = of_result.or(known).or(guessed).map(Type::member);
            (member, member)
        }
        _ if operator.joins_sets() => {
            let may_be_years = left.could_be_year() || right.could_be_year();
            let known = if may_be_years { None } else { known };
            // Operands that are themselves ranges make their own guesses.
            let are_names = !left.name.is_empty() && !right.name.is_empty();
            let guessed = in_name.or(are_names.then_some(PERIOD)).and_then(guess);
            let set = of_result.or(known).or(guessed);
            let [for_left, for_right] = [left, right].map(|side| set.map(|set| side.named_as(set)));
            (for_left, for_right)
        }
        Operator::In => {
            let is_text = [left, right]
                .iter()
                .any(|side| side.ty.is_some_and(|ty| ty.as_set().is_none()));
            match known.or(in_name.and_then(guess)) {
                _ if is_text => (Some(STRING), Some(STRING)),
                Some(set) if left.has_word(&["band", "period"]) => (Some(set), Some(set)),
                // A fact that is used as a period elsewhere may lie in another.
                Some(set) if set.kind == Kind::Period => (guess(set.member()), Some(set)),
                Some(set) => (Some(set.member()), Some(set)),
                None if right.name.is_empty() => (None, None),
                None if is_set(left.ty) || is_set(right.ty) => {
                    (guess(PERIOD.member()), guess(PERIOD))
                }
                None => (guess(STRING), guess(STRING)),
            }
        }
        Operator::Item => (
            Some(INTEGER),
            of_result.or(guess(right.set_in_name().unwrap_or(PERIOD))),
        ),
        Operator::Div | Operator::Modulo => (Some(INTEGER), Some(INTEGER)),
        Operator::Equal | Operator::NotEqual if is_set(left.ty) || is_set(right.ty) => {
            let set = known.or(guess(in_name.unwrap_or(PERIOD)));
            (set, set)
        }
        Operator::Plus | Operator::Minus if is_set(left.ty) || is_set(right.ty) => {
            let is_date = left.set_in_name() == Some(PERIOD) && right.set() == Some(BAND);
            let for_left = if is_date { PERIOD.member() } else { INTEGER };
            (guess(for_left), guess(INTEGER))
        }
        Operator::Plus | Operator::Minus if of_result.is_some() && left.ty.is_none() => {
            (of_result.map(|set| left.named_as(set)), guess(INTEGER))
        }
        _ => return None,
    };
    Some((left.if_open(for_left), right.if_open(for_right)))
}

/// The type that the operand of `property` should have, given the type `result` that the whole should.
pub(super) fn wanted_by_property(
    property: Property,
    operand: Operand,
    result: Option<Type>,
    may_guess: bool,
) -> Option<Type> {
    let of_result = match property {
        Property::Span | Property::Length | Property::Count => None,
        _ => result.and_then(Type::as_set),
    };
    let may_guess = may_guess && !operand.name.is_empty();
    let guessed = may_guess.then(|| operand.set_in_name().unwrap_or(PERIOD));
    operand.if_open(of_result.filter(|set| !set.suits_any_set()).or(guessed))
}
