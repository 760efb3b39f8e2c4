//! Writes attachments and the output file, and asks before replacing any other file.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::consult::attachments::product::Product;
use crate::consult::event::Event;
use crate::consult::question::Question;
use crate::consult::state::run::Run;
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

/// The file that results are written to.
struct OutputFile {
    /// The name that was asked for.
    first: PathBuf,
    /// The name for the present problem.
    path: PathBuf,
    is_written: bool,
}

/// What the dialogue is to do after a reply about a file's name.
pub(super) enum AfterReply {
    Proceed,
    AskAgain,
    Refuse(String),
}

/// Where products are written. Its methods add what they have to say to `events`.
pub(super) struct FileSaver {
    pub files: Arc<dyn Files + Send + Sync>,
    output: Option<OutputFile>,
    /// Whether attachments are saved under new names, without a question.
    pub chooses_file_names: bool,
}

impl FileSaver {
    pub fn new(files: Arc<dyn Files + Send + Sync>) -> FileSaver {
        FileSaver {
            files,
            output: None,
            chooses_file_names: false,
        }
    }

    pub fn set_output(&mut self, path: PathBuf) {
        self.output = Some(OutputFile {
            first: path.clone(),
            path,
            is_written: false,
        });
    }

    /// Picks a new name for the output file if it has been written. The next problem may be another
    /// person's, so its results must not replace these.
    pub fn renew_output(&mut self) {
        if let Some(output) = self.output.as_mut().filter(|output| output.is_written) {
            output.path = unused(&Disk, &output.first);
            output.is_written = false;
        }
    }

    /// Returns what to ask if the file could not be written.
    pub fn write_output(
        &mut self,
        run: &Run,
        product: Option<&Product>,
        events: &mut Vec<Event>,
    ) -> Option<Saving> {
        let output = self.output.as_mut()?;
        let Some(product) = product else {
            let path = output.path.display();
            events.push(Event::Error(format!(
                "There is no report or document to write to {path}."
            )));
            return None;
        };
        let title = match product {
            Product::Report(_) => "Report".to_owned(),
            _ => run
                .compiled()
                .catalogue
                .rule_name(run.goal)
                .unwrap_or("Document")
                .to_owned(),
        };
        let outcome = write(&Disk, &output.path, &title, product);
        output.is_written |= outcome.is_ok();
        let extension = extension(&output.path);
        if announce(events, outcome) {
            None
        } else {
            self.save_as(title, product.clone(), &extension, events)
        }
    }

    /// Returns what to ask, unless the file has been dealt with.
    pub fn begin_saving(
        &self,
        title: String,
        product: Product,
        events: &mut Vec<Event>,
    ) -> Option<Saving> {
        let extension = product.extension().to_owned();
        self.save_as(title, product, &extension, events)
    }

    fn save_as(
        &self,
        title: String,
        product: Product,
        extension: &str,
        events: &mut Vec<Event>,
    ) -> Option<Saving> {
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
            announce(
                events,
                write(self.files.as_ref(), &suggestion, &title, &product),
            );
            return None;
        }
        Some(Saving {
            title,
            product,
            suggestion,
            taken: None,
        })
    }

    pub fn take_file_name(
        &self,
        saving: &mut Saving,
        reply: &str,
        events: &mut Vec<Event>,
    ) -> AfterReply {
        let (path, may_replace) = match (saving.taken.take(), reply.to_ascii_lowercase().as_str()) {
            (Some(path), "y" | "yes") => (path, true),
            (Some(_), "n" | "no") => return AfterReply::AskAgain,
            (Some(path), _) => {
                saving.taken = Some(path);
                return AfterReply::Refuse("Please respond with yes or no.".to_owned());
            }
            (None, "n" | "no") => return AfterReply::Proceed,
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
                return AfterReply::Refuse(complaint);
            }
            saving.taken = Some(path);
            return AfterReply::AskAgain;
        }
        let outcome = write(self.files.as_ref(), &path, &saving.title, &saving.product);
        if announce(events, outcome) {
            AfterReply::Proceed
        } else {
            AfterReply::AskAgain
        }
    }
}

/// Says what came of a write, and returns whether it worked.
fn announce(events: &mut Vec<Event>, outcome: Result<Event, String>) -> bool {
    let has_worked = outcome.is_ok();
    events.push(outcome.unwrap_or_else(Event::Error));
    has_worked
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
