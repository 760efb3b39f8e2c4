//! What date and time styles have in common: elements among literal text.

use crate::value::text::{after, split_digits};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece<E> {
    Element(E),
    Literal(String),
}

/// Splits a style into pieces. A word counts only if it is elements from end to end, so the "th" of
/// "the" is literal. `elements` lists a spelling before any that starts it.
pub(super) fn split<E: Copy>(style: &str, elements: &[(&str, E)]) -> Vec<Piece<E>> {
    let mut pieces = Vec::new();
    let mut rest = style;
    while let Some(first) = rest.chars().next() {
        if let Some((found, after)) = word_of_elements(rest, elements) {
            pieces.extend(found.into_iter().map(Piece::Element));
            rest = after;
            continue;
        }
        let word = rest
            .find(|character: char| !character.is_alphabetic())
            .unwrap_or(rest.len());
        let (literal, after) = rest.split_at(word.max(first.len_utf8()));
        match pieces.last_mut() {
            Some(Piece::Literal(text)) => text.push_str(literal),
            _ => pieces.push(Piece::Literal(literal.to_owned())),
        }
        rest = after;
    }
    pieces
}

fn word_of_elements<'a, E: Copy>(
    mut text: &'a str,
    elements: &[(&str, E)],
) -> Option<(Vec<E>, &'a str)> {
    let mut found = Vec::new();
    loop {
        let (element, rest) = elements
            .iter()
            .find_map(|(spelling, element)| Some((*element, text.strip_prefix(spelling)?)))?;
        found.push(element);
        if !rest.starts_with(char::is_alphabetic) {
            return Some((found, rest));
        }
        text = rest;
    }
}

/// Whether a style has a part from some other notation, such as the `d` of `d/m/yyyy`, which would
/// be copied and not filled in. Such a part is one of `letters`, perhaps repeated.
pub(super) fn has_foreign_part<E>(pieces: &[Piece<E>], letters: &[char]) -> bool {
    let is_foreign = |word: &str| {
        letters.iter().any(|&letter| {
            !word.is_empty() && word.chars().all(|c| c.eq_ignore_ascii_case(&letter))
        })
    };
    pieces.iter().any(|piece| matches!(piece, Piece::Literal(text) if text.split([' ', '/', ':', ',', '-']).any(is_foreign)))
}

/// Passes over literal text in an answer, ignoring letter case and the space around it.
pub(super) fn skip_literal<'a>(text: &'a str, literal: &str) -> Option<&'a str> {
    after(text.trim_start(), literal.trim()).map(str::trim_start)
}

/// Splits off exactly `width` digits, even if more digits follow.
pub(super) fn take_exact_digits(text: &str, width: usize) -> Option<(&str, &str)> {
    (split_digits(text).0.len() >= width).then(|| text.split_at(width))
}

/// Splits off a number of up to `width` digits. A number that touches another in the style, as in
/// `DDMM`, must have all `width` digits, since nothing else shows where it ends.
pub(super) fn take_digits(text: &str, width: usize, touches: bool) -> Option<(&str, &str)> {
    if touches {
        return take_exact_digits(text, width);
    }
    let (digits, rest) = split_digits(text);
    (1..=width)
        .contains(&digits.len())
        .then_some((digits, rest))
}

/// Whether the piece at `index` has a number directly on either side, and so needs all its digits.
pub(super) fn touches_number<E: Copy>(
    pieces: &[Piece<E>],
    index: usize,
    is_number: impl Fn(E) -> bool,
) -> bool {
    [index.checked_sub(1), Some(index + 1)]
        .into_iter()
        .filter_map(|neighbour| pieces.get(neighbour?))
        .any(|piece| matches!(piece, Piece::Element(element) if is_number(*element)))
}
