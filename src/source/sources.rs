//! All of a program's files, laid end to end so that one small span can point anywhere.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Position, limits};

/// A range of bytes in [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Span {
        // `Sources::add` keeps every offset far below `u32::MAX`.
        Span {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end.max(self.end),
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileId(usize);

#[derive(Debug)]
struct File {
    path: PathBuf,
    span: Span,
    included_by: Option<FileId>,
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    text: String,
    files: Vec<File>,
    line_starts: OnceLock<Vec<u32>>,
    /// The offset of each byte that does not start a character, so that finding a column on a very long
    /// line takes no counting.
    extra_bytes: OnceLock<Vec<u32>>,
}

impl Sources {
    /// Adds cleaned text. `None` means that the program has outgrown its limit.
    pub fn add(
        &mut self,
        path: &Path,
        text: String,
        included_by: Option<FileId>,
    ) -> Option<FileId> {
        let start = self.text.len();
        if start + text.len() > limits::SOURCE_BYTES {
            return None;
        }
        if start == 0 {
            self.text = text;
        } else {
            self.text.push_str(&text);
        }
        let span = Span::new(start..self.text.len());
        // This line break keeps the end of a file from sharing a line or an offset with the next file.
        self.text.push('\n');
        self.line_starts.take();
        self.extra_bytes.take();
        self.files.push(File {
            path: path.to_owned(),
            span,
            included_by,
        });
        Some(FileId(self.files.len() - 1))
    }

    pub fn text(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.path.as_path())
    }

    /// The span of each file, in the order that they were added.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.files.iter().map(|file| file.span)
    }

    pub fn file_count(&self) -> usize {
        self.files.len()
    }

    pub fn file_at(&self, span: Span) -> FileId {
        let after = self
            .files
            .partition_point(|file| file.span.start <= span.start);
        FileId(after.saturating_sub(1))
    }

    pub fn span_of(&self, file: FileId) -> Span {
        self.files[file.0].span
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.files[file.0].path
    }

    /// The folder that paths named in `file` are relative to.
    pub fn folder(&self, file: FileId) -> &Path {
        self.path(file).parent().unwrap_or(Path::new(""))
    }

    /// The file, then the one that included it, and so on outwards.
    pub fn inclusion_chain(&self, file: FileId) -> impl Iterator<Item = FileId> {
        std::iter::successors(Some(file), |file| self.files[file.0].included_by)
    }

    /// The number, within its file, of the line on which `span` starts, and that whole line.
    pub fn line_at(&self, span: Span) -> (usize, Span) {
        let starts = self.line_starts.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        });
        let index_of = |offset: u32| starts.partition_point(|&start| start <= offset) - 1;
        let index = index_of(span.start);
        let first = index_of(self.span_of(self.file_at(span)).start);
        let end = starts
            .get(index + 1)
            .map_or(self.text.len() as u32, |next| next - 1);
        (
            index - first + 1,
            Span {
                start: starts[index],
                end,
            },
        )
    }

    /// The lines and columns, within its file, at which `span` starts and ends.
    pub fn positions(&self, span: Span) -> Range<Position> {
        let extra_bytes = self.extra_bytes.get_or_init(|| {
            let offsets = 0..self.text.len();
            offsets
                .filter(|&at| !self.text.is_char_boundary(at))
                .map(|at| at as u32)
                .collect()
        });
        let extra_bytes_before = |offset: u32| extra_bytes.partition_point(|&at| at < offset);
        let position = |offset: u32| {
            let (line, line_span) = self.line_at(Span {
                start: offset,
                end: offset,
            });
            let extra = extra_bytes_before(offset) - extra_bytes_before(line_span.start);
            Position {
                line,
                column: (offset - line_span.start) as usize - extra + 1,
            }
        };
        // A statement that an `INCLUDE` finishes has a span that runs on into the included file.
        let end_of_file = self.span_of(self.file_at(span)).end;
        position(span.start)..position(span.end.min(end_of_file).max(span.start))
    }

    /// The white space before `span`, if nothing else precedes it on its line.
    pub fn indent_before(&self, span: Span) -> Option<&str> {
        let before = self.text.get(..span.start as usize)?;
        let code = before.trim_end_matches([' ', '\t']);
        (code.is_empty() || code.ends_with('\n')).then(|| &before[code.len()..])
    }
}
