//! Tags in the codes of fields, such as `HYPERLINK "mailto:{{ email }}"`.

use super::paragraphs::PARAGRAPHS;
use super::tags::{first_tag, ranges, refuse_tags};
use super::xml::Element;

/// A value in one of these would choose a file to read or a command to run.
const OUTSIDE_THE_DOCUMENT: [&str; 11] = [
    "DATABASE",
    "DDE",
    "DDEAUTO",
    "IMPORT",
    "INCLUDE",
    "INCLUDEPICTURE",
    "INCLUDETEXT",
    "LINK",
    "MACROBUTTON",
    "PRINT",
    "RD",
];

/// Puts each stretch of code that has a tag into the first of its runs.
pub(super) fn gather_codes(paragraph: &mut Element) {
    let mut items = paragraph.outermost(&["w:instrText", "w:fldChar"], &PARAGRAPHS);
    for stretch in items.split_mut(|item| item.name == "w:fldChar") {
        let mut code = decode_tags(&stretch.iter().map(|item| item.text()).collect::<String>());
        if code.contains('{') {
            for item in stretch {
                item.set_text(&std::mem::take(&mut code));
            }
        }
    }
}

/// Restores the tags in an address, which Word saves as `%7b%7b%20name%20%7d%7d`. The rest of the
/// address stays encoded.
pub(super) fn decode_tags(address: &str) -> String {
    if !address.contains('%') {
        return address.to_owned();
    }
    // `starts` holds the place in `address` of each decoded byte.
    let (mut decoded, mut starts, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(&byte) = address.as_bytes().get(at) {
        let digits = address.get(at + 1..at + 3).unwrap_or_default();
        starts.push(at);
        match u8::from_str_radix(digits, 16) {
            Ok(encoded) if byte == b'%' && !digits.starts_with('+') => {
                decoded.push(encoded);
                at += 3;
            }
            _ => {
                decoded.push(byte);
                at += 1;
            }
        }
    }
    starts.push(at);
    // Bytes beyond ASCII are masked, so that places stay the same even if they are not UTF-8.
    let masked: String = decoded
        .iter()
        .map(|&byte| char::from(byte.min(0x7F)))
        .collect();
    let (mut restored, mut copied) = (String::new(), 0);
    for tag in ranges(&masked) {
        let written = &address[starts[tag.start]..starts[tag.end]];
        if written.starts_with('%') || written.contains("%20") {
            restored.push_str(&address[copied..starts[tag.start]]);
            copied = starts[tag.end];
            restored.push_str(&String::from_utf8_lossy(&decoded[tag]));
        }
    }
    restored + &address[copied..]
}

/// Replaces each piece of field code. `change` is given the code of the same field that comes
/// before the piece, and the piece.
pub(super) fn edit_codes(
    root: &mut Element,
    mut change: impl FnMut(&str, &str) -> Result<String, String>,
) -> Result<(), String> {
    let mut open: Vec<String> = Vec::new();
    root.try_edit(&mut |element| {
        match (element.name.as_str(), element.get("w:fldCharType")) {
            ("w:fldChar", Some("begin")) => open.push(String::new()),
            ("w:fldChar", Some("end")) => drop(open.pop()),
            ("w:instrText", _) => {
                let code = change(open.last().map_or("", String::as_str), &element.text())?;
                element.set_text(&code);
                if let Some(before) = open.last_mut() {
                    before.push_str(&code);
                }
            }
            ("w:fldSimple", _) => {
                let code = change("", element.get("w:instr").unwrap_or_default())?;
                element.set("w:instr", code);
            }
            _ => {}
        }
        Ok(())
    })
}

/// The word that says what kind of field a code is, in capitals.
pub(super) fn kind(code: &str) -> String {
    let word = code.trim_start().split([' ', '"']).next();
    word.unwrap_or_default().to_ascii_uppercase()
}

/// Refuses the tags by which an answer could decide what a field does.
pub(super) fn check_codes(root: &mut Element) -> Result<(), String> {
    edit_codes(root, |before, code| {
        let code = decode_tags(code);
        if first_tag(&code).is_some() {
            let kind = kind(&format!("{before}{code}"));
            if kind.contains('{') && !kind.starts_with('=') {
                refuse_tags(&code, || "the name of a field".to_owned())?;
            }
            if OUTSIDE_THE_DOCUMENT.contains(&kind.as_str()) {
                refuse_tags(&code, || {
                    format!("the field {kind}, where an answer would choose a file or a command")
                })?;
            }
        }
        Ok(code)
    })
}

/// Whether each field that begins also ends.
pub(super) fn are_whole(root: &Element) -> bool {
    let mut open = 0;
    for kind in root
        .all()
        .filter_map(|element| element.get("w:fldCharType"))
    {
        match kind {
            "begin" => open += 1,
            _ if open == 0 => return false,
            "end" => open -= 1,
            _ => {}
        }
    }
    open == 0
}
