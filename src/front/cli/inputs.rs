//! The source that the command line names.

use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::compile::{Loader, Program};
use crate::source::{Code, Diagnostic, Diagnostics, Disk, decode, describe_io_error};

/// What standard input is called in messages.
pub(in crate::front) const STANDARD_INPUT: &str = "stdin";

#[derive(Clone, Debug, Args)]
#[command(about = None)]
pub(in crate::front) struct Inputs {
    /// Source, with or without .ys; - or none for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Read templates from this folder only
    #[arg(short = 'T', long, value_name = "FOLDER", help_heading = "Documents")]
    templates: Option<PathBuf>,
}

impl Inputs {
    /// Each file in turn, with `None` for standard input.
    pub fn each(&self) -> impl Iterator<Item = Option<&Path>> {
        let named = self
            .files
            .iter()
            .map(|file| (file != Path::new("-")).then_some(file.as_path()));
        named.chain(self.files.is_empty().then_some(None))
    }

    pub fn reads_standard_input(&self) -> bool {
        self.each().any(|file| file.is_none())
    }

    /// The same template folder, with `files` in place of the source files.
    pub fn with_only(&self, files: Vec<PathBuf>) -> Inputs {
        Inputs {
            files,
            templates: self.templates.clone(),
        }
    }

    pub fn with_more(&self, more: &[PathBuf]) -> Inputs {
        self.with_only([&self.files, more].concat())
    }

    /// Loads a program that is never freed: freeing a large one would only delay the exit.
    pub fn load(&self) -> Result<ManuallyDrop<Program>, Diagnostics> {
        self.load_with(Loader::new()).map(ManuallyDrop::new)
    }

    pub fn load_with(&self, mut loader: Loader) -> Result<Program, Diagnostics> {
        if let Some(folder) = &self.templates {
            loader = loader.templates(folder);
        }
        for file in self.each() {
            loader = match file {
                Some(file) => loader.file(file),
                None => loader.text(STANDARD_INPUT, &read_standard_input()?),
            };
        }
        loader.load()
    }
}

pub(in crate::front) fn read_standard_input() -> Result<String, Diagnostic> {
    let about =
        |code, message: &str| Diagnostic::about_file(code, Path::new(STANDARD_INPUT), message);
    let unreadable = |error| about(Code::CannotOpen, "can't open").hint(describe_io_error(&error));
    if io::stdin().is_terminal() {
        writeln!(
            io::stderr(),
            "Type a program and end it with Ctrl-D, or press Ctrl-C and see ys --help."
        )
        .map_err(unreadable)?;
    }
    decode(Disk::read_all(io::stdin().lock(), 0).map_err(unreadable)?)
        .map_err(|fault| about(Code::NotText, &fault.cause).hint(fault.hint))
}
