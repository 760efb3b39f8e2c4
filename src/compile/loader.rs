//! Gathers a program's files and takes them through every stage.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Compiled, Function, Options, Program};
use crate::check::check;
use crate::document::Shelf;
use crate::source::{
    Code, Confined, Diagnostic, Diagnostics, Disk, Files, clean, describe_io_error,
};
use crate::syntax::{Extension, Reader, parse, suggest_capitals};
use crate::value::{Kind, Value};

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
    options: Options,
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
            options: Options::default(),
        }
    }

    /// Has the compiler record what rule tests should exercise, which slows the loading of a large program.
    pub(crate) fn with_coverage_points(mut self) -> Loader {
        self.options.records_coverage = true;
        self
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

    /// Offers a function to `APPLY`, in files that are `USING records`. Its values have no units, and
    /// none is a set, list or record. It is not called if one is uncertain, and an `Err` stops the run.
    /// It may be called any number of times, so it must give the same result each time.
    ///
    /// ```
    /// use ys::{Consultation, Kind, Loader, Settings, Value};
    ///
    /// let program = Loader::new()
    ///     .function("Letters", &[Kind::String], Kind::Integer, |values| match values {
    ///         [Value::Text(text)] => Ok(Value::Integer(text.chars().count() as i64)),
    ///         _ => Err("it needs text".to_owned()),
    ///     })
    ///     .text("count.ys", "USING records\nRULE PROVIDES the length IS APPLY Letters TO \"four\"")
    ///     .load()?;
    /// let consultation = Consultation::new(&program, Settings::default());
    /// assert_eq!(consultation.value("the length"), Some(Value::Integer(4)));
    /// # Ok::<(), ys::Diagnostics>(())
    /// ```
    pub fn function(
        mut self,
        name: &str,
        parameters: &[Kind],
        result: Kind,
        body: impl Fn(&[Value]) -> Result<Value, String> + Send + Sync + 'static,
    ) -> Loader {
        self.options.functions.push(Function {
            name: name.to_owned(),
            parameters: parameters.to_vec(),
            result,
            body: Arc::new(body),
        });
        self
    }

    /// Reads, checks and compiles all that was added.
    pub fn load(mut self) -> Result<Program, Diagnostics> {
        if let Some(folder) = &self.templates
            && let Err(error) = self.files.identify(folder)
        {
            let fault =
                Diagnostic::about_file(Code::CannotOpen, folder, "can't open the template folder");
            return Err(fault.hint(describe_io_error(&error)).into());
        }
        let mut reader = Reader::new(self.files.as_ref());
        for (path, text) in self.inputs {
            match text {
                Some(text) => reader.add_text(&path, text),
                None => reader.add_file(&path),
            }
        }
        if !reader.usage.anywhere(Extension::Records) {
            self.options.functions.clear();
        }
        if !self.options.functions.is_empty() {
            let rule_sets: String = self
                .options
                .functions
                .iter()
                .map(Function::as_rule_set)
                .collect();
            reader.add_text(
                Path::new("(functions of the host)"),
                format!("USING records\n{rule_sets}"),
            );
        }
        let is_whole = reader.diagnostics.is_empty();
        let (sources, tree, mut diagnostics) = parse(reader);
        let token_count = tree.token_count;
        // With a file missing, checking would only complain of what that file defines.
        let model = is_whole.then(|| check(tree, &sources, &mut diagnostics));
        let has_error = diagnostics.iter().any(Diagnostic::is_error);
        if !has_error
            && model
                .as_ref()
                .is_some_and(|model| model.catalogue.default_goal().is_none())
        {
            let error = match sources.paths().next() {
                Some(path) => Diagnostic::about_file(Code::NoRules, path, "no rules!"),
                None => Diagnostic::general(Code::NoRules, "no rules!"),
            };
            diagnostics.push(error.hint("a program needs at least one rule: RULE, a name with no {} in it, PROVIDES, and a statement"));
        }
        let diagnostics = Diagnostic::arrange(suggest_capitals(diagnostics, &sources), &sources);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Diagnostics(diagnostics));
        }
        let Some(model) = model else {
            return Err(Diagnostics(diagnostics));
        };
        let mut program = Compiled::new(sources, model, self.options, token_count, diagnostics);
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
