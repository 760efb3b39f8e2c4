//! The extensions that a file can ask for with `USING`.

use super::Keyword;
use super::lexer::lex;
use crate::source::{Code, Diagnostic, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    Periods,
    Records,
    Obligations,
}

impl Extension {
    const ALL: [Extension; 3] = [
        Extension::Periods,
        Extension::Records,
        Extension::Obligations,
    ];

    fn name(self) -> &'static str {
        match self {
            Extension::Periods => "periods",
            Extension::Records => "records",
            Extension::Obligations => "obligations",
        }
    }

    fn named(word: &str) -> Option<Extension> {
        let mut all = Extension::ALL.into_iter();
        all.find(|extension| extension.name().eq_ignore_ascii_case(word))
    }
}

/// The extensions of one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extensions(u8);

impl Extensions {
    pub const NONE: Extensions = Extensions(0);

    pub fn has(self, extension: Extension) -> bool {
        self.0 & 1 << extension as u8 != 0
    }

    fn with(self, extension: Extension) -> Extensions {
        Extensions(self.0 | 1 << extension as u8)
    }

    /// Reads the list after `USING`. The known extensions apply even if another is unknown, so that one
    /// misspelling does not cause an error at every keyword.
    pub(super) fn listed(list: &str, span: Span) -> (Extensions, Option<Diagnostic>) {
        let words = || {
            let all = list.split([' ', '\t', ',']);
            all.filter(|word| !matches!(*word, "" | "and" | "AND"))
        };
        let listed = words().filter_map(Extension::named);
        let fault = match words().find(|word| Extension::named(word).is_none()) {
            Some(word) => Some((
                Code::UnknownExtension,
                format!("unknown extension - '{word}'"),
            )),
            None => (words().count() == 0).then(|| {
                (
                    Code::MissingExtension,
                    "missing extension after USING".to_owned(),
                )
            }),
        };
        let hint = "on the same line as USING, list any of periods, records and obligations";
        (
            listed.fold(Extensions::NONE, Extensions::with),
            fault.map(|(code, message)| Diagnostic::error(code, span, message).hint(hint)),
        )
    }
}

/// Which files use which extensions. It is empty for a plain program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage(Vec<(Span, Extensions)>);

impl Usage {
    pub(super) fn add(&mut self, file: Span, extensions: Extensions) {
        if extensions != Extensions::NONE {
            self.0.push((file, extensions));
        }
    }

    /// Whether the file that holds `span` asks for `extension`.
    pub fn at(&self, span: Span, extension: Extension) -> bool {
        let after = self.0.partition_point(|(file, _)| file.start <= span.start);
        let file = self.0[..after].last();
        file.is_some_and(|(file, used)| span.start < file.end && used.has(extension))
    }

    pub fn anywhere(&self, extension: Extension) -> bool {
        self.0.iter().any(|(_, used)| used.has(extension))
    }
}

/// Adds a hint to the first error of each file that has the keywords of an extension which it
/// does not ask for.
pub(super) fn suggest_using(diagnostics: &mut [Diagnostic], sources: &Sources) {
    let mut seen = Vec::new();
    for error in diagnostics.iter_mut().filter(|each| each.is_error()) {
        let Some(file) = error
            .span()
            .map(|span| sources.span_of(sources.file_at(span)))
            .or_else(|| sources.spans().next())
            .filter(|file| !seen.contains(&file.start))
        else {
            continue;
        };
        seen.push(file.start);
        if let Some(hint) = missing_extension(sources, file) {
            let hint = match error.advice() {
                Some(advice) => format!("{hint}\notherwise, {advice}"),
                None => hint,
            };
            *error = error.clone().hint(hint);
        }
    }
}

fn missing_extension(sources: &Sources, file: Span) -> Option<String> {
    let lexed = lex(sources.text(file), file.start as usize);
    let mut is_text = false;
    for token in &lexed.tokens {
        let text = sources.text(token.span);
        // Only names are searched, because strings and the text after `SAY` often hold capitals.
        let is_name = token.is_descriptor() && !is_text && !text.starts_with(['"', '“']);
        is_text = matches!(
            token.keyword(),
            Some(Keyword::Say | Keyword::Paragraph | Keyword::Line | Keyword::Text | Keyword::Info)
        );
        if !is_name {
            continue;
        }
        for word in text.split_whitespace() {
            let line = || sources.line_at(token.span).0 + lines_before(text, word);
            if word == "USING" {
                return Some(format!(
                    "USING, on line {}, must be the first line of code in its file",
                    line()
                ));
            }
            let has_word = |&extension: &Extension| {
                word != "OF"
                    && Keyword::of_extension(word, Extensions::NONE.with(extension)).is_some()
            };
            if let Some(extension) = Extension::ALL.into_iter().find(has_word) {
                return Some(format!(
                    "{word}, on line {}, is a keyword only in a file that starts with USING {}",
                    line(),
                    extension.name()
                ));
            }
        }
    }
    None
}

/// The number of line breaks in `text` before `word`, which must be a slice of `text`.
fn lines_before(text: &str, word: &str) -> usize {
    let offset = word.as_ptr() as usize - text.as_ptr() as usize;
    text[..offset].matches('\n').count()
}
