//! The one loop that runs instructions.
//!
//! It runs a routine until an instruction would change the stack of frames, and returns that as a
//! [`Request`]. Coverage and bookmarks use the same loop, each through an [`Observer`].

use super::frames::{Activation, Mode};
use super::operands::Operands;
use super::texts;
use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::{Address, Op};
use crate::engine::extensions::{duties, lists, notes, records, rule_sets};
use crate::engine::store::text_bytes;
use crate::engine::{Environment, Failure, Machine, Slot, Store};
use crate::value::{Value, random};

/// What follows an instruction.
pub(in crate::engine) enum Flow {
    Next,
    Jump(Address),
    Pause(Request),
}

/// Why the loop has paused. The routine's address is still that of the instruction that asked.
#[derive(Clone, Copy)]
pub(in crate::engine) enum Request {
    /// The instruction needs this fact, and will then run again.
    Need(Slot),
    Assign(FactId),
    Accumulate(FactId),
    Conclude(FactId),
    Introduce(FactId),
    Call {
        rule: RuleId,
        returns: bool,
        as_goal: bool,
    },
    Apply(u32),
    Forget(FactId),
    ForgetAll,
    Quit {
        session_only: bool,
    },
    Ask(FactId),
    Weigh(u32),
    SkipLoop {
        guard: Address,
        absent_kind: Option<u8>,
    },
    Return,
    Stop,
    /// The observer stopped the loop before the instruction ran.
    Interrupted,
}

/// Watches each instruction. The loop is compiled for each observer, so `()` costs nothing.
pub(super) trait Observer {
    /// Returns a flow to take in place of running the instruction.
    #[inline(always)]
    fn before(&mut self, _: &Store, _: &mut Operands, _: Address, _: Op) -> Option<Flow> {
        None
    }

    /// Follows each instruction that neither failed nor lacked a fact.
    #[inline(always)]
    fn after(&mut self, _: &Operands, _: Address) {}
}

impl Observer for () {}

/// The loop with no observer. Its callers share this one copy of it.
#[inline(never)]
pub(super) fn run_plainly(
    machine: &mut Machine,
    env: Environment,
    running: &mut Activation,
) -> Result<Request, Failure> {
    run(machine, env, running, &mut ())
}

#[inline(always)]
pub(super) fn run(
    machine: &mut Machine,
    env: Environment,
    running: &mut Activation,
    observer: &mut impl Observer,
) -> Result<Request, Failure> {
    loop {
        machine.steps += 1;
        let address = running.address;
        let op = env.program.code.ops[address as usize];
        let flow = match observer.before(&machine.store, &mut machine.operands, address, op) {
            Some(flow) => flow,
            None => {
                let height = machine.operands.len();
                debug_assert!(
                    machine.operands.count_above(running.operands) >= op.operands_needed(),
                    "{op:?} lacks operands"
                );
                let flow = execute(machine, env, running, op)?;
                debug_assert!(
                    matches!(flow, Flow::Pause(_))
                        || op.describe().stack.is_none_or(|(takes, leaves)| {
                            machine.operands.len() + takes == height + leaves
                        }),
                    "{op:?} does not match its description"
                );
                flow
            }
        };
        if !matches!(flow, Flow::Pause(Request::Need(_))) {
            observer.after(&machine.operands, address);
        }
        match flow {
            Flow::Next => running.address += 1,
            Flow::Jump(address) => running.address = address,
            Flow::Pause(request) => return Ok(request),
        }
    }
}

/// Runs one instruction. Those of the extensions are calls that are never inlined, so that the loop
/// stays small for a plain program.
#[inline(always)]
fn execute(
    machine: &mut Machine,
    env: Environment,
    running: &mut Activation,
    op: Op,
) -> Result<Flow, Failure> {
    let (program, code) = (env.program, &env.program.code);
    let Machine {
        store,
        operands,
        stack,
        steps,
        ..
    } = machine;
    let pause = |request| Ok(Flow::Pause(request));
    match op {
        Op::Constant(index) => operands.push(code.constants[index as usize].clone(), None),
        Op::Truth(truth) => operands.push(Value::Boolean(truth), None),
        Op::Today => operands.push(env.clock.today(), None),
        Op::Now => operands.push(env.clock.now(), None),
        Op::Random(site) => operands.push(random(env.seed, site), None),
        Op::Load(fact) | Op::Embed(fact) => {
            let slot = store.slot(&program.catalogue, running.scope, fact);
            if let Some(entry) = store.latest(slot) {
                operands.push(store.entry(entry).value.clone(), Some(entry));
            } else if matches!(op, Op::Embed(_))
                && machine.is_unattended
                && !running.mode.is_silent()
                && code.is_only_wording(running.address)
            {
                operands.push(Value::Uncertain, None);
            } else {
                return pause(Request::Need(slot));
            }
        }
        Op::Determine(fact) => {
            let slot = store.slot(&program.catalogue, running.scope, fact);
            if store.latest(slot).is_none() {
                return pause(Request::Need(slot));
            }
            machine.pass.report_on(running, slot);
        }
        Op::Unknown(fact) => {
            let slot = store.slot(&program.catalogue, running.scope, fact);
            let entry = store.latest(slot);
            // A later question may give the fact a value, so a silent rule must not act on its absence.
            if entry.is_none() && running.mode == Mode::Silent {
                return pause(Request::Need(slot));
            }
            if entry.is_none() {
                machine.pass.must_repeat = true;
                let root = stack.root_of(running);
                machine.branches.note_absence(running, &root, slot);
            }
            let is_unknown = entry.is_none_or(|entry| store.entry(entry).value == Value::Uncertain);
            operands.push(Value::Boolean(is_unknown), entry);
        }
        Op::IsUncertain => operands.replace(Value::Boolean(*operands.top() == Value::Uncertain)),
        Op::Not => {
            let negated = truth(operands.top()).map(|truth| !truth);
            operands.replace(negated.map_or(Value::Uncertain, Value::Boolean));
        }
        Op::And => connect::<false>(operands),
        Op::Or => connect::<true>(operands),
        Op::Binary(index) => {
            let (left, right) = operands.top_two();
            *steps += ((text_bytes(left) + text_bytes(right)) / 256) as u64;
            let result = code.binaries[index as usize].apply(left, right, env.clock);
            let result = result.map_err(Failure::Value)?;
            // The only reasons for an uncertain result are those of its uncertain operands.
            let decides = |side: &Value| {
                !matches!(result, Value::Uncertain) || matches!(side, Value::Uncertain)
            };
            let (keep_left, keep_right) = (decides(left), decides(right));
            operands.combine(result, keep_left, keep_right);
        }
        Op::Unary(index) => {
            let result = code.unaries[index as usize].apply(operands.top());
            operands.replace(result.map_err(Failure::Value)?);
        }
        Op::Convert(index) => {
            let result = code.conversions[index as usize].apply(operands.top(), env.clock);
            operands.replace(result.map_err(Failure::Value)?);
        }
        Op::Join(text) => *steps += texts::join(operands, env, text)?,

        Op::Jump(address) => return Ok(Flow::Jump(address)),
        Op::JumpIfFalse(to) => return Ok(jump_if(truth(operands.top()) == Some(false), to)),
        Op::JumpIfTrue(to) => return Ok(jump_if(truth(operands.top()) == Some(true), to)),
        Op::JumpIfUncertain(to) => {
            return Ok(jump_if(matches!(operands.top(), Value::Uncertain), to));
        }
        Op::Guard(to) => {
            let guard = (operands.top(), operands.top_reasons());
            let root = stack.root_of(running);
            machine
                .branches
                .note_guard((program, store), (running, &root), guard);
            return Ok(jump_if(matches!(operands.top(), Value::Uncertain), to));
        }
        Op::Leave(depth) => operands.leave(running.operands, depth),
        Op::LoopStart => operands.push(Value::Integer(store.changes()), None),
        Op::LoopBack(address) => {
            let changes = Value::Integer(store.changes());
            if *operands.top() == changes {
                return Err(Failure::EndlessLoop);
            }
            operands.replace(changes);
            machine.check_work(env)?;
            return Ok(Flow::Jump(address));
        }

        Op::Say(text) => texts::output(machine, env, running, None, text)?,
        Op::Write(layout, text) => texts::output(machine, env, running, Some(layout), text)?,
        Op::Fail(text) => return Err(Failure::Raised(texts::fill(operands, env, text))),

        Op::Introduce(_) if running.mode.is_silent() || machine.is_unattended => {}
        Op::Introduce(fact) => return pause(Request::Introduce(fact)),
        Op::Assign(fact) => return pause(Request::Assign(fact)),
        Op::Accumulate(fact) => return pause(Request::Accumulate(fact)),
        Op::Call {
            rule,
            returns,
            as_goal,
        } => {
            return pause(Request::Call {
                rule,
                returns,
                as_goal,
            });
        }
        Op::Forget(fact) => return pause(Request::Forget(fact)),
        Op::ForgetAll => return pause(Request::ForgetAll),
        Op::Quit { session_only } => return pause(Request::Quit { session_only }),
        Op::Ask(fact) => return pause(Request::Ask(fact)),
        Op::Weigh(table) => return pause(Request::Weigh(table)),
        Op::Return => return pause(Request::Return),

        Op::Copy(depth) => operands.copy(depth as usize),
        Op::Merge => operands.merge_into_top(2),
        Op::LoadLocal(number) => *steps += stack.locals.of(running, number).load(operands),
        Op::StoreLocal(number) => {
            (stack.locals.of(running, number)).store(operands, store, running)
        }
        Op::BindLocal(number) => stack.locals.of(running, number).bind(operands),
        Op::Remember(number) => stack.locals.of(running, number).remember(operands, running),
        Op::Host(number) => {
            rule_sets::call_host(machine, running, &code.functions[number as usize])?;
        }
        Op::Apply(number) => return pause(Request::Apply(number)),
        Op::Stop => return pause(Request::Stop),

        Op::This(kind) => {
            records::push_instance(operands, &store.instance_table, running.scope, kind)
        }
        Op::Enter(_) => {
            running.scope = records::enter_scope(operands, &store.instance_table, running.scope)
        }
        Op::Exit => running.scope = records::exit_scope(operands),
        Op::EachStart { hides } => *steps += lists::start(operands, hides),
        Op::EachNext(end) => {
            machine.check_work(env)?;
            return Ok(lists::next_item(&mut machine.operands, end));
        }
        Op::Fold(number) => lists::fold(operands, &code.folds[number as usize], env.clock)?,
        Op::EachEnd { hides } => lists::end(operands, hides),
        Op::SkipLoop { guard, absent_kind } => {
            return pause(Request::SkipLoop { guard, absent_kind });
        }
        Op::Annotate(number) => machine.notes = notes::take(operands, &code.notes[number as usize]),
        Op::ReadNote(note) => notes::read(operands, store, note),

        Op::Standing(standing) => duties::push_standing(operands, standing),
        Op::HasOpened => duties::push_has_opened(operands),
        Op::Judge(number) => {
            let judgment = &code.judgments[number as usize];
            return Ok(duties::judge(machine, env, running, judgment));
        }
        Op::Settle => duties::settle(operands, &mut stack.locals, running),
        Op::Conclude(fact) => return pause(Request::Conclude(fact)),
    }
    Ok(Flow::Next)
}

/// Three-valued `OR`, which true decides, or `AND`, which false decides.
#[inline]
fn connect<const DECIDING: bool>(operands: &mut Operands) {
    let (left, right) = operands.top_two();
    let (left, right) = (truth(left), truth(right));
    let result = if left == Some(DECIDING) || right == Some(DECIDING) {
        Some(DECIDING)
    } else {
        left.and(right)
    };
    operands.combine(
        result.map_or(Value::Uncertain, Value::Boolean),
        left == result,
        right == result,
    );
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
