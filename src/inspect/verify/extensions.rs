//! The parts of the extensions that the analysis stays out of, and why.

use super::unchecked::Cause;
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Construct, RoutineId};
use crate::syntax::tree::RuleKind;

/// Why none of a routine is followed, if it is not.
pub(super) fn why_routine_is_unchecked(program: &Compiled, routine: RoutineId) -> Option<Cause> {
    let kinds = program
        .catalogue
        .records
        .of_rule(RuleId::new(routine.index()));
    let for_each = (!kinds.is_empty()).then_some(Cause::InstanceRule);
    match why_routine_is_not_plain(program, routine) {
        cause @ Some(Cause::Duties) => cause,
        cause => for_each.or(cause),
    }
}

/// Why a routine cannot be read as plain conditions and conclusions, even for one instance.
pub(super) fn why_routine_is_not_plain(program: &Compiled, routine: RoutineId) -> Option<Cause> {
    let (catalogue, rule) = (&program.catalogue, RuleId::new(routine.index()));
    if catalogue.obligations.chains.contains_key(&rule) {
        return Some(Cause::Duties);
    }
    match catalogue.records.headers.get(&rule) {
        Some(header) if header.cycles => return Some(Cause::Cycle),
        Some(header) if header.runs_first => return Some(Cause::First),
        Some(header) if !header.locals.is_empty() => return Some(Cause::Locals),
        _ => {}
    }
    let ops = program.code.ops_of(routine);
    ops.iter().find_map(|op| match op.describe().construct? {
        Construct::ListLoop => Some(Cause::Each),
        Construct::For => Some(Cause::For),
        Construct::Apply => Some(Cause::Apply),
        Construct::Notes => Some(Cause::Notes),
        Construct::Stop => Some(Cause::Stop),
        // With no locals in the header, only the flag of a `ONCE` is stored.
        Construct::AssignmentToLocal => Some(Cause::Once),
        Construct::Duty => Some(Cause::Duties),
        Construct::Supporting => None,
    })
}

/// Why a fact is not one plain value, if it is not.
pub(super) fn why_fact_is_unchecked(program: &Compiled, fact: FactId) -> Option<Cause> {
    let catalogue = &program.catalogue;
    if !catalogue.records.of_fact(fact).is_empty() {
        return Some(Cause::InstanceFact);
    }
    let ty = catalogue.format(fact).ty();
    let cause = ty.item().map_or(Cause::Record, |_| Cause::List);
    ty.is_list_or_record().then_some(cause)
}

/// Why the facts that a rule sets may change at a time that backward chaining does not choose.
pub(super) fn why_targets_are_unchecked(program: &Compiled, rule: RuleId) -> Option<Cause> {
    let is_shared = program.catalogue.records.of_rule(rule).is_empty();
    match program.catalogue.rule(rule).kind {
        RuleKind::Set => Some(Cause::SetByRuleSet),
        RuleKind::Definition => Some(Cause::SetByDefinition),
        RuleKind::Plain | RuleKind::Backward => (!is_shared).then_some(Cause::SetByInstances),
        _ => Some(Cause::Volatile),
    }
}
