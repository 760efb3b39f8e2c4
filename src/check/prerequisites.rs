//! Works out what must be known before each fact can be put into words.
//!
//! To ask "Is the applicant married?" a consultation needs the applicant's name. This runs last, since
//! prompts and translations can mention subjects and embed facts too.

use super::model::{Catalogue, FactId, Prerequisite};
use crate::syntax::wording::embedded_ranges;

/// Lists, for each fact, the subjects and embedded facts that its wording needs.
pub(super) fn find(catalogue: &mut Catalogue) {
    for fact in catalogue.fact_ids() {
        if catalogue.subjects.is_empty() && catalogue.fact(fact).details.is_none() {
            continue;
        }
        let details = catalogue.details(fact);
        let mut needed = Vec::new();
        if let Some((subject, role)) = details.related {
            needed.extend(catalogue.subjects.get(subject).introductions(Some(role)));
        }
        let texts = details
            .prompt
            .iter()
            .chain(details.translations.iter().map(|(_, text)| text));
        let wordings = [(catalogue.marked_name(fact), &details.embedded)]
            .into_iter()
            .chain(texts.map(|text| (text.marked.as_str(), &text.embedded)));
        for (marked, embedded) in wordings {
            needed.extend(needs_of(catalogue, fact, marked, embedded));
        }
        let mut seen = foldhash::HashSet::default();
        let records = &catalogue.records;
        let in_scope = records.with_owners(records.of_fact(fact));
        needed.retain(|needed| {
            needed.fact != fact
                && in_scope.covers(records.of_fact(needed.fact))
                && seen.insert(needed.fact)
        });
        if !needed.is_empty() {
            catalogue.facts[fact.index()].details_mut().prerequisites = needed;
        }
    }
}

/// What one wording of `fact` needs, in the order in which it is mentioned.
fn needs_of(
    catalogue: &Catalogue,
    fact: FactId,
    marked: &str,
    embedded: &[FactId],
) -> impl Iterator<Item = Prerequisite> + use<> {
    let subjects = &catalogue.subjects;
    let own = catalogue.details(fact).related.map(|(subject, _)| subject);
    let mut needs = Vec::new();
    for (range, subject) in subjects.mentions(marked, catalogue.fact(fact).context, |subject| {
        Some(subject) != own
    }) {
        needs.extend(
            subjects
                .get(subject)
                .introductions(None)
                .map(|need| (range.start, need)),
        );
    }
    needs.extend(
        embedded_ranges(marked)
            .zip(embedded)
            .map(|(inside, &fact)| {
                (
                    inside.start,
                    Prerequisite {
                        fact,
                        given: [None; 2],
                    },
                )
            }),
    );
    needs.sort_by_key(|&(at, _)| at);
    needs.into_iter().map(|(_, need)| need)
}
