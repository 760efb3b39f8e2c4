//! Running case after case on one machine, with nobody to put anything into words for.

use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Address, Bytecode, Op};
use crate::engine::chaining::restart::Pass;
use crate::engine::machine::frames::Mode;
use crate::engine::machine::operands::Height;
use crate::engine::{Agenda, Aim, Machine, Output, Premise, World};

impl Machine {
    /// Becomes a new machine with these presets, that seeks no fact for the sake of wording alone.
    pub fn start_unattended(&mut self, program: &Compiled, goal: RuleId, premises: &[Premise]) {
        self.is_unattended = true;
        self.store.clear();
        self.output = Output::default();
        self.aim = Aim::Rule(goal);
        self.stack.truncate(0);
        self.operands.leave(Height::default(), 0);
        self.agenda = Agenda::default();
        self.pass = Pass::new(Some(goal));
        self.calls.clear();
        self.deferred.clear();
        self.has_too_many = false;
        self.preset(program, premises);
    }

    /// Whether an `Embed` is to do without a fact that has no value.
    pub(in crate::engine) fn skips_wording(
        &self,
        world: World,
        mode: Mode,
        address: Address,
    ) -> bool {
        self.is_unattended && !mode.is_silent() && world.program.code.is_only_wording(address)
    }
}

impl Bytecode {
    /// Whether the `Embed` at this address is for a message or question, as opposed to a value.
    pub(in crate::engine) fn is_only_wording(&self, address: Address) -> bool {
        let mut ahead = self.ops[address as usize..].iter();
        !matches!(
            ahead.find(|op| !matches!(op, Op::Embed(_))),
            Some(Op::Join(_))
        )
    }
}

impl Compiled {
    /// The facts that the bounds of a fact's ranges read, in order.
    pub(crate) fn facts_in_ranges(&self, fact: FactId) -> impl Iterator<Item = FactId> {
        let question = self.code.questions.get(&fact);
        question.into_iter().flat_map(|question| {
            let start = self.code.routine(question.routine).start;
            let ops = self.code.ops_of(question.routine).iter().zip(start..);
            ops.filter_map(|(op, address)| match op {
                Op::Embed(_) if self.code.is_only_wording(address) => None,
                _ => op.fact_read(),
            })
        })
    }
}
