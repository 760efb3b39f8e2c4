//! Reads a filled part, and mends what leaving out rows and paragraphs can break.

use super::xml::{self, Element, Fault};

/// Ends a sentence about a block of tags.
pub(super) const DIFFERENT_LEVELS: &str = "starts and ends at different levels, such as inside and outside a table, link or field; \
    use {%p %} tags for whole paragraphs and {%tr %} tags for whole rows";

/// Word refuses a file in which one of these does not end with a paragraph.
const NEED_PARAGRAPH: [&str; 7] = [
    "w:tc",
    "w:hdr",
    "w:ftr",
    "w:footnote",
    "w:endnote",
    "w:comment",
    "w:txbxContent",
];

pub(super) fn unbalanced() -> String {
    format!("a block of tags {DIFFERENT_LEVELS}")
}

pub(super) fn parse_filled(xml: &str) -> Result<Element, String> {
    xml::parse(xml).map_err(|fault| match fault {
        Fault::Reference => {
            "a filter has changed Word's own markup; apply filters to values".to_owned()
        }
        Fault::Structure(_) => unbalanced(),
    })
}

/// Removes tables and rows that have no cells, and adds the paragraphs that Word requires.
pub(super) fn repair(element: &mut Element) {
    element.elements_mut().for_each(repair);
    element.remove_children(|child| child.is_any(&["w:tbl", "w:tr"]) && !child.contains("w:tc"));
    if element.is_any(&NEED_PARAGRAPH) && last_block(element) != Some("w:p") {
        element.push(Element::new("w:p"));
    }
}

/// The name of the last paragraph or table. A content control wraps these without being one.
fn last_block(parent: &Element) -> Option<&str> {
    parent.elements().rev().find_map(|child| {
        if child.is_any(&["w:p", "w:tbl"]) {
            Some(child.name.as_str())
        } else {
            last_block(child)
        }
    })
}
