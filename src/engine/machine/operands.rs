//! The operand stack. Each value has a run of reasons, on a second stack, that decided it.
//!
//! The compiler never emits an instruction whose operands are missing. If that broke, a debug build
//! would fail an assertion here; a release build reads "uncertain", so that it neither panics nor guesses.

use crate::engine::store::EntryId;
use crate::engine::store::reasons::distinct;
use crate::value::Value;

/// The lengths of both stacks at some moment, by which a routine knows which operands are its own.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::engine) struct Height {
    values: u32,
    reasons: u32,
}

#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Operands {
    /// Each value, and where its reasons start. They end where the next value's start.
    values: Vec<(Value, u32)>,
    reasons: Vec<EntryId>,
}

impl Operands {
    pub fn height(&self) -> Height {
        Height {
            values: self.values.len() as u32,
            reasons: self.reasons.len() as u32,
        }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn count_above(&self, base: Height) -> usize {
        self.len().saturating_sub(base.values as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    #[inline]
    pub fn push(&mut self, value: Value, reason: Option<EntryId>) {
        self.values.push((value, self.reasons.len() as u32));
        if let Some(reason) = reason {
            self.reasons.push(reason);
        }
    }

    pub fn push_with(&mut self, value: Value, reasons: &[EntryId]) {
        self.push(value, None);
        self.reasons.extend_from_slice(reasons);
    }

    /// The value that lies under `depth` others.
    pub fn peek(&self, depth: usize) -> &Value {
        debug_assert!(depth < self.len(), "an operand is missing");
        self.values
            .iter()
            .nth_back(depth)
            .map_or(&Value::Uncertain, |(value, _)| value)
    }

    /// Pushes a copy of the value that lies under `depth` others, without its reasons.
    #[inline(never)]
    pub fn copy(&mut self, depth: usize) {
        self.push(self.peek(depth).clone(), None);
    }

    /// The height that the stack would have without its top `count` values.
    pub fn height_below(&self, count: usize) -> Height {
        let values = self.values.len().saturating_sub(count);
        let reasons = self.values.get(values).map(|&(_, start)| start);
        Height {
            values: values as u32,
            reasons: reasons.unwrap_or(self.reasons.len() as u32),
        }
    }

    /// Moves the top value down to just under `base`, with the reasons of all that it replaces.
    pub fn collapse(&mut self, base: Height) {
        self.merge_into_top(self.count_above(base) + 1);
    }

    /// Replaces the top `count` values with the topmost of them, keeping all their reasons.
    #[inline(never)]
    pub fn merge_into_top(&mut self, count: usize) {
        self.merge(count, self.top().clone());
    }

    /// Replaces the value that lies under `depth` others.
    pub fn set(&mut self, depth: usize, value: Value) {
        debug_assert!(depth < self.len(), "an operand is missing");
        if let Some((old, _)) = self.values.iter_mut().nth_back(depth) {
            *old = value;
        }
    }

    /// Drops `count` values from under the top one, with their reasons.
    pub fn drop_under_top(&mut self, count: usize) {
        (0..count).for_each(|_| self.combine(self.top().clone(), false, true));
    }

    /// The reasons of the top value.
    pub fn top_reasons(&self) -> &[EntryId] {
        self.reasons_above(self.height_below(1))
    }

    pub fn all_reasons(&mut self) -> &mut [EntryId] {
        &mut self.reasons
    }

    pub fn has_reasons(&self) -> bool {
        !self.top_reasons().is_empty()
    }

    pub fn last_reason(&self) -> Option<EntryId> {
        self.top_reasons().last().copied()
    }

    /// Leaves the top value with each of its reasons once.
    pub fn remove_repeated_reasons(&mut self) {
        let kept = distinct(self.top_reasons());
        self.reasons.truncate(self.height_below(1).reasons as usize);
        self.reasons.extend(kept);
    }

    pub fn top(&self) -> &Value {
        debug_assert!(!self.is_empty(), "an operand is missing");
        self.values
            .last()
            .map_or(&Value::Uncertain, |(value, _)| value)
    }

    pub fn top_two(&self) -> (&Value, &Value) {
        debug_assert!(self.len() >= 2, "an operand is missing");
        match self.values.as_slice() {
            [.., (left, _), (right, _)] => (left, right),
            _ => (&Value::Uncertain, &Value::Uncertain),
        }
    }

    /// Replaces the top value and keeps its reasons.
    pub fn replace(&mut self, value: Value) {
        debug_assert!(!self.is_empty(), "an operand is missing");
        if let Some((top, _)) = self.values.last_mut() {
            *top = value;
        }
    }

    /// Replaces the top two values with `result`, keeping the reasons of the sides that decided it.
    #[inline(always)]
    pub fn combine(&mut self, result: Value, keep_left: bool, keep_right: bool) {
        debug_assert!(self.len() >= 2, "an operand is missing");
        let (Some((_, middle)), Some((top, start))) = (self.values.pop(), self.values.last_mut())
        else {
            return;
        };
        if !keep_right {
            self.reasons.truncate(middle as usize);
        }
        if !keep_left {
            self.reasons.drain(*start as usize..middle as usize);
        }
        *top = result;
    }

    /// Replaces the top `count` values with `result`, keeping all their reasons.
    pub fn merge(&mut self, count: usize, result: Value) {
        self.values.truncate(self.values.len() + 1 - count);
        self.replace(result);
    }

    /// The top `count` values, lowest first.
    pub fn last(&self, count: usize) -> impl Iterator<Item = &Value> {
        self.values[self.values.len() - count..]
            .iter()
            .map(|(value, _)| value)
    }

    /// Each value above `base`, with its reasons.
    pub fn above(&self, base: Height) -> impl Iterator<Item = (&Value, &[EntryId])> {
        (base.values as usize..self.values.len()).map(|index| {
            let (value, start) = &self.values[index];
            let end = self
                .values
                .get(index + 1)
                .map_or(self.reasons.len(), |&(_, next)| next as usize);
            (value, &self.reasons[*start as usize..end])
        })
    }

    pub fn reasons_above(&self, base: Height) -> &[EntryId] {
        &self.reasons[base.reasons as usize..]
    }

    pub fn drop_last(&mut self, count: usize) {
        self.keep(self.values.len() - count);
    }

    /// Keeps `depth` values above `base`.
    #[inline]
    pub fn leave(&mut self, base: Height, depth: u32) {
        self.keep((base.values + depth) as usize);
    }

    #[inline]
    fn keep(&mut self, count: usize) {
        if let Some(&(_, start)) = self.values.get(count) {
            self.reasons.truncate(start as usize);
            self.values.truncate(count);
        }
    }

    /// After the log has been cut to `length`, makes the reasons that pointed beyond that point past
    /// the end of any log. They are then ignored, and not mistaken for the entries that come next.
    pub fn void_reasons_from(&mut self, length: usize) {
        let undone = self
            .reasons
            .iter_mut()
            .filter(|reason| reason.index() >= length);
        undone.for_each(|reason| *reason = EntryId::new(u32::MAX as usize));
    }
}
