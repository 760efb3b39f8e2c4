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
    let mut bounds = fold(program, ops, clock).unwrap_or_default().into_iter();
    let ranges = question.is_span.iter().map_while(|&is_span| {
        Some(Range {
            low: bounds.next()?,
            high: is_span.then(|| bounds.next()).flatten(),
        })
    });
    ranges
        .filter(|range| range.low != Value::Uncertain || range.high.is_some())
        .collect()
}

/// What a question's routine leaves on the stack, if it works only on constants.
fn fold(program: &Compiled, ops: &[Op], clock: &Clock) -> Option<Vec<Value>> {
    let (code, mut stack) = (&program.code, Vec::new());
    for &op in ops {
        let value = match op {
            Op::Embed(_) | Op::Leave(0) | Op::Ask(_) => continue,
            Op::Constant(index) => code.constants[index as usize].clone(),
            Op::Truth(truth) => Value::Boolean(truth),
            Op::Unary(index) => code.unaries[index as usize].apply(&stack.pop()?).ok()?,
            Op::Convert(index) => match stack.pop()? {
                // The gap between two zones changes with the season.
                Value::Time(_) => return None,
                value => code.conversions[index as usize].apply(&value, clock).ok()?,
            },
            _ => return None,
        };
        stack.push(value);
    }
    Some(stack)
}
