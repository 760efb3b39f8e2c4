//! Writes attachments and the output file, never over another file without leave.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use super::{Awaiting, Dialogue};
use crate::consult::attachments::product::Product;
use crate::consult::{Event, Question};
use crate::document::extension;
use crate::source::{Disk, Files, describe_io_error};
use crate::syntax::unquote;
use crate::value::Kind;

/// The most characters of a description that go into a file's name.
const LONGEST_STEM: usize = 48;

/// A product that is waiting for a file to go in.
#[derive(Clone, Debug)]
pub(super) struct Saving {
    title: String,
    product: Product,
    suggestion: PathBuf,
    /// A file that is there already, while the question is whether to replace it.
    pub taken: Option<PathBuf>,
}

impl Saving {
    pub fn question(&self) -> Question {
        match &self.taken {
            Some(path) => Question::aside(
                &format!("{} already exists. Replace it?", path.display()),
                Kind::Boolean,
            ),
            None => {
                let (title, suggestion) = (&self.title, self.suggestion.display());
                Question::aside(
                    &format!(
                        "Where should \"{title}\" be saved? Press Enter for {suggestion}, or type another name, or no."
                    ),
                    Kind::String,
                )
            }
        }
    }
}

impl Dialogue {
    /// Before [`Dialogue::start`]: has each finished consultation's document, or else its report,
    /// written to this file on disk. The caller has made sure that the file may be replaced.
    pub(crate) fn set_output(&mut self, path: PathBuf) {
        self.output = Some(OutputFile {
            first: path.clone(),
            path,
            is_written: false,
        });
    }

    /// Before [`Dialogue::start`]: has attachments saved under new names, without a question.
    pub(crate) fn choose_file_names(&mut self) {
        self.chooses_file_names = true;
    }

    /// Another problem is another person's, so it must not replace the last one's file.
    pub(super) fn renew_output(&mut self) {
        if let Some(output) = self.output.as_mut().filter(|output| output.is_written) {
            output.path = unused(&Disk, &output.first);
            output.is_written = false;
        }
    }

    /// Returns what to ask if the file could not be written.
    pub(super) fn write_output(&mut self, product: Option<&Product>) -> Option<Awaiting> {
        let output = self.output.as_mut()?;
        let Some(product) = product else {
            let path = output.path.display();
            self.events.push(Event::Error(format!(
                "There is no report or document to write to {path}."
            )));
            return None;
        };
        let title = match product {
            Product::Report(_) => "Report".to_owned(),
            _ => self
                .consultation
                .compiled()
                .catalogue
                .rule_name(self.consultation.goal)
                .unwrap_or("Document")
                .to_owned(),
        };
        let outcome = write(&Disk, &output.path, &title, product);
        output.is_written |= outcome.is_ok();
        let extension = extension(&output.path);
        if self.announce(outcome) {
            None
        } else {
            self.save_as(title, product.clone(), &extension)
        }
    }

    /// Returns what to ask, unless the file has been dealt with.
    pub(super) fn begin_saving(&mut self, title: String, product: Product) -> Option<Awaiting> {
        let extension = product.extension().to_owned();
        self.save_as(title, product, &extension)
    }

    fn save_as(&mut self, title: String, product: Product, extension: &str) -> Option<Awaiting> {
        let mut stem = stem(
            title
                .strip_suffix(&format!(".{extension}"))
                .unwrap_or(&title),
        );
        if self.chooses_file_names {
            // Other copies of the server may be writing to the same folder.
            stem += &format!("-{:08x}", RandomState::new().hash_one(0) as u32);
        }
        let suggestion = unused(
            self.files.as_ref(),
            &Path::new(&stem).with_extension(extension),
        );
        if self.chooses_file_names {
            self.announce(write(self.files.as_ref(), &suggestion, &title, &product));
            return None;
        }
        Some(Awaiting::Saving(Box::new(Saving {
            title,
            product,
            suggestion,
            taken: None,
        })))
    }

    pub(super) fn take_file_name(&mut self, reply: &str) {
        let Awaiting::Saving(saving) = &mut self.awaiting else {
            return;
        };
        let (path, may_replace) = match (saving.taken.take(), reply.to_ascii_lowercase().as_str()) {
            (Some(path), "y" | "yes") => (path, true),
            (Some(_), "n" | "no") => return self.ask_again(),
            (Some(path), _) => {
                saving.taken = Some(path);
                return self.refuse("Please respond with yes or no.");
            }
            (None, "n" | "no") => return self.proceed(),
            (None, "" | "y" | "yes") => (saving.suggestion.clone(), false),
            (None, _) => (
                completed(
                    self.files.as_ref(),
                    unquote(reply).unwrap_or(reply),
                    &saving.suggestion,
                ),
                false,
            ),
        };
        if !may_replace && self.files.identify(&path).is_ok() {
            if let Err(complaint) = saving.product.to_file(&path, &saving.title) {
                return self.refuse(complaint);
            }
            saving.taken = Some(path);
            return self.ask_again();
        }
        let outcome = write(self.files.as_ref(), &path, &saving.title, &saving.product);
        if self.announce(outcome) {
            self.proceed()
        } else {
            self.ask_again()
        }
    }

    /// Says what came of a write, and returns whether it worked.
    fn announce(&mut self, outcome: Result<Event, String>) -> bool {
        let has_worked = outcome.is_ok();
        self.events.push(outcome.unwrap_or_else(Event::Error));
        has_worked
    }
}

/// The file that results are written to.
pub(super) struct OutputFile {
    /// The name that was asked for.
    first: PathBuf,
    /// The name for the present problem.
    path: PathBuf,
    is_written: bool,
}

fn write(files: &dyn Files, path: &Path, title: &str, product: &Product) -> Result<Event, String> {
    let name = path.display().to_string();
    let written = files.write(path, &product.to_file(path, title)?);
    written.map_err(|error| format!("Can't write {name}: {}.", describe_io_error(&error)))?;
    Ok(Event::File {
        name,
        text: title.to_owned(),
    })
}

/// A typed name, with the suggested name added if it is a folder, or the extension if it has none.
fn completed(files: &dyn Files, typed: &str, suggestion: &Path) -> PathBuf {
    let path = Path::new(typed);
    if typed.ends_with(std::path::is_separator) || files.identify(&path.join("")).is_ok() {
        path.join(suggestion)
    } else if path.extension().is_none() {
        path.with_extension(extension(suggestion))
    } else {
        path.to_owned()
    }
}

/// A description may hold an answer, so only its letters and digits go into a name.
fn stem(title: &str) -> String {
    let title: String = title
        .to_lowercase()
        .chars()
        .filter(|&c| c != '\'')
        .take(LONGEST_STEM)
        .collect();
    let words: Vec<&str> = title
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        "document".to_owned()
    } else {
        words.join("-")
    }
}

/// `path`, or if that is taken the first of `name-2`, `name-3` and so on that is not.
fn unused(files: &dyn Files, path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let suffix = path
        .extension()
        .map(|suffix| format!(".{}", suffix.to_string_lossy()))
        .unwrap_or_default();
    let others = (2..=u16::MAX).map(|count| path.with_file_name(format!("{stem}-{count}{suffix}")));
    let free = std::iter::once(path.to_owned())
        .chain(others)
        .find(|path| files.identify(path).is_err());
    free.unwrap_or_else(|| {
        path.with_file_name(format!(
            "{stem}-{:016x}{suffix}",
            RandomState::new().hash_one(0)
        ))
    })
}
