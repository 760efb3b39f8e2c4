//! Backward and forward chaining.

pub(super) mod agenda;
pub(super) mod assign;
pub(super) mod examples;
pub(super) mod restart;

use crate::check::model::{FactId, Prerequisite, RuleId};
use crate::compile::bytecode::{Op, RoutineId};
use crate::engine::machine::frames::{Activation, Frame, Mode, Propagate, Seek, Stage, Sweep};
use crate::engine::{Aim, EntryId, Halt, Machine, Scope, Slot, Source, Step, Trace, World};
use crate::syntax::tree::RuleKind;
use crate::value::{Kind, Value};

impl Machine {
    /// Starts a routine in its own right, as opposed to calling it.
    pub(in crate::engine) fn fire(
        &mut self,
        world: World,
        routine: RoutineId,
        scope: Scope,
        mode: Mode,
    ) {
        let traits = world.program.code.routine(routine).traits;
        if !self.pass.doubts.is_empty() && mode == Mode::Backward {
            for fact in world
                .program
                .code
                .ops_of(routine)
                .iter()
                .filter_map(|op| op.fact_written())
            {
                self.pass
                    .doubts
                    .remove(&(routine, self.slot(world, scope, fact)));
            }
        }
        let provisional = traits.revises && mode != Mode::Goal;
        if provisional {
            self.pass.provisional_from.push(self.store.len());
        }
        if traits.writes && mode == Mode::Backward {
            // The document starts afresh on each pass, so this rule must be needed again.
            self.pass.undo_from.get_or_insert(self.store.len());
        } else if traits.writes {
            self.output
                .document
                .retain(|(_, piece)| piece.reaction != Some((routine, scope)));
        }
        let mut activation = self.activation(world, routine, scope, mode);
        activation.provisional = provisional;
        if mode == Mode::Goal {
            activation.premises = 0;
        } else if mode.is_silent() {
            activation.address = self.first_useful_address(world, activation);
        }
        self.enter(activation);
    }

    pub(in crate::engine) fn activation(
        &self,
        world: World,
        routine: RoutineId,
        scope: Scope,
        mode: Mode,
    ) -> Activation {
        Activation {
            routine,
            address: world.program.code.routine(routine).start,
            mode,
            home: scope,
            scope,
            root: self.stack.len() as u32,
            returns: true,
            is_applied: false,
            locals: self.stack.local_count() as u32,
            withheld: false,
            provisional: false,
            operands: self.operands.height(),
            entries: self.store.len() as u32,
            deferred: self.deferred.len() as u32,
            premises: self.store.premises().len() as u32,
        }
    }

    pub(in crate::engine) fn enter(&mut self, activation: Activation) {
        self.stack.push(Frame::Routine(activation));
        if activation.mode != Mode::Support {
            self.trace(Trace::Firing(RuleId::new(activation.routine.index())));
        }
    }

    pub(in crate::engine) fn push_seek(&mut self, slot: Slot) {
        self.stack.push(Frame::Seek(Seek {
            slot,
            stage: Stage::Start,
            fallback: None,
            operands: self.operands.height(),
        }));
    }

    /// Takes the next step towards a fact: its wording, its rules, its examples, then a question.
    pub(in crate::engine) fn seek(&mut self, world: World) -> Step {
        let code = &world.program.code;
        let Some(Frame::Seek(seek)) = self.stack.top_mut() else {
            return Ok(());
        };
        let slot @ Slot { fact, scope } = seek.slot;
        if self.store.latest(slot).is_some() {
            self.stack.pop();
            return Ok(());
        }
        match seek.stage {
            Stage::Start => {
                seek.stage = if scope == Scope::SHARED {
                    Stage::Rules(0)
                } else {
                    Stage::Definition
                };
                self.trace(Trace::Determining(slot));
                let prerequisites = &world.program.catalogue.details(fact).prerequisites;
                if !prerequisites.is_empty() && !self.is_unattended {
                    self.stack.push(Frame::Introduce { slot, next: 0 });
                }
            }
            Stage::Definition => {
                seek.stage = Stage::Rules(0);
                if let Some(rule) = self.definition(world, slot) {
                    self.fire_unless_blocked(world, rule, scope, Mode::Backward);
                }
            }
            Stage::Rules(next) => match code.writers.of(fact).get(next as usize) {
                Some(&rule) => {
                    seek.stage = Stage::Rules(next + 1);
                    if next == 0 {
                        self.trace(Trace::BackwardChaining(slot));
                    }
                    if let Some(scope) = self.scope_for(world, rule, scope) {
                        if !self.pass.doubts.is_empty() {
                            self.recall_doubt(rule, scope, slot);
                        }
                        self.fire_unless_blocked(world, rule, scope, Mode::Backward);
                    }
                }
                None => {
                    seek.stage = Stage::Question;
                    let table = code
                        .example_table_of
                        .get(&fact)
                        .map(|&table| &code.example_tables[table as usize]);
                    if let Some(fallback) = seek.fallback.take() {
                        self.conclude(slot, Value::Uncertain, fallback.0, &fallback.1);
                        self.push_reaction(slot, false, true);
                    } else if let Some(table) =
                        table.filter(|table| !self.stack.blocks(table.routine, scope))
                    {
                        self.fire(world, table.routine, scope, Mode::Support);
                    }
                }
            },
            Stage::Question if world.program.catalogue.kind(fact) == Kind::Record => {
                return self.make_record(world, slot);
            }
            Stage::Question => match code.questions.get(&fact) {
                Some(question) if !self.stack.blocks(question.routine, scope) => {
                    self.fire(world, question.routine, scope, Mode::Support)
                }
                // A range that depends on its own fact cannot limit it.
                _ => return Err(Halt::Question(slot, Vec::new())),
            },
        }
        Ok(())
    }

    /// A rule that is still running cannot be fired for `slot`, but may have found it uncertain.
    fn recall_doubt(&mut self, rule: RuleId, scope: Scope, slot: Slot) {
        let doubt = self
            .pass
            .doubts
            .get(&(rule.into(), slot))
            .filter(|_| self.stack.blocks(rule.into(), scope));
        if let (Some(doubt), Some(Frame::Seek(seek))) = (doubt, self.stack.top_mut()) {
            seek.fallback.get_or_insert_with(|| Box::new(doubt.clone()));
        }
    }

    fn fire_unless_blocked(&mut self, world: World, rule: RuleId, scope: Scope, mode: Mode) {
        if self.stack.blocks(rule.into(), scope) {
            self.trace(Trace::Blocked(rule));
        } else {
            self.fire(world, rule.into(), scope, mode);
        }
    }

    pub(in crate::engine) fn introduce(&mut self, world: World) -> Step {
        let Some(&Frame::Introduce { slot, next }) = self.stack.top() else {
            return Ok(());
        };
        let prerequisites = &world.program.catalogue.details(slot.fact).prerequisites;
        self.stack.pop();
        let wanted =
            |index: usize| Some((index, self.wanted(world, slot.scope, prerequisites[index])?));
        if let Some((index, needed)) = (next..prerequisites.len()).find_map(wanted) {
            self.stack.push(Frame::Introduce {
                slot,
                next: index + 1,
            });
            self.push_seek(needed);
        }
        Ok(())
    }

    fn wanted(&self, world: World, scope: Scope, prerequisite: Prerequisite) -> Option<Slot> {
        let holds = |&fact: &FactId| {
            !matches!(
                self.store.value(self.slot(world, scope, fact)),
                None | Some(Value::Uncertain | Value::Boolean(false))
            )
        };
        let slot = self.slot(world, scope, prerequisite.fact);
        let is_wanted = self.store.latest(slot).is_none()
            && !self.stack.is_sought(slot)
            && prerequisite.given.iter().flatten().all(holds);
        is_wanted.then_some(slot)
    }

    pub(in crate::engine) fn push_reaction(&mut self, slot: Slot, changed: bool, may_ask: bool) {
        self.stack.push(Frame::Propagate(Propagate {
            slot,
            next: 0,
            changed,
            may_ask,
        }));
    }

    /// Silently fires the next rule that reads a new or changed fact.
    pub(in crate::engine) fn propagate(&mut self, world: World) -> Step {
        let Some(Frame::Propagate(frame)) = self.stack.top_mut() else {
            return Ok(());
        };
        let Propagate {
            slot,
            next,
            changed,
            may_ask,
        } = *frame;
        frame.next += 1;
        let code = &world.program.code;
        let near = code.readers.of(slot.fact);
        let distant = || {
            code.distant_readers
                .of(slot.fact)
                .get(next as usize - near.len())
        };
        let Some(&rule) = near.get(next as usize).or_else(distant) else {
            self.stack.pop();
            if may_ask && !self.agenda.is_empty() {
                self.stack.push(Frame::Agenda);
            }
            return Ok(());
        };
        if next == 0 {
            self.trace(Trace::ForwardChaining(slot));
        }
        // A rule that adds to a total is not to add again because another rule has added too.
        let has_counted = changed
            && code.routine(rule.into()).traits.accumulates
            && code
                .ops_of(rule.into())
                .contains(&Op::Accumulate(slot.fact));
        if self.pass.goal == Some(rule) || self.aim == Aim::Rule(rule) || has_counted {
            return Ok(());
        }
        let is_near = (next as usize) < near.len();
        let scope = if is_near { slot.scope } else { Scope::SHARED };
        // Going through a list for each instance's new value would take quadratic time, and a plain
        // rule loses nothing by waiting until it is needed.
        let may_wait = !changed && world.program.catalogue.rule(rule).kind == RuleKind::Plain;
        match self.scope_for(world, rule, scope) {
            _ if may_wait && !is_near => {}
            Some(scope) => self.fire_silently(world, rule, scope),
            None if may_wait && scope != Scope::SHARED => {}
            None => self.stack.push(Frame::Sweep(Sweep {
                rule,
                scope,
                next: 0,
            })),
        }
        Ok(())
    }

    pub(in crate::engine) fn fire_silently(&mut self, world: World, rule: RuleId, scope: Scope) {
        let is_plain = world.program.catalogue.rule(rule).kind == RuleKind::Plain;
        self.fire_unless_blocked(
            world,
            rule,
            scope,
            if is_plain { Mode::Quiet } else { Mode::Daemon },
        );
    }

    pub(in crate::engine) fn fire_next_waiting(&mut self, world: World) -> Step {
        let next = self
            .agenda
            .waiting()
            .find(|&(rule, scope)| !self.stack.blocks(rule.into(), scope));
        match next {
            Some((rule, scope)) => self.fire(world, rule.into(), scope, Mode::Forward),
            None => self.stack.pop(),
        }
        Ok(())
    }

    /// Ends a silent firing that has met a fact with no value.
    pub(in crate::engine) fn stop_silently(&mut self, world: World, root_index: usize) {
        let Some(&mut root) = self.stack.activation(root_index) else {
            return;
        };
        self.stack.truncate(root_index);
        self.operands.leave(root.operands, 0);
        self.deferred.truncate(root.deferred as usize);
        if root.provisional {
            self.pass.provisional_from.pop();
            self.undo(root.entries as usize);
        }
        self.store.set_decided(root.routine, root.home, false);
        self.withdraw_outdated(world, root);
        let rule = RuleId::new(root.routine.index());
        if world.program.catalogue.rule(rule).kind == RuleKind::Forward {
            // It will run again, from its start, as soon as it may ask.
            self.output
                .messages
                .retain(|message| message.reaction != Some((root.routine, root.home)));
            self.agenda.add((rule, root.home), self.store.len());
        }
    }

    /// After a plain rule has been fired silently, takes back what it concluded earlier from values
    /// that have since changed, and has not now concluded again.
    pub(in crate::engine) fn withdraw_outdated(&mut self, world: World, root: Activation) {
        if root.mode != Mode::Quiet || !self.store.has_revisions() {
            return;
        }
        self.stack.push(Frame::Hold(root.routine, root.home));
        let mut targets = Vec::new();
        for (op, is_distant) in world.program.code.placed_ops(root.routine) {
            match op.fact_written() {
                Some(fact) if is_distant => {
                    let slots = self
                        .store
                        .conclusions()
                        .map(|entry| self.store.entry(entry).slot);
                    targets.extend(slots.filter(|slot| slot.fact == fact));
                }
                fact => targets.extend(fact.map(|fact| self.slot(world, root.home, fact))),
            }
        }
        for slot in targets {
            let is_own = |&entry: &EntryId| matches!(self.store.entry(entry).source, Source::Rule { firing, .. } if firing == root.routine);
            if self
                .store
                .latest(slot)
                .filter(is_own)
                .is_some_and(|entry| self.store.is_outdated(entry))
            {
                self.trace(Trace::Forgot(slot));
                self.store
                    .record(slot, Value::Uncertain, Source::Withdrawal, &[]);
                self.pass.must_repeat = true;
                self.push_reaction(slot, true, false);
            }
        }
    }

    pub(in crate::engine) fn conclude(
        &mut self,
        slot: Slot,
        value: Value,
        source: Source,
        reasons: &[EntryId],
    ) -> EntryId {
        let changed = self.store.latest(slot).is_some();
        self.pass.must_repeat |= changed;
        self.stack.note_known(slot);
        self.trace(if changed {
            Trace::Changed(slot)
        } else {
            Trace::Determined(slot)
        });
        self.store.record(slot, value, source, reasons)
    }
}
