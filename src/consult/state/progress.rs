//! Works a consultation out afresh from its goal and premises.

use foldhash::HashMap;

use crate::consult::Consultation;
use crate::consult::facts::changes::ChangeTracker;
use crate::engine::{Machine, Premise, Scope, Slot};
use crate::value::Value;

/// Whether the instances that a premise is about exist, going by the other premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Existence {
    Certain,
    /// The length of a list is still to be given.
    Awaited,
    RuledOut,
}

impl Consultation {
    /// If the premises after the first `preset` are just what the goal asks, they are replayed, which
    /// gives the very state that answering them gave. Otherwise all of them are put in place before
    /// any rule runs.
    pub(crate) fn rebuild(&mut self, premises: &[Premise], preset: usize) {
        (self.errand, self.produced) = (None, None);
        (self.offered, self.counted) = (ChangeTracker::default(), None);
        self.held_messages.clear();
        let (premises, preset) = self.set_aside(premises, preset);
        if !self.replay(&premises, preset) {
            self.replay(&premises, premises.len());
        }
        self.follows_answer = false;
        self.explained = ChangeTracker::default();
        if !premises.is_empty() {
            self.new_explanations();
        }
    }

    /// Keeps the answers about instances whose list has no length until it has one again.
    fn set_aside(&mut self, premises: &[Premise], preset: usize) -> (Vec<Premise>, usize) {
        let (mut kept, mut kept_presets) = (Vec::with_capacity(premises.len()), 0);
        for (index, (premise, existence)) in
            premises.iter().zip(self.existence(premises)).enumerate()
        {
            match existence {
                Existence::Certain => {
                    kept.push(premise.clone());
                    kept_presets += usize::from(index < preset);
                }
                Existence::Awaited => self.dormant.push(premise.clone()),
                Existence::RuledOut => {}
            }
        }
        (kept, kept_presets)
    }

    /// One for each premise.
    pub(crate) fn existence(&self, premises: &[Premise]) -> Vec<Existence> {
        let catalogue = &self.compiled().catalogue;
        let holders = premises.iter().filter(|premise| {
            catalogue
                .format(premise.slot.fact)
                .ty()
                .record_kind()
                .is_some()
        });
        let given = holders
            .map(|premise| (premise.slot, &premise.value))
            .collect();
        premises
            .iter()
            .map(|premise| self.existence_of(premise.slot.scope, &given))
            .collect()
    }

    fn existence_of(&self, scope: Scope, given: &HashMap<Slot, &Value>) -> Existence {
        if scope == Scope::SHARED {
            return Existence::Certain;
        }
        let roster = &self.machine.store.roster;
        let each = roster.members(scope).into_iter().map(|instance| {
            let origin = roster.origin(instance);
            let own = match (given.get(&origin.holder), origin.place) {
                (None | Some(Value::Boolean(true)), 0) => Existence::Certain,
                (Some(Value::Integer(length)), place) if i64::from(place) <= *length => {
                    Existence::Certain
                }
                (None, _) => Existence::Awaited,
                _ => Existence::RuledOut,
            };
            own.max(self.existence_of(origin.holder.scope, given))
        });
        each.max().unwrap_or(Existence::Certain)
    }

    /// Takes the length of a list, with any answers that were waiting for it. Returns false, and
    /// does nothing, if there can be none.
    pub(crate) fn awaken(&mut self, premise: &Premise) -> bool {
        let is_list = self
            .compiled()
            .catalogue
            .format(premise.slot.fact)
            .ty()
            .is_list_of_records();
        if self.dormant.is_empty() || !is_list {
            return false;
        }
        let mut premises = self.all_premises();
        premises.push(premise.clone());
        premises.append(&mut self.dormant);
        self.rebuild(&premises, 0);
        true
    }

    fn replay(&mut self, premises: &[Premise], preset: usize) -> bool {
        let program = self.program.clone();
        self.machine = Machine::new(&program.0, self.goal, self.machine.store.roster.clone());
        self.machine.output.verbose = self.settings.verbose;
        self.machine.preset(&program.0, &premises[..preset]);
        self.run();
        let answers = &premises[preset..];
        // Saved facts group the answers by instance, which is not the order in which they were given.
        let is_grouped = !program.0.catalogue.records.is_empty();
        let mut unused: HashMap<Slot, &Premise> = answers
            .iter()
            .filter(|_| is_grouped)
            .map(|premise| (premise.slot, premise))
            .collect();
        answers.iter().all(|next| {
            let Some(answer) = self.asked().and_then(|asked| match is_grouped {
                true => unused.remove(&asked),
                false => Some(next).filter(|next| next.slot == asked),
            }) else {
                return false;
            };
            self.machine.output.take_messages();
            self.machine.output.take_traces();
            self.machine.supply(&program.0, answer.clone());
            self.run();
            true
        })
    }
}
