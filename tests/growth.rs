//! Work grows in line with the input, for each shape of program in `tests/growth/shapes.txt`.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::os::unix::fs::PermissionsExt;

use support::{Scratch, YS};

struct Shape {
    name: &'static str,
    command: &'static str,
    source: &'static str,
}

fn shapes() -> impl Iterator<Item = Shape> {
    let sections = include_str!("growth/shapes.txt").split("\n$ ").skip(1);
    sections.map(|section| {
        let (heading, source) = section.split_once('\n').unwrap();
        let (name, command) = heading.split_once(": ").unwrap();
        Shape {
            name,
            command,
            source,
        }
    })
}

/// A different word for each number, with no likeness between neighbours.
fn word(number: usize) -> String {
    let bits = (number as u32).wrapping_mul(2_654_435_761) as usize;
    let syllable = |bits: usize| [b"bdfgklmnprstvzhj"[bits % 16], b"aeio"[bits / 16 % 4]];
    let letters = (0..5).flat_map(|place| syllable(bits >> (6 * place)));
    letters.chain(*b"t").map(char::from).collect()
}

impl Shape {
    /// What the command prints, after `setup` has run in the same shell.
    fn run(&self, scratch: &Scratch, size: usize, setup: &str) -> String {
        let fill = |text: &str, number: usize| {
            text.replace("@+", &(number + 1).to_string())
                .replace("@w", &word(number))
                .replace('@', &number.to_string())
        };
        let pieces = self.source.split("[[").flat_map(|piece| piece.split("]]"));
        let filled = pieces.enumerate().flat_map(|(index, piece)| {
            let numbers = if index % 2 == 1 {
                1..=size
            } else {
                size + 1..=size + 1
            };
            numbers.map(move |number| fill(piece, number))
        });
        scratch.write("main.ys", filled.collect::<String>());
        let output = scratch.run(&format!("SIZE={size}; {setup}; {}", self.command), "");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{}: {errors:.500}", self.name);
        String::from_utf8(output.stdout).unwrap()
    }

    fn instructions(&self, size: usize) -> f64 {
        let scratch = Scratch::new();
        let counter = "valgrind -q --tool=cachegrind --cache-sim=no --cachegrind-out-file=count";
        scratch.write(
            "bin/ys",
            format!("#!/bin/sh\nexec {counter} '{YS}' \"$@\"\n"),
        );
        std::fs::set_permissions(scratch.path("bin/ys"), PermissionsExt::from_mode(0o755)).unwrap();
        self.run(&scratch, size, "PATH=bin:$PATH");
        let count = scratch.read("count");
        let (_, total) = count.rsplit_once("summary:").unwrap();
        total.trim().parse().unwrap()
    }
}

/// At these sizes quadratic work would take hours, so the cap on time is no race.
fn run_large(name: &str, size: usize) -> String {
    let shape = shapes().find(|shape| shape.name == name).unwrap();
    let caps = "ulimit -t 300; ulimit -v 1000000; ulimit -s 2048";
    shape.run(&Scratch::new(), size, caps)
}

#[test]
fn a_chain_of_100_000_rules_is_consulted_and_reported() {
    let shown = run_large("chain", 100_000);
    assert!(shown.contains("100001) Is step 100001 met?"));
    assert_eq!(shown.matches(" is met because ").count(), 100_000);
}

#[test]
fn an_expression_of_200_000_terms_runs() {
    let source = format!(
        "RULE PROVIDES DETERMINE the total\nRULE PROVIDES the total IS {}0",
        "the fee PLUS ".repeat(200_000)
    );
    let total = support::consult(&source, &["3"]).value("the total");
    assert_eq!(total, Some(ys::Value::Number(600_000.0)));
}

/// Steps are counted for each answer, and reading the rule from the top would take thousands.
#[test]
fn an_answer_does_not_have_a_long_rule_read_again() {
    let conditions = (0..2_000).map(|n| format!("IF form {n} is signed THEN form {n} is valid\n"));
    let terms = (0..2_000).map(|n| format!("form {n} is signed AND "));
    let goal: String = (0..2_000)
        .map(|n| format!("DETERMINE form {n} is signed\n"))
        .collect();
    let source = format!(
        "RULE PROVIDES {goal}RULE PROVIDES {}RULE PROVIDES it holds ONLY IF {}the fee is paid",
        conditions.collect::<String>(),
        terms.collect::<String>()
    );
    let mut settings = ys::Settings::default();
    settings.max_steps = 100;
    let mut consultation = ys::Consultation::new(&support::program(&source), settings);
    while consultation.answer("yes").is_ok() {}
    assert_eq!(consultation.status(), ys::Status::Finished);
    assert_eq!(consultation.conclusions().len(), 2_000);
}

#[test]
#[ignore = "slow without --release"]
fn expressions_of_200_000_questions_run() {
    for name in [
        "AND in the goal",
        "AND in a rule",
        "OR in a rule",
        "PLUS in a rule",
    ] {
        let shown = run_large(name, 200_000);
        assert!(
            shown.contains("\n200000) ") && shown.contains("REPORT"),
            "{name}"
        );
    }
}

/// Memory that is used must be written, so this bounds memory too.
#[test]
#[ignore = "needs valgrind, and is slow without --release"]
fn ten_times_the_size_takes_about_ten_times_the_instructions() {
    let only = std::env::var("ONLY").unwrap_or_default();
    let ratios = shapes()
        .filter(|shape| shape.name.contains(&only))
        .map(|shape| {
            let ratio = shape.instructions(5_000) / shape.instructions(500);
            println!("{ratio:5.1}  {}", shape.name);
            (shape.name, ratio)
        });
    let steep: Vec<_> = ratios.filter(|&(_, ratio)| ratio > 13.0).collect();
    assert_eq!(steep, []);
}
