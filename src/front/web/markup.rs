//! Fits a document's HTML to the page.

use crate::document::Document;

/// The page's own headings take the first two levels, and its policy forbids `style` attributes,
/// so the script applies `data-style` in their place.
pub(super) fn html(document: &Document) -> String {
    let html = document.to_html();
    // Text and attributes have their angle brackets escaped, so each one here is part of a tag.
    let mut pieces = html.split('<');
    let mut fitted = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (tag, text) = piece.split_once('>').unwrap_or((piece, ""));
        let tag = match tag.as_bytes() {
            [b'h', level @ b'1'..=b'6'] => format!("h{}", demoted(*level)),
            [b'/', b'h', level @ b'1'..=b'6'] => format!("/h{}", demoted(*level)),
            _ => tag.replace(" style=\"", " data-style=\""),
        };
        fitted.extend(["<", &tag, ">", text]);
    }
    fitted
}

fn demoted(digit: u8) -> u8 {
    (digit - b'0' + 2).min(6)
}
