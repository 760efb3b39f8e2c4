//! Turns a checked model into a [`Program`]: bytecode, and indexes that say which rules to fire.
//!
//! [`Loader`] reads, parses and checks the source, and then `compile` works in this order:
//!
//! 1. `emit` writes each rule's instructions, which `op` defines. `records` and `duties` write those of
//!    the extensions. Along the way the emitter notes each rule's `traits` and its `coverage` points.
//! 2. Each fact that has a range gets a routine that works out the bounds, and each set of `examples`
//!    gets a routine that tests their conditions.
//! 3. A caller gains the traits of the rules that it calls.
//! 4. Each fact gets an `index` of the rules that read it and of the rules that assign it, so that the
//!    engine never searches for a rule.
//!
//! A program never changes afterwards, so any number of consultations can share it. `names` and
//! `attributes` find facts by the names that people type, and `templates` binds attached templates.
//! `reach` and `footprint` tell what some code could do without running it.

mod assigned;
mod attributes;
pub(crate) mod bytecode;
pub(crate) mod coverage;
mod duties;
mod emit;
mod examples;
pub(crate) mod footprint;
mod host;
mod index;
mod loader;
mod names;
mod op;
mod program;
mod reach;
mod records;
mod templates;
mod traits;

pub(crate) use host::Function;
pub use loader::Loader;
pub(crate) use names::{NamedFact, Unmatched};
pub(crate) use program::Compiled;
pub use program::Program;
pub(crate) use templates::{AttachmentId, BoundTemplate};

use std::collections::BTreeSet;

use bytecode::{Bytecode, Op, Question, RoutineId};
use emit::Emitter;
use foldhash::HashMap;
use index::Index;

use crate::check::model::{
    Catalogue, Expression, FactId, Model, Range, RuleId, Selector, Statement,
};
use crate::syntax::tree::RuleKind;

/// What a program is compiled with, besides its source.
#[derive(Default)]
struct Options {
    functions: Vec<Function>,
    records_coverage: bool,
}

/// Compiles a model that was checked without error.
fn compile(model: Model, options: Options) -> (Catalogue, Bytecode) {
    let functions = options.functions;
    let Model {
        catalogue,
        mut bodies,
        ranges,
        example_sets,
        firing_order,
        ..
    } = model;
    // The rule sets that stand for the host's functions come last.
    for (body, number) in bodies
        .iter_mut()
        .rev()
        .zip((0..functions.len() as u32).rev())
    {
        *body = vec![Statement::Stop(Some(Expression::Host(number)))];
    }
    let mut emitter = Emitter::new(&catalogue);
    emitter.code.functions = functions;
    emitter.records_coverage = options.records_coverage;
    emitter.code.routines.reserve(bodies.len());
    for (rule, body) in catalogue.rule_ids().zip(bodies) {
        emitter.rule(rule, body);
    }
    // Rule tests are not expected to exercise ranges or examples.
    emitter.records_coverage = false;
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

/// Ranks the rules, and lists for each fact the rules that it fires and the rules that can find it.
fn index_rules(code: &mut Bytecode, catalogue: &Catalogue, firing_order: &[RuleId]) {
    let (mut readers, mut distant) = (Vec::with_capacity(code.ops.len() / 2), Vec::new());
    let (mut writers, mut definitions) =
        (Vec::with_capacity(firing_order.len()), HashMap::default());
    for (rank, &rule) in firing_order.iter().enumerate() {
        let routine = RoutineId::from(rule);
        code.routines[routine.index()].rank = rank as u32;
        let (reacts, derives) = match catalogue.rule(rule).kind {
            RuleKind::Plain => (code.routine(routine).traits.may_fire_silently(), true),
            RuleKind::Backward => (false, true),
            RuleKind::Forward | RuleKind::Daemon => {
                code.has_daemons = true;
                (true, false)
            }
            RuleKind::Definition => {
                let record = catalogue.records.defined_by(rule);
                for key in code
                    .ops_of(routine)
                    .iter()
                    .filter_map(|op| op.fact_written().zip(record))
                {
                    definitions.entry(key).or_insert(rule);
                }
                continue;
            }
            RuleKind::Procedure | RuleKind::Document | RuleKind::Example | RuleKind::Set => {
                continue;
            }
        };
        let far = if reacts && !(code.distant.is_empty() && code.applications.is_empty()) {
            distant_reads(code, rule)
        } else {
            BTreeSet::new()
        };
        distant.extend(far.iter().map(|&fact| (fact, rule)));
        // A daemon that is in both indexes of readers would fire twice for one value.
        let is_near = |fact: &FactId| derives || !far.contains(fact);
        for (op, is_distant) in code.placed_ops(routine) {
            if let Some(fact) = op.fact_read()
                && reacts
                && !is_distant
                && is_near(&fact)
            {
                readers.push((fact, rule));
            }
            if let Some(fact) = op.fact_written()
                && derives
            {
                writers.push((fact, rule));
            }
        }
    }
    code.readers = Index::new(catalogue.facts.len(), &readers);
    code.writers = Index::new(catalogue.facts.len(), &writers);
    code.definitions = definitions;
    if !distant.is_empty() {
        code.distant_readers = Index::new(catalogue.facts.len(), &distant);
    }
}

/// The facts that a rule reads for other instances than its own, or through the rule sets that it applies.
fn distant_reads(code: &Bytecode, rule: RuleId) -> BTreeSet<FactId> {
    let (mut facts, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![rule]);
    while let Some(running) = pending.pop() {
        for (op, is_distant) in code.placed_ops(running.into()) {
            let is_in_rule_set = running != rule;
            if is_distant || is_in_rule_set {
                facts.extend(op.fact_read());
            }
            if (is_in_rule_set || matches!(op, Op::Apply(_)))
                && let Some(callee) = code.callee(op)
                && seen.insert(callee)
            {
                pending.push(callee);
            }
        }
    }
    facts
}
