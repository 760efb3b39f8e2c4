//! What can be asked for, and whether it can be made before the goal is over.

use super::offers::{attachment, describe_attachment};
use crate::check::model::RuleId;
use crate::compile::{AttachmentId, Compiled};
use crate::consult::state::run::Run;
use crate::syntax::tree::AttachmentKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Attachment(AttachmentId),
    /// What this rule writes.
    Document(RuleId),
    /// The report that this rule would have as a goal.
    Report(RuleId),
}

/// Whether a request must wait for the goal to end, because the goal makes the product or may yet
/// change a fact in it.
/// A report that names no rule does not wait: it explains its fact.
pub(crate) fn awaits_goal(run: &Run, request: Request) -> bool {
    if run.asked().is_none() {
        return false;
    }
    let program = run.compiled();
    let (rule, facts) = match resolve(run.compiled(), request) {
        Request::Document(rule) | Request::Report(rule) if rule == run.goal => return true,
        Request::Document(rule) | Request::Report(rule) => (Some(rule), Vec::new()),
        Request::Attachment(id) => match program.templates.get(&id) {
            Some(bound) => (None, bound.facts().collect()),
            None => return attachment(run.compiled(), id).kind != AttachmentKind::Report,
        },
    };
    program.unsettled_facts(rule, facts).next().is_some()
}

/// An attachment that names a rule is a request for that rule.
pub(crate) fn resolve(program: &Compiled, request: Request) -> Request {
    let Request::Attachment(id) = request else {
        return request;
    };
    match (attachment(program, id).kind, attachment(program, id).rule) {
        (AttachmentKind::Report, Some(rule)) => Request::Report(rule),
        (_, Some(rule)) => Request::Document(rule),
        (_, None) => request,
    }
}

/// What a request is for, as the outermost reason for its questions.
pub(crate) fn describe_request(run: &Run, request: Request) -> String {
    let title = match request {
        Request::Attachment(id) => describe_attachment(run, id),
        Request::Document(rule) | Request::Report(rule) => run.compiled().rule_title(rule),
    };
    format!("This is needed for \"{title}\".")
}
