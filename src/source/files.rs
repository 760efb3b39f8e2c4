//! The files that a program and a consultation may read and write.

use std::fs;
use std::io::{self, Read, Write};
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

/// The machine's own file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = fs::File::open(path)?;
        let length = file.metadata()?.len();
        if length > limits::SOURCE_BYTES as u64 {
            return Err(too_large());
        }
        Disk::read_all(file, length as usize)
    }

    fn write(&self, path: &Path, content: &[u8]) -> io::Result<()> {
        // Writing through a link must replace the file and not the link.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&path).ok();
        match &existing {
            Some(old) if !old.is_file() => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            Some(old) if old.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            _ => {}
        }
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let mut draft = tempfile::Builder::new()
            .prefix(".ys-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| {
                fs::File::create_new(path)
            })?;
        if let Some(old) = existing {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file_mut().write_all(content)?;
        draft.as_file().sync_all()?;
        draft
            .persist(&path)
            .map(drop)
            .map_err(|failure| failure.error)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }
}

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

fn too_large() -> io::Error {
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
