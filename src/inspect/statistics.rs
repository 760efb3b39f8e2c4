//! The size of a program, and the names of its facts.

use std::fmt;

use serde::Serialize;

use crate::compile::Compiled;

#[derive(Debug, Serialize)]
pub(crate) struct Statistics {
    rules: usize,
    facts: usize,
    tokens: usize,
    characters: usize,
}

impl Statistics {
    pub fn of(program: &Compiled) -> Statistics {
        let sources = &program.sources;
        Statistics {
            rules: program.catalogue.rules.len(),
            facts: program.catalogue.named_facts().count(),
            tokens: program.token_count,
            characters: sources
                .spans()
                .map(|file| sources.text(file).chars().count())
                .sum(),
        }
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Rules: {}", self.rules)?;
        writeln!(out, "Facts: {}", self.facts)?;
        writeln!(out, "Tokens: {}", self.tokens)?;
        writeln!(out, "Characters: {}", self.characters)
    }
}

/// One name a line, in order of first appearance.
pub(crate) fn fact_names(program: &Compiled) -> String {
    let names = program
        .catalogue
        .named_facts()
        .map(|fact| program.qualified_fact_name(fact));
    names.map(|name| name.replace('\n', "\\n") + "\n").collect()
}
