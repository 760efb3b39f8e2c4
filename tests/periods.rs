//! Periods, bands and calendars against simpler models, and the examples in HistoryCal's tables.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod support;

use std::collections::BTreeSet;

use chrono::NaiveDate;
use proptest::prelude::*;
use support::{consult, program, seeded};
use ys::{Consultation, Loader, Settings, Status, Value};

/// What a fact that is assigned `expression` shows, or else the error.
fn shown(declaration: &str, expression: &str) -> String {
    let source = format!("USING periods\n{declaration}\nRULE PROVIDES x IS {expression}");
    let program = match Loader::new().text("main.ys", &source).load() {
        Ok(program) => program,
        Err(errors) => return errors.to_string(),
    };
    let consultation = Consultation::new(&program, Settings::default());
    match consultation.status() {
        Status::Failed(failure) => failure.to_string(),
        _ => consultation.report(),
    }
}

/// Each line is an optional declaration of `x`, an expression, and its value or `!` and its error.
fn check(table: &str) {
    let mut faults = Vec::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (code, wanted) = line.split_once(" => ").unwrap();
        let (declaration, expression) = code.split_once(": ").unwrap_or(("", code));
        let got = shown(
            declaration,
            &expression.replace('(', "BEGIN ").replace(')', " END"),
        );
        let is_right = match wanted.strip_prefix("! ") {
            Some(message) => got.starts_with("main.ys: ") && got.contains(message),
            None => got == format!("X is {wanted}."),
        };
        faults.extend((!is_right).then(|| format!("{line}\n    {got}")));
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn historycal_arithmetic() {
    check(
        "MINUS past => future
        MINUS future => past
        MINUS (8 THROUGH 16) => -16 to -8
        MINUS (8 THROUGH 16 UNION 20 THROUGH future) => past to -20; -16 to -8
        5 PLUS 10 => 15
        past PLUS 123 => past
        past PLUS future => ! past and future cannot be added
        (8 THROUGH 16) PLUS 20 => 28 to 36
        250 PLUS (500 THROUGH future) => 750 to future
        past PLUS (500 THROUGH future) => ! past and future cannot be added
        (8 THROUGH 16) PLUS (10 THROUGH 20) => 18 to 36
        (8 THROUGH 16) MINUS (1 THROUGH 2) => 6 to 15
        (8 THROUGH 16 UNION 20 THROUGH 50) PLUS 20 => 28 to 36; 40 to 70
        250 PLUS (past THROUGH 90 UNION 500 THROUGH future) => past to 340; 750 to future
        (8 THROUGH 16 UNION 20 THROUGH 50) PLUS (10 THROUGH 20) => 18 to 70
        (10 THROUGH 25) PLUS (past THROUGH 9 UNION 50 THROUGH future) => past to 34; 60 to future
        (8 THROUGH 16 UNION 20 THROUGH 50) PLUS (15 THROUGH 18 UNION 25 THROUGH 27) => ! each have several ranges
        5 TIMES 10 => 50
        past TIMES 123 => ! inappropriate terms for TIMES
        past TIMES future => ! inappropriate terms for TIMES
        10 DIV 5 => 2
        past DIV 123 => ! inappropriate terms for DIV
        123 DIV future => ! inappropriate terms for DIV
        21 MODULO 5 => 1
        -100 MODULO -6 => 2
        -100 DIV -6 => 17
        past MODULO 2 => ! inappropriate terms for MODULO
        1 DIV 0 => ! division by zero
        1 MODULO 0 => ! division by zero",
    );
}

#[test]
fn historycal_ranges_and_subscripts() {
    check(
        "5 THROUGH 10 => 5 to 10
        123 THROUGH past => past to 123
        (5 THROUGH 10) THROUGH 6 => 5 to 10
        (5 THROUGH 10) THROUGH (15 THROUGH 8) => 5 to 15
        48 THROUGH 25 THROUGH 5 THROUGH 10 => 5 to 48
        ITEM 2 OF (8 THROUGH 16 UNION 20 THROUGH 50 UNION 75 THROUGH 99) => 20 to 50
        YEAR 19 September 1948 => 1948
        WEEKDAY 2432814 day number => 7
        MONTH (19 September 1948 Gregorian) => 9
        START OF (7 THROUGH 16) => 7
        FINISH OF (7 THROUGH 16) => 16
        SPAN OF (7 THROUGH 16) => 10
        SPAN OF (21 UNION 79 THROUGH 88 UNION 100 THROUGH 120 UNION 200 THROUGH 210) => 190
        COUNT OF (21 UNION 79 THROUGH 88 UNION 100 THROUGH 120 UNION 200 THROUGH 210) => 4
        ENVELOPE OF (21 UNION 79 THROUGH 88 UNION 100 THROUGH 120 UNION 200 THROUGH 210) => 21 to 210",
    );
    for expression in ["MINUS (1 THROUGH 2 UNION unknown)", "40 THROUGH unknown"] {
        let expression = expression.replace('(', "BEGIN ").replace(')', " END");
        assert!(
            shown("BAND x", &expression).contains("X is uncertain"),
            "{expression}"
        );
    }
}

#[test]
fn historycal_casts() {
    check(
        r#"DATE x UNIT day number: "2432814" => 2432814
        DATE x UNIT day number: "19sep1948" => 2432814
        PERIOD x: "1940~1950|1945~1955" => 1st January, 1940 to 31st December, 1955
        PERIOD x UNIT day number: "1940 Gregorian~1955 Gregorian" => 2429630 to 2435473
        PERIOD x: "[1940..1950,1945..1955]" => ! cannot read '[1940..1950,1945..1955]' as a period
        DATE x UNIT day number: 19 September 1948 => 2432814
        PERIOD x UNIT day number: 1948 Gregorian => 2432552 to 2432917
        DATE x STYLE day month year: 2432814 day number => 19 September 1948
        DATE x STYLE day mmm year: 19 September 1948 => 19 Sep 1948
        PERIOD x STYLE year: 2429630 day number THROUGH 2435473 day number => 1940 to 1955
        PERIOD x: 1940 UNION 1950 THROUGH 1955 => 1st January, 1940 to 31st December, 1940; 1st January, 1950 to 31st December, 1955
        PERIOD x UNIT Julian: 1948 Julian => 1st January, 1948 Julian to 31st December, 1948 Julian
        DATE x: "19sep1948" => 19th September, 1948
        DATE x: "21??" => ! cannot read '21??' as a date
        DATE x: "1948Year 9Month 19Day" => ! cannot read
        DATE x UNIT Julian: 2432814 day number => 6th September, 1948 Julian
        DATE x: 2429630 day number THROUGH 2435473 day number => ! exactly one day"#,
    );
}

#[test]
fn a_last_word_that_may_be_meant_for_both_ends_is_refused() {
    check(
        r#"BAND x UNIT days: "1 to 5 weeks" => ! cannot read
        BAND x: "1 to 2 thousand" => ! cannot read
        BAND x UNIT days: "1 week to 5 weeks" => 7 days to 35 days
        BAND x UNIT days: "1 to 5 days" => 1 day to 5 days
        BAND x: "1 to future" => 1 to future
        PERIOD x: "1 May 1917 to 5 May 1917 Julian" => ! cannot read
        PERIOD x: "past to 5 May 1917 Julian" => past to 18th May, 1917"#,
    );
}

#[test]
fn periods_move_and_meet() {
    check(
        "February 2024 PLUS 1 month => 1st March, 2024 to 31st March, 2024
        (past THROUGH 5 May 2020) MINUS 1 week => past to 28th April, 2020
        March 2020 PLUS 1000 => 26th November, 2022 to 26th December, 2022
        PERIOD x: 1000 PLUS March 2020 => 26th November, 2022 to 26th December, 2022
        1 May 2020 PLUS (7 THROUGH 14) => 8th May, 2020 to 15th May, 2020
        1 May 2020 PLUS (1 week THROUGH 2 weeks) => ! a band that counts days
        March 2020 MINUS April 2020 => ! write EXCEPT
        March 2020 PLUS 1.5 => ! fraction of a day
        December 9999 PLUS 1 day => ! date out of range
        OUTSIDE (1 May 2020 THROUGH 31 December 9999) => past to 30th April, 2020
        2019 UNION 2020 INTERSECTION February 2020 => 1st February, 2020 to 29th February, 2020
        (1 May 2020 MINUS 1 April 2020) THROUGH 2000 => 30 to 2,000
        LENGTH OF 2020 => 366
        LENGTH OF nothing => 0
        SPAN OF nothing => 0
        nothing UNION past THROUGH future => past to future
        DATE x: March 2020 INTERSECTION 31 March 2020 THROUGH future => 31st March, 2020
        INTEGER x: 4 THROUGH 4 => 4
        INTEGER x: nothing => ! exactly one number
        ITEM 0 OF March 2020 => ! there is no item 0
        ITEM 2 OF March 2020 => ! there is no item 2
        March 2020 UNION 5 => ! a period holds dates
        1 THROUGH 2.5 => ! only dates and whole numbers
        18 years THROUGH 64 => 18 years to 64 years
        18 years THROUGH 64 days => ! inappropriate terms for THROUGH
        1 May 2020 IN past => ! only end a range
        DATE x: future => ! only end a range
        PERIOD x UNIT Hebrew: 5784 => ! 5784 Hebrew or 5784 Gregorian
        1 THROUGH 9223372036854775807 => ! integer overflow
        LENGTH OF (-9223372036854775807 THROUGH 9223372036854775806) => ! integer overflow
        -9223372036854775808 DIV -1 => ! integer overflow",
    );
}

#[test]
fn other_calendars_have_their_own_months_and_years() {
    check(
        "DATE x UNIT Julian: 31 January 1900 Julian PLUS 1 month => 29th February, 1900 Julian
        DATE x UNIT Islamic: 1 Ramadan 1445 Islamic PLUS 1 year => 1st Ramadan, 1446 Islamic
        DATE x UNIT Islamic: 30 Ramadan 1445 Islamic PLUS 3 months => 30th Dhu al-Hijja, 1445 Islamic
        DATE x UNIT Hebrew: 14 Shevat 5784 Hebrew PLUS 1 month => 14th Adar I, 5784 Hebrew
        DATE x UNIT Hebrew: 14 Nisan 5783 Hebrew PLUS 12 months => 14th Adar II, 5784 Hebrew
        DATE x UNIT Hebrew: 14 Nisan 5783 Hebrew PLUS 1 year => 14th Nisan, 5784 Hebrew
        DATE x UNIT Hebrew: 14 Adar 5783 Hebrew PLUS 1 year => 14th Adar II, 5784 Hebrew
        DATE x UNIT Hebrew: 14 Adar I 5784 Hebrew PLUS 1 year => 14th Adar, 5785 Hebrew
        DATE x UNIT Hebrew: 1 Tishri 5785 Hebrew MINUS 1 month => 1st Elul, 5784 Hebrew
        DATE x UNIT ISO week: 2020-W53-5 PLUS 1 year => 2021-W52-5
        2020-W53-5 PLUS 1 month => ! this calendar has no such unit
        1 Tishri 5785 Hebrew => 3rd October, 2024
        14 Adar II 5784 Hebrew => 24th March, 2024
        LENGTH OF 5784 Hebrew => 383
        2020-W01 => 30th December, 2019 to 5th January, 2020
        DAY 4 October 1582 Julian => 4
        MONTH 14 Nisan 5784 Hebrew => 1
        MONTH 14 Nisan 5783 Hebrew => 1
        YEAR 13 Ramadan 1412 Islamic => 1412
        MONTH 1943-W16-1 => 16
        YEAR 2020-W01-1 => 2020
        YEAR 2432814 day number => ! applied to a day number
        14 Adar 5784 Hebrew => ! both Adar I and Adar II
        14 Adar II 5783 Hebrew => ! only one Adar
        30 Safar 1445 Islamic => ! Safar 1445 has no day 30
        2021-W53-1 => ! 2021 has no week 53
        1 Tishri 5785 Hebrew PLUS 9000000000000000000 months => ! date out of range
        1 Tishri 5785 Hebrew MINUS 2000000000 years => ! date out of range
        2020-W01-1 PLUS 2000000000 years => ! date out of range
        1 May 2020 Julian PLUS 2000000000 years => ! date out of range
        1 Safar 1445 Islamic MINUS 2000000000 years => ! date out of range",
    );
}

#[test]
fn a_period_gives_its_days_to_a_host() {
    let source = "USING periods\nPERIOD the leave RULE PROVIDES DETERMINE the leave";
    let consultation = consult(source, &["5 May 2020 to future"]);
    let Some(Value::Set(leave)) = consultation.value("the leave") else {
        panic!("the leave is not a set");
    };
    let first = NaiveDate::from_ymd_opt(2020, 5, 5);
    assert_eq!(leave.dates().collect::<Vec<_>>(), [(first, None)]);
    assert_eq!(size_of::<Value>(), 24);
}

/// The ends of ranges lie within this of 0, so the next number stands for all that are beyond.
const REACH: i64 = 12;

type Ends = (Option<i64>, Option<i64>);

fn band() -> impl Strategy<Value = Vec<Ends>> {
    let end = || prop::option::weighted(0.9, -REACH..=REACH);
    let short = (-REACH..REACH - 3, 0..3_i64).prop_map(|(low, more)| (Some(low), Some(low + more)));
    prop::collection::vec(prop_oneof![1 => (end(), end()), 3 => short], 0..5)
}

fn answer(band: &[Ends]) -> String {
    let end = |end: Option<i64>, open: &str| end.map_or(open.to_owned(), |end| end.to_string());
    let range = |&(low, high): &Ends| format!("{} to {}", end(low, "past"), end(high, "future"));
    match band {
        [] => "nothing".to_owned(),
        _ => band.iter().map(range).collect::<Vec<_>>().join("; "),
    }
}

fn members(band: impl IntoIterator<Item = Ends>) -> BTreeSet<i64> {
    let closed = |(low, high): Ends| (low.unwrap_or(-REACH - 1), high.unwrap_or(REACH + 1));
    let ranges = band.into_iter().map(closed);
    ranges
        .flat_map(|(one, other)| one.min(other)..=one.max(other))
        .collect()
}

const SET_OPERATORS: &str = "USING periods
    BAND a BAND b
    RULE PROVIDES
    ASSERT either IS a UNION b
    ASSERT both IS a INTERSECTION b
    ASSERT only a IS a EXCEPT b
    ASSERT just one IS a EXCLUSIVE UNION b
    ASSERT rest IS OUTSIDE a
    ASSERT hull IS a THROUGH b
    ASSERT mirror IS MINUS a
    ASSERT inside IS a IN b
    ASSERT alike IS a EQUALS b
    ASSERT length IS LENGTH OF a";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn set_operators_agree_with_sets_of_integers(left in band(), right in band()) {
        let consultation = consult(SET_OPERATORS, &[&answer(&left), &answer(&right)]);
        let (a, b) = (members(left), members(right));
        let hull = (&a | &b).first().zip((&a | &b).last()).map(|(&low, &high)| (Some(low), Some(high)));
        let wanted = [
            ("either", &a | &b),
            ("both", &a & &b),
            ("only a", &a - &b),
            ("just one", &a ^ &b),
            ("rest", &members([(None, None)]) - &a),
            ("hull", members(hull)),
            ("mirror", a.iter().map(|member| -member).collect()),
        ];
        for (name, wanted) in wanted {
            let Some(Value::Set(set)) = consultation.value(name) else {
                return Err(TestCaseError::fail(format!("{name} is not a set")));
            };
            let ranges: Vec<Ends> = set.numbers().collect();
            let is_apart = |pair: &[Ends]| pair[0].1.unwrap() + 1 < pair[1].0.unwrap();
            prop_assert!(ranges.windows(2).all(is_apart), "{}: {:?}", name, ranges);
            prop_assert_eq!(members(ranges), wanted, "{}", name);
        }
        let is_open = a.iter().any(|member| member.abs() > REACH);
        let length = if is_open { Value::Uncertain } else { Value::Integer(a.len() as i64) };
        prop_assert_eq!(consultation.value("length"), Some(length));
        prop_assert_eq!(consultation.value("inside"), Some(Value::Boolean(a.is_subset(&b))));
        prop_assert_eq!(consultation.value("alike"), Some(Value::Boolean(a == b)));
    }

    #[test]
    fn a_date_reads_back_as_it_is_shown_in_each_calendar(day in 1_950_000..3_900_000_i64) {
        for calendar in ["Julian", "Hebrew", "Islamic", "ISO week", "day number"] {
            let source = format!("USING periods
                DATE a UNIT day number DATE b UNIT {calendar} DATE c UNIT {calendar}
                RULE PROVIDES b IS a ASSERT text IS \"{{b}}\" ASSERT c IS text");
            let consultation = consult(&source, &[&day.to_string()]);
            prop_assert_eq!(consultation.value("c"), consultation.value("a"), "{}", calendar);
        }
    }

    #[test]
    fn a_saved_period_loads_unchanged_in_each_calendar(first in 1_721_426..=5_373_484_i64, last in 1_721_426..=5_373_484_i64) {
        let (first, last) = (first.min(last), first.max(last));
        for calendar in ["Gregorian", "Julian", "Hebrew", "Islamic", "ISO week", "day number"] {
            let source = format!("USING periods\nPERIOD x UNIT {calendar} RULE PROVIDES DETERMINE x");
            let answered = consult(&source, &[&format!("{first} day number to {last} day number")]);
            let mut loaded = consult(&source, &[]);
            loaded.load(&answered.save()).unwrap();
            prop_assert_eq!(loaded.value("x"), answered.value("x"), "{}", calendar);
        }
    }

    #[test]
    fn adding_months_passes_that_many_new_months(day in 1_950_000..3_800_000_i64, months in 0..40_i64) {
        for calendar in ["Julian", "Hebrew", "Islamic"] {
            let source = format!("USING periods
                DATE a UNIT day number DATE b UNIT {calendar}
                RULE PROVIDES b IS a
                ASSERT first IS b MINUS DAY b PLUS 1
                ASSERT wanted IS first ASSERT passed IS 0
                WHILE passed LESS THAN {months} DO BEGIN
                    wanted IS wanted PLUS 32 ASSERT wanted IS wanted MINUS DAY wanted PLUS 1
                    ASSERT passed IS passed PLUS 1
                END
                ASSERT got IS first PLUS {months} months");
            let consultation = consult(&source, &[&day.to_string()]);
            prop_assert!(consultation.value("got").is_some());
            prop_assert_eq!(consultation.value("got"), consultation.value("wanted"), "{}", calendar);
        }
    }

    #[test]
    fn no_answer_causes_a_panic(
        words in prop::collection::vec(prop::sample::select(&WORDS[..]), 0..7),
        declaration in prop::sample::select(&DECLARATIONS[..]),
    ) {
        let source = format!("USING periods\n{declaration} RULE PROVIDES DETERMINE x");
        let mut consultation = Consultation::new(&program(&source), Settings::default());
        if let Err(refusal) = consultation.answer(&words.concat()) {
            prop_assert!(refusal.to_string().starts_with("Please respond with"));
        }
    }
}

const DECLARATIONS: [&str; 6] = [
    "PERIOD x",
    "BAND x",
    "PERIOD x UNIT Hebrew",
    "DATE x UNIT Islamic",
    "PERIOD x UNIT ISO week",
    "DATE x UNIT day number",
];

const WORDS: [&str; 22] = [
    " to ",
    ";",
    "~",
    "past",
    "future",
    "9999",
    "0000",
    "0001",
    "-W",
    "53",
    "-",
    "1 ",
    "99 ",
    "Adar ",
    "May ",
    " Julian",
    " Hebrew",
    " day number",
    "9223372036854775807",
    "é",
    "İ",
    "/",
];
