//! Warnings for a fact that is shared where one for each item seems to be meant.

use foldhash::HashMap;

use crate::check::model::Catalogue;
use crate::check::records::Kinds;
use crate::check::warnings::Warnings;
use crate::source::{Code, Diagnostic, abridge};

/// Warns of a name such as "the age of Ann", where `DEFINE` makes Ann. Reports use such words, so
/// authors copy them, but in a program they name a separate fact and not one of Ann's.
pub(crate) fn warn_of_defined_names(catalogue: &Catalogue, warnings: &Warnings) {
    let mut defined: HashMap<&str, Vec<(&str, u8)>> = HashMap::default();
    let mut attributes: HashMap<&str, Kinds> = HashMap::default();
    for fact in catalogue.named_facts() {
        let name = catalogue.marked_name(fact);
        match catalogue.type_of(fact).record_kind() {
            Some(kind) if catalogue.details(fact).is_defined => defined
                .entry(first_word(name))
                .or_default()
                .push((name, kind)),
            _ => drop(attributes.insert(name, catalogue.records.of_fact(fact))),
        }
    }
    if defined.is_empty() {
        return;
    }
    for fact in catalogue.named_facts() {
        let name = catalogue.marked_name(fact);
        let starts = std::iter::once(0).chain(name.match_indices(' ').map(|(at, _)| at + 1));
        let mut found = starts.flat_map(|at| {
            let namesakes = defined.get(first_word(&name[at..])).into_iter().flatten();
            namesakes.map(move |&(instance, kind)| (at, instance, kind))
        });
        let advice = found.find_map(|(at, instance, kind)| {
            let rest = name[at..].strip_prefix(instance)?;
            let general = [&name[..at], catalogue.description_of_kind(kind), rest].concat();
            let is_attribute = attributes.get(general.as_str())?.has(kind);
            is_attribute.then(|| format!("write {} FOR {}", abridge(&general), abridge(instance)))
        });
        if let Some(advice) = advice {
            let message = "this is a separate fact, not one of the instance that it names";
            let warning = Diagnostic::warning(
                Code::SeparateFromInstance,
                catalogue.fact(fact).first_seen,
                message,
            );
            warnings.warn(warning.hint(advice));
        }
    }
}

fn first_word(text: &str) -> &str {
    text.split([' ', '\'']).next().unwrap_or(text)
}
