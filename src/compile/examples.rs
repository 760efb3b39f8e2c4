//! Compiles a set of examples into a routine that tests each one's conditions.

use foldhash::HashMap;

use super::bytecode::{Example, ExampleTable, Op};
use super::emit::Emitter;
use crate::check::model::{ExampleSet, Expression};

pub(super) fn compile(emitter: &mut Emitter, set: ExampleSet) {
    let number = emitter.code.example_tables.len() as u32;
    let mut table = ExampleTable {
        routine: emitter.begin_routine(),
        target: set.target,
        attributes: Vec::new(),
        examples: Vec::new(),
    };
    let mut attribute_of = HashMap::default();
    emitter.code.example_table_of.insert(set.target, number);
    for example in set.examples {
        let truths = example.conditions.iter().map(truth_that_meets).collect();
        let conditions = example.conditions.into_iter().map(|condition| {
            let start = emitter.code.ops.len();
            emitter.expression(condition);
            // Conditions are about the same attribute when they start from the same fact.
            let fact = emitter.code.ops[start..]
                .iter()
                .find_map(|op| op.fact_read());
            *attribute_of.entry(fact).or_insert_with(|| {
                table.attributes.push(fact);
                table.attributes.len() - 1
            })
        });
        let conditions = conditions.collect();
        emitter.expression(example.outcome);
        table.examples.push(Example {
            rule: example.rule,
            conditions,
            truths,
            verdicts: example.verdicts,
        });
        for verdict in example.verdicts.all() {
            emitter
                .code
                .example_table_of
                .entry(verdict)
                .or_insert(number);
        }
    }
    emitter.emit(Op::Weigh(number));
    emitter.emit(Op::Return);
    emitter.code.example_tables.push(table);
}

fn truth_that_meets(condition: &Expression) -> Option<bool> {
    match condition {
        Expression::Fact(_) => Some(true),
        Expression::Not(inner) => truth_that_meets(inner).map(|truth| !truth),
        _ => None,
    }
}
