//! Records which instructions have run, and which truth values they met.

use crate::compile::bytecode::{Address, Op};
use crate::engine::machine::frames::Activation;
use crate::engine::machine::interpreter::Flow;
use crate::engine::{Failure, Machine, World};
use crate::value::Value;

#[derive(Clone, Debug)]
pub(crate) struct Coverage(Vec<Seen>);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seen {
    pub was_run: bool,
    /// Whether it left false on the stack, and whether true. For an assignment, what it assigned.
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

impl Machine {
    /// As `advance`, which is kept apart so that an ordinary consultation pays nothing for this.
    #[cold]
    #[inline(never)]
    pub(in crate::engine) fn advance_watched(
        &mut self,
        world: World,
        running: &mut Activation,
    ) -> (Op, Result<Flow, Failure>) {
        loop {
            self.steps += 1;
            let op = world.program.code.ops[running.address as usize];
            let flow = self.evaluate(world, *running, op);
            if let Some(coverage) = &mut self.coverage
                && !matches!(flow, Err(_) | Ok(Flow::Need(_)))
            {
                let seen = &mut coverage.0[running.address as usize];
                seen.was_run = true;
                if let Value::Boolean(truth) = self.operands.top() {
                    seen.truths[usize::from(*truth)] = true;
                }
            }
            match flow {
                Ok(Flow::Next) => running.address += 1,
                Ok(Flow::Jump(address)) => running.address = address,
                flow => return (op, flow),
            }
        }
    }
}
