//! Lists as text. A list of records is answered and saved as its length alone, since the facts of
//! its instances are asked and saved separately.

use super::{Format, Stored};
use crate::source::limits;
use crate::value::text::is_one_of;
use crate::value::{Clock, DateOrder, List, Refusal, Type, Value};

pub(super) const NONE: [&str; 2] = ["none", "nothing"];

impl Format {
    /// The format of a list's items.
    pub(crate) fn item(&self) -> Option<Format> {
        Some(Format {
            ty: self.ty.item()?,
            ..self.clone()
        })
    }

    /// The format of a list's items, unless they are instances of a record kind.
    pub(crate) fn value_item(&self) -> Option<Format> {
        self.item().filter(|item| item.ty.record_kind().is_none())
    }

    pub(super) fn show_list(&self, list: &List, clock: &Clock) -> String {
        match self.value_item() {
            Some(item) => enumerate(list.iter().map(|value| item.show(value, clock)).collect()),
            _ => list.len().to_string(),
        }
    }

    /// A list of values in a form that reads back, given how each item is written.
    pub(crate) fn join_items(&self, items: impl Iterator<Item = String>) -> String {
        let holds_sets = self.ty.item().is_some_and(Type::is_set);
        let protect = |item: String| {
            if holds_sets {
                item.replace("; ", " | ")
            } else if item.contains(';') || item.starts_with('"') || is_one_of(&item, &NONE) {
                format!("\"{}\"", item.replace('"', "\"\""))
            } else {
                item
            }
        };
        match items.map(protect).collect::<Vec<_>>().join("; ") {
            joined if joined.is_empty() => NONE[0].to_owned(),
            joined => joined,
        }
    }

    pub(super) fn store_list(
        &self,
        list: &List,
        store: impl Fn(&Format, &Value) -> Stored,
    ) -> Stored {
        let Some(item) = self.value_item() else {
            return Stored::Number(list.len().to_string());
        };
        Stored::List(list.iter().map(|value| store(&item, value)).collect())
    }

    /// Reads items that semicolons separate, or for a list of records how many there are.
    pub(super) fn read_list<Error: From<Refusal>>(
        &self,
        text: &str,
        read: impl Fn(&Format, &str) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        let is_none = is_one_of(text, &NONE);
        let Some(item) = self.value_item() else {
            return match text.replace(',', "").parse::<usize>() {
                _ if self.ty.item().is_none() => {
                    Err(Refusal("Please respond with the facts of this record.".to_owned()).into())
                }
                _ if is_none => Ok(Value::Integer(0)),
                Ok(count) if count <= limits::LIST_RECORDS && is_grouped(text) => {
                    Ok(Value::Integer(count as i64))
                }
                _ => Err(Refusal(
                    "Please respond with a whole number from 0 to 100,000.".to_owned(),
                )
                .into()),
            };
        };
        if text.trim_matches([';', ' ']).is_empty() {
            return Err(Refusal(
                "Please respond with the items, separated by semicolons, or with none.".to_owned(),
            )
            .into());
        }
        let pieces = if is_none {
            Vec::new()
        } else {
            split_items(text)
        };
        let items: Result<Vec<Value>, Error> =
            pieces.iter().map(|piece| read(&item, piece)).collect();
        Ok(Value::List(List::new(items?)))
    }

    pub(super) fn restore_list(
        &self,
        stored: &Stored,
        order: DateOrder,
        clock: &Clock,
    ) -> Result<Value, Refusal> {
        match (stored, self.value_item()) {
            (Stored::List(items), Some(item)) => {
                let items: Result<Vec<Value>, Refusal> = items
                    .iter()
                    .map(|each| item.restore(each, order, clock))
                    .collect();
                Ok(Value::List(List::new(items?)))
            }
            (Stored::Number(text) | Stored::Text(text), _) => self
                .read_list(text.trim(), |item, piece| {
                    item.restore(&Stored::Text(piece.to_owned()), order, clock)
                }),
            _ => Err(Refusal(format!("Please respond with {}.", self.ty))),
        }
    }
}

/// The items between semicolons. One in double quotes may hold semicolons, and quotes that are doubled.
fn split_items(mut text: &str) -> Vec<String> {
    let mut items = Vec::new();
    while !text.is_empty() {
        text = text.trim_start();
        let (item, rest) = quoted_item(text).unwrap_or_else(|| {
            let (item, rest) = text.split_once(';').unwrap_or((text, ""));
            (item.trim_end().to_owned(), rest)
        });
        items.extend(Some(item).filter(|item| !item.is_empty()));
        text = rest;
    }
    items
}

/// Reads an item in double quotes. Returns it with the text after its semicolon.
fn quoted_item(text: &str) -> Option<(String, &str)> {
    let (mut item, mut rest) = (String::new(), text.strip_prefix(['"', '“'])?);
    loop {
        let (piece, after) = rest.split_once(['"', '”'])?;
        item.push_str(piece);
        match after.strip_prefix('"') {
            Some(after) => {
                item.push('"');
                rest = after;
            }
            None if after.trim().is_empty() => return Some((item, "")),
            None => return Some((item, after.trim_start().strip_prefix(';')?)),
        }
    }
}

/// Whether any commas set off groups of three digits.
fn is_grouped(digits: &str) -> bool {
    digits.split(',').skip(1).all(|group| group.len() == 3)
}

/// "A, B and C", with semicolons if the items have commas of their own.
pub(crate) fn enumerate(mut items: Vec<String>) -> String {
    if items.len() > 1 {
        for item in items.iter_mut().filter(|item| item.contains(';')) {
            *item = format!("({item})");
        }
    }
    let has_commas = items
        .iter()
        .any(|item| item.contains(", ") || item.contains(" and "));
    match (items.as_slice(), has_commas) {
        ([], _) => "nothing".to_owned(),
        ([only], _) => only.clone(),
        ([most @ .., last], true) if most.len() > 1 => format!("{}; and {last}", most.join("; ")),
        ([most @ .., last], _) => format!("{} and {last}", most.join(", ")),
    }
}
