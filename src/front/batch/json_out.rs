//! Writes decisions as JSON Lines. A member with nothing to say is left out.

use serde::Serialize;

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
    let program = caseload.program();
    for ((value, &fact), name) in decision.values.iter().zip(caseload.outputs()).zip(headings) {
        match value {
            None => {}
            Some(Value::Uncertain) => member(name, &(), out),
            Some(Value::Boolean(truth)) => member(name, truth, out),
            Some(Value::Text(text)) => member(name, &**text, out),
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
    if let Some(fact) = decision.needs {
        member("needs", &program.qualified_fact_name(fact), out);
    }
    if !decision.report.is_empty() {
        member("report", &decision.report, out);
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
