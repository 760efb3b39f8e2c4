//! Reads the value of one member of a JSON object: plain, an array, or the facts of instances.

use foldhash::HashMap;
use serde_json::Value as Json;

use super::rows::{Note, describe_bad_value};
use crate::check::model::FactId;
use crate::consult::caseload::{Block, Caseload, Field, Given, NamedSlot, Storage};
use crate::source::{abridge, clean};
use crate::value::{Conventions, Kind, Value, is_uncertain_word};

/// Who wrote a line, which settles what the string "unknown" means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Writer {
    /// Strings are read as cells are.
    Anyone,
    /// `save` writes null for an uncertain fact, so a text is only a text.
    Save,
}

pub(super) struct NestedReader<'a> {
    caseload: &'a Caseload,
    conventions: Conventions,
    /// By fact, and whether it was named in the negative.
    fields: HashMap<(FactId, bool), Field<'a>>,
    pub warnings: Vec<Note>,
}

impl<'a> NestedReader<'a> {
    pub fn new(caseload: &'a Caseload, conventions: Conventions) -> NestedReader<'a> {
        NestedReader {
            caseload,
            conventions,
            fields: HashMap::default(),
            warnings: Vec::new(),
        }
    }

    /// Supplies all that one member gives, or says what is first wrong with it.
    pub fn read(
        &mut self,
        key: &str,
        json: &Json,
        writer: Writer,
        block: &mut Block,
        row: usize,
        line: usize,
    ) -> Result<(), String> {
        let (slots, mut found) = (block.slots(), Vec::new());
        // Every row may have the same fault, and a search for what was meant is slow.
        slots.spread(None, (key, json), &mut false, &mut |_, given| {
            found.push(given);
            false
        });
        for given in found {
            let (NamedSlot { slot, negated }, given) = given?;
            let field = (self.fields.entry((slot.fact, negated)))
                .or_insert_with(|| Field::new(self.caseload, slot.fact, negated, self.conventions));
            let name = || block.slots().name(slot);
            let value = match given {
                Given::Shape(Value::Integer(length)) => {
                    let items = if length == 1 { "item" } else { "items" };
                    let misfit = |cause| format!("'{}' has {length} {items}: {cause}", name());
                    Some(field.admit(Value::Integer(length)).map_err(misfit)?)
                }
                Given::Shape(value) => Some(value),
                Given::Plain(json) => {
                    let value = read_value(field, json, writer)
                        .map_err(|cause| misread(&name(), json, &cause))?;
                    if let Some(value) = &value {
                        (self.warnings).extend(short_year_note(field, key, json, value, line));
                    }
                    value
                }
            };
            if let Some(value) = value {
                block.supply(Storage::Nested(slot), row, value);
            }
        }
        Ok(())
    }
}

pub(super) fn misread(name: &str, json: &Json, cause: &str) -> String {
    let written = json
        .as_str()
        .map_or_else(|| json.to_string(), str::to_owned);
    describe_bad_value(&format!("'{name}'"), &written, cause)
}

/// A warning if a two-digit year has put the value of the member `key` in the future.
pub(super) fn short_year_note(
    field: &Field,
    key: &str,
    json: &Json,
    value: &Value,
    line: usize,
) -> Option<Note> {
    let clause = match json {
        Json::String(text) => field.short_year_warning(text, value),
        Json::Array(_) => field.short_year_warning(&json.to_string(), value),
        _ => None,
    }?;
    let text = misread(&abridge(key), json, &clause);
    Some(Note::about_value(line, field.fact, &text))
}

/// Reads a JSON value as a value of the field's fact. Blank text gives `None`: the fact is not supplied.
pub(super) fn read_value(
    field: &Field,
    json: &Json,
    writer: Writer,
) -> Result<Option<Value>, String> {
    let written = match json {
        Json::Null => return Ok(Some(Value::Uncertain)),
        Json::Bool(true) => "true",
        Json::Bool(false) => "false",
        Json::Number(number) => number.as_str(),
        Json::String(text)
            if writer == Writer::Save
                && field.kind() == Kind::String
                && is_uncertain_word(text.trim()) =>
        {
            return field.admit(Value::Text(text.trim().into())).map(Some);
        }
        Json::String(text) => text,
        Json::Array(_) if field.kind() == Kind::Record => {
            return Err("it needs an object".to_owned());
        }
        Json::Array(items) => {
            return field
                .read_items(items, |field, item| read_value(field, item, writer))
                .map(Some);
        }
        Json::Object(_) if field.kind() == Kind::List => return Err("it needs an array".to_owned()),
        Json::Object(_) => return Err("a fact has one plain value".to_owned()),
    };
    if let Some(value) = field.read_plain(written.as_bytes()) {
        return Ok(Some(value));
    }
    match clean(written).trim() {
        "" => Ok(None),
        digits if json.is_number() => field.read_number(digits.to_owned()).map(Some),
        // `save` always writes a full stop for the point, whatever the flags and the fact's style say.
        text if writer == Writer::Save && text.contains('.') && !text.contains(',') => {
            let exact = field.read_number(text.to_owned());
            exact.or_else(|_| field.read(text)).map(Some)
        }
        text => field.read(text).map(Some),
    }
}
