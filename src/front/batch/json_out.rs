//! Writes decisions as JSON Lines. A member with nothing to say is left out.

use serde::Serialize;
use serde_json::Value as Json;

use super::csv_out::in_words;
use crate::check::model::FactId;
use crate::consult::Slot;
use crate::consult::caseload::{Caseload, Decision};
use crate::value::Value;

/// `headings` has one name for each output, and `copied` is members that [`member`] wrote.
pub(super) fn write(
    caseload: &Caseload,
    headings: &[String],
    copied: &[u8],
    result: Result<&Decision, &str>,
    out: &mut Vec<u8>,
) {
    out.push(b'{');
    out.extend_from_slice(copied);
    match result {
        Ok(decision) => members(caseload, headings, decision, out),
        Err(error) => member("error", error, out),
    }
    out.pop_if(|last| *last == b',');
    out.extend_from_slice(b"}\n");
}

fn members(caseload: &Caseload, headings: &[String], decision: &Decision, out: &mut Vec<u8>) {
    if decision.breakdown.shares.is_empty() {
        flat_outputs(caseload, headings, decision, out);
    } else {
        nested_outputs(caseload, headings, decision, out);
    }
    if let Some(fact) = decision.needs {
        let name = caseload.program().qualified_fact_name(fact) + &decision.needs_for;
        member("needs", &name, out);
    }
    if !decision.report.is_empty() {
        member("report", &decision.report, out);
    }
    if caseload.lists_doubts() && !decision.doubts.is_empty() {
        member("doubts", &decision.doubts, out);
    }
}

fn nested_outputs(
    caseload: &Caseload,
    headings: &[String],
    decision: &Decision,
    out: &mut Vec<u8>,
) {
    let outputs = caseload.outputs();
    let own = outputs
        .iter()
        .zip(&decision.values)
        .filter_map(|(&slot, value)| Some((slot, value.as_ref()?)));
    let shares = decision
        .breakdown
        .shares
        .iter()
        .map(|share| (share.slot, &share.value));
    let facts = own
        .chain(shares)
        .map(|(slot, value)| (slot, to_json(caseload, slot.fact, value)));
    for (name, json) in decision.breakdown.nest(caseload, facts) {
        let output = outputs
            .iter()
            .position(|&slot| caseload.output_name(slot) == name);
        member(output.map_or(&name, |index| &headings[index]), &json, out);
    }
}

fn to_json(caseload: &Caseload, fact: FactId, value: &Value) -> Json {
    match value {
        Value::Uncertain => Json::Null,
        Value::Boolean(truth) => Json::Bool(*truth),
        Value::List(list) => list
            .iter()
            .map(|item| to_json(caseload, fact, item))
            .collect(),
        Value::Integer(_) | Value::Number(_) => {
            let digits = in_words(caseload, fact, value);
            digits.parse().map_or(Json::String(digits), Json::Number)
        }
        _ => Json::String(in_words(caseload, fact, value)),
    }
}

fn flat_outputs(caseload: &Caseload, headings: &[String], decision: &Decision, out: &mut Vec<u8>) {
    let program = caseload.program();
    for ((value, &Slot { fact, .. }), name) in
        decision.values.iter().zip(caseload.outputs()).zip(headings)
    {
        match value {
            None => {}
            Some(Value::Uncertain) => member(name, &(), out),
            Some(Value::Boolean(truth)) => member(name, truth, out),
            Some(Value::Text(text)) => member(name, &**text, out),
            Some(list @ Value::List(_)) => member(name, &to_json(caseload, fact, list), out),
            Some(value) => {
                // Money is a string, as in saved facts, so that no reader rounds it.
                let is_number = matches!(value, Value::Integer(_) | Value::Number(_));
                let quote = (!is_number).then_some(b'"');
                serialize(name, out);
                out.push(b':');
                out.extend(quote);
                let format = program.catalogue.format(fact);
                format.write_cell(value, caseload.clock(), out);
                out.extend(quote);
                out.push(b',');
            }
        }
    }
}

/// Writes one member and a comma.
pub(super) fn member(name: &str, value: &(impl Serialize + ?Sized), out: &mut Vec<u8>) {
    serialize(name, out);
    out.push(b':');
    serialize(value, out);
    out.push(b',');
}

fn serialize(value: &(impl Serialize + ?Sized), out: &mut Vec<u8>) {
    // Writing JSON values to memory cannot fail.
    let _ = serde_json::to_writer(out, value);
}
