//! The parts of a template that filling may change, as trees.

use std::collections::BTreeMap;

use super::xml::Element;

/// The root elements of the parts that hold the document's text.
pub(super) const STORIES: [&str; 6] = [
    "w:document",
    "w:hdr",
    "w:ftr",
    "w:footnotes",
    "w:endnotes",
    "w:comments",
];

#[derive(Clone, Debug)]
pub(super) struct Parts {
    /// Each part's root element, by the part's name.
    pub trees: BTreeMap<String, Element>,
    /// The name of the part that holds the body.
    pub body: String,
}

/// The folder of a part, with its last slash, and the rest of the part's name.
pub(super) fn split_name(part: &str) -> (&str, &str) {
    part.split_at(part.rfind('/').map_or(0, |slash| slash + 1))
}

impl Parts {
    /// The part with this root element. The building blocks have a set of their own, in another folder.
    pub fn beside_body(&mut self, root: &str) -> Option<&mut Element> {
        let folder = split_name(&self.body).0;
        let mut trees = self.trees.iter_mut();
        let found = trees.find(|(name, tree)| tree.name == root && split_name(name).0 == folder);
        found.map(|(_, tree)| tree)
    }

    /// Edits the body along with the part that has this root element, if there is one.
    pub fn with_body<T>(
        &mut self,
        root: &str,
        edit: impl FnOnce(&mut Element, &mut Element) -> T,
    ) -> Option<T> {
        let mut body = self.trees.remove(&self.body)?;
        let outcome = self.beside_body(root).map(|part| edit(&mut body, part));
        self.trees.insert(self.body.clone(), body);
        outcome
    }

    /// The parts that hold the document's text, with the body first.
    pub fn stories(&mut self) -> Vec<&mut Element> {
        let mut stories: Vec<_> = self
            .trees
            .values_mut()
            .filter(|tree| tree.is_any(&STORIES))
            .collect();
        stories.sort_by_key(|story| story.name != STORIES[0]);
        stories
    }
}
