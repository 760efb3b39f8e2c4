//! What a transcript cannot show of `--batch`: encodings, long inputs and closed pipes.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod support;

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use support::Scratch;

const RULES: &str = "INTEGER the age\nGOAL RULE PROVIDES the next age IS the age PLUS 1\n";

fn scratch(cases: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("main.ys", RULES);
    scratch.write("cases.csv", cases);
    scratch
}

/// Standard output and standard error.
fn run(scratch: &Scratch, line: &str) -> (String, String) {
    let output = scratch.run(line, "");
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (text(output.stdout), text(output.stderr))
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_rows() {
    let text = "who,age\n\"Zoë\n€\",41\nRenée,7";
    let files = [
        text.as_bytes().to_vec(),
        format!("\u{FEFF}{}\r\n\u{1A}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("sep=;\n{}", text.replace(',', ";")).into_bytes(),
        utf16(
            &format!("\u{FEFF}{}", text.replace(',', "\t")),
            u16::to_le_bytes,
        ),
        utf16(text, u16::to_be_bytes),
        b"who,age\n\"Zo\xEB\n\x80\",41\nRen\xE9e,7\n".to_vec(),
    ];
    let wanted = "who,the next age,needs,error\n\"Zoë\n€\",42,,\nRenée,8,,\n";
    for file in files {
        let (rows, messages) = run(&scratch(&file), "ys main.ys --batch cases.csv");
        assert_eq!(rows, wanted, "{file:?}");
        let is_legacy = file.contains(&0xE9) && !file.contains(&0);
        assert_eq!(
            messages.lines().count(),
            usize::from(is_legacy),
            "{messages}"
        );
        assert_eq!(
            messages.starts_with("cases.csv: 2: this is not UTF-8"),
            is_legacy
        );
    }
}

#[test]
fn what_is_not_text_is_named() {
    let (_, workbook) = run(&scratch(b"PK\x03\x04"), "ys main.ys --batch cases.csv");
    assert!(workbook.contains("Save As"), "{workbook}");
    let mut cut_short = utf16("\u{FEFF}age\n1\n", u16::to_le_bytes);
    cut_short.pop();
    let (_, damaged) = run(&scratch(cut_short), "ys main.ys --batch cases.csv");
    assert!(damaged.contains("damaged or cut short"), "{damaged}");
}

#[test]
fn order_and_line_numbers_survive_blocks_chunks_and_pipes() {
    const ROWS: usize = 20_000;
    let mut cases = "note,age\r\n".to_owned();
    let mut wanted = "note,the next age,needs,error\n".to_owned();
    for row in 0..ROWS {
        let (note, age) = (
            format!("\"{row} \"\"é\"\",\n{}\n.\"", "x".repeat(row % 23)),
            row * 257,
        );
        cases += &format!("{note},{age}\n").replace('\n', "\r\n");
        wanted += &format!("{note},{},,\n", age + 1);
    }
    cases += "last,old\r\n";
    let scratch = scratch(&cases);
    scratch.write("wide.csv", utf16(&cases, u16::to_le_bytes));
    for line in [
        "ys main.ys --batch cases.csv",
        "ys main.ys --batch wide.csv --max-steps 1000",
        "dd if=cases.csv bs=777 2>/dev/null | ys main.ys --batch -",
    ] {
        let (rows, messages) = run(&scratch, line);
        let last = rows.strip_prefix(&wanted);
        assert!(
            last.is_some_and(|last| last.starts_with("last,,,")),
            "{line}"
        );
        let place = format!(": {}: column 2 (age) has 'old'", ROWS * 3 + 2);
        assert!(messages.contains(&place), "{line}: {messages}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_input_quietly() {
    let line = "(echo age; yes 5) | (ys main.ys --batch -; echo $? >&2) | head -n 2";
    let wanted = "the next age,needs,error\n6,,\n".to_owned();
    assert_eq!(run(&scratch(""), line), (wanted, "0\n".to_owned()));
}

#[test]
fn a_row_is_answered_before_the_next_arrives() {
    for (case, wanted) in [
        ("id,age\n1,5", "1,6,,"),
        ("{\"age\": 5}", "{\"the next age\":6}"),
    ] {
        let scratch = scratch("");
        let mut command = scratch.shell("ys main.ys --batch -");
        let pipes = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = pipes.spawn().unwrap();
        writeln!(child.stdin.as_ref().unwrap(), "{case}").unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(
            lines.nth(case.lines().count() - 1).unwrap().unwrap(),
            wanted
        );
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_quote_that_never_closes_does_not_fill_memory() {
    let cases = format!("age\n1\n\"{}", "5\n".repeat(20 << 20));
    let (rows, messages) = run(&scratch(cases), "ys main.ys --batch cases.csv");
    assert_eq!(rows, "the next age,needs,error\n2,,\n");
    assert!(
        messages.starts_with("cases.csv: 3: can't read from here on"),
        "{messages}"
    );
}

#[test]
fn random_is_the_same_in_every_row_and_on_both_paths() {
    let scratch = scratch(format!("age\n{}", "1\n".repeat(50_000)));
    scratch.write(
        "main.ys",
        "GOAL RULE PROVIDES the draw IS random PLUS the age\n",
    );
    let draws = |flags: &str| {
        let (rows, _) = run(&scratch, &format!("ys main.ys --batch cases.csv {flags}"));
        let mut draws: Vec<String> = rows.lines().skip(1).map(str::to_owned).collect();
        draws.dedup();
        draws
    };
    assert_eq!(draws("--max-steps 1000").len(), 1);
    assert_eq!(draws("--seed 7"), draws("--seed 7 --max-steps 1000"));
    assert_ne!(draws("--seed 7"), draws("--seed 8"));
}
