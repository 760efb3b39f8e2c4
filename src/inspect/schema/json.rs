//! Writes JSON Schema, draft 2020-12.

use serde_json::{Value as Json, json};

use super::shape::{Shape, literally};
use super::{Property, ROOT, Schema};
use crate::source::limits;

impl Schema {
    pub fn json(&self) -> String {
        let mut root = self.object(
            json!({ "$schema": "https://json-schema.org/draft/2020-12/schema", "title": ROOT }),
            &self.shared,
        );
        if !self.kinds.is_empty() {
            let flat = self.flat.iter().map(|(property, count)| {
                let instances = " FOR .+".repeat(*count);
                let name = format!("^{}{instances}$", literally(&property.name));
                (name, self.property(property))
            });
            root["patternProperties"] = flat.collect();
            let kinds = self.kinds.iter().map(|kind| {
                let head = json!({ "description": kind.description });
                (&kind.identifier, self.object(head, &kind.properties))
            });
            root["$defs"] = kinds.collect();
        }
        format!("{root:#}\n")
    }

    fn object(&self, mut head: Json, properties: &[Property]) -> Json {
        head["type"] = "object".into();
        head["properties"] = (properties.iter())
            .map(|property| (&property.name, self.property(property)))
            .collect();
        head["additionalProperties"] = false.into();
        head
    }

    fn property(&self, property: &Property) -> Json {
        let head = json!({ "description": property.question });
        self.value(head, &property.shape)
    }

    fn value(&self, mut fields: Json, shape: &Shape) -> Json {
        let reference = |kind| json!({ "$ref": format!("#/$defs/{}", self.identifier(kind)) });
        let or_null = |name: &str| json!([name, "null"]);
        match shape {
            Shape::Boolean => fields["type"] = or_null("boolean"),
            Shape::Number { is_whole, spans } => {
                fields["type"] = or_null(if *is_whole { "integer" } else { "number" });
                fields = bounded(fields, ["minimum", "maximum"], spans);
            }
            Shape::Text => fields["type"] = or_null("string"),
            Shape::Written { pattern, example } => {
                fields["type"] = or_null("string");
                if let Some(pattern) = pattern {
                    fields["pattern"] = format!("^{pattern}$").into();
                }
                fields["examples"] = json!([example]);
            }
            Shape::Choice(choices) => {
                fields["enum"] = choices.iter().cloned().chain([Json::Null]).collect();
            }
            Shape::List(item) => {
                fields["type"] = or_null("array");
                fields["items"] = self.value(json!({}), item);
            }
            Shape::Instance(kind) => {
                fields["anyOf"] = json!([reference(*kind), { "type": "null" }]);
            }
            Shape::Instances(kind, lengths) => {
                fields["type"] = or_null("array");
                fields["items"] = reference(*kind);
                fields["maxItems"] = limits::LIST_RECORDS.into();
                fields = bounded(fields, ["minItems", "maxItems"], lengths);
            }
        }
        fields
    }
}

fn bounded(mut fields: Json, keys: [&str; 2], spans: &[[Json; 2]]) -> Json {
    let add = |mut fields: Json, span: &[Json; 2]| {
        for (key, bound) in keys.into_iter().zip(span) {
            // A validator refuses a count that is negative or has a fraction.
            if bound.is_u64() || (bound.is_number() && !key.ends_with("Items")) {
                fields[key] = bound.clone();
            }
        }
        fields
    };
    match spans {
        [] => {}
        [only] => return add(fields, only),
        _ => fields["anyOf"] = spans.iter().map(|span| add(json!({}), span)).collect(),
    }
    fields
}
