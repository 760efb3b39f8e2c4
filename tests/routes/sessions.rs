//! The front ends that ask questions, behind one interface.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value as Json, json};
use ys::{Consultation, Program, Settings};

use crate::server::{Server, event};
use crate::support::YS;

#[derive(Debug)]
pub enum Turn {
    Question(String),
    Report {
        text: String,
        /// The doubts, if this front end also gives them apart from the report.
        doubts: Option<Vec<String>>,
    },
}

pub trait Session {
    /// The question or report that the last step led to.
    fn turn(&mut self) -> Turn;
    fn answer(&mut self, text: &str);
    /// The answers that can be forgotten, as sentences.
    fn premises(&mut self) -> Vec<String>;
    fn forget(&mut self, number: usize);
    fn save(&mut self, file: &Path);
    fn load(&mut self, file: &Path);
}

fn strings(array: &Json) -> Vec<String> {
    let items = array.as_array().into_iter().flatten();
    items
        .map(|item| item.as_str().or(item["text"].as_str()).unwrap().to_owned())
        .collect()
}

pub struct Library(Consultation);

impl Library {
    pub fn start(program: &Program) -> Library {
        Library(Consultation::new(program, Settings::default()))
    }
}

impl Session for Library {
    fn turn(&mut self) -> Turn {
        match self.0.question() {
            Some(question) => Turn::Question(question.text),
            None => Turn::Report {
                text: self.0.report(),
                doubts: Some(self.0.doubts()),
            },
        }
    }

    fn answer(&mut self, text: &str) {
        // A refusal shows as the same question again, as it does by the other routes.
        self.0.answer(text).ok();
    }

    fn premises(&mut self) -> Vec<String> {
        self.0.premises()
    }

    fn forget(&mut self, number: usize) {
        assert!(self.0.forget(number));
    }

    fn save(&mut self, file: &Path) {
        fs::write(file, self.0.save()).unwrap();
    }

    fn load(&mut self, file: &Path) {
        // What fails to load shows as a question that should not be asked.
        self.0.load(&fs::read_to_string(file).unwrap()).ok();
    }
}

/// `ys` on pipes, as the terminal or with `-j` as the protocol.
pub struct Piped {
    child: Child,
    output: BufReader<ChildStdout>,
    is_protocol: bool,
    /// All that `ys` wrote in its last turn.
    last: String,
}

impl Piped {
    pub fn start(folder: &Path, flags: &[&str]) -> Piped {
        let mut child = Command::new(YS)
            .arg("main.ys")
            .args(flags)
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let mut piped = Piped {
            child,
            output,
            is_protocol: flags.contains(&"-j"),
            last: String::new(),
        };
        piped.last = piped.read_turn();
        piped
    }

    fn read_turn(&mut self) -> String {
        let end = if self.is_protocol { "\n...\n" } else { "\n** " };
        let (mut bytes, last_byte) = (Vec::new(), end.as_bytes()[end.len() - 1]);
        while !bytes.ends_with(end.as_bytes())
            && self.output.read_until(last_byte, &mut bytes).unwrap() > 0
        {}
        String::from_utf8(bytes)
            .unwrap()
            .trim_end_matches(end)
            .to_owned()
    }

    fn send(&mut self, line: &str) -> String {
        // If `ys` has ended, the empty turn that follows is the failure.
        self.child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(format!("{line}\n").as_bytes())
            .ok();
        self.read_turn()
    }
}

/// What the protocol's object of this kind holds, or null if the turn has none.
fn object(turn: &str, kind: &str) -> Json {
    let objects = turn
        .lines()
        .map(|line| serde_json::from_str::<Json>(line).unwrap());
    objects
        .filter_map(|object| object.get(kind).cloned())
        .next_back()
        .unwrap_or_default()
}

/// The words of a line such as `3) Is it so?`.
fn after_number(line: &str) -> Option<String> {
    let (number, text) = line.split_once(") ")?;
    number.parse::<usize>().ok().map(|_| text.to_owned())
}

impl Session for Piped {
    fn turn(&mut self) -> Turn {
        if self.is_protocol {
            let (question, report) = (object(&self.last, "question"), object(&self.last, "report"));
            if question["number"].as_u64().is_some() {
                return Turn::Question(question["text"].as_str().unwrap().to_owned());
            }
            let text = report["text"].as_str().unwrap_or(&self.last).to_owned();
            return Turn::Report {
                text,
                doubts: Some(strings(&report["doubts"])),
            };
        }
        if let Some(question) = self.last.lines().find_map(after_number) {
            return Turn::Question(question);
        }
        let report = self.last.rsplit("REPORT\n").next().unwrap();
        Turn::Report {
            text: report
                .trim_end_matches("Another problem?")
                .trim()
                .to_owned(),
            doubts: None,
        }
    }

    fn answer(&mut self, text: &str) {
        self.last = self.send(text);
    }

    fn premises(&mut self) -> Vec<String> {
        let turn = self.send("what");
        if self.is_protocol {
            return strings(&object(&turn, "premises")["list"]);
        }
        let indented = turn.lines().filter(|line| line.starts_with(' '));
        indented
            .filter_map(|line| after_number(line.trim()))
            .collect()
    }

    fn forget(&mut self, number: usize) {
        self.last = self.send(&format!("forget {number}"));
    }

    fn save(&mut self, file: &Path) {
        self.send(&format!("save {}", file.file_name().unwrap().display()));
    }

    fn load(&mut self, file: &Path) {
        self.last = self.send(&format!("load {}", file.file_name().unwrap().display()));
    }
}

impl Drop for Piped {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

pub struct Web<'a> {
    server: &'a Server,
    last: Json,
}

impl Web<'_> {
    pub fn start(server: &Server) -> Web<'_> {
        Web {
            server,
            last: server.consult("{}"),
        }
    }
}

impl Session for Web<'_> {
    fn turn(&mut self) -> Turn {
        if let Some(question) = self.last["question"]["text"].as_str() {
            return Turn::Question(question.to_owned());
        }
        Turn::Report {
            text: event(&self.last, "report").to_owned(),
            doubts: Some(strings(&self.last["doubts"])),
        }
    }

    fn answer(&mut self, text: &str) {
        // No word that is typed on the page is a command, so "I don't know" is sent as a value.
        if text == "unknown" {
            let mut request = self.last["state"].clone();
            request["answer"] = json!({ "fact": self.last["question"]["fact"], "value": null });
            self.last = self.server.consult(request);
        } else {
            self.last = self.server.answer(&self.last, text);
        }
    }

    fn premises(&mut self) -> Vec<String> {
        strings(&self.last["answers"])
    }

    fn forget(&mut self, number: usize) {
        let mut request = self.last["state"].clone();
        request["revisit"] = json!(self.last["answers"][number - 1]["fact"]);
        self.last = self.server.consult(request);
    }

    fn save(&mut self, file: &Path) {
        fs::write(file, self.server.post("save", &self.last["state"]).body).unwrap();
    }

    fn load(&mut self, file: &Path) {
        let loaded = self
            .server
            .post("load", fs::read_to_string(file).unwrap())
            .json();
        if let Some(state) = loaded.get("state") {
            self.last = self.server.consult(state);
        }
    }
}
