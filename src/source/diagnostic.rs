//! Errors and warnings, with the place that caused them.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Code, Position, Sources, Span, printable};

/// Whether a [`Diagnostic`] stops a program from running.
#[non_exhaustive]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program cannot run, or cannot go on.
    Error,
    /// The program runs, but probably not as its author meant.
    Warning,
}

/// An error or warning. It displays as `file: line: message`, then an excerpt and a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Contents>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Contents {
    code: Code,
    severity: Severity,
    message: String,
    hint: Option<String>,
    file: Option<String>,
    range: Option<Range<Position>>,
    /// The place at fault, then other places that explain it.
    places: Vec<Excerpt>,
}

/// A place that a diagnostic points at. `locate` fills in all but the span and the label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Excerpt {
    span: Span,
    label: Option<String>,
    file: String,
    line: usize,
    text: String,
    /// The bytes of `text` to underline.
    marked: Range<usize>,
}

impl Diagnostic {
    /// The kind of fault. Test this, and never the words of the message.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What the author might do about it.
    pub fn advice(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.range.as_ref().map(|range| range.start.line)
    }

    /// The text at fault, up to but not including the end. A fault in a whole file, or in no file, has none.
    pub fn range(&self) -> Option<Range<Position>> {
        self.0.range.clone()
    }

    /// The first line alone: `file: line: message`.
    pub fn headline(&self) -> String {
        let file = self
            .file()
            .map(|file| format!("{file}: "))
            .unwrap_or_default();
        let line = self
            .line()
            .map(|line| format!("{line}: "))
            .unwrap_or_default();
        let suffix = if self.is_error() { "" } else { " (warning)" };
        printable(&format!("{file}{line}{}{suffix}", self.message())).into_owned()
    }

    /// An error that belongs to no file.
    pub(crate) fn general(code: Code, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic(Box::new(Contents {
            code,
            range: None,
            severity: Severity::Error,
            message,
            hint: None,
            file: None,
            places: Vec::new(),
        }))
    }

    /// An error in a file as a whole.
    pub(crate) fn about_file(code: Code, path: &Path, message: impl Into<String>) -> Diagnostic {
        let mut diagnostic = Diagnostic::general(code, message);
        diagnostic.0.file = Some(path.display().to_string());
        diagnostic
    }

    /// An error in a data file, such as a scenario. It shows no excerpt, as only a program's text is kept.
    pub(crate) fn in_data_file(
        code: Code,
        path: &Path,
        range: Range<Position>,
        message: impl Into<String>,
    ) -> Diagnostic {
        let mut diagnostic = Diagnostic::about_file(code, path, message);
        diagnostic.0.range = Some(range);
        diagnostic
    }

    pub(crate) fn error(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let mut diagnostic = Diagnostic::general(code, message);
        diagnostic.0.places.push(Excerpt {
            span,
            ..Excerpt::default()
        });
        diagnostic
    }

    pub(crate) fn warning(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, span, message).into_warning()
    }

    pub(crate) fn into_warning(mut self) -> Diagnostic {
        self.0.severity = Severity::Warning;
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.0.hint = Some(hint.into());
        self
    }

    /// Points at another place that explains the fault.
    pub(crate) fn see(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        if self.0.places.iter().skip(1).any(|place| place.span == span) {
            return self;
        }
        self.0.places.push(Excerpt {
            span,
            label: Some(label.into()),
            ..Excerpt::default()
        });
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.0.places.first().map(|place| place.span)
    }

    /// Puts diagnostics in source order, each once, with their places filled in.
    pub(crate) fn arrange(mut all: Vec<Diagnostic>, sources: &Sources) -> Vec<Diagnostic> {
        all.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
        // Every copy of a generic rule repeats the rule's faults at the same span.
        all.dedup_by(|a, b| {
            a.span().is_some() && a.span() == b.span() && a.severity() == b.severity()
        });
        all.into_iter()
            .map(|diagnostic| diagnostic.locate(sources))
            .collect()
    }

    /// Copies in the file names, lines and excerpts, so that the diagnostic can outlive `sources`.
    pub(crate) fn locate(mut self, sources: &Sources) -> Diagnostic {
        self.0
            .places
            .iter_mut()
            .for_each(|place| place.locate(sources));
        if let Some(first) = self.0.places.first() {
            self.0.file = Some(first.file.clone());
            self.0.range = Some(sources.positions(first.span));
        }
        self
    }

    /// The excerpts and the hint, which follow the headline.
    pub(crate) fn details(&self, coloured: bool) -> String {
        let hint = self.advice().map(printable);
        if self.0.places.is_empty() {
            return hint
                .map(|hint| format!("  = hint: {hint}"))
                .unwrap_or_default();
        }
        let level = if self.is_error() {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let same_line = |one: &Excerpt, other: &Excerpt| {
            (&one.file, one.line, &one.text) == (&other.file, other.line, &other.text)
        };
        let snippets = self.0.places.chunk_by(same_line).map(|places| {
            Snippet::source(places[0].text.as_str())
                .line_start(places[0].line)
                .annotations(places.iter().map(|place| place.annotation(self.file())))
        });
        let hint = hint.map(|hint| Level::HELP.with_name("hint").message(hint));
        let renderer = if coloured {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[Group::with_level(level).elements(snippets).elements(hint)])
    }
}

impl Excerpt {
    /// The underlining. The place at fault is the one without a label, and gets the primary style.
    fn annotation(&self, file_at_fault: Option<&str>) -> Annotation<'_> {
        let Some(label) = &self.label else {
            return AnnotationKind::Primary.span(self.marked.clone());
        };
        let label = if file_at_fault == Some(&self.file) {
            label.clone()
        } else {
            format!("in {}: {label}", self.file)
        };
        AnnotationKind::Context
            .span(self.marked.clone())
            .label(printable(&label).into_owned())
    }

    fn locate(&mut self, sources: &Sources) {
        /// How much of a very long line is kept on each side of where the fault starts.
        const REACH: usize = 400;
        let (line, line_span) = sources.line_at(self.span);
        let text = sources.text(line_span);
        let boundary = |at: usize| {
            (0..=at.min(text.len()))
                .rfind(|&at| text.is_char_boundary(at))
                .unwrap_or(0)
        };
        let start = boundary(self.span.start.saturating_sub(line_span.start) as usize);
        let (from, to) = (
            boundary(start.saturating_sub(REACH)),
            boundary(start + REACH),
        );
        let end = boundary(start + self.span.range().len()).min(to);
        self.file = sources
            .path(sources.file_at(self.span))
            .display()
            .to_string();
        self.line = line;
        self.text = text[from..to].to_owned();
        self.marked = start - from..end - from;
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{}\n{}", self.headline(), self.details(false)).trim_end())
    }
}

impl std::error::Error for Diagnostic {}

/// Everything found wrong with a program that could not be loaded, in source order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostics(pub(crate) Vec<Diagnostic>);

impl Diagnostics {
    /// The errors, and any warnings among them.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Diagnostics {
        Diagnostics(vec![diagnostic])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each: Vec<String> = self.iter().map(Diagnostic::to_string).collect();
        f.write_str(&each.join("\n\n"))
    }
}

impl std::error::Error for Diagnostics {}
