//! Facts as JSON, in which a list is an array and each of its instances an object.

use serde_json::{Map, Value as Json};

use super::slots::{NamedSlot, Slots};
use crate::check::model::FactId;
use crate::engine::{Scope, Slot};
use crate::source::{abridge, clean};
use crate::value::{Instance, Kind, Stored, Value};

/// One value that an object gives, however deep inside it.
pub(crate) enum Given<'j> {
    Plain(&'j Json),
    /// The length of a list of records, from an array, or that a record has an instance, from an object.
    Shape(Value),
}

impl Slots<'_> {
    /// Visits each fact that one entry of an object gives, with its name. The error is a clause.
    /// `visit` returns whether suggestions are still wanted.
    pub fn spread<'j>(
        self,
        within: Option<Instance>,
        (name, json): (&'j str, &'j Json),
        suggest: &mut bool,
        visit: &mut impl FnMut(&'j str, Result<(NamedSlot, Given<'j>), String>) -> bool,
    ) {
        let named = match within {
            Some(instance) => self.attribute(instance, &clean(name), *suggest),
            None => self.find(&clean(name), *suggest),
        };
        let parts = named.and_then(|named| Ok((named, self.parts(named.slot, name, json)?)));
        let (given, inner) = match parts {
            Ok((named, (given, inner))) => (Ok(given.map(|given| (named, given))), inner),
            Err(cause) => {
                let place = within.map(|instance| format!("in {}, ", self.path(instance)));
                (Err(place.unwrap_or_default() + &cause), Vec::new())
            }
        };
        if let Some(given) = given.transpose() {
            *suggest &= visit(name, given);
        }
        for (instance, facts) in inner {
            for (name, json) in facts {
                self.spread(Some(instance), (name, json), suggest, visit);
            }
        }
    }

    /// Splits JSON into the fact's own value, and the objects inside it that describe instances.
    fn parts<'j>(self, slot: Slot, name: &str, json: &'j Json) -> Result<Parts<'j>, String> {
        let catalogue = &self.program.catalogue;
        let ty = catalogue.format(slot.fact).ty();
        let (shape, objects) = match (json, ty.kind) {
            (Json::Array(items), _) if ty.is_list_of_records() => (
                Some(Value::Integer(items.len() as i64)),
                items.iter().zip(1..).collect(),
            ),
            // If a rule can assign this record, the object must count as a premise, or the rule could
            // replace the instance that the object describes.
            (Json::Object(_), Kind::Record) => (
                catalogue
                    .details(slot.fact)
                    .is_assigned
                    .then_some(Value::Boolean(true)),
                vec![(json, 0)],
            ),
            _ => return Ok((Some(Given::Plain(json)), Vec::new())),
        };
        let inner = objects.into_iter().map(|(object, place): (&Json, usize)| {
            let instance = self.given_instance(slot, place, name)?;
            let facts = object.as_object().ok_or_else(|| {
                format!(
                    "item {place} of '{}' is not an object of names and values",
                    abridge(name)
                )
            })?;
            Ok((instance, facts))
        });
        Ok((
            shape.map(Given::Shape),
            inner.collect::<Result<_, String>>()?,
        ))
    }

    /// One object that holds each fact inside the instance that it is about. A fact about two
    /// instances, or about one whose list is not there, stays at the top under its full name.
    pub fn nest(self, facts: impl IntoIterator<Item = (Slot, Json)>) -> Map<String, Json> {
        self.nest_under(|fact| self.program.qualified_fact_name(fact), facts)
    }

    /// Like [`Self::nest`], with the names that `name_of` gives the facts.
    pub fn nest_under(
        self,
        name_of: impl Fn(FactId) -> String,
        facts: impl IntoIterator<Item = (Slot, Json)>,
    ) -> Map<String, Json> {
        let catalogue = &self.program.catalogue;
        let mut facts: Vec<_> = facts
            .into_iter()
            .map(|(slot, json)| (self.principal(slot.scope), slot, json))
            .collect();
        facts.sort_by_key(|(home, ..)| {
            home.map(|instance| self.instance_table.origin(instance).depth)
        });
        let (mut top, blank) = (Map::new(), || Json::Object(Map::new()));
        for (home, slot, json) in facts {
            let ty = catalogue.format(slot.fact).ty();
            let json = match (json.as_u64(), &json) {
                (Some(count), _) if ty.is_list_of_records() => {
                    (0..count).map(|_| blank()).collect()
                }
                (_, Json::Bool(true)) if ty.kind == Kind::Record => blank(),
                _ => json,
            };
            match home.and_then(|instance| self.object_of(instance, &mut top)) {
                Some(object) => object.insert(name_of(slot.fact), json),
                None => top.insert(name_of(slot.fact) + &self.suffix(slot.scope), json),
            };
        }
        top
    }

    /// The instance inside whose object the facts of a scope are written, if there is just one.
    pub fn principal(self, scope: Scope) -> Option<Instance> {
        (scope != Scope::SHARED).then(|| self.instance_table.principal(scope))?
    }

    /// An instance's object within `top`. `None` if its list is not there.
    fn object_of(
        self,
        instance: Instance,
        top: &mut Map<String, Json>,
    ) -> Option<&mut Map<String, Json>> {
        let origin = self.instance_table.origin(instance);
        let parent = match origin.holder.scope {
            Scope::SHARED => top,
            scope => self.object_of(self.principal(scope)?, top)?,
        };
        let name = self.program.qualified_fact_name(origin.holder.fact);
        match origin.place {
            0 => parent
                .entry(name)
                .or_insert_with(|| Json::Object(Map::new())),
            place => parent.get_mut(&name)?.get_mut(place as usize - 1)?,
        }
        .as_object_mut()
    }
}

type Parts<'j> = (Option<Given<'j>>, Vec<(Instance, &'j Map<String, Json>)>);

/// `None` for an object, or an array that holds more than plain values.
pub(crate) fn from_json(json: &Json) -> Option<Stored> {
    Some(match json {
        Json::Null => Stored::Null,
        Json::Bool(truth) => Stored::Boolean(*truth),
        Json::Number(number) => Stored::Number(number.to_string()),
        Json::String(text) => Stored::Text(clean(text).into_owned()),
        Json::Array(items) => {
            let plain = |item: &Json| from_json(Some(item).filter(|item| !item.is_array())?);
            Stored::List(items.iter().map(plain).collect::<Option<_>>()?)
        }
        Json::Object(_) => return None,
    })
}

pub(crate) fn to_json(stored: Stored) -> Json {
    match stored {
        Stored::Null => Json::Null,
        Stored::Boolean(truth) => Json::Bool(truth),
        Stored::Number(digits) => digits.parse().map_or(Json::String(digits), Json::Number),
        Stored::Text(text) => Json::String(text),
        Stored::List(items) => items.into_iter().map(to_json).collect(),
    }
}
