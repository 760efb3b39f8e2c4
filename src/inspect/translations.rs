//! How each fact will be asked and stated.

use crate::compile::Compiled;
use crate::consult;

/// Each fact's question and then its statements, as a list, with a blank line between facts.
pub(crate) fn translations(program: &Compiled) -> String {
    let entries = program.catalogue.named_facts().map(|fact| {
        let (question, statements) = consult::translations(&program.catalogue, fact);
        std::iter::once(question)
            .chain(statements)
            .map(|line| format!("- {line}\n"))
            .collect::<String>()
    });
    entries.collect::<Vec<_>>().join("\n")
}
