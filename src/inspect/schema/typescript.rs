//! Writes a TypeScript module with an interface for the whole and for each kind.

use serde_json::Value as Json;

use super::shape::Shape;
use super::{Property, ROOT, Schema};

impl Schema {
    pub fn typescript(&self) -> String {
        let mut members = self.members(&self.shared);
        members.extend(self.flat.iter().map(|(property, count)| {
            let name = literal(&property.name.as_str().into());
            let name = name[1..name.len() - 1].replace('`', "\\`");
            let (name, instances) = (name.replace("${", "\\${"), " FOR ${string}".repeat(*count));
            self.member(&format!("[name: `{name}{instances}`]"), property)
        }));
        let about = "Facts by name. One that is left out is not known yet, and null is uncertain.";
        let mut interfaces = vec![interface(ROOT, about, &members)];
        interfaces.extend(self.kinds.iter().map(|kind| {
            let members = self.members(&kind.properties);
            interface(&kind.identifier, &kind.description, &members)
        }));
        interfaces.join("\n")
    }

    fn members(&self, properties: &[Property]) -> String {
        let member = |property: &Property| {
            let name = literal(&property.name.as_str().into());
            self.member(&format!("{name}?"), property)
        };
        properties.iter().map(member).collect()
    }

    fn member(&self, key: &str, property: &Property) -> String {
        let about = match advice(&property.shape) {
            Some(advice) => format!("{}\n{advice}", property.question),
            None => property.question.clone(),
        };
        let ty = self.type_of(&property.shape);
        format!("{}  {key}: {ty};\n", comment("  ", &about))
    }

    fn type_of(&self, shape: &Shape) -> String {
        let certain = match shape {
            Shape::Boolean => "boolean".to_owned(),
            Shape::Number { .. } => "number".to_owned(),
            Shape::Text | Shape::Written { .. } => "string".to_owned(),
            Shape::Choice(choices) => choices.iter().map(literal).collect::<Vec<_>>().join(" | "),
            Shape::List(item) => format!("({})[]", self.type_of(item)),
            Shape::Instance(kind) => self.identifier(*kind).to_owned(),
            Shape::Instances(kind, _) => format!("{}[]", self.identifier(*kind)),
        };
        format!("{certain} | null")
    }
}

/// A note on the limits of a value that a TypeScript type cannot express.
fn advice(shape: &Shape) -> Option<String> {
    let span = |span: &[Json; 2]| match span {
        [Json::Null, Json::Null] => "of any size".to_owned(),
        [Json::Null, high] => format!("up to {high}"),
        [low, Json::Null] => format!("from {low} up"),
        [low, high] if low == high => format!("equal to {low}"),
        [low, high] => format!("from {low} to {high}"),
    };
    let within = |spans: &[[Json; 2]]| {
        let spans: Vec<String> = spans.iter().map(|it| format!(" {}", span(it))).collect();
        spans.join(", or")
    };
    match shape {
        Shape::Number { is_whole, spans } if *is_whole || !spans.is_empty() => {
            let noun = if *is_whole { "whole number" } else { "number" };
            Some(format!("A {noun}{}.", within(spans)))
        }
        Shape::Instances(_, lengths) if !lengths.is_empty() => {
            Some(format!("Its length is{}.", within(lengths)))
        }
        Shape::Written { example, .. } => Some(format!("Written like \"{example}\".")),
        Shape::List(item) => advice(item),
        _ => None,
    }
}

fn interface(name: &str, about: &str, members: &str) -> String {
    // An interface with no members would take any object.
    let members = match members {
        "" => "  [name: string]: never;\n",
        members => members,
    };
    let about = comment("", about);
    format!("{about}export interface {name} {{\n{members}}}\n")
}

/// A doc comment, escaped so that nothing in `text` can end it or be taken for a tag.
fn comment(indent: &str, text: &str) -> String {
    let text = text.replace("*/", "*\\/").replace('@', "\\@");
    if !text.contains('\n') {
        return format!("{indent}/** {text} */\n");
    }
    let line = |line| format!("{indent} * {line}").trim_end().to_owned() + "\n";
    let lines: String = text.lines().map(line).collect();
    format!("{indent}/**\n{lines}{indent} */\n")
}

/// A value as a TypeScript literal. U+2028 and U+2029 are escaped, which JSON does not require.
fn literal(value: &Json) -> String {
    let json = value.to_string().replace('\u{2028}', "\\u2028");
    json.replace('\u{2029}', "\\u2029")
}
