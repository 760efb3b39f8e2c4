//! Answers typed by a person, and saved facts.

use super::*;

fn outcome(format: &Format, result: Result<Value, Refusal>) -> String {
    let plain = Format::new(format.ty(), None, &Defaults::default()).unwrap();
    result.map_or_else(|refusal| refusal.0, |value| plain.show(&value, &clock()))
}

#[track_caller]
fn check_answers(table: &str, order: DateOrder) {
    check(table, |input| {
        let (format, answer) = with_format(input);
        outcome(&format, format.read(answer, order, &clock()))
    });
}

#[test]
fn accepted() {
    let table = r#"
        boolean; Y => true
        boolean; FALSE => false
        gender; Non-binary => Non-binary
        integer; 17.0 => 17
        number; european; 3.000 => 3,000
        number; european; 1,234 => 1.234
        number; european; 3.5 => 3.5
        number; european; 0.125 => 0.125
        number; european; 1,234.5 => 1,234.5
        integer; roman; mcmxciv => 1,994
        number minutes; roman; II minutes V seconds => 2 minutes 5 seconds
        money; 500 => $500
        money; $1.5 million => $1,500,000
        money; AUD 5 => $5
        money AUD; $5 => $5
        money MXN; $5 => MXN$5
        money CHF; 20 francs => CHF 20
        money CHF; Fr.50 => CHF 50
        money ZAR; R5 => ZAR 5
        money EUR; 5 eur => €5
        number kg; 24 => 24 kg
        number kg; 24 KG => 24 kg
        number kg; 50 pounds => 22.679619 kg
        integer cm; 1 m 85 cm => 185 cm
        integer inches; 5'11" => 71 in
        integer months; 1.5 years => 18 months
        number °C; 98.6 F => 37°C
        number %; 12.5 => 12.5%
        integer calendar year; 44 bc => 44 BC
        date; today => 1st July, 2021
        date; 5/3/2020 => 5th March, 2020
        date; mm/dd/yyyy; 5/3/2020 => 3rd May, 2020
        date; mm/dd/yyyy; 5-3-20 => 3rd May, 2020
        date; mm/dd/yyyy; 2020-03-05 => 5th March, 2020
        time; now => 9.30am
        time; 14.20 => 2.20pm
        time; 0900 => 9am
        time; 05:03:20 => 5.03.20am
        time AEST; 11pm utc => 9am AEST
        time Asia/Shanghai; 9am CST => 9am CST"#;
    check_answers(table, DateOrder::DayFirst);
    let american = "
        date; 5/3/2020 => 3rd May, 2020
        date; 2020-03-05 => 5th March, 2020
        date; dd/mm/yyyy; 5/3/2020 => 5th March, 2020";
    check_answers(american, DateOrder::MonthFirst);
}

#[test]
fn refused() {
    let table = "
        boolean; maybe => Please respond with yes or no.
        integer; many => Please respond with a whole number, such as 12.
        integer; 17.5 => Please respond with a whole number, such as 12. That is not a whole number.
        integer; 1e19 => Please respond with a whole number, such as 12. That is too large for a whole number.
        number; NaN => Please respond with a number, such as 12.5.
        number; 1,2,3 => Please respond with a number, such as 12.5.
        number; 5% => Please respond with a number, such as 12.5. That is a percentage.
        number; $5 => Please respond with a number, such as 12.5. That is an amount of money.
        money; $5m => Please respond with an amount in dollars, such as $1,250.50.
        money; €5 => Please respond with an amount in dollars, such as $1,250.50. An amount in euros cannot be converted.
        money AUD; US$5 => Please respond with an amount in AUD, such as $1,250.50. An amount in USD cannot be converted.
        integer $; 5.50 => Please respond with a whole amount in dollars, such as $1,250. That is not a whole amount.
        number kg; 3 metres => Please respond with a number of kilograms, such as 12.5 kg. That is a number of metres.
        integer kg; 500 g => Please respond with a whole number of kilograms, such as 12 kg. That is 0.5 kg, which is not a whole number.
        integer months; 30 days => Please respond with a whole number of months, such as 12 months. Months and years have no fixed number of days.
        number MB; 5 mb => Please respond with a number of megabytes, such as 12.5 MB.
        integer calendar year; 0 => Please respond with a calendar year, such as 1948. There is no year 0.
        date; 31 February 2020 => Please respond with a date, such as 21st March, 2021. February 2020 has no day 31.
        date; 3/25/2020 => Please respond with a date, such as 21st March, 2021. There is no month 25.
        date; month year; soon => Please respond with a date, such as 21st March, 2021.
        time; 10:00-11:00 => Please respond with a time, such as 2.30pm.
        time; 9 => Please respond with a time, such as 2.30pm.
        time; 25:00 => Please respond with a time, such as 2.30pm. A day ends at 24:00.";
    check_answers(table, DateOrder::DayFirst);
}

#[test]
fn locales() {
    for locale in ["en_US.UTF-8", "en-US", "es_US", "en_PH@euro"] {
        assert_eq!(
            DateOrder::of_locale(locale),
            DateOrder::MonthFirst,
            "{locale}"
        );
    }
    for locale in ["en_AU.UTF-8", "C", "POSIX", "", "vi_VN", "as"] {
        assert_eq!(
            DateOrder::of_locale(locale),
            DateOrder::DayFirst,
            "{locale}"
        );
    }
}

#[test]
fn stored_forms() {
    let table = r#"
        boolean; true => Boolean(true)
        number; european; 1.234 => Number("1.234")
        number; 1e300 => Number("1e300")
        money; $1,200.1 => Text("1200.10")
        money EUR; european; €1,200 => Text("1200 EUR")
        number kg; 2.5 => Text("2.5 kg")
        number %; 12.5% => Text("12.5%")
        date; mm/dd/yyyy; 1 July 2021 => Text("2021-07-01")
        time; 2.20pm => Text("14:20:00")
        time Europe/London; 11pm BST PLUS 3 hours => Text("02:00:00 Europe/London +1d")"#;
    check(table, |input| {
        let (format, text) = with_format(input);
        format!(
            "{:?}",
            format.store(&assign(text, format.ty()).unwrap(), &clock())
        )
    });
}

#[test]
fn files_written_by_hand() {
    let table = r#"
        number; european; 1.234 => 1.234
        number; european; "1.234,5" => 1,234.5
        money; 19.99 => $19.99
        money; "$1,200" => $1,200
        money EUR; "5 USD" => Please respond with an amount in euros, such as €1,250.50. An amount in USD cannot be converted.
        number g; "2.5 kg" => 2.5 kg
        integer; 1.5 => Please respond with a whole number, such as 12. That is not a whole number.
        boolean; "yes" => true
        boolean; 1 => Please respond with yes or no.
        string; 2000 => 2000
        date; yyyy-dd-mm; "2021-07-01" => 1st July, 2021
        date; "1 July 2021" => 1st July, 2021
        date; 20210701 => Please respond with a date, such as 21st March, 2021.
        time UTC; "14:20:00 AEST" => 4.20am UTC"#;
    check(table, |input| {
        let (format, json) = with_format(input);
        let stored = match json.strip_prefix('"') {
            Some(text) => Stored::Text(text.trim_end_matches('"').to_owned()),
            None => Stored::Number(json.to_owned()),
        };
        outcome(
            &format,
            format.restore(&stored, DateOrder::DayFirst, &clock()),
        )
    });
}

#[test]
fn a_bare_answer_has_a_named_unit() {
    let table = "
        number kg => kilograms
        integer percent => percent
        number km/h => kilometres per hour
        money EUR => euros
        money NZD => New Zealand dollars
        money JPY => Japanese yen
        time Australia/Perth => Australia/Perth
        money => none
        number => none
        integer calendar year => none
        date => none
        time => none";
    check(table, |ty| {
        format(ty, None).answer_unit().unwrap_or("none".into())
    });
}
