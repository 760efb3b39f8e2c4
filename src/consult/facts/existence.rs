//! Whether the instances that premises are about exist. A premise about the third child means
//! nothing until another premise says that there are at least three children.

use foldhash::HashMap;

use super::slots::Slots;
use crate::engine::{Premise, Scope, Slot};
use crate::value::Value;

/// Whether the instances that a premise is about exist, going by the other premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Existence {
    Certain,
    /// The length of a list is still to be given.
    Awaited,
    RuledOut,
}

/// The existence of the instances of each premise, in the same order.
pub(crate) fn existence(slots: Slots, premises: &[Premise]) -> Vec<Existence> {
    let catalogue = &slots.program.catalogue;
    let holders = premises.iter().filter(|premise| {
        catalogue
            .format(premise.slot.fact)
            .ty()
            .record_kind()
            .is_some()
    });
    let given: HashMap<Slot, &Value> = holders
        .map(|premise| (premise.slot, &premise.value))
        .collect();
    let given = |holder: Slot| given.get(&holder).copied().cloned();
    premises
        .iter()
        .map(|premise| existence_of(slots, premise.slot.scope, &given))
        .collect()
}

/// The existence of a scope's instances. `given` has the premise, if any, for a list or record.
pub(crate) fn existence_of(
    slots: Slots,
    scope: Scope,
    given: &impl Fn(Slot) -> Option<Value>,
) -> Existence {
    if scope == Scope::SHARED {
        return Existence::Certain;
    }
    let instance_table = slots.instance_table;
    let each = instance_table.members(scope).into_iter().map(|instance| {
        let origin = instance_table.origin(instance);
        let own = match (given(origin.holder), origin.place) {
            (None | Some(Value::Boolean(true)), 0) => Existence::Certain,
            (Some(Value::Integer(length)), place) if i64::from(place) <= length => {
                Existence::Certain
            }
            (None, _) => Existence::Awaited,
            _ => Existence::RuledOut,
        };
        own.max(existence_of(slots, origin.holder.scope, given))
    });
    each.max().unwrap_or(Existence::Certain)
}

/// A clause about a premise for an instance that the other premises do not provide.
pub(crate) fn describe_stray(slots: Slots, slot: Slot, existence: Existence) -> Option<String> {
    let cause = match existence {
        Existence::Certain => return None,
        Existence::Awaited => "the length of its list is not",
        Existence::RuledOut => "there is no such instance",
    };
    Some(format!("'{}' is given, but {cause}", slots.name(slot)))
}
