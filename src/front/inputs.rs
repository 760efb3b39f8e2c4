//! The source that the command line names.

use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::compile::{Loader, Program};
use crate::source::{Diagnostic, Diagnostics, Disk, decode, describe_io_error};

/// What standard input is called in messages.
pub(super) const STANDARD_INPUT: &str = "stdin";

#[derive(Debug, Args)]
#[command(about = None)]
pub(super) struct Inputs {
    /// Source files; FILE.ys is tried first. With none, or -, standard input is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Read templates from this folder, and from nowhere else
    #[arg(short = 'T', long, value_name = "FOLDER", help_heading = "Documents")]
    templates: Option<PathBuf>,
}

impl Inputs {
    /// Each file in turn, with `None` for standard input.
    pub fn each(&self) -> impl Iterator<Item = Option<&Path>> {
        let named = self
            .files
            .iter()
            .map(|file| Some(file.as_path()).filter(|&file| file != Path::new("-")));
        named.chain(self.files.is_empty().then_some(None))
    }

    pub fn reads_standard_input(&self) -> bool {
        self.each().any(|file| file.is_none())
    }

    /// A loader that has been given no source yet.
    pub fn loader(&self) -> Loader {
        match &self.templates {
            Some(folder) => Loader::new().templates(folder),
            None => Loader::new(),
        }
    }

    /// The program is never freed: the process is about to end, and that would take a while.
    pub fn load(&self) -> Result<ManuallyDrop<Program>, Diagnostics> {
        self.load_with(&[])
    }

    /// As `load`, with more files, which take the place of standard input if no other is named.
    pub fn load_with(&self, more: &[PathBuf]) -> Result<ManuallyDrop<Program>, Diagnostics> {
        let mut loader = self.loader();
        let named = self
            .each()
            .filter(|_| more.is_empty() || !self.files.is_empty());
        for file in named.chain(more.iter().map(|file| Some(file.as_path()))) {
            loader = match file {
                Some(file) => loader.file(file),
                None => loader.text(STANDARD_INPUT, &read_standard_input()?),
            };
        }
        loader.load().map(ManuallyDrop::new)
    }
}

pub(super) fn read_standard_input() -> Result<String, Diagnostic> {
    let about = |message: &str| Diagnostic::about_file(Path::new(STANDARD_INPUT), message);
    let unreadable = |error| about("can't open").hint(describe_io_error(&error));
    if io::stdin().is_terminal() {
        writeln!(
            io::stderr(),
            "Type a program and end it with Ctrl-D, or press Ctrl-C and see ys --help."
        )
        .map_err(unreadable)?;
    }
    decode(Disk::read_all(io::stdin().lock(), 0).map_err(unreadable)?)
        .map_err(|fault| about(fault.cause).hint(fault.hint))
}
