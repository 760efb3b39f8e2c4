//! Finding a fact of a record kind by the name that is used for it inside an instance.

use super::{Compiled, NamedFact, Unmatched};
use crate::check::records::Kinds;
use crate::source::abridge;

impl Compiled {
    /// Takes a fact's name, or what that adds to the kind's description: `age` for "the age of the
    /// child", and `is a student` for "the child is a student". The error is a clause.
    pub fn find_attribute(&self, kind: u8, name: &str, suggest: bool) -> Result<NamedFact, String> {
        let (records, subject) = (
            &self.catalogue.records,
            self.catalogue.description_of_kind(kind),
        );
        let short = name.replace('_', " ");
        let short = short.strip_prefix("the ").unwrap_or(&short);
        let longer = [
            format!("the {short} of {subject}"),
            format!("{subject}'s {short}"),
            format!("{subject} {short}"),
        ];
        let is_own = |named: &NamedFact| {
            let kinds = records.of_fact(named.fact);
            kinds.has(kind) && records.with_owners(Kinds::one(kind)).covers(kinds)
        };
        let found = std::iter::once(name)
            .chain(longer.iter().map(String::as_str))
            .find_map(|name| self.find_fact(name).ok().filter(is_own));
        found.ok_or_else(|| match self.find_fact(name) {
            Ok(_) => format!("'{}' is not a fact about {subject} alone", abridge(name)),
            Err(Unmatched::Unknown) => {
                let spellings = std::iter::once(name).chain(longer.iter().map(String::as_str));
                let near = if suggest {
                    spellings
                        .filter_map(|name| self.nearest_fact_name(name))
                        .find(|near| self.find_fact(near).is_ok_and(|named| is_own(&named)))
                } else {
                    None
                };
                let advice = near.map(|near| format!("; did you mean '{near}'?"));
                format!(
                    "{subject} has no fact '{}'{}",
                    abridge(name),
                    advice.unwrap_or_default()
                )
            }
            Err(unmatched) => self.describe_unmatched(name, unmatched, suggest),
        })
    }
}
