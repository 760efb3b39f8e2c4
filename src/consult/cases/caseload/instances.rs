//! What goes into a case and comes out of it for each of its instances.

use foldhash::HashSet;
use serde_json::{Map, Value as Json};

use super::shared::Caseload;
use crate::consult::cases::case::Case;
use crate::consult::facts::existence::{Existence, describe_stray, existence};
use crate::consult::facts::slots::Slots;
use crate::engine::{InstanceTable, Premise, Slot};
use crate::source::Diagnostic;
use crate::value::{Kind, Value};

/// The outputs of a case that are about its instances.
#[derive(Debug, Default)]
pub(crate) struct Breakdown {
    pub shares: Vec<Share>,
    /// The lists and records that hold the instances in `shares`, and the names of their instances.
    outline: Vec<(Slot, Json)>,
    instance_table: InstanceTable,
}

/// The value that an output has for one instance, or for several together.
#[derive(Debug)]
pub(crate) struct Share {
    /// Its position among the caseload's outputs.
    pub output: usize,
    pub slot: Slot,
    pub whose: Vec<String>,
    pub value: Value,
}

impl Breakdown {
    /// Puts each fact inside its instance.
    pub fn nest(
        &self,
        caseload: &Caseload,
        facts: impl Iterator<Item = (Slot, Json)>,
    ) -> Map<String, Json> {
        let slots = Slots {
            program: caseload.program(),
            instance_table: &self.instance_table,
        };
        let (names, holders): (Vec<_>, Vec<_>) = self
            .outline
            .iter()
            .cloned()
            .partition(|(_, json)| json.is_string());
        slots.nest_under(
            |fact| caseload.shown_name(fact),
            names.into_iter().chain(facts).chain(holders),
        )
    }
}

/// A row's facts about records (`own`), after the default ones that the row does not replace. If the
/// row gives a list, the defaults about that list's instances are dropped, since they describe other
/// instances. The error is a clause.
pub(super) fn with_nested_defaults(
    caseload: &Caseload,
    case: &Case,
    own: &[Premise],
) -> Result<Vec<Premise>, String> {
    let (slots, mut given) = (case.run.slots(), HashSet::default());
    if let Some(repeated) = own.iter().find(|premise| !given.insert(premise.slot)) {
        return Err(format!("'{}' is given twice", slots.name(repeated.slot)));
    }
    let is_own_list = |holder: Slot| {
        given.contains(&holder) && caseload.program().catalogue.kind(holder.fact) == Kind::List
    };
    let defaults = caseload.nested_defaults.iter().filter(|default| {
        !given.contains(&default.slot) && !slots.lies_within(default.slot.scope, &is_own_list)
    });
    let all: Vec<Premise> = defaults.chain(own).cloned().collect();
    let mut kept = Vec::with_capacity(all.len());
    for (existence, premise) in existence(case.run.slots(), &all).into_iter().zip(all) {
        if existence == Existence::Certain {
            kept.push(premise);
        } else if given.contains(&premise.slot) {
            return Err(
                describe_stray(case.run.slots(), premise.slot, existence).unwrap_or_default()
            );
        }
    }
    Ok(kept)
}

/// The value of each output for each instance. `reported` is a copy of the facts that the goal
/// reported, since the machine forgets those once it works anything else out.
pub(super) fn break_down(
    caseload: &Caseload,
    case: &mut Case,
    reported: &[Slot],
) -> Result<Breakdown, Diagnostic> {
    let (mut shares, mut names, mut named) = (Vec::new(), Vec::new(), HashSet::default());
    let outputs = caseload.outputs.iter().enumerate();
    for (output, &Slot { fact, .. }) in outputs.filter(|(_, output)| caseload.is_for_each(**output))
    {
        let mut slots = if caseload.seeks_outputs {
            case.slots_of(fact)?
        } else {
            reported.to_vec()
        };
        let mut seen = HashSet::default();
        slots.retain(|&slot| slot.fact == fact && seen.insert(slot));
        for slot in slots {
            let Some(value) = case.work_out(slot)? else {
                continue;
            };
            let (instance_table, mut whose) =
                (case.run.machine.store.instance_table.clone(), Vec::new());
            for instance in instance_table.members(slot.scope) {
                let name = case.by_name(Value::Record(instance))?;
                whose.push(case.run.narrator().show(fact, &name));
                if named.insert(instance) {
                    names.extend(case.run.slots().name_of(instance));
                }
            }
            let value = case.by_name(value)?;
            shares.push(Share {
                output,
                slot,
                whose,
                value,
            });
        }
    }
    let store = &case.run.machine.store;
    let names = names
        .into_iter()
        .filter_map(|slot| match store.value(slot)? {
            Value::Text(name) => Some((slot, Json::from(&**name))),
            _ => None,
        });
    let mut outline: Vec<_> = names.collect();
    let slots =
        (shares.iter().map(|share| share.slot)).chain(outline.iter().map(|(slot, _)| *slot));
    outline.extend(case.run.known().outline(slots.map(|slot| slot.scope)));
    Ok(Breakdown {
        shares,
        outline,
        instance_table: store.instance_table.clone(),
    })
}
