//! The codes and ranges of diagnostics.

use ys::{Code, Diagnostic, Loader, Position};

fn errors(source: &str) -> Vec<Diagnostic> {
    match Loader::new().text("main.ys", source).load() {
        Ok(_) => Vec::new(),
        Err(errors) => errors.iter().cloned().collect(),
    }
}

#[test]
fn the_manual_lists_every_code_and_no_other() {
    let manual = include_str!("../docs/messages.md");
    let (_, section) = manual.split_once("## Codes").unwrap();
    let listed: Vec<&str> = section
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.split('`').next())
        .collect();
    let names: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
    assert_eq!(listed, names);
}

#[test]
fn each_kind_of_fault_has_its_code() {
    for (statements, code) in [
        ("IF the sky is clear SAY Go.", Code::MissingThen),
        ("BEGIN SAY Go.", Code::MissingEnd),
        ("CALL nowhere", Code::RuleUndefined),
        ("SAY Go. /* soon", Code::UnclosedComment),
        ("IF 5 THEN SAY Go.", Code::NotBoolean),
        ("the total IS 5 kg PLUS 2 metres", Code::IncompatibleUnits),
    ] {
        let errors = errors(&format!("GOAL RULE Start PROVIDES\n{statements}\n"));
        let codes: Vec<Code> = errors.iter().map(Diagnostic::code).collect();
        assert_eq!(codes, [code], "{statements}");
    }
}

#[test]
fn a_range_counts_characters_and_may_cross_lines() {
    let errors = errors("GOAL RULE Start PROVIDES\n/* é */ CALL no such\n  rule\n");
    let start = Position {
        line: 2,
        column: 14,
    };
    let end = Position { line: 3, column: 7 };
    assert_eq!(errors[0].range(), Some(start..end));
    assert_eq!(errors[0].line(), Some(2));
}
