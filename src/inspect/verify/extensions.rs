//! The parts of the extensions that the analysis stays out of, and why.

use super::gaps::Gap;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Op, RoutineId};
use crate::syntax::tree::RuleKind;

/// Why none of a routine is followed, if it is not.
pub(super) fn bar_to_running(program: &Compiled, routine: RoutineId) -> Option<Gap> {
    let kinds = program
        .catalogue
        .records
        .of_rule(RuleId::new(routine.index()));
    let for_each = (!kinds.is_empty()).then_some(Gap::InstanceRule);
    match bar_to_reading(program, routine) {
        gap @ Some(Gap::Duties) => gap,
        gap => for_each.or(gap),
    }
}

/// Why a routine cannot be read as plain conditions and conclusions, even for one instance.
pub(super) fn bar_to_reading(program: &Compiled, routine: RoutineId) -> Option<Gap> {
    let (catalogue, rule) = (&program.catalogue, RuleId::new(routine.index()));
    if catalogue.obligations.chains.contains_key(&rule) {
        return Some(Gap::Duties);
    }
    match catalogue.records.headers.get(&rule) {
        Some(header) if header.cycles => return Some(Gap::Cycle),
        Some(header) if header.runs_first => return Some(Gap::First),
        Some(header) if !header.locals.is_empty() => return Some(Gap::Locals),
        _ => {}
    }
    let ops = program.code.ops_of(routine);
    ops.iter().find_map(|op| match op {
        Op::EachStart { .. } => Some(Gap::Each),
        Op::Enter => Some(Gap::For),
        Op::Apply(_) => Some(Gap::Apply),
        Op::Annotate(_) | Op::ReadNote(_) => Some(Gap::Notes),
        Op::Stop => Some(Gap::Stop),
        // With no locals in the header, only the flag of a `ONCE` is stored.
        Op::StoreLocal(_) => Some(Gap::Once),
        _ => None,
    })
}

/// Why a fact is not one plain value, if it is not.
pub(super) fn bar_to_fact(program: &Compiled, fact: FactId) -> Option<Gap> {
    let catalogue = &program.catalogue;
    if !catalogue.records.of_fact(fact).is_empty() {
        return Some(Gap::InstanceFact);
    }
    let ty = catalogue.format(fact).ty();
    let gap = ty.item().map_or(Gap::Record, |_| Gap::List);
    ty.is_list_or_record().then_some(gap)
}

/// Why the facts that a rule sets may change at a time that backward chaining does not choose.
pub(super) fn bar_to_targets(program: &Compiled, rule: RuleId) -> Option<Gap> {
    let is_shared = program.catalogue.records.of_rule(rule).is_empty();
    match program.catalogue.rule(rule).kind {
        RuleKind::Set => Some(Gap::SetByRuleSet),
        RuleKind::Definition => Some(Gap::SetByDefinition),
        RuleKind::Plain | RuleKind::Backward => (!is_shared).then_some(Gap::SetByInstances),
        _ => Some(Gap::Volatile),
    }
}
