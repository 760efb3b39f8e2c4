//! Seeded property tests of the parsers that `tests/fuzz` fuzzes, with the same checks.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod checks;
#[path = "../support/mod.rs"]
mod support;

use proptest::prelude::*;
use proptest::sample::{Index, select};

const WORDS: &str = include_str!("words.txt");
const KEYWORDS: &str = "RULE PROVIDES IF THEN ELSE ONLY AND OR NOT IS BEGIN END CASE WHEN SAY CALL \
    PLUS TIMES MINUS DAYS UNKNOWN RANGE TO PERSON CONTEXT INCLUDE FORGET UNIT STYLE EXAMPLE";

/// One of the seeds, with a few short stretches replaced by words that parsers care about.
fn mutated(seeds: impl IntoIterator<Item = impl Into<String>>) -> impl Strategy<Value = Vec<u8>> {
    let seeds: Vec<String> = seeds.into_iter().map(Into::into).collect();
    let keywords = KEYWORDS.split(' ').map(|keyword| format!(" {keyword} "));
    let words: Vec<String> = WORDS.lines().map(str::to_owned).chain(keywords).collect();
    let insertion = prop_oneof![
        6 => select(words).prop_map(String::into_bytes),
        2 => any::<char>().prop_map(|character| character.to_string().into_bytes()),
        1 => prop::collection::vec(any::<u8>(), 0..3),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..6_usize, insertion), 0..4);
    (select(seeds), edits).prop_map(|(seed, edits)| {
        let mut bytes = seed.into_bytes();
        for (at, length, insertion) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), insertion);
        }
        bytes
    })
}

/// Each line is a seed, in which `\n` is a line break.
fn lines(seeds: &str) -> Vec<String> {
    seeds
        .lines()
        .map(|line| line.replace("\\n", "\n"))
        .collect()
}

proptest! {
    #![proptest_config(support::seeded(150))]

    #[test]
    fn source(data in mutated([include_str!("commands.ys"), include_str!("../../examples/expenses.ys")])) {
        checks::source(&data);
    }

    #[test]
    fn propositions(data in mutated(include_str!("../english/round-1.tsv").lines().filter_map(|line| line.split('\t').next()))) {
        checks::propositions(&data);
    }

    #[test]
    fn values(data in mutated(lines(include_str!("seeds/values.txt")))) {
        checks::values(&data);
    }

    #[test]
    fn saved_facts(data in mutated([include_str!("../fixtures/format-1.json")])) {
        checks::saved_facts(&data);
    }

    #[test]
    fn docx_tags(data in mutated(lines(include_str!("seeds/docx_tags.txt")))) {
        checks::docx_tags(&data);
    }

    #[test]
    fn commands(data in mutated(lines(include_str!("seeds/commands.txt")))) {
        checks::commands(&data);
    }
}
