//! Reads values in the form in which saved facts hold them, or says why they do not fit the
//! program.

use std::cell::RefCell;

use foldhash::HashMap;
use serde_json::{Map, Value as Json};

use crate::consult::facts::json::{Given, from_json};
use crate::consult::facts::known::Known;
use crate::consult::facts::slots::NamedSlot;
use crate::consult::facts::values::{means_uncertain, negate_if, with_full_gender};
use crate::engine::{Premise, Slot};
use crate::english;
use crate::source::abridge;
use crate::value::{DateOrder, Kind, Point, Stored, Value};

/// A premise with the name that it was given under, or a sentence about what was left out.
type Reading<'j> = Result<(&'j str, Premise), String>;

/// How many unknown names are worth the search for what was meant.
const SUGGESTIONS: usize = 10;

pub(crate) struct StoredReader<'a> {
    pub known: Known<'a>,
    pub date_order: DateOrder,
    /// Whether to look for the name that was meant when one is not known, which is slow.
    pub suggests: bool,
    /// The decimal mark of the texts, if the user has named one.
    pub point: Option<Point>,
    /// A sentence for each value read so far that may not be what was meant.
    pub warnings: RefCell<Vec<String>>,
}

impl StoredReader<'_> {
    /// The premises that fit, each once, and how many of them were among the first `preset` given.
    pub fn read_facts(
        &self,
        facts: &Map<String, Json>,
        preset: Option<usize>,

        left_out: &mut Vec<String>,
    ) -> (Vec<Premise>, usize) {
        let (mut premises, mut kept_presets, mut read) = (Vec::<Premise>::new(), 0, 0);
        let mut given: HashMap<Slot, usize> = HashMap::default();
        for (name, json) in facts {
            for reading in self.read_entry(name, json, left_out.len()) {
                match reading {
                    Ok((name, premise)) => match given.get(&premise.slot) {
                        Some(&earlier) if premises[earlier].value.same_as(&premise.value) => {}
                        Some(_) => left_out.push(contradiction(name)),
                        None => {
                            given.insert(premise.slot, premises.len());
                            premises.push(premise);
                            kept_presets += usize::from(preset.is_none_or(|count| read < count));
                        }
                    },
                    Err(complaint) => left_out.push(complaint),
                }
                read += 1;
            }
        }
        (premises, kept_presets)
    }

    /// The premises that one entry of saved facts gives. `complaints` is how many entries have been
    /// left out so far, since only the first few get suggestions.
    fn read_entry<'j>(
        &self,
        name: &'j str,
        json: &'j Json,

        mut complaints: usize,
    ) -> Vec<Reading<'j>> {
        let (mut readings, mut suggest) = (Vec::new(), self.suggests && complaints < SUGGESTIONS);
        self.known
            .slots()
            .spread(None, (name, json), &mut suggest, &mut |name, given| {
                let reading = match given {
                    Ok((named, Given::Plain(json))) => self.read_value(named, name, json),
                    Ok((NamedSlot { slot, .. }, Given::Shape(value))) => {
                        Ok(Premise { slot, value })
                    }
                    Err(cause) => Err(english::sentence(&format!("Not loaded: {cause}"))),
                };
                complaints += usize::from(reading.is_err());
                readings.push(reading.map(|premise| (name, premise)));
                complaints < SUGGESTIONS
            });
        readings
    }

    pub fn read_value(
        &self,
        NamedSlot { slot, negated }: NamedSlot,
        name: &str,
        json: &Json,
    ) -> Result<Premise, String> {
        let misfit = |cause: &str| {
            format!(
                "Not loaded: {} for '{}'. {cause}",
                abridge(&json.to_string()),
                abridge(name)
            )
        };
        let format = self.known.program.catalogue.format(slot.fact);
        let stored = from_json(json)
            .filter(|stored| format.ty().kind == Kind::List || !matches!(stored, Stored::List(_)));
        let stored = stored.ok_or_else(|| {
            misfit(match format.ty().kind {
                Kind::List => "It needs an array.",
                _ => "A fact has one plain value.",
            })
        })?;
        let is_yes_or_no = self.known.program.catalogue.details(slot.fact).is_yes_or_no;
        let stored = match stored {
            Stored::Boolean(true) if is_yes_or_no => Stored::Text("yes".to_owned()),
            Stored::Boolean(false) if is_yes_or_no => Stored::Text("no".to_owned()),
            other => other,
        };
        let value = match (
            format.read_supplied(&stored, self.date_order, self.point, self.known.clock),
            &stored,
        ) {
            (_, Stored::Boolean(true)) if format.ty().kind == Kind::Record => Value::Boolean(true),
            (Ok(value), _) => negate_if(
                with_full_gender(&self.known.program.catalogue, slot.fact, value),
                negated,
            ),
            (Err(_), Stored::Text(text)) if means_uncertain(text) => Value::Uncertain,
            (Err(refusal), _) => {
                return Err(misfit(&refusal.0.replacen(
                    "Please respond with",
                    "It needs",
                    1,
                )));
            }
        };
        if matches!(value, Value::Date(_) | Value::Set(_) | Value::List(_)) {
            let written = json.to_string();
            if let Some(clause) = format.short_year_warning(&written, &value, self.known.clock) {
                let (name, written) = (abridge(name), abridge(&written));
                (self.warnings.borrow_mut()).push(format!("'{name}' is {written}: {clause}."));
            }
        }
        Ok(Premise { slot, value })
    }
}

fn contradiction(name: &str) -> String {
    format!(
        "Not loaded: '{}', which contradicts an earlier name for the same fact.",
        abridge(name)
    )
}
