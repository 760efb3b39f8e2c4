//! Lists as a template sees them.

use std::fmt;
use std::sync::Arc;

use minijinja::Value as Jinja;
use minijinja::value::{Enumerator, Object, ObjectRepr};

use super::quantity::{Doubt, Quantity};
use super::watch::Watch;
use crate::document::prose::without_marks;
use crate::value::{Format, List, Value, enumerate};

/// A sequence that prints as a report would have it: "Ada, Bo and Cy".
#[derive(Debug)]
pub(super) struct Listing {
    pub list: List,
    /// That of each item.
    pub format: Format,
    /// What an uncertain item is put down to.
    pub source: Doubt,
    pub watch: Arc<Watch>,
}

impl Object for Listing {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        let item = self.list.get(key.as_usize()?)?.clone();
        Some(Quantity::present(
            item,
            self.format.clone(),
            &self.source,
            &self.watch,
        ))
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.list.len())
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = self.list.iter().map(|item| match item {
            Value::Record(instance) => self.watch.name_of(*instance),
            Value::Uncertain => self.source.gap(),
            value => self.format.show(value, &self.watch.clock),
        });
        f.write_str(&without_marks(&enumerate(items.collect())))
    }
}
