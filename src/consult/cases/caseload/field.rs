//! Reads the cells that a caseload gives for one fact.

use super::shared::Caseload;
use crate::check::model::FactId;
use crate::consult::facts::ranges::choices;
use crate::consult::facts::values::{means_uncertain, negate_if, with_full_gender};
use crate::consult::rejection::Rejection;
use crate::engine::{Range, Slot};
use crate::value::{Conventions, Format, Kind, List, Misread, Stored, Value};

/// What a spreadsheet leaves in a cell whose formula has failed.
const FAILED_FORMULAS: [&str; 8] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!",
];

pub(crate) struct Field<'a> {
    caseload: &'a Caseload,
    pub fact: FactId,
    /// Whether the cells answer the fact's negative.
    pub negated: bool,
    format: Format,
    conventions: Conventions,
    /// The fact's ranges, if they are the same in every case. The worker checks any others.
    ranges: Vec<Range>,
    choices: Vec<Value>,
}

impl<'a> Field<'a> {
    pub fn new(
        caseload: &'a Caseload,
        fact: FactId,
        negated: bool,
        conventions: Conventions,
    ) -> Field<'a> {
        let program = caseload.program();
        let is_fixed = program.code.questions.contains_key(&fact)
            && program.facts_in_ranges(fact).next().is_none();
        let ranges = if is_fixed {
            caseload.blank.clone().work_out_ranges(Slot::shared(fact))
        } else {
            Vec::new()
        };
        Field {
            caseload,
            fact,
            negated,
            format: program.catalogue.format(fact).clone(),
            conventions,
            choices: choices(&ranges).into_iter().cloned().collect(),
            ranges,
        }
    }

    pub fn kind(&self) -> Kind {
        self.format.ty().kind
    }

    /// Reads a list of values, using `read` for each item.
    pub fn read_items<T>(
        &self,
        items: &[T],
        read: impl Fn(&Field, &T) -> Result<Option<Value>, String>,
    ) -> Result<Value, String> {
        let format = self.format.item().ok_or("a fact has one plain value")?;
        let field = Field {
            format,
            ranges: Vec::new(),
            choices: Vec::new(),
            ..*self
        };
        let values = items.iter().zip(1..).map(|(item, place): (_, usize)| {
            let value = read(&field, item).map_err(|cause| format!("in item {place}, {cause}"))?;
            value.ok_or_else(|| format!("item {place} is empty"))
        });
        self.admit(Value::List(List::new(
            values.collect::<Result<Vec<_>, _>>()?,
        )))
    }

    /// Whether the fact is a proposition with no range, so that yes and no both need no check.
    pub fn takes_any_truth(&self) -> bool {
        self.kind() == Kind::Boolean && self.ranges.is_empty()
    }

    /// The bounds within which a cell of plain digits is a valid value, with no further check.
    pub fn plain_integers(&self) -> Option<(i64, i64)> {
        let span = match self.ranges.as_slice() {
            [] => (i64::MIN, i64::MAX),
            [first, ..] => match (&first.low, &first.high) {
                (Value::Integer(low), Some(Value::Integer(high))) => (*low, *high),
                _ => return None,
            },
        };
        self.format.takes_any_digits().then_some(span)
    }

    /// Reads a cell without decoding it, if it is in one of the commonest forms and is allowed.
    #[inline]
    pub fn read_plain(&self, cell: &[u8]) -> Option<Value> {
        if let Some(value) = self.format.read_plain_cell(cell) {
            return self.admit(value).ok();
        }
        let mut choices = self.choices.iter();
        choices
            .find(|choice| matches!(choice, Value::Text(text) if text.as_bytes() == cell))
            .cloned()
    }

    /// Reads clean, trimmed text. The error is a clause that says what is wrong with it.
    pub fn read(&self, cell: &str) -> Result<Value, String> {
        let is_text = matches!(self.kind(), Kind::String | Kind::Gender);
        if is_text && let Some(choice) = self.chosen(cell) {
            return Ok(choice.clone());
        }
        if means_uncertain(cell) && !(is_text && cell.len() == 1) {
            return Ok(Value::Uncertain);
        }
        if FAILED_FORMULAS.contains(&cell) {
            return Err("that is a spreadsheet's mark for a formula that failed".to_owned());
        }
        let clock = self.caseload.clock();
        match self.format.read_cell(cell, self.conventions, clock) {
            Ok(value) => self.admit(with_full_gender(
                &self.caseload.program().catalogue,
                self.fact,
                value,
            )),
            Err(Misread::Refused(refusal)) => Err(Rejection(refusal.0).as_clause()),
            Err(Misread::DateOrder([one, other])) => Err(format!(
                "it could be {one} or {other}; add --dates day-first or --dates month-first"
            )),
            Err(Misread::PeriodOrder) => Err(
                "it may end before it starts; add --dates day-first or --dates month-first"
                    .to_owned(),
            ),
            Err(Misread::Point([one, other])) => Err(format!(
                "it could be {one} or {other}; add --decimal point or --decimal comma"
            )),
        }
    }

    /// A clause of warning if a two-digit year has put the value of a cell in the future.
    pub fn short_year_warning(&self, cell: &str, value: &Value) -> Option<String> {
        (self.format).short_year_warning(cell, value, self.caseload.clock())
    }

    /// Reads the text of a JSON number, which no convention affects.
    pub fn read_number(&self, digits: String) -> Result<Value, String> {
        if !self.format.ty().is_numeric() {
            return self.read(&digits);
        }
        let (order, clock) = (Default::default(), self.caseload.clock());
        let restored = self.format.restore(&Stored::Number(digits), order, clock);
        self.admit(restored.map_err(|refusal| Rejection(refusal.0).as_clause())?)
    }

    fn chosen(&self, cell: &str) -> Option<&Value> {
        let named = |name: &str| {
            let name = Value::Text(name.into());
            self.choices.iter().find(|choice| choice.same_as(&name))
        };
        if self.choices.is_empty() {
            return None;
        }
        named(cell).or_else(|| match cell.to_ascii_lowercase().as_str() {
            "y" | "true" => named("yes"),
            "n" | "false" => named("no"),
            _ => None,
        })
    }

    /// Takes a value that has been read: negates it if the cells answer the fact's negative, and
    /// checks its range.
    #[inline]
    pub fn admit(&self, value: Value) -> Result<Value, String> {
        let value = negate_if(value, self.negated);
        if self.ranges.is_empty() {
            return Ok(value);
        }
        self.caseload.within_range(self.fact, value, &self.ranges)
    }
}
