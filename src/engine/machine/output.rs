//! What the machine has to say, as numbers and values for another layer to put into words.

use crate::check::model::{FactId, RuleId};
use crate::compile::bytecode::RoutineId;
use crate::engine::store::text_bytes;
use crate::engine::{Failure, Scope, Slot};
use crate::source::limits;
use crate::syntax::tree::Layout;
use crate::value::Value;

/// One of the program's texts, with the values that its embedded facts had at the time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FilledText {
    pub text: u32,
    pub values: Vec<Value>,
    /// The forward rule or daemon that made it, if any. All other text is made afresh on each pass.
    pub(in crate::engine) reaction: Option<(RoutineId, Scope)>,
}

/// One line of verbose mode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Trace {
    BackwardChaining(Slot),
    Blocked(RuleId),
    Calling(RuleId),
    Changed(Slot),
    Determined(Slot),
    Determining(Slot),
    Firing(RuleId),
    Forgot(Slot),
    ForwardChaining(Slot),
    Score(RuleId, f64),
    Variance(FactId, f64),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Output {
    pub verbose: bool,
    /// Each trace comes with the number of rules that were running, by which it is indented.
    traces: Vec<(usize, Trace)>,
    pub(in crate::engine) messages: Vec<FilledText>,
    pub(in crate::engine) document: Vec<(Layout, FilledText)>,
    /// The size that the text queued since the last question will have once it is filled in.
    bytes: usize,
}

impl Output {
    pub fn take_traces(&mut self) -> Vec<(usize, Trace)> {
        std::mem::take(&mut self.traces)
    }

    pub fn take_messages(&mut self) -> Vec<FilledText> {
        self.bytes = 0;
        std::mem::take(&mut self.messages)
    }

    pub fn document(&self) -> &[(Layout, FilledText)] {
        &self.document
    }

    /// Traces past the limit are dropped, so that verbose mode never changes an outcome.
    pub(in crate::engine) fn trace(&mut self, level: usize, trace: Trace) {
        if self.verbose && self.traces.len() < limits::QUEUED_MESSAGES {
            self.traces.push((level, trace));
        }
    }

    /// Queues a message, or with a layout a piece of the document.
    pub(in crate::engine) fn add(
        &mut self,
        layout: Option<Layout>,
        filled: FilledText,
        text_length: usize,
    ) -> Result<(), Failure> {
        self.bytes += text_length + filled.values.iter().map(text_bytes).sum::<usize>();
        match layout {
            Some(layout) => self.document.push((layout, filled)),
            None => self.messages.push(filled),
        }
        if self.messages.len() + self.document.len() > limits::QUEUED_MESSAGES {
            Err(Failure::TooManyMessages)
        } else if self.bytes > limits::WORKING_TEXT_BYTES {
            Err(Failure::TooMuchText)
        } else {
            Ok(())
        }
    }
}
