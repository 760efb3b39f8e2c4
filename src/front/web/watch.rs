//! `--watch`: loads the program again when any file that it was made from changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

use super::site::Site;
use crate::compile::Loader;
use crate::front::cli::inputs::Inputs;
use crate::front::console::Console;
use crate::source::{Disk, Files};

const INTERVAL: Duration = Duration::from_millis(250);
/// As much stack as the main thread has, which the parser's nesting limit counts on.
const STACK_BYTES: usize = 8 << 20;

/// When a file was last written, and its length. `None` if it is missing.
type Stamp = Option<(SystemTime, u64)>;

/// The disk, with a note of each file that was looked for.
#[derive(Clone, Default)]
struct WatchedFiles(Arc<Mutex<BTreeMap<PathBuf, Stamp>>>);

/// Loads the program now, and from then on in the background.
pub(super) fn start(site: Arc<Site>, inputs: Inputs, console: Console) -> io::Result<()> {
    let mut files = load(&site, &inputs, console);
    let watch = move || {
        loop {
            thread::sleep(INTERVAL);
            if files.sees_change() {
                files = load(&site, &inputs, console);
            }
        }
    };
    let builder = thread::Builder::new().stack_size(STACK_BYTES);
    builder.spawn(watch).map(drop)
}

fn load(site: &Site, inputs: &Inputs, console: Console) -> WatchedFiles {
    let files = WatchedFiles::default();
    let program = inputs.load_with(Loader::with_files(files.clone()));
    let loaded_program = program.and_then(|program| site.loaded_program(program));
    match &loaded_program {
        Ok(loaded_program) => console.warn(loaded_program.program.warnings()),
        Err(diagnostics) => console.warn(diagnostics.iter()),
    }
    site.publish(loaded_program);
    files
}

impl WatchedFiles {
    fn stamps(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Stamp>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Called before the file is read, so that a write in between is seen as a change.
    fn note(&self, path: &Path) {
        self.stamps().entry(path.to_owned()).or_insert(stamp(path));
    }

    fn sees_change(&self) -> bool {
        self.stamps().iter().any(|(path, old)| stamp(path) != *old)
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    if metadata.is_dir() {
        // Editors and unrelated files change a folder's time, so only its existence is watched.
        return Some((SystemTime::UNIX_EPOCH, 0));
    }
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Files for WatchedFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.note(path);
        Disk.read(path)
    }

    fn write(&self, _: &Path, _: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.note(path);
        Disk.identify(path)
    }
}
