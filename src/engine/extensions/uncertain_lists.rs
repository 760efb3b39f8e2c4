//! What happens in place of a `FOR EACH` whose list is uncertain: whatever the loop would have set
//! becomes uncertain, whether by its own statements, with `FOR`, through a call or through a daemon.

use foldhash::HashSet;

use crate::check::records::Kinds;
use crate::compile::Compiled;
use crate::compile::bytecode::{Address, Op};
use crate::compile::footprint::Write;
use crate::engine::chaining::assign::{self, Origin};
use crate::engine::machine::frames::Activation;
use crate::engine::{Environment, Machine, Scope, Slot, Store};
use crate::value::Value;

/// The slots that a write could set.
pub(in crate::engine) enum Target {
    One(Slot),
    /// One for each choice of instances of `kinds`, together with those in `scope`.
    Each {
        kinds: Kinds,
        scope: Scope,
    },
    /// That depends on a record which has no value yet.
    Needs(Slot),
}

/// `scope` has the instances at the start of the stretch that the write is in.
pub(in crate::engine) fn target_of(
    program: &Compiled,
    store: &Store,
    mut scope: Scope,
    write: &Write,
) -> Target {
    let (catalogue, table) = (&program.catalogue, &store.instance_table);
    let wanted = catalogue.records.of_fact(write.fact);
    if wanted.is_empty() {
        return Target::One(Slot::shared(write.fact));
    }
    let mut any = write.instances.any;
    for &(kinds, record) in &write.instances.records {
        let known = table.kinds(scope) - any;
        if !known.covers(catalogue.records.of_fact(record)) {
            any |= kinds;
            continue;
        }
        let slot = store.slot(catalogue, scope, record);
        match store.value(slot) {
            Some(&Value::Record(instance)) => {
                (scope, any) = (table.bind(scope, instance), any - kinds)
            }
            Some(_) => any |= kinds,
            None => return Target::Needs(slot),
        }
    }
    let kinds = wanted - (table.kinds(scope) - any);
    if kinds.is_empty() {
        return Target::One(store.slot(catalogue, scope, write.fact));
    }
    let scope = table.select(scope, wanted - kinds);
    Target::Each { kinds, scope }
}

/// `Op::SkipLoop`. If it must first know which instance a `FOR` names, it sets nothing and returns that
/// record's slot as the error.
#[cold]
pub(in crate::engine) fn skip_loop(
    machine: &mut Machine,
    env: Environment,
    running: Activation,
    guard: Address,
    absent_kind: Option<u8>,
) -> Result<(), Slot> {
    let (program, catalogue, store) = (env.program, &env.program.catalogue, &machine.store);
    let Op::Guard(end) = program.code.ops[guard as usize] else {
        return Ok(());
    };
    let may_be_new = |fact| {
        store
            .latest(store.slot(catalogue, running.scope, fact))
            .is_none()
    };
    let (mut targets, mut seen) = (Vec::new(), HashSet::default());
    for write in program.footprint(guard + 1..end, may_be_new).writes {
        let origin = if write.is_indirect {
            Origin::CallInSkippedLoop
        } else {
            Origin::SkippedLoop
        };
        let slots = match target_of(program, store, running.scope, &write) {
            Target::One(slot) => vec![slot],
            Target::Needs(record) => return Err(record),
            // The instances that exist belong to other lists.
            Target::Each { kinds, .. } if absent_kind.is_some_and(|kind| kinds.has(kind)) => {
                continue;
            }
            Target::Each { kinds, scope } => (0..)
                .map_while(|number| store.combination(catalogue, kinds, scope, number))
                .map(|scope| store.slot(catalogue, scope, write.fact))
                .collect(),
        };
        let slots = slots.into_iter().filter(|&slot| seen.insert(slot));
        targets.extend(slots.map(|slot| (slot, origin)));
    }
    machine.stack.step_past_instruction();
    for (slot, origin) in targets {
        machine.operands.push(Value::Uncertain, None);
        assign::assign(machine, env, running, slot, origin);
    }
    Ok(())
}
