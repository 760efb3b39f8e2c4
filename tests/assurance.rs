//! What transcripts of `--test`, `--verify`, `--compare` and `--graph` cannot show.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod support;

use std::fs;

use support::Scratch;

fn run(scratch: &Scratch, line: &str, input: &str) -> (String, Option<i32>) {
    let output = scratch.run(line, input);
    let text = [output.stdout, output.stderr].concat();
    (String::from_utf8(text).unwrap(), output.status.code())
}

#[test]
fn every_example_passes_its_scenarios_and_verifies_clean() {
    let scratch = Scratch::with_examples();
    let names = fs::read_dir(scratch.path("examples")).unwrap();
    let names = names.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let programs: Vec<String> = names
        .filter_map(|name| Some(name.strip_suffix(".ys")?.to_owned()))
        .collect();
    assert!(!programs.is_empty());
    for name in programs {
        for flags in [
            format!("--test examples/scenarios/{name}.yaml"),
            "--verify".to_owned(),
        ] {
            let (text, status) = run(&scratch, &format!("ys examples/{name}.ys {flags}"), "");
            assert_eq!(status, Some(0), "{name} {flags}\n{text}");
        }
    }
}

/// A small stack stands in for a longer chain.
#[test]
fn a_long_chain_needs_no_stack() {
    const LENGTH: usize = 5_000;
    let scratch = Scratch::new();
    let rule =
        |step, next| format!("RULE PROVIDES step {step} is done ONLY IF step {next} is done\n");
    let chain: String = (0..LENGTH).map(|step| rule(step, step + 1)).collect();
    scratch.write("chain.ys", &chain);
    scratch.write("ring.ys", chain + &rule(LENGTH, 0));
    for (arguments, wanted) in [
        ("chain.ys --verify", "No findings."),
        ("chain.ys --compare chain.ys", "equivalent"),
        ("chain.ys --graph dot", "step 5000 is done"),
        ("ring.ys --verify", "The circle has 5001 steps in all."),
    ] {
        let (text, _) = run(&scratch, &format!("ulimit -s 256; ys {arguments}"), "");
        assert!(text.contains(wanted), "{arguments}: {text:.400}");
    }
}

#[test]
fn a_blown_budget_proves_nothing() {
    let scratch = Scratch::new();
    // Reading every left fact before any right one is the worst order for a diagram of the pairs.
    let lefts: String = (0..20)
        .map(|number| format!("DETERMINE left {number} is set\n"))
        .collect();
    let pairs: Vec<String> = (0..20)
        .map(|number| format!("left {number} is set AND right {number} is set"))
        .collect();
    scratch.write(
        "wide.ys",
        format!(
            "RULE Wide PROVIDES {lefts} ASSERT a pair is set ONLY IF {}",
            pairs.join(" OR ")
        ),
    );
    for (flags, wanted) in [("--verify", 0), ("--compare wide.ys", 1)] {
        let (text, status) = run(&scratch, &format!("ys wide.ys {flags}"), "");
        assert!(
            text.starts_with("not checked: Wide (wide.ys: 1) has too many cases"),
            "{text}"
        );
        assert!(
            !text.contains("equivalent") && !text.contains("never true"),
            "{text}"
        );
        assert_eq!(status, Some(wanted));
    }
}

#[test]
fn aliases_cannot_multiply_a_file_without_limit() {
    let scratch = Scratch::with_examples();
    let facts: String = (0..2_000)
        .map(|number| format!("    fact {number}: yes\n"))
        .collect();
    scratch.write(
        "bomb.yaml",
        format!("- &all\n  given:\n{facts}{}", "- *all\n".repeat(2_000)),
    );
    scratch.write("loop.yaml", "- given: &self\n    <<: *self\n");
    for (file, wanted) in [
        ("bomb.yaml", "repeat too much"),
        ("loop.yaml", "recursion limit"),
    ] {
        let (text, status) = run(
            &scratch,
            &format!("ys examples/refund.ys --test {file}"),
            "",
        );
        assert!(text.contains(wanted), "{text:.400}");
        assert_eq!(status, Some(1));
    }
}

#[test]
fn save_test_adds_to_files_as_editors_leave_them() {
    let scratch = Scratch::with_examples();
    let old = "# café\r\n  - name: faulty\r\n    given: {the goods are faulty: yes}\r\n    expect: {the customer is entitled to a refund: yes}";
    let utf16 = "\u{feff}"
        .encode_utf16()
        .chain(old.encode_utf16())
        .flat_map(u16::to_le_bytes);
    let utf16: Vec<u8> = utf16.collect();
    scratch.write("wide.yaml", &utf16);
    let (text, _) = run(&scratch, "ys examples/refund.ys", "save test wide.yaml\n");
    assert!(text.contains("not in UTF-8"), "{text}");
    assert_eq!(fs::read(scratch.path("wide.yaml")).unwrap(), utf16);
    for content in [old.to_owned(), format!("\u{feff}{old}")] {
        scratch.write("cases.yaml", content);
        run(
            &scratch,
            "ys examples/refund.ys",
            "no\nyes\nsave test cases.yaml\n",
        );
        assert!(scratch.read("cases.yaml").contains(old));
        let (text, _) = run(&scratch, "ys examples/refund.ys --test cases.yaml", "");
        assert_eq!(text, "2 passed, 0 failed\n");
    }
}
