//! From a syntax tree to a typed tree: names, contexts, generic rules, types and units.
//!
//! Whether two spellings are one fact depends on whether they are propositions. So names are
//! grouped twice: by exact wording, to infer types, and then by what they mean.

mod blocks;
mod chains;
mod expressions;
mod inference;
mod lower;
pub(crate) mod model;
mod names;
pub(crate) mod obligations;
pub(crate) mod records;
mod scopes;
mod settings;
pub(crate) mod subjects;
mod typed;

use blocks::{declarations, examples, statements};
use expressions::warnings;
use lower::{contexts, generics, old_brackets};
use model::{Catalogue, Model};
pub(crate) use names::suggest::nearest;
use names::{facts, mentions, rules, spellings};

use crate::source::{Diagnostic, Sources};
use crate::syntax::tree::{Block, Tree};
use crate::syntax::{Extension, Usage};
use crate::value::Defaults;

type Checked<T> = Result<T, Diagnostic>;

/// What the statements and declarations of a program are checked against.
struct Checker<'a> {
    catalogue: Catalogue,
    defaults: &'a Defaults,
    usage: &'a Usage,
    mentions: &'a mentions::Mentions,
    meanings: facts::Meanings,
    rules: rules::RuleNames,
    declared: declarations::Declared,
    doubts: warnings::Doubts,
    context: model::ContextId,
    place: statements::Place,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// Checks a whole program. The model is only fit to compile if no error was added.
pub(crate) fn check(tree: Tree, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let Tree {
        mut blocks,
        mut symbols,
        usage,
        ..
    } = tree;
    let (mut defaults, lexicon) = settings::read(&blocks, diagnostics);
    defaults.knows_calendars = usage.anywhere(Extension::Periods);
    old_brackets::resolve(&mut blocks, &mut symbols, &lexicon);
    let (mut blocks, mut contexts) = contexts::assign(blocks, &symbols, sources);
    generics::expand(&mut blocks, &mut symbols, &lexicon, diagnostics);
    let has_records = usage.anywhere(Extension::Records);
    let kinds = match has_records {
        true => lower::records::prepare(
            &mut blocks,
            &mut symbols,
            &mut contexts,
            &lexicon,
            diagnostics,
        ),
        false => Vec::new(),
    };
    if usage.anywhere(Extension::Obligations) {
        lower::duties::name_facts(&mut blocks, &mut symbols, &lexicon, diagnostics);
    }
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
    let catalogue = Catalogue {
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
    let mut checker = Checker {
        catalogue,
        defaults: &defaults,
        usage: &usage,
        mentions: &mentions,
        meanings: facts::Meanings::default(),
        rules: rules::RuleNames::default(),
        declared: declarations::Declared::default(),
        doubts: warnings::Doubts::default(),
        context: model::ContextId::SHARED,
        place: statements::Place::start(model::RuleId::new(0)),
        diagnostics,
    };
    checker.make_facts(&typing, spellings);
    checker.make_subjects();
    if usage.anywhere(Extension::Obligations) {
        checker.link_chains(&mut blocks);
    }
    if has_records {
        checker.mark_hidden_facts(&blocks);
        checker.find_workspaces(&mut blocks);
    }
    checker.check_blocks(blocks)
}

impl Checker<'_> {
    fn check_blocks(mut self, blocks: Vec<contexts::BlockInContext>) -> Model {
        let mut bodies = Vec::with_capacity(self.catalogue.rules.len());
        let mut examples = examples::Sets::default();
        let mut order = Vec::new();
        for contexts::BlockInContext { context, block } in blocks {
            self.context = context;
            let outcome = match &block {
                Block::Fact(declaration) => self.declaration(declaration),
                Block::Order(names) => self.ordered_rules(names).map(|rules| order.extend(rules)),
                Block::Rule(rule) => {
                    let (body, outcome) =
                        match self.rule_body(rule, model::RuleId::new(bodies.len()), &mut examples)
                        {
                            Ok(body) => (body, Ok(())),
                            Err(diagnostic) => (Vec::new(), Err(diagnostic)),
                        };
                    bodies.push(body);
                    outcome
                }
                Block::Context(_) | Block::Default(..) | Block::Verbs(_) => Ok(()),
            };
            self.diagnostics.extend(outcome.err());
        }
        self.find_prerequisites();
        let firing_order = rules::firing_order(order, bodies.len());
        let ranges = self.finish_ranges();
        let [warnings, cautions] = self.doubts.finish();
        self.diagnostics.extend(warnings);
        Model {
            cautions,
            catalogue: self.catalogue,
            bodies,
            ranges,
            example_sets: examples.finish(),
            firing_order,
        }
    }
}
