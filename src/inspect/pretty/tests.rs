//! Random programs in random layouts must compile the same before and after they are laid out.

#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

use std::cell::Cell;
use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{first_difference, pretty};
use crate::Loader;
use crate::syntax::outline::Outline;

const CASES: u32 = 400;
/// Stands for a space that the layout must leave alone.
const FIXED: &str = "\u{1}";

fn one_of(choices: &'static [&'static str]) -> BoxedStrategy<String> {
    select(choices).prop_map(str::to_owned).boxed()
}

/// Fills each `@` of `pattern` from the next of `parts`.
fn form(pattern: &'static str, parts: &[&BoxedStrategy<String>]) -> BoxedStrategy<String> {
    let parts: Vec<_> = parts.iter().map(|&part| part.clone()).collect();
    let fill = move |parts: Vec<String>| {
        let parts = parts.iter().map(String::as_str).chain([""]);
        pattern
            .split('@')
            .zip(parts)
            .flat_map(<[&str; 2]>::from)
            .collect()
    };
    parts.prop_map(fill).boxed()
}

fn several(part: &BoxedStrategy<String>, most: usize) -> BoxedStrategy<String> {
    vec(part.clone(), 1..=most)
        .prop_map(|parts| parts.join(" "))
        .boxed()
}

fn proposition() -> BoxedStrategy<String> {
    one_of(&[
        "the boat is moored",
        "the boat isn't insured",
        "the skipper~holds a licence and the crew are sober",
        "section 12(3)(a) of the Harbours \\AND Wharves Act applies to each vessel that is kept in the inner harbour over the winter",
        "\"berth\u{1}OR\u{1}buoy\" is defined",
        "the notice at https://example.org/a//b was read",
        "the café’s owner has paid {the fee}",
    ])
}

fn amount() -> BoxedStrategy<String> {
    one_of(&[
        "the fee",
        "the length of the longest boat in the marina",
        "3",
        "12.5",
    ])
    .prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            form("@ PLUS @", &[&inner, &inner]),
            form("@ DIVIDED BY @", &[&inner, &inner]),
            form("BEGIN @ END", &[&inner])
        ]
    })
    .boxed()
}

fn condition() -> BoxedStrategy<String> {
    let comparison = form(
        "@ @ @",
        &[
            &amount(),
            &one_of(&["IS GREATER THAN", "EQUALS", "NOT EQUAL TO"]),
            &amount(),
        ],
    );
    let connective = one_of(&["AND", "OR", "AND/OR", "OR/WITH"]);
    prop_oneof![3 => proposition(), 1 => comparison, 1 => one_of(&["the flag EQUALS \" red  ensign \"", "UNKNOWN the fee"])]
        .prop_recursive(3, 8, 2, move |inner| {
            prop_oneof![3 => form("@ @ @", &[&inner, &connective, &inner]), 1 => form("NOT BEGIN @ END", &[&inner])]
        })
        .boxed()
}

fn passage() -> BoxedStrategy<String> {
    let part = one_of(&[
        "Pay {the fee} - or else 2. go - before the harbour master closes the office for the day.",
        "Thanks.",
        "\n- an item",
        "\n1. a step",
        "\n\n# Heading\n",
        "\n\n\u{1}\u{1}\u{1}\u{1}\u{1}\u{1}some code\n",
        "\n```\nkept\u{1}\u{1}apart\n```\n",
        "\n| a | b |\n",
        "a break\\\n",
        "another\\n",
        "\n> a quotation",
    ]);
    prop_oneof![4 => several(&part, 5), 1 => one_of(&["\" Quoted text. \"", "\"\""])].boxed()
}

fn statement() -> BoxedStrategy<String> {
    let (fact, condition) = (proposition(), condition());
    let simple = prop_oneof![
        form("ASSERT @", &[&fact]),
        form("ASSERT @ AND @", &[&fact, &fact]),
        form("ASSERT @ ONLY IF @", &[&fact, &condition]),
        form("ASSERT the fee IS @", &[&amount()]),
        form(
            "@ @",
            &[
                &one_of(&["SAY", "NUMBERED LEVEL 2 PARAGRAPH", "LINE"]),
                &passage()
            ]
        ),
        one_of(&[
            "CALL Mooring",
            "SUBRULE Mooring",
            "DETERMINE the fee",
            "FORGET ALL",
            "EXIT SESSION"
        ]),
    ];
    let compound = move |inner: BoxedStrategy<String>| {
        prop_oneof![
            form("IF @ THEN @", &[&condition, &inner]),
            form(
                "IF @ THEN BEGIN @ END ELSE @",
                &[&condition, &several(&inner, 2), &inner]
            ),
            form("WHILE @ DO @", &[&condition, &inner]),
            form("REPEAT @ UNTIL @", &[&several(&inner, 2), &condition]),
            form(
                "BEGIN CASE the flag WHEN \"red\" @ WHEN \"blue\" THEN BEGIN @ END DEFAULT @ END",
                &[&fact, &inner, &inner]
            ),
        ]
    };
    simple.prop_recursive(3, 8, 3, compound).boxed()
}

fn program() -> BoxedStrategy<String> {
    let body = several(&statement(), 3);
    let block = prop_oneof![
        4 => form("@ PROVIDES @", &[&one_of(&["RULE", "GOAL RULE Dues", "DOCUMENT Notice of Dues", "FORWARD RULE Tide"]), &body]),
        1 => form("FACT the tide is high PROMPT is the tide in EXPLAIN true AS @ INFO @", &[&passage(), &passage()]),
        1 => one_of(&["REAL the fee RANGE 1 TO 500", "DATE the last day", "LINK boat TO https://example.org/boat", "VERBS moor|moors|moored|moored"]),
    ];
    form(
        "NUMBER the fee NUMBER the length of the longest boat in the marina STRING the flag PROCEDURE Mooring PROVIDES EXIT @",
        &[&several(&block.boxed(), 4)],
    )
}

fn source() -> impl Strategy<Value = String> {
    let space = prop_oneof![
        40 => Just(" "),
        8 => select(&["\n", "\n  ", "\n\t", "   ", " \n        "][..]),
        1 => select(&["\n\n", " // note IF\n", " /* a /* nested */ note */ ", "\n  // alone\n", "\n /* two\n lines */ ", "\n\n// apart\n\n"][..]),
    ];
    (program(), vec(space, 1..200)).prop_map(|(program, spaces)| {
        let words = program.split(' ').zip(spaces.into_iter().cycle());
        words
            .flat_map(<[&str; 2]>::from)
            .collect::<String>()
            .replace(FIXED, " ")
    })
}

/// All of a compiled program but its places in the source.
fn compiled(source: &str) -> Option<String> {
    let program = Loader::new().text("main.ys", source).load().ok()?;
    let (code, catalogue) = (&program.0.code, &program.0.catalogue);
    let facts: Vec<_> = catalogue
        .fact_ids()
        .map(|fact| {
            (
                catalogue.marked_name(fact),
                catalogue.format(fact),
                catalogue.details(fact),
            )
        })
        .collect();
    let rules: Vec<_> = catalogue
        .rule_ids()
        .map(|rule| {
            (
                catalogue.rule_name(rule),
                catalogue.rule(rule).kind,
                catalogue.rule(rule).is_goal,
            )
        })
        .collect();
    let tables = (
        &code.constants,
        &code.binaries,
        &code.unaries,
        &code.conversions,
        &code.texts,
    );
    Some(format!(
        "{:?}",
        (&code.ops, &code.routines, tables, facts, rules)
    ))
}

#[test]
fn layout_keeps_the_compiled_program() {
    let mut runner = TestRunner::new(Config {
        cases: CASES,
        rng_seed: RngSeed::Fixed(78),
        failure_persistence: None,
        ..Config::default()
    });
    let loaded = Cell::new(0);
    let lay_out = |text: &str| {
        pretty(Path::new("main.ys"), text).map_err(|errors| TestCaseError::fail(errors.to_string()))
    };
    let ink = |text: &str| text.split_whitespace().collect::<String>();
    let outcome = runner.run(&source(), |source| {
        // A comment or blank line inside quotes can make a program that does not load.
        let Some(before) = compiled(&source) else {
            return Ok(());
        };
        loaded.set(loaded.get() + 1);
        let printed = lay_out(&source)?;
        prop_assert_eq!(Some(before), compiled(&printed));
        prop_assert_eq!(ink(&source), ink(&printed));
        prop_assert_eq!(&lay_out(&printed)?, &printed);
        Ok(())
    });
    outcome.unwrap();
    assert!(
        loaded.get() > CASES * 3 / 4,
        "only {} programs loaded",
        loaded.get()
    );
}

#[test]
fn a_change_of_meaning_is_noticed() {
    let differs = |one: &str, other: &str| {
        let outline = |text: &str| Outline::of(Path::new("main.ys"), text.to_owned()).unwrap();
        first_difference(&outline(one), &outline(other)).is_some()
    };
    assert!(!differs("SAY Go\nnow.", "SAY  Go now."));
    assert!(differs("SAY Go\n- now.", "SAY Go - now."));
    assert!(differs("DATE the last day", "DATE the lastday"));
    assert!(differs("DATE the day // last", "DATE the day"));
    assert!(differs("DATE the day", "DATE the day DATE the eve"));
}
