//! From a syntax tree to a typed tree: names, contexts, generic rules, types and units.
//!
//! Whether two spellings are one fact depends on whether they are propositions. So names are
//! grouped twice: by exact wording, to infer types, and then by what they mean.

mod blocks;
mod chains;
mod environment;
mod expressions;
mod inference;
mod lower;
pub(crate) mod model;
mod names;
pub(crate) mod obligations;
mod prerequisites;
pub(crate) mod records;
mod scopes;
mod settings;
pub(crate) mod subjects;
mod typed;
mod warnings;

use crate::source::{Diagnostic, Sources, Span};
use crate::syntax::Extension;
use crate::syntax::tree::Tree;
use crate::value::Problem;
use environment::Environment;
use lower::Lowered;
use model::{Catalogue, ContextId, Model};
use names::{facts, mentions, rules, spellings};
use warnings::Warnings;

pub(crate) use names::suggest::nearest;

type Checked<T> = Result<T, Diagnostic>;

/// Checks a whole program. The model is only fit to compile if no error was added.
pub(crate) fn check(tree: Tree, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let Tree {
        blocks,
        mut symbols,
        usage,
        ..
    } = tree;
    let (mut defaults, lexicon) = settings::read(&blocks, diagnostics);
    defaults.knows_calendars = usage.anywhere(Extension::Periods);
    let Lowered {
        mut blocks,
        mut contexts,
        kinds,
    } = lower::lower(blocks, &mut symbols, &usage, &lexicon, sources, diagnostics);

    let mut mentions = mentions::collect(
        &mut blocks,
        &mut symbols,
        &mut contexts,
        &defaults,
        diagnostics,
    );
    mentions.kinds = kinds;
    let (spellings, typing) = spellings::read_during(&mentions, &symbols, &lexicon, || {
        inference::infer(
            &blocks,
            &mentions,
            &symbols,
            &lexicon,
            &defaults,
            &usage,
            diagnostics,
        )
    });
    let mut catalogue = Catalogue {
        symbols,
        lexicon,
        contexts: contexts.into_names(),
        facts: Vec::new(),
        formats: Vec::new(),
        rules: rules::headers(&blocks),
        subjects: subjects::Subjects::default(),
        obligations: obligations::Obligations::default(),
        records: records::Records::default(),
    };
    let meanings = facts::make(
        &mut catalogue,
        &mentions,
        &typing,
        spellings,
        &defaults,
        diagnostics,
    );
    names::subjects::make(&mut catalogue, &meanings);

    let rule_index = rules::RuleIndex::default();
    let warnings = Warnings::default();
    let environment = Environment {
        meanings: &meanings,
        rule_index: &rule_index,
        defaults: &defaults,
        usage: &usage,
        warnings: &warnings,
        context: ContextId::SHARED,
    };
    if usage.anywhere(Extension::Obligations) {
        chains::link(&mut blocks, &mut catalogue, &rule_index, diagnostics);
    }
    if usage.anywhere(Extension::Records) {
        scopes::find(&mut blocks, &mut catalogue, environment, diagnostics);
    }
    let mut model = blocks::check(blocks, catalogue, environment, diagnostics);
    prerequisites::find(&mut model.catalogue);

    let [warnings, cautions] = warnings.finish();
    diagnostics.extend(warnings);
    model.cautions = cautions;
    model
}

/// A fault in a value, unit or style, as an error at the place where it was written.
fn error_at(span: Span, problem: Problem) -> Diagnostic {
    let error = Diagnostic::error(problem.code, span, problem.message);
    match problem.hint {
        Some(hint) => error.hint(hint),
        None => error,
    }
}
