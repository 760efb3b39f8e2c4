//! Saved answers outlive a full disk, a kill, a changed program and a new release.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use support::{Scratch, program};
use ys::{Consultation, Settings, Status, Value};

const EVERY_TYPE: &str = include_str!("fixtures/every-type.ys");
const FORMAT_1: &str = include_str!("fixtures/format-1.json");
const OLD: &str = "{\"the story\": \"old\"}";

fn started(source: &str) -> Consultation {
    Consultation::new(&program(source), Settings::default())
}

#[test]
fn format_1_opens() {
    let mut consultation = started(EVERY_TYPE);
    assert_eq!(consultation.load(FORMAT_1), Ok(Vec::new()));
    assert_eq!(consultation.goal(), "Claim");
    assert_eq!(consultation.status(), Status::Finished);
    let money = |amount: &str| Value::Money(amount.parse().unwrap());
    for (name, value) in [
        ("the number of items", Value::Integer(2)),
        (
            "the length of the delay",
            Value::Integer(-9_007_199_254_740_993),
        ),
        ("the share of the blame", Value::Number(30.0)),
        ("the weight of the load", Value::Number(0.1)),
        ("the rate of interest", Value::Number(12.5)),
        ("the cost", money("1200.10")),
        ("the foreign fee", money("99.995")),
        (
            "the date of loss",
            Value::Date("2024-03-05".parse().unwrap()),
        ),
        ("the time of loss", Value::Time(51_600)),
        ("the closing time", Value::Time(61_230)),
        (
            "the place of loss",
            Value::Text("Café \"Zoë\" \\ 北京".into()),
        ),
        ("the gender of the witness", Value::Text("female".into())),
        ("the window was open", Value::Boolean(false)),
        ("the door was locked", Value::Uncertain),
        ("Fire Act::the alarm was on", Value::Boolean(true)),
    ] {
        assert_eq!(consultation.value(name), Some(value), "{name}");
    }
}

#[test]
fn a_changed_program_takes_what_fits_and_names_the_rest() {
    let changed = EVERY_TYPE
        .replace("the place of loss", "the scene")
        .replace("UNIT EUR", "UNIT NZD")
        .replace("DATE the date", "INTEGER the date")
        .replace("MONEY the cost", "MONEY the cost RANGE $1 TO $100")
        .replace("UNIT kg", "UNIT g")
        .replace("RULE Claim", "RULE Demand");
    let mut consultation = started(&changed);
    let left_out = consultation.load(FORMAT_1).unwrap();
    let lost = [
        "the place of loss",
        "the foreign fee",
        "the date of loss",
        "the cost",
        "Claim",
    ];
    assert_eq!(left_out.len(), lost.len(), "{left_out:?}");
    for name in lost {
        assert!(left_out.concat().contains(&format!("'{name}'")), "{name}");
        assert_eq!(consultation.value(name), None);
    }
    assert_eq!(consultation.premises().len(), 11);
    assert_eq!(
        consultation.value("the weight of the load"),
        Some(Value::Number(100.0))
    );
}

#[test]
fn a_name_given_twice_is_refused() {
    for json in [
        r#"{"the cost": 5, "the place of loss": "{\":", "the c\u006fst" : 6}"#,
        r#"{"format": 1, "facts": {"the cost": 5, "the cost": 6}}"#,
    ] {
        let rejection = started(EVERY_TYPE).load(json).unwrap_err();
        assert!(rejection.to_string().contains("'the cost' twice"), "{json}");
    }
    let value_like_name = r#"{"the place of loss": "the cost", "the cost": 5}"#;
    assert_eq!(started(EVERY_TYPE).load(value_like_name), Ok(Vec::new()));
}

/// Saves a long answer over `old`, and checks that `old` is still there.
fn fail_to_save(old: &str, setup: &str) -> (Scratch, std::process::Output) {
    let scratch = Scratch::new();
    scratch.write(
        "main.ys",
        "STRING the story RULE PROVIDES DETERMINE the story",
    );
    scratch.write("saved", old);
    let input = format!("{}\nsave saved\nwhat\n", "long ".repeat(5_000));
    let output = scratch.run(&format!("{setup}; exec ys main.ys"), input);
    assert_eq!(scratch.read("saved"), old);
    (scratch, output)
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_file_and_the_answers() {
    let (scratch, output) = fail_to_save(OLD, "trap '' XFSZ; ulimit -f 2");
    let shown = String::from_utf8(output.stdout).unwrap();
    let (_, after) = shown.split_once("Save failed.").unwrap();
    assert!(after.contains("Can't write saved") && after.contains("The story is long long"));
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

/// The system kills a process at the moment when it writes past the limit.
#[test]
fn a_kill_in_mid_write_leaves_the_old_file() {
    let (_, output) = fail_to_save(OLD, "ulimit -c 0; ulimit -f 2");
    assert_eq!(output.status.code(), None);
}

#[test]
fn a_save_does_not_replace_a_program_or_template() {
    for old in [
        "RULE PROVIDES EXIT",
        "{{ the_story }}",
        "{% if x %}{% endif %}",
    ] {
        let (_, output) = fail_to_save(old, "true");
        assert!(String::from_utf8_lossy(&output.stdout).contains("left alone"));
    }
}

/// The file was saved by a release that asked "Must the skipper anchor?", and was told no.
#[test]
fn a_ban_saved_under_its_positive_still_holds() {
    let mut consultation = started(include_str!("fixtures/bans.ys"));
    let saved = include_str!("fixtures/bans.json");
    assert_eq!(consultation.load(saved), Ok(Vec::new()));
    assert_eq!(
        consultation.premises(),
        [
            "The skipper must not anchor.",
            "The skipper must carry a pilot.",
            "The tug did not sail because the tide was low.",
            "The skipper need not radio ahead.",
        ]
    );
    consultation.answer("yes").unwrap();
    for (name, truth) in [
        ("the berth is restricted", true),
        ("the skipper must anchor", false),
        ("the permit is valid until it is stamped", false),
    ] {
        assert_eq!(consultation.value(name), Some(Value::Boolean(truth)));
    }
}
