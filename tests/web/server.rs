//! A server for one test, and just enough HTTP to talk to it.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value as Json, json};
use tempfile::{NamedTempFile, TempDir};

pub struct Server {
    child: Child,
    /// What it has written to standard error.
    log: NamedTempFile,
    pub address: String,
    pub folder: TempDir,
}

pub struct Response {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Server {
    /// Its locale puts the month first.
    pub fn start(source: &str, flags: &[&str]) -> Server {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("rules.ys"), source).unwrap();
        let log = NamedTempFile::new().unwrap();
        let mut child = Command::new(env!("CARGO_BIN_EXE_ys"))
            .args(["--serve=0", "rules.ys"])
            .args(flags)
            .current_dir(folder.path())
            .envs([("TZ", "UTC"), ("LC_ALL", "en_US.UTF-8")])
            .stdout(Stdio::piped())
            .stderr(log.reopen().unwrap())
            .spawn()
            .unwrap();
        let mut line = String::new();
        let mut output = BufReader::new(child.stdout.as_mut().unwrap());
        output.read_line(&mut line).unwrap();
        assert!(!line.is_empty(), "{}", fs::read_to_string(&log).unwrap());
        let address = line.strip_prefix("Serving on http://").unwrap();
        let address = address.trim_end_matches(['/', '\n']).to_owned();
        Server {
            child,
            log,
            address,
            folder,
        }
    }

    /// Stops it, and returns all that it wrote but its address.
    pub fn stop(&mut self) -> String {
        self.child.kill().unwrap();
        std::io::read_to_string(self.child.stdout.take().unwrap()).unwrap()
            + &fs::read_to_string(&self.log).unwrap()
    }

    pub fn send(&self, bytes: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(120)))
            .unwrap();
        stream.write_all(bytes.as_bytes()).unwrap();
        stream
    }

    /// `start` is a method and a path. Each of `headers` ends its own line.
    pub fn request(&self, start: &str, headers: &str, body: &str) -> Response {
        let head = format!("{start} HTTP/1.1\r\nConnection: close\r\n{headers}");
        Response::read(self.send(&format!("{head}\r\n{body}")))
    }

    pub fn get(&self, path: &str) -> Response {
        self.request(&format!("GET {path}"), "Host: localhost\r\n", "")
    }

    pub fn post(&self, operation: &str, body: impl ToString) -> Response {
        let body = body.to_string();
        let headers = format!("{JSON_HEADERS}Content-Length: {}\r\n", body.len());
        self.request(&format!("POST /api/{operation}"), &headers, &body)
    }

    pub fn consult(&self, request: impl ToString) -> Json {
        let response = self.post("consult", request);
        assert_eq!(response.status, 200, "{}", response.body);
        response.json()
    }

    pub fn change(&self, turn: &Json, fact: &str, text: &str) -> Json {
        let mut request = turn["state"].clone();
        request["answer"] = json!({ "fact": fact, "text": text });
        self.consult(request)
    }

    pub fn answer(&self, turn: &Json, text: &str) -> Json {
        self.change(turn, turn["question"]["fact"].as_str().unwrap(), text)
    }

    /// The turn after giving these answers from the start.
    pub fn after(&self, answers: &[&str]) -> Json {
        let first = self.consult("{}");
        answers
            .iter()
            .fold(first, |turn, text| self.answer(&turn, text))
    }
}

pub const JSON_HEADERS: &str = "Host: localhost\r\nContent-Type: application/json\r\n";

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

impl Response {
    pub fn read(mut stream: TcpStream) -> Response {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Response {
            status: head[9..12].parse().unwrap(),
            head: head.to_owned(),
            body: body.to_owned(),
        }
    }

    pub fn json(&self) -> Json {
        serde_json::from_str(&self.body).unwrap()
    }

    /// The status and the error's code, as in `400 malformed`.
    pub fn fault(&self) -> String {
        let code = &self.json()["error"]["code"];
        format!("{} {}", self.status, code.as_str().unwrap_or_default())
    }
}

/// The text of a turn's first event of this kind.
pub fn event<'a>(turn: &'a Json, kind: &str) -> &'a str {
    let mut events = turn["events"].as_array().unwrap().iter();
    events
        .find_map(|event| event[kind]["text"].as_str())
        .unwrap_or_default()
}
