//! How each fact will be asked and stated.

use super::lint::verbs::unsettled_doubt;
use crate::compile::Compiled;
use crate::consult;
use crate::english::Doubt;

/// Each fact's question and then its statements, as a list, with a blank line between facts.
pub(crate) fn translations(program: &Compiled) -> String {
    let entries = program.catalogue.named_facts().map(|fact| {
        let (question, statements) = consult::translations(&program.catalogue, fact);
        let mark = match unsettled_doubt(&program.catalogue, fact) {
            None | Some(Doubt::NoVerb) => "",
            Some(_) => "  (the main verb is unclear; -c says how to settle it)\n",
        };
        std::iter::once(question)
            .chain(statements)
            .map(|line| format!("- {line}\n"))
            .collect::<String>()
            + mark
    });
    entries.collect::<Vec<_>>().join("\n")
}
