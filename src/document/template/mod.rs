//! Jinja2 templates, in any text format or in Word's.
//!
//! 1. [`Template::read`] decodes the file. For Word, `WordTemplate` first makes each part of
//!    the package into Jinja source.
//!    [`Template::read_included`] then reads the files that its tags name (`includes`).
//! 2. [`Template::check`] compiles the source (`jinja`) and lists the names that it looks up
//!    (`check`), so that a misspelt fact is found before any question is asked.
//! 3. [`Template::fill`] links and rewrites the code (`instructions`) and runs it. Each name is
//!    looked up only when it is reached (`context`), so only the questions that matter are asked.
//!    If a fact is not known yet, filling stops, and the caller fills again once it is.
//! 4. Facts appear as `fact_value` and `list_value` objects, and `operations` calculates with them
//!    as a rule would, with the help of `numbers`, `lists`, `patterns`, `text` and
//!    `layout`. Last, each value in the output is escaped for the file's format.
//!
//! # Why MiniJinja is pinned
//!
//! `Cargo.toml` asks for one exact version, with the feature `unstable_machinery`. That feature
//! exposes `minijinja::machinery`, which may change in any release. These files use it:
//!
//! - `jinja.rs` uses `parse`, `CodeGenerator`, `eval` and `make_string_output` to compile and run
//!   in separate steps.
//! - `check.rs`, `includes.rs` and `tree.rs` read `Instruction`s and the syntax tree to find names,
//!   files, patterns and unknown filters without running the template.
//! - `instructions.rs` rewrites `Instructions`. The stable API cannot give an object its own `+` or
//!   `<`, which money, dates and units need. Nor can it tell the author's text from values in the
//!   output, or stop a macro's definition from looking up the facts that the macro mentions.
//!
//! When upgrading, compare the two versions' `Instruction` enums and run loops. The compiler finds
//! a renamed instruction, but none of these:
//!
//! - a new instruction that holds an address, which must be added to `target`;
//! - a new operator or way of writing text, which must be added to `intercepted` or `add_code`;
//! - a change in the code for `import`, `extends` or `set`, or in the names of `CompareOp`;
//! - a change in what `BuildList`, `UnpackLists` or a call with no count does to the stack, or in
//!   the cache slot that means "none" (`UNCACHED`).
//!
//! Then run the transcripts and the template tests.

mod arguments;
mod check;
mod context;
mod fact_value;
mod includes;
mod instructions;
mod jinja;
mod layout;
mod list_value;
mod lists;
mod numbers;
mod operations;
mod patterns;
mod text;
mod tree;

use std::fmt::Debug;
use std::path::Path;
use std::sync::Arc;

use super::word::{WordTemplate, straighten_tags};
use super::{escape, extension, markdown};
use crate::source::{decode, limits};
use crate::value::{Clock, Format, Instance, Value};
use context::FillContext;
use includes::IncludeReader;
pub(crate) use includes::Shelf;
use jinja::JinjaSource;

/// A template that has been read, and whose syntax is sound.
#[derive(Debug)]
pub(crate) struct Template {
    extension: String,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Text(JinjaSource),
    /// The parts that have tags. The body is first.
    Word(WordTemplate, Vec<JinjaSource>),
}

/// A name that a template looks up.
pub(crate) struct Mention {
    pub name: String,
    /// Where the name first appears, in words for a message: "line 3".
    pub place: String,
    /// Whether the template also sets it, so that it need not be a fact.
    pub is_own: bool,
    /// Whether it is the pattern of a `format` filter, and so must be text.
    pub is_pattern: bool,
}

/// The source of a template's facts. Each is requested only when the template reaches it.
pub(crate) trait Facts: Debug + Send + Sync {
    /// What a name stands for, alone or as an attribute of `owner`. `None` if it is no fact.
    fn field(&self, owner: Option<Instance>, name: &str) -> Result<Option<Field>, Stop>;

    /// The name to print for an instance.
    fn call(&self, instance: Instance) -> Result<String, Stop>;
}

/// The fact that a name in a template stands for.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub value: Value,
    pub format: Format,
    /// The fact's name.
    pub label: String,
}

/// Why a template was not filled.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stop {
    /// The template reached a fact that cannot be found out yet.
    Waiting,
    /// The output depends on a fact whose value is uncertain: its instance, if any, and its name in
    /// the template.
    Uncertain(Option<Instance>, String),
    Fault(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Filled {
    /// The extension of the template's file, which the result shares.
    pub extension: String,
    pub bytes: Vec<u8>,
    /// The text with values as typed, if the format is one that a person can read as it is.
    pub readable: Option<String>,
}

impl Template {
    /// Reads a template from its bytes. `path` is used only for its extension. An error says what
    /// is wrong with the file, and where.
    pub fn read(path: &Path, bytes: Vec<u8>) -> Result<Template, String> {
        if bytes.len() > limits::TEMPLATE_BYTES {
            return Err(format!(
                "it is larger than the limit of {} MiB",
                limits::TEMPLATE_BYTES >> 20
            ));
        }
        let extension = extension(path);
        let content = match extension.as_str() {
            "docx" | "docm" | "dotx" | "dotm" => read_word(&bytes)?,
            "rtf" => Content::Text(JinjaSource::rtf(read_text(bytes, &extension)?)),
            _ => Content::Text(JinjaSource::text(read_text(bytes, &extension)?)),
        };
        Ok(Template { extension, content })
    }

    /// Reads the files that it includes, imports or extends. `path` is where it was itself read.
    pub fn read_included(&mut self, path: &Path, shelf: &Shelf) -> Result<(), String> {
        let mut reader = IncludeReader::new(shelf);
        match &mut self.content {
            Content::Text(script) => reader.complete(script, path),
            Content::Word(_, scripts) => scripts
                .iter_mut()
                .try_for_each(|script| reader.complete(script, path)),
        }
    }

    /// The names that it looks up, or the first fault in its tags.
    pub fn check(&self) -> Result<Vec<Mention>, String> {
        let each = self.scripts().into_iter().map(check::check);
        Ok(each
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .flatten()
            .collect())
    }

    /// The words that it may use as attributes: those after a dot, and those in quotes.
    pub fn attributes(&self) -> Vec<String> {
        self.scripts()
            .into_iter()
            .flat_map(JinjaSource::attributes)
            .collect()
    }

    fn scripts(&self) -> Vec<&JinjaSource> {
        match &self.content {
            Content::Text(script) => vec![script],
            Content::Word(_, scripts) => scripts.iter().collect(),
        }
    }

    pub fn fill(&self, facts: Arc<dyn Facts>, clock: &Clock) -> Result<Filled, Stop> {
        let context = Arc::new(FillContext::new(facts, clock.clone()));
        let (bytes, readable) = match &self.content {
            Content::Word(template, scripts) => {
                let parts = scripts.iter().map(|script| script.render(&context));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                (template.write(&parts).map_err(Stop::Fault)?, None)
            }
            Content::Text(script) => {
                let prose = script.render(&context)?;
                let (text, is_readable) = match self.extension.as_str() {
                    "md" | "markdown" => (
                        markdown::write(&prose, markdown::LineBreaks::AsWritten),
                        true,
                    ),
                    "html" | "htm" | "xhtml" => (
                        prose.escaped(|value, before| escape::in_markup(value, before, "<br/>")),
                        false,
                    ),
                    "xml" | "svg" | "fodt" => (
                        prose.escaped(|value, before| escape::in_markup(value, before, "\n")),
                        false,
                    ),
                    "rtf" => (prose.escaped(escape::rtf), false),
                    "tex" | "latex" | "ltx" => (prose.escaped(escape::tex), false),
                    _ => (prose.as_typed(), true),
                };
                (text.into_bytes(), is_readable.then(|| prose.as_typed()))
            }
        };
        Ok(Filled {
            extension: self.extension.clone(),
            bytes,
            readable,
        })
    }
}

fn read_text(mut bytes: Vec<u8>, extension: &str) -> Result<String, String> {
    // `decode` refuses a file that starts as RTF does, so the first brace is taken off and put back
    // afterwards.
    let is_rtf = extension == "rtf" && bytes.starts_with(b"{");
    if is_rtf {
        bytes.remove(0);
        bytes.pop_if(|last| *last == 0);
    }
    let text = decode(bytes).map_err(|fault| {
        format!(
            "{}; a template is a .docx or a text file, best saved as UTF-8",
            fault.cause
        )
    })?;
    Ok(if is_rtf {
        format!("{{{text}")
    } else {
        declared_as_utf8(straighten_tags(text))
    })
}

/// Changes the encoding in an XML declaration to UTF-8, since the filled template is always written
/// in UTF-8.
fn declared_as_utf8(mut text: String) -> String {
    let declaration = text
        .strip_prefix("<?xml")
        .and_then(|_| text.split("?>").next());
    let name = declaration.and_then(|declaration| {
        let key = declaration.find("encoding")?;
        let start = key + declaration[key..].find(['"', '\''])? + 1;
        Some(start..start + declaration[start..].find(['"', '\''])?)
    });
    if let Some(name) = name {
        text.replace_range(name, "UTF-8");
    }
    text
}

fn read_word(bytes: &[u8]) -> Result<Content, String> {
    let (template, parts) = WordTemplate::read(bytes)?;
    let scripts = parts
        .into_iter()
        .map(|part| JinjaSource::word(part.source, part.region));
    Ok(Content::Word(template, scripts.collect()))
}
