//! The `trans` program, and through it the labelled propositions in `english/`.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

use std::fs;
use std::io::{self, Seek, Write};
use std::process::{Command, Output, Stdio};

/// The share of all labelled propositions whose three forms must be right.
const LEAST_PERCENT: usize = 97;

fn trans(input: &[u8], output: Stdio) -> io::Result<Output> {
    let mut file = tempfile::tempfile()?;
    file.write_all(input)?;
    file.rewind()?;
    Command::new(env!("CARGO_BIN_EXE_trans"))
        .stdin(file)
        .stdout(output)
        .output()
}

fn translate(input: &[u8]) -> io::Result<String> {
    String::from_utf8(trans(input, Stdio::piped())?.stdout).map_err(io::Error::other)
}

#[test]
fn labelled_propositions() -> io::Result<()> {
    let mut table = String::new();
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/english"))? {
        table += &fs::read_to_string(file?.path())?;
    }
    let rows: Vec<Vec<&str>> = table
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    let input: Vec<&str> = rows.iter().map(|row| row[0]).collect();
    let output = translate(input.join("\n").as_bytes())?;
    let forms: Vec<&str> = output
        .lines()
        .filter_map(|line| line.strip_prefix("- "))
        .collect();
    assert_eq!(forms.len(), rows.len() * 3);
    let misses = rows
        .iter()
        .zip(forms.chunks(3))
        .filter(|(row, got)| row[1..] != **got);
    let misses = misses
        .inspect(|(row, got)| println!("{}\n  got {got:?}", row[0]))
        .count();
    let right = rows.len() - misses;
    println!("{right} of {} right", rows.len());
    assert!(!rows.is_empty() && right * 100 >= rows.len() * LEAST_PERCENT);
    Ok(())
}

#[test]
fn shows_the_split_its_reasons_and_the_forms() -> io::Result<()> {
    let wanted = "the master of the tug/can/sue in peru [skip-noun|auxiliary-verb]\n\n\
        - Can the master of the tug sue in Peru?\n\
        - The master of the tug can sue in Peru.\n\
        - The master of the tug cannot sue in Peru.\n\n";
    assert_eq!(
        translate("\n The master of  the tug can’t sue in Peru\r\n".as_bytes())?,
        wanted
    );
    assert!(translate(b"fish ~ fish")?.starts_with("fish/fish/ [tilde|defined-verb]\n"));
    assert!(translate(b"seaworthy")?.starts_with("seaworthy// [no-verb]\n"));
    Ok(())
}

#[test]
fn echoes_no_control_characters() -> io::Result<()> {
    let output = translate(b"the \x1b[2J tug \x01 \xff sank\x07\xc2\x9b")?;
    assert!(output.contains("tug") && output.chars().all(|c| c == '\n' || !c.is_control()));
    Ok(())
}

#[test]
fn ends_quietly_on_a_closed_pipe() -> io::Result<()> {
    let (reader, writer) = io::pipe()?;
    drop(reader);
    let output = trans(b"the tug sank\n", writer.into())?;
    assert!(output.status.success() && output.stderr.is_empty());
    Ok(())
}

#[test]
fn has_help() -> io::Result<()> {
    for flag in ["-h", "--help"] {
        let output = Command::new(env!("CARGO_BIN_EXE_trans"))
            .arg(flag)
            .output()?;
        assert!(
            output.status.success()
                && String::from_utf8_lossy(&output.stdout).contains("Usage: trans")
        );
    }
    Ok(())
}
