//! Reads a list of records, keeping each value as it was written and where.
//!
//! Every scalar is taken as text, so `0.10`, `no` and `12:30` reach their fact unchanged. The library
//! bounds nesting, and all nodes and text are counted, which bounds aliases.

use std::cell::Cell;
use std::fmt;
use std::path::Path;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::shape::{Form, Shape};
use crate::source::{Code, Diagnostic, Position};

/// The key whose mapping is merged into the one around it.
pub(crate) const MERGE: &str = "<<";
/// For a value that is not of the shape that was expected.
pub(crate) const SHAPE_HINT: &str =
    "check the indenting, and put quotes around a value that starts with [ or {";
/// How many times larger than the file its aliases may make it.
const GROWTH: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Scalar {
    pub text: String,
    pub line: usize,
    pub is_quoted: bool,
}

/// Keys and values in order, repeats included.
pub(crate) type Record = Vec<(Scalar, Field)>;

pub(crate) enum Field {
    Scalar(Scalar),
    Table(Record),
    List(Vec<Field>),
}

/// The records of all the documents in `text`. The values of the keys in `tables` are mappings, as
/// is that of the merge key `<<` within one. A key in neither list gets an empty table.
pub(crate) fn read_records(
    path: &Path,
    text: &str,
    scalars: &[&str],
    tables: &[&str],
) -> Result<Vec<Record>, Diagnostic> {
    let reader = Reader {
        text,
        scalars,
        tables,
        line_starts: text.match_indices('\n').map(|(at, _)| at + 1).collect(),
        line: Cell::new(1),
        room: Cell::new(text.len().saturating_mul(GROWTH)),
    };
    let mut records = Vec::new();
    let documents = || serde_yaml::Deserializer::from_str(text);
    for (first, document) in documents().zip(documents()) {
        let shape = Shape::of(first, reader.room.get());
        let read = document.deserialize_seq(List(&reader, &shape));
        records.extend(read.map_err(|error| describe(path, &error))?);
    }
    Ok(records)
}

fn describe(path: &Path, error: &serde_yaml::Error) -> Diagnostic {
    let text = error.to_string();
    let (code, message, hint) = match text.rsplit_once(", expected ") {
        Some((_, wanted)) => {
            let wanted = wanted.split(" at line ").next().unwrap_or_default();
            (
                Code::WrongYamlShape,
                format!("expected {wanted}"),
                SHAPE_HINT.to_owned(),
            )
        }
        None => (
            Code::InvalidYaml,
            "this is not valid YAML".to_owned(),
            format!(
                "{text}; indent with spaces, and put quotes around text that holds ': ' or starts with a quote"
            ),
        ),
    };
    match error.location() {
        Some(location) => {
            Diagnostic::in_data_file(code, path, Position::whole_line(location.line()), message)
        }
        None => Diagnostic::about_file(code, path, message),
    }
    .hint(hint)
}

struct Reader<'a> {
    text: &'a str,
    scalars: &'a [&'a str],
    tables: &'a [&'a str],
    line_starts: Vec<usize>,
    /// The line of the last scalar that could be placed.
    line: Cell<usize>,
    room: Cell<usize>,
}

impl Reader<'_> {
    fn spend<E: de::Error>(&self, amount: usize) -> Result<(), E> {
        let room = self.room.get().checked_sub(amount);
        self.room
            .set(room.ok_or_else(|| E::custom("its aliases repeat too much"))?);
        Ok(())
    }
}

struct List<'a>(&'a Reader<'a>, &'a Shape);

impl<'de> Visitor<'de> for List<'_> {
    type Value = Vec<Record>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list, with '- ' before each item")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<Record>, A::Error> {
        let mut records = Vec::new();
        while let Some(record) =
            items.next_element_seed(Mapping(self.0, self.1.part(records.len()), true))?
        {
            records.push(record);
        }
        Ok(records)
    }
}

/// With whether it is a whole record.
struct Mapping<'a>(&'a Reader<'a>, &'a Shape, bool);

impl<'de> DeserializeSeed<'de> for Mapping<'_> {
    type Value = Record;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Record, D::Error> {
        input.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Mapping<'_> {
    type Value = Record;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("lines of the form 'name: value'")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Record, A::Error> {
        let (Mapping(reader, shape, is_top), mut record) = (self, Vec::new());
        let tables = if is_top { reader.tables } else { &[MERGE] };
        while let Some(key) = entries.next_key_seed(Text(reader))? {
            let shape = shape.part(record.len());
            let field = if tables.contains(&key.text.as_str()) {
                Field::Table(entries.next_value_seed(Mapping(reader, shape, false))?)
            } else if !is_top {
                entries.next_value_seed(Node(reader, shape))?
            } else if reader.scalars.contains(&key.text.as_str()) {
                Field::Scalar(entries.next_value_seed(Text(reader))?)
            } else {
                entries.next_value::<de::IgnoredAny>()?;
                Field::Table(Vec::new())
            };
            record.push((key, field));
        }
        Ok(record)
    }
}

/// A value of whatever shape it has.
struct Node<'a>(&'a Reader<'a>, &'a Shape);

impl<'de> DeserializeSeed<'de> for Node<'_> {
    type Value = Field;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Field, D::Error> {
        let Node(reader, shape) = self;
        reader.spend(1)?;
        match shape.form {
            Form::Scalar => Text(reader).deserialize(input).map(Field::Scalar),
            Form::Mapping => Mapping(reader, shape, false)
                .deserialize(input)
                .map(Field::Table),
            Form::Sequence => input.deserialize_seq(self),
        }
    }
}

impl<'de> Visitor<'de> for Node<'_> {
    type Value = Field;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Field, A::Error> {
        let mut fields = Vec::new();
        while let Some(field) = items.next_element_seed(Node(self.0, self.1.part(fields.len())))? {
            fields.push(field);
        }
        Ok(Field::List(fields))
    }
}

struct Text<'a>(&'a Reader<'a>);

impl<'de> DeserializeSeed<'de> for Text<'_> {
    type Value = Scalar;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Scalar, D::Error> {
        input.deserialize_str(self)
    }
}

impl Visitor<'_> for Text<'_> {
    type Value = Scalar;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("one plain value")
    }

    /// The library gives no positions, but text that needed no unescaping is a slice of the file.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Scalar, E> {
        let reader = self.0;
        reader.spend(text.len() + 1)?;
        let offset = text
            .as_ptr()
            .addr()
            .checked_sub(reader.text.as_ptr().addr());
        let before = offset.and_then(|offset| reader.text.get(..offset));
        if let Some(before) = before {
            reader.line.set(
                reader
                    .line_starts
                    .partition_point(|&start| start <= before.len())
                    + 1,
            );
        }
        let opens_quote = |before: &str| before.ends_with(['"', '\'']);
        Ok(Scalar {
            text: text.to_owned(),
            line: reader.line.get(),
            is_quoted: before.map_or(!text.is_empty(), opens_quote),
        })
    }
}
