//! Warns of two wordings that are one fact but not opposites, or opposites but not one fact.

use super::name_patterns::NamePatterns;
use crate::check::model::{Catalogue, FactId};
use crate::compile::Compiled;
use crate::english;
use crate::source::{Code, Diagnostic, abridge};
use crate::syntax::wording::plain;

pub(super) fn mismatched_negatives(program: &Compiled, patterns: &NamePatterns) -> Vec<Diagnostic> {
    let catalogue = &program.catalogue;
    let has_need_not: Vec<bool> = patterns
        .texts()
        .map(|text| text.contains(" need not "))
        .collect();
    let warning = |fact| {
        let warning = false_opposite(catalogue, fact);
        if warning.is_none() && has_need_not[patterns.pattern_of(fact)] {
            return unlinked_duty(program, fact);
        }
        warning
    };
    catalogue.named_facts().filter_map(warning).collect()
}

/// The warning for a program that writes both "must" and "must not", or the like.
fn false_opposite(catalogue: &Catalogue, fact: FactId) -> Option<Diagnostic> {
    let negative = catalogue.details(fact).narrow_negative.as_ref()?;
    let positive_at = negative.positive_at?;
    let verb_at = catalogue.fact(fact).verb_at.map(|at| at as usize);
    if english::is_bare_permission(catalogue.marked_name(fact), verb_at, &catalogue.lexicon) {
        return None;
    }
    let message = format!(
        "'{}' is taken as the opposite of '{}', but both could be false",
        abridge(&plain(&negative.clause)),
        abridge(&catalogue.fact_name(fact))
    );
    let hint = "they are one fact, so when either is false the other is true; if they are two, reword one, as in 'is prohibited from'; to deny one, put NOT before it";
    let warning = Diagnostic::warning(Code::FalseOpposite, negative.span, message);
    Some(warning.see(positive_at, "this is the same fact").hint(hint))
}

/// The warning for a program that writes both "need not" and "must".
fn unlinked_duty(program: &Compiled, fact: FactId) -> Option<Diagnostic> {
    let catalogue = &program.catalogue;
    let name = catalogue.marked_name(fact);
    let (subject, act) = name.split_once(" need not ")?;
    let duty = ["must", "shall"].iter().find_map(|modal| {
        let name = plain(&format!("{subject} {modal} {act}"));
        let name = program.qualified(catalogue.fact(fact).context, &name);
        program.find_fact(&name).ok()
    })?;
    if catalogue.own_negative(duty.fact).is_some() {
        return None;
    }
    let message = "this looks like the opposite of another fact, but the two are not linked";
    let hint = "answering one will not settle the other; write the duty in both places, and put NOT before it for 'need not'";
    let warning = Diagnostic::warning(
        Code::UnlinkedOpposite,
        catalogue.fact(fact).first_seen,
        message,
    );
    let duty_at = catalogue.fact(duty.fact).first_seen;
    Some(warning.see(duty_at, "this is a separate fact").hint(hint))
}
