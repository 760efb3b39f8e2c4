//! Runs every program and transcript in the README and `docs/`.
//!
//! A `yscript` block must load. If its first line is `// NAME`, it is also saved under that name for
//! the `console` blocks of its page, which are transcripts in the format of `transcripts.rs`. So is
//! any other block that follows a line ending in `` `NAME`: ``. `BLESS=1` rewrites the transcripts.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::Scratch;

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// The page with the output that its transcripts really give.
fn replay(page: &str) -> String {
    let scratch = Scratch::with_examples();
    let mut pieces: Vec<String> = page.split("\n```").map(str::to_owned).collect();
    for index in (1..pieces.len()).step_by(2) {
        let (language, text) = pieces[index].split_once('\n').unwrap_or_default();
        let introduced = pieces[index - 1]
            .trim_end()
            .strip_suffix("`:")
            .and_then(|line| line.rsplit('`').next());
        let commented = text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("// "));
        let name = commented
            .or(introduced)
            .filter(|name| name.contains('.') && !name.contains(' '));
        match (language, name) {
            ("console", _) => {
                pieces[index] = format!("console\n{}", scratch.replay(text).trim_end())
            }
            ("yscript", _) => {
                scratch.write(name.unwrap_or("block.ys"), format!("{text}\n"));
                let checked = scratch.run(&format!("ys -c {}", name.unwrap_or("block.ys")), "");
                assert!(
                    checked.status.success(),
                    "{text}\n{}",
                    String::from_utf8_lossy(&checked.stderr)
                );
            }
            (_, Some(name)) => scratch.write(name, format!("{text}\n")),
            (_, None) => {}
        }
    }
    pieces.join("\n```")
}

#[test]
fn programs_load_and_transcripts_match() {
    support::compare_or_bless(pages(), replay);
}

/// The name by which a link reaches a heading.
fn anchor(heading: &str) -> String {
    let kept = |c: &char| c.is_alphanumeric() || matches!(c, ' ' | '-');
    let words: String = heading.chars().filter(kept).collect();
    words.trim().to_lowercase().replace(' ', "-")
}

#[test]
fn links_lead_to_files_and_headings() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let has_heading = || {
                let linked = fs::read_to_string(&file).unwrap();
                linked
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                file.exists() && (heading.is_empty() || has_heading()),
                "{} links to {target}",
                page.display()
            );
        }
    }
}
