//! Stands in for `disk.rs` in a build without the `system` feature: every use of a file is refused.

use std::io;
use std::path::{Path, PathBuf};

use super::{Disk, Files};

impl Files for Disk {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(refusal())
    }

    fn write(&self, _: &Path, _: &[u8]) -> io::Result<()> {
        Err(refusal())
    }

    fn identify(&self, _: &Path) -> io::Result<PathBuf> {
        Err(refusal())
    }
}

fn refusal() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "this build has no disk")
}
