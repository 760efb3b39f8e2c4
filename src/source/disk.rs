//! Reads and writes the machine's own files. A build without the `system` feature has `no_disk.rs` instead.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::files::too_large;
use super::{Disk, Files, limits};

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
