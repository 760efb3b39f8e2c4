//! Gathers a program's files and takes them through every stage.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::templates::Shelf;
use super::{Compiled, Program};
use crate::check::check;
use crate::source::{Confined, Diagnostic, Diagnostics, Disk, Files, clean, describe_io_error};
use crate::syntax::{Reader, parse, suggest_capitals};

/// Builds a [`Program`] from any number of files and texts.
///
/// ```
/// let program = ys::Loader::new()
///     .text("fee.ys", "RULE PROVIDES the fee is waived ONLY IF you are a student")
///     .load()?;
/// assert!(program.warnings().is_empty());
/// # Ok::<(), ys::Diagnostics>(())
/// ```
pub struct Loader {
    files: Arc<dyn Files + Send + Sync>,
    inputs: Vec<(PathBuf, Option<String>)>,
    templates: Option<PathBuf>,
}

impl Default for Loader {
    fn default() -> Loader {
        Loader::new()
    }
}

impl Loader {
    /// A loader that reads from the machine's file system.
    pub fn new() -> Loader {
        Loader::with_files(Disk)
    }

    /// A loader that reads source, included files and templates from `files`.
    pub fn with_files(files: impl Files + Send + Sync + 'static) -> Loader {
        Loader {
            files: Arc::new(files),
            inputs: Vec::new(),
            templates: None,
        }
    }

    /// Adds a file. Its name with `.ys` added is tried first.
    pub fn file(mut self, path: impl AsRef<Path>) -> Loader {
        self.inputs.push((path.as_ref().to_owned(), None));
        self
    }

    /// Adds source text. `name` stands in messages, and included files are relative to it.
    pub fn text(mut self, name: impl AsRef<Path>, text: &str) -> Loader {
        self.inputs
            .push((name.as_ref().to_owned(), Some(clean(text).into_owned())));
        self
    }

    /// Reads templates from this folder, and refuses any that lie outside it. Without one, a
    /// template's path is relative to the file that names it.
    pub fn templates(mut self, folder: impl AsRef<Path>) -> Loader {
        self.templates = Some(folder.as_ref().to_owned());
        self
    }

    /// Reads, checks and compiles all that was added.
    pub fn load(self) -> Result<Program, Diagnostics> {
        if let Some(folder) = &self.templates
            && let Err(error) = self.files.identify(folder)
        {
            let fault = Diagnostic::about_file(folder, "can't open the template folder");
            return Err(fault.hint(describe_io_error(&error)).into());
        }
        let mut reader = Reader::new(self.files.as_ref());
        for (path, text) in self.inputs {
            match text {
                Some(text) => reader.add_text(&path, text),
                None => reader.add_file(&path),
            }
        }
        let is_whole = reader.diagnostics.is_empty();
        let (sources, tree, mut diagnostics) = parse(reader);
        let token_count = tree.token_count;
        // With a file missing, checking would only complain of what that file defines.
        let model = is_whole.then(|| check(tree, &sources, &mut diagnostics));
        let has_error = diagnostics.iter().any(Diagnostic::is_error);
        if !has_error && model.as_ref().is_some_and(|model| model.bodies.is_empty()) {
            let error = match sources.paths().next() {
                Some(path) => Diagnostic::about_file(path, "no rules!"),
                None => Diagnostic::general("no rules!"),
            };
            diagnostics.push(error.hint("a program needs at least one rule: RULE, a name with no {} in it, PROVIDES, and a statement"));
        }
        let diagnostics = Diagnostic::arrange(suggest_capitals(diagnostics, &sources), &sources);
        let Some(model) = model.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)) else {
            return Err(Diagnostics(diagnostics));
        };
        let mut program = Compiled::new(sources, model, token_count, diagnostics);
        let confined = self.templates.map(|folder| Confined {
            files: Arc::clone(&self.files),
            folder,
        });
        let errors = program.load_templates(&match &confined {
            Some(files) => Shelf {
                files,
                is_confined: true,
            },
            None => Shelf {
                files: self.files.as_ref(),
                is_confined: false,
            },
        });
        if errors.is_empty() {
            return Ok(Program(Arc::new(program)));
        }
        let mut diagnostics = [program.warnings, errors].concat();
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
        Err(Diagnostics(diagnostics))
    }
}
