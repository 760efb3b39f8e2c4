//! Puts names and text into their *inner form*, in which later layers need not think about escapes.
//!
//! Escapes are undone. Each character with a special meaning, such as the curly brackets around an
//! embedded fact or the tilde before a verb, becomes a *mark*, which is a control character.
//!
//! Cleaned source holds no such characters, so nothing that an author writes can be taken for a mark.

use std::borrow::Cow;
use std::ops::Range;

use super::quotes::straighten;
use super::{Extension, Usage};
pub(crate) use crate::english::{OPAQUE_END as EMBED_END, OPAQUE_START as EMBED_START, VERB_MARK};
use crate::source::Span;
use crate::value::with_plain_dashes;
use crate::value::{EXTENSION_MARK, is_nothing, marked_constant};

/// Old angle brackets, which embed a fact only if the program has one of that name.
pub(crate) const ANGLE_START: char = '\u{4}';
pub(crate) const ANGLE_END: char = '\u{5}';
/// `{}`: a fact's own value in its translation, and the variable part in a generic rule.
pub(crate) const BLANK: &str = "\u{1}\u{2}";

/// A fact name: one space between words, straight quotes, and a mark for its tilde.
pub(crate) fn name(raw: &str) -> Cow<'_, str> {
    if is_plain(raw) {
        return Cow::Borrowed(raw);
    }
    let squeezed = squeeze(raw);
    if is_plain(&squeezed) {
        return Cow::Owned(squeezed);
    }
    let marked = mark(&squeezed, true);
    Cow::Owned(match marked.split_once(VERB_MARK) {
        Some((subject, rest)) => format!("{}{VERB_MARK}{}", subject.trim_end(), rest.trim_start()),
        None => marked,
    })
}

/// `name` with [`EXTENSION_MARK`] before it, if it is a constant only because of an extension that its
/// file uses. In other files the same words are the name of a fact.
#[inline]
pub(crate) fn extension_constant(name: &str, span: Span, usage: &Usage) -> Option<String> {
    let is_offered = usage.at(span, Extension::Periods)
        || (usage.at(span, Extension::Records) && is_nothing(name));
    is_offered.then(|| marked_constant(name))?
}

/// A string, prompt or translation. Spaces at its ends are kept.
pub(crate) fn phrase(raw: &str) -> String {
    if is_plain(raw) {
        return raw.to_owned();
    }
    mark(&squeeze(raw), false)
}

/// The name of a rule, context, file or unit, in which only escapes are special.
pub(crate) fn label(raw: &str) -> Cow<'_, str> {
    if is_plain(raw) {
        Cow::Borrowed(raw)
    } else {
        Cow::Owned(plain(&phrase(raw)))
    }
}

/// The form in which names of rules and contexts are compared, which ignores case and kinds of dash.
pub(crate) fn search_key(name: &str) -> String {
    with_plain_dashes(name)
        .as_deref()
        .unwrap_or(name)
        .to_lowercase()
}

/// The inner form of an embedded fact's name. A block of text keeps what is in its brackets as typed.
pub(crate) fn embedded_name(inside: &str) -> String {
    squeeze(inside.trim())
}

/// Marked text as its author would write it, less escapes and the tilde.
pub(crate) fn plain(marked: &str) -> String {
    let unmark = |character| match character {
        EMBED_START => '{',
        EMBED_END => '}',
        ANGLE_START => '<',
        ANGLE_END => '>',
        VERB_MARK => ' ',
        other => other,
    };
    let marked = marked.strip_prefix(EXTENSION_MARK).unwrap_or(marked);
    marked.chars().map(unmark).collect()
}

/// The byte range of each embedded name, without its marks. A name within another is not listed.
pub(crate) fn embedded_ranges(marked: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut depth, mut start) = (0_usize, 0);
    marked
        .match_indices([EMBED_START, EMBED_END])
        .filter_map(move |(at, mark)| {
            if mark.starts_with(EMBED_START) {
                depth += 1;
                if depth == 1 {
                    start = at + 1;
                }
                return None;
            }
            depth = depth.checked_sub(1)?;
            (depth == 0).then_some(start..at)
        })
}

/// How deeply embedded names lie within one another.
pub(crate) fn embedding_depth(marked: &str) -> usize {
    if !marked.contains(EMBED_START) {
        return 0;
    }
    let depths = marked
        .matches([EMBED_START, EMBED_END])
        .scan(0_usize, |depth, mark| {
            *depth = if mark.starts_with(EMBED_START) {
                *depth + 1
            } else {
                depth.saturating_sub(1)
            };
            Some(*depth)
        });
    depths.max().unwrap_or(0)
}

/// Whether `raw` is already in its inner form, as nearly every name is.
pub(super) fn is_plain(raw: &str) -> bool {
    const BLOCK: usize = 16;
    let is_ordinary = |byte: u8| matches!(byte, b' '..=b'z') & (byte != b'\\') & (byte != b'<');
    // Each byte is tested beside the next without a branch, which the compiler vectorises.
    let is_plain_block = |block: &[u8; BLOCK + 1]| {
        (0..BLOCK).fold(true, |all, at| {
            all & is_ordinary(block[at]) & ((block[at] != b' ') | (block[at + 1] != b' '))
        })
    };
    let mut rest = raw.as_bytes();
    let Some(last) = rest.last_chunk() else {
        let mut padded = [b'a'; BLOCK + 1];
        padded[..rest.len()].copy_from_slice(rest);
        return is_plain_block(&padded);
    };
    while let Some(block) = rest.first_chunk() {
        if !is_plain_block(block) {
            return false;
        }
        rest = &rest[BLOCK..];
    }
    is_plain_block(last) && is_ordinary(last[BLOCK])
}

fn squeeze(raw: &str) -> String {
    let mut squeezed = String::with_capacity(raw.len());
    let mut characters = raw.chars();
    while let Some(character) = characters.next() {
        if !character.is_whitespace() {
            squeezed.push(straighten(character));
            let rest = characters.as_str();
            let (word, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_graphic).count());
            squeezed.push_str(word);
            characters = rest.chars();
        } else if !squeezed.ends_with(' ') {
            squeezed.push(' ');
        }
    }
    squeezed
}

/// Undoes escapes and marks the brackets that pair up. Others stay as they are.
pub(super) fn mark(text: &str, mut wants_tilde: bool) -> String {
    let mut marked = String::with_capacity(text.len());
    let (mut curly, mut angle) = (Vec::new(), None);
    let mut characters = text.chars();
    let mut marks = Vec::new();
    while let Some(character) = characters.next() {
        match character {
            '\\' => marked.push(
                characters
                    .next()
                    .map_or('\\', |escaped| if escaped == 'n' { '\n' } else { escaped }),
            ),
            '~' if wants_tilde
                && curly.is_empty()
                && !marked.is_empty()
                && !characters.as_str().is_empty() =>
            {
                wants_tilde = false;
                marked.push(VERB_MARK);
            }
            '{' => {
                curly.push(marked.len());
                angle = None;
                marked.push('{');
            }
            '<' => {
                angle = Some(marked.len());
                marked.push('<');
            }
            '}' | '>' => {
                let (opening, start, end) = match character {
                    '}' => (curly.pop(), EMBED_START, EMBED_END),
                    _ => (angle, ANGLE_START, ANGLE_END),
                };
                angle = None;
                marks.extend(opening.map(|at| (at, start)));
                marked.push(if opening.is_some() { end } else { character });
            }
            other => marked.push(other),
        }
    }
    for (at, start) in marks {
        marked.replace_range(at..=at, start.encode_utf8(&mut [0; 4]));
    }
    marked
}

#[cfg(test)]
mod tests {
    use super::is_plain;

    #[test]
    fn a_special_character_is_found_wherever_it_stands() {
        for before in 0..40 {
            for after in 0..40 {
                let around = |middle| ["a".repeat(before), "b".repeat(after)].join(middle);
                assert!(is_plain(&around(" ")));
                for special in ["  ", "\n", "\\", "<", "{", "~", "é"] {
                    assert!(!is_plain(&around(special)), "{:?}", around(special));
                }
            }
        }
    }
}
