//! The instructions that build a string, say a message or write a paragraph.

use crate::engine::machine::frames::{Activation, Mode};
use crate::engine::{Failure, Machine, Utterance, World};
use crate::syntax::tree::Layout;
use crate::syntax::wording::embedded_ranges;
use crate::value::{Fault, MAX_TEXT_BYTES, Value};

impl Machine {
    pub(in crate::engine) fn join(&mut self, world: World, text: u32) -> Result<(), Failure> {
        let text = &world.program.code.texts[text as usize];
        let count = text.embedded.len();
        if self
            .operands
            .last(count)
            .any(|value| *value == Value::Uncertain)
        {
            self.operands.merge(count, Value::Uncertain);
            return Ok(());
        }
        let (mut joined, mut copied) = (String::new(), 0);
        for ((inside, &fact), value) in embedded_ranges(&text.marked)
            .zip(&text.embedded)
            .zip(self.operands.last(count))
        {
            joined.push_str(&text.marked[copied..inside.start - 1]);
            joined.push_str(
                &world
                    .program
                    .catalogue
                    .format(fact)
                    .show(value, world.clock),
            );
            copied = inside.end + 1;
            if joined.len() > MAX_TEXT_BYTES {
                return Err(Failure::Value(Fault::TextTooLong));
            }
        }
        joined.push_str(&text.marked[copied..]);
        self.steps += joined.len() as u64 / 256;
        self.operands.merge(count, Value::Text(joined.into()));
        Ok(())
    }

    pub(in crate::engine) fn utter(
        &mut self,
        world: World,
        running: Activation,
        layout: Option<Layout>,
        number: u32,
    ) -> Result<(), Failure> {
        let text = &world.program.code.texts[number as usize];
        let values = self.operands.last(text.embedded.len()).cloned().collect();
        self.operands.drop_last(text.embedded.len());
        self.pass.must_repeat |= !running.mode.is_silent();
        let root = self
            .stack
            .activation(running.root as usize)
            .map(|root| (root.routine, root.home));
        let reaction = root.filter(|_| matches!(running.mode, Mode::Forward | Mode::Daemon));
        self.output.add(
            layout,
            Utterance {
                text: number,
                values,
                reaction,
            },
            text.marked.len(),
        )
    }
}
