//! Says why the engine stopped with a fault, and what the author can do about it.

use super::narrator::Narrator;
use crate::consult::facts::known::Known;
use crate::engine::Failure;
use crate::source::{Code, Diagnostic, Span, limits};
use crate::value::Fault;

const ENDLESS: &str = "maximum recursion level reached";

pub(crate) fn describe_failure(
    known: Known,
    failure: &Failure,
    span: Span,
    max_steps: u64,
) -> Diagnostic {
    let (message, hint) = match failure {
        Failure::Raised(text) => {
            let message = Narrator::new(known).text(&known.program.code, text);
            let error = Diagnostic::error(Code::RaisedByProgram, span, message);
            return error.locate(&known.program.sources);
        }
        Failure::Value(fault) => (fault.to_string(), hint_for_fault(fault).to_owned()),
        Failure::TooDeep => (
            ENDLESS.to_owned(),
            format!("{} rules were applied within one another; make sure that each step comes nearer to a case that stops", limits::APPLY_DEPTH),
        ),
        Failure::NestedTooDeep => (
            format!("records nested more than {} deep", limits::INSTANCE_NESTING),
            "test whether there is a next record before using it".to_owned(),
        ),
        Failure::TooManyInstances => (
            format!("more than {} instances", limits::INSTANCES),
            "divide the case into smaller ones".to_owned(),
        ),
        Failure::NoInstance => (
            "no instance is in scope".to_owned(),
            "this rule is about one instance of a record kind, so run it from FOR EACH, or with FOR".to_owned(),
        ),
        Failure::EndlessLoop => (
            ENDLESS.to_owned(),
            "nothing changes from one turn of this loop to the next; to ask a question again, FORGET its fact inside the loop".to_owned(),
        ),
        Failure::TooManySteps => (
            ENDLESS.to_owned(),
            format!("{max_steps} steps passed without a question; look for a loop that never ends, or raise --max-steps"),
        ),
        Failure::TooManyMessages => (
            format!("more than {} messages and paragraphs are waiting", limits::QUEUED_MESSAGES),
            "look for a SAY or PARAGRAPH in a loop that never ends".to_owned(),
        ),
        Failure::TooMuchText => (
            format!("more than {} MiB of text has been made", limits::WORKING_TEXT_BYTES >> 20),
            "look for text that grows in a loop".to_owned(),
        ),
        Failure::TooMuchMemory => (
            format!("the consultation needs more than {} MiB of memory", limits::WORKING_BYTES >> 20),
            "look for a mistyped date or count that makes a loop or a list very long".to_owned(),
        ),
        Failure::OutOfTime => (
            "the consultation took too long".to_owned(),
            "look for a mistyped date or count that makes a loop very long".to_owned(),
        ),
    };
    Diagnostic::error(failure_code(failure), span, message)
        .hint(hint)
        .locate(&known.program.sources)
}

fn hint_for_fault(fault: &Fault) -> &'static str {
    match fault {
        Fault::TextTooLong => "look for text that grows in a loop",
        Fault::EmptyList => "test first that the COUNT OF the list is greater than 0",
        Fault::FractionOfDay => {
            "add whole days, or add the hours to a time and that time to the date"
        }
        _ => "test for this case with IF, or limit the answers with RANGE",
    }
}

fn failure_code(failure: &Failure) -> Code {
    match failure {
        Failure::Value(_) => Code::CalculationFailed,
        Failure::Raised(_) => Code::RaisedByProgram,
        Failure::NoInstance => Code::NoInstanceInScope,
        Failure::TooDeep | Failure::EndlessLoop | Failure::TooManySteps => Code::EndlessRun,
        Failure::NestedTooDeep
        | Failure::TooManyInstances
        | Failure::TooManyMessages
        | Failure::TooMuchText
        | Failure::TooMuchMemory
        | Failure::OutOfTime => Code::RunLimitExceeded,
    }
}
