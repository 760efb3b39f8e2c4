//! The `trans` program, and through it the labelled propositions in `english/`.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};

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

/// Each row of a table, cut to its proposition, question, positive and negative.
fn read_rows(path: &Path) -> io::Result<Vec<String>> {
    let table = fs::read_to_string(path)?;
    let rows = table
        .lines()
        .map(|line| line.split('\t').take(4).collect::<Vec<_>>().join("\t"));
    Ok(rows.collect())
}

/// The rows that `trans` words otherwise than their labels, as it words them.
fn find_misses(labelled: &[String]) -> io::Result<BTreeSet<String>> {
    let propositions: Vec<&str> = labelled
        .iter()
        .map(|row| row.split_once('\t').unwrap().0)
        .collect();
    let output = translate(propositions.join("\n").as_bytes())?;
    let forms: Vec<&str> = output
        .lines()
        .filter_map(|line| line.strip_prefix("- "))
        .collect();
    assert_eq!(forms.len(), labelled.len() * 3);
    let mut misses = BTreeSet::new();
    for (index, forms) in forms.chunks(3).enumerate() {
        let row = format!("{}\t{}", propositions[index], forms.join("\t"));
        if row != labelled[index] {
            misses.insert(row);
        }
    }
    Ok(misses)
}

/// A table's misses are exactly those in the file of the same name in `misses/`, if there is one.
#[test]
fn labelled_propositions() -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/english");
    let mut row_count = 0;
    let mut changes = Vec::new();
    for entry in fs::read_dir(&folder)? {
        let name = entry?.file_name().into_string().unwrap();
        if Path::new(&name).extension() != Some("tsv".as_ref()) {
            continue;
        }
        let labelled = read_rows(&folder.join(&name))?;
        row_count += labelled.len();
        let found = find_misses(&labelled)?;
        let list = folder.join("misses").join(&name);
        let mut known = BTreeSet::new();
        if list.exists() {
            known.extend(read_rows(&list)?);
        }
        for row in found.difference(&known) {
            changes.push(format!("a miss that is not in misses/{name}:\n{row}"));
        }
        for row in known.difference(&found) {
            changes.push(format!("mended or changed, but in misses/{name}:\n{row}"));
        }
    }
    assert!(row_count > 0, "no labelled propositions were found");
    assert!(changes.is_empty(), "{}", changes.join("\n"));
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
