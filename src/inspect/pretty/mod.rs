//! Lays out one file in the standard way. Only white space changes.
//!
//! 1. The parser gives an `Outline`: the file's pieces, each with its role and depth, and its comments.
//! 2. `placement` decides whether each piece starts a line, and how far in.
//! 3. `printer` puts the pieces, comments and blank lines on a `page`, which wraps long lines. Blocks
//!    of Markdown go through `passage`.
//! 4. The result is parsed again and compared with the first outline. White space can carry meaning
//!    in yscript, and `--write` replaces the author's file, so any difference is an error.

mod page;
mod passage;
mod placement;
mod printer;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::source::{Code, Diagnostics, Span};
use crate::syntax::outline::{Outline, Piece, Role};

const WIDTH: usize = 78;
const INDENT: usize = 4;

/// Cleaned text in the standard layout. The result is read back, and refused if it differs in meaning.
pub(crate) fn pretty(path: &Path, text: &str) -> Result<String, Diagnostics> {
    let before = Outline::of(path, text.to_owned())?;
    let printed = printer::print(&before);
    if printed == text {
        return Ok(printed);
    }
    let difference = match Outline::of(path, printed.clone()) {
        Ok(after) => first_difference(&before, &after),
        Err(_) => Some(Span::default()),
    };
    match difference {
        None => Ok(printed),
        Some(span) => {
            let hint = "look from here on for a quote that is not closed, or a stray backslash";
            Err(before
                .error(
                    Code::LayoutChangesMeaning,
                    span,
                    "can't lay this out without changing its meaning",
                    hint,
                )
                .into())
        }
    }
}

/// The parser sees only tokens, their roles and the meaning of passages, so two files that agree
/// in those are one program.
fn first_difference(before: &Outline, after: &Outline) -> Option<Span> {
    let mut passages = before.passages.iter().zip(&after.passages);
    let mut agree = |old: &Piece, new: &Piece| {
        (old.keyword, old.role, old.depth) == (new.keyword, new.role, new.depth)
            && match old.role {
                Role::Passage => passages.next().is_some_and(|(old, new)| old == new),
                _ => {
                    before.text(old.span) == after.text(new.span)
                        || words(before, old).eq(words(after, new))
                }
            }
    };
    let changed = before
        .pieces
        .iter()
        .zip(&after.pieces)
        .find(|(old, new)| !agree(old, new));
    let is_whole =
        before.pieces.len() == after.pieces.len() && comments(before).eq(comments(after));
    changed
        .map(|(old, _)| old.span)
        .or((!is_whole).then(Span::default))
}

fn words<'a>(outline: &'a Outline, piece: &Piece) -> impl Iterator<Item = &'a str> {
    outline
        .words(piece.span)
        .into_iter()
        .map(|word| outline.text(word))
}

fn comments(outline: &Outline) -> impl Iterator<Item = &str> {
    outline
        .comments
        .iter()
        .map(|&comment| outline.text(comment).trim_end())
}
