//! Past each limit in `docs/limits.md` comes a refusal, and up to it nothing overflows the stack.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use support::Scratch;
use ys::{Consultation, Settings, Status};

/// Caps on processor time, memory and stack. A run that meets one is killed, and fails its test.
const CAPS: &str = "ulimit -t 60; ulimit -v 1000000; ulimit -s 2048";
const NESTING: usize = 200;

fn assert_refused(scratch: &Scratch, command: &str, complaint: &str) {
    let output = scratch.run(&format!("{CAPS}; {command}"), "");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{complaint}: {errors}");
    assert!(errors.contains(complaint), "{complaint}: {errors}");
    assert!(errors.len() < 5_000, "{complaint}: {} bytes", errors.len());
}

fn assert_program_refused(body: &str, complaint: &str) {
    let scratch = Scratch::new();
    scratch.write("main.ys", format!("PROCEDURE PROVIDES {body}"));
    assert_refused(&scratch, "ys main.ys --max-steps 2000000", complaint);
}

/// Each way in which one thing can hold another, to about `depth` levels.
fn nests(depth: usize) -> Vec<String> {
    let (holds, sum) = ("it holds ONLY IF ", "the sum IS ");
    let shapes = [
        (1, "", "BEGIN ", "SAY done", " END"),
        (1, "", "IF yes THEN ", "SAY done", ""),
        (2, "", "IF no THEN SAY no ELSE BEGIN ", "SAY done", " END"),
        (1, "", "WHILE the fee is paid DO ", "EXIT", ""),
        (1, "", "REPEAT ", "SAY done", " UNTIL yes"),
        (
            1,
            "",
            "CASE the fee is paid WHEN true THEN ",
            "SAY done",
            "",
        ),
        (1, holds, "NOT ", "yes", ""),
        (1, holds, "BEGIN ", "yes", " END"),
        (1, holds, "yes EQUALS BEGIN ", "yes", " END"),
        (3, holds, "BEGIN no OR yes AND no AND/OR ", "yes", " END"),
        (1, sum, "MINUS ", "1", ""),
        (2, sum, "BEGIN 1 PLUS 1 TIMES ", "1", " END"),
    ];
    let nest = |(levels, lead, open, core, close): (usize, &str, &str, &str, &str)| {
        let count = depth / levels;
        format!("{lead}{}{core}{}", open.repeat(count), close.repeat(count))
    };
    shapes.map(nest).into()
}

#[test]
fn deep_nesting_is_refused() {
    for body in nests(NESTING + 3).into_iter().chain(nests(5_000)) {
        assert_program_refused(&body, "the limit is 200 levels of nesting");
    }
    assert_program_refused(&"/*".repeat(1_001), "comments nested more than 1000 deep");
    let embedded = format!("SAY {}{}", "{a ".repeat(17), "}".repeat(17));
    assert_program_refused(&embedded, "nested more than 16 deep");
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack() {
    let run = || {
        let scratch = Scratch::new();
        for body in nests(NESTING - 2) {
            let source = format!("PROCEDURE PROVIDES {body}");
            scratch.write("main.ys", &source);
            let tools = scratch.run(&format!("{CAPS}; ys -p main.ys && ys -cxt main.ys"), "");
            assert!(tools.status.success(), "{tools:?}");
            let program = support::program(&source);
            let mut consultation = Consultation::new(&program, Settings::default());
            while consultation.answer("yes").is_ok() {}
            assert!(!matches!(consultation.status(), Status::Failed(_)));
        }
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(run);
    thread.unwrap().join().unwrap();
}

#[test]
fn a_long_word_does_not_overflow_the_stack() {
    let scratch = Scratch::new();
    for (start, piece) in [("", "a/b\\c"), ("", "A-"), ("http://", "é"), ("", "語")] {
        let word = format!("{start}{}", piece.repeat(100_000));
        scratch.write("main.ys", format!("RULE PROVIDES SAY {word}"));
        let output = scratch.run(&format!("{CAPS}; ys main.ys"), "");
        assert!(output.status.success() && output.stdout.len() > 200_000);
    }
}

#[test]
fn outsize_parts_of_a_program_are_refused() {
    assert_program_refused(
        &format!("SAY {}", "x".repeat((1 << 20) + 1)),
        "longer than 1 MiB",
    );
    let arms: String = (0..4_097).map(|n| format!("WHEN {n} THEN EXIT ")).collect();
    assert_program_refused(&format!("CASE the code {arms}"), "the limit is 4096");
}

#[test]
fn outsize_and_endless_files_are_refused() {
    let scratch = Scratch::new();
    scratch.write("main.ys", "RULE PROVIDES DETERMINE the name");
    scratch.write("zero.ys", "INCLUDE /dev/zero");
    let sparse = std::fs::File::create(scratch.path("huge")).unwrap();
    sparse.set_len((256 << 20) + 1).unwrap();
    for command in [
        "ys huge",
        "ys /dev/zero",
        "ys </dev/zero",
        "ys zero.ys",
        "ys main.ys -f huge",
    ] {
        assert_refused(&scratch, command, "larger than the limit of 256 MiB");
    }
    assert_refused(
        &scratch,
        "ys main.ys </dev/zero",
        "has not ended after 256 MiB",
    );
}

#[test]
fn a_long_line_is_refused_and_never_cut_to_fit() {
    let scratch = Scratch::new();
    scratch.write("main.ys", "RULE PROVIDES DETERMINE the fee is paid");
    let input = format!("yes{}or perhaps not\nno\n", " ".repeat(1 << 20));
    let shown = String::from_utf8(scratch.run("ys main.ys", input).stdout).unwrap();
    assert!(shown.contains("less than 1 MiB") && shown.contains("The fee is not paid."));
}

#[test]
fn includes_cannot_multiply_or_nest_without_end() {
    let scratch = Scratch::new();
    scratch.write("main.ys", "RULE PROVIDES INCLUDE 0.ys");
    let lay_out = |depth: usize, copies: usize, last: &str| {
        for level in 0..depth {
            let include = format!("INCLUDE {}.ys\n", level + 1);
            scratch.write(&format!("{level}.ys"), include.repeat(copies));
        }
        scratch.write(&format!("{depth}.ys"), last);
    };
    lay_out(63, 1, "SAY done");
    assert!(
        scratch
            .run(&format!("{CAPS}; ys main.ys"), "")
            .status
            .success()
    );
    lay_out(64, 2, "SAY done");
    assert_refused(&scratch, "ys main.ys", "nested more than 64 deep");
    lay_out(6, 30, "SAY done");
    assert_refused(&scratch, "ys main.ys", "more than 10000 files");
}

#[test]
#[ignore = "slow without --release"]
fn the_largest_bombs_are_refused() {
    let scratch = Scratch::new();
    scratch.write("big.ys", "SAY a few words\n".repeat(1 << 16));
    scratch.write(
        "main.ys",
        format!("RULE PROVIDES {}", "INCLUDE big.ys\n".repeat(9_000)),
    );
    let output = scratch.run("ulimit -t 60; ulimit -v 2000000; ys main.ys", "");
    assert!(String::from_utf8_lossy(&output.stderr).contains("the program is larger than"));
    let tree = "DETERMINE it holds RULE PROVIDES {} holds ONLY IF {} x holds AND {} y holds";
    assert_program_refused(tree, "200000 copies");
}

#[test]
fn generic_rules_cannot_expand_without_end() {
    let wide = format!("{{}} x holds AND {{}} y holds SAY {}", "z".repeat(500_000));
    for body in ["{} and so forth and so on holds", "{} {} holds", &wide] {
        let rules = format!("DETERMINE it holds RULE PROVIDES {{}} holds ONLY IF {body}");
        assert_program_refused(&rules, "generic rule expands too far");
    }
}

#[test]
fn a_run_cannot_grow_or_go_on_without_end() {
    let looped = |body: &str| format!("s IS \"ab\" ASSERT n IS 0 WHILE true DO BEGIN {body} END");
    let count = "ASSERT n IS n PLUS 1";
    let long = "x".repeat(100_000);
    for (body, complaint) in [
        ("s IS s PLUS s".to_owned(), "text longer than 16 MiB"),
        ("s IS \"{s}{s}\"".to_owned(), "text longer than 16 MiB"),
        (format!("s IS s PLUS \"{long}\""), "2000000 steps passed"),
        (format!("SAY {long} {count}"), "more than 256 MiB of text"),
        ("SAY x ".repeat(50) + count, "more than 1000000 messages"),
        ("LINE x ".repeat(50) + count, "more than 1000000 messages"),
        (count.to_owned(), "2000000 steps passed"),
    ] {
        assert_program_refused(&looped(&body), complaint);
    }
    let call_twice = |n| format!("CALL p{n} CALL p{n} PROCEDURE p{n} PROVIDES ");
    let calls: String = (0..60).map(call_twice).collect();
    assert_program_refused(&(calls + "ASSERT it holds"), "2000000 steps passed");
}

/// Statements that make `the text` a string of one mebibyte.
fn long_text() -> String {
    let doubled = "ASSERT the text IS \"{the text}{the text}\"\n".repeat(16);
    format!("ASSERT the text IS \"sixteen letters.\"\n{doubled}")
}

#[test]
fn the_earlier_values_of_a_loop_do_not_pile_up() {
    let source = format!(
        "RULE PROVIDES {} ASSERT the count IS 0
         WHILE the count IS LESS THAN 700 DO BEGIN
             ASSERT the text IS \"{{the text}}.\" ASSERT the count IS the count PLUS 1
         END",
        long_text()
    );
    let consultation = support::consult(&source, &[]);
    assert_eq!(consultation.status(), Status::Finished);
    assert_eq!(
        consultation.value("the count"),
        Some(ys::Value::Integer(700))
    );
}

#[test]
fn a_consultation_that_needs_too_much_memory_fails_cleanly() {
    let source = format!(
        "USING records\nRULE PROVIDES {} ASSERT the size IS APPLY Grow TO the text
         RULESET Grow GIVEN STRING the start RETURNS INTEGER PROVIDES
         STOP 1 PLUS BEGIN APPLY Grow TO \"{{the start}}.\" END",
        long_text()
    );
    let Status::Failed(error) = support::consult(&source, &[]).status() else {
        panic!("the recursion should have been stopped");
    };
    assert!(error.message().contains("more than 512 MiB"), "{error}");
}
