//! Lists as a template sees them.

use std::fmt;
use std::sync::Arc;

use minijinja::Value as Jinja;
use minijinja::value::{Enumerator, Object, ObjectRepr};

use super::context::FillContext;
use super::fact_value::{FactValue, UncertainFact};
use crate::document::prose::without_marks;
use crate::value::{Format, List, Value, enumerate};

/// A sequence that prints as a report would have it: "Ada, Bo and Cy".
#[derive(Debug)]
pub(super) struct ListValue {
    pub list: List,
    /// The format of each item.
    pub format: Format,
    /// The fact to name in place of an uncertain item.
    pub source: UncertainFact,
    pub context: Arc<FillContext>,
}

impl Object for ListValue {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        let item = self.list.get(key.as_usize()?)?.clone();
        Some(FactValue::present(
            item,
            self.format.clone(),
            &self.source,
            &self.context,
        ))
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.list.len())
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = self.list.iter().map(|item| match item {
            Value::Record(instance) => self.context.name_of(*instance),
            Value::Uncertain => self.source.placeholder(),
            value => self.format.show(value, &self.context.clock),
        });
        f.write_str(&without_marks(&enumerate(items.collect())))
    }
}
