//! Notes the propositions that a program writes with a "not" that denies only part of the clause,
//! such as "the tenant must not sublet". Their sentences must use the program's own words.

use foldhash::HashMap;

use super::lookup::Meanings;
use crate::check::model::{Catalogue, FactId, NarrowNegative};
use crate::source::Span;

/// `clauses` has the index and the clause of each mention that has such a "not", in order.
pub(super) fn note(catalogue: &mut Catalogue, meanings: &Meanings, clauses: Vec<(usize, String)>) {
    if clauses.is_empty() {
        return;
    }
    let mut negatives: HashMap<FactId, (String, Span)> = HashMap::default();
    let mut positives: HashMap<FactId, Span> = HashMap::default();
    let mut clauses = clauses.into_iter().peekable();
    for (index, mention) in meanings.mentions.all.iter().enumerate() {
        let clause = clauses.next_if(|(mention, _)| *mention == index);
        let Some(meaning) = meanings.of_mention[index] else {
            continue;
        };
        if let Some((_, clause)) = clause {
            let negative = (clause, mention.first_seen);
            negatives.entry(meaning.fact).or_insert(negative);
        } else if !mention.only_embedded {
            // Only a positive can be embedded, so that spelling was not the author's choice.
            positives.entry(meaning.fact).or_insert(mention.first_seen);
        }
    }
    for (fact, (clause, span)) in negatives {
        let negative = NarrowNegative {
            clause,
            span,
            positive_at: positives.get(&fact).copied(),
        };
        catalogue.facts[fact.index()].details_mut().narrow_negative = Some(Box::new(negative));
    }
}
