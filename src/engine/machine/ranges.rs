//! The bounds and choices that go with a question.

use crate::check::model::FactId;
use crate::compile::bytecode::Op;
use crate::engine::machine::frames::{Activation, Mode};
use crate::engine::{Machine, Range, Slot, World};

impl Machine {
    /// A fact's ranges if they can be worked out from what is known now, and otherwise none.
    pub fn known_ranges(&mut self, world: World, Slot { fact, scope }: Slot) -> Vec<Range> {
        let Some(question) = world.program.code.questions.get(&fact) else {
            return Vec::new();
        };
        let mut running = self.activation(world, question.routine, scope, Mode::Support);
        let ranges = match self.advance(world, &mut running) {
            (Op::Ask(_), _) => self.ranges(world, running, fact),
            _ => Vec::new(),
        };
        self.operands.leave(running.operands, 0);
        ranges
    }

    pub(in crate::engine) fn ranges(
        &self,
        world: World,
        running: Activation,
        fact: FactId,
    ) -> Vec<Range> {
        let mut bounds = self
            .operands
            .above(running.operands)
            .map(|(value, _)| value.clone());
        let shapes = world
            .program
            .code
            .questions
            .get(&fact)
            .into_iter()
            .flat_map(|question| &question.is_span);
        shapes
            .filter_map(|&is_span| {
                Some(Range {
                    low: bounds.next()?,
                    high: if is_span { bounds.next() } else { None },
                })
            })
            .collect()
    }
}
