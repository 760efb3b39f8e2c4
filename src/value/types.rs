//! Types: a kind of value with its unit, currency or zone.

use std::fmt;

use super::calendar::{Scheme, Zone};
use super::currency::Currency;
use super::list::ItemUnit;
use super::price::Factors;
use super::text::is_one_of;
use super::unit::{self, Measure};
use super::{Defaults, Problem};
use crate::source::Code;

/// The basic types of the language.
#[non_exhaustive]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// True or false.
    Boolean,
    /// A whole number, with or without a unit.
    Integer,
    /// Any number, with or without a unit.
    Number,
    /// An exact amount in one currency.
    Money,
    /// A day.
    Date,
    /// A time of day in one zone.
    Time,
    /// Text.
    String,
    /// Text that names a gender.
    Gender,
    /// A set of days.
    Period,
    /// A set of whole numbers.
    Band,
    /// Values of one type, or instances of one record kind, in order.
    List,
    /// One instance of a record kind.
    Record,
}

impl Kind {
    /// The name in lower case, such as `"money"`.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Boolean => "boolean",
            Kind::Integer => "integer",
            Kind::Number => "number",
            Kind::Money => "money",
            Kind::Date => "date",
            Kind::Time => "time",
            Kind::String => "string",
            Kind::Gender => "gender",
            Kind::Period => "period",
            Kind::Band => "band",
            Kind::List => "list",
            Kind::Record => "record",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Type {
    pub kind: Kind,
    pub(super) unit: Unit,
}

/// The unit, currency, zone or calendar of a type.
///
/// `YearOfDate`, `Ratio`, `Days` and `ScaledDays` are plain numbers to the user. They remember
/// where the number came from, so that it is not silently taken to be in whatever unit it meets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    None,
    /// A plain integer in all but display, where its digits are not grouped.
    YearOfDate,
    /// A quotient, which is a fraction when it meets a percentage.
    Ratio,
    /// A date minus a date.
    Days,
    /// A count of days multiplied or divided, which may no longer be days.
    ScaledDays,
    CalendarYear,
    Measure {
        measure: Measure,
        /// Whether arithmetic chose the unit, and not the author. For a temperature, whether the
        /// value is a change and not a reading.
        incidental: bool,
    },
    Money {
        currency: Currency,
        factors: Factors,
        /// Declared `INTEGER`, so it holds whole amounts.
        whole: bool,
    },
    Zone(Zone),
    /// A declared calendar. The Gregorian calendar is `Unit::None` instead.
    Calendar(Scheme),
    /// The calendar that a constant was written in, which a fact does not inherit from it.
    WrittenIn(Scheme),
    /// The unit of [`Type::OPEN_END`].
    OpenEnd,
    /// The unit of [`Type::ANY_SET`].
    AnySet,
    /// The number of a record kind.
    Record(u8),
    /// The kind and unit of a list's items.
    Items(Kind, ItemUnit),
}

impl Unit {
    pub const fn of(measure: Measure) -> Unit {
        Unit::Measure {
            measure,
            incidental: false,
        }
    }
}

impl Type {
    pub(super) const YEAR_OF_DATE: Type = Type {
        kind: Kind::Integer,
        unit: Unit::YearOfDate,
    };

    /// A whole number of days.
    pub(crate) const DAYS: Type = Type {
        kind: Kind::Integer,
        unit: Unit::of(Measure::DAYS),
    };

    /// The type with no unit. For money and times, the currency or zone is not yet chosen.
    pub(crate) const fn plain(kind: Kind) -> Type {
        Type {
            kind,
            unit: Unit::None,
        }
    }

    pub(super) const fn money(currency: Currency) -> Type {
        Type {
            kind: Kind::Money,
            unit: Unit::Money {
                currency,
                factors: Factors::NONE,
                whole: false,
            },
        }
    }

    pub(super) const fn time(zone: Zone) -> Type {
        Type {
            kind: Kind::Time,
            unit: Unit::Zone(zone),
        }
    }

    /// The type declared by `KIND x UNIT unit`. A number in a currency is money.
    pub(crate) fn with_unit(kind: Kind, unit: &str) -> Result<Type, Problem> {
        let unknown = || Problem::new(Code::UnknownUnit, format!("unknown unit - '{unit}'"));
        match kind {
            Kind::Money => Currency::named(unit).map(Type::money),
            Kind::Time => Zone::named(unit).map(Type::time),
            Kind::Integer | Kind::Number => Type::numeric_with_unit(kind, unit),
            Kind::Date if Scheme::named(unit).is_some() => Err(unknown()
                .with_hint("a date has a calendar only in a file that starts with USING periods")),
            _ => Err(unknown().with_hint(format!("{} has no unit", Type::plain(kind)))),
        }
    }

    /// As [`Type::with_unit`], in a file that uses periods.
    pub(crate) fn with_unit_or_calendar(kind: Kind, unit: &str) -> Result<Type, Problem> {
        let unknown = |what| Problem::new(Code::UnknownUnit, format!("unknown {what} - '{unit}'"));
        match (kind, Scheme::named(unit)) {
            (Kind::Date | Kind::Period, Some(Scheme::Gregorian)) => Ok(Type::plain(kind)),
            (Kind::Date | Kind::Period, Some(scheme)) => Ok(Type {
                kind,
                unit: Unit::Calendar(scheme),
            }),
            (Kind::Date | Kind::Period, None) => Err(unknown("calendar").with_hint(
                "the calendars are Gregorian, Julian, Hebrew, Islamic, ISO week and day number",
            )),
            (Kind::Band, _) => Type::with_unit(Kind::Integer, unit)?
                .as_set()
                .ok_or_else(|| {
                    unknown("unit for a band")
                        .with_hint("a band holds whole numbers, and not money or calendar years")
                }),
            _ => Type::with_unit(kind, unit),
        }
    }

    fn numeric_with_unit(kind: Kind, name: &str) -> Result<Type, Problem> {
        if is_one_of(
            name,
            &[
                "calendar year",
                "calendar years",
                "calendaryear",
                "calendar-year",
            ],
        ) {
            return Ok(Type {
                kind: Kind::Integer,
                unit: Unit::CalendarYear,
            });
        }
        let in_currency = |currency| Type::plain(kind).adopt_unit(Type::money(currency));
        if let Some(currency) = Currency::obvious(name) {
            return Ok(in_currency(currency));
        }
        if let Some(measure) = Measure::parse(name, None) {
            return Ok(Type {
                kind,
                unit: Unit::of(measure),
            });
        }
        Currency::named_or_suggested(name).map(in_currency).map_err(|as_currency| {
                let problem = Problem::unknown(Code::UnknownUnit, "unit", name, unit::known_names());
                Problem {
                    hint: problem.hint.or(as_currency.hint).or_else(|| Some("give a unit's name or symbol, such as metres or kg; a count of things needs no UNIT".to_owned())),
                    ..problem
                }
            })
    }

    /// Whether it has a unit, currency or zone that the user can see.
    pub(crate) fn has_unit(self) -> bool {
        !matches!(
            self.unit,
            Unit::None
                | Unit::YearOfDate
                | Unit::Ratio
                | Unit::Days
                | Unit::ScaledDays
                | Unit::WrittenIn(_)
                | Unit::OpenEnd
                | Unit::AnySet
        )
    }

    pub(crate) fn is_numeric(self) -> bool {
        matches!(self.kind, Kind::Integer | Kind::Number | Kind::Money)
    }

    pub(crate) fn is_duration(self) -> bool {
        self.measure().is_some_and(Measure::is_duration)
    }

    pub(crate) fn is_percentage(self) -> bool {
        self.measure() == Some(Measure::PERCENT)
    }

    /// A whole quantity as a `NUMBER`. Days, weeks, months and years stay whole, as a date moves by them.
    #[inline]
    pub(crate) fn with_fractions(mut self) -> Type {
        if let (Kind::Integer, Unit::Measure { measure, .. }) = (self.kind, &self.unit)
            && !measure.counts_dates()
        {
            self.kind = Kind::Number;
        }
        self
    }

    /// The unit's name in the plural, if the language's manual has such quantities held in another
    /// unit, as kilometres are in metres.
    pub(crate) fn derived_unit(self) -> Option<String> {
        self.measure()
            .filter(|measure| measure.is_derived())
            .map(Measure::plural)
    }

    /// Whether `constant` is money with a full stop that could mark thousands.
    pub(crate) fn may_group_with_full_stop(self, constant: &str) -> bool {
        let Some(currency) = self.currency() else {
            return false;
        };
        let figures = constant.trim_matches(|character: char| !character.is_ascii_digit());
        figures.split_once('.').is_some_and(|(whole, rest)| {
            matches!(whole.parse(), Ok(1..=999_u16))
                && rest.len() == 3
                && rest.ends_with('0')
                && !constant.ends_with("illion")
        }) && currency.decimals() < 3
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self.kind, Kind::String | Kind::Gender)
    }

    pub(super) fn is_whole_money(self) -> bool {
        matches!(self.unit, Unit::Money { whole: true, .. })
    }

    pub(super) fn is_incidental(self) -> bool {
        matches!(
            self.unit,
            Unit::Measure {
                incidental: true,
                ..
            }
        )
    }

    pub(super) fn measure(self) -> Option<Measure> {
        match self.unit {
            Unit::Measure { measure, .. } => Some(measure),
            _ => None,
        }
    }

    pub(super) fn currency(self) -> Option<Currency> {
        match self.unit {
            Unit::Money { currency, .. } => Some(currency),
            _ => None,
        }
    }

    pub(super) fn zone(self) -> Option<Zone> {
        match self.unit {
            Unit::Zone(zone) => Some(zone),
            _ => None,
        }
    }

    /// The type that arithmetic sees, in which the year of a date is a plain integer.
    pub(super) fn without_year_mark(self) -> Type {
        match self.unit {
            Unit::YearOfDate => Type::plain(self.kind),
            _ => self,
        }
    }

    /// The same amount of money with other factors.
    pub(super) fn with_factors(mut self, new: Factors) -> Type {
        if let Unit::Money { factors, .. } = &mut self.unit {
            *factors = new;
        }
        self
    }

    /// What a constant is expected to be when it is subtracted from this type. A constant that looks
    /// like a year is one, if this is.
    pub(crate) fn expected_to_subtract(self) -> Type {
        if self.unit == Unit::CalendarYear {
            Type::YEAR_OF_DATE
        } else {
            self
        }
    }

    /// The type as a fact holds it, with the default currency or zone filled in.
    pub(crate) fn settle(self, defaults: &Defaults) -> Type {
        match (self.kind, self.unit) {
            (Kind::Money, Unit::None) => Type::money(defaults.currency),
            (Kind::Time, Unit::None) => Type::time(defaults.zone),
            (kind, Unit::AnySet) => Type::plain(kind),
            (Kind::Money, Unit::Money { factors, .. }) => {
                self.with_factors(factors.in_undeclared_fact())
            }
            (Kind::List, _) => self
                .item()
                .map_or(self, |item| Type::list_of(item.settle(defaults))),
            _ => self,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = if self.kind == Kind::Integer {
            "a whole number"
        } else {
            "a number"
        };
        match (self.kind, self.unit) {
            (_, Unit::Items(Kind::Record, _)) => out.write_str("a list of records"),
            (_, Unit::Items(..)) => write!(
                out,
                "a list in which each item is {}",
                self.item().unwrap_or(Type::ANY_SET)
            ),
            (_, Unit::OpenEnd) => out.write_str("an open end"),
            (_, Unit::AnySet) => out.write_str("a period or band"),
            (Kind::Band, Unit::Measure { measure, .. }) => {
                write!(out, "a band in {}", measure.plural())
            }
            (Kind::Band, Unit::Days) => out.write_str("a band in days"),
            (Kind::Date, Unit::Calendar(Scheme::DayNumber)) => out.write_str("a day number"),
            (Kind::Period, Unit::Calendar(Scheme::DayNumber)) => {
                out.write_str("a period in day numbers")
            }
            (kind, Unit::Calendar(scheme)) => {
                write!(out, "a {} in the {} calendar", kind.name(), scheme.name())
            }
            (_, Unit::CalendarYear) => out.write_str("a calendar year"),
            (_, Unit::Days) => write!(out, "{number} of days"),
            (Kind::Integer, _) if self.is_percentage() => out.write_str("a whole percentage"),
            _ if self.is_percentage() => out.write_str("a percentage"),
            (_, Unit::Measure { measure, .. }) => write!(out, "{number} of {}", measure.plural()),
            (
                _,
                Unit::Money {
                    currency,
                    factors,
                    whole,
                },
            ) => {
                write!(
                    out,
                    "{} in {}",
                    if whole { "a whole amount" } else { "an amount" },
                    currency.plural()
                )?;
                match factors.certain_price_per() {
                    Some(measure) => write!(out, " for {}", measure.attach("1")),
                    None => Ok(()),
                }
            }
            (_, Unit::Zone(zone)) if !zone.is_local() => {
                write!(out, "a time in {}", zone.name())
            }
            (Kind::Integer | Kind::Number, _) => out.write_str(number),
            (Kind::Boolean, _) => out.write_str("a proposition"),
            (Kind::Money, _) => out.write_str("an amount of money"),
            (kind, _) => write!(out, "a {}", kind.name()),
        }
    }
}
