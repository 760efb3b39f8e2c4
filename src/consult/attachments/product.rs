//! Reports, documents and filled templates, ready to show or to save.

use std::path::Path;

use crate::consult::Consultation;
use crate::document::{Document, FileFormat, Filled, extension};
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

impl Consultation {
    /// What `PARAGRAPH`, `LINE` and `TEXT` have written: the author's Markdown, with each value as
    /// it was typed. Empty if nothing has been written.
    pub fn document(&self) -> String {
        self.assembled().as_typed()
    }

    pub(crate) fn assembled(&self) -> Document {
        let (mut document, narrator) = (Document::default(), self.narrator());
        for (layout, piece) in self.machine.output.document() {
            let text = &self.compiled().code.texts[piece.text as usize];
            document.add(
                *layout,
                narrator.prose(&text.marked, &text.embedded, &piece.values),
            );
        }
        document
    }

    /// What a finished goal has to show: its report, its document, or both in that order.
    pub(crate) fn results(&self) -> Vec<Product> {
        let document = Some(self.assembled()).filter(|document| !document.is_empty());
        let is_document = |rule| self.compiled().catalogue.rule(rule).kind == RuleKind::Document;
        let is_replaced =
            document.is_some() && self.machine.reported_goal().is_some_and(is_document);
        let report = (!is_replaced)
            .then(|| self.report())
            .filter(|report| !report.is_empty());
        report
            .map(Product::Report)
            .into_iter()
            .chain(document.map(Product::Document))
            .collect()
    }
}
