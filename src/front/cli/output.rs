//! The flags that send the result to a file.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::document::FileFormat;
use crate::source::{describe_io_error, printable};

#[derive(Debug, Args)]
#[command(next_help_heading = "Documents", about = None)]
pub(in crate::front) struct OutputFlags {
    /// Write the result as .md, .html, .docx or .txt
    #[arg(short = 'o', long = "output", id = "output", value_name = "FILE")]
    pub file: Option<PathBuf>,

    /// Let --output replace a file that is already there
    #[arg(long, requires = "output")]
    overwrite: bool,
}

impl OutputFlags {
    /// Finds what would stop the file from being written, before anyone has answered a question.
    pub fn check(&self) -> Result<(), String> {
        let Some(path) = &self.file else {
            return Ok(());
        };
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let cause = match path.metadata() {
            _ if FileFormat::of(path).is_none() => {
                format!("its name must end in {}", FileFormat::EXTENSIONS)
            }
            Ok(old) if !old.is_file() => "it is not an ordinary file".to_owned(),
            Ok(old) if old.permissions().readonly() => "it is read-only".to_owned(),
            Ok(_) if !self.overwrite => {
                "it already exists; choose another name, or add --overwrite".to_owned()
            }
            _ => match tempfile::tempfile_in(folder.unwrap_or(Path::new("."))) {
                Ok(_) => return Ok(()),
                Err(error) => describe_io_error(&error),
            },
        };
        Err(format!(
            "--output: can't write {}: {cause}",
            printable(&path.to_string_lossy())
        ))
    }
}
