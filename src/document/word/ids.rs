//! Gives each copy that a loop has made its own id. The first copy keeps the template's id.

use std::collections::{BTreeMap, BTreeSet};

use super::xml::{Element, Node};

pub(super) const PARAGRAPH: &str = "w14:paraId";
/// On a paragraph that has been given a new id, the id that it had in the template.
pub(super) const FORMER_PARAGRAPH: &str = "ys:paraId";

/// Hands out ids of one kind.
#[derive(Default)]
pub(super) struct Ids {
    /// The ids in the template, which no new id may equal.
    reserved: BTreeSet<String>,
    claimed: BTreeSet<String>,
    last: u32,
}

impl Ids {
    pub fn new<'a>(reserved: impl Iterator<Item = &'a str>) -> Ids {
        Ids {
            reserved: reserved.map(str::to_ascii_uppercase).collect(),
            ..Ids::default()
        }
    }

    /// `id` the first time that it is claimed, and after that a new id, which `spell` makes from a number.
    pub fn claim(&mut self, id: &str, spell: impl Fn(u32) -> String) -> String {
        if self.claimed.insert(id.to_owned()) {
            return id.to_owned();
        }
        loop {
            self.last += 1;
            let new = spell(self.last);
            if !self.reserved.contains(&new.to_ascii_uppercase()) {
                return new;
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Paragraph,
    Anchor,
    Drawing,
    Shape,
    Control,
    /// A tracked change, a bookmark or another range.
    Annotation,
    /// The name of a bookmark.
    Name,
}

impl Kind {
    /// The kind of id that an attribute holds, if it holds one that must be unique.
    fn of(element: &str, attribute: &str) -> Option<Kind> {
        Some(match (element, attribute) {
            (_, PARAGRAPH) => Kind::Paragraph,
            (_, "wp14:anchorId") => Kind::Anchor,
            ("wp:docPr", "id") => Kind::Drawing,
            ("v:shapetype", _) => return None,
            (_, "id" | "o:spid") if element.starts_with("v:") => Kind::Shape,
            ("w:id", "w:val") => Kind::Control,
            ("w:bookmarkStart", "w:name") => Kind::Name,
            (
                "w:ins" | "w:del" | "w:moveFrom" | "w:moveTo" | "w:cellIns" | "w:cellDel"
                | "w:cellMerge",
                "w:id",
            ) => Kind::Annotation,
            (_, "w:id") if element.ends_with("Change") || range_of(element, "Start").is_some() => {
                Kind::Annotation
            }
            _ => return None,
        })
    }

    fn spell(self, old: &str, number: u32) -> String {
        match self {
            Kind::Paragraph | Kind::Anchor => format!("{number:08X}"),
            Kind::Drawing | Kind::Control | Kind::Annotation => number.to_string(),
            Kind::Shape if old.starts_with("_x0000_") => format!("{old:.8}{}", 1024 + number),
            // Word allows a bookmark's name 40 characters.
            Kind::Shape | Kind::Name => format!("{old:.32}_{number}"),
        }
    }
}

/// The kind of range of which an element is the `end`, "Start" or "End". `notes` sees to comments.
fn range_of<'a>(element: &'a str, end: &str) -> Option<&'a str> {
    let range = element.strip_suffix(end)?;
    let is_range = ["w:bookmark", "w:perm"].contains(&range) || range.ends_with("Range");
    (is_range && range != "w:commentRange").then_some(range)
}

/// `stories` are the parts that hold the document's text, with the body first.
pub(super) fn make_unique(stories: &mut [&mut Element]) {
    let mut all: BTreeMap<Kind, Ids> = BTreeMap::new();
    for element in stories.iter().flat_map(|story| story.all()) {
        for (attribute, id) in &element.attributes {
            if let Some(kind) = Kind::of(&element.name, attribute) {
                all.entry(kind)
                    .or_default()
                    .reserved
                    .insert(id.to_ascii_uppercase());
            }
        }
    }
    for story in stories {
        // The new id of each range that has started and not ended, by its kind and old id.
        let mut open = BTreeMap::new();
        story.edit(&mut |element| {
            let old = element.get("w:id").unwrap_or_default().to_owned();
            renumber(element, &mut all);
            if let Some(range) = range_of(&element.name, "Start") {
                let new = element.get("w:id").unwrap_or_default();
                open.insert((range.to_owned(), old), new.to_owned());
            } else if let Some(range) = range_of(&element.name, "End") {
                match open.remove(&(range.to_owned(), old)) {
                    Some(new) => element.set("w:id", new),
                    None => drop(element.unset("w:id")),
                }
            }
        });
        mend_ranges(story);
    }
}

fn renumber(element: &mut Element, all: &mut BTreeMap<Kind, Ids>) {
    let mut former = None;
    for (attribute, id) in &mut element.attributes {
        if let Some(kind) = Kind::of(&element.name, attribute) {
            let new = all
                .entry(kind)
                .or_default()
                .claim(id, |number| kind.spell(id, number));
            let old = std::mem::replace(id, new);
            if kind == Kind::Paragraph {
                former = Some(old);
            }
        }
    }
    if let Some(former) = former {
        element.set(FORMER_PARAGRAPH, former);
    }
}

/// Removes each end of a range whose other end was left out. A bookmark that has lost its end is
/// closed at once instead, since a cross-reference may point to it.
fn mend_ranges(story: &mut Element) {
    let ends = story
        .all()
        .filter(|mark| range_of(&mark.name, "End").is_some());
    let ended: BTreeSet<_> = ends
        .filter_map(|end| end.get("w:id"))
        .map(str::to_owned)
        .collect();
    story.edit(&mut |parent| {
        for node in std::mem::take(&mut parent.children) {
            let Node::Element(mark) = node else {
                parent.children.push(node);
                continue;
            };
            let id = mark.get("w:id");
            let is_mark = ["Start", "End"]
                .iter()
                .any(|end| range_of(&mark.name, end).is_some());
            if !is_mark || id.is_some_and(|id| ended.contains(id)) {
                parent.push(mark);
            } else if mark.name == "w:bookmarkStart" {
                let end = Element::new("w:bookmarkEnd").with("w:id", id.unwrap_or_default());
                parent.push(mark);
                parent.push(end);
            }
        }
    });
}
