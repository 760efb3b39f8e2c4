//! A part's XML as a tree that can be edited. Names keep the prefixes that Word gives them.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::document::escape::{reference, replacing};
use crate::source::limits;

/// Starts the name of an element or attribute that carries a fact about the template through the
/// filling. None is written to the result.
pub(super) const PRIVATE: &str = "ys:";

#[derive(Clone, Debug, Default)]
pub(super) struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
}

#[derive(Clone, Debug)]
pub(super) enum Node {
    Element(Element),
    Text(String),
}

pub(super) enum Fault {
    /// An `&` starts no known reference.
    Reference,
    Structure(String),
}

impl std::fmt::Display for Fault {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Fault::Reference => out.write_str("it has an unknown character reference"),
            Fault::Structure(cause) => out.write_str(cause),
        }
    }
}

fn structure(cause: impl ToString) -> Fault {
    Fault::Structure(cause.to_string())
}

/// The root element. XML comments and processing instructions are left out.
pub(super) fn parse(xml: &str) -> Result<Element, Fault> {
    let mut reader = Reader::from_str(xml.trim_start_matches('\u{FEFF}'));
    let (mut current, mut parents) = (Element::default(), Vec::new());
    loop {
        match reader.read_event().map_err(structure)? {
            Event::Start(_) if parents.len() >= limits::NESTING => {
                return Err(structure("its elements are nested too deeply"));
            }
            Event::Start(start) => parents.push(std::mem::replace(&mut current, opened(&start)?)),
            Event::Empty(start) => current.push(opened(&start)?),
            Event::End(_) => {
                let parent = parents.pop().ok_or_else(|| structure("it ends twice"))?;
                let closed = std::mem::replace(&mut current, parent);
                current.push(closed);
            }
            Event::Text(text) => current.push_text(&text.xml10_content()),
            Event::CData(text) => current.push_text(&text.xml10_content()),
            Event::GeneralRef(name) => {
                let written = format!("&{};", &*name);
                current.push_text(&unescape(&written).map_err(|_| Fault::Reference)?);
            }
            Event::Eof if parents.is_empty() => break,
            Event::Eof => return Err(structure("it ends too soon")),
            _ => {}
        }
    }
    let mut roots = current.elements_mut();
    match (roots.next(), roots.next()) {
        (Some(root), None) => Ok(std::mem::take(root)),
        _ => Err(structure("it must have one root element")),
    }
}

fn opened(start: &BytesStart) -> Result<Element, Fault> {
    let mut element = Element::new(start.name().0);
    for attribute in start.attributes() {
        let attribute = attribute.map_err(structure)?;
        let written = attribute.value.replace(['\n', '\r', '\t'], " ");
        let value = unescape(&written).map_err(|_| Fault::Reference)?;
        let name = attribute.key.0.to_owned();
        element.attributes.push((name, value.into_owned()));
    }
    Ok(element)
}

pub(super) fn escape_text(text: &str) -> String {
    replacing(text, |character| match character {
        '&' => Some("&amp;".into()),
        '<' => Some("&lt;".into()),
        '>' => Some("&gt;".into()),
        '\r' => Some(reference(character)),
        _ => None,
    })
}

pub(super) fn escape_attribute(text: &str) -> String {
    replacing(&escape_text(text), |character| match character {
        '"' => Some("&quot;".into()),
        '\n' | '\t' => Some(reference(character)),
        _ => None,
    })
}

impl Node {
    pub fn element(&self) -> Option<&Element> {
        match self {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        }
    }

    pub fn element_mut(&mut self) -> Option<&mut Element> {
        match self {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        }
    }
}

impl Element {
    pub fn new(name: &str) -> Element {
        Element {
            name: name.to_owned(),
            ..Element::default()
        }
    }

    pub fn with(mut self, attribute: &str, value: impl ToString) -> Element {
        self.set(attribute, value);
        self
    }

    pub fn is_any(&self, names: &[&str]) -> bool {
        names.contains(&self.name.as_str())
    }

    pub fn get(&self, attribute: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(name, _)| name == attribute);
        found.map(|(_, value)| value.as_str())
    }

    pub fn number(&self, attribute: &str) -> Option<u32> {
        self.get(attribute)?.parse().ok()
    }

    pub fn set(&mut self, attribute: &str, value: impl ToString) {
        let value = value.to_string();
        match self
            .attributes
            .iter_mut()
            .find(|(name, _)| name == attribute)
        {
            Some((_, old)) => *old = value,
            None => self.attributes.push((attribute.to_owned(), value)),
        }
    }

    pub fn unset(&mut self, attribute: &str) -> Option<String> {
        let at = self
            .attributes
            .iter()
            .position(|(name, _)| name == attribute)?;
        Some(self.attributes.remove(at).1)
    }

    pub fn push(&mut self, child: Element) {
        self.children.push(Node::Element(child));
    }

    pub fn push_text(&mut self, text: &str) {
        match self.children.last_mut() {
            _ if text.is_empty() => {}
            Some(Node::Text(last)) => last.push_str(text),
            _ => self.children.push(Node::Text(text.to_owned())),
        }
    }

    /// The text directly inside it.
    pub fn text(&self) -> String {
        let texts = self.children.iter().filter_map(|child| match child {
            Node::Text(text) => Some(text.as_str()),
            Node::Element(_) => None,
        });
        texts.collect()
    }

    pub fn set_text(&mut self, text: &str) {
        self.children.clear();
        self.push_text(text);
        if self.is_any(&["w:t", "m:t", "w:instrText"]) {
            self.set("xml:space", "preserve");
        }
    }

    pub fn elements(&self) -> impl DoubleEndedIterator<Item = &Element> {
        self.children.iter().filter_map(Node::element)
    }

    pub fn elements_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Element> {
        self.children.iter_mut().filter_map(Node::element_mut)
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.elements().find(|child| child.name == name)
    }

    pub fn child_mut(&mut self, name: &str) -> Option<&mut Element> {
        self.elements_mut().find(|child| child.name == name)
    }

    /// Itself and every element inside it, in document order.
    pub fn all(&self) -> impl Iterator<Item = &Element> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.elements().rev());
            Some(next)
        })
    }

    pub fn contains(&self, name: &str) -> bool {
        self.all().any(|element| element.name == name)
    }

    /// The outermost elements inside it that are `wanted`. Those named in `closed` are not searched.
    pub fn outermost(&mut self, wanted: &[&str], closed: &[&str]) -> Vec<&mut Element> {
        let mut found = Vec::new();
        for child in self.elements_mut() {
            if child.is_any(wanted) {
                found.push(child);
            } else if !child.is_any(closed) {
                found.extend(child.outermost(wanted, closed));
            }
        }
        found
    }

    /// Edits itself and every element inside it, in document order.
    pub fn edit(&mut self, change: &mut impl FnMut(&mut Element)) {
        change(self);
        for child in self.elements_mut() {
            child.edit(change);
        }
    }

    pub fn try_edit(
        &mut self,
        change: &mut impl FnMut(&mut Element) -> Result<(), String>,
    ) -> Result<(), String> {
        change(self)?;
        self.elements_mut()
            .try_for_each(|child| child.try_edit(change))
    }

    pub fn remove_children(&mut self, mut is_unwanted: impl FnMut(&Element) -> bool) {
        self.children
            .retain(|child| !child.element().is_some_and(&mut is_unwanted));
    }

    /// Removes elements at any depth.
    pub fn remove_all(&mut self, is_unwanted: impl Fn(&Element) -> bool) {
        self.edit(&mut |element| element.remove_children(&is_unwanted));
    }

    pub fn to_xml(&self) -> String {
        let mut xml = String::new();
        self.write(&mut xml);
        xml
    }

    fn write(&self, xml: &mut String) {
        xml.extend(["<", &self.name]);
        for (name, value) in &self.attributes {
            if !name.starts_with(PRIVATE) {
                xml.extend([" ", name, "=\"", &escape_attribute(value), "\""]);
            }
        }
        if self.children.is_empty() {
            xml.push_str("/>");
            return;
        }
        xml.push('>');
        for child in &self.children {
            match child {
                Node::Element(element) => element.write(xml),
                Node::Text(text) => xml.push_str(&escape_text(text)),
            }
        }
        xml.extend(["</", &self.name, ">"]);
    }
}
