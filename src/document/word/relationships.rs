//! The lists in which a part names its links, its pictures and the other parts that it uses.

use std::collections::{BTreeMap, BTreeSet};

use super::RELATION;
use super::fields::decode_tags;
use super::parts::{Parts, split_name};
use super::tags::{first_tag, refuse_tags};
use super::xml::Element;

/// On a link, its address while that has tags or values in it.
pub(super) const ADDRESS: &str = "ys:address";
pub(super) const LIST: &str = "Relationships";
pub(super) const CONTENT_TYPES: &str = "Types";

fn list_name(part: &str) -> String {
    let (folder, file) = split_name(part);
    format!("{folder}_rels/{file}.rels")
}

fn has_type(relationship: &Element, ending: &str) -> bool {
    relationship
        .get("Type")
        .is_some_and(|kind| kind.ends_with(ending))
}

/// Edits each part that has a list, along with that list.
fn edit_lists(parts: &mut Parts, mut edit: impl FnMut(&str, &mut Element, &mut Element)) {
    for name in parts.trees.keys().cloned().collect::<Vec<_>>() {
        if let Some(mut list) = parts.trees.remove(&list_name(&name)) {
            if let Some(part) = parts.trees.get_mut(&name) {
                edit(&name, part, &mut list);
            }
            parts.trees.insert(list_name(&name), list);
        }
    }
}

/// Moves each address that has a tag onto its links, so that it is filled where they are.
pub(super) fn move_addresses_in(parts: &mut Parts) -> Result<(), String> {
    edit_lists(parts, |_, part, list| {
        let mut addresses = BTreeMap::new();
        list.remove_children(|link| {
            let address = decode_tags(link.get("Target").unwrap_or_default());
            let is_moved = has_type(link, "/hyperlink") && first_tag(&address).is_some();
            if is_moved {
                addresses.insert(link.get("Id").unwrap_or_default().to_owned(), address);
            }
            is_moved
        });
        part.edit(&mut |link| {
            if let Some(address) = link.get("r:id").and_then(|id| addresses.get(id)) {
                link.set(ADDRESS, address);
            }
        });
    });
    let lists = parts.trees.values().filter(|tree| tree.name == LIST);
    for target in lists
        .flat_map(Element::elements)
        .filter_map(|other| other.get("Target"))
    {
        refuse_tags(&decode_tags(target), || {
            "the address of a linked picture or file".to_owned()
        })?;
    }
    Ok(())
}

/// Gives each link whose address was filled a relationship of its own.
pub(super) fn move_addresses_back(parts: &mut Parts) {
    edit_lists(parts, |_, part, list| {
        let taken: BTreeSet<_> = list
            .elements()
            .filter_map(|old| old.get("Id"))
            .map(str::to_owned)
            .collect();
        let mut ids = (1_u64..)
            .map(|number| format!("rIdLink{number}"))
            .filter(|id| !taken.contains(id));
        part.edit(&mut |link| {
            if let Some(address) = link.unset(ADDRESS)
                && let Some(id) = ids.next()
            {
                link.set("r:id", &id);
                let new = Element::new("Relationship").with("Id", id);
                let new = new.with("Type", format!("{RELATION}/hyperlink"));
                list.push(new.with("Target", address).with("TargetMode", "External"));
            }
        });
    });
}

fn ids_in(part: &Element) -> BTreeSet<String> {
    let attributes = part.all().flat_map(|element| &element.attributes);
    let ids = attributes.filter(|(name, _)| name.starts_with("r:") || name == "o:relid");
    ids.map(|(_, id)| id.clone()).collect()
}

/// What a template uses, for comparing with what a filled document still uses.
#[derive(Debug)]
pub(super) struct Uses {
    /// The ids of the relationships that each part mentions.
    ids: BTreeMap<String, BTreeSet<String>>,
    parts: BTreeSet<String>,
}

impl Uses {
    pub fn of(parts: &Parts) -> Uses {
        Uses {
            ids: parts
                .trees
                .iter()
                .map(|(name, part)| (name.clone(), ids_in(part)))
                .collect(),
            parts: reachable(parts),
        }
    }

    /// Removes the links, pictures and headers of what was left out, and the thumbnail, which shows
    /// the template's tags. Returns the names of the parts that must not be written.
    pub fn remove_unused(&self, parts: &mut Parts) -> BTreeSet<String> {
        edit_lists(parts, |name, part, list| {
            let (before, now) = (self.ids.get(name), ids_in(part));
            list.remove_children(|relationship| {
                let id = relationship.get("Id").unwrap_or_default();
                before.is_some_and(|before| before.contains(id)) && !now.contains(id)
            });
        });
        if let Some(list) = parts.trees.get_mut(&list_name("")) {
            list.remove_children(|relationship| has_type(relationship, "/thumbnail"));
        }
        let still_used = reachable(parts);
        let unused = self.parts.difference(&still_used);
        let unused: BTreeSet<_> = unused
            .flat_map(|name| [name.clone(), list_name(name)])
            .collect();
        for types in parts
            .trees
            .values_mut()
            .filter(|tree| tree.name == CONTENT_TYPES)
        {
            types.remove_children(|entry| {
                entry
                    .get("PartName")
                    .is_some_and(|name| unused.contains(name.trim_start_matches('/')))
            });
        }
        unused
    }
}

/// The names of the parts that a chain of relationships leads to.
fn reachable(parts: &Parts) -> BTreeSet<String> {
    let (mut found, mut waiting) = (BTreeSet::new(), vec![String::new(), parts.body.clone()]);
    while let Some(name) = waiting.pop() {
        if found.insert(name.clone())
            && let Some(list) = parts.trees.get(&list_name(&name))
        {
            let inside = list
                .elements()
                .filter(|other| other.get("TargetMode") != Some("External"));
            let targets = inside.filter_map(|other| other.get("Target"));
            waiting.extend(targets.map(|target| resolve(split_name(&name).0, target)));
        }
    }
    found
}

fn resolve(folder: &str, target: &str) -> String {
    let start = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in start.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            name => steps.push(name),
        }
    }
    steps.join("/")
}
