//! A Word template: the steps that turn its parts into Jinja source, and those that turn the filled
//! source back into a document.

use std::collections::{BTreeMap, BTreeSet};

use super::package::{self, Package};
use super::parts::{Parts, STORIES, split_name};
use super::relationships::{self, Uses};
use super::source::{self, Content};
use super::tags::{first_tag, refuse_tags};
use super::xml::{self, Element};
use super::{
    DECLARATION, comment_records, fields, ids, notes, paragraphs, repair, revisions, tables, values,
};
use crate::document::Prose;
use crate::source::abridge;

#[derive(Debug)]
pub(in crate::document) struct WordTemplate {
    package: Package,
    /// The parts that have no tags, but may change along with those that do.
    untagged: Parts,
    /// The parts that have tags, with the body first.
    tagged: Vec<TaggedPart>,
    uses: Uses,
}

#[derive(Debug)]
struct TaggedPart {
    name: String,
    region: &'static str,
    has_whole_fields: bool,
}

/// The Jinja source of one part.
pub(in crate::document) struct PartSource {
    pub source: String,
    /// The part's name in messages, such as "a header".
    pub region: &'static str,
}

impl WordTemplate {
    pub fn read(bytes: &[u8]) -> Result<(WordTemplate, Vec<PartSource>), String> {
        let package = Package::read(bytes)?;
        let mut parts = read_parts(&package)?;
        let uses = Uses::of(&parts);
        relationships::move_addresses_in(&mut parts)?;
        unbind_controls(&mut parts);
        // Once the notes are in the body, a fault in one would be placed there.
        for kind in &notes::KINDS {
            if let Some(part) = parts.beside_body(kind.part) {
                prepare(&mut part.clone())
                    .map_err(|cause| format!("in {}: {cause}", kind.region))?;
            }
        }
        for kind in &notes::KINDS {
            parts
                .with_body(kind.part, |body, part| kind.move_into(body, part))
                .transpose()?;
        }
        let mut names: Vec<String> = parts.trees.keys().cloned().collect();
        names.sort_by_key(|name| (*name != parts.body, !name.starts_with("word/")));
        let (mut tagged, mut sources) = (Vec::new(), Vec::new());
        for name in names {
            let Some(mut root) = parts.trees.remove(&name) else {
                continue;
            };
            let region = region(&name);
            let source = prepare(&mut root)
                .and_then(|()| source::write(&root, content(&name)))
                .map_err(|cause| format!("in {region}: {cause}"))?;
            if let Some(source) = source {
                sources.push(PartSource { source, region });
                let has_whole_fields = fields::are_whole(&root);
                tagged.push(TaggedPart {
                    name,
                    region,
                    has_whole_fields,
                });
            } else if may_change(&root) {
                parts.trees.insert(name, root);
            }
        }
        Ok((
            WordTemplate {
                package,
                untagged: parts,
                tagged,
                uses,
            },
            sources,
        ))
    }

    /// The document, given what came of filling each source that [`WordTemplate::read`] returned.
    pub fn write(&self, filled: &[Prose]) -> Result<Vec<u8>, String> {
        let mut parts = self.untagged.clone();
        for (part, prose) in self.tagged.iter().zip(filled) {
            let root = part
                .finish(prose)
                .map_err(|cause| format!("in {}: {cause}", part.region))?;
            parts.trees.insert(part.name.clone(), root);
        }
        for kind in notes::KINDS.iter().rev() {
            parts.with_body(kind.part, |body, part| kind.move_back(body, part));
        }
        parts.trees.values_mut().for_each(repair::repair);
        ids::make_unique(&mut parts.stories());
        comment_records::update(&mut parts);
        relationships::move_addresses_back(&mut parts);
        let unused = self.uses.remove_unused(&mut parts);
        let trees = parts.trees.iter();
        let changed: BTreeMap<_, _> = trees
            .map(|(name, root)| (name, format!("{DECLARATION}{}", root.to_xml())))
            .collect();
        let kept = self
            .package
            .parts
            .iter()
            .filter(|(name, _)| !unused.contains(name));
        package::zip(kept.map(|(name, original)| {
            (
                name.as_str(),
                changed
                    .get(name)
                    .map_or(original.as_slice(), String::as_bytes),
            )
        }))
    }
}

impl TaggedPart {
    fn finish(&self, filled: &Prose) -> Result<Element, String> {
        let mut root = repair::parse_filled(&values::marked(filled))?;
        if self.has_whole_fields && !fields::are_whole(&root) {
            return Err(repair::unbalanced());
        }
        tables::finish(&mut root)?;
        values::escape_values(&mut root)?;
        Ok(root)
    }
}

fn prepare(root: &mut Element) -> Result<(), String> {
    revisions::accept_at_tags(root);
    paragraphs::gather_tags(root)?;
    tables::note_widths(root);
    fields::check_codes(root)?;
    paragraphs::replace_elements(root)
}

/// A part's name without `word/`, its number and `.xml`.
fn stem(name: &str) -> &str {
    let stem = name
        .strip_prefix("word/")
        .unwrap_or(name)
        .trim_end_matches(".xml");
    stem.trim_end_matches(|c: char| c.is_ascii_digit())
}

/// The name in messages of a part that holds the document's text.
fn story_region(name: &str) -> Option<&'static str> {
    Some(match stem(name) {
        "document" => "the body",
        "header" => "a header",
        "footer" => "a footer",
        "footnotes" => "the footnotes",
        "endnotes" => "the endnotes",
        "comments" => "the comments",
        _ => return None,
    })
}

fn region(name: &str) -> &'static str {
    story_region(name).unwrap_or(match split_name(stem(name)) {
        ("docProps/", _) => "the document's properties",
        ("customXml/", _) => "the data of the content controls",
        ("glossary/", _) => "the building blocks",
        ("charts/", _) => "a chart",
        ("diagrams/", _) => "a diagram",
        (_, "numbering") => "the numbering",
        (_, "styles" | "stylesWithEffects") => "the styles",
        _ => "the document's settings",
    })
}

fn content(name: &str) -> Content {
    if name.starts_with("docProps/") || stem(name) == "customXml/item" {
        Content::Data
    } else {
        Content::Markup
    }
}

/// Whether filling other parts may change this one.
fn may_change(root: &Element) -> bool {
    root.is_any(&STORIES)
        || root.is_any(&comment_records::ROOTS)
        || root.is_any(&[relationships::LIST, relationships::CONTENT_TYPES])
}

fn read_parts(package: &Package) -> Result<Parts, String> {
    let mut trees = BTreeMap::new();
    for (name, bytes) in &package.parts {
        let is_xml = name.ends_with(".xml") || name.ends_with(".rels");
        let root = match str::from_utf8(bytes) {
            Ok(text) if is_xml => {
                xml::parse(text).map_err(|fault| format!("it is damaged ({fault})"))
            }
            _ => Err(format!("its part {} is not UTF-8 text", abridge(name))),
        };
        match (root, story_region(name)) {
            (Ok(root), _) => drop(trees.insert(name.clone(), root)),
            (Err(cause), Some(region)) => return Err(format!("in {region}: {cause}")),
            (Err(_), None) => refuse_tags_in_file(name, bytes)?,
        }
    }
    let body = trees
        .iter()
        .find(|(name, root)| stem(name) == "document" && root.child("w:body").is_some());
    match body.map(|(name, _)| name.clone()) {
        Some(body) => Ok(Parts { trees, body }),
        None => Err("it is a zip file, but has no Word document inside".to_owned()),
    }
}

/// Searches an embedded file, such as a chart's workbook or an inserted web page.
fn refuse_tags_in_file(name: &str, bytes: &[u8]) -> Result<(), String> {
    let files = match Package::read(bytes) {
        Ok(inner) => inner.parts.into_iter().map(|(_, file)| file).collect(),
        Err(_) => vec![bytes.to_vec()],
    };
    for file in files {
        let text = match encoding_rs::Encoding::for_bom(&file) {
            Some((encoding, _)) => encoding.decode(&file).0,
            // A picture or other binary file may have braces by chance.
            None if file.contains(&0) => continue,
            None => String::from_utf8_lossy(&file),
        };
        let text = match xml::parse(&text) {
            Ok(root) => root.all().map(Element::text).collect(),
            // RTF has braces of its own, and escapes those of its text.
            Err(_) if text.starts_with("{\\rtf") => text
                .replace("\\{", "\u{1}")
                .replace('{', "")
                .replace('\u{1}', "{")
                .replace("\\}", "}"),
            Err(_) => text.into_owned(),
        };
        refuse_tags(&text, || format!("the embedded file {}", abridge(name)))?;
    }
    Ok(())
}

/// On opening a document, Word replaces the text of a bound content control with the property or
/// data that it is bound to. A control whose tags are not also in that data must not stay bound.
fn unbind_controls(parts: &mut Parts) {
    let data = parts
        .trees
        .iter()
        .filter(|(name, _)| content(name) == Content::Data);
    let stored: BTreeSet<String> = data
        .flat_map(|(_, root)| root.all())
        .map(Element::text)
        .collect();
    for story in parts.stories() {
        story.edit(&mut |control| {
            let Some(shown) = control.child("w:sdtContent") else {
                return;
            };
            let text: String = shown
                .all()
                .filter(|any| any.name == "w:t")
                .map(Element::text)
                .collect();
            if first_tag(&text).is_some()
                && !stored.contains(&text)
                && let Some(properties) = control.child_mut("w:sdtPr")
            {
                properties.remove_children(|property| property.name.ends_with(":dataBinding"));
            }
        });
    }
}
