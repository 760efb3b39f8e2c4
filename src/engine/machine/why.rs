//! What the machine is in the middle of, for `why`, `rules` and reports.

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::engine::machine::frames::{Activation, Frame, Mode};
use crate::engine::{Machine, Slot};

/// What an answer is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Determine(Slot),
    /// To stand for this fact in the wording of something else.
    Mention(Slot),
}

impl Machine {
    /// The purposes of the present question, innermost first.
    pub fn purposes(&self, program: &Compiled) -> Vec<Purpose> {
        let mut purposes = Vec::new();
        let mut sought = None;
        let frames = self.stack.frames();
        let slot =
            |running: &Activation, fact| self.store.slot(&program.catalogue, running.scope, fact);
        let aim = |running| {
            Some(Purpose::Determine(slot(
                running,
                next_conclusion(running, program)?,
            )))
        };
        for (index, frame) in frames.iter().enumerate().rev() {
            let is_waiting_for_fact = matches!(
                frames.get(index + 1),
                Some(Frame::Seek(_) | Frame::Introduce { .. })
            );
            let purpose = match frame {
                Frame::Seek(seek) => sought
                    .replace(seek.slot)
                    .map(|_| Purpose::Determine(seek.slot)),
                Frame::Introduce { .. } => sought.map(Purpose::Mention),
                Frame::Routine(running) if is_waiting_for_fact => {
                    match program.code.ops[running.address as usize] {
                        Op::Embed(fact) => Some(Purpose::Mention(slot(running, fact))),
                        Op::Determine(_) => None,
                        _ => aim(running),
                    }
                }
                Frame::Routine(running) if matches!(frames.get(index + 1), Some(Frame::Routine(callee)) if callee.is_applied) => {
                    aim(running)
                }
                _ => None,
            };
            // Only the fact being asked is worth explaining as a matter of wording.
            let is_apt = |purpose: &Purpose| {
                purposes.last() != Some(purpose)
                    && (purposes.is_empty() || matches!(purpose, Purpose::Determine(_)))
            };
            purposes.extend(purpose.filter(is_apt));
        }
        purposes
    }

    /// The rules that are running, outermost first.
    pub fn rule_stack(&self) -> Vec<RuleId> {
        let rules = self
            .stack
            .activations()
            .filter(|running| running.mode != Mode::Support);
        rules
            .map(|running| RuleId::new(running.routine.index()))
            .collect()
    }

    /// The rule that a report is about.
    pub fn reported_goal(&self) -> Option<RuleId> {
        self.pass.goal
    }

    /// The facts that that rule assigned or determined, in order and perhaps more than once.
    pub fn reported(&self) -> &[Slot] {
        &self.pass.reported
    }
}

/// A rule that no fact called for is working towards the next thing that its statement assigns.
fn next_conclusion(running: &Activation, program: &Compiled) -> Option<FactId> {
    if !matches!(running.mode, Mode::Goal | Mode::Forward) && !running.is_applied {
        return None;
    }
    let ahead = program.code.ops[running.address as usize..].iter().copied();
    let mut statement = ahead.take_while(|op| !matches!(op, Op::Leave(_) | Op::Return | Op::Stop));
    let chain = program
        .catalogue
        .obligations
        .chains
        .get(&RuleId::new(running.routine.index()));
    statement
        .find_map(Op::fact_written)
        .or_else(|| chain?.facts.first().copied())
}
