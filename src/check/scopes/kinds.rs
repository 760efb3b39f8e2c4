//! Works out which record kinds each fact and rule is about.

use super::needs::RuleNeeds;
use crate::check::model::{Catalogue, RuleId};
use crate::check::names::lookup::Meanings;
use crate::check::records::{Kinds, RecordKind};

/// Makes each subject that `DECLARE` names a record kind. If any of them is in error, none is made.
pub(super) fn make_kinds(catalogue: &mut Catalogue, meanings: &Meanings) {
    let subjects = meanings.mentions.kinds.iter().map(|kind| {
        let declared = meanings.mentions.subjects.iter().find(|subject| {
            (subject.context, subject.description) == (kind.context, kind.description)
        })?;
        let name = meanings.of(declared.related.first()?.1)?.fact;
        Some(catalogue.details(name).related?.0)
    });
    let subjects: Vec<_> = subjects.collect::<Option<_>>().unwrap_or_default();
    for (kind, subject) in subjects.into_iter().enumerate() {
        catalogue.subjects.make_kind(subject, kind as u8);
        catalogue.records.kinds.push(RecordKind {
            subject,
            owner: None,
        });
    }
}

/// A fact is about the kinds that its name mentions, and about those of the facts that it embeds.
pub(super) fn find_kinds_of_facts(catalogue: &mut Catalogue) {
    for fact in catalogue.fact_ids() {
        if let Some(kind) = catalogue
            .type_of(fact)
            .record_kind()
            .and_then(|kind| catalogue.records.kinds.get(usize::from(kind)))
        {
            let name = catalogue.marked_name(fact).to_owned();
            catalogue.subjects.add_holder(kind.subject, name);
        }
    }
    let subjects = &catalogue.subjects;
    let mentioned = |fact| {
        let context = catalogue.fact(fact).context;
        let is_kind = |subject| {
            !catalogue.details(fact).hidden && subjects.get(subject).record_kind.is_some()
        };
        let mentions = subjects.mentions(catalogue.marked_name(fact), context, is_kind);
        let related = catalogue.details(fact).related.map(|(subject, _)| subject);
        let all = mentions
            .into_iter()
            .map(|(_, subject)| subject)
            .chain(related);
        all.filter_map(|subject| subjects.get(subject).record_kind)
            .collect()
    };
    let mut kinds: Vec<Kinds> = catalogue.fact_ids().map(mentioned).collect();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for fact in catalogue.fact_ids() {
            let own = kinds[fact.index()];
            let all = catalogue
                .details(fact)
                .embedded
                .iter()
                .fold(own, |all, inner| all | kinds[inner.index()]);
            has_grown |= all != own;
            kinds[fact.index()] = all;
        }
    }
    catalogue.records.of_fact = kinds;
}

/// Gives a kind an owner if every list and record that makes its instances is about that one other
/// kind. An instance of the owned kind then brings its owner into scope.
pub(super) fn find_owners(catalogue: &mut Catalogue) {
    let mut homes: Vec<Option<Kinds>> = vec![None; catalogue.records.kinds.len()];
    for fact in catalogue
        .named_facts()
        .filter(|&fact| !catalogue.details(fact).is_assigned)
    {
        if let Some(home) = catalogue
            .type_of(fact)
            .record_kind()
            .and_then(|kind| homes.get_mut(usize::from(kind)))
        {
            let own = catalogue.records.of_fact(fact);
            *home = Some(if home.is_none_or(|other| other == own) {
                own
            } else {
                Kinds::NONE
            });
        }
    }
    for (number, (kind, home)) in catalogue.records.kinds.iter_mut().zip(homes).enumerate() {
        let only = home.and_then(|home| {
            home.iter()
                .next()
                .filter(|&owner| home == Kinds::one(owner))
        });
        kind.owner = only.filter(|&owner| usize::from(owner) != number);
    }
}

/// A rule is about each kind that it needs and does not supply itself. A call passes the needs of
/// one rule to another, so this repeats until no rule gains a kind.
pub(super) fn find_kinds_of_rules(catalogue: &mut Catalogue, rules: &[RuleNeeds]) {
    catalogue.records.of_rule = vec![Kinds::NONE; rules.len()];
    let mut order: Vec<RuleId> = catalogue.rule_ids().collect();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        // A chain of calls may be written in either order.
        order.reverse();
        for &rule in &order {
            let (rule_needs, records) = (&rules[rule.index()], &catalogue.records);
            let origins = catalogue
                .obligations
                .chains
                .get(&rule)
                .into_iter()
                .flat_map(|chain| &chain.origins);
            let needs = rule_needs.needs.iter().map(|need| need.unmet(records));
            let own = records.of_rule(rule);
            let all = needs
                .chain(origins.map(|&origin| records.of_rule(origin)))
                .fold(own, |all, more| all | more);
            has_grown |= all != own;
            catalogue.records.of_rule[rule.index()] = all;
            for verdict in &rule_needs.verdicts {
                catalogue.records.of_fact[verdict.index()] |= all;
            }
        }
    }
}
