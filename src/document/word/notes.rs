//! Makes footnotes, endnotes and reviewers' comments follow the text that they belong to.
//!
//! Word keeps each kind in a part of its own. Before filling, each note is moved inside its
//! reference in the body. It is then left out or repeated with its clause, and sees the same loop
//! variables. After filling, the notes that remain are moved back.

use std::collections::{BTreeMap, BTreeSet};

use super::paragraphs::VISIBLE;
use super::xml::{Element, Node};
use crate::source::limits;

pub(super) struct Kind {
    /// The name of the root element of its part.
    pub part: &'static str,
    pub note: &'static str,
    reference: &'static str,
    /// The part's name in messages.
    pub region: &'static str,
}

const FOOTNOTES: Kind = Kind {
    part: "w:footnotes",
    note: "w:footnote",
    reference: "w:footnoteReference",
    region: "the footnotes",
};
const ENDNOTES: Kind = Kind {
    part: "w:endnotes",
    note: "w:endnote",
    reference: "w:endnoteReference",
    region: "the endnotes",
};
pub(super) const COMMENTS: Kind = Kind {
    part: "w:comments",
    note: "w:comment",
    reference: "w:commentReference",
    region: "the comments",
};
/// Comments are last, since a footnote or endnote may have them.
pub(super) const KINDS: [Kind; 3] = [FOOTNOTES, ENDNOTES, COMMENTS];

const RANGE: [&str; 2] = ["w:commentRangeStart", "w:commentRangeEnd"];
/// Marks a comment that is about some text, rather than a point between two words.
const ON_TEXT: &str = "ys:on-text";

/// The notes that a place in the body's Jinja source is in, if any, in words for a message.
/// `before` is the source up to that place.
pub(in crate::document) fn notes_at(before: &str) -> Option<&'static str> {
    let is_open = |kind: &&Kind| {
        before.rfind(&format!("<{} ", kind.note)) > before.rfind(&format!("</{}>", kind.note))
    };
    KINDS.iter().rfind(is_open).map(|kind| kind.region)
}

fn is_visible(element: &Element) -> bool {
    element.is_any(&VISIBLE) && (element.name != "w:t" || !element.text().trim().is_empty())
}

/// For each comment reference in order, whether its range starts before it and covers anything.
fn ranges_with_text(body: &Element) -> Vec<bool> {
    fn search<'a>(
        parent: &'a Element,
        seen: &mut usize,
        starts: &mut BTreeMap<Option<&'a str>, usize>,
        found: &mut Vec<bool>,
    ) {
        for element in parent.elements() {
            *seen += usize::from(is_visible(element));
            if element.name == COMMENTS.reference {
                found.push(
                    starts
                        .remove(&element.get("w:id"))
                        .is_some_and(|start| start < *seen),
                );
            } else if element.name == RANGE[0] {
                starts.insert(element.get("w:id"), *seen);
            } else {
                search(element, seen, starts, found);
            }
        }
    }
    let mut found = Vec::new();
    search(body, &mut 0, &mut BTreeMap::new(), &mut found);
    found
}

impl Kind {
    pub fn move_into(&self, body: &mut Element, part: &mut Element) -> Result<(), String> {
        let notes: BTreeMap<_, _> = part
            .elements()
            .map(|note| (note.get("w:id"), note))
            .collect();
        let (mut moved, mut room) = (BTreeSet::new(), limits::TEMPLATE_BYTES);
        let mut on_text = ranges_with_text(body).into_iter();
        for reference in body.outermost(&[self.reference], &[]) {
            let is_on_text = self.note == COMMENTS.note && on_text.next() == Some(true);
            let Some(id) = reference.get("w:id").map(str::to_owned) else {
                continue;
            };
            let Some(&note) = notes.get(&Some(id.as_str())) else {
                continue;
            };
            room = room
                .checked_sub(note.to_xml().len())
                .ok_or_else(|| format!("{} are referred to too many times", self.region))?;
            if is_on_text {
                reference.set(ON_TEXT, "");
            }
            reference.children = vec![Node::Element(note.clone())];
            moved.insert(id);
        }
        part.remove_children(|note| note.get("w:id").is_some_and(|id| moved.contains(id)));
        Ok(())
    }

    /// Numbers the notes afresh in the order of the text, which some readers rely on.
    pub fn move_back(&self, body: &mut Element, part: &mut Element) {
        let highest = part.elements().filter_map(|note| note.number("w:id")).max();
        let mut next = u64::from(highest.unwrap_or(0)) + 1;
        if self.note == COMMENTS.note {
            return move_comments_back(body, part, next);
        }
        for reference in body.outermost(&[self.reference], &[]) {
            if let Some(note) = take_note(reference, next) {
                part.push(note);
                next += 1;
            }
        }
    }
}

fn take_note(reference: &mut Element, id: u64) -> Option<Element> {
    let note = std::mem::take(reference.elements_mut().next()?);
    reference.children.clear();
    reference.set("w:id", id);
    Some(note.with("w:id", id))
}

/// A comment is left out if the text that it was about is, even where its reference remains.
fn move_comments_back(body: &mut Element, part: &mut Element, mut next: u64) {
    const UNWANTED: &str = "ys:unwanted";
    let unmoved: BTreeSet<_> = part
        .elements()
        .filter_map(|note| note.number("w:id"))
        .collect();
    let mut has_text = ranges_with_text(body).into_iter();
    // The ends of the ranges whose references have not been reached.
    let mut waiting: BTreeMap<Option<u32>, [Option<&mut Element>; 2]> = BTreeMap::new();
    for mark in body.outermost(&[RANGE[0], RANGE[1], COMMENTS.reference], &[]) {
        let id = mark.number("w:id");
        let is_reference = mark.name == COMMENTS.reference;
        let has_lost_text =
            is_reference && has_text.next() == Some(false) && mark.get(ON_TEXT).is_some();
        if id.is_some_and(|id| unmoved.contains(&id)) {
            continue;
        }
        mark.set(UNWANTED, "");
        if !is_reference {
            let end = usize::from(mark.name == RANGE[1]);
            waiting.entry(id).or_default()[end] = Some(mark);
            continue;
        }
        let range = waiting.remove(&id);
        if !has_lost_text && let Some(comment) = take_note(mark, next) {
            mark.unset(UNWANTED);
            if let Some([Some(start), Some(end)]) = range {
                for end in [start, end] {
                    end.unset(UNWANTED);
                    end.set("w:id", next);
                }
            }
            part.push(comment);
            next += 1;
        }
    }
    body.remove_all(|mark| mark.get(UNWANTED).is_some());
}
