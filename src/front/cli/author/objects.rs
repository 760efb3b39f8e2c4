//! The author's views as objects, for `-j` and `-y`.

use serde_json::{Value as Json, json};

use crate::compile::Compiled;
use crate::consult;
use crate::front::protocol::diagnostic_object;
use crate::inspect::{self, Statistics};
use crate::source::Diagnostic;

pub(super) fn facts(program: &Compiled) -> Json {
    let entry = |fact| {
        let kind = format!("{:?}", program.catalogue.kind(fact)).to_lowercase();
        json!({ "name": program.qualified_fact_name(fact), "type": kind })
    };
    list("facts", program.catalogue.named_facts().map(entry))
}

pub(super) fn translations(program: &Compiled) -> Json {
    let entry = |fact| {
        let (question, statements) = consult::translations(&program.catalogue, fact);
        json!({ "fact": program.qualified_fact_name(fact), "question": question, "statements": statements })
    };
    list("translations", program.catalogue.named_facts().map(entry))
}

pub(super) fn cross_reference(program: &Compiled) -> Json {
    list(
        "xref",
        inspect::cross_references(program).map(|entry| json!(entry)),
    )
}

pub(super) fn statistics(program: &Compiled) -> Json {
    json!({ "statistics": Statistics::of(program) })
}

pub(super) fn warnings(warnings: &[Diagnostic]) -> Json {
    list(
        "warnings",
        warnings
            .iter()
            .map(|warning| diagnostic_object(warning)["error"].take()),
    )
}

pub(super) fn list(name: &str, entries: impl Iterator<Item = Json>) -> Json {
    // `json!` would copy the list.
    let object = |key: &str, value| Json::Object([(key.to_owned(), value)].into_iter().collect());
    object(name, object("list", entries.collect()))
}
