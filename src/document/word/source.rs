//! Writes a part as Jinja source, and refuses each tag that is where it cannot be filled.

use super::paragraphs::{BARE_TAGS, PARAGRAPHS, TEXTS};
use super::relationships::ADDRESS;
use super::tables::cell_instruction;
use super::tags::{Piece, Tag, first_tag, pieces, refuse_tags};
use super::xml::{Element, Node, escape_attribute, escape_text};
use crate::source::abridge;

/// What the text of a part's elements is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// Only text in paragraphs is for a reader.
    Markup,
    /// Properties, or the data that content controls show.
    Data,
}

/// The statements that have a matching `end…` tag.
const BLOCKS: [&str; 8] = [
    "if",
    "for",
    "set",
    "with",
    "macro",
    "call",
    "filter",
    "autoescape",
];

/// A block whose end has not been reached.
struct Block<'a> {
    keyword: String,
    quoted: String,
    path: Vec<&'a str>,
    /// The formatting of the run that its first tag is in.
    format: String,
    /// Whether a later tag of the block is in a run with other formatting.
    has_mixed_formats: bool,
}

struct Writer<'a> {
    source: String,
    content: Content,
    /// The names of the open elements, and last that of the attribute being written, if any.
    path: Vec<&'a str>,
    /// The formatting of the innermost open run.
    format: Option<&'a Element>,
    blocks: Vec<Block<'a>>,
    is_raw: bool,
    needs_filling: bool,
}

/// `None` if the part has no tags and no escapes.
pub(super) fn write(root: &Element, content: Content) -> Result<Option<String>, String> {
    let mut writer = Writer {
        source: String::new(),
        content,
        path: Vec::new(),
        format: None,
        blocks: Vec::new(),
        is_raw: false,
        needs_filling: false,
    };
    writer.element(root)?;
    if writer.is_raw {
        return Err("'{% raw %}' has no {% endraw %}".to_owned());
    }
    Ok(writer.needs_filling.then_some(writer.source))
}

/// Whether an attribute holds free text, so that any value is valid in it.
fn is_text_attribute(element: &str, attribute: &str) -> bool {
    match (element, attribute) {
        (_, ADDRESS) | ("w:fldSimple", "w:instr") => true,
        ("w:hyperlink", "w:tooltip" | "w:anchor") | ("a:hlinkClick", "tooltip") => true,
        ("w:listItem", "w:displayText" | "w:value") | (_, "w:lastValue") => true,
        (
            "w:tblCaption" | "w:tblDescription" | "w:alias" | "w:tag" | "w:docVar" | "w:default"
            | "w:listEntry" | "w:helpText" | "w:statusText",
            "w:val",
        ) => true,
        (_, "descr" | "title" | "name") if element.ends_with("Pr") => true,
        (_, "alt" | "title" | "o:title" | "string") => element.starts_with("v:"),
        _ => false,
    }
}

/// Whether a property must hold a date, a number or a truth value, so that text would damage it.
fn is_typed_property(element: &str) -> bool {
    match element.split_once(':') {
        Some(("vt", kind)) => !["lpwstr", "lpstr", "bstr"].contains(&kind),
        Some(("cp", name)) => ["revision", "lastPrinted"].contains(&name),
        Some((prefix, _)) => prefix == "dcterms",
        None => false,
    }
}

/// Braces that are not part of a tag must not look like one to Jinja.
fn without_braces(xml: &str) -> String {
    xml.replace('{', "&#123;")
}

impl<'a> Writer<'a> {
    fn element(&mut self, element: &'a Element) -> Result<(), String> {
        let name = element.name.as_str();
        if name == BARE_TAGS {
            return self.fillable(&element.text(), escape_text, Tags::InPlaceOfElement);
        }
        let outer_format = self.format;
        if name == "w:r" {
            self.format = element.child("w:rPr");
        }
        self.path.push(name);
        self.source.extend(["<", &without_braces(name)]);
        for (attribute, value) in &element.attributes {
            self.attribute(name, attribute, value)?;
        }
        self.source.push('>');
        for child in &element.children {
            match child {
                Node::Element(inner) => self.element(inner)?,
                Node::Text(text) => self.text(element, text)?,
            }
        }
        self.source.extend(["</", &without_braces(name), ">"]);
        self.path.pop();
        self.format = outer_format;
        Ok(())
    }

    fn attribute(&mut self, element: &str, name: &'a str, value: &str) -> Result<(), String> {
        self.source.extend([" ", &without_braces(name), "=\""]);
        let is_data = self.content == Content::Data && !name.starts_with("xmlns");
        if is_text_attribute(element, name) || (is_data && first_tag(value).is_some()) {
            self.path.push(name);
            self.fillable(value, escape_attribute, Tags::InText)?;
            self.path.pop();
        } else {
            refuse_tags(value, || {
                format!("the setting {} of {}", abridge(name), abridge(element))
            })?;
            self.source
                .push_str(&without_braces(&escape_attribute(value)));
        }
        self.source.push('"');
        Ok(())
    }

    fn text(&mut self, parent: &Element, text: &str) -> Result<(), String> {
        let is_fillable = match self.content {
            Content::Data => !is_typed_property(&parent.name) && first_tag(text).is_some(),
            Content::Markup => {
                (parent.is_any(&TEXTS) || parent.name == "w:instrText")
                    && self.path.iter().any(|name| PARAGRAPHS.contains(name))
            }
        };
        if is_fillable {
            return self.fillable(text, escape_text, Tags::InText);
        }
        refuse_tags(text, || format!("the element {}", abridge(&parent.name)))?;
        self.source.push_str(&without_braces(&escape_text(text)));
        Ok(())
    }

    fn fillable(
        &mut self,
        text: &str,
        escape: fn(&str) -> String,
        tags: Tags,
    ) -> Result<(), String> {
        for piece in pieces(text)? {
            self.needs_filling |= !matches!(piece, Piece::Words(_));
            let words = match &piece {
                Piece::Words(words) | Piece::Escape(words) => words,
                Piece::Tag(tag) => match (tag.statement(), tag.scope) {
                    (Some(("endraw", _)), _) if self.is_raw => {
                        self.is_raw = false;
                        ""
                    }
                    _ if self.is_raw => tag.written,
                    (_, Some(scope)) if tags == Tags::InText => {
                        return Err(format!("{} must be in a {}", tag.quoted(), scope.noun));
                    }
                    (Some(("raw", _)), _) => {
                        self.is_raw = true;
                        ""
                    }
                    _ => {
                        self.tag(tag)?;
                        ""
                    }
                },
            };
            self.source.push_str(&without_braces(&escape(words)));
        }
        Ok(())
    }

    fn tag(&mut self, tag: &Tag) -> Result<(), String> {
        let (keyword, rest) = tag.statement().unwrap_or_default();
        if let Some(instruction) = cell_instruction(keyword, rest) {
            if !self.path.contains(&"w:tc") || !self.is_in_run() {
                return Err(format!(
                    "{} must be in the text of a table cell",
                    tag.quoted()
                ));
            }
            let is_in_loop = self.blocks.iter().any(|block| block.keyword == "for");
            if ["vm", "hm"].contains(&keyword) && !is_in_loop {
                return Err(format!("{} must be in a for loop", tag.quoted()));
            }
            self.source.push_str(&instruction);
            return Ok(());
        }
        let ended = keyword.strip_prefix("end");
        let is_branch = ["elif", "else"].contains(&keyword);
        if let Some(block) = self
            .blocks
            .pop_if(|block| is_branch || ended == Some(block.keyword.as_str()))
        {
            return self.continue_block(block, tag);
        }
        let is_assignment =
            keyword == "set" && rest.split('|').take(1).any(|name| name.contains('='));
        if BLOCKS.contains(&keyword) && !is_assignment {
            self.blocks.push(Block {
                keyword: keyword.to_owned(),
                quoted: tag.quoted(),
                path: self.path.clone(),
                format: self.format_xml(),
                has_mixed_formats: false,
            });
        }
        self.source.push_str(&tag.source);
        Ok(())
    }

    /// Writes a block's `elif`, `else` or last tag.
    fn continue_block(&mut self, mut block: Block<'a>, tag: &Tag) -> Result<(), String> {
        if block.path != self.path {
            return Err(format!(
                "the block from {} to {} {}",
                block.quoted,
                tag.quoted(),
                super::repair::DIFFERENT_LEVELS
            ));
        }
        // Filling may jump from one tag of a block to another. The text after a tag must then not
        // take the formatting of the run that the jump was from.
        let format = self.format_xml();
        block.has_mixed_formats |= self.is_in_run() && format != block.format;
        if block.has_mixed_formats && block.keyword == "for" {
            self.start_run(&block.format);
        }
        self.source.push_str(&tag.source);
        if block.has_mixed_formats {
            self.start_run(&format);
        }
        if tag
            .statement()
            .is_some_and(|(keyword, _)| !keyword.starts_with("end"))
        {
            self.blocks.push(block);
        }
        Ok(())
    }

    fn is_in_run(&self) -> bool {
        self.path.ends_with(&["w:r", "w:t"])
    }

    fn format_xml(&self) -> String {
        without_braces(&self.format.map(Element::to_xml).unwrap_or_default())
    }

    fn start_run(&mut self, format: &str) {
        self.source
            .extend(["</w:t></w:r><w:r>", format, r#"<w:t xml:space="preserve">"#]);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Tags {
    InText,
    InPlaceOfElement,
}
