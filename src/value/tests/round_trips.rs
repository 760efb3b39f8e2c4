//! Seeded properties: what is shown or saved reads back, and no text causes a panic.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::super::currency::Currency;
use super::*;

const NUMBER_STYLES: &[&str] = &[
    "default",
    "european",
    "si",
    "eastern-european",
    "japanese",
    "swiss",
    "roman",
];
const UNITS: &[&str] = &[
    "",
    "m",
    "mm",
    "km",
    "g",
    "kg",
    "ft",
    "lb",
    "st",
    "s",
    "min",
    "hours",
    "days",
    "years",
    "%",
    "°",
    "°C",
    "°F",
    "K",
    "m2",
    "sq ft",
    "km/h",
    "knots",
    "m/s2",
    "m-1",
    "kWh",
    "W",
    "eV",
    "B",
    "bel",
    "cups",
    "imp fl oz",
    "gravity",
    "pm",
    "V",
    "C",
];
const DATE_STYLES: &[&str] = &[
    "default",
    "the dayth day of month, year",
    "mm/dd/yyyy",
    "DD.MM.yyyy",
    "yyyy-dd-mm",
    "yyyymmdd",
    "MMM ddTH (year)",
    "ddmmmyyyy",
];
const TIME_STYLES: &[&str] = &[
    "default",
    "HH:mm:ss",
    "HHmm:ss hours",
    "hhMMSS A.M.",
    "hh.mm.ss am/pm TZ",
    "at HH:MM:SS (tz)",
    "AEST",
];
const ZONES: &[&str] = &[
    "local",
    "UTC",
    "ACST",
    "UTC-3:30",
    "Europe/Dublin",
    "Asia/Shanghai",
    "Asia/Kathmandu",
];
const YEAR_STYLES: &[&str] = &["AD", "ad", "B.C.", "ce", "CE", "B.C.E.", "roman"];

fn numbers() -> impl Strategy<Value = f64> {
    prop_oneof![
        (-5000..5000).prop_map(f64::from),
        (-99_999_999..99_999_999, 0..8)
            .prop_map(|(digits, decimals)| f64::from(digits) / 10f64.powi(decimals)),
        (1..2000, select(&[12.0, 16.0, 60.0, 3600.0][..]))
            .prop_map(|(count, parts)| f64::from(count) / parts),
        (-10.0..10.0, -30..30)
            .prop_map(|(mantissa, exponent): (f64, i32)| mantissa * 10f64.powi(exponent)),
    ]
}

fn quantities() -> impl Strategy<Value = (Format, Value)> {
    let value = prop_oneof![
        numbers().prop_map(Value::Number),
        (any::<i64>(), 0..64).prop_map(|(bits, shift)| Value::Integer(bits >> shift))
    ];
    (value, select(UNITS), select(NUMBER_STYLES)).prop_map(|(value, unit, style)| {
        let kind = if matches!(value, Value::Integer(_)) {
            "integer"
        } else {
            "number"
        };
        (format(&format!("{kind} {unit}"), Some(style)), value)
    })
}

fn amounts() -> impl Strategy<Value = (Format, Value)> {
    let currencies = select(Currency::all().collect::<Vec<_>>());
    (
        currencies,
        select(NUMBER_STYLES),
        any::<i64>(),
        0..64,
        0..10u32,
    )
        .prop_map(|(currency, style, bits, shift, scale)| {
            let format =
                Format::new(Type::money(currency), Some(style), &Defaults::default()).unwrap();
            (format, Value::Money(Decimal::new(bits >> shift, scale)))
        })
}

fn dates_and_times() -> impl Strategy<Value = (Format, Value)> {
    let days = prop_oneof![1..40_000, 1..=3_652_059];
    let seconds = (0..86_400i64, select(&[1, 60, 3600][..]))
        .prop_map(|(seconds, step)| seconds - seconds % step);
    prop_oneof![
        (select(DATE_STYLES), days).prop_map(|(style, day)| (
            format("date", Some(style)),
            Value::Date(NaiveDate::from_num_days_from_ce_opt(day).unwrap())
        )),
        (select(TIME_STYLES), select(ZONES), seconds).prop_map(|(style, zone, seconds)| (
            format(&format!("time {zone}"), Some(style)),
            Value::Time(seconds)
        )),
        (select(YEAR_STYLES), prop_oneof![-3000..0i64, 1..3000i64]).prop_map(|(style, year)| (
            format("integer calendar year", Some(style)),
            Value::Integer(year)
        )),
    ]
}

fn values() -> impl Strategy<Value = (Format, Value)> {
    prop_oneof![2 => quantities(), 1 => amounts(), 1 => dates_and_times()]
}

/// Pieces of real constants, which reach further into the readers than random characters do.
fn near_misses() -> impl Strategy<Value = String> {
    let pieces = [
        "0",
        "1",
        "12",
        "31",
        "2020",
        "000",
        "99999999999999999999",
        ".",
        ",",
        " ",
        " ",
        "'",
        "\"",
        "-",
        "−",
        "+",
        ":",
        "/",
        "e",
        "$",
        "€",
        "%",
        "°",
        "²",
        "⁻",
        "\u{a0}",
        "é",
        "m",
        "h",
        "ft",
        "per",
        "square",
        "May",
        "am",
        "noon",
        "UTC",
        "AD",
        "USD",
        "X",
        "million",
        "th",
        "d",
        "hours",
    ];
    let joined =
        prop::collection::vec(select(pieces.to_vec()), 0..7).prop_map(|pieces| pieces.concat());
    prop_oneof![9 => joined, 1 => any::<String>()]
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_is_shown_reads_back((format, value) in values(), order in select(&[DateOrder::DayFirst, DateOrder::MonthFirst][..])) {
        let shown = format.show(&value, &clock());
        let read = format.read(&shown, order, &clock()).map_err(|refusal| TestCaseError::fail(format!("{shown}: {refusal:?}")))?;
        match (&value, &read) {
            // A style that shows another zone does not show which day it is there.
            (Value::Time(time), Value::Time(read)) => prop_assert_eq!((time - read) % 86_400, 0, "{}", shown),
            (Value::Number(number), Value::Number(read)) => {
                prop_assert!((number - read).abs() <= 5.1e-7 * number.abs().max(1.0), "{shown} read as {read}");
                prop_assert_eq!(*number == 0.0, *read == 0.0);
            }
            (Value::Money(amount), Value::Money(read_amount)) => {
                prop_assert!((amount - read_amount).abs() <= Decimal::new(5, 1));
                prop_assert_eq!(format.show(&read, &clock()), shown);
            }
            _ => prop_assert_eq!(read, value, "{}", shown),
        }
    }

    #[test]
    fn what_is_stored_is_restored_exactly((format, value) in values(), days in -2..3i64) {
        let value = match value {
            Value::Time(seconds) => Value::Time(seconds + days * 86_400),
            other => other,
        };
        let stored = format.store(&value, &clock());
        prop_assert_eq!(format.restore(&stored, DateOrder::MonthFirst, &clock()), Ok(value), "{:?}", stored);
    }

    #[test]
    fn any_text_is_read_or_refused(text in near_misses(), (format, value) in values()) {
        let defaults = Defaults::default();
        let is_constant = |expected| read_constant(&text, expected, &defaults).is_some();
        prop_assert_eq!(is_constant(None), is_constant(Some(format.ty())));
        let answered = format.read(&text, DateOrder::DayFirst, &clock());
        let restored = format.restore(&Stored::Text(text.clone()), DateOrder::DayFirst, &clock());
        for refusal in [answered.err(), restored.err()].into_iter().flatten() {
            prop_assert!(refusal.0.starts_with("Please respond with") && refusal.0.ends_with('.'));
        }
        if let Ok(ty) = Type::with_unit(format.ty().kind, &text) {
            prop_assert!(ty.has_unit());
        }
        if let Ok(styled) = Format::new(format.ty(), Some(&text), &defaults) {
            prop_assert!(!styled.show(&value, &clock()).is_empty());
        }
    }
}

#[test]
fn long_text_is_refused() {
    for piece in ["9", "1,", "1 m ", "$", "M", "1 May ", "é", "m/"] {
        let text = piece.repeat(50_000);
        assert!(!matches!(
            read_constant(&text, None, &Defaults::default()),
            Some(Ok(_))
        ));
        for format in [
            format("number kg", Some("roman")),
            format("money", None),
            format("date", None),
            format("time", None),
        ] {
            assert!(format.read(&text, DateOrder::DayFirst, &clock()).is_err());
        }
    }
}
