//! Reports, documents and filled templates, ready to show or to save.

use std::fmt;
use std::path::Path;

use crate::consult::event::Event;
use crate::consult::state::run::Run;
use crate::consult::text::doubts::doubt_paragraph;
use crate::consult::text::explanations::statements;
use crate::document::{Document, FileFormat, Filled, extension};
use crate::english;
use crate::syntax::tree::RuleKind;

/// What a report, document or attachment comes to. Nothing has been written anywhere.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Product {
    Report(String),
    Document(Document),
    File(Filled),
    /// A DataLex template, with the facts that the caller needs to fill it.
    Unfilled {
        file: String,
        facts: Vec<(String, String)>,
    },
}

impl Product {
    /// The extension of the file that it is saved as unless another is asked for.
    pub fn extension(&self) -> &str {
        match self {
            Product::File(filled) => &filled.extension,
            _ => "docx",
        }
    }

    /// The content of a file with this name, or a sentence that says why there can be no such file.
    pub fn to_file(&self, name: &Path, title: &str) -> Result<Vec<u8>, String> {
        let convert = |document: &Document| match FileFormat::of(name) {
            Some(format) => document.to_file(format, title),
            None => Err(format!("The name must end in {}.", FileFormat::EXTENSIONS)),
        };
        match self {
            Product::Report(report) => convert(&Document::titled(title, report)),
            Product::Document(document) => convert(document),
            Product::File(filled)
                if filled.extension.is_empty() || extension(name) == filled.extension =>
            {
                Ok(filled.bytes.clone())
            }
            Product::File(filled) => Err(format!(
                "The name must end in .{}, as the template's does.",
                filled.extension
            )),
            Product::Unfilled { .. } => Err("Only DataLex can fill a DataLex template.".to_owned()),
        }
    }
}

/// What a finished goal has to show: its report, its document, or both in that order.
pub(crate) fn goal_results(run: &Run) -> Vec<Product> {
    let document = Some(run.document()).filter(|document| !document.is_empty());
    let is_document = |rule| run.compiled().catalogue.rule(rule).kind == RuleKind::Document;
    let is_replaced = document.is_some() && run.machine.reported_goal().is_some_and(is_document);
    let report = (!is_replaced)
        .then(|| run.report())
        .filter(|report| !report.is_empty());
    report
        .map(Product::Report)
        .into_iter()
        .chain(document.map(Product::Document))
        .collect()
}

/// Why a product could not be made. It is displayed as a clause.
#[derive(Clone, Debug)]
pub(crate) struct NotMade {
    pub cause: String,
    /// The number of the uncertain answer that is to blame, if one is.
    pub answer: Option<usize>,
}

impl NotMade {
    pub fn because(cause: impl Into<String>) -> NotMade {
        NotMade {
            cause: cause.into(),
            answer: None,
        }
    }

    /// The whole complaint about the attachment with this title.
    pub fn sentence(&self, title: &str) -> String {
        english::sentence(&format!("Can't make \"{title}\": {self}"))
    }
}

impl fmt::Display for NotMade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)?;
        match self.answer {
            Some(number) => write!(f, ". To answer that again, type forget {number}"),
            None => Ok(()),
        }
    }
}

pub(crate) type Outcome = Result<Product, NotMade>;

/// Puts the goal's doubts, if it has any, after the first report or document in `events`.
pub(crate) fn add_doubts(run: &Run, events: &mut Vec<Event>) {
    let is_result = |event: &Event| matches!(event, Event::Report(_) | Event::Document(_));
    let Some(index) = events.iter().position(is_result) else {
        return;
    };
    let doubts = run.doubts();
    if let Some(text) = doubt_paragraph(run.known(), &doubts) {
        let list = statements(run.known(), doubts.into_iter());
        events.insert(index + 1, Event::Doubts { text, list });
    }
}
