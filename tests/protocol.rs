//! Drives `ys -j` and `ys -y` live, as a client does. `.ci/read_back.py` checks the YAML with PyYAML.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixStream;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value as Json, json};
use support::Scratch;

const EVERY_OBJECT: &str = include_str!("protocol/every-object.ys");
const EVERY_OBJECT_INPUT: &str = include_str!("protocol/every-object.txt");
const ECHO: &str = "STRING the note\nRULE PROVIDES\nSAY {the note}";

/// A server on one end of a socket pair. A turn that is not flushed fails the test by timing out.
struct Server {
    child: Child,
    socket: BufReader<UnixStream>,
}

impl Server {
    fn start(scratch: &Scratch, command: &str) -> Server {
        let (ours, theirs) = UnixStream::pair().unwrap();
        ours.set_read_timeout(Some(Duration::from_secs(30)))
            .unwrap();
        let child = scratch
            .shell(command)
            .stdin(OwnedFd::from(theirs.try_clone().unwrap()))
            .stdout(OwnedFd::from(theirs))
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        Server {
            child,
            socket: BufReader::new(ours),
        }
    }

    /// Reads as a careless client would, which trims each line before it looks for the dots.
    fn lines(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        for line in self.socket.by_ref().lines().map(Result::unwrap) {
            if line.trim() == "..." {
                return lines;
            }
            lines.push(line);
        }
        panic!("the turn has no end: {lines:?}");
    }

    fn objects(&mut self) -> Vec<Json> {
        let parse = |line: &String| serde_json::from_str(line).unwrap();
        self.lines().iter().map(parse).collect()
    }

    fn send(&mut self, line: &str) -> &mut Server {
        writeln!(self.socket.get_mut(), "{line}").unwrap();
        self
    }

    /// Hangs up, and gives the exit status and standard error.
    fn leave(self) -> (Option<i32>, String) {
        drop(self.socket);
        let output = self.child.wait_with_output().unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }
}

fn with_program(source: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("main.ys", source);
    scratch.write("form.docx", "for the client to fill");
    scratch
}

/// Each object's name with its fields' names, and those of the first item in its list.
fn shape(object: &Json) -> String {
    let keys = |value: &Json| {
        let keys = value
            .as_object()
            .into_iter()
            .flat_map(|fields| fields.keys().cloned());
        keys.collect::<Vec<_>>().join(" ")
    };
    let fields = &object[keys(object)];
    let shape = format!(
        "{}: {} / {}",
        keys(object),
        keys(fields),
        keys(&fields["list"][0])
    );
    shape.trim_end_matches([' ', '/']).to_owned()
}

#[test]
fn all_twenty_objects_arrive_a_turn_at_a_time() {
    let scratch = with_program(EVERY_OBJECT);
    let mut json = Server::start(&scratch, "ys -j main.ys");
    let mut yaml = Server::start(&scratch, "ys -y main.ys");
    let mut shapes = BTreeSet::new();
    for line in EVERY_OBJECT_INPUT.lines() {
        let turn = json.objects();
        assert!(turn.last().unwrap().get("question").is_some(), "{turn:?}");
        let documents = yaml.lines().iter().filter(|line| *line == "---").count();
        assert_eq!(documents, turn.len());
        shapes.extend(turn.iter().map(shape));
        json.send(line);
        yaml.send(line);
    }
    let wanted = [
        "attachments: text list / number text",
        "conclusions: list / number text",
        "document: text",
        "error: text",
        "explanation: text",
        "fact: text",
        "file: name text",
        "goals: text list / number text",
        "help: text",
        "how: text",
        "multi: text list / option text",
        "premises: list / number text",
        "question: number type info text",
        "question: number type text",
        "report: text",
        "rule: text",
        "rules: list / level text",
        "template: file format facts",
        "verbose: level text",
        "whatif: text list",
        "why: text",
    ];
    assert_eq!(Vec::from_iter(shapes), wanted);
    for server in [json, yaml] {
        assert_eq!(server.leave(), (Some(0), String::new()));
    }
}

#[test]
fn text_never_passes_for_a_terminator_or_another_type() {
    let scratch = with_program(ECHO);
    for (note, in_yaml) in [
        ("...", "\"...\""),
        ("---", "\"---\""),
        ("no", "\"no\""),
        ("null", "\"null\""),
        ("12:30", "\"12:30\""),
        ("2021-07-01", "\"2021-07-01\""),
        ("007", "\"007\""),
        // An answer loses the spaces at its ends, which leaves the terminator.
        (" ... ", "\"...\""),
    ] {
        let [mut json, mut yaml] = ["ys -j main.ys", "ys -y main.ys"].map(|command| {
            let mut server = Server::start(&scratch, command);
            server.lines();
            server.send(&format!("\"{note}\""));
            server
        });
        assert_eq!(
            json.objects()[0],
            json!({ "explanation": { "text": note.trim() } })
        );
        assert_eq!(yaml.lines()[2], format!("  text: {in_yaml}"));
        assert_eq!([json.leave().0, yaml.leave().0], [Some(0); 2]);
    }
}

#[test]
fn dots_on_a_line_of_a_document_do_not_end_the_turn() {
    let scratch =
        with_program("DOCUMENT PROVIDES\nPARAGRAPH before\nPARAGRAPH ...\nPARAGRAPH after");
    for command in ["ys -j main.ys", "ys -y main.ys"] {
        let mut server = Server::start(&scratch, command);
        let turn = server.lines().concat();
        assert!(
            turn.contains(r"before\n\n...\n\nafter") && turn.contains("Another problem?"),
            "{turn}"
        );
        assert_eq!(server.leave().0, Some(0));
    }
}

#[test]
fn save_and_load_stay_in_the_working_folder() {
    const OUTSIDE: &str = "{\"the note\": \"private\"}";
    let scratch = with_program(ECHO);
    scratch.write("outside.json", OUTSIDE);
    scratch.write("client/inner/.keep", "");
    symlink("..", scratch.path("client/up")).unwrap();
    symlink("../outside.json", scratch.path("client/link.json")).unwrap();
    symlink("../new.json", scratch.path("client/dangling.json")).unwrap();
    let absolute = scratch.path("outside.json").display().to_string();

    let mut server = Server::start(&scratch, "cd client && ys -j ../main.ys");
    server.objects();
    for name in [
        "../outside.json",
        "../new.json",
        "inner/../../new.json",
        "up/outside.json",
        "up/new.json",
        "link.json",
        &absolute,
    ] {
        for (command, complaint) in [("save", "Save failed."), ("load", "Load failed.")] {
            let turn = server.send(&format!("{command} {name}")).objects();
            assert_eq!(turn[0]["error"]["text"], complaint, "{command} {name}");
        }
    }
    server.send("save dangling.json").objects();
    assert_eq!(scratch.read("outside.json"), OUTSIDE);
    assert!(!scratch.path("new.json").exists());

    server.send("mine").objects();
    assert_eq!(server.send("save inner/kept.json").objects().len(), 1);
    server.send("forget all").objects();
    let turn = server.send("load inner/kept.json").objects();
    assert_eq!(turn[0]["explanation"]["text"], "mine");
    assert_eq!(server.leave().0, Some(0));
}

#[test]
fn a_fault_in_the_program_is_the_last_turn() {
    let scratch =
        with_program("NUMBER the count\nRULE PROVIDES the share IS 1 DIVIDED BY the count");
    let mut server = Server::start(&scratch, "ys -j main.ys");
    server.objects();
    assert_eq!(
        server.send("0").objects()[0]["error"]["text"],
        "main.ys: 2: division by zero"
    );
    assert_eq!(server.leave(), (Some(1), String::new()));
}

#[test]
fn a_client_that_hangs_up_ends_it_quietly() {
    let scratch = with_program(ECHO);
    for command in ["ys -j main.ys", "ys -y main.ys"] {
        let mut server = Server::start(&scratch, command);
        server.lines();
        assert_eq!(server.leave(), (Some(3), String::new()));

        // Hanging up with a turn unread resets the connection, which is not the same as closing it.
        let mut server = Server::start(&scratch, command);
        server.lines();
        server.send("help");
        server.socket.get_mut().read_exact(&mut [0]).unwrap();
        assert_eq!(server.leave(), (Some(3), String::new()));
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let scratch = with_program(ECHO);
    for flags in ["", "-j", "-y", "-x", "-p", "-t", "-j -x", "-y -p", "-j -c"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = scratch.shell(&format!("echo why | ys {flags} main.ys"));
        let output = command.stdout(writer).output().unwrap();
        let complaint = String::from_utf8(output.stderr).unwrap();
        // Another test's child may hold the pipe open for an instant, and then the input ends first.
        assert!(
            matches!(output.status.code(), Some(0 | 3)) && complaint.is_empty(),
            "{flags}: {complaint}"
        );
    }
}
