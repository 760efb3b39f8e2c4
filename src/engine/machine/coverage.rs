//! Records which instructions have run, and which truth values they met.

use super::interpreter::{Flow, Observer};
use super::operands::Operands;
use crate::compile::bytecode::{Address, Op};
use crate::engine::Store;
use crate::value::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage(Vec<Seen>);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seen {
    pub was_run: bool,
    /// Whether it ever left false on the stack, and whether true. For an assignment, what it assigned.
    pub truths: [bool; 2],
    /// Whether it ever found false on top of the stack, and whether true.
    pub truths_before: [bool; 2],
}

impl Coverage {
    pub fn new(instructions: usize) -> Coverage {
        Coverage(vec![Seen::default(); instructions])
    }

    pub fn at(&self, address: Address) -> Seen {
        self.0[address as usize]
    }
}

impl Observer for Coverage {
    fn before(&mut self, _: &Store, operands: &mut Operands, at: Address, _: Op) -> Option<Flow> {
        note_top(operands, &mut self.0[at as usize].truths_before);
        None
    }

    fn after(&mut self, operands: &Operands, address: Address) {
        let seen = &mut self.0[address as usize];
        seen.was_run = true;
        note_top(operands, &mut seen.truths);
    }
}

fn note_top(operands: &Operands, truths: &mut [bool; 2]) {
    if !operands.is_empty()
        && let Value::Boolean(truth) = operands.top()
    {
        truths[usize::from(*truth)] = true;
    }
}
