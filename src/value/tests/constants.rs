//! Which descriptors are constants, and what they mean.

use super::*;

fn reading(text: &str, expected: Option<Type>) -> String {
    match read_constant(text, expected, &Defaults::default()) {
        None => "a name".to_owned(),
        Some(Err(problem)) => problem.hint.unwrap(),
        Some(Ok((Constant::Fixed(value), ty))) => format!("{}: {ty}", show(&(value, ty))),
        Some(Ok((constant, ty))) => format!("{constant:?}: {ty}"),
    }
}

#[test]
fn words_and_numbers() {
    let table = "
        true => true: a proposition
        No => false: a proposition
        Female => female: a gender
        unspecified => uncertain: a proposition
        today => Today: a date
        now => Now: a time
        random => Random: a whole number
        -1,000 => -1,000: a whole number
        200 000 000 => 200,000,000: a whole number
        10.200.000 => 10,200,000: a whole number
        +1020,0000 => 10,200,000: a whole number
        10'200'000 => 10,200,000: a whole number
        12,34,567 => 1,234,567: a whole number
        1234,567 => 1,234,567: a whole number
        10,50 => 10.5: a number
        2.000,12 => 2,000.12: a number
        1 234,567 => 1,234.567: a number
        3,300 => 3,300: a whole number
        3,3 => 3.3: a number
        0,125 => 0.125: a number
        ,125 => 0.125: a number
        3.000 => 3: a number
        1.200e+3 => 1,200: a number
        .5 => 0.5: a number
        14.20 => 14.2: a number
        2.5 million => 2,500,000: a whole number
        0.000000002 => 2e-9: a number
        999,999,999,999,999,999 => 999,999,999,999,999,999: a whole number
        99999999999999999999 => that is too large for a whole number
        1e400 => that number is too large to hold
        1e-400 => that number is too small to hold";
    check(table, |text| reading(text, None));
}

#[test]
fn money() {
    let table = "
        $10,230.00 => $10,230: an amount in dollars
        $.50 => $0.50: an amount in dollars
        -$7.50 => -$7.50: an amount in dollars
        $-7.50 => -$7.50: an amount in dollars
        $1.5 million => $1,500,000: an amount in dollars
        2000 dollars => $2,000: an amount in dollars
        100 pounds => £100: an amount in pounds
        € 75 => €75: an amount in euros
        2.000,12 EUR => €2,000.12: an amount in euros
        ¥10,0000 => ¥100,000: an amount in yen
        JP¥10,0000 => ¥100,000: an amount in JPY
        USD 20,000 => $20,000: an amount in USD
        US$20,000 => $20,000: an amount in USD
        USD$20,000 => $20,000: an amount in USD
        A$5000 => $5,000: an amount in AUD
        $5 AUD => $5: an amount in AUD
        GBP£3,000 => £3,000: an amount in GBP
        1000VT => VUV 1,000: an amount in VUV
        RM 12.5 => MYR 12.50: an amount in MYR
        zł 5 => PLN 5: an amount in PLN
        KWD 1.2345 => KWD 1.235: an amount in KWD
        5 CUP => $5: an amount in CUP
        5 Swiss francs => CHF 5: an amount in CHF
        kr 100 => several currencies are written 'kr', so give a code such as DKK
        $5 EUR => that names two currencies
        $1,23,4 => the digits are not grouped in threes or fours
        $1e40 => that amount has too many digits to hold exactly";
    check(table, |text| reading(text, None));
}

#[test]
fn quantities() {
    let table = r#"
        50 kms => 50 km: a whole number of kilometres
        30°C => 30°C: a whole number of degrees Celsius
        100 MPH => 100 mph: a whole number of miles per hour
        1 µl => 1 µl: a whole number of microlitres
        20 t => 20 t: a whole number of tonnes
        30 N m => 30 N·m: a whole number of N·m
        9.81 m/s² => 9.81 m/s²: a number of m/s²
        9.81 m s^-2 => 9.81 m/s²: a number of m/s²
        22 m²·kg·s⁻²·K⁻¹·mol⁻¹ => 22 m²·kg·s⁻²·K⁻¹·mol⁻¹: a whole number of m²·kg·s⁻²·K⁻¹·mol⁻¹
        30 miles per gallon => 30 mpg: a whole number of miles per gallon
        10m2 => 10 m²: a whole number of square metres
        3 sq. ft. => 3 sq ft: a whole number of square feet
        5 kWh => 5 kWh: a whole number of kWh
        90° => 90°: a whole number of degrees
        12.5 per cent => 12.5%: a percentage
        1 day => 1 day: a whole number of days
        1.30 hours => 1 hour 18 minutes: a number of hours
        24 hours => 24 hours: a whole number of hours
        1,000 hours => 1,000 hours: a whole number of hours
        2 hours 10 minutes 3 seconds => 2 hours 10 minutes 3 seconds: a number of hours
        10 minutes 3.3 seconds => 10 minutes 3.3 seconds: a number of minutes
        1h30m => 1 hour 30 minutes: a number of hours
        1 year and 6 months => 1 year 6 months: a number of years
        10 lbs 3 ounces => 10 lb 3 oz: a number of pounds
        10 pounds 3 ounces => 10 lb 3 oz: a number of pounds
        6' 6" => 6 ft 6 in: a number of feet
        -6'6" => -6 ft 6 in: a number of feet"#;
    check(table, |text| reading(text, None));
}

#[test]
fn dates_times_and_years() {
    let table = "
        5th March 2020 => 5th March, 2020: a date
        the 5th day of March, 2020 => 5th March, 2020: a date
        MARCH 5, 2020 => 5th March, 2020: a date
        Thursday, 5 Mar 20 => 5th March, 2020: a date
        5-Sept-49 => 5th September, 2049: a date
        1/1/50 => 1st January, 1950: a date
        05.03.2020 => 5th March, 2020: a date
        05:03:20 => 5th March, 2020: a date
        2020-05-03 => 3rd May, 2020: a date
        1 January 1 => 1st January, 1: a date
        1 January 0050 => 1st January, 0050: a date
        31 February 2020 => February 2020 has no day 31
        12/25/2020 => there is no month 25
        1 January 10000 => years run from 1 to 9999
        Monday 5 March 2020 => that date falls on another day of the week
        10 PM => 10pm: a time
        10.00p.m. => 10pm: a time
        12 noon => 12 noon: a time
        midday => 12 noon: a time
        12am => 12 midnight: a time
        12.05 am => 12.05am: a time
        2300 hours => 11pm: a time
        930am => 9.30am: a time
        1030 pm aest => 10.30pm AEST: a time in AEST
        10 o'clock => 10am: a time
        20:00:02 => 8.00.02pm: a time
        10.20.30 => 10.20.30am: a time
        14:20 AEST => 2.20pm AEST: a time in AEST
        5.16am UTC-7 => 5.16am UTC-7: a time in UTC-7
        noon Europe/London => 12 noon BST: a time in Europe/London
        25:00 => a day ends at 24:00
        10:75 => minutes and seconds run from 0 to 59
        13 am => the hour does not go with am or pm
        AD 300 => AD 300: a calendar year
        2021 CE => 2021: a calendar year
        2000 B.C.E => 2000 BC: a calendar year
        0 BC => there is no year 0";
    check(table, |text| reading(text, None));
}

#[test]
fn the_documented_examples_are_constants() {
    let page = include_str!("../../../docs/values.md");
    let table = page
        .split("\n\n")
        .find(|block| block.starts_with("| Sort |"))
        .unwrap();
    let examples: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    assert!(examples.len() > 40);
    for example in examples {
        let constant = read_constant(example, None, &Defaults::default());
        assert!(matches!(constant, Some(Ok(_))), "{example}: {constant:?}");
    }
}

const NAMES: &str = "section 12 applies; the amount of item 7; 30 days have passed; May Smith is a director; \
    x2; i; pi; 5 children; XIV; Q1; R 2; A 1; Act 1; Part 3; May; March 2020; 1 July; 21st; 1.2.3; 2019-20; \
    2020 act; 1999 ACT; the 5 year period; 18 years of age; 3 days in; $5 note; noon has passed; \
    12.5% of the proceeds; today is a holiday; no 5; 1/2; 5 francs; é; -; $; 10.20 act; 2 may 3 apply";

#[test]
fn names_are_never_constants() {
    let expectations = [
        "number",
        "number kg",
        "money CHF",
        "money ZAR",
        "time",
        "date",
    ]
    .map(|ty| Some(declared(ty)));
    for name in NAMES.split("; ") {
        for expected in expectations.into_iter().chain([None]) {
            assert_eq!(reading(name, expected), "a name", "{name}");
        }
    }
}

#[test]
fn the_expected_type_settles_what_is_ambiguous() {
    let table = r#"
        number kg; 5 pounds => 5 lb: a whole number of pounds
        number; 5 pounds => 5 lb: a whole number of pounds
        money; 5 pounds => £5: an amount in pounds
        number m; 10" => 10 in: a whole number of inches
        number hours; 10" => 10 seconds: a whole number of seconds
        number degrees; 10 minutes => 10 arcmin: a whole number of arcminutes
        number kB; 3 B => 3 B: a whole number of bytes
        number dB; 3 B => 3 bels: a whole number of bels
        number K; 30 C => 30°C: a whole number of degrees Celsius
        number °F; 30 degrees => 30°F: a whole number of degrees Fahrenheit
        number ml; 8 oz => 8 fl oz: a whole number of fluid ounces
        number hours; 2300 hours => 2,300 hours: a whole number of hours
        number nm; 5 pm => 5 pm: a whole number of picometres
        time; 05.03.20 => 5.03.20am: a time
        time AEST; 9am => 9am AEST: a time in AEST
        money; 10.50 WST => WST 10.50: an amount in WST
        money SEK; kr 100 => SEK 100: an amount in SEK
        number %; 0 => 0%: a whole percentage
        number %; 5 => 5: a whole number
        date; unknown => uncertain: a date"#;
    check(table, |input| {
        let (ty, text) = input.split_once("; ").unwrap();
        reading(text, Some(declared(ty)))
    });
}

#[test]
fn random_numbers_depend_only_on_their_arguments() {
    let draws = [random(1, 0), random(2, 0), random(1, 1)];
    for (index, draw) in draws.iter().enumerate() {
        assert!(matches!(draw, Value::Integer(0..=0x7FFF_FFFF)));
        assert!(!draws[..index].contains(draw));
    }
    assert_eq!(random(1, 0), draws[0]);
}

#[test]
fn the_clock_can_be_fixed() {
    assert_eq!(clock().today(), constant("1 July 2021").0);
    assert_eq!(clock().now(), constant("9.30am").0);
    assert!(
        clock()
            .with_today("2021-02-30")
            .unwrap_err()
            .contains("no day 30")
    );
    assert!(clock().with_now("teatime").is_err());
}
