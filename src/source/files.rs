//! The files that a program and a consultation may read and write.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Code, Diagnostic, decode, limits};

/// Where source, included files, templates and saved facts come from and go to.
pub trait Files {
    /// The whole content of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Replaces a file with `content`, or leaves it as it was.
    fn write(&self, path: &Path, content: &[u8]) -> io::Result<()>;

    /// The one name that a file has however it is reached. An error if it does not exist.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;
}

/// The machine's own file system. Without the `system` feature, each of its methods fails.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Disk {
    /// Reads a stream to its end, which may never come.
    pub(crate) fn read_all(stream: impl Read, expected_length: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(expected_length + 1);
        stream
            .take(limits::SOURCE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
        if bytes.len() > limits::SOURCE_BYTES {
            return Err(too_large());
        }
        Ok(bytes)
    }
}

pub(super) fn too_large() -> io::Error {
    let message = format!(
        "it is larger than the limit of {} MiB",
        limits::SOURCE_BYTES >> 20
    );
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}

/// Reads a plain text file in any of the encodings that [`decode`] knows.
pub(crate) fn read_text(files: &dyn Files, path: &Path) -> Result<String, Diagnostic> {
    let bytes = files.read(path).map_err(|error| {
        Diagnostic::about_file(Code::CannotOpen, path, "can't open").hint(describe_io_error(&error))
    })?;
    decode(bytes)
        .map_err(|fault| Diagnostic::about_file(Code::NotText, path, fault.cause).hint(fault.hint))
}

/// The cause of a failure, without the system's error number.
pub(crate) fn describe_io_error(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        io::ErrorKind::StorageFull => "the disk is full".to_owned(),
        _ => {
            let text = error.to_string();
            let cause = text.split(" (os error").next().unwrap_or_default();
            let mut characters = cause.chars();
            characters
                .next()
                .into_iter()
                .flat_map(char::to_lowercase)
                .chain(characters)
                .collect()
        }
    }
}
