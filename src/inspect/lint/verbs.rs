//! Propositions whose main verb is missing or in doubt.

use super::name_patterns::NamePatterns;
use crate::check::model::{Catalogue, FactId};
use crate::english::{self, Doubt};
use crate::source::{Code, Diagnostic, abridge};
use crate::syntax::wording::plain;
use crate::value::Kind;

pub(super) fn unclear_verbs(catalogue: &Catalogue, patterns: &NamePatterns) -> Vec<Diagnostic> {
    let mut is_clear = vec![false; patterns.len()];
    let warning = |fact| {
        let is_clear = &mut is_clear[patterns.pattern_of(fact)];
        if *is_clear || !needs_grammar(catalogue, fact) {
            return None;
        }
        let doubt = doubt_about(catalogue, fact);
        *is_clear = doubt.is_none();
        Some(warn(catalogue, fact, doubt?))
    };
    catalogue.named_facts().filter_map(warning).collect()
}

/// Why the grammar is unsure of a fact's sentences, if it is and the author has not settled them.
pub(in crate::inspect) fn unsettled_doubt(catalogue: &Catalogue, fact: FactId) -> Option<Doubt> {
    if needs_grammar(catalogue, fact) {
        doubt_about(catalogue, fact)
    } else {
        None
    }
}

/// Whether the fact is a proposition whose author has neither shown its verb nor worded it.
fn needs_grammar(catalogue: &Catalogue, fact: FactId) -> bool {
    let details = catalogue.details(fact);
    let is_worded =
        details.system || (details.prompt.is_some() && !details.translations.is_empty());
    catalogue.kind(fact) == Kind::Boolean && catalogue.fact(fact).verb_at.is_none() && !is_worded
}

fn doubt_about(catalogue: &Catalogue, fact: FactId) -> Option<Doubt> {
    english::forms(catalogue.marked_name(fact), None, &catalogue.lexicon).doubt
}

fn warn(catalogue: &Catalogue, fact: FactId, doubt: Doubt) -> Diagnostic {
    let name = catalogue.fact_name(fact);
    let name = abridge(&name);
    let place = catalogue.fact(fact).first_seen;
    let with_tilde = |verb_at| tilde_before(catalogue.marked_name(fact), verb_at);
    let advice = match doubt {
        Doubt::NoVerb => {
            let hint = "put a tilde before the verb, as in 'the tenant~sublets the flat'; if this is a value and not a proposition, declare its type";
            let message = format!("no verb found in '{name}'");
            return Diagnostic::warning(Code::NoVerb, place, message).hint(hint);
        }
        Doubt::TwoVerbs(first, second) => {
            format!("'{}' or '{}'", with_tilde(first), with_tilde(second))
        }
        Doubt::ReadsBackDifferently(verb) => format!("'{}'", with_tilde(verb)),
    };
    let message = format!("the main verb of '{name}' is unclear");
    let hint = format!(
        "put a tilde before the main verb, as in {advice}; until then it is denied with 'It is not the case that'"
    );
    Diagnostic::warning(Code::UnclearVerb, place, message).hint(hint)
}

/// The words on either side of a byte offset, joined by a tilde.
fn tilde_before(name: &str, verb_at: usize) -> String {
    let (before, after) = name.split_at_checked(verb_at).unwrap_or((name, ""));
    let before = before.split_whitespace().next_back().unwrap_or_default();
    let verb = after.split(' ').next().unwrap_or_default();
    plain(&format!("{before}~{verb}"))
}
