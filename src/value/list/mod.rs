//! Lists, and the instances of a record kind.
//!
//! This file has the [`List`] value. The fact store keeps every value that a fact has had, so a
//! list is never changed: pushing an item makes a new list that shares the old one. `types` gives
//! lists and records their types when a program loads, and `operations` resolves and applies their
//! operators.

mod operations;
mod types;

use std::fmt;
use std::sync::Arc;

pub(super) use operations::ListOperation;
pub(crate) use operations::{Fold, ListEnd};
pub(super) use types::ItemUnit;

use super::Value;

/// One instance of a record kind. It means something only to the consultation that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance(pub(crate) u32);

/// Values of one type, in order. Adding or removing the last takes constant time and shares the
/// rest, so a consultation can keep every value that a list has had.
#[derive(Clone, Default)]
pub struct List {
    node: Option<Arc<Node>>,
    /// The number of items. After a `POP` it is less than the length of the shared `Node::Run`.
    length: u32,
}

enum Node {
    /// Items side by side.
    Run(Box<[Value]>),
    /// A list with one more item after it.
    Pushed(List, Value),
}

impl List {
    pub(crate) fn new(items: impl IntoIterator<Item = Value>) -> List {
        let items: Box<[Value]> = items.into_iter().collect();
        List {
            length: items.len() as u32,
            node: Some(Arc::new(Node::Run(items))),
        }
    }

    /// How many items it has.
    pub fn len(&self) -> usize {
        self.length as usize
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The items, from the first to the last.
    pub fn iter(&self) -> impl Iterator<Item = &Value> {
        let (mut list, mut pushed) = (self, Vec::new());
        let run = loop {
            match list.node.as_deref() {
                Some(Node::Pushed(rest, item)) => {
                    pushed.push(item);
                    list = rest;
                }
                Some(Node::Run(items)) => break &items[..list.len()],
                None => break &[],
            }
        };
        run.iter().chain(pushed.into_iter().rev())
    }

    /// The item at `index`. This takes constant time for the last item, and for any item of a list
    /// that [`List::indexed`] gave.
    pub(crate) fn get(&self, index: usize) -> Option<&Value> {
        let mut list = Some(self).filter(|list| index < list.len())?;
        loop {
            match list.node.as_deref()? {
                Node::Pushed(rest, item) if index == rest.len() => return Some(item),
                Node::Pushed(rest, _) => list = rest,
                Node::Run(items) => return items.get(index),
            }
        }
    }

    /// The same list with its items side by side, so that any of them can be reached in constant
    /// time.
    pub(crate) fn indexed(&self) -> List {
        match self.node.as_deref() {
            Some(Node::Pushed(..)) => List::new(self.iter().cloned()),
            _ => self.clone(),
        }
    }

    fn pushed(&self, item: Value) -> List {
        List {
            node: Some(Arc::new(Node::Pushed(self.clone(), item))),
            length: self.length + 1,
        }
    }

    fn without_last(&self) -> Option<List> {
        let length = self.length.checked_sub(1)?;
        Some(match self.node.as_deref()? {
            Node::Pushed(rest, _) => rest.clone(),
            Node::Run(_) => List {
                node: self.node.clone(),
                length,
            },
        })
    }

    pub(super) fn matches(&self, other: &List, agree: impl Fn(&Value, &Value) -> bool) -> bool {
        let is_shared =
            || self.node.as_ref().map(Arc::as_ptr) == other.node.as_ref().map(Arc::as_ptr);
        self.length == other.length
            && (is_shared()
                || self
                    .iter()
                    .zip(other.iter())
                    .all(|(one, other)| agree(one, other)))
    }
}

impl PartialEq for List {
    fn eq(&self, other: &List) -> bool {
        self.matches(other, Value::eq)
    }
}

impl fmt::Debug for List {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}

/// Unlinks a chain of pushed items in a loop. The default drop would recurse, and overflow the
/// stack on a long list.
impl Drop for Node {
    fn drop(&mut self) {
        let unlink = |node: &mut Node| match node {
            Node::Pushed(rest, _) => rest.node.take().and_then(Arc::into_inner),
            Node::Run(_) => None,
        };
        let mut next = unlink(self);
        while let Some(mut node) = next {
            next = unlink(&mut node);
        }
    }
}
