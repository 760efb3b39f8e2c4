//! A program's facts and record kinds as types, which describe the `facts` object of saved facts.
//!
//! [`Schema::of`] makes a property of each fact, at the top level or in its record kind. `shape` works
//! out the form of the fact's values, narrowed by the constant ranges that `limits` finds. Then `json`
//! or `typescript` writes the one `Schema`, so that the two notations agree.

mod json;
mod limits;
mod shape;
mod typescript;

use foldhash::HashSet;

use crate::check::model::FactId;
use crate::check::records::Kinds;
use crate::compile::Compiled;
use crate::consult;
use shape::Shape;

/// What the type of the whole object is called.
const ROOT: &str = "Facts";

pub(crate) struct Schema {
    shared: Vec<Property>,
    /// The facts of instances, which may also be given at the top level under a name with `FOR`s.
    /// The number is how many `FOR`s that takes.
    flat: Vec<(Property, usize)>,
    /// The type of each record kind, indexed by the kind's number.
    kinds: Vec<Definition>,
}

struct Definition {
    identifier: String,
    description: String,
    properties: Vec<Property>,
}

#[derive(Clone)]
struct Property {
    name: String,
    question: String,
    shape: Shape,
}

impl Schema {
    pub fn of(program: &Compiled) -> Schema {
        let (catalogue, records) = (&program.catalogue, &program.catalogue.records);
        let mut taken = HashSet::from_iter([ROOT.to_owned()]);
        let definition = |kind| {
            let description = catalogue.description_of_kind(kind as u8);
            Definition {
                identifier: identifier(description, &mut taken),
                description: format!("One instance of {description}."),
                properties: Vec::new(),
            }
        };
        let mut schema = Schema {
            shared: Vec::new(),
            flat: Vec::new(),
            kinds: (0..records.kinds.len()).map(definition).collect(),
        };
        let mut named = HashSet::default();
        for fact in catalogue.named_facts() {
            let (property, kinds) = (Property::of(program, fact), records.of_fact(fact));
            if !named.insert(property.name.clone()) {
                continue;
            }
            for kind in kinds.iter() {
                if records.with_owners(Kinds::one(kind)).covers(kinds) {
                    let home = &mut schema.kinds[usize::from(kind)];
                    home.properties.push(property.clone());
                }
            }
            match kinds.iter().count() {
                0 => schema.shared.push(property),
                count => schema.flat.push((property, count)),
            }
        }
        schema
    }

    fn identifier(&self, kind: u8) -> &str {
        &self.kinds[usize::from(kind)].identifier
    }
}

impl Property {
    fn of(program: &Compiled, fact: FactId) -> Property {
        Property {
            name: program.qualified_fact_name(fact),
            question: consult::question_for_name(&program.catalogue, fact),
            shape: Shape::of(program, fact),
        }
    }
}

/// `FamilyMember` for "the family member". ASCII suits both a TypeScript name and a `$ref`.
fn identifier(description: &str, taken: &mut HashSet<String>) -> String {
    let mut words = description.split([' ', '-']).peekable();
    words.next_if(|word| ["the", "a", "an"].contains(&word.to_lowercase().as_str()));
    let mut stem = String::new();
    for word in words {
        let mut letters = word.chars().filter(char::is_ascii_alphanumeric);
        stem.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        stem.extend(letters);
    }
    if !stem.starts_with(char::is_alphabetic) {
        stem.insert_str(0, "Kind");
    }
    let (mut name, mut count) = (stem.clone(), 1);
    while !taken.insert(name.clone()) {
        count += 1;
        name = format!("{stem}{count}");
    }
    name
}
