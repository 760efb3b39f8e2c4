//! The machine's own stack, which lets rules chain to any depth.

use crate::check::model::RuleId;
use crate::compile::bytecode::{Address, RoutineId};
use crate::engine::extensions::rule_sets::Local;
use crate::engine::machine::operands::Height;
use crate::engine::store::instances::Scoped;
use crate::engine::store::{EntryId, Source};
use crate::engine::{Scope, Slot};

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
    Sweep(Sweep),
    /// Fires the forward rules that wait to ask something.
    Agenda,
    /// Lies above the frames that a question suspended, while its answer is propagated.
    Resume,
    /// Keeps a silent rule from firing again while what it withdrew is propagated.
    Hold(RoutineId, Scope),
    /// Lies at the bottom.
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
    Quiet,
    /// A `DAEMON`, or a `FORWARD` rule that is tried silently first.
    Daemon,
    /// A routine for a question's ranges or a set of examples.
    Support,
}

impl Mode {
    pub fn is_silent(self) -> bool {
        matches!(self, Mode::Quiet | Mode::Daemon)
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Activation {
    pub routine: RoutineId,
    /// The instruction being run.
    pub address: Address,
    pub mode: Mode,
    /// The instances that it was started for, and those in scope now.
    pub home: Scope,
    pub scope: Scope,
    /// The frame of the rule that was fired: this one, unless this was called.
    pub root: u32,
    /// False after `NEXT`.
    pub returns: bool,
    /// It was given values and owes a result. It may be running already.
    pub is_applied: bool,
    /// Set on a root that kept back an assignment, and so is still undecided.
    pub withheld: bool,
    /// Set on a root whose assignments only stand once it has finished.
    pub provisional: bool,
    /// The heights of the machine's other stacks on entry.
    pub operands: Height,
    pub entries: u32,
    pub deferred: u32,
    pub locals: u32,
    /// How many premises there were when this call was first made, in this pass or an earlier one.
    pub premises: u32,
}

#[derive(Clone, Debug)]
pub(in crate::engine) struct Seek {
    pub slot: Slot,
    pub stage: Stage,
    /// An uncertain conclusion, which stands if no later rule is certain.
    pub fallback: Option<Box<(Source, Vec<EntryId>)>>,
    pub operands: Height,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Stage {
    Start,
    Definition,
    /// The index of the next rule to try.
    Rules(u32),
    Question,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Propagate {
    pub slot: Slot,
    pub next: u32,
    /// Whether the fact had another value before.
    pub changed: bool,
    /// Whether waiting forward rules may ask their questions afterwards.
    pub may_ask: bool,
}

/// Fires a rule silently for each choice of the instances that `scope` lacks.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Sweep {
    pub rule: RuleId,
    pub scope: Scope,
    pub next: u32,
}

const LOUD: u8 = 1;
const SILENT: u8 = 2;

#[derive(Clone, Debug)]
pub(in crate::engine) struct Stack {
    frames: Vec<Frame>,
    /// For each routine, whether it has a loud frame and whether a silent one.
    running: Scoped<u8>,
    /// For each fact, the index of the lowest frame that seeks it; 0 if none does.
    sought_at: Scoped<u32>,
    /// The lowest frame that seeks a fact which has since become known.
    lowest_settled: Option<usize>,
    /// Whether the loud frames are suspended, and so block nothing.
    suspended: bool,
    routine_count: usize,
    applied_count: usize,
    locals: Vec<Local>,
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
            locals: Vec::new(),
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

    pub fn local_count(&self) -> usize {
        self.locals.len()
    }

    /// Adds to the locals of the routine on top.
    pub fn add_locals(&mut self, locals: impl IntoIterator<Item = Local>) {
        self.locals.extend(locals);
    }

    /// A local of the routine on top, which starts uncertain unless it was given.
    pub fn local(&mut self, running: Activation, number: u32) -> &mut Local {
        let index = (running.locals + number) as usize;
        if self.locals.len() <= index {
            self.locals.resize(index + 1, Local::UNSET);
        }
        &mut self.locals[index]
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

    pub fn activations(&self) -> impl DoubleEndedIterator<Item = &Activation> {
        self.frames.iter().filter_map(|frame| match frame {
            Frame::Routine(activation) => Some(activation),
            _ => None,
        })
    }

    #[inline]
    pub fn push(&mut self, frame: Frame) {
        match &frame {
            Frame::Routine(activation) if activation.is_applied => {
                self.applied_count += 1;
                self.routine_count += 1;
            }
            Frame::Routine(activation) => {
                self.mark(
                    activation.routine,
                    activation.home,
                    flag(activation.mode),
                    true,
                );
                self.routine_count += 1;
            }
            Frame::Seek(seek) if !self.is_sought(seek.slot) => {
                self.sought_at
                    .set(seek.slot.fact.index(), seek.slot.scope, self.len() as u32)
            }
            Frame::Resume => self.suspended = true,
            Frame::Hold(routine, scope) => self.mark(*routine, *scope, SILENT, true),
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
                    self.mark(routine, home, flag(mode), false);
                }
                if !self.locals.is_empty() {
                    self.locals.truncate(locals as usize);
                }
                self.routine_count -= 1;
            }
            Some(&Frame::Seek(Seek { slot, .. })) if self.seeker(slot) == below => {
                self.sought_at.set(slot.fact.index(), slot.scope, 0);
                self.lowest_settled = self.lowest_settled.filter(|&lowest| lowest < below);
            }
            Some(Frame::Resume) => self.suspended = false,
            Some(&Frame::Hold(routine, scope)) => self.mark(routine, scope, SILENT, false),
            _ => {}
        }
        self.frames.pop();
    }

    #[inline]
    fn mark(&mut self, routine: RoutineId, scope: Scope, flag: u8, is_running: bool) {
        let flags = self.running.get(routine.index(), scope);
        self.running.set(
            routine.index(),
            scope,
            if is_running {
                flags | flag
            } else {
                flags & !flag
            },
        );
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
        self.running.get(routine.index(), scope)
            & if self.suspended {
                SILENT
            } else {
                LOUD | SILENT
            }
            != 0
    }

    pub fn is_sought(&self, slot: Slot) -> bool {
        self.seeker(slot) != 0
    }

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

fn flag(mode: Mode) -> u8 {
    if mode.is_silent() { SILENT } else { LOUD }
}
