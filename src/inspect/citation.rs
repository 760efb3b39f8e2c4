//! How reports point at a rule.

use crate::check::model::RuleId;
use crate::compile::Compiled;
use crate::source::Span;

/// A rule's name, file and line.
pub(crate) fn cite(program: &Compiled, rule: RuleId) -> String {
    let place = place(program, program.catalogue.rule(rule).span);
    match program.catalogue.rule_name(rule) {
        Some(name) if name.starts_with(char::is_alphabetic) => format!("{name} ({place})"),
        Some(name) => format!("Rule {name} ({place})"),
        None => format!("RULE ({place})"),
    }
}

pub(crate) fn place(program: &Compiled, span: Span) -> String {
    let sources = &program.sources;
    let file = sources.path(sources.file_at(span));
    format!("{}: {}", file.display(), sources.line_at(span).0)
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
