//! Operators and assignment: resolved once from types, then applied to values.
//!
//! 1. When a program loads, `resolve` chooses what a binary operator does for the types of its
//!    operands, or says why it cannot apply. `product` works out the unit of `TIMES` and
//!    `DIVIDED BY`. The result is a [`Binary`], which holds any scale factor.
//! 2. When a rule runs, `binary` applies that to two values, with the help of `arithmetic`. No
//!    unit is looked at, so this step is quick and cannot find a mismatch.
//!
//! `unary` has both steps for unary operators, and `conversion` has both for assignment.
//! `analysis` answers the verifier's questions about a resolved operator.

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
    /// The type that this unit is a part of: a time for `HOUR`, and a date for `DAY`.
    pub(crate) fn whole(self) -> Type {
        Type::plain(match self {
            TimeUnit::Hour | TimeUnit::Minute | TimeUnit::Second => Kind::Time,
            _ => Kind::Date,
        })
    }
}
