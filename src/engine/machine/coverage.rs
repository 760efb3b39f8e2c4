//! Records which instructions have run, and which truth values they met.

use super::interpreter::Observer;
use super::operands::Operands;
use crate::compile::bytecode::Address;
use crate::value::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage(Vec<Seen>);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seen {
    pub was_run: bool,
    /// Whether it ever left false on the stack, and whether true. For an assignment, what it assigned.
    pub truths: [bool; 2],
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
    fn after(&mut self, operands: &Operands, address: Address) {
        let seen = &mut self.0[address as usize];
        seen.was_run = true;
        if !operands.is_empty()
            && let Value::Boolean(truth) = operands.top()
        {
            seen.truths[usize::from(*truth)] = true;
        }
    }
}
