//! Accepts the tracked changes that touch a tag, so that tags are read as their author now sees them.
//!
//! An insertion and a deletion that have no unchanged text between them are one change. Changes
//! that touch no tag stay tracked.

use std::collections::BTreeSet;

use super::fields::decode_tags;
use super::tags::{first_tag, ranges};
use super::xml::{Element, Node};

const INSERTIONS: [&str; 3] = ["w:ins", "w:moveTo", "w:cellIns"];
const DELETIONS: [&str; 3] = ["w:del", "w:moveFrom", "w:cellDel"];
const TEXTS: [&str; 5] = ["w:t", "m:t", "w:delText", "w:instrText", "w:delInstrText"];
/// The attribute that numbers the change of a paragraph to which a revision belongs.
const CHANGE: &str = "ys:change";

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unchanged,
    Inserted,
    Deleted,
}

/// The texts of a paragraph, each with the number of the change that it is in or comes before.
#[derive(Default)]
struct History {
    texts: Vec<(String, State, u32)>,
    change: u32,
}

/// Returns whether any change inside `parent` was accepted.
pub(super) fn accept_at_tags(parent: &mut Element) -> bool {
    let mut has_accepted = false;
    // The content of a paragraph whose end was deleted, which joins the next paragraph.
    let mut carried = Vec::new();
    let last_paragraph = parent
        .children
        .iter()
        .rposition(|node| node.element().is_some_and(|element| element.name == "w:p"));
    let mut nodes = std::mem::take(&mut parent.children)
        .into_iter()
        .enumerate()
        .peekable();
    while let Some((at, mut node)) = nodes.next() {
        let Some(element) = node.element_mut() else {
            parent.children.push(node);
            continue;
        };
        let mut is_touched = accept_at_tags(element);
        if element.name == "w:p" {
            is_touched = accept_in_paragraph(element);
            let start = usize::from(element.child("w:pPr").is_some()).min(element.children.len());
            element.children.splice(start..start, carried.drain(..));
        }
        has_accepted |= is_touched;
        if is_touched && accept_own_mark(element) == State::Deleted {
            let next = nodes.peek().and_then(|(_, next)| next.element());
            let can_join =
                Some(at) < last_paragraph && next.is_none_or(|next| next.name != "w:tbl");
            if element.name != "w:p" || !element.contains("w:r") {
                continue;
            }
            if can_join {
                element.remove_children(|child| child.name == "w:pPr");
                carried = std::mem::take(&mut element.children);
                continue;
            }
        }
        parent.children.push(node);
    }
    has_accepted
}

/// Takes off the mark that says a whole paragraph, row or cell was inserted or deleted.
fn accept_own_mark(element: &mut Element) -> State {
    let properties = match element.name.as_str() {
        "w:p" => element
            .child_mut("w:pPr")
            .and_then(|own| own.child_mut("w:rPr")),
        "w:tr" => element.child_mut("w:trPr"),
        "w:tc" => element.child_mut("w:tcPr"),
        _ => None,
    };
    let Some(properties) = properties else {
        return State::Unchanged;
    };
    let is_deleted = properties.elements().any(|mark| mark.is_any(&DELETIONS));
    properties.remove_children(|mark| mark.is_any(&INSERTIONS) || mark.is_any(&DELETIONS));
    if is_deleted {
        State::Deleted
    } else {
        State::Unchanged
    }
}

fn accept_in_paragraph(paragraph: &mut Element) -> bool {
    let mut history = History::default();
    history.read(paragraph, State::Unchanged);
    let mut accepted = history.changes_at_tags(State::Deleted);
    accepted.extend(history.changes_at_tags(State::Inserted));
    if accepted.is_empty() {
        return false;
    }
    accept(paragraph, &accepted);
    if !paragraph.contains("w:moveFrom") && !paragraph.contains("w:moveTo") {
        paragraph.remove_children(|child| child.name.starts_with("w:move"));
    }
    true
}

fn accept(parent: &mut Element, accepted: &BTreeSet<u32>) {
    for mut node in std::mem::take(&mut parent.children) {
        if let Node::Element(element) = &mut node
            && element.name != "w:p"
        {
            accept(element, accepted);
            if element
                .number(CHANGE)
                .is_some_and(|change| accepted.contains(&change))
            {
                if element.is_any(&INSERTIONS) {
                    parent.children.append(&mut element.children);
                }
                continue;
            }
        }
        parent.children.push(node);
    }
}

impl History {
    fn read(&mut self, parent: &mut Element, state: State) {
        for child in parent.elements_mut() {
            if child.is_any(&TEXTS) {
                let text = child.text();
                if state == State::Unchanged && !text.is_empty() {
                    self.change += 1;
                }
                self.texts.push((decode_tags(&text), state, self.change));
            } else if child.is_any(&DELETIONS) {
                child.set(CHANGE, self.change);
                self.read(child, State::Deleted);
            } else if child.is_any(&INSERTIONS) && state != State::Deleted {
                child.set(CHANGE, self.change);
                self.read(child, State::Inserted);
            } else if !child.is_any(&["w:p", "w:pPr"]) {
                self.read(child, state);
            }
        }
    }

    /// The changes in or across a tag, in the text as it reads without what is `hidden`.
    fn changes_at_tags(&self, hidden: State) -> BTreeSet<u32> {
        let (mut whole, mut changed) = (String::new(), Vec::new());
        for (text, state, change) in &self.texts {
            let start = whole.len();
            if *state != hidden {
                whole.push_str(text);
            }
            if *state != State::Unchanged {
                changed.push((start..whole.len(), *change, text));
            }
        }
        let tags = ranges(&whole);
        changed.retain(|(range, _, text)| {
            let next = tags.get(tags.partition_point(|tag| tag.end <= range.start));
            next.is_some_and(|tag| tag.start < range.end) || first_tag(text).is_some()
        });
        changed.into_iter().map(|(_, change, _)| change).collect()
    }
}
