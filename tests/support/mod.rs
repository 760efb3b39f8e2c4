//! What the integration tests share.

#![allow(dead_code, reason = "each test file uses its own part of this module")]
#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use ys::{Consultation, Loader, Program, Settings};

pub const YS: &str = env!("CARGO_BIN_EXE_ys");

pub fn program(source: &str) -> Program {
    Loader::new()
        .text("main.ys", source)
        .load()
        .unwrap_or_else(|errors| panic!("{errors}\n{source}"))
}

/// A consultation of `source` after `answers`.
pub fn consult(source: &str, answers: &[&str]) -> Consultation {
    let mut consultation = Consultation::new(&program(source), Settings::default());
    answers
        .iter()
        .for_each(|answer| consultation.answer(answer).unwrap());
    consultation
}

/// Checks that `replay` leaves each file as it is, or with `BLESS` set rewrites them.
pub fn compare_or_bless(mut paths: Vec<PathBuf>, replay: impl Fn(&str) -> String) {
    let only = std::env::var("ONLY").unwrap_or_default();
    paths.retain(|path| path.to_string_lossy().contains(&only));
    assert!(!paths.is_empty(), "no file has {only:?} in its path");
    let mut faults = Vec::new();
    for path in paths {
        let wanted = fs::read_to_string(&path).unwrap();
        let got = replay(&wanted);
        if std::env::var_os("BLESS").is_some() {
            fs::write(&path, got).unwrap();
        } else if let Some(difference) = first_difference(&wanted, &got) {
            faults.push(format!("{}: {difference}", path.display()));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

fn first_difference(wanted: &str, got: &str) -> Option<String> {
    let same = wanted
        .lines()
        .zip(got.lines())
        .take_while(|(wanted, got)| wanted == got)
        .count();
    let from = |text: &str| {
        text.lines()
            .skip(same)
            .take(8)
            .collect::<Vec<_>>()
            .join("\n")
    };
    (wanted.trim_end() != got.trim_end()).then(|| {
        format!(
            "line {}\nwanted:\n{}\ngot:\n{}",
            same + 1,
            from(wanted),
            from(got)
        )
    })
}

/// An empty folder to run `ys` in.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// A folder that also holds the project's `examples`.
    pub fn with_examples() -> Scratch {
        let scratch = Scratch::new();
        let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
        std::os::unix::fs::symlink(examples, scratch.path("examples")).unwrap();
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A shell command line, with `ys` on its path and a fixed zone and locale.
    pub fn shell(&self, line: &str) -> Command {
        let path = format!(
            "{}:{}",
            Path::new(YS).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path());
        command
            .env("PATH", path)
            .env("TZ", "UTC")
            .env("LC_ALL", "C")
            .env_remove("NO_COLOR");
        command
    }

    pub fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Output {
        let mut child = self
            .shell(line)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // The command may end without reading it all.
        std::thread::spawn(move || stdin.write_all(&input).is_ok());
        child.wait_with_output().unwrap()
    }

    /// The transcript with the output that its runs really give.
    pub fn replay(&self, transcript: &str) -> String {
        let mut lines = transcript.lines().peekable();
        let mut replayed = String::new();
        while let Some(heading) = lines.next() {
            let starts_section = |line: &&str| {
                ["--- ", "$ ", "#: "]
                    .iter()
                    .any(|mark| line.starts_with(mark))
            };
            let body: Vec<&str> =
                std::iter::from_fn(|| lines.next_if(|line| !starts_section(line))).collect();
            let mut text: String = body.iter().map(|line| format!("{line}\n")).collect();
            if let Some(name) = heading.strip_prefix("--- ") {
                self.write(name, format!("{}\n", text.trim_end()));
            } else if let Some(command) = heading.strip_prefix("$ ") {
                text = self.transcript(command, &body)
                    + if lines.peek().is_some() { "\n" } else { "" };
            }
            replayed.push_str(&format!("{heading}\n{text}"));
        }
        replayed
    }

    /// Runs a command with the answers that `expected` shows, and writes out what happened.
    pub fn transcript(&self, line: &str, expected: &[&str]) -> String {
        let unechoed = expected.iter().filter(|line| line.starts_with("<<"));
        let answers = expected.iter().filter_map(|line| {
            line.strip_prefix("** ")
                .or(line.strip_prefix("<< "))
                .or((*line == "**" || *line == "<<").then_some(""))
        });
        let output = self.run(
            line,
            answers
                .map(|answer| format!("{answer}\n"))
                .collect::<String>(),
        );
        let stdout = String::from_utf8(output.stdout).unwrap();
        // A prompt that met the end of input is not an empty answer.
        let stdout = stdout.strip_suffix("** \n").unwrap_or(&stdout);
        let mut lines: Vec<String> = unechoed.map(|line| line.to_string()).collect();
        lines.extend(stdout.trim_matches('\n').lines().map(str::to_owned));
        lines.extend(
            String::from_utf8(output.stderr)
                .unwrap()
                .trim_end()
                .lines()
                .map(|line| format!("2> {line}")),
        );
        lines.extend(
            output
                .status
                .code()
                .filter(|&code| code != 0)
                .map(|code| format!("[status {code}]")),
        );
        assert!(output.status.code().is_some(), "{line} was killed");
        lines
            .iter()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect()
    }
}

/// The same cases on every run. `PROPTEST_CASES` asks for more of them.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let cases = std::env::var("PROPTEST_CASES")
        .ok()
        .and_then(|cases| cases.parse().ok())
        .unwrap_or(cases);
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2026);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
