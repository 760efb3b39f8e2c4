//! Choosing what a binary operator does for two types, or saying why it cannot.

use super::binary::{Method, Side, Step};
use super::{Binary, Operator, product};
use crate::value::calendar::Zone;
use crate::value::float::Scale;
use crate::value::inference::{self, Clash};
use crate::value::types::Unit;
use crate::value::unit::Measure;
use crate::value::{Kind, Problem, Type};

/// Why an operator does not apply.
pub(super) enum Objection {
    Kinds,
    Units(Clash),
    TooComplex,
}

impl From<Clash> for Objection {
    fn from(clash: Clash) -> Objection {
        Objection::Units(clash)
    }
}

pub(super) type Resolution = Result<(Method, Type), Objection>;

const BOOLEAN: Type = Type::plain(Kind::Boolean);

impl Binary {
    /// The operation, and the type of its result.
    pub(crate) fn resolve(
        operator: Operator,
        left: Type,
        right: Type,
    ) -> Result<(Binary, Type), Problem> {
        let moves_year = moves_year(operator, left, right);
        let (left, right) = (left.without_year_mark(), right.without_year_mark());
        let both_text = left.is_text() && right.is_text();
        let both_numeric = left.is_numeric() && right.is_numeric();
        let resolution = match operator {
            Operator::Plus if both_text => Ok((Method::Text, Type::plain(Kind::String))),
            Operator::Matches if both_text => Ok((Method::Text, Type::plain(Kind::Integer))),
            Operator::Equal | Operator::NotEqual | Operator::In if both_text => {
                Ok((Method::Text, BOOLEAN))
            }
            Operator::Equal | Operator::NotEqual if left == BOOLEAN && right == BOOLEAN => {
                Ok((Method::Compare, BOOLEAN))
            }
            Operator::Plus | Operator::Minus => additive(operator, left, right),
            Operator::Mod if both_numeric => sum(operator, left, right),
            Operator::Times | Operator::Divided if both_numeric => {
                product::resolve(operator, left, right)
            }
            Operator::Times
            | Operator::Divided
            | Operator::Mod
            | Operator::In
            | Operator::Matches => Err(Objection::Kinds),
            _ => comparison(left, right),
        };
        match resolution {
            Ok((method, _)) if moves_year => Ok((Binary { operator, method }, Type::YEAR_OF_DATE)),
            Ok((method, result)) => Ok((Binary { operator, method }, result)),
            Err(objection) => Err(explain(objection, operator, left, right)),
        }
    }
}

/// Whether the result is a date's year moved by a plain integer, and so still a year.
fn moves_year(operator: Operator, left: Type, right: Type) -> bool {
    let pair = (Type::YEAR_OF_DATE, Type::plain(Kind::Integer));
    match operator {
        Operator::Plus => (left, right) == pair || (right, left) == pair,
        Operator::Minus => (left, right) == pair,
        _ => false,
    }
}

fn comparison(left: Type, right: Type) -> Resolution {
    let method = match (left.kind, right.kind) {
        (Kind::Date, Kind::Date) => Method::Compare,
        (Kind::Time, Kind::Time) => two_times(left, right),
        _ if left.is_numeric() && right.is_numeric() => match inference::scale(right, left)? {
            Scale::SAME => Method::Compare,
            scale => Method::CompareScaled(scale),
        },
        _ => return Err(Objection::Kinds),
    };
    Ok((method, BOOLEAN))
}

fn two_times(left: Type, right: Type) -> Method {
    let left = left.zone().or(right.zone()).unwrap_or(Zone::Local);
    Method::Times {
        left,
        right: right.zone().unwrap_or(left),
    }
}

fn additive(operator: Operator, left: Type, right: Type) -> Resolution {
    let is_plus = operator == Operator::Plus;
    let is_year = |ty: Type| ty.unit == Unit::CalendarYear;
    match (left.kind, right.kind) {
        (Kind::Date, Kind::Date) if !is_plus => Ok((
            Method::DaysBetween,
            Type {
                kind: Kind::Integer,
                unit: Unit::Days,
            },
        )),
        (Kind::Time, Kind::Time) if !is_plus => {
            let unit = Unit::Measure {
                measure: Measure::SECONDS,
                incidental: true,
            };
            Ok((
                two_times(left, right),
                Type {
                    kind: Kind::Integer,
                    unit,
                },
            ))
        }
        (Kind::Date, _) => movement(Side::Left, left, right),
        (_, Kind::Date) if is_plus => movement(Side::Right, right, left),
        (Kind::Time, _) => movement(Side::Left, left, right),
        (_, Kind::Time) if is_plus => movement(Side::Right, right, left),
        _ if !left.is_numeric() || !right.is_numeric() => Err(Objection::Kinds),
        _ if is_year(left) && is_year(right) && is_plus => Err(Objection::Kinds),
        _ if is_year(right)
            && !is_plus
            && (is_year(left) || left == Type::plain(Kind::Integer)) =>
        {
            Ok((Method::YearsBetween, Type::plain(Kind::Integer)))
        }
        _ if is_year(left) => movement(Side::Left, left, right),
        _ if is_year(right) && is_plus => movement(Side::Right, right, left),
        _ if is_year(right) => Err(Objection::Kinds),
        _ => sum(operator, left, right),
    }
}

/// A date, time or year moved by a duration. A plain number counts days, seconds or years.
fn movement(side: Side, start: Type, distance: Type) -> Resolution {
    let (step, measure) = match start.kind {
        Kind::Date
            if distance
                .measure()
                .is_some_and(Measure::is_calendar_duration) =>
        {
            (Step::Month, Measure::MONTHS)
        }
        Kind::Date => (Step::Day, Measure::DAYS),
        Kind::Time => (Step::Second, Measure::SECONDS),
        _ => (Step::Year, Measure::YEARS),
    };
    let scale = match distance.kind {
        Kind::Time if start.kind == Kind::Date => Scale::SAME,
        Kind::Integer | Kind::Number if distance.is_percentage() => {
            return Err(Clash::Dimensions.into());
        }
        Kind::Integer | Kind::Number => inference::scale(
            distance,
            Type {
                kind: Kind::Number,
                unit: Unit::of(measure),
            },
        )?,
        _ => return Err(Objection::Kinds),
    };
    Ok((Method::Move { side, step, scale }, start))
}

/// `PLUS`, `MINUS` or `MOD` of two magnitudes.
fn sum(operator: Operator, left: Type, right: Type) -> Resolution {
    let mut result = inference::common(left, right)?;
    if result.unit == Unit::CalendarYear {
        result = Type::plain(if left.kind == right.kind {
            Kind::Integer
        } else {
            Kind::Number
        });
    }
    let (side, scale) = match inference::scale(left, result)? {
        Scale::SAME => (Side::Right, inference::scale(right, result)?),
        scale => (Side::Left, scale),
    };
    if scale.offset != 0.0 {
        return Err(Clash::Temperatures.into());
    }
    if let (Some(measure), Some(_)) = (
        left.measure().filter(|own| own.is_temperature()),
        right.measure(),
    ) {
        // A reading less a reading is a change, and a reading moved by a change is a reading.
        let incidental = match operator {
            Operator::Minus => left.is_incidental() || !right.is_incidental(),
            _ => left.is_incidental() && right.is_incidental(),
        };
        result.unit = Unit::Measure {
            measure,
            incidental,
        };
    }
    // The remainder of a quotient is no longer a fraction of anything.
    if operator == Operator::Mod && result.unit == Unit::Ratio {
        result.unit = Unit::None;
    }
    let method = match result.kind {
        Kind::Integer => Method::Integers,
        kind => Method::Sum {
            result: kind,
            side,
            scale,
        },
    };
    Ok((method, result))
}

fn explain(objection: Objection, operator: Operator, left: Type, right: Type) -> Problem {
    let operands = format!("the left side is {left} and the right side is {right}");
    let advice = match objection {
        Objection::Kinds => {
            let name = match operator {
                Operator::Plus => "PLUS",
                Operator::Minus => "MINUS",
                Operator::Times => "TIMES",
                Operator::Divided => "DIVIDE",
                Operator::Mod => "MOD",
                _ => "relational operator",
            };
            let hint = format!(
                "{operands}, which do not go together here; check each side, and how its facts are declared"
            );
            return Problem::new(format!("inappropriate terms for {name}")).with_hint(hint);
        }
        Objection::Units(clash) => clash.advice(),
        Objection::TooComplex => Some("the unit of the result is too complex"),
    };
    let is_term = matches!(
        operator,
        Operator::Times | Operator::Divided | Operator::Mod
    );
    let message = format!(
        "arithmetic {} has incompatible units",
        if is_term { "term" } else { "expression" }
    );
    Problem::new(message).with_hint(match advice {
        Some(advice) => format!("{operands}: {advice}"),
        None => format!("{operands}; both must measure the same sort of thing, so check each UNIT"),
    })
}
