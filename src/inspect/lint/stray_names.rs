//! Names that became facts although their author meant something else by them.

use super::name_patterns::NamePatterns;
use crate::check::model::Catalogue;
use crate::source::{Code, Diagnostic, abridge};

/// Round brackets are ordinary letters, so `(a OR b) AND c` makes the facts `(a` and `b)`.
pub(super) fn unpaired_brackets(catalogue: &Catalogue, patterns: &NamePatterns) -> Vec<Diagnostic> {
    let is_unpaired = |pattern| {
        let text = patterns.text(pattern);
        text.starts_with('(') && text.matches('(').count() > text.matches(')').count()
    };
    let unpaired: Vec<bool> = (0..patterns.len()).map(is_unpaired).collect();
    let facts = catalogue
        .named_facts()
        .filter(|&fact| unpaired[patterns.pattern_of(fact)]);
    let warning = |fact| {
        Diagnostic::warning(
            Code::BracketInName,
            catalogue.fact(fact).first_seen,
            "this bracket is part of a fact's name, and groups nothing",
        )
        .hint("to group part of an expression, put BEGIN and END around it")
    };
    facts.map(warning).collect()
}

/// Warns of an alias used in a rule. It names its fact only outside the program, so there it makes
/// a new fact.
pub(super) fn aliases_in_rules(catalogue: &Catalogue) -> Vec<Diagnostic> {
    let aliases = catalogue.fact_ids().filter_map(|fact| {
        let alias = catalogue.details(fact).alias.as_ref()?;
        Some((catalogue.symbols.find(alias)?, fact))
    });
    let owners: foldhash::HashMap<_, _> = aliases.collect();
    let warnings = catalogue.fact_ids().filter_map(|fact| {
        let owner = *owners
            .get(&catalogue.fact(fact).name)
            .filter(|&&owner| owner != fact && !catalogue.details(fact).declared)?;
        let name = catalogue.fact_name(owner);
        let hint = format!(
            "an alias is for templates and saved facts; in rules, write '{}'",
            abridge(&name)
        );
        Some(
            Diagnostic::warning(
                Code::AliasAsFact,
                catalogue.fact(fact).first_seen,
                "an alias used here is a separate fact",
            )
            .hint(hint),
        )
    });
    warnings.collect()
}
