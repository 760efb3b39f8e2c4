//! Bytecode, and the immutable [`Program`] with its reader and writer indexes.

mod assigned;
pub(crate) mod bytecode;
mod duties;
mod emit;
mod examples;
mod index;
mod loader;
mod names;
mod program;
mod reach;
mod templates;
mod traits;

pub use loader::Loader;
pub(crate) use names::{NamedFact, Unmatched};
pub(crate) use program::Compiled;
pub use program::Program;
pub(crate) use templates::{AttachmentId, BoundTemplate};

use bytecode::{Bytecode, Op, Question, RoutineId};
use emit::Emitter;
use index::Index;

use crate::check::model::{Catalogue, FactId, Model, Range, RuleId, Selector};
use crate::syntax::tree::RuleKind;

/// Compiles a model that was checked without error.
fn compile(model: Model) -> (Catalogue, Bytecode) {
    let Model {
        catalogue,
        bodies,
        ranges,
        example_sets,
        firing_order,
    } = model;
    let mut emitter = Emitter::new(&catalogue);
    emitter.code.routines.reserve(bodies.len());
    for (rule, body) in catalogue.rule_ids().zip(bodies) {
        emitter.rule(rule, body);
    }
    let mut ranges = ranges.into_iter().peekable();
    for fact in catalogue.fact_ids() {
        let ranges = ranges
            .next_if(|(ranged, _)| *ranged == fact)
            .map(|(_, ranges)| ranges);
        question_routine(&mut emitter, &catalogue, fact, ranges.unwrap_or_default());
    }
    for set in example_sets {
        examples::compile(&mut emitter, set);
    }
    let mut code = emitter.finish();
    traits::spread_through_calls(&mut code, &catalogue);
    index_rules(&mut code, &catalogue, &firing_order);
    (catalogue, code)
}

/// Compiles what must be worked out before `fact` is asked, if anything must.
fn question_routine(
    emitter: &mut Emitter,
    catalogue: &Catalogue,
    fact: FactId,
    ranges: Vec<Range>,
) {
    let details = catalogue.details(fact);
    let explanations = details
        .explanations
        .iter()
        .filter(|(selector, _)| *selector == Selector::Any);
    let texts = explanations.map(|(_, text)| text).chain(&details.info);
    let embedded: Vec<FactId> = texts
        .flat_map(|text| &text.embedded)
        .copied()
        .filter(|&other| other != fact)
        .collect();
    if embedded.is_empty() && ranges.is_empty() {
        return;
    }
    let routine = emitter.begin_routine();
    for other in embedded {
        emitter.emit(Op::Embed(other));
        emitter.emit(Op::Leave(0));
    }
    let is_span = ranges.iter().map(|range| range.high.is_some()).collect();
    for bound in ranges
        .into_iter()
        .flat_map(|range| std::iter::once(range.low).chain(range.high))
    {
        emitter.expression(bound);
    }
    emitter.emit(Op::Ask(fact));
    emitter
        .code
        .questions
        .insert(fact, Question { routine, is_span });
}

fn index_rules(code: &mut Bytecode, catalogue: &Catalogue, firing_order: &[RuleId]) {
    let mut readers = Vec::with_capacity(code.ops.len() / 2);
    let mut writers = Vec::with_capacity(firing_order.len());
    for (rank, &rule) in firing_order.iter().enumerate() {
        let routine = RoutineId::from(rule);
        code.routines[routine.index()].rank = rank as u32;
        let (reacts, derives) = match catalogue.rule(rule).kind {
            RuleKind::Plain => (code.routine(routine).traits.may_fire_silently(), true),
            RuleKind::Backward => (false, true),
            RuleKind::Forward | RuleKind::Daemon => (true, false),
            RuleKind::Procedure | RuleKind::Document | RuleKind::Example => continue,
        };
        for op in code.ops_of(routine) {
            readers.extend(op.fact_read().filter(|_| reacts).map(|fact| (fact, rule)));
            writers.extend(
                op.fact_written()
                    .filter(|_| derives)
                    .map(|fact| (fact, rule)),
            );
        }
    }
    code.readers = Index::new(catalogue.facts.len(), &readers);
    code.writers = Index::new(catalogue.facts.len(), &writers);
}
