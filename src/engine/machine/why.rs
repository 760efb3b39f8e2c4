//! Reads the stack of frames to say what the present question is for.

use super::frames::{Activation, Frame, Mode};
use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::compile::bytecode::{Effect, Op};
use crate::engine::{Slot, Store};

/// What an answer is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Determine(Slot),
    /// To stand for this fact in the wording of something else.
    Mention(Slot),
}

/// The purposes of the question on top of `frames`, innermost first.
pub(super) fn purposes(frames: &[Frame], store: &Store, program: &Compiled) -> Vec<Purpose> {
    let slot = |running: &Activation, fact| store.slot(&program.catalogue, running.scope, fact);
    let working_towards = |running| {
        let fact = next_conclusion(running, program)?;
        Some(Purpose::Determine(slot(running, fact)))
    };
    let mut purposes = Vec::new();
    let mut sought = None;
    for (index, frame) in frames.iter().enumerate().rev() {
        let purpose = match (frame, frames.get(index + 1)) {
            // The innermost fact that is sought is the question itself, and not a purpose.
            (Frame::Seek(seek), _) => sought
                .replace(seek.slot)
                .map(|_| Purpose::Determine(seek.slot)),
            (Frame::Introduce { .. }, _) => sought.map(Purpose::Mention),
            (Frame::Routine(running), Some(Frame::Seek(_) | Frame::Introduce { .. })) => {
                let op = program.code.ops[running.address as usize];
                if let Op::Embed(fact) = op {
                    Some(Purpose::Mention(slot(running, fact)))
                } else if matches!(op, Op::Determine(_)) {
                    None
                } else {
                    working_towards(running)
                }
            }
            (Frame::Routine(running), Some(Frame::Routine(callee))) if callee.is_applied => {
                working_towards(running)
            }
            _ => None,
        };
        // "To word something" is worth saying only of the fact being asked.
        if let Some(purpose) = purpose
            && purposes.last() != Some(&purpose)
            && (purposes.is_empty() || matches!(purpose, Purpose::Determine(_)))
        {
            purposes.push(purpose);
        }
    }
    purposes
}

/// A rule that was not fired for a fact is working towards whatever its present statement assigns.
fn next_conclusion(running: &Activation, program: &Compiled) -> Option<FactId> {
    if !matches!(running.mode, Mode::Goal | Mode::Forward) && !running.is_applied {
        return None;
    }
    let ahead = program.code.ops[running.address as usize..].iter().copied();
    let mut statement =
        ahead.take_while(|op| !matches!(op, Op::Leave(_)) && op.effect() != Effect::EndsRoutine);
    let chain = program.catalogue.obligations.chains.get(&running.rule());
    statement
        .find_map(Op::fact_written)
        .or_else(|| chain?.facts.first().copied())
}
