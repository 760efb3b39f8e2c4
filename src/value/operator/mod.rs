//! Operators and assignment: resolved once from types, then applied to values.

mod analysis;
mod arithmetic;
mod binary;
mod conversion;
mod product;
mod resolve;
mod unary;

pub(crate) use binary::Binary;
pub(crate) use conversion::{Conversion, Mismatch};
pub(crate) use unary::{TimeUnit, Unary, UnaryOperator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Divided,
    Mod,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    In,
    Matches,
    /// Euclidean division.
    Div,
    /// What `Div` leaves, which is never negative.
    Modulo,
    Through,
    Union,
    Intersection,
    Except,
    ExclusiveUnion,
    /// `ITEM left OF right`.
    Item,
    /// `PUSH right ONTO left`.
    Push,
}

impl Operator {
    /// Whether it makes one set out of two.
    pub(crate) fn joins_sets(self) -> bool {
        use Operator::{Except, ExclusiveUnion, Intersection, Through, Union};
        matches!(
            self,
            Through | Union | Intersection | Except | ExclusiveUnion
        )
    }
}

use super::{Kind, Type};

impl TimeUnit {
    /// What `DAY`, `HOUR` and the like take their part from.
    pub(crate) fn whole(self) -> Type {
        Type::plain(match self {
            TimeUnit::Hour | TimeUnit::Minute | TimeUnit::Second => Kind::Time,
            _ => Kind::Date,
        })
    }
}
