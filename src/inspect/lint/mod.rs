//! Warnings that take too long, or are too often harmless, to give each time a program runs.
//!
//! Almost any words make a fact's name, so a slip in yscript is usually a new fact and not an error.
//! [`lint`] starts from the warnings of loading, and then looks for such facts in this order:
//!
//! 1. `stray_names`: names with an unpaired bracket, and aliases used in rules.
//! 2. `keywords`: keywords in lower case, which became part of a name.
//! 3. `formulas`: names that word a calculation or a condition, or hold one of the `false_keywords`.
//! 4. `negatives`: "must" beside "must not" or "need not".
//! 5. `similar`: two names that were probably meant to be one, with `spelling` to find typing slips.
//! 6. `verbs`: propositions whose main verb is missing or in doubt.
//!
//! Lastly, `order` finds rules and definitions that come too late to have any effect.
//!
//! A name keeps only its first warning, so the likelier causes come first. `name_patterns` lets each
//! test run once for all the names that differ only in their numbers.

mod false_keywords;
mod formulas;
mod keywords;
pub(super) mod name_patterns;
mod negatives;
mod order;
pub(super) mod similar;
mod spelling;
mod stray_names;
pub(super) mod verbs;

use foldhash::HashSet;

use crate::check::model::Catalogue;
use crate::compile::Compiled;
use crate::source::{Code, Diagnostic, abridge};
use name_patterns::NamePatterns;
use similar::{Difference, SimilarNames};

/// All of a program's warnings, in source order.
pub(crate) fn lint(program: &Compiled) -> Vec<Diagnostic> {
    let catalogue = &program.catalogue;
    let patterns = NamePatterns::of(catalogue);
    let mut warnings = [&program.warnings[..], &program.cautions].concat();
    warnings.extend(stray_names::unpaired_brackets(catalogue, &patterns));
    warnings.extend(stray_names::aliases_in_rules(catalogue));
    warnings.extend(keywords::lower_case_keywords(program, &patterns));
    warnings.extend(formulas::formulas(program, &patterns));
    warnings.extend(negatives::mismatched_negatives(program, &patterns));
    let similar = similar::similar_names(catalogue, &patterns);
    warnings.extend(
        similar
            .into_iter()
            .map(|pair| similar_name(catalogue, pair)),
    );
    warnings.extend(verbs::unclear_verbs(catalogue, &patterns));
    warnings.extend(order::overridden_rules(program));
    warnings.extend(order::late_definitions(program));
    let mut seen = HashSet::default();
    // A name draws only its first warning, which is the likeliest cause of the others.
    warnings.retain(|warning| seen.insert(warning.span().map(|span| span.start)));
    Diagnostic::arrange(warnings, &program.sources)
}

fn similar_name(catalogue: &Catalogue, pair: SimilarNames) -> Diagnostic {
    let differs = |how: &str| {
        let name = catalogue.fact_name(pair.later);
        (
            format!("'{}' differs from another fact only {how}", abridge(&name)),
            "if they mean the same, spell them the same; if not, declare both",
        )
    };
    let (message, hint) = match pair.difference {
        Difference::Case => differs("in its capital letters"),
        Difference::Punctuation => differs("in its punctuation or spacing"),
        Difference::Article => differs("by 'a', 'an' or 'the'"),
        Difference::Spelling => differs("by a slip of the keys"),
        Difference::Negation => (
            "this looks like the opposite of another fact, but the two are not linked".to_owned(),
            "answering one will not settle the other; use one wording in both places, and put NOT or 'it is not the case that' before it for the opposite",
        ),
    };
    let code = if matches!(pair.difference, Difference::Negation) {
        Code::UnlinkedOpposite
    } else {
        Code::SimilarNames
    };
    Diagnostic::warning(code, catalogue.fact(pair.later).first_seen, message)
        .see(
            catalogue.fact(pair.earlier).first_seen,
            "this is a separate fact",
        )
        .hint(hint)
}
