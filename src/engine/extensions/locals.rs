//! Values that last for one run of a rule, and never enter the store.

use crate::engine::machine::frames::Activation;
use crate::engine::machine::operands::Operands;
use crate::engine::store::heap_bytes;
use crate::engine::store::reasons::distinct;
use crate::engine::{EntryId, Store};
use crate::value::Value;

/// The locals of all the running routines. Each routine's start at its `Activation::locals`.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Locals(Vec<Local>);

#[derive(Clone, Debug)]
pub(in crate::engine) struct Local {
    pub value: Value,
    pub reasons: Vec<EntryId>,
}

impl Locals {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        if !self.0.is_empty() {
            self.0.truncate(length);
        }
    }

    pub fn visit_reasons(&mut self, visit: &mut dyn FnMut(&mut [EntryId])) {
        for local in &mut self.0 {
            visit(&mut local.reasons);
        }
    }

    /// The memory that the locals of the routine on top take, apart from values that `arguments` share.
    pub fn bytes_apart_from(&self, running: &Activation, arguments: &[Local]) -> usize {
        let own = self.0.get(running.locals as usize..).unwrap_or_default();
        let is_shared = |local: &Local| arguments.iter().any(|it| it.value == local.value);
        let large = own.iter().filter(|local| heap_bytes(&local.value) > 0);
        let unshared = large.filter(|local| !is_shared(local));
        unshared.map(|local| heap_bytes(&local.value)).sum()
    }

    /// Gives the routine on top its first locals.
    pub fn add_arguments(&mut self, arguments: Vec<Local>) {
        self.0.extend(arguments);
    }

    /// A local of the routine on top. It starts uncertain unless it is an argument.
    #[inline(never)]
    pub fn of(&mut self, running: &Activation, number: u32) -> &mut Local {
        let index = (running.locals + number) as usize;
        if self.0.len() <= index {
            self.0.resize_with(index + 1, || Local {
                value: Value::Uncertain,
                reasons: Vec::new(),
            });
        }
        &mut self.0[index]
    }
}

impl Local {
    /// `Op::LoadLocal`. Returns the steps to charge for copying the reasons.
    #[inline(never)]
    pub fn load(&self, operands: &mut Operands) -> u64 {
        operands.push_with(self.value.clone(), &self.reasons);
        self.reasons.len() as u64 / 64
    }

    /// `Op::StoreLocal`.
    #[inline(never)]
    pub fn store(&mut self, operands: &mut Operands, store: &mut Store, running: &Activation) {
        if self.value != *operands.top() {
            store.count_change();
        }
        self.value = operands.top().clone();
        let earlier_count = std::mem::take(&mut self.reasons).len();
        self.add_reasons(operands.reasons_above(running.operands), earlier_count);
        operands.drop_last(1);
    }

    /// `Op::BindLocal`.
    #[inline(never)]
    pub fn bind(&mut self, operands: &Operands) {
        self.value = operands.top().clone();
        self.reasons = Vec::new();
    }

    /// `Op::Remember`.
    #[inline(never)]
    pub fn remember(&mut self, operands: &Operands, running: &Activation) {
        self.add_reasons(operands.reasons_above(running.operands), self.reasons.len());
    }

    /// Repeats are taken out only when the count has passed a power of two since `earlier_count`, so
    /// that the reasons of a long total are not searched at every step.
    fn add_reasons(&mut self, more: &[EntryId], earlier_count: usize) {
        self.reasons.extend_from_slice(more);
        if self.reasons.len().checked_ilog2() > earlier_count.checked_ilog2() {
            self.reasons = distinct(&self.reasons);
        }
    }
}
