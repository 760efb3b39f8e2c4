//! The machine's own stack, which lets rules chain to any depth.

use super::operands::Height;
use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::{Address, RoutineId};
use crate::engine::chaining::forward::Change;
use crate::engine::extensions::locals::Locals;
use crate::engine::store::scoped::Scoped;
use crate::engine::{EntryId, Scope, Slot, Source};
use crate::value::Value;

/// One piece of work in progress.
#[derive(Clone, Debug)]
pub(in crate::engine) enum Frame {
    Routine(Activation),
    /// Backward chaining for one fact.
    Seek(Seek),
    /// Seeks the facts that the wording of `slot` needs, from the `next` of them on.
    Introduce {
        slot: Slot,
        next: usize,
    },
    /// Forward chaining from one fact.
    Propagate(Propagate),
    FireForEach(FireForEach),
    /// Fires the forward rules that wait to ask something.
    Agenda,
    /// Lies above the frames that a question suspended, while its answer is propagated.
    Resume,
    /// Keeps a silent rule from firing again while the withdrawal of its conclusions is propagated.
    Block(RoutineId, Scope),
    /// The bottom frame of a pass. Reaching it means that the aim is met.
    Finish,
}

/// Why a routine is running. A called rule runs in its caller's mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Mode {
    Goal,
    /// Fired for the fact that the frame below seeks.
    Backward,
    /// A `FORWARD` rule that may ask.
    Forward,
    /// A plain `RULE` fired silently.
    Silent,
    /// A `DAEMON`, or a `FORWARD` rule that is tried silently first.
    Daemon,
    /// A routine for a question's ranges or a set of examples.
    Support,
}

impl Mode {
    pub fn is_silent(self) -> bool {
        matches!(self, Mode::Silent | Mode::Daemon)
    }
}

/// One run of a routine.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Activation {
    pub routine: RoutineId,
    /// The instruction being run.
    pub address: Address,
    pub mode: Mode,
    /// The instances that it was started for.
    pub home: Scope,
    /// The instances in scope now. They differ from `home` inside a `FOR` or a loop over a list.
    pub scope: Scope,
    /// The index of the frame of the rule that was fired: this frame, unless this rule was called.
    pub root: u32,
    /// The memory that the locals of its callers take, not counting what they passed on as arguments.
    pub callers_bytes: u32,
    /// Tells one firing of a rule from the next.
    pub serial: u32,
    /// False after `NEXT`.
    pub returns: bool,
    /// Whether it was started by `APPLY`. Such a rule gives a result, and may recurse.
    pub is_applied: bool,
    /// Set on a root that kept back an assignment, and so is still undecided.
    pub withheld: bool,
    /// Set on a root that may revise its own results. They are undone if it stops before its end.
    pub provisional: bool,
    /// This and the next three are the heights of the machine's other stacks when the routine started.
    pub operands: Height,
    pub entries: u32,
    pub deferred: u32,
    pub locals: u32,
    /// How many premises there were when this call was first made, in this pass or an earlier one.
    pub premises: u32,
}

impl Activation {
    /// The rule that is running. It has no meaning in `Mode::Support`.
    pub fn rule(&self) -> RuleId {
        RuleId::new(self.routine.index())
    }
}

/// A value that a rule assigned, but that was not stored because other rules have yet to have their turn.
#[derive(Clone, Debug)]
pub(in crate::engine) struct HeldBack {
    pub value: Value,
    /// Whether it waits for later rules too, as an uncertain value does. Otherwise it stands as soon as
    /// the earlier rules have given nothing.
    pub is_last_resort: bool,
    pub source: Source,
    pub reasons: Vec<EntryId>,
    pub notes: Vec<(FactId, Value)>,
    /// The length of the log when it was assigned.
    pub made_at: usize,
}

#[derive(Clone, Debug)]
pub(in crate::engine) struct Seek {
    pub slot: Slot,
    pub stage: SeekStage,
    /// The first uncertain value that a rule has offered for the fact.
    pub fallback: Option<Box<HeldBack>>,
    pub operands: Height,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum SeekStage {
    Start,
    /// The `DEFINE` of the instance that the fact is about is tried next.
    Definition,
    /// The index of the next rule to try.
    Rules(u32),
    Question,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Propagate {
    pub slot: Slot,
    /// The index of the next reader to fire.
    pub next: u32,
    pub change: Change,
    /// Whether waiting forward rules may ask their questions afterwards.
    pub may_ask: bool,
}

/// Fires a rule silently for each choice of the instances that `scope` lacks.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct FireForEach {
    pub rule: RuleId,
    pub scope: Scope,
    pub next: u32,
}

/// A bit of `Stack::running`: the routine is running in a mode that may ask questions.
const ASKING: u8 = 1;
/// A bit of `Stack::running`: the routine is running silently.
const SILENT: u8 = 2;

#[derive(Clone, Debug)]
pub(in crate::engine) struct Stack {
    frames: Vec<Frame>,
    /// For each routine, the modes in which it is running.
    running: Scoped<u8>,
    /// For each fact, the index of the lowest frame that seeks it; 0 if none does.
    sought_at: Scoped<u32>,
    /// The lowest frame that seeks a fact which has since become known.
    lowest_settled: Option<usize>,
    /// Whether an answer is being propagated. The rules that were waiting for it may then fire silently.
    suspended: bool,
    routine_count: usize,
    applied_count: usize,
    pub locals: Locals,
}

impl Stack {
    pub fn new(facts: usize, routines: usize) -> Stack {
        Stack {
            frames: Vec::new(),
            running: Scoped::new(routines),
            sought_at: Scoped::new(facts),
            lowest_settled: None,
            suspended: false,
            routine_count: 0,
            applied_count: 0,
            locals: Locals::default(),
        }
    }

    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    pub fn len(&self) -> usize {
        self.frames.len()
    }

    /// How many routines are running.
    pub fn depth(&self) -> usize {
        self.routine_count
    }

    pub fn applied_depth(&self) -> usize {
        self.applied_count
    }

    pub fn top(&self) -> Option<&Frame> {
        self.frames.last()
    }

    pub fn top_mut(&mut self) -> Option<&mut Frame> {
        self.frames.last_mut()
    }

    pub fn activation(&mut self, index: usize) -> Option<&mut Activation> {
        match self.frames.get_mut(index) {
            Some(Frame::Routine(activation)) => Some(activation),
            _ => None,
        }
    }

    pub fn seek(&mut self, index: usize) -> Option<&mut Seek> {
        match self.frames.get_mut(index) {
            Some(Frame::Seek(seek)) => Some(seek),
            _ => None,
        }
    }

    /// The frame that fired `root` to find a fact.
    pub fn seek_below(&mut self, root: &Activation) -> Option<&mut Seek> {
        self.seek((root.root as usize).checked_sub(1)?)
    }

    /// The rule that was fired, of which `running` is a part.
    #[inline]
    pub fn root_of(&self, running: &Activation) -> Activation {
        match self.frames.get(running.root as usize) {
            Some(Frame::Routine(root)) => *root,
            // A routine that is run for its ranges alone has no frame.
            _ => *running,
        }
    }

    /// Stores the address and scope that the interpreter has reached with the routine on top.
    #[inline]
    pub fn update_top(&mut self, running: &Activation) {
        if let Some(Frame::Routine(top)) = self.frames.last_mut() {
            (top.address, top.scope) = (running.address, running.scope);
        }
    }

    /// Moves the routine on top past the instruction that it paused at.
    #[inline]
    pub fn step_past_instruction(&mut self) {
        debug_assert!(matches!(self.top(), Some(Frame::Routine(_))));
        if let Some(Frame::Routine(top)) = self.frames.last_mut() {
            top.address += 1;
        }
    }

    pub fn activations(&self) -> impl DoubleEndedIterator<Item = &Activation> {
        self.frames.iter().filter_map(|frame| match frame {
            Frame::Routine(activation) => Some(activation),
            _ => None,
        })
    }

    pub fn activations_mut(&mut self) -> impl Iterator<Item = &mut Activation> {
        self.frames.iter_mut().filter_map(|frame| match frame {
            Frame::Routine(activation) => Some(activation),
            _ => None,
        })
    }

    /// Visits each list of reasons that the frames and their locals hold.
    pub fn visit_reasons(&mut self, visit: &mut dyn FnMut(&mut [EntryId])) {
        for frame in &mut self.frames {
            if let Frame::Seek(seek) = frame
                && let Some(fallback) = &mut seek.fallback
            {
                visit(&mut fallback.reasons);
            }
        }
        self.locals.visit_reasons(visit);
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) {
        match &frame {
            Frame::Routine(activation) if activation.is_applied => {
                self.applied_count += 1;
                self.routine_count += 1;
            }
            Frame::Routine(activation) => {
                self.set_bit(
                    activation.routine,
                    activation.home,
                    bit_for(activation.mode),
                );
                self.routine_count += 1;
            }
            Frame::Seek(seek) if !self.is_sought(seek.slot) => {
                self.sought_at
                    .set(seek.slot.fact.index(), seek.slot.scope, self.len() as u32)
            }
            Frame::Resume => self.suspended = true,
            Frame::Block(routine, scope) => self.set_bit(*routine, *scope, SILENT),
            _ => {}
        }
        self.frames.push(frame);
    }

    #[inline]
    pub fn pop(&mut self) {
        let below = self.len().saturating_sub(1);
        match self.frames.last() {
            Some(&Frame::Routine(Activation {
                routine,
                home,
                mode,
                is_applied,
                locals,
                ..
            })) => {
                if is_applied {
                    self.applied_count -= 1;
                } else {
                    self.clear_bit(routine, home, bit_for(mode));
                }
                self.locals.truncate(locals as usize);
                self.routine_count -= 1;
            }
            Some(&Frame::Seek(Seek { slot, .. })) if self.seeker(slot) == below => {
                self.sought_at.set(slot.fact.index(), slot.scope, 0);
                self.lowest_settled = self.lowest_settled.filter(|&lowest| lowest < below);
            }
            Some(Frame::Resume) => self.suspended = false,
            Some(&Frame::Block(routine, scope)) => self.clear_bit(routine, scope, SILENT),
            _ => {}
        }
        self.frames.pop();
    }

    #[inline]
    fn set_bit(&mut self, routine: RoutineId, scope: Scope, bit: u8) {
        let bits = self.running.get(routine.index(), scope);
        self.running.set(routine.index(), scope, bits | bit);
    }

    #[inline]
    fn clear_bit(&mut self, routine: RoutineId, scope: Scope, bit: u8) {
        let bits = self.running.get(routine.index(), scope);
        self.running.set(routine.index(), scope, bits & !bit);
    }

    #[inline]
    fn seeker(&self, slot: Slot) -> usize {
        self.sought_at.get(slot.fact.index(), slot.scope) as usize
    }

    pub fn truncate(&mut self, length: usize) {
        while self.len() > length {
            self.pop();
        }
    }

    /// Whether firing `routine` now would make it depend on itself.
    pub fn blocks(&self, routine: RoutineId, scope: Scope) -> bool {
        let blocking = if self.suspended {
            SILENT
        } else {
            ASKING | SILENT
        };
        self.running.get(routine.index(), scope) & blocking != 0
    }

    pub fn is_sought(&self, slot: Slot) -> bool {
        self.seeker(slot) != 0
    }

    /// Notes that a fact has a value, so that `lowest_settled` can find the frames that it makes needless.
    pub fn note_known(&mut self, slot: Slot) {
        let index = self.seeker(slot);
        if index != 0 && self.lowest_settled.is_none_or(|lowest| index < lowest) {
            self.lowest_settled = Some(index);
        }
    }

    pub fn lowest_settled(&self) -> Option<usize> {
        self.lowest_settled
    }
}

fn bit_for(mode: Mode) -> u8 {
    if mode.is_silent() { SILENT } else { ASKING }
}
