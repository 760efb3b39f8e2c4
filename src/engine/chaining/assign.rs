//! What an assignment does, which depends on why its rule is running.

use foldhash::HashMap;

use crate::check::model::RuleId;
use crate::compile::bytecode::Address;
use crate::engine::machine::frames::{Activation, Frame, Mode, Seek, Stage};
use crate::engine::{Annex, EntryId, Machine, Slot, Source, Store, World};
use crate::syntax::tree::RuleKind;
use crate::value::Value;

#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Scratch {
    reasons: Vec<EntryId>,
    places: HashMap<Slot, usize>,
}

impl Scratch {
    /// Lists each fact once, where it was first read, with the value that it last had.
    /// A fact is no reason for itself, but the reasons for its last value are.
    pub fn gather(&mut self, store: &Store, target: Slot, read: &[EntryId]) -> &[EntryId] {
        /// Up to this many reasons are quicker to search than to hash.
        const FEW: usize = 16;
        const MANY: usize = 64;
        self.reasons.clear();
        if !self.places.is_empty() {
            self.places = HashMap::default();
        }
        let standing = read.iter().filter(|entry| entry.index() < store.len());
        let is_target = |entry: &&EntryId| store.entry(**entry).slot == target;
        // Copying the reasons of a long total at each step would take quadratic time.
        let is_long =
            |own: EntryId| store.link(own).is_some() || store.own_reasons(own).len() > MANY;
        let inherited = match standing.clone().rfind(is_target) {
            Some(own) if is_long(*own) => std::slice::from_ref(own),
            Some(&own) => store.own_reasons(own),
            None => &[],
        };
        for &entry in inherited
            .iter()
            .chain(standing.filter(|entry| !is_target(entry)))
        {
            let fact = store.entry(entry).slot;
            let mut place = self
                .reasons
                .iter()
                .take(FEW)
                .position(|&known| store.entry(known).slot == fact);
            if place.is_none() && self.reasons.len() >= FEW {
                place = Some(*self.places.entry(fact).or_insert(self.reasons.len()));
            }
            match place.and_then(|place| self.reasons.get_mut(place)) {
                Some(known) => *known = entry.max(*known),
                None => self.reasons.push(entry),
            }
        }
        &self.reasons
    }
}

/// One assignment, as the rules of chaining see it.
struct Assignment<'a> {
    target: Slot,
    value: Value,
    accumulates: bool,
    rule: RuleId,
    address: Address,
    root: Activation,
    reasons: &'a [EntryId],
}

impl Assignment<'_> {
    fn source(&self) -> Source {
        Source::Rule {
            rule: self.rule,
            firing: self.root.routine,
            address: self.address,
        }
    }
}

impl Machine {
    /// Pops a value into `target`, if the running rule is entitled to set it.
    pub(in crate::engine) fn assign(
        &mut self,
        world: World,
        running: Activation,
        target: Slot,
        accumulates: bool,
    ) {
        let Some(&mut root) = self.stack.activation(running.root as usize) else {
            return;
        };
        let mut scratch = std::mem::take(&mut self.scratch);
        let read = self.operands.reasons_above(root.operands);
        let reasons = scratch.gather(&self.store, target, read);
        self.steps += (read.len() + reasons.len()) as u64 / 4;
        let rule = RuleId::new(running.routine.index());
        let assignment = Assignment {
            target,
            value: self.operands.top().clone(),
            accumulates,
            rule,
            address: running.address,
            root,
            reasons,
        };
        self.operands.drop_last(1);
        self.report_on(running, target);
        let first_new = self.store.len();
        match self.store.latest(target) {
            Some(latest) => self.reassign(world, assignment, latest),
            None if assignment.value == Value::Uncertain => {
                self.assign_uncertain(world, assignment)
            }
            None if root.mode == Mode::Quiet && self.awaits(world, &assignment, true) => {
                self.withhold(root)
            }
            None => self.commit(assignment, false),
        }
        self.scratch = scratch;
        if !self.notes.is_empty() {
            let notes = Annex::Notes(std::mem::take(&mut self.notes));
            if first_new < self.store.len() {
                self.store.attach(EntryId::new(first_new), notes);
            }
        }
    }

    pub(in crate::engine) fn report_on(&mut self, running: Activation, fact: Slot) {
        if running.mode == Mode::Goal
            && self
                .pass
                .goal
                .is_some_and(|goal| running.routine == goal.into())
            && self.pass.reported.last() != Some(&fact)
        {
            self.pass.reported.push(fact);
        }
    }

    fn reassign(&mut self, world: World, assignment: Assignment, latest: EntryId) {
        let Assignment {
            target,
            rule,
            root,
            reasons,
            ..
        } = assignment;
        let entry = self.store.entry(latest);
        let (setter, firing) = match entry.source {
            Source::Rule { rule, firing, .. } => (Some(rule), Some(firing)),
            Source::Premise | Source::Made | Source::Withdrawal => (None, None),
        };
        let is_own = setter == Some(rule) || firing == Some(root.routine);
        if entry.value == assignment.value
            || (setter.is_none() && entry.value.same_as(&assignment.value))
        {
            // The value stands, but its reasons may be out of date, or lack the guards of a call.
            let gains_guards = root.mode == Mode::Goal && firing != Some(root.routine);
            if is_own
                && (gains_guards || assignment.accumulates || self.store.is_outdated(latest))
                && self.store.own_reasons(latest) != reasons
            {
                self.store.record(
                    target,
                    assignment.value.clone(),
                    assignment.source(),
                    reasons,
                );
            }
            return;
        }
        let is_procedure = |rule| {
            matches!(
                world.program.catalogue.rule(rule).kind,
                RuleKind::Procedure | RuleKind::Document
            )
        };
        let replaces_certainty =
            assignment.accumulates || (is_procedure(rule) && setter.is_some_and(is_procedure));
        let gives_way = root.mode == Mode::Quiet
            || (assignment.value == Value::Uncertain && !replaces_certainty);
        if (gives_way && !is_own) || self.was_overtaken(world, &assignment, latest) {
            return;
        }
        if root.mode == Mode::Goal {
            self.pass.undo_from.get_or_insert(self.store.len());
        }
        self.commit(assignment, true);
    }

    /// Whether the goal is only repeating what it did on an earlier pass, which daemons or forward
    /// rules have built on since. They would not fire again, so their work would be lost.
    fn was_overtaken(&self, world: World, assignment: &Assignment, latest: EntryId) -> bool {
        let is_reaction = |source| match source {
            Source::Rule { firing, .. } => world
                .program
                .catalogue
                .rules
                .get(firing.index())
                .is_some_and(|rule| matches!(rule.kind, RuleKind::Daemon | RuleKind::Forward)),
            Source::Premise | Source::Made | Source::Withdrawal => false,
        };
        if assignment.root.mode != Mode::Goal
            || assignment.accumulates
            || latest.index() >= self.pass.earlier_entries
        {
            return false;
        }
        let mut history = self
            .store
            .history(latest)
            .map(|entry| self.store.entry(entry));
        history
            .find(|entry| !is_reaction(entry.source))
            .is_some_and(|entry| {
                entry.source == assignment.source() && entry.value == assignment.value
            })
    }

    /// An uncertain value only stands once every other rule has failed to give a certain one.
    fn assign_uncertain(&mut self, world: World, assignment: Assignment) {
        let Assignment { target, root, .. } = assignment;
        let fallback = || Some(Box::new((assignment.source(), assignment.reasons.to_vec())));
        if root.mode == Mode::Backward {
            self.pass.doubts.insert(
                (root.routine, target),
                (assignment.source(), assignment.reasons.to_vec()),
            );
        }
        let seeker = self.stack.seek((root.root as usize).wrapping_sub(1));
        if let Some(seek) = seeker.filter(|seek| root.mode == Mode::Backward && seek.slot == target)
        {
            seek.fallback = seek.fallback.take().or_else(fallback);
            return self.withhold(root);
        }
        match root.mode {
            Mode::Goal | Mode::Forward => {
                self.stack.push(Frame::Seek(Seek {
                    slot: target,
                    stage: Stage::Definition,
                    fallback: fallback(),
                    operands: self.operands.height(),
                }));
            }
            _ if self.awaits(world, &assignment, false) => self.withhold(root),
            _ => self.commit(assignment, false),
        }
    }

    /// Whether another rule for the target, or with `only_earlier` an earlier one, is undecided.
    fn awaits(&self, world: World, assignment: &Assignment, only_earlier: bool) -> bool {
        let code = &world.program.code;
        let rank = code.routine(assignment.root.routine).rank;
        let rivals = code
            .writers
            .of(assignment.target.fact)
            .iter()
            .take_while(|&&rule| !only_earlier || code.routine(rule.into()).rank < rank);
        let is_undecided = |rule| {
            self.scope_for(world, rule, assignment.target.scope)
                .is_some_and(|scope| !self.store.is_decided(rule, scope))
        };
        (self
            .definition(world, assignment.target)
            .into_iter()
            .chain(rivals.copied()))
        .any(|rule| assignment.root.routine != rule.into() && is_undecided(rule))
    }

    fn withhold(&mut self, root: Activation) {
        if let Some(root) = self.stack.activation(root.root as usize) {
            root.withheld = true;
        }
    }

    fn commit(&mut self, assignment: Assignment, changed: bool) {
        let (target, root, source) = (assignment.target, assignment.root, assignment.source());
        self.conclude(target, assignment.value, source, assignment.reasons);
        if root.provisional {
            self.deferred.push((target, changed));
        } else {
            self.push_reaction(target, changed, !root.mode.is_silent());
        }
    }
}
