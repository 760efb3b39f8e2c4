//! Documents and templates: text in, Markdown, HTML, Word and other formats out. It does no I/O.
//!
//! Text comes from one of two sources:
//!
//! - Rules write pieces with `PARAGRAPH`, `LINE` and `TEXT`. `assembly` joins them into a
//!   [`Document`] of clauses, which `numbering` labels.
//! - `template` fills in an author's Jinja2 file.
//!
//! Either way the text is first `prose`, in which what an author wrote and what a person answered
//! stay apart. Only when the format is known do `markdown`, `html`, `word` and `escape` join them,
//! escaping each answer for that format, so that an answer is never read as markup.

mod assembly;
mod escape;
mod html;
mod markdown;
mod numbering;
mod prose;
mod template;
mod word;

use std::path::Path;

pub(crate) use assembly::Document;
pub(crate) use prose::Prose;
pub(crate) use template::{Facts, Field, Filled, Shelf, Stop, Template};

/// A kind of file that a report or document can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileFormat {
    Markdown,
    Html,
    Word,
    Text,
}

impl FileFormat {
    /// The known extensions, for the message about a file name that has none of them.
    pub const EXTENSIONS: &str = ".md, .html, .docx or .txt";

    pub fn of(path: &Path) -> Option<FileFormat> {
        match extension(path).as_str() {
            "md" | "markdown" => Some(FileFormat::Markdown),
            "html" | "htm" => Some(FileFormat::Html),
            "docx" => Some(FileFormat::Word),
            "txt" => Some(FileFormat::Text),
            _ => None,
        }
    }
}

impl Document {
    /// The content of a file. `title` goes where the format has a place for one.
    pub fn to_file(&self, format: FileFormat, title: &str) -> Result<Vec<u8>, String> {
        Ok(match format {
            FileFormat::Markdown => format!("{}\n", self.to_markdown()).into_bytes(),
            FileFormat::Html => html::page(self, title).into_bytes(),
            FileFormat::Word => word::write(self)?,
            FileFormat::Text => format!("{}\n", self.as_typed()).into_bytes(),
        })
    }
}

/// A file's extension in lower case, or an empty string if it has none.
pub(crate) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}
