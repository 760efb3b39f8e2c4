//! The operand stack. Each value has a run of reasons, on a second stack, that decided it.

use crate::engine::store::EntryId;
use crate::value::Value;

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
        self.values
            .iter()
            .nth_back(depth)
            .map_or(&Value::Uncertain, |(value, _)| value)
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

    /// Makes the value under `base`, and all above it, into the top one, with all their reasons.
    pub fn collapse(&mut self, base: Height) {
        self.merge(
            self.values.len() + 1 - base.values as usize,
            self.top().clone(),
        );
    }

    /// Replaces the value that lies under `depth` others.
    pub fn set(&mut self, depth: usize, value: Value) {
        if let Some((old, _)) = self.values.iter_mut().nth_back(depth) {
            *old = value;
        }
    }

    /// Drops `count` values from under the top one, with their reasons.
    pub fn drop_under_top(&mut self, count: usize) {
        (0..count).for_each(|_| self.combine(self.top().clone(), false, true));
    }

    /// The reasons of the top value.
    fn top_reasons(&self) -> &[EntryId] {
        self.reasons_above(self.height_below(1))
    }

    pub fn has_reasons(&self) -> bool {
        !self.top_reasons().is_empty()
    }

    pub fn last_reason(&self) -> Option<EntryId> {
        self.top_reasons().last().copied()
    }

    /// Keeps only some of the top value's reasons.
    pub fn thin_out(&mut self, select: fn(&[EntryId]) -> Vec<EntryId>) {
        let kept = select(self.top_reasons());
        self.reasons.truncate(self.height_below(1).reasons as usize);
        self.reasons.extend(kept);
    }

    pub fn top(&self) -> &Value {
        self.values
            .last()
            .map_or(&Value::Uncertain, |(value, _)| value)
    }

    pub fn top_two(&self) -> (&Value, &Value) {
        match self.values.as_slice() {
            [.., (left, _), (right, _)] => (left, right),
            _ => (&Value::Uncertain, &Value::Uncertain),
        }
    }

    /// Replaces the top value and keeps its reasons.
    pub fn replace(&mut self, value: Value) {
        if let Some((top, _)) = self.values.last_mut() {
            *top = value;
        }
    }

    /// Replaces the top two values with `result`, keeping the reasons of the sides that decided it.
    #[inline]
    pub fn combine(&mut self, result: Value, keep_left: bool, keep_right: bool) {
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
    pub fn leave(&mut self, base: Height, depth: u32) {
        self.keep((base.values + depth) as usize);
    }

    fn keep(&mut self, count: usize) {
        if let Some(&(_, start)) = self.values.get(count) {
            self.reasons.truncate(start as usize);
            self.values.truncate(count);
        }
    }

    /// Points the reasons that were undone past the end of any log, where they are ignored.
    pub fn void_reasons_from(&mut self, length: usize) {
        let undone = self
            .reasons
            .iter_mut()
            .filter(|reason| reason.index() >= length);
        undone.for_each(|reason| *reason = EntryId::new(u32::MAX as usize));
    }
}
