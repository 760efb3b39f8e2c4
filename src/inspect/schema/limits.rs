//! The ranges of a fact, if they are the same in every consultation.

use crate::check::model::FactId;
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::engine::Range;
use crate::value::{Clock, Value};

/// Empty if the fact has no limit, or one that depends on a fact or on the day.
pub(super) fn constant_ranges(program: &Compiled, fact: FactId, clock: &Clock) -> Vec<Range> {
    let Some(question) = program.code.questions.get(&fact) else {
        return Vec::new();
    };
    let ops = program.code.ops_of(question.routine);
    let bounds = fold(program, ops, clock).unwrap_or_default();
    Range::from_bounds(&question.is_span, bounds.into_iter())
        .filter(|range| range.low != Value::Uncertain || range.high.is_some())
        .collect()
}

/// What a question's routine leaves on the stack, if it works only on constants.
fn fold(program: &Compiled, ops: &[Op], clock: &Clock) -> Option<Vec<Value>> {
    let (code, mut stack) = (&program.code, Vec::new());
    for &op in ops {
        let value = if matches!(op, Op::Embed(_) | Op::Leave(0) | Op::Ask(_)) {
            continue;
        } else if let Some(constant) = code.constant(op) {
            constant
        } else if let Op::Unary(index) = op {
            code.unaries[index as usize].apply(&stack.pop()?).ok()?
        } else if let Op::Convert(index) = op
            // A time is not converted, as the gap between two zones changes with the season.
            && !matches!(stack.last()?, Value::Time(_))
        {
            let conversion = &code.conversions[index as usize];
            conversion.apply(&stack.pop()?, clock).ok()?
        } else {
            return None;
        };
        stack.push(value);
    }
    Some(stack)
}
