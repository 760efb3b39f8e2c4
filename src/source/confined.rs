//! Files that must stay inside one folder.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Files;

/// Takes paths as relative to a folder, and refuses those that leave it by `..` or by a link.
pub(crate) struct Confined {
    pub files: Arc<dyn Files + Send + Sync>,
    pub folder: PathBuf,
}

impl Confined {
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let (folder, joined) = (self.files.identify(&self.folder)?, self.folder.join(path));
        let outside = || {
            io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it is outside the permitted folder",
            )
        };
        // A file that does not exist yet is placed by its folder.
        let resolved = self.files.identify(&joined).or_else(|_| {
            let (parent, name) = joined
                .parent()
                .zip(joined.file_name())
                .ok_or_else(outside)?;
            self.files.identify(parent).map(|parent| parent.join(name))
        })?;
        if resolved.starts_with(folder) {
            Ok(resolved)
        } else {
            Err(outside())
        }
    }
}

impl Files for Confined {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.read(&self.resolve(path)?)
    }

    fn write(&self, path: &Path, content: &[u8]) -> io::Result<()> {
        self.files.write(&self.resolve(path)?, content)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.files.identify(&self.resolve(path)?)
    }
}
