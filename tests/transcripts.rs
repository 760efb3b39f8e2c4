//! Runs each file under `tests/transcripts`: files to lay out, commands, and all that they print.
//!
//! `--- NAME` starts a file, and `$ ys ARGUMENTS` a run, perhaps after `NAME=value` settings. What
//! follows a run is its exact output. In that, `** text` is an answer, `<< text` is input that is
//! not echoed, `2> ` marks standard error and `[status N]` a status other than 0. A line that
//! starts with `#: ` is a comment. To rewrite the expected output, set `BLESS=1`, then read the diff.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::path::{Path, PathBuf};
use std::{env, fs};

use support::Scratch;

fn transcripts_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut found: Vec<_> = entries
        .flat_map(|path| {
            if path.is_dir() {
                transcripts_under(&path)
            } else {
                vec![path]
            }
        })
        .collect();
    found.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    found.sort();
    found
}

/// The transcript with the output that its runs really give.
fn replay(transcript: &str) -> String {
    let scratch = Scratch::with_examples();
    let mut lines = transcript.lines().peekable();
    let mut replayed = String::new();
    while let Some(heading) = lines.next() {
        let starts_section = |line: &&str| {
            ["--- ", "$ ", "#: "]
                .iter()
                .any(|mark| line.starts_with(mark))
        };
        let body: Vec<&str> =
            std::iter::from_fn(|| lines.next_if(|line| !starts_section(line))).collect();
        let mut text: String = body.iter().map(|line| format!("{line}\n")).collect();
        if let Some(name) = heading.strip_prefix("--- ") {
            scratch.write(name, format!("{}\n", text.trim_end()));
        } else if let Some(command) = heading.strip_prefix("$ ") {
            text =
                scratch.transcript(command, &body) + if lines.peek().is_some() { "\n" } else { "" };
        }
        replayed.push_str(&format!("{heading}\n{text}"));
    }
    replayed
}

#[test]
fn transcripts_match() {
    let only = env::var("ONLY").unwrap_or_default();
    let mut paths =
        transcripts_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/transcripts"));
    paths.retain(|path| path.to_string_lossy().contains(&only));
    assert!(!paths.is_empty(), "no transcript has {only:?} in its path");
    let mut faults = Vec::new();
    for path in paths {
        let wanted = fs::read_to_string(&path).unwrap();
        let got = replay(&wanted);
        if env::var_os("BLESS").is_some() {
            fs::write(&path, got).unwrap();
        } else if let Some(difference) = support::first_difference(&wanted, &got) {
            faults.push(format!("{}: {difference}", path.display()));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}
