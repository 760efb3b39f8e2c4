//! Choosing what a binary operator does for two types, or saying why it cannot.

use super::binary::{BinaryMethod, Side, Step};
use super::{Binary, Operator, product};
use crate::source::Code;
use crate::value::calendar::{Scheme, Zone};
use crate::value::float::Scale;
use crate::value::inference::{self, UnitClash};
use crate::value::list::ListOperation;
use crate::value::set::SetOperation;
use crate::value::types::Unit;
use crate::value::unit::Measure;
use crate::value::{Kind, Problem, Type};

/// Why an operator does not apply.
pub(super) enum OperatorError {
    Kinds,
    Units(UnitClash),
    TooComplex,
    /// The kinds do not go together, and this is what to do about it.
    Advice(&'static str),
}

impl From<UnitClash> for OperatorError {
    fn from(clash: UnitClash) -> OperatorError {
        OperatorError::Units(clash)
    }
}

pub(super) type Resolution = Result<(BinaryMethod, Type), OperatorError>;

const BOOLEAN: Type = Type::plain(Kind::Boolean);

impl Binary {
    /// The operation, and the type of its result.
    pub(crate) fn resolve(
        operator: Operator,
        left: Type,
        right: Type,
    ) -> Result<(Binary, Type), Problem> {
        if left.is_list_or_record() || right.is_list_or_record() {
            return match ListOperation::resolve(operator, left, right) {
                Ok((operation, result)) => Ok((
                    Binary {
                        operator,
                        method: BinaryMethod::Lists(operation),
                    },
                    result,
                )),
                Err(advice) => Err(explain(
                    OperatorError::Advice(advice),
                    operator,
                    left,
                    right,
                )),
            };
        }
        if operator.joins_sets() || operator == Operator::Item || left.is_set() || right.is_set() {
            return match on_sets(operator, left, right) {
                Ok((method, result)) => Ok((Binary { operator, method }, result)),
                Err(error) => Err(explain(error, operator, left, right)),
            };
        }
        if operator == Operator::Minus
            && left.unit == Unit::CalendarYear
            && right == Type::YEAR_OF_DATE
        {
            return Binary::resolve(operator, left, left);
        }
        let moves_year = moves_year(operator, left, right);
        let (left, right) = (left.without_year_mark(), right.without_year_mark());
        let both_text = left.is_text() && right.is_text();
        let both_numeric = left.is_numeric() && right.is_numeric();
        let resolution = match operator {
            Operator::Plus if both_text => Ok((BinaryMethod::Text, Type::plain(Kind::String))),
            Operator::Matches if both_text => Ok((BinaryMethod::Text, Type::plain(Kind::Integer))),
            Operator::Equal | Operator::NotEqual | Operator::In if both_text => {
                Ok((BinaryMethod::Text, BOOLEAN))
            }
            Operator::Equal | Operator::NotEqual if left == BOOLEAN && right == BOOLEAN => {
                Ok((BinaryMethod::Compare, BOOLEAN))
            }
            Operator::Plus | Operator::Minus => additive(operator, left, right),
            Operator::Div | Operator::Modulo => euclidean(operator, left, right),
            Operator::Mod if both_numeric => sum(operator, left, right),
            Operator::Times | Operator::Divided if both_numeric => {
                product::resolve(operator, left, right)
            }
            Operator::Times
            | Operator::Divided
            | Operator::Mod
            | Operator::In
            | Operator::Matches => Err(OperatorError::Kinds),
            _ => comparison(left, right),
        };
        match resolution {
            Ok((method, _)) if moves_year => Ok((Binary { operator, method }, Type::YEAR_OF_DATE)),
            Ok((method, result)) => Ok((Binary { operator, method }, result)),
            Err(error) => Err(explain(error, operator, left, right)),
        }
    }
}

fn on_sets(operator: Operator, left: Type, right: Type) -> Resolution {
    let (side, start, distance) = match (operator, right.kind) {
        (Operator::Plus, Kind::Period) => (Side::Right, right, left),
        _ => (Side::Left, left, right),
    };
    if matches!(operator, Operator::Plus | Operator::Minus)
        && start.kind == Kind::Period
        && distance.is_numeric()
    {
        return Ok((movement(side, start.member(), distance)?.0, start));
    }
    let (operation, result) =
        SetOperation::resolve(operator, left, right).map_err(OperatorError::Advice)?;
    Ok((BinaryMethod::Sets(operation), result))
}

/// Resolves `DIV` or `MODULO`.
fn euclidean(operator: Operator, left: Type, right: Type) -> Resolution {
    if left.kind != Kind::Integer || right.kind != Kind::Integer {
        return Err(OperatorError::Advice(
            "both must be whole numbers; for others, use DIVIDED BY or MOD",
        ));
    }
    let is_like = right.has_unit() || right.unit == Unit::Days;
    if is_like && inference::scale(right, left)? != Scale::SAME {
        return Err(OperatorError::Advice(
            "both must be in one unit, or the right side in none",
        ));
    }
    let unit = match (operator, left.unit) {
        (_, Unit::CalendarYear) => Unit::None,
        (Operator::Div, _) if is_like => Unit::None,
        (Operator::Div, Unit::Days) => Unit::ScaledDays,
        (_, Unit::None) if right.unit != Unit::CalendarYear => right.unit,
        (_, unit) => unit,
    };
    Ok((
        BinaryMethod::Integers,
        Type {
            kind: Kind::Integer,
            unit,
        },
    ))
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
        (Kind::Date, Kind::Date) => BinaryMethod::Compare,
        (Kind::Time, Kind::Time) => two_times(left, right),
        _ if left.is_numeric() && right.is_numeric() => match inference::scale(right, left)? {
            Scale::SAME => BinaryMethod::Compare,
            scale => BinaryMethod::CompareScaled(scale),
        },
        _ => return Err(OperatorError::Kinds),
    };
    Ok((method, BOOLEAN))
}

fn two_times(left: Type, right: Type) -> BinaryMethod {
    let left = left.zone().or(right.zone()).unwrap_or(Zone::Local);
    BinaryMethod::TimesOfDay {
        left,
        right: right.zone().unwrap_or(left),
    }
}

fn additive(operator: Operator, left: Type, right: Type) -> Resolution {
    let is_plus = operator == Operator::Plus;
    let is_year = |ty: Type| ty.unit == Unit::CalendarYear;
    match (left.kind, right.kind) {
        (Kind::Date, Kind::Date) if !is_plus => Ok((
            BinaryMethod::DaysBetween,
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
        _ if !left.is_numeric() || !right.is_numeric() => Err(OperatorError::Kinds),
        _ if is_year(left) && is_year(right) && is_plus => Err(OperatorError::Kinds),
        _ if is_year(right)
            && !is_plus
            && (is_year(left) || left == Type::plain(Kind::Integer)) =>
        {
            Ok((BinaryMethod::YearsBetween, Type::plain(Kind::Integer)))
        }
        _ if is_year(left) => movement(Side::Left, left, right),
        _ if is_year(right) && is_plus => movement(Side::Right, right, left),
        _ if is_year(right) => Err(OperatorError::Kinds),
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
            calendar_step(start.scheme(), distance)?
        }
        Kind::Date => (Step::Day, Measure::DAYS),
        Kind::Time => (Step::Second, Measure::SECONDS),
        _ => (Step::Year, Measure::YEARS),
    };
    let scale = match distance.kind {
        Kind::Time if start.kind == Kind::Date => Scale::SAME,
        Kind::Integer | Kind::Number if distance.is_percentage() => {
            return Err(UnitClash::Dimensions.into());
        }
        Kind::Integer | Kind::Number => inference::scale(
            distance,
            Type {
                kind: Kind::Number,
                unit: Unit::of(measure),
            },
        )?,
        _ => return Err(OperatorError::Kinds),
    };
    Ok((BinaryMethod::Move { side, step, scale }, start))
}

/// How months or years move a date. Hebrew and ISO week years get a step of their own, since they
/// are not always twelve months.
fn calendar_step(scheme: Scheme, distance: Type) -> Result<(Step, Measure), OperatorError> {
    let is_years = distance
        .measure()
        .is_some_and(|measure| measure.size_in(Measure::MONTHS) > 11.0);
    match scheme {
        Scheme::Gregorian => Ok((Step::Month, Measure::MONTHS)),
        Scheme::Hebrew | Scheme::IsoWeek if is_years => Ok((Step::YearOf(scheme), Measure::YEARS)),
        Scheme::Julian | Scheme::Hebrew | Scheme::Islamic => {
            Ok((Step::MonthOf(scheme), Measure::MONTHS))
        }
        Scheme::IsoWeek | Scheme::DayNumber => Err(OperatorError::Advice(
            "this calendar has no such unit; first assign the date to a fact that is declared with no UNIT",
        )),
    }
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
        return Err(UnitClash::Temperatures.into());
    }
    if let (Some(measure), Some(_)) = (
        left.measure().filter(|own| own.is_temperature()),
        right.measure(),
    ) {
        // `incidental` marks a change of temperature. One reading minus another is a change, and a
        // reading plus or minus a change is a reading.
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
        Kind::Integer => BinaryMethod::Integers,
        kind => BinaryMethod::Sum {
            result: kind,
            side,
            scale,
        },
    };
    Ok((method, result))
}

/// The message and hint for an operator that does not apply to these types.
fn explain(error: OperatorError, operator: Operator, left: Type, right: Type) -> Problem {
    let operands = format!("the left side is {left} and the right side is {right}");
    let advice = match error {
        OperatorError::Kinds | OperatorError::Advice(_) => {
            let name = match operator {
                Operator::Plus => "PLUS",
                Operator::Minus => "MINUS",
                Operator::Times => "TIMES",
                Operator::Divided => "DIVIDE",
                Operator::Mod => "MOD",
                Operator::Div => "DIV",
                Operator::Modulo => "MODULO",
                Operator::Through => "THROUGH",
                Operator::Union => "UNION",
                Operator::Intersection => "INTERSECTION",
                Operator::Except => "EXCEPT",
                Operator::ExclusiveUnion => "EXCLUSIVE UNION",
                Operator::Item => "ITEM",
                _ => "relational operator",
            };
            let hint = match error {
                OperatorError::Advice(advice) => format!("{operands}: {advice}"),
                _ => format!(
                    "{operands}, which do not go together here; check each side, and how its facts are declared"
                ),
            };
            return Problem::new(
                Code::WrongOperandType,
                format!("inappropriate terms for {name}"),
            )
            .with_hint(hint);
        }
        OperatorError::Units(clash) => clash.advice(),
        OperatorError::TooComplex => Some("the unit of the result is too complex"),
    };
    let is_term = matches!(
        operator,
        Operator::Times | Operator::Divided | Operator::Mod
    );
    let message = format!(
        "arithmetic {} has incompatible units",
        if is_term { "term" } else { "expression" }
    );
    Problem::new(Code::IncompatibleUnits, message).with_hint(match advice {
        Some(advice) => format!("{operands}: {advice}"),
        None => format!("{operands}; both must measure the same sort of thing, so check each UNIT"),
    })
}
