//! Which nodes of a document are sequences and mappings.
//!
//! The library keeps a scalar as written only if it is asked for as text, and it cannot be asked
//! what comes next. So a document is read once for its shape, and again for its content.

use std::cell::Cell;
use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Form {
    #[default]
    Scalar,
    Sequence,
    Mapping,
}

#[derive(Default)]
pub(super) struct Shape {
    pub form: Form,
    /// A sequence's items, or a mapping's values.
    parts: Vec<Shape>,
}

static SCALAR: Shape = Shape {
    form: Form::Scalar,
    parts: Vec::new(),
};

impl Shape {
    /// As much as can be read, up to `room` nodes. The second reading reports any fault.
    pub fn of<'de>(document: impl Deserializer<'de>, room: usize) -> Shape {
        let mut shape = Shape::default();
        let _ = Survey(&mut shape, &Cell::new(room)).deserialize(document);
        shape
    }

    pub fn part(&self, index: usize) -> &Shape {
        self.parts.get(index).unwrap_or(&SCALAR)
    }
}

struct Survey<'a>(&'a mut Shape, &'a Cell<usize>);

impl Survey<'_> {
    /// Keeps what `read` finds of one more part, even if it then fails.
    fn add<T>(&mut self, read: impl FnOnce(Survey) -> T) -> T {
        let mut part = Shape::default();
        let outcome = read(Survey(&mut part, self.1));
        self.0.parts.push(part);
        outcome
    }
}

impl<'de> DeserializeSeed<'de> for Survey<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        let room = self.1.get().checked_sub(1);
        self.1
            .set(room.ok_or_else(|| de::Error::custom("too many nodes"))?);
        input.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident($($type:ty)?)),*) => {
        $(fn $method<E: de::Error>(self $(, _: $type)?) -> Result<(), E> {
            Ok(())
        })*
    };
}

impl<'de> Visitor<'de> for Survey<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("any node")
    }

    scalars!(
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_i128(i128),
        visit_u128(u128),
        visit_f64(f64),
        visit_str(&str)
    );

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.0.form = Form::Sequence;
        while self.add(|part| items.next_element_seed(part))?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        self.0.form = Form::Mapping;
        while entries.next_key::<IgnoredAny>()?.is_some() {
            self.add(|part| entries.next_value_seed(part))?;
        }
        Ok(())
    }

    /// A node with a tag.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        tagged.variant::<IgnoredAny>()?.1.newtype_variant_seed(self)
    }
}
