//! Display, in the default style and others.

use super::*;

#[track_caller]
fn check_display(table: &str) {
    check(table, |input| {
        let (format, text) = with_format(input);
        format.show(&assign(text, format.ty()).unwrap(), &clock())
    });
}

#[test]
fn numbers() {
    check_display(
        "number; European; 1234567.5 => 1.234.567,5
        number; europaean; -123456.5 => -123.456,5
        number; si; 1234567.5 => 1 234 567.5
        number; eastern-european; 1234567.5 => 1 234 567,5
        number; japanese; 1234567.5 => 123,4567.5
        number; swiss; 1234567.5 => 1'234'567,5
        integer; roman; 1994 => MCMXCIV
        integer; roman; 4000 => 4,000
        number; roman; 2.5 => 2.5
        money EUR; european; 1234.5 => €1.234,50
        number; 0.0000005 => 0.000001
        number; -0.00000012 => -1.2e-7
        integer calendar year; AD; 2021 => AD 2021
        integer calendaryear; ce; 2021 => 2021
        integer calendar year; ce; 300 => 300 CE
        integer calendar year; B.C.E.; -2000 => 2000 B.C.E.
        integer calendar year; a.d.; 2201 => A.D. 2201",
    );
}

#[test]
fn quantities() {
    check_display(
        "number m; 999 => 999 m
        number m; 1500 => 1.5 km
        number m; 1234.5678 => 1,234.5678 m
        number mm; 9999 => 9,999 mm
        number mm; 12000 => 12 m
        number km; 5000 => 5,000 km
        number km; 0.5 => 0.5 km
        number g; 2500000 => 2,500 kg
        number W; 2500000 => 2.5 MW
        number ft; 0.5 => 6 in
        number lb; 50 kg => 110.231131 lb
        number st; 11.5 => 11 st 7 lb
        number minutes; 90 => 90 minutes
        number acres; 1 => 1 acre
        number knots; 12 => 12 knots
        number millitonnes; 2 => 2 millitonnes",
    );
}

#[test]
fn dates_and_times() {
    check_display(
        "date; the dayth of month, year; 20 December 2021 => the 20th of December, 2021
        date; the dayth day of month year; 2 May 2021 => the 2nd day of May 2021
        date; mm/dd/yyyy; 1 March 2021 => 3/1/2021
        date; DD-MMM-YY; 1 March 2021 => 01-MAR-21
        date; ddTH MONTH year; 23 March 2021 => 23RD MARCH 2021
        date; yyyymmdd; 1 March 2021 => 20210301
        date; 11 March 2021 => 11th March, 2021
        time; hh.mm.ssam/pm; 22:23 => 10.23pm
        time; HH:mm:ss; 22:23 => 22:23
        time; HH:mm:ss; 22:00 => 22:00
        time; HH:MM:SS; 9:05 => 09:05:00
        time; HHmm:ss hours; 22:23:15 => 2223:15 hours
        time; hh:MM A.M.; 21:00 => 9:00 P.M.
        time; hh.mm AM; 12:00 => 12 NOON
        time AEST; HH:MM tz; 14:25 AEST => 14:25 AEST
        time UTC+11; hh.mm am/pm TZ; 2:15 UTC+11 => 2.15 am UTC+11
        time Europe/London; HH:MM tz; 14:25 UTC => 15:25 BST
        time Asia/Kathmandu; noon UTC => 5.45pm UTC+5:45
        time UTC; AEST; 1am UTC => 11am AEST",
    );
    let winter = clock().with_today("2021-01-01").unwrap();
    assert_eq!(
        format("time Europe/London", None).show(&Value::Time(3600), &winter),
        "1am GMT"
    );
}

#[test]
fn defaults_apply_where_a_fact_says_nothing() {
    let mut defaults = Defaults::default();
    defaults.set_number_style("european").unwrap();
    defaults.set_money_unit("euro").unwrap();
    defaults.set_year_style("CE").unwrap();
    defaults.set_date_style("DD.MM.yyyy").unwrap();
    defaults.set_time_style("HH:MM tz").unwrap();
    defaults.set_time_unit("Asia/Tokyo").unwrap();
    let table = "
        money; $1234.5 => €1.234,50
        integer calendar year; 2021 => 2021 CE
        date; 1 March 2021 => 01.03.2021
        time; 2pm => 14:00 JST";
    check(table, |input| {
        let (ty, text) = input.split_once("; ").unwrap();
        Format::new(declared(ty), None, &defaults)
            .unwrap()
            .show(&constant(text).0, &clock())
    });
}

#[test]
fn unknown_names_get_a_hint() {
    let style =
        |ty, style| Format::new(declared(ty), Some(style), &Defaults::default()).unwrap_err();
    let cases = [
        (
            Type::with_unit(Kind::Number, "kilogarms").unwrap_err(),
            "unknown unit - 'kilogarms'",
            "'kilogram'",
        ),
        (
            Type::with_unit(Kind::Money, "eruo").unwrap_err(),
            "unknown currency - 'eruo'",
            "'euro'",
        ),
        (
            Type::with_unit(Kind::Time, "Sydney").unwrap_err(),
            "unknown unit - 'Sydney'",
            "'Australia/Sydney'",
        ),
        (
            Type::with_unit(Kind::String, "kg").unwrap_err(),
            "unknown unit - 'kg'",
            "has no unit",
        ),
        (
            style("number", "swis"),
            "unknown number style - 'swis'",
            "'swiss'",
        ),
        (
            style("integer", "AD"),
            "unknown number style - 'AD'",
            "UNIT calendar year",
        ),
        (
            style("date", "long"),
            "unknown date style - 'long'",
            "pattern",
        ),
        (
            style("time", "short"),
            "unknown time style - 'short'",
            "pattern",
        ),
        (
            Defaults::default().set_number_style("x").unwrap_err(),
            "unknown default number style - 'x'",
            "roman",
        ),
    ];
    for (problem, message, hint) in cases {
        assert_eq!(problem.message, message);
        assert!(problem.hint.as_ref().unwrap().contains(hint), "{problem:?}");
    }
}
