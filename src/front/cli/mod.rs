//! The `ys` command: from its arguments to its exit status.
//!
//! 1. clap parses the flags into `Arguments`. Each group of flags is declared beside the code that
//!    acts on it.
//! 2. `Arguments::settings` checks what clap cannot, such as whether `--output` can be written, so
//!    that nobody answers questions for a result that will be lost. A bad flag exits with 2.
//! 3. [`main`] runs one action: `about`, `author`, `assurance`, a batch, the web server, or else a
//!    consultation.
//! 4. Any diagnostics are printed, and the action's `Outcome` becomes the exit status.

mod about;
pub(super) mod arguments;
mod assurance;
mod author;
pub(super) mod goal_and_facts;
pub(super) mod inputs;
mod output;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::compile::Program;
use crate::consult::{Dialogue, Settings};
use crate::front::console::{Console, unless_reader_left};
use crate::front::conversation::{Outcome, converse};
use crate::front::protocol::ProtocolChannel;
use crate::front::{batch, terminal, web};
use crate::source::{Confined, Diagnostic, Diagnostics, Disk, printable};
use arguments::Arguments;

/// Runs the `ys` command.
pub fn main() -> ExitCode {
    let parsed = Arguments::try_parse().and_then(|arguments| {
        let invalid = |message| Arguments::command().error(ErrorKind::InvalidValue, message);
        Ok((arguments.settings().map_err(invalid)?, arguments))
    });
    let (settings, arguments) = match parsed {
        Ok(parsed) => parsed,
        Err(error) if error.use_stderr() => {
            // The message quotes the bad argument, which may hold control characters.
            drop(io::stderr().write_all(printable(&error.to_string()).as_bytes()));
            return ExitCode::from(2);
        }
        Err(help) => help.exit(),
    };
    let console = Console {
        encoding: arguments.encoding(),
    };
    let outcome = if let Some(text) = arguments.about.text(Arguments::command) {
        console
            .print(&text)
            .map(|()| Outcome::Done)
            .map_err(Diagnostics::from)
    } else if arguments.author.any() {
        arguments.author.run(&arguments.inputs, console)
    } else if arguments.assurance.any() {
        arguments.assurance.run(&arguments, settings, console)
    } else if let Some(cases) = &arguments.batch.file {
        forgo_huge_pages();
        batch::run(cases, &arguments, settings, console)
    } else if let Some(address) = arguments.web.serve {
        forgo_huge_pages();
        web::run(address, &arguments, settings, console)
    } else {
        consult(&arguments, settings, console)
    };
    let outcome = outcome.unwrap_or_else(|diagnostics| {
        console.fail(&diagnostics.0);
        Outcome::Failed
    });
    ExitCode::from(match outcome {
        Outcome::Done => 0,
        Outcome::Failed => 1,
        Outcome::InputEnded => 3,
        Outcome::Interrupted => 130,
    })
}

/// Huge pages speed up loading, but with many threads each would hold megabytes that it never uses.
fn forgo_huge_pages() {
    // A refusal costs only memory.
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_thp_disable(true);
}

fn consult(
    arguments: &Arguments,
    settings: Settings,
    console: Console,
) -> Result<Outcome, Diagnostics> {
    let program = arguments.inputs.load()?;
    console.warn(program.warnings());
    let mut dialogue = prepare(arguments, &program, settings, console)?;
    let outcome = match console.encoding {
        Some(encoding) => converse(&mut dialogue, &mut ProtocolChannel::new(encoding)),
        None => terminal::open(arguments.inputs.reads_standard_input())
            .and_then(|mut channel| converse(&mut dialogue, channel.as_mut())),
    };
    Ok(unless_reader_left(outcome, Outcome::Done)?)
}

/// A dialogue with the goal and facts that the flags give.
fn prepare(
    arguments: &Arguments,
    program: &Program,
    settings: Settings,
    console: Console,
) -> Result<Dialogue, Diagnostic> {
    let mut dialogue = match console.encoding {
        // Whoever is at the other end of a socket may not roam the server's disk.
        Some(_) => Dialogue::with_files(
            program,
            settings,
            Confined {
                files: Arc::new(Disk),
                folder: PathBuf::from("."),
            },
        ),
        None => Dialogue::new(program, settings),
    };
    if console.encoding.is_some() {
        dialogue.choose_file_names();
    }
    if let Some(path) = &arguments.output.file {
        dialogue.set_output(path.clone());
    }
    arguments.apply_goal(|goal| dialogue.set_goal(goal))?;
    arguments.apply_facts(console, |json| dialogue.load(json))?;
    Ok(dialogue)
}
