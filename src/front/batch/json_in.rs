//! Reads JSON Lines into the columns of a block.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::path::Path;

use foldhash::HashMap;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value as Json;

use super::csv_out::{copied_heading, own_headings};
use super::headings::{fact_named, near_miss, tidy};
use super::json_out;
use super::json_values::{NestedReader, Writer, misread, read_value, short_year_note};
use super::negatives::misleading_input;
use super::rows::{Cursor, Note, Row, Rows};
use crate::check::model::FactId;
use crate::consult::Slot;
use crate::consult::caseload::{Block, Caseload, Decision, Field, ROWS, Storage, repeated_name};
use crate::source::{abridge, decode_piece};
use crate::value::Conventions;

/// Keys may differ on every line, so only so many are remembered.
const REMEMBERED_KEYS: usize = 10_000;

/// Whether the input is JSON Lines, by its name and its start. For JSON of another shape, the error
/// says how to convert it.
pub(super) fn is_json_lines(path: &Path, sample: &[u8]) -> Result<bool, &'static str> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_named = ["jsonl", "ndjson", "json"]
        .iter()
        .any(|it| extension == *it);
    let start = sample.trim_ascii_start();
    let next = start
        .get(1..)
        .unwrap_or_default()
        .trim_ascii_start()
        .first();
    match (start.first(), next) {
        (Some(b'['), Some(b'{')) => Err("put one object on each line, as jq -c '.[]' does"),
        (Some(b'{'), _) if start[1..].trim_ascii_start().starts_with(b"\"") || is_named => {
            match start
                .split(|&byte| byte == b'\n')
                .next()
                .map(<[u8]>::trim_ascii)
            {
                Some(b"{") => Err("put each object on one line, as jq -c does"),
                _ => Ok(true),
            }
        }
        (Some(b'{'), Some(b'}')) => Ok(true),
        _ => Ok(is_named),
    }
}

pub(super) struct JsonRows<'a> {
    caseload: &'a Caseload,
    conventions: Conventions,
    headings: Vec<String>,
    keys: HashMap<String, Key<'a>>,
    nested: NestedReader<'a>,
    /// The facts that the block's rows supply, and the members that they copy, with each row's part.
    facts: Vec<FactId>,
    copied: Vec<u8>,
    parts: Vec<(Range<usize>, Range<usize>)>,
    warnings: Vec<Note>,
}

/// What the name of a member stands for.
enum Key<'a> {
    /// A fact, with the number of its column in the table.
    Fact(Field<'a>, usize),
    /// A list of records, a record, or the fact of an instance.
    Nested,
    /// Not a fact, so it is copied to the output under this name.
    Copied(String),
    Ambiguous(String),
}

impl<'a> JsonRows<'a> {
    pub fn new(caseload: &'a Caseload, conventions: Conventions) -> JsonRows<'a> {
        JsonRows {
            caseload,
            conventions,
            headings: own_headings(caseload),
            keys: HashMap::default(),
            nested: NestedReader::new(caseload, conventions),
            facts: Vec::new(),
            copied: Vec::new(),
            parts: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn classify_key(&mut self, key: &str, line: usize, block: &mut Block) {
        let (program, name) = (self.caseload.program(), tidy(key));
        let named = fact_named(block.slots(), &name);
        if let Ok(Some(named)) = named
            && let Some(text) = misleading_input(program, &name, named)
        {
            self.warnings.push(Note {
                line,
                text,
                is_warning: true,
                fact: None,
            });
        }
        let meaning = match named {
            Ok(Some(named)) => match block.place(named.slot) {
                Storage::Column(place) => Key::Fact(
                    Field::new(
                        self.caseload,
                        named.slot.fact,
                        named.negated,
                        self.conventions,
                    ),
                    place,
                ),
                Storage::Nested(_) => Key::Nested,
            },
            Ok(None) => {
                let advice = "'facts' is only copied; to decide what is inside it, add \"format\": 1, as in a file that save wrote";
                let about_facts = (name == "facts").then(|| advice.to_owned());
                let warning = about_facts
                    .or_else(|| near_miss(program, &name, |_| false))
                    .map(|text| Note {
                        line,
                        text,
                        is_warning: true,
                        fact: None,
                    });
                self.warnings.extend(warning);
                Key::Copied(copied_heading(key, &self.headings))
            }
            Err(cause) => Key::Ambiguous(cause),
        };
        if self.keys.len() >= REMEMBERED_KEYS {
            self.keys.clear();
        }
        self.keys.insert(key.to_owned(), meaning);
    }

    /// A warning if a saved file names another goal than the one that every row is decided for.
    fn about_saved_goal(&self, members: &[(Name, Json)], line: usize) -> Option<Note> {
        let saved = members
            .iter()
            .find(|(name, _)| name.0 == "goal")?
            .1
            .as_str()?;
        let goal = self.caseload.goal_title();
        (saved.to_lowercase() != goal.to_lowercase()).then(|| Note {
            line,
            text: format!("these facts were saved for the goal '{}', but '{goal}' is decided; choose with --goal", abridge(saved)),
            is_warning: true, fact: None,
        })
    }

    /// Reads one line into a row of the block, and returns its first error.
    fn read_record(
        &mut self,
        record: &str,
        line: usize,
        block: &mut Block,
        row: usize,
    ) -> Option<String> {
        let mut members = match serde_json::from_str(record) {
            Ok(Members(members)) => members,
            Err(error) if error.is_data() => return Some("this line is not a JSON object".into()),
            Err(error) => {
                let cause = error
                    .to_string()
                    .replace(" at line 1 column ", " at column ");
                return Some(format!("this line is not valid JSON: {cause}"));
            }
        };
        let mut writer = Writer::Anyone;
        if let Some(facts) = take_saved_facts(&mut members) {
            self.warnings.extend(self.about_saved_goal(&members, line));
            members
                .retain(|(name, _)| !["format", "goal", "preset", "namesakes"].contains(&&*name.0));
            members.extend(
                facts
                    .into_iter()
                    .map(|(name, json)| (Name(name.into()), json)),
            );
            writer = Writer::Save;
        }
        let (mut first_error, mut is_nested) = (None, writer == Writer::Save);
        for (Name(key), json) in members {
            if !self.keys.contains_key(key.as_ref()) {
                self.classify_key(&key, line, block);
            }
            let error = match self.keys.get(key.as_ref()) {
                Some(Key::Fact(field, place)) => {
                    let column = block.table.at(*place);
                    let cause = match read_value(field, &json, writer) {
                        Ok(None) => continue,
                        Ok(Some(value)) if column.supplied(row).is_none() => {
                            (self.warnings)
                                .extend(short_year_note(field, &key, &json, &value, line));
                            column.supply(row, value);
                            self.facts.push(field.fact);
                            continue;
                        }
                        Ok(Some(_)) => "this line has already given that fact".to_owned(),
                        Err(cause) => cause,
                    };
                    misread(&abridge(&key), &json, &cause)
                }
                Some(Key::Nested) => {
                    is_nested = true;
                    match self
                        .nested
                        .read(&tidy(&key), &json, writer, block, row, line)
                    {
                        Ok(()) => continue,
                        Err(error) => error,
                    }
                }
                Some(Key::Copied(name)) => {
                    json_out::member(name, &json, &mut self.copied);
                    continue;
                }
                Some(Key::Ambiguous(cause)) => cause.clone(),
                None => continue,
            };
            first_error.get_or_insert(error);
        }
        // The parser keeps only the last of an inner object's members that share a name.
        first_error.or_else(|| {
            if !is_nested {
                return None;
            }
            let name = repeated_name(record)?;
            Some(format!("one object gives '{}' twice", abridge(&name)))
        })
    }
}

impl Rows for JsonRows<'_> {
    fn read(&mut self, text: &[u8], cursor: &mut Cursor, block: &mut Block, rows: &mut Vec<Row>) {
        self.facts.clear();
        self.copied.clear();
        self.parts.clear();
        while cursor.at < text.len() && rows.len() < ROWS {
            let (rest, line) = (&text[cursor.at..], cursor.line);
            let length = memchr::memchr(b'\n', rest).unwrap_or(rest.len());
            (cursor.at, cursor.line) = (cursor.at + length + 1, line + 1);
            let record = decode_piece(&rest[..length]);
            // Files that have been joined end to end have a byte-order mark at each seam.
            let record = record.trim_start_matches('\u{FEFF}').trim_end();
            if !record.is_empty() {
                let (facts, copied) = (self.facts.len(), self.copied.len());
                let error = self.read_record(record, line, block, rows.len());
                self.parts
                    .push((facts..self.facts.len(), copied..self.copied.len()));
                rows.push(Row { line, error });
            }
        }
    }

    fn take_warnings(&mut self) -> Vec<Note> {
        self.warnings.append(&mut self.nested.warnings);
        std::mem::take(&mut self.warnings)
    }

    fn facts(&self, row: usize) -> &[FactId] {
        &self.facts[self.parts[row].0.clone()]
    }

    fn place_of(&self, _slot: Slot) -> Option<String> {
        None
    }

    fn write(
        &mut self,
        _text: &[u8],
        row: usize,
        result: Result<&Decision, &str>,
        out: &mut Vec<u8>,
    ) {
        let copied = &self.copied[self.parts[row].1.clone()];
        json_out::write(self.caseload, &self.headings, copied, result, out);
    }
}

/// Takes the facts out of a line's members, if the line is a file that `save` wrote.
#[inline]
fn take_saved_facts(members: &mut Vec<(Name, Json)>) -> Option<serde_json::Map<String, Json>> {
    let is_facts = |(name, json): &(Name, Json)| json.is_object() && name.0 == "facts";
    let is_format = |(name, json): &(Name, Json)| name.0 == "format" && json.as_u64() == Some(1);
    let place = members.iter().position(is_facts)?;
    if !members.iter().any(is_format) {
        return None;
    }
    members.remove(place).1.as_object_mut().map(std::mem::take)
}

/// An object's members in order. A map would hide a key that is given twice.
struct Members<'t>(Vec<(Name<'t>, Json)>);

#[derive(Deserialize)]
struct Name<'t>(#[serde(borrow)] Cow<'t, str>);

impl<'t> Deserialize<'t> for Members<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> Result<Members<'t>, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'t> Visitor<'t> for Members<'t> {
    type Value = Members<'t>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut map: A) -> Result<Members<'t>, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
