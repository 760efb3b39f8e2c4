//! The instructions that build a string, say a message or write a paragraph.

use super::frames::{Activation, Mode};
use super::operands::Operands;
use crate::engine::{Environment, Failure, FilledText, Machine};
use crate::syntax::tree::Layout;
use crate::syntax::wording::embedded_ranges;
use crate::value::{Fault, MAX_TEXT_BYTES, Value};

/// Replaces a text's embedded values with the whole string. Returns the steps to charge for that.
#[inline(never)]
pub(super) fn join(operands: &mut Operands, env: Environment, text: u32) -> Result<u64, Failure> {
    let text = &env.program.code.texts[text as usize];
    let count = text.embedded.len();
    if operands.last(count).any(|value| *value == Value::Uncertain) {
        operands.merge(count, Value::Uncertain);
        return Ok(0);
    }
    let (mut joined, mut copied) = (String::new(), 0);
    for ((inside, &fact), value) in embedded_ranges(&text.marked)
        .zip(&text.embedded)
        .zip(operands.last(count))
    {
        let format = env.program.catalogue.format(fact);
        joined.push_str(&text.marked[copied..inside.start - 1]);
        joined.push_str(&format.show(value, env.clock));
        copied = inside.end + 1;
        if joined.len() > MAX_TEXT_BYTES {
            return Err(Failure::Value(Fault::TextTooLong));
        }
    }
    joined.push_str(&text.marked[copied..]);
    let steps = joined.len() as u64 / 256;
    operands.merge(count, Value::Text(joined.into()));
    Ok(steps)
}

/// Pairs a text with its embedded values, which are on top of the stack and stay there.
#[inline(never)]
pub(super) fn fill(operands: &Operands, env: Environment, text: u32) -> FilledText {
    let count = env.program.code.texts[text as usize].embedded.len();
    FilledText {
        text,
        values: operands.last(count).cloned().collect(),
        reaction: None,
    }
}

/// Queues a message, or with a layout a piece of the document.
#[inline(never)]
pub(super) fn output(
    machine: &mut Machine,
    env: Environment,
    running: &Activation,
    layout: Option<Layout>,
    text: u32,
) -> Result<(), Failure> {
    let mut filled = fill(&machine.operands, env, text);
    machine.operands.drop_last(filled.values.len());
    // The text would be made again if the goal ran again, so resuming would not be the same.
    machine.pass.must_repeat |= !running.mode.is_silent();
    if matches!(running.mode, Mode::Forward | Mode::Daemon) {
        let root = machine.stack.root_of(running);
        filled.reaction = Some((root.routine, root.home));
    }
    let length = env.program.code.texts[text as usize].marked.len();
    machine.output.add(layout, filled, length)
}
