//! The parts in which Word records more about each comment: whether it is resolved, what it replies
//! to, its lasting id, its date, and who wrote it.

use std::collections::{BTreeMap, BTreeSet};

use super::ids::{FORMER_PARAGRAPH, Ids, PARAGRAPH};
use super::notes::COMMENTS;
use super::parts::Parts;
use super::xml::Element;

const THREADS: &str = "w15:commentsEx";
const LASTING_IDS: &str = "w16cid:commentsIds";
const DATES: &str = "w16cex:commentsExtensible";
const PEOPLE: &str = "w15:people";
/// The names of the parts' root elements.
pub(super) const ROOTS: [&str; 4] = [THREADS, LASTING_IDS, DATES, PEOPLE];

/// Gives each comment that is now in the document its records, and removes all other records.
pub(super) fn update(parts: &mut Parts) {
    let Some(comments) = parts.beside_body(COMMENTS.part) else {
        return;
    };
    // Records name a comment by one of its paragraphs. These are their ids, old and new.
    let paragraphs = comments.all().filter_map(|paragraph| {
        let id = paragraph.get(PARAGRAPH)?;
        Some((
            paragraph.get(FORMER_PARAGRAPH).unwrap_or(id).to_owned(),
            id.to_owned(),
        ))
    });
    let paragraphs: Vec<_> = paragraphs.collect();
    if let Some(threads) = parts.beside_body(THREADS) {
        // A reply comes after its own copy of the comment that it answers.
        let mut latest = BTreeMap::new();
        rewrite(threads, "w15:paraId", &paragraphs, |record, (old, new)| {
            let parent = record.unset("w15:paraIdParent");
            if let Some(parent) = parent.and_then(|parent| latest.get(&parent)) {
                record.set("w15:paraIdParent", parent);
            }
            latest.insert(old.clone(), new.clone());
        });
    }
    if let Some(part) = parts.beside_body(LASTING_IDS) {
        const LASTING: &str = "w16cid:durableId";
        let mut ids = Ids::new(part.elements().filter_map(|record| record.get(LASTING)));
        let mut lasting = Vec::new();
        rewrite(part, "w16cid:paraId", &paragraphs, |record, _| {
            let old = record.get(LASTING).unwrap_or_default().to_owned();
            let new = ids.claim(&old, |number| format!("{number:08X}"));
            record.set(LASTING, &new);
            lasting.push((old, new));
        });
        if let Some(dates) = parts.beside_body(DATES) {
            rewrite(dates, "w16cex:durableId", &lasting, |_, _| {});
        }
    }
    let elements = parts.trees.values().flat_map(Element::all);
    let authors: BTreeSet<_> = elements
        .filter_map(|any| any.get("w:author"))
        .map(str::to_owned)
        .collect();
    if let Some(people) = parts.beside_body(PEOPLE) {
        people.remove_children(|person| {
            person
                .get("w15:author")
                .is_some_and(|name| !authors.contains(name))
        });
    }
}

/// Makes one record for each pair of ids, as a copy of the record whose `key` is the old id.
fn rewrite(
    part: &mut Element,
    key: &str,
    ids: &[(String, String)],
    mut adjust: impl FnMut(&mut Element, &(String, String)),
) {
    let old = part
        .elements()
        .filter_map(|record| Some((record.get(key)?.to_owned(), record.clone())));
    let old: BTreeMap<_, _> = old.collect();
    part.children.clear();
    for pair in ids {
        if let Some(record) = old.get(&pair.0) {
            let mut record = record.clone().with(key, &pair.1);
            adjust(&mut record, pair);
            part.push(record);
        }
    }
}
