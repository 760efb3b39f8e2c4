//! `ys` in a pseudo-terminal, as a person meets it.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use rexpect::session::{PtySession, spawn_command};
use support::Scratch;

const PROGRAM: &str = r#"
STRING the kind of animal RANGE "cat" RANGE "dog" RANGE "horse"
RULE Licence PROVIDES
the keeper needs a licence from the council of the district in which the animal is kept ONLY IF
    the kind of animal EQUALS "horse" AND the animal is kept in a town
"#;

/// Runs `command` in a terminal of that size, then says how it ended and whether echo is on again.
fn terminal(scratch: &Scratch, rows: u16, columns: u16, command: &str) -> PtySession {
    scratch.write("animals.ys", PROGRAM);
    let line = format!(
        "stty echo rows {rows} cols {columns}; before=$(stty -g); {command}; echo \"status $?\"; [ $before = $(stty -g) ] && echo sane"
    );
    let mut shell = scratch.shell(&line);
    shell.env("TERM", "xterm");
    spawn_command(shell, Some(30_000)).unwrap()
}

/// Types keys once the prompt shows, which is when the editor has taken over the terminal.
fn type_keys(session: &mut PtySession, keys: &str) -> String {
    let before = session.exp_string("\x1b[?2004h").unwrap();
    session.send(keys).unwrap();
    session.flush().unwrap();
    before
}

#[test]
fn completes_recalls_wraps_and_colours() {
    let scratch = Scratch::new();
    let mut session = terminal(&scratch, 40, 40, "ys animals");
    assert!(
        type_keys(&mut session, "ho\t\tr\t\r")
            .contains("\x1b[1m1) What is the kind of animal?\x1b[0m")
    );
    assert!(type_keys(&mut session, "show f\t\r").contains("2) Is the animal kept in a town?"));
    assert!(type_keys(&mut session, "\x1b[A\r").contains("the animal is kept in a town"));
    assert!(type_keys(&mut session, "y\r").contains("the animal is kept in a town"));
    let report = type_keys(&mut session, "no\r");
    assert!(
        report.contains(
            "The keeper needs a licence from the\r\ncouncil of the district in which the\r\n"
        ),
        "{report}"
    );
    assert!(report.contains("horse"), "{report}");
    session.exp_string("status 0\r\nsane").unwrap();
}

#[test]
fn mentions_help_at_the_first_question_and_after_a_refusal() {
    const REMINDER: &str = "Type help for the commands, or unknown if you cannot answer.";
    let scratch = Scratch::new();
    let mut session = terminal(&scratch, 40, 80, "ys animals");
    assert!(type_keys(&mut session, "horse\r").contains(REMINDER));
    assert!(!type_keys(&mut session, "perhaps\r").contains(REMINDER));
    assert!(type_keys(&mut session, "quit\r").contains(REMINDER));
    session.exp_string("status 0\r\nsane").unwrap();
}

#[test]
fn honours_no_color() {
    let scratch = Scratch::new();
    let mut session = terminal(&scratch, 40, 80, "NO_COLOR=1 ys animals");
    let shown = type_keys(&mut session, "quit\r");
    assert!(
        shown.contains("1) What is the kind of animal?") && !shown.contains("\x1b["),
        "{shown:?}"
    );
    session.exp_string("status 0\r\nsane").unwrap();
}

#[test]
fn pages_long_output_and_still_asks_after_a_skip() {
    let scratch = Scratch::new();
    let mut session = terminal(&scratch, 10, 80, "ys animals");
    type_keys(&mut session, "help\r");
    let first_page = type_keys(&mut session, " ");
    assert!(
        first_page.contains("why this") && !first_page.contains("show fact"),
        "{first_page}"
    );
    assert!(type_keys(&mut session, "q").contains("show fact"));
    let rest = type_keys(&mut session, "quit\r");
    assert!(
        rest.contains("(c) horse")
            && rest.contains("Please select?")
            && !rest.contains("in quotes"),
        "{rest}"
    );
    session.exp_string("status 0\r\nsane").unwrap();
}

#[test]
fn control_keys_leave_the_terminal_sane() {
    for (key, status) in [("\x03", 130), ("\x04", 3)] {
        let scratch = Scratch::new();
        let mut session = terminal(&scratch, 40, 80, "ys animals");
        type_keys(&mut session, key);
        session
            .exp_string(&format!("status {status}\r\nsane"))
            .unwrap();
    }
}

#[test]
fn takes_answers_from_the_terminal_when_the_program_is_piped_in() {
    let scratch = Scratch::new();
    let mut session = terminal(&scratch, 40, 200, "ys < animals.ys");
    type_keys(&mut session, "a\r");
    assert!(type_keys(&mut session, "n\r").contains("because the kind of animal is cat."));
    session.exp_string("status 0\r\nsane").unwrap();
}
