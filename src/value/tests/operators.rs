//! Operators and assignment.

use super::*;

#[track_caller]
fn check_expressions(table: &str) {
    check(table, |expression| {
        evaluate(expression).map_or_else(|message| message, |result| show(&result))
    });
}

#[test]
fn numbers() {
    check_expressions(
        "7 DIVIDED 2 => 3.5
        2 DIVIDED 3 => 0.666667
        -17 MOD 5 => -2
        0.3 MOD 0.1 => 0
        7.5 MOD 2 => 1.5
        999,999,999,999,999,998 PLUS 1 => 999,999,999,999,999,999
        0.1 PLUS 0.2 EQUALS 0.3 => true
        0.1 PLUS 0.2 GREATER 0.3 => false
        0.1 PLUS 0.2 MINUS 0.3 EQUALS 0 => true
        1000000.1 MINUS 1000000 EQUALS 0.1 => true
        1.1 TIMES 3 LESSEQUAL 3.3 => true
        1000000000000.01 LESS 1000000000000.02 => true
        1e-20 GREATER 0 => true
        1e12 TIMES 1.1 => 1,100,000,000,000
        -1 TIMES 0.0 => 0
        1e20 TIMES 1e5 => 1e25
        9,000,000,000,000,000,000 TIMES 2 => integer overflow
        1e308 TIMES 10 => number overflow
        1 DIVIDED 0 => division by zero
        1 MOD 0 => division by zero
        true PLUS 1 => inappropriate terms for PLUS
        true DIVIDED 1 => inappropriate terms for DIVIDE
        true LESS false => inappropriate terms for relational operator
        true NOTEQUALS false => true
        true EQUALS unknown => uncertain",
    );
}

#[test]
fn money() {
    check_expressions(
        "$1,000,000.10 MINUS $1,000,000 => $0.10
        $2.01 DIVIDED 2 => $1.01
        $5 MINUS $12.50 => -$7.50
        $0 MINUS $0.001 => $0
        $100 TIMES 0.3 EQUALS $30 => true
        $900 TIMES (1 DIVIDED 3) EQUALS $300 => true
        $100 TIMES (0.1 PLUS 0.2) EQUALS $30 => true
        $100 DIVIDED 3 TIMES 3 EQUALS $100 => true
        $100 DIVIDED 3 TIMES 2 EQUALS ($200 DIVIDED 3) => true
        $100 TIMES (1 DIVIDED 3) EQUALS ($100 DIVIDED 3) => true
        $100 DIVIDED 7 MINUS $14 TIMES 7 EQUALS $2 => true
        $12,345,678.91 TIMES ($1,000.03 DIVIDED $12,345,678.91) EQUALS $1,000.03 => true
        $90,000,000,000,000.02 GREATER $90,000,000,000,000.01 => true
        $0.30 DIVIDED $0.10 => 3
        $10.50 MOD $4 => $2.50
        3 TIMES $2 PLUS 0.1 => $6.10
        $5 GREATER 4.99 => true
        $5 PLUS AUD 2 => $7
        £5 EQUALS GBP 5 => true
        ¥101 DIVIDED 2 => ¥51
        USD 3 PLUS EUR 2 => arithmetic expression has incompatible units
        USD 3 LESS AUD 2 => arithmetic expression has incompatible units
        $3 PLUS EUR 2 => arithmetic expression has incompatible units
        $3 PLUS 2 kg => arithmetic expression has incompatible units
        $3 TIMES $2 => arithmetic term has incompatible units
        3 DIVIDED $2 => arithmetic term has incompatible units
        $900 DIVIDED 0 => division by zero
        $1e28 TIMES 10 => money overflow",
    );
}

#[test]
fn prices() {
    check_expressions(
        "$25 TIMES 7.5 hours => $187.50
        $25 TIMES 2 hours 30 minutes => $62.50
        $25 DIVIDED 1 hour TIMES 90 minutes => $37.50
        $25 DIVIDED 1 hour TIMES (5pm MINUS 9am) => $200
        $52,000 DIVIDED 1 year TIMES 6 months => $26,000
        $700 DIVIDED 1 week TIMES (4 July 2021 MINUS 1 July 2021) => $300
        $700 DIVIDED 1 week EQUALS ($100 DIVIDED 1 day) => arithmetic expression has incompatible units
        $10 TIMES (4 July 2021 MINUS 1 July 2021) => $30
        $20 DIVIDED 1 hour TIMES 1.5 TIMES 2 hours => $60
        $20 DIVIDED 1 hour TIMES 150% TIMES 90 minutes => $45
        $600 DIVIDED 20 m2 DIVIDED 1 week TIMES (10 m2 TIMES 14 days) => $600
        $100 DIVIDED 1 month TIMES 12 TIMES 2 years => arithmetic term has incompatible units
        $25 TIMES (5pm MINUS 9am) => arithmetic term has incompatible units
        $25 TIMES (30 minutes PLUS 1 hour) => arithmetic term has incompatible units
        $365 DIVIDED 1 year TIMES 3 days => arithmetic term has incompatible units",
    );
}

#[test]
fn percentages() {
    check_expressions(
        "$30,000 TIMES 12.5% => $3,750
        $110 DIVIDED 110% => $100
        200 TIMES 10% => 20
        10% TIMES 5 kg => 0.5 kg
        50% TIMES 10% => 5%
        6% DIVIDED 12 => 0.5%
        100% PLUS 2.5% => 102.5%
        $40 DIVIDED $100 GREATEREQUAL 40% => true
        1 DIVIDED 8 EQUALS 12.5% => true
        12.5% LESS (1 DIVIDED 4) => true
        6% GREATER 5 => arithmetic expression has incompatible units
        $100 PLUS 10% => arithmetic expression has incompatible units
        100 PLUS 10% => arithmetic expression has incompatible units",
    );
}

#[test]
fn quantities() {
    check_expressions(
        "750 m PLUS 1.25 km => 2 km
        50 feet PLUS 10 feet 6 inches => 60 ft 6 in
        750 m PLUS 60 ft 6 in => 768.4404 m
        10 metres TIMES 10 metres => 100 m²
        10 feet TIMES 24 inches => 20 sq ft
        100 km DIVIDED 2 hours => 50 km/h
        60 mph TIMES 30 minutes => 30 mi
        100 km DIVIDED 8 km/l => 12.5 l
        2 kW TIMES 3 hours => 6 kWh
        240 V TIMES 10 A => 2.4 kW
        2 ha TIMES 10 mm => 200 m³
        38 hours per week TIMES 2 weeks => 76 hours
        1 km DIVIDED 250 m => 4
        130 minutes MOD 1 hour => 10 minutes
        24 kg GREATER 23 => true
        50 lb GREATER 23 kg => false
        18 months EQUALS 1.5 years => true
        100°C EQUALS 212°F => true
        32°F EQUALS 0°C => true
        0 K LESS -273°C => true
        20°C PLUS 5°C => 25°C
        30°C MINUS 20°C => 10°C
        20°C PLUS (30°C MINUS 20°C) EQUALS 86°F => true
        30°C MINUS 20°C GREATER 15°F => arithmetic expression has incompatible units
        20°C PLUS 9°F => arithmetic expression has incompatible units
        3 kg PLUS 2 m => arithmetic expression has incompatible units
        3 kg MOD 2 m => arithmetic term has incompatible units
        365 days EQUALS 1 year => arithmetic expression has incompatible units
        30 days DIVIDED 1 year => arithmetic term has incompatible units",
    );
}

#[test]
fn dates() {
    check_expressions(
        "30 June 2020 PLUS 9 months => 31st March, 2021
        29 February 2020 PLUS 1 year => 28th February, 2021
        28 February 2019 PLUS 1 year => 29th February, 2020
        30 January 2021 PLUS 1 month => 28th February, 2021
        31 August 2021 MINUS 6 months => 28th February, 2021
        1 January 2021 PLUS 90 => 1st April, 2021
        2 weeks PLUS 1 January 2021 => 15th January, 2021
        1 January 2021 PLUS 1.5 years => 1st July, 2022
        1 January 2021 PLUS 48 hours => 3rd January, 2021
        31 December 2021 PLUS (11pm PLUS 3 hours) => 1st January, 2022
        1 January 2022 PLUS (1am MINUS 3 hours) => 31st December, 2021
        1 March 2020 MINUS 1 February 2020 => 29
        11 July 2021 MINUS 1 July 2021 GREATER 2 weeks => false
        16 July 2021 MINUS 1 July 2021 GREATER 2 weeks => true
        11 July 2021 MINUS 1 July 2021 PLUS 1 LESS 2 weeks => true
        11 July 2021 MINUS 1 July 2021 PLUS 2 weeks => 24 days
        15 July 2021 MINUS 1 July 2021 DIVIDED 28 days EQUALS 50% => true
        15 July 2021 MINUS 1 July 2021 DIVIDED 1 week => 2
        15 July 2021 MINUS 1 July 2021 DIVIDED 7 EQUALS 2 => true
        15 July 2021 MINUS 1 July 2021 DIVIDED 7 EQUALS 2 weeks => arithmetic expression has incompatible units
        15 July 2021 MINUS 1 July 2001 GREATER 18 years => arithmetic expression has incompatible units
        1 July 2021 PLUS 0.5 months => a date cannot move by a fraction of a month
        1 July 2021 PLUS 3 hours => a date cannot move by a fraction of a day
        31 December 9999 PLUS 1 => date out of range (years 1 to 9999)
        1 January 1 MINUS 1 month => date out of range (years 1 to 9999)
        1 July 2021 PLUS 9,000,000,000,000,000,000 years => date out of range (years 1 to 9999)
        1 July 2021 PLUS 3 kg => arithmetic expression has incompatible units
        1 July 2021 PLUS 1 July 2021 => inappropriate terms for PLUS
        5 MINUS 1 July 2021 => inappropriate terms for MINUS
        1 July 2021 GREATER 5 => inappropriate terms for relational operator
        AD 14 MINUS 27 BC => 40
        1 BC PLUS 1 year => AD 1
        AD 1990 PLUS 31 => 2021
        300 BC LESS AD 200 => true",
    );
}

#[test]
fn times() {
    check_expressions(
        "11pm PLUS 3 hours => 2am
        11pm PLUS 90 => 11.01.30pm
        1am MINUS 1.5 hours => 11.30pm
        5.30pm MINUS 9am => 8 hours 30 minutes
        9am MINUS 9.01am => -1 minute
        5pm MINUS 9am GREATER 7.5 hours => true
        11pm PLUS 3 hours GREATER 11pm => true
        11am AEST EQUALS 1am UTC => true
        11pm UTC MINUS 9am AEST => 24 hours
        11pm AWST GREATER 5pm AEST => true
        3pm BST MINUS 8am AEST => 16 hours
        8am AEST LESS 3pm BST => true
        3pm BST GREATER 8am AEST => true
        9am PLUS 1 month => arithmetic expression has incompatible units
        9am PLUS 9am => inappropriate terms for PLUS",
    );
}

#[test]
fn strings() {
    check_expressions(
        "\"tea \" PLUS \"pot\" => tea pot
        \"It’s  CAFE\u{301}\" EQUALS \"it's café\" => true
        \"a\" NOTEQUALS \"b\" => true
        \"Male\" EQUALS male => true
        \"MARS\" IN \"Venus, Mars\" => true
        \"Venus, Mars\" IN \"Mars\" => false
        \"raffle\" MATCHES \"Raffle\" => 100
        \"raffle\" MATCHES \"rafle\" => 83
        \"abc\" MATCHES \"xyz\" => 0
        \"a\" PLUS 1 => inappropriate terms for PLUS
        \"a\" LESS \"b\" => inappropriate terms for relational operator",
    );
    let half = "x".repeat(MAX_TEXT_BYTES / 2 + 1);
    assert_eq!(text::join(&half, &half), Err(Fault::TextTooLong));
    assert_eq!(text::similarity(&"ab".repeat(9000), &"ba".repeat(9000)), 99);
}

#[test]
fn sameness_allows_for_rounding_and_spelling() {
    assert!(Value::Number(0.1 + 0.2).same_as(&Value::Number(0.3)));
    assert!(constant("$1.50").0.same_as(&constant("$1.5").0));
    assert!(Value::Text("O’Neil".into()).same_as(&Value::Text("o'neil".into())));
    assert!(Value::Uncertain.same_as(&Value::Uncertain));
    assert!(!Value::Uncertain.same_as(&Value::Boolean(false)));
    assert!(!Value::Integer(i64::MAX).same_as(&Value::Integer(i64::MAX - 1)));
}

#[test]
fn assignment() {
    let table = "
        number yards; 750 m PLUS 60 ft 6 in => 840.37664 yd
        integer °F; 25°C => 77°F
        integer mph; 10 km/h => 6 mph
        integer km; 2500 m => 3 km
        integer; -2.5 => -3
        integer; 1.005 TIMES 100 => 101
        integer; 1e19 => integer overflow
        integer dollars; $2.50 => $3
        money; 1 DIVIDED 8 => $0.13
        number %; 1 DIVIDED 8 => 12.5%
        number weeks; 15 July 2021 MINUS 1 July 2021 => 2 weeks
        number hours; 5.30pm MINUS 9am => 8 hours 30 minutes
        time AEST; 5.16am UTC-7 => 10.16pm AEST
        time Europe/London; 14:25 UTC => 3.25pm BST
        gender; \"other\" => other
        number %; 0.125 => Unit mismatch
        number; 12.5% => Unit mismatch
        number years; 15 July 2021 MINUS 1 July 2001 => Unit mismatch
        money USD; EUR 5 => Unit mismatch
        number kg; $5 => Unit mismatch
        date; 5 => Kind mismatch";
    check(table, |input| {
        let (format, expression) = with_format(input);
        assign(expression, format.ty())
            .map_or_else(|message| message, |value| format.show(&value, &clock()))
    });
    assert_eq!(
        assign("11pm UTC", declared("time AEST")),
        Ok(Value::Time(33 * 3600))
    );
    assert!(Conversion::hint(declared("number"), declared("number %")).contains("% sign"));
}

#[test]
fn unary_operators() {
    use UnaryOperator::*;
    let cases = [
        (Negate, "$5", "-$5"),
        (Negate, "-9223372036854775808", "integer overflow"),
        (Negate, "true", "inappropriate terms for MINUS"),
        (Identity, "5 kg", "5 kg"),
        (Part(TimeUnit::Month), "1 September 2020", "9"),
        (Part(TimeUnit::Second), "10:20:30", "30"),
        (Part(TimeUnit::Hour), "11pm PLUS 3 hours", "2"),
        (
            Part(TimeUnit::Day),
            "11pm",
            "DAY/MONTH/YEAR applied to non-date",
        ),
        (
            Part(TimeUnit::Minute),
            "5",
            "SECOND/MINUTE/HOUR applied to non-time",
        ),
        (Duration(TimeUnit::Week), "3", "3 weeks"),
        (Duration(TimeUnit::Day), "2 weeks", "14 days"),
        (
            Duration(TimeUnit::Week),
            "15 July 2021 MINUS 1 July 2021 DIVIDED 7",
            "2 weeks",
        ),
        (
            Duration(TimeUnit::Year),
            "$3",
            "bad WEEKS/MONTHS/YEARS type",
        ),
    ];
    for (operator, operand, expected) in cases {
        let (value, ty) = evaluate(operand).unwrap();
        let shown = Unary::resolve(operator, ty).map_or_else(
            |problem| problem.message,
            |(unary, ty)| {
                unary
                    .apply(&value)
                    .map_or_else(|fault| fault.to_string(), |value| show(&(value, ty)))
            },
        );
        assert_eq!(shown, expected);
    }
}
