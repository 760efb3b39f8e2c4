//! Runs the instructions of the routine on top of the stack.

use crate::compile::bytecode::{Address, Op};
use crate::engine::extensions::duties::standing_value;
use crate::engine::machine::frames::{Activation, Frame, Mode};
use crate::engine::store::text_bytes;
use crate::engine::{Failure, Halt, Machine, Slot, Step, Utterance, World};
use crate::source::limits;
use crate::value::{Value, random};

/// What follows an instruction.
pub(in crate::engine) enum Flow {
    Next,
    Jump(Address),
    /// It needs this fact, and will then run again.
    Need(Slot),
    /// It may change the stack of frames.
    Control,
}

impl Machine {
    /// Runs until the stack of frames has to change.
    pub(in crate::engine) fn execute(&mut self, world: World) -> Step {
        let index = self.stack.len() - 1;
        let Some(&mut mut running) = self.stack.activation(index) else {
            return Ok(());
        };
        let (op, flow) = match self.coverage {
            None => self.advance(world, &mut running),
            Some(_) => self.advance_watched(world, &mut running),
        };
        self.go_to(index, running.address);
        match flow {
            // Nobody has asked for this rule's result. If anybody does, it will fail again, aloud.
            Err(Failure::Value(_) | Failure::Raised(_)) if running.mode == Mode::Quiet => {
                self.stop_silently(world, running.root as usize);
                Ok(())
            }
            Err(failure) => Err(self.fail(world, failure)),
            Ok(Flow::Need(_)) if running.mode.is_silent() => {
                self.stop_silently(world, running.root as usize);
                Ok(())
            }
            Ok(Flow::Need(slot)) => {
                self.push_seek(slot);
                Ok(())
            }
            Ok(_) => self.control(world, index, running, op),
        }
    }

    /// Runs up to the first instruction that cannot simply be followed by another.
    pub(in crate::engine) fn advance(
        &mut self,
        world: World,
        running: &mut Activation,
    ) -> (Op, Result<Flow, Failure>) {
        loop {
            self.steps += 1;
            let op = world.program.code.ops[running.address as usize];
            match self.evaluate(world, *running, op) {
                Ok(Flow::Next) => running.address += 1,
                Ok(Flow::Jump(address)) => running.address = address,
                flow => return (op, flow),
            }
        }
    }

    pub(in crate::engine) fn go_to(&mut self, index: usize, address: Address) {
        if let Some(activation) = self.stack.activation(index) {
            activation.address = address;
        }
    }

    /// Runs an instruction that only works on operands and output.
    #[inline(always)]
    pub(in crate::engine) fn evaluate(
        &mut self,
        world: World,
        running: Activation,
        op: Op,
    ) -> Result<Flow, Failure> {
        let code = &world.program.code;
        match op {
            Op::Constant(index) => self
                .operands
                .push(code.constants[index as usize].clone(), None),
            Op::Truth(truth) => self.operands.push(Value::Boolean(truth), None),
            Op::Today => self.operands.push(world.clock.today(), None),
            Op::Now => self.operands.push(world.clock.now(), None),
            Op::Random(site) => self.operands.push(random(world.seed, site), None),
            Op::Load(fact) | Op::Embed(fact) => {
                let slot = self.slot(world, running.scope, fact);
                match self.store.latest(slot) {
                    Some(entry) => self
                        .operands
                        .push(self.store.entry(entry).value.clone(), Some(entry)),
                    None if matches!(op, Op::Embed(_))
                        && self.skips_wording(world, running.mode, running.address) =>
                    {
                        self.operands.push(Value::Uncertain, None)
                    }
                    None => return Ok(Flow::Need(slot)),
                }
            }
            Op::Determine(fact) => {
                let slot = self.slot(world, running.scope, fact);
                if self.store.latest(slot).is_none() {
                    return Ok(Flow::Need(slot));
                }
                self.report_on(running, slot);
            }
            Op::Unknown(fact) => {
                let slot = self.slot(world, running.scope, fact);
                let entry = self.store.latest(slot);
                // A plain rule must not act on a gap that a later question may fill.
                if entry.is_none() && running.mode == Mode::Quiet {
                    return Ok(Flow::Need(slot));
                }
                self.pass.must_repeat |= entry.is_none();
                let is_unknown = self
                    .store
                    .value(slot)
                    .is_none_or(|value| *value == Value::Uncertain);
                self.operands.push(Value::Boolean(is_unknown), entry);
            }
            Op::IsUncertain => self
                .operands
                .replace(Value::Boolean(*self.operands.top() == Value::Uncertain)),
            Op::Not => self.operands.replace(
                truth(self.operands.top()).map_or(Value::Uncertain, |truth| Value::Boolean(!truth)),
            ),
            Op::And => self.connect(false),
            Op::Or => self.connect(true),
            Op::Binary(index) => {
                let (left, right) = self.operands.top_two();
                self.steps += ((text_bytes(left) + text_bytes(right)) / 256) as u64;
                let result = code.binaries[index as usize]
                    .apply(left, right, world.clock)
                    .map_err(Failure::Value)?;
                let decides = |side: &Value| {
                    !matches!(result, Value::Uncertain) || matches!(side, Value::Uncertain)
                };
                let (keep_left, keep_right) = (decides(left), decides(right));
                self.operands.combine(result, keep_left, keep_right);
            }
            Op::Unary(index) => self.operands.replace(
                code.unaries[index as usize]
                    .apply(self.operands.top())
                    .map_err(Failure::Value)?,
            ),
            Op::Convert(index) => self.operands.replace(
                code.conversions[index as usize]
                    .apply(self.operands.top(), world.clock)
                    .map_err(Failure::Value)?,
            ),
            Op::Join(text) => self.join(world, text)?,
            Op::Jump(address) => return Ok(Flow::Jump(address)),
            Op::JumpIfFalse(address) => {
                return Ok(jump_if(truth(self.operands.top()) == Some(false), address));
            }
            Op::JumpIfTrue(address) => {
                return Ok(jump_if(truth(self.operands.top()) == Some(true), address));
            }
            Op::JumpIfUncertain(address) => {
                return Ok(jump_if(
                    matches!(self.operands.top(), Value::Uncertain),
                    address,
                ));
            }
            Op::Leave(depth) => self.operands.leave(running.operands, depth),
            Op::LoopStart => self
                .operands
                .push(Value::Integer(self.store.changes()), None),
            Op::LoopBack(_) if *self.operands.top() == Value::Integer(self.store.changes()) => {
                return Err(Failure::EndlessLoop);
            }
            Op::LoopBack(_) if self.steps > world.max_steps => return Err(Failure::TooManySteps),
            Op::LoopBack(address) => {
                self.operands.replace(Value::Integer(self.store.changes()));
                return Ok(Flow::Jump(address));
            }
            Op::Say(text) => self.utter(world, running, None, text)?,
            Op::Write(layout, text) => self.utter(world, running, Some(layout), text)?,
            Op::Introduce(_) if running.mode.is_silent() || self.is_unattended => {}
            Op::Assign(_) | Op::Return => return Ok(Flow::Control),
            _ => return self.evaluate_extension(world, running, op),
        }
        Ok(Flow::Next)
    }

    /// Kept apart, so that a plain program's loop stays small.
    #[inline(never)]
    fn evaluate_extension(
        &mut self,
        world: World,
        running: Activation,
        op: Op,
    ) -> Result<Flow, Failure> {
        let code = &world.program.code;
        match op {
            Op::Fail(text) => {
                let values = self.operands.last(code.texts[text as usize].embedded.len());
                return Err(Failure::Raised(Utterance {
                    text,
                    values: values.cloned().collect(),
                    reaction: None,
                }));
            }
            Op::Copy(depth) => self
                .operands
                .push(self.operands.peek(depth as usize).clone(), None),
            Op::Merge => self.operands.merge(2, self.operands.top().clone()),
            Op::LoadLocal(number) => self.load_local(running, number),
            Op::StoreLocal(number) => self.store_local(running, number),
            Op::BindLocal(number) => self.bind_local(running, number),
            Op::Remember(number) => self.remember(running, number),
            Op::Host(number) => self.call_host(running, &code.functions[number as usize])?,
            Op::This(kind) => {
                let instance = self.store.roster.member(running.scope, kind);
                self.operands
                    .push(instance.map_or(Value::Uncertain, Value::Record), None);
            }
            Op::EachStart { hides } => self.start_list(hides),
            Op::EachNext(end) => return Ok(self.next_item(end)),
            Op::Fold(number) => self.fold(world, &code.folds[number as usize])?,
            Op::EachEnd { hides } => self.end_list(hides),
            Op::Annotate(number) => {
                let names = &code.notes[number as usize];
                self.notes = names
                    .iter()
                    .copied()
                    .zip(self.operands.last(names.len()).cloned())
                    .collect();
                self.operands.drop_last(names.len());
            }
            Op::ReadNote(note) => self.read_note(note),
            Op::Standing(standing) => self.operands.push(standing_value(standing), None),
            Op::HasOpened => self.has_opened(),
            Op::Judge(number) => {
                return Ok(self.judge(world, running, &code.judgments[number as usize]));
            }
            Op::Settle => self.settle_chain(running),
            _ => return Ok(Flow::Control),
        }
        Ok(Flow::Next)
    }

    fn control(&mut self, world: World, index: usize, running: Activation, op: Op) -> Step {
        let next = running.address + 1;
        match op {
            Op::Assign(fact) | Op::Accumulate(fact) => {
                self.go_to(index, next);
                self.assign(
                    world,
                    running,
                    self.slot(world, running.scope, fact),
                    matches!(op, Op::Accumulate(_)),
                );
                if self.store.text_bytes() > limits::WORKING_TEXT_BYTES {
                    return Err(self.fail(world, Failure::TooMuchText));
                }
            }
            Op::Introduce(fact) => {
                self.go_to(index, next);
                let slot = self.slot(world, running.scope, fact);
                self.stack.push(Frame::Introduce { slot, next: 0 });
            }
            Op::Call {
                rule,
                returns,
                as_goal,
            } => return self.call(world, running, rule, returns, as_goal),
            Op::Forget(fact) => {
                self.go_to(index, next);
                self.forget(self.slot(world, running.scope, fact));
            }
            Op::ForgetAll => return self.back_track(world, 0, 0),
            Op::Apply(number) => {
                return self.apply(
                    world,
                    running,
                    &world.program.code.applications[number as usize],
                );
            }
            Op::Enter | Op::Exit => {
                let scope = if op == Op::Enter {
                    self.enter_scope(running)
                } else {
                    self.exit_scope()
                };
                if let Some(activation) = self.stack.activation(index) {
                    (activation.address, activation.scope) = (next, scope);
                }
            }
            Op::Stop => return self.stop(world, running),
            Op::Conclude(fact) => {
                self.go_to(index, next);
                self.conclude_standing(world, running, fact);
            }
            Op::Quit { session_only } => return Err(Halt::Exited { session_only }),
            Op::Ask(fact)
                if self
                    .store
                    .latest(self.slot(world, running.scope, fact))
                    .is_none() =>
            {
                let slot = self.slot(world, running.scope, fact);
                return Err(Halt::Question(slot, self.ranges(world, running, fact)));
            }
            Op::Weigh(table) => {
                self.go_to(index, next);
                self.weigh(
                    world,
                    &world.program.code.example_tables[table as usize],
                    running,
                );
            }
            _ => return self.finish_routine(world, running),
        }
        Ok(())
    }

    /// Three-valued `OR`, whose deciding value is true, or `AND`, whose deciding value is false.
    fn connect(&mut self, deciding: bool) {
        let (left, right) = self.operands.top_two();
        let (left, right) = (truth(left), truth(right));
        let result = if left == Some(deciding) || right == Some(deciding) {
            Some(deciding)
        } else {
            left.and(right)
        };
        self.operands.combine(
            result.map_or(Value::Uncertain, Value::Boolean),
            left == result,
            right == result,
        );
    }
}

fn truth(value: &Value) -> Option<bool> {
    match value {
        Value::Boolean(truth) => Some(*truth),
        _ => None,
    }
}

fn jump_if(condition: bool, address: Address) -> Flow {
    if condition {
        Flow::Jump(address)
    } else {
        Flow::Next
    }
}
