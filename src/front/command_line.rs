//! What `ys` does with its arguments.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use super::arguments::Arguments;
use super::conversation::{Outcome, converse};
use super::{console, terminal};
use crate::compile::{Loader, Program};
use crate::consult::{Dialogue, Settings};
use crate::inspect;
use crate::source::{Diagnostic, Diagnostics, Disk, decode, describe_io_error, read_text};

const STANDARD_INPUT: &str = "stdin";

/// Runs the `ys` command.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let settings = arguments.settings().unwrap_or_else(|message| {
        Arguments::command()
            .error(ErrorKind::InvalidValue, message)
            .exit()
    });
    let outcome = run(&arguments, settings).unwrap_or_else(Outcome::Failed);
    ExitCode::from(match outcome {
        Outcome::Done => 0,
        Outcome::Failed(diagnostics) => {
            console::complain(diagnostics.iter());
            1
        }
        Outcome::InputEnded => 3,
        Outcome::Interrupted => 130,
    })
}

fn run(arguments: &Arguments, settings: Settings) -> Result<Outcome, Diagnostics> {
    // The process is about to end, and freeing a large program piece by piece takes a while.
    let program = std::mem::ManuallyDrop::new(load(arguments)?);
    if arguments.check {
        console::complain(&inspect::lint(&program.0));
    } else {
        console::complain(program.warnings());
    }
    let written = if arguments.translations {
        console::print(&inspect::translations(&program.0)).map(|()| Outcome::Done)
    } else if arguments.check {
        Ok(Outcome::Done)
    } else {
        let mut dialogue = prepare(arguments, &program, settings)?;
        terminal::open(reads_standard_input(arguments))
            .and_then(|mut channel| converse(&mut dialogue, channel.as_mut()))
    };
    written.or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Ok(Outcome::Done),
        _ => Err(Diagnostic::general(format!(
            "ys: can't read or write: {}",
            describe_io_error(&error)
        ))
        .into()),
    })
}

fn reads_standard_input(arguments: &Arguments) -> bool {
    arguments.files.is_empty() || arguments.files.iter().any(|file| file == Path::new("-"))
}

fn load(arguments: &Arguments) -> Result<Program, Diagnostics> {
    let mut loader = Loader::new();
    if arguments.files.is_empty() {
        loader = loader.text(STANDARD_INPUT, &read_standard_input()?);
    }
    for file in &arguments.files {
        loader = if file == Path::new("-") {
            loader.text(STANDARD_INPUT, &read_standard_input()?)
        } else {
            loader.file(file)
        };
    }
    loader.load()
}

fn read_standard_input() -> Result<String, Diagnostic> {
    if io::stdin().is_terminal() {
        console::complain([&Diagnostic::general(
            "Type a program and end it with Ctrl-D, or press Ctrl-C and see ys --help.",
        )]);
    }
    let about = |message: &str| Diagnostic::about_file(Path::new(STANDARD_INPUT), message);
    let bytes = Disk::read_all(io::stdin().lock(), 0)
        .map_err(|error| about("can't open").hint(describe_io_error(&error)))?;
    decode(bytes).map_err(|fault| about(fault.cause).hint(fault.hint))
}

/// A dialogue with the goal and facts that the flags give.
fn prepare(
    arguments: &Arguments,
    program: &Program,
    settings: Settings,
) -> Result<Dialogue, Diagnostic> {
    let mut dialogue = Dialogue::new(program, settings);
    if let Some(goal) = arguments.goal.as_deref().filter(|goal| !goal.is_empty())
        && !dialogue.set_goal(goal)
    {
        return Err(Diagnostic::general("Rule not found.")
            .hint(format!("no rule has '{goal}' in its name")));
    }
    if let Some(path) = &arguments.facts {
        let failed = |cause: String| Diagnostic::about_file(path, "Load failed.").hint(cause);
        let left_out = dialogue
            .load(&read_text(&Disk, path)?)
            .map_err(|rejection| failed(rejection.to_string()))?;
        console::complain(
            &left_out
                .into_iter()
                .map(|part| Diagnostic::about_file(path, part))
                .collect::<Vec<_>>(),
        );
    }
    Ok(dialogue)
}
