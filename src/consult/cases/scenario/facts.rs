//! Reads the facts under `given` and `expect`, with the lists and records among them.

use std::ops::Range;

use foldhash::HashMap;

use super::reader::Reader;
use crate::check::model::FactId;
use crate::consult::facts::slots::NamedSlot;
use crate::consult::facts::values::means_uncertain;
use crate::consult::facts::values::negate_if;
use crate::consult::rejection::Rejection;
use crate::consult::settings::Settings;
use crate::engine::{Premise, Slot};
use crate::english;
use crate::source::yaml::{Field, MERGE, Record, SHAPE_HINT, Scalar};
use crate::source::{Code, Position, abridge, clean};
use crate::syntax::unquote;
use crate::value::{Clock, Format, Instance, Kind, List, Stored, Value};

#[derive(Clone, Copy)]
pub(super) struct TableOptions<'a> {
    pub settings: &'a Settings,
    pub is_expected: bool,
}

/// One fact that a table names.
struct NamedFact {
    slot: Slot,
    /// Where its name is written.
    key: Range<Position>,
    /// `None` for a record of which only the facts matter.
    value: Option<Value>,
    /// The text of the value, or of each of its items.
    written: Vec<String>,
}

impl Reader<'_> {
    /// The facts in a table, and the text of each one's value or items.
    pub fn premises(
        &mut self,
        table: &Record,
        options: TableOptions,
    ) -> (Vec<Premise>, HashMap<Slot, Vec<String>>) {
        let (mut premises, mut texts) = (Vec::new(), HashMap::default());
        for NamedFact {
            slot,
            value,
            written,
            ..
        } in self.entries(table, None, options)
        {
            premises.extend(value.map(|value| Premise { slot, value }));
            texts.insert(slot, written);
        }
        (premises, texts)
    }

    /// A table's own entries replace those that it merges in, a list or record with all that is in it.
    /// `read_records` has limited the nesting, so this recursion is bounded.
    fn entries(
        &mut self,
        table: &Record,
        within: Option<Instance>,
        options: TableOptions,
    ) -> Vec<NamedFact> {
        let (mut merges, mut own, mut lines) = (Vec::new(), Vec::new(), HashMap::default());
        for (key, field) in table {
            if let (MERGE, Field::Table(inner)) = (key.text.as_str(), field) {
                merges.push(self.entries(inner, within, options));
                continue;
            }
            let entries = self
                .entry(key, field, within, options)
                .unwrap_or_else(|cause| {
                    self.complain(Code::BadScenarioFact, &key.range, cause, "");
                    Vec::new()
                });
            for entry in entries {
                match lines.insert(entry.slot, entry.key.start.line) {
                    Some(line) => {
                        self.complain(
                            Code::RepeatedKey,
                            &entry.key,
                            format!("'{}' repeats the fact on line {line}", abridge(&key.text)),
                            "",
                        );
                        break;
                    }
                    None => own.push(entry),
                }
            }
        }
        let mut merged = Vec::new();
        for mut entries in merges {
            let is_given = |slot: Slot| lines.contains_key(&slot);
            entries.retain(|entry| {
                !is_given(entry.slot) && !self.slots().lies_within(entry.slot.scope, &is_given)
            });
            lines.extend(
                entries
                    .iter()
                    .map(|entry| (entry.slot, entry.key.start.line)),
            );
            merged.extend(entries);
        }
        merged.extend(own);
        merged
    }

    /// The fact that a key names, and then those of its instances.
    fn entry(
        &mut self,
        key: &Scalar,
        field: &Field,
        within: Option<Instance>,
        options: TableOptions,
    ) -> Result<Vec<NamedFact>, String> {
        let name = clean(&key.text);
        let NamedSlot { slot, negated } = match within {
            Some(instance) => self
                .slots()
                .attribute(instance, &name, self.may_suggest())?,
            None => self.slots().find(&name, self.may_suggest())?,
        };
        let catalogue = &self.program.catalogue;
        let ty = catalogue.format(slot.fact).ty();
        if !ty.is_list_or_record() && !matches!(field, Field::Scalar(_)) {
            self.complain(
                Code::WrongYamlShape,
                &key.range,
                "expected one plain value".to_owned(),
                SHAPE_HINT,
            );
            return Ok(Vec::new());
        }
        let (value, tables) = match field {
            Field::Table(table) if ty.kind == Kind::Record => {
                // Only a rule could give the record another instance.
                let is_own = !options.is_expected && catalogue.details(slot.fact).is_assigned;
                (is_own.then_some(Value::Boolean(true)), vec![(table, 0)])
            }
            Field::List(items)
                if ty.is_list_of_records()
                    && let Some(tables) = tables(items) =>
            {
                (
                    Some(Value::Integer(items.len() as i64)),
                    tables.into_iter().zip(1..).collect(),
                )
            }
            _ => {
                let value = self
                    .whole_value(slot.fact, field, options)
                    .map_err(|cause| format!("'{}' {cause}", abridge(&name)))?;
                (Some(negate_if(value, negated)), Vec::new())
            }
        };
        let mut entries = vec![NamedFact {
            slot,
            key: key.range.clone(),
            value,
            written: texts(field),
        }];
        for (table, place) in tables {
            let instance = self.slots().given_instance(slot, place, &name)?;
            entries.extend(self.entries(table, Some(instance), options));
        }
        Ok(entries)
    }

    /// A value that has no facts inside it. The error goes on from the fact's name.
    fn whole_value(
        &self,
        fact: FactId,
        field: &Field,
        options: TableOptions,
    ) -> Result<Value, String> {
        let format = self.program.catalogue.format(fact);
        let (ty, item) = (format.ty(), format.item());
        let read = |format: &Format, scalar: &Scalar| {
            let value = self.value(fact, format, scalar, options);
            match (value, clean(&scalar.text).trim()) {
                (Err(_), name) if format.ty().kind == Kind::Record && !name.is_empty() => options
                    .is_expected
                    .then(|| Value::Text(name.into()))
                    .ok_or_else(|| advice(ty.kind, true)),
                (value, _) => value,
            }
        };
        match (field, item) {
            (Field::Scalar(scalar), _) if options.is_expected && ty.is_list_of_records() => {
                read(format, scalar)
                    .map_err(|_| "needs a length, or a list of names as in [Ada, Bo]".to_owned())
            }
            (Field::Scalar(scalar), _) => read(format, scalar),
            (Field::List(items), Some(item)) if options.is_expected || !ty.is_list_of_records() => {
                let values = items.iter().map(|field| match field {
                    Field::Scalar(scalar) => read(&item, scalar),
                    _ => Err(advice(ty.kind, ty.is_list_of_records())),
                });
                Ok(Value::List(List::new(
                    values.collect::<Result<Vec<_>, _>>()?,
                )))
            }
            _ => Err(advice(ty.kind, ty.is_list_of_records())),
        }
    }

    fn value(
        &self,
        fact: FactId,
        format: &Format,
        scalar: &Scalar,
        options: TableOptions,
    ) -> Result<Value, String> {
        let settings = options.settings;
        let (catalogue, text) = (&self.program.catalogue, clean(&scalar.text));
        let kind = format.ty().kind;
        // YAML knows nothing of the curly quotes that a word processor makes.
        let inner = if scalar.is_quoted {
            None
        } else {
            unquote(&text)
        };
        let is_literal =
            (scalar.is_quoted || inner.is_some()) && matches!(kind, Kind::String | Kind::Gender);
        let text = inner.unwrap_or(if is_literal { &text } else { text.trim() });
        let text = match text.to_ascii_lowercase().as_str() {
            // Rules may conclude a text with spaces at its ends, though a supplied one loses them.
            _ if is_literal && options.is_expected && kind == Kind::String => {
                return Ok(Value::Text(text.into()));
            }
            _ if is_literal => text,
            "" => return Err("has no value; write unknown if it is uncertain".to_owned()),
            word if means_uncertain(word) || matches!(word, "~" | "null") => {
                return Ok(Value::Uncertain);
            }
            "y" | "true" if catalogue.details(fact).is_yes_or_no => "yes",
            "n" | "false" if catalogue.details(fact).is_yes_or_no => "no",
            _ => text,
        };
        let clock = settings.clock.clone().unwrap_or_else(Clock::system);
        let stored = Stored::Text(text.to_owned());
        match format.read_supplied(&stored, settings.date_order, None, &clock) {
            Ok(Value::Text(gender)) if kind == Kind::Gender => {
                Ok(Value::Text(english::gender(&gender).into()))
            }
            Ok(value) => Ok(value),
            Err(refusal) => Err(format!(
                "cannot be '{}': {}",
                abridge(text),
                Rejection(refusal.0).as_clause()
            )),
        }
    }
}

fn texts(field: &Field) -> Vec<String> {
    match field {
        Field::Scalar(scalar) => scalar.text.split(';').map(str::to_owned).collect(),
        Field::List(items) => items.iter().flat_map(texts).collect(),
        Field::Table(_) => Vec::new(),
    }
}

/// The items, if all of them are mappings.
fn tables(items: &[Field]) -> Option<Vec<&Record>> {
    let each = items.iter().map(|item| match item {
        Field::Table(table) => Some(table),
        _ => None,
    });
    each.collect()
}

/// What shape a list or record must have.
fn advice(kind: Kind, holds_records: bool) -> String {
    let advice = match kind {
        Kind::Record => "needs its facts, indented under it",
        _ if holds_records => "needs the facts of each instance after a '- ', as in '- name: Ada'",
        _ => "needs a list of plain values, as in [1, 2]",
    };
    advice.to_owned()
}
