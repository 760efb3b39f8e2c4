//! Warnings that take too long, or are too often harmless, to give each time a program runs.

use crate::check::model::{Catalogue, FactId};
use crate::compile::Compiled;
use crate::english;
use crate::source::{Diagnostic, abridge};
use crate::value::Kind;

/// All of a program's warnings, in source order.
pub(crate) fn lint(program: &Compiled) -> Vec<Diagnostic> {
    let mut warnings = program.warnings.clone();
    warnings.extend(
        program
            .catalogue
            .fact_ids()
            .filter_map(|fact| missing_verb(&program.catalogue, fact)),
    );
    Diagnostic::arrange(warnings, &program.sources)
}

fn missing_verb(catalogue: &Catalogue, id: FactId) -> Option<Diagnostic> {
    let (fact, details) = (catalogue.fact(id), catalogue.details(id));
    let is_worded =
        details.system || (details.prompt.is_some() && !details.translations.is_empty());
    if catalogue.kind(id) != Kind::Boolean
        || fact.verb_at.is_some()
        || is_worded
        || english::forms(catalogue.marked_name(id), None, &catalogue.lexicon).found_verb
    {
        return None;
    }
    let hint = "put a tilde before the verb, as in 'the tenant~sublets the flat'; if this is a value and not a proposition, declare its type";
    Some(
        Diagnostic::warning(
            fact.first_seen,
            format!("no verb found in '{}'", abridge(&catalogue.fact_name(id))),
        )
        .hint(hint),
    )
}
