//! Word's DOCX format: writing new documents, and preparing templates. A DOCX file is a zip
//! (`package`) of XML parts.
//!
//! To write a document, `body` turns its clauses into paragraphs and tables, and `lists` defines
//! their numbering, so that Word renumbers them when they are edited. This file adds the fixed parts.
//!
//! To fill a template, `template` takes these steps, on `parts` that are held as `xml` trees:
//!
//! 1. What must follow a clause moves into it: `notes`, and the addresses in `relationships`.
//! 2. `revisions` accepts the tracked changes that touch `tags`. `paragraphs` and `fields` put back
//!    together the tags that Word has cut into runs.
//! 3. `source` writes each part as Jinja source, which `document::template` fills.
//! 4. `tables` merges cells and fits grids, and `values` escapes each value for its place.
//! 5. Notes and addresses move back. `repair`, `ids` and `comment_records` mend what leaving out
//!    and repeating have broken, since Word refuses a file with an empty cell or a repeated id.

mod body;
mod comment_records;
mod fields;
mod ids;
mod lists;
mod notes;
mod package;
mod paragraphs;
mod parts;
mod relationships;
mod repair;
mod revisions;
mod source;
mod tables;
mod tags;
mod template;
mod values;
mod xml;

pub(super) use notes::notes_at;
pub(super) use tags::straighten_tags;
pub(super) use template::WordTemplate;

use super::{Document, escape};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const MAIN: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
/// One step of indent, in twentieths of a point.
const STEP: usize = 567;
const A4_PAGE: &str = r#"<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440" w:header="708" w:footer="708" w:gutter="0"/></w:sectPr>"#;
/// The width between that page's margins.
const TEXT_WIDTH: usize = 9026;

pub(super) fn write(document: &Document) -> Result<Vec<u8>, String> {
    let body = body::Body::of(document);
    let root = |name: &str, content: &str| {
        format!(r#"<w:{name} xmlns:w="{MAIN}" xmlns:r="{RELATION}">{content}</w:{name}>"#)
    };
    let links = body.links.iter().enumerate().map(|(index, address)| {
        let address = escape::xml(&address.replace(' ', "%20"));
        format!(r#"<Relationship Id="link{index}" Type="{RELATION}/hyperlink" Target="{address}" TargetMode="External"/>"#)
    });
    let own_parts =
        ["styles", "numbering", "settings"].map(|name| relationship(name, &format!("{name}.xml")));
    let parts = [
        ("[Content_Types].xml", content_types()),
        (
            "_rels/.rels",
            relationships(relationship("officeDocument", "word/document.xml")),
        ),
        (
            "word/_rels/document.xml.rels",
            relationships(own_parts.into_iter().chain(links).collect()),
        ),
        (
            "word/document.xml",
            root(
                "document",
                &format!("<w:body>{}{A4_PAGE}</w:body>", body.xml),
            ),
        ),
        (
            "word/styles.xml",
            root("styles", include_str!("styles.xml")),
        ),
        ("word/numbering.xml", root("numbering", &body.lists.xml())),
        ("word/settings.xml", root("settings", CURRENT_WORD)),
    ];
    let parts = parts.map(|(name, xml)| (name, format!("{DECLARATION}{xml}")));
    package::zip(parts.iter().map(|(name, xml)| (*name, xml.as_bytes())))
}

/// Without this, Word opens the file in its compatibility mode.
const CURRENT_WORD: &str = r#"<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>"#;

fn relationship(kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="{kind}" Type="{RELATION}/{kind}" Target="{target}"/>"#)
}

fn relationships(list: String) -> String {
    format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{list}</Relationships>"#)
}

fn content_types() -> String {
    let overrides = ["document.main", "styles", "numbering", "settings"].map(|kind| {
        let part = kind.trim_end_matches(".main");
        format!(r#"<Override PartName="/word/{part}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml"/>"#)
    });
    format!(
        r#"<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>{}</Types>"#,
        overrides.concat()
    )
}
