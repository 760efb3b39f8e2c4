//! Records against a plain calculation, and the host's functions.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod support;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ys::{Consultation, Kind, Loader, Settings, Status, Value};

const FAMILIES: &str = "USING records
DECLARE THING the family
HAS LIST the children of the family OF the child
DECLARE THING the child
HAS INTEGER the age of the child
LIST the families OF the family
LIST the young OF the child
GOAL RULE PROVIDES
the total IS SUM OF the grant of the family OVER the families
ASSERT the young IS nothing
FOR EACH OF the families DO FOR EACH OF the children of the family DO
    IF the child is young THEN PUSH the child ONTO the young
ASSERT the number of young IS COUNT OF the young
ASSERT every family qualifies ONLY IF ALL OF the families WHERE ANY OF the children of the family WHERE the child is young
RULE PROVIDES the grant of the family IS SUM OF APPLY Rate TO the age of the child OVER the children of the family WHERE the child is young
RULE PROVIDES the child is young ONLY IF the age of the child IS LESS THAN the age limit
RULESET Rate GIVEN INTEGER the age RETURNS INTEGER PROVIDES IF the age EQUALS 0 THEN STOP 10 STOP 1 PLUS APPLY Rate TO the age MINUS 1";

/// Answers from the ages of each family's children.
fn finish(consultation: &mut Consultation, families: &[Vec<i64>], limit: i64) {
    while let Some(fact) = consultation.asked_fact() {
        let places: Vec<usize> = fact
            .split(' ')
            .filter_map(|word| word.parse().ok())
            .collect();
        let answer = match places[..] {
            _ if fact.starts_with("the name") => "unknown".to_owned(),
            [] if fact == "the families" => families.len().to_string(),
            [] => limit.to_string(),
            [family] => families[family - 1].len().to_string(),
            [child, family, ..] => families[family - 1][child - 1].to_string(),
        };
        consultation.answer(&answer).unwrap();
    }
}

fn results(consultation: &Consultation) -> [Option<Value>; 3] {
    ["the total", "the number of young", "every family qualifies"]
        .map(|name| consultation.value(name))
}

fn expected(families: &[Vec<i64>], limit: i64) -> [Option<Value>; 3] {
    let young = || families.iter().flatten().filter(|&&age| age < limit);
    let qualifies = |ages: &Vec<i64>| ages.iter().any(|&age| age < limit);
    [
        Value::Integer(young().map(|age| age + 10).sum()),
        Value::Integer(young().count() as i64),
        Value::Boolean(families.iter().all(qualifies)),
    ]
    .map(Some)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_way_to_the_same_facts_gives_the_same_results(
        families in prop::collection::vec(prop::collection::vec(0..20_i64, 0..4), 1..5),
        limit in 0..20_i64,
        forgotten in any::<prop::sample::Index>(),
    ) {
        let program = support::program(FAMILIES);
        let start = |verbose| {
            let mut consultation = Consultation::new(&program, Settings::default());
            consultation.set_verbose(verbose);
            consultation
        };
        let mut asked = start(false);
        finish(&mut asked, &families, limit);
        prop_assert_eq!(results(&asked), expected(&families, limit));

        // Verbose mode runs the goal again after each answer, and takes no short cuts.
        let mut restarted = start(true);
        finish(&mut restarted, &families, limit);
        prop_assert_eq!(restarted.report(), asked.report());

        let mut loaded = start(false);
        prop_assert!(loaded.load(&asked.save()).unwrap().is_empty());
        prop_assert_eq!(loaded.premises(), asked.premises());
        prop_assert_eq!(loaded.report(), asked.report());

        loaded.forget(1 + forgotten.index(asked.premises().len()));
        finish(&mut loaded, &families, limit);
        prop_assert_eq!(results(&loaded), expected(&families, limit));

        let fewer = &families[..families.len() - 1];
        asked.forget(1);
        asked.answer(&fewer.len().to_string()).unwrap();
        prop_assert_eq!(asked.status(), Status::Finished);
        prop_assert_eq!(results(&asked), expected(fewer, limit));
    }
}

fn with_halving(source: &str) -> Consultation {
    let halve = |values: &[Value]| match values {
        [Value::Integer(0)] => Ok(Value::Text("none".into())),
        [Value::Integer(number)] if number % 2 == 0 => Ok(Value::Integer(number / 2)),
        _ => Err("the number is odd".to_owned()),
    };
    let loader = Loader::new().function("Half OF it", &[Kind::Integer], Kind::Integer, halve);
    Consultation::new(
        &loader.text("main.ys", source).load().unwrap(),
        Settings::default(),
    )
}

#[test]
fn apply_calls_a_function_of_the_host() {
    let start = with_halving(
        "USING records\nRULE PROVIDES\nthe share IS APPLY \"Half OF it\" TO the count",
    );
    let after = |answer| {
        let mut consultation = start.clone();
        consultation.answer(answer).unwrap();
        match consultation.status() {
            Status::Failed(fault) => fault.headline(),
            _ => consultation.report(),
        }
    };
    assert_eq!(after("8"), "The share is 4 because the count is 8.");
    assert_eq!(
        after("unknown"),
        "The share is uncertain because the count is uncertain."
    );
    assert_eq!(after("3"), "main.ys: 3: Half OF it: the number is odd");
    assert_eq!(
        after("0"),
        "main.ys: 3: Half OF it: the result is not a valid integer"
    );
}

#[test]
fn a_plain_program_is_not_touched_by_the_host_s_functions() {
    assert_eq!(
        with_halving("RULE PROVIDES APPLY here").report(),
        "APPLY here."
    );
}

#[test]
fn a_long_list_is_dropped_without_recursion() {
    let source = "USING records\nLIST the numbers OF INTEGER
        RULE PROVIDES the count IS COUNT OF APPLY Fill TO nothing WITH 200,000
        RULESET Fill GIVEN LIST the list OF INTEGER GIVEN INTEGER n RETURNS LIST OF INTEGER PROVIDES
        IF n EQUALS 0 THEN STOP the list PUSH n ONTO the list STOP APPLY Fill TO the list WITH n MINUS 1";
    assert_eq!(
        support::consult(source, &[]).value("the count"),
        Some(Value::Integer(200_000))
    );
}
