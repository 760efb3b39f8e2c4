//! Lists as text. A list of records is given and kept as its length, and its instances' facts apart.

use super::{Format, Stored};
use crate::source::limits;
use crate::value::text::is_one_of;
use crate::value::{Clock, DateOrder, List, Refusal, Value};

impl Format {
    /// The format of a list's items.
    pub(crate) fn item(&self) -> Option<Format> {
        Some(Format {
            ty: self.ty.item()?,
            ..self.clone()
        })
    }

    pub(super) fn show_list(&self, list: &List, clock: &Clock) -> String {
        match self.item() {
            Some(item) if item.ty.record_kind().is_none() => {
                enumerate(list.iter().map(|value| item.show(value, clock)).collect())
            }
            _ => list.len().to_string(),
        }
    }

    pub(super) fn store_list(
        &self,
        list: &List,
        store: impl Fn(&Format, &Value) -> Stored,
    ) -> Stored {
        let Some(item) = self.item().filter(|item| item.ty.record_kind().is_none()) else {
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
        let is_none = is_one_of(text, &["none", "nothing"]);
        let Some(item) = self.item().filter(|item| item.ty.record_kind().is_none()) else {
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
        let pieces = text
            .split(';')
            .map(str::trim)
            .filter(|piece| !is_none && !piece.is_empty());
        let items: Result<Vec<Value>, Error> = pieces.map(|piece| read(&item, piece)).collect();
        Ok(Value::List(List::new(items?)))
    }

    pub(super) fn restore_list(
        &self,
        stored: &Stored,
        order: DateOrder,
        clock: &Clock,
    ) -> Result<Value, Refusal> {
        match (
            stored,
            self.item().filter(|item| item.ty.record_kind().is_none()),
        ) {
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

/// Whether any commas set off groups of three digits.
fn is_grouped(digits: &str) -> bool {
    digits.split(',').skip(1).all(|group| group.len() == 3)
}

/// "A, B and C", with semicolons if the items have commas of their own.
pub(crate) fn enumerate(items: Vec<String>) -> String {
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
