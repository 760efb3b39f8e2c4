//! Runs each file under `tests/transcripts`: files to lay out, commands, and all that they print.
//!
//! `--- NAME` starts a file, and `$ ys ARGUMENTS` a run, perhaps after `NAME=value` settings. What
//! follows a run is its exact output. In that, `** text` is an answer, `<< text` is input that is
//! not echoed, `2> ` marks standard error and `[status N]` a status other than 0. A line that
//! starts with `#: ` is a comment. To rewrite the expected output, set `BLESS=1`, then read the diff.
//! `ONLY=text` runs only the files with that text in their path.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::fs;
use std::path::{Path, PathBuf};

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

#[test]
fn transcripts_match() {
    let paths = transcripts_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/transcripts"));
    support::compare_or_bless(paths, |transcript| {
        Scratch::with_examples().replay(transcript)
    });
}
