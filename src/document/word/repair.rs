//! Checks a filled part, and mends what leaving out rows and paragraphs can break.

use quick_xml::Reader;
use quick_xml::events::Event;

const UNBALANCED_TAGS: &str = "a block of tags starts and ends at different levels, such as inside and outside a table or link; \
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

struct OpenElement {
    /// Where the element starts in the repaired text.
    start: usize,
    ends_with_paragraph: bool,
    has_cells: bool,
}

/// Removes tables and rows that have no cells, and adds the paragraphs that Word requires. An error
/// means that the XML is no longer well formed.
pub(in crate::document) fn repair(xml: &str) -> Result<String, String> {
    let mut reader = Reader::from_str(xml);
    let (mut repaired, mut open) = (String::with_capacity(xml.len()), Vec::<OpenElement>::new());
    loop {
        let from = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|_| UNBALANCED_TAGS)?;
        let markup = xml
            .get(from..reader.buffer_position() as usize)
            .unwrap_or_default();
        match &event {
            Event::Eof if open.is_empty() => return Ok(repaired),
            Event::Eof => return Err(UNBALANCED_TAGS.to_owned()),
            Event::GeneralRef(_) if quick_xml::escape::unescape(markup).is_err() => {
                return Err(
                    "a filter or raw block has changed Word's own markup; apply filters to values"
                        .to_owned(),
                );
            }
            Event::Start(_) => open.push(OpenElement {
                start: repaired.len(),
                ends_with_paragraph: false,
                has_cells: false,
            }),
            Event::Empty(element) => record_child(&mut open, element.name().as_ref()),
            Event::End(element) => {
                let (name, closed) = (element.name(), open.pop().ok_or(UNBALANCED_TAGS)?);
                let name: &str = name.as_ref();
                if ["w:tbl", "w:tr"].contains(&name) && !closed.has_cells {
                    repaired.truncate(closed.start);
                    continue;
                }
                if NEED_PARAGRAPH.contains(&name) && !closed.ends_with_paragraph {
                    repaired.push_str("<w:p/>");
                }
                record_child(&mut open, name);
                if let Some(parent) = open.last_mut() {
                    parent.has_cells |= closed.has_cells;
                    // A content control wraps paragraphs without being one.
                    if name != "w:tbl" && name != "w:tc" {
                        parent.ends_with_paragraph |= closed.ends_with_paragraph;
                    }
                }
            }
            _ => {}
        }
        repaired.push_str(markup);
    }
}

/// Tells the innermost open element of a child that has ended.
fn record_child(open: &mut [OpenElement], child: &str) {
    if let Some(parent) = open.last_mut() {
        parent.has_cells |= child == "w:tc";
        parent.ends_with_paragraph =
            child == "w:p" || (parent.ends_with_paragraph && child != "w:tbl");
    }
}
