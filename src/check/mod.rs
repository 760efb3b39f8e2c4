//! Turns a syntax tree into a [`Model`]: a catalogue of numbered facts and rules, and a typed tree in
//! which every name, operator and unit is resolved. It reports what is wrong and goes on, so that one
//! run shows the errors of every block.
//!
//! [`check`] runs the phases in this order:
//!
//! 1. [`settings`] reads `DEFAULT` and `VERBS`, which affect how everything else is read.
//! 2. [`lower`] rewrites the syntax tree, until every fact has a name that stands in the tree.
//! 3. [`names::mentions`] lists each spelling of a name in each context.
//! 4. [`inference`] gives each wording a type.
//! 5. The rest of [`names`] joins spellings into facts, and makes the named subjects.
//! 6. [`chains`] and [`scopes`] study how rules relate, for `obligations` and `records`.
//! 7. [`blocks`] checks each declaration and rule, using [`expressions`], and builds the typed tree.
//! 8. [`prerequisites`] lists what must be known before each fact can be put into words.
//!
//! Inference comes between the two halves of `names` because types decide which spellings are one
//! fact. "The fee was not paid" is the negative of "the fee was paid", but "the sum that is not paid"
//! is an amount, and the negative of nothing.
//!
//! The results are defined in [`model`], [`typed`], [`subjects`], [`records`] and [`obligations`].
//!
//! # Where new syntax goes
//!
//! - If existing rules and operators can say the same thing, rewrite it to them in [`lower`]. No
//!   later phase, and no later layer, then has to know of it.
//! - A new expression needs its type in `inference/solve.rs` and its check in [`expressions`].
//! - A new statement needs its evidence in `inference/evidence.rs` and its check in
//!   `blocks/statements.rs`.
//!
//! An extension keeps its part of each phase in a file of its own, such as `expressions/records.rs`.
//! Every name in new syntax must also be reached by `syntax::visit`, or it will not become a fact.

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
