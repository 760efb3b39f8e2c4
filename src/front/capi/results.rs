//! Conclusions, reports and documents.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

use super::boundary::{Result, count, guard};
use super::pointers::Text;
use super::returned_strings::return_string;
use super::rules::find_rule;
use super::session::{Phase, Session, library};
use crate::check::model::RuleId;
use crate::consult::{Product, Request, Status};
use crate::english;

#[unsafe(no_mangle)]
extern "C" fn ys_conclusions_count() -> c_int {
    guard(-1, || {
        count(library().session()?.consultation.concluded_facts().count())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_how(which: c_int) -> *mut c_char {
    guard(null_mut(), || {
        let number = usize::try_from(which).unwrap_or(0);
        let how = library().session()?.consultation.how(number);
        return_string(
            "ys_get_how",
            Some(how.ok_or_else(|| format!("There is no conclusion {which}."))?),
        )
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_report(rule_name: Text) -> *mut c_char {
    result("ys_get_report", rule_name, Request::Report)
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_document(rule_name: Text) -> *mut c_char {
    result("ys_get_document", rule_name, Request::Document)
}

fn result(call: &'static str, rule_name: Text, request: fn(RuleId) -> Request) -> *mut c_char {
    guard(null_mut(), || {
        let (pattern, mut library) = (rule_name.filled("rule_name")?, library());
        let session = library.session_to_change()?;
        let rule = match pattern {
            Some(pattern) => find_rule(session, &pattern, true)?,
            None => session.consultation.goal_rule(),
        };
        let mut text = session.produce(request(rule))?;
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        return_string(call, Some(text))
    })
}

impl Session {
    fn produce(&mut self, request: Request) -> Result<String> {
        if self.phase != Phase::Over {
            return Err(
                "The consultation is not over. Call ys_evaluate until it returns 1.".into(),
            );
        }
        let goal = self.consultation.goal_rule();
        match self.consultation.status() {
            Status::Failed(fault) => return Err(fault.into()),
            Status::Exited | Status::SessionEnded => return Ok(String::new()),
            _ if request == Request::Report(goal) => return Ok(self.consultation.report()),
            _ if request == Request::Document(goal) => return Ok(self.consultation.document()),
            _ => {}
        }
        match self.consultation.produce(request) {
            Some(Ok(Product::Report(report))) => Ok(report),
            Some(Ok(Product::Document(document))) => Ok(document.as_typed()),
            Some(Ok(_)) => Err("It can't be made as text.".into()),
            Some(Err(cause)) => {
                Err(english::sentence(&format!("It can't be made: {cause}")).into())
            }
            None => {
                self.phase = Phase::Untold;
                Err(
                    "More answers are needed. Call ys_evaluate until it returns 1, then ask again."
                        .into(),
                )
            }
        }
    }
}
