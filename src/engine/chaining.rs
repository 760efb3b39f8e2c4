//! Backward and forward chaining.

use super::frame::{Activation, Frame, Mode, Propagate, Seek, Stage};
use super::{Aim, EntryId, Halt, Machine, Source, Step, Trace, World};
use crate::check::model::{FactId, Prerequisite, RuleId};
use crate::compile::bytecode::{Op, RoutineId};
use crate::syntax::tree::RuleKind;
use crate::value::Value;

impl Machine {
    /// Starts a routine in its own right, as opposed to calling it.
    pub(super) fn fire(&mut self, world: World, routine: RoutineId, mode: Mode) {
        let traits = world.program.code.routine(routine).traits;
        if !self.pass.doubts.is_empty() && mode == Mode::Backward {
            for fact in world
                .program
                .code
                .ops_of(routine)
                .iter()
                .filter_map(|op| op.fact_written())
            {
                self.pass.doubts.remove(&(routine, fact));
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
                .retain(|(_, piece)| piece.reaction != Some(routine));
        }
        let mut activation = self.activation(world, routine, mode);
        activation.provisional = provisional;
        if mode == Mode::Goal {
            activation.premises = 0;
        } else if mode.is_silent() {
            activation.address = self.first_useful_address(world, activation);
        }
        self.enter(activation);
    }

    pub(super) fn activation(&self, world: World, routine: RoutineId, mode: Mode) -> Activation {
        Activation {
            routine,
            address: world.program.code.routine(routine).start,
            mode,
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

    pub(super) fn enter(&mut self, activation: Activation) {
        self.stack.push(Frame::Routine(activation));
        if activation.mode != Mode::Support {
            self.trace(Trace::Firing(RuleId::new(activation.routine.index())));
        }
    }

    pub(super) fn push_seek(&mut self, fact: FactId) {
        self.stack.push(Frame::Seek(Seek {
            fact,
            stage: Stage::Start,
            fallback: None,
            operands: self.operands.height(),
        }));
    }

    /// Takes the next step towards a fact: its wording, its rules, its examples, then a question.
    pub(super) fn seek(&mut self, world: World) -> Step {
        let code = &world.program.code;
        let Some(Frame::Seek(seek)) = self.stack.top_mut() else {
            return Ok(());
        };
        let fact = seek.fact;
        if self.store.latest(fact).is_some() {
            self.stack.pop();
            return Ok(());
        }
        match seek.stage {
            Stage::Start => {
                seek.stage = Stage::Rules(0);
                self.trace(Trace::Determining(fact));
                let prerequisites = &world.program.catalogue.details(fact).prerequisites;
                if !prerequisites.is_empty() && !self.is_unattended {
                    self.stack.push(Frame::Introduce { fact, next: 0 });
                }
            }
            Stage::Rules(next) => match code.writers.of(fact).get(next as usize) {
                Some(&rule) => {
                    seek.stage = Stage::Rules(next + 1);
                    if !self.pass.doubts.is_empty() {
                        self.recall_doubt(rule, fact);
                    }
                    if next == 0 {
                        self.trace(Trace::BackwardChaining(fact));
                    }
                    self.fire_unless_blocked(world, rule, Mode::Backward);
                }
                None => {
                    seek.stage = Stage::Question;
                    let table = code
                        .example_table_of
                        .get(&fact)
                        .map(|&table| &code.example_tables[table as usize]);
                    if let Some(fallback) = seek.fallback.take() {
                        self.conclude(fact, Value::Uncertain, fallback.0, &fallback.1);
                        self.push_reaction(fact, false, true);
                    } else if let Some(table) =
                        table.filter(|table| !self.stack.blocks(table.routine))
                    {
                        self.fire(world, table.routine, Mode::Support);
                    }
                }
            },
            Stage::Question => match code.questions.get(&fact) {
                Some(question) if !self.stack.blocks(question.routine) => {
                    self.fire(world, question.routine, Mode::Support)
                }
                // A range that depends on its own fact cannot limit it.
                _ => return Err(Halt::Question(fact, Vec::new())),
            },
        }
        Ok(())
    }

    /// A rule that is still running cannot be fired for `fact`, but may have found it uncertain.
    fn recall_doubt(&mut self, rule: RuleId, fact: FactId) {
        let doubt = self
            .pass
            .doubts
            .get(&(rule.into(), fact))
            .filter(|_| self.stack.blocks(rule.into()));
        if let (Some(doubt), Some(Frame::Seek(seek))) = (doubt, self.stack.top_mut()) {
            seek.fallback.get_or_insert_with(|| Box::new(doubt.clone()));
        }
    }

    fn fire_unless_blocked(&mut self, world: World, rule: RuleId, mode: Mode) {
        if self.stack.blocks(rule.into()) {
            self.trace(Trace::Blocked(rule));
        } else {
            self.fire(world, rule.into(), mode);
        }
    }

    pub(super) fn introduce(&mut self, world: World) -> Step {
        let Some(&Frame::Introduce { fact, next }) = self.stack.top() else {
            return Ok(());
        };
        let prerequisites = &world.program.catalogue.details(fact).prerequisites;
        self.stack.pop();
        if let Some(index) =
            (next..prerequisites.len()).find(|&index| self.is_wanted(prerequisites[index]))
        {
            self.stack.push(Frame::Introduce {
                fact,
                next: index + 1,
            });
            self.push_seek(prerequisites[index].fact);
        }
        Ok(())
    }

    fn is_wanted(&self, prerequisite: Prerequisite) -> bool {
        let holds = |fact: &FactId| {
            !matches!(
                self.store.value(*fact),
                None | Some(Value::Uncertain | Value::Boolean(false))
            )
        };
        self.store.latest(prerequisite.fact).is_none()
            && !self.stack.is_sought(prerequisite.fact)
            && prerequisite.given.iter().flatten().all(holds)
    }

    pub(super) fn push_reaction(&mut self, fact: FactId, changed: bool, may_ask: bool) {
        self.stack.push(Frame::Propagate(Propagate {
            fact,
            next: 0,
            changed,
            may_ask,
        }));
    }

    /// Silently fires the next rule that reads a new or changed fact.
    pub(super) fn propagate(&mut self, world: World) -> Step {
        let Some(Frame::Propagate(frame)) = self.stack.top_mut() else {
            return Ok(());
        };
        let Propagate {
            fact,
            next,
            changed,
            may_ask,
        } = *frame;
        frame.next += 1;
        let code = &world.program.code;
        let Some(&rule) = code.readers.of(fact).get(next as usize) else {
            self.stack.pop();
            if may_ask && !self.agenda.is_empty() {
                self.stack.push(Frame::Agenda);
            }
            return Ok(());
        };
        if next == 0 {
            self.trace(Trace::ForwardChaining(fact));
        }
        // A rule that adds to a total is not to add again because another rule has added too.
        let has_counted = changed
            && code.routine(rule.into()).traits.accumulates
            && code.ops_of(rule.into()).contains(&Op::Accumulate(fact));
        if self.pass.goal != Some(rule) && self.aim != Aim::Rule(rule) && !has_counted {
            let is_plain = world.program.catalogue.rule(rule).kind == RuleKind::Plain;
            self.fire_unless_blocked(
                world,
                rule,
                if is_plain { Mode::Quiet } else { Mode::Daemon },
            );
        }
        Ok(())
    }

    pub(super) fn fire_next_waiting(&mut self, world: World) -> Step {
        let next = self
            .agenda
            .waiting()
            .find(|&rule| !self.stack.blocks(rule.into()));
        match next {
            Some(rule) => self.fire(world, rule.into(), Mode::Forward),
            None => drop(self.stack.pop()),
        }
        Ok(())
    }

    /// Ends a silent firing that has met a fact with no value.
    pub(super) fn stop_silently(&mut self, world: World, root_index: usize) {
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
        self.store.set_decided(root.routine, false);
        self.withdraw_outdated(world, root);
        let rule = RuleId::new(root.routine.index());
        if world.program.catalogue.rule(rule).kind == RuleKind::Forward {
            // It will run again, from its start, as soon as it may ask.
            self.output
                .messages
                .retain(|message| message.reaction != Some(root.routine));
            self.agenda.add(rule, self.store.len());
        }
    }

    /// After a plain rule has been fired silently, takes back what it concluded earlier from values
    /// that have since changed, and has not now concluded again.
    pub(super) fn withdraw_outdated(&mut self, world: World, root: Activation) {
        if root.mode != Mode::Quiet || !self.store.has_revisions() {
            return;
        }
        self.stack.push(Frame::Hold(root.routine));
        for fact in world
            .program
            .code
            .ops_of(root.routine)
            .iter()
            .filter_map(|op| op.fact_written())
        {
            let is_own = |&entry: &EntryId| matches!(self.store.entry(entry).source, Source::Rule { firing, .. } if firing == root.routine);
            if self
                .store
                .latest(fact)
                .filter(is_own)
                .is_some_and(|entry| self.store.is_outdated(entry))
            {
                self.trace(Trace::Forgot(fact));
                self.store
                    .record(fact, Value::Uncertain, Source::Withdrawal, &[]);
                self.pass.must_repeat = true;
                self.push_reaction(fact, true, false);
            }
        }
    }

    pub(super) fn conclude(
        &mut self,
        fact: FactId,
        value: Value,
        source: Source,
        reasons: &[EntryId],
    ) -> EntryId {
        let changed = self.store.latest(fact).is_some();
        self.pass.must_repeat |= changed;
        self.stack.note_known(fact);
        self.trace(if changed {
            Trace::Changed(fact)
        } else {
            Trace::Determined(fact)
        });
        self.store.record(fact, value, source, reasons)
    }
}
