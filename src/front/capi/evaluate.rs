//! Taking a reply and running on to the next question.

use std::ffi::{CStr, c_int};

use super::boundary::{Result, guard, guard_with, set_error};
use super::constants::{MessageType, known, type_of};
use super::pointers::{Asker, LineBuffer, Out, Text, utf8};
use super::rules::find_rule;
use super::session::{Library, Phase, Session, library};
use crate::consult::{Question, Status};
use crate::value::Kind;

const ASKING: c_int = 0;
const OVER: c_int = 1;

/// After this many refused replies in a row, the callback is taken to be stuck in a loop.
const MOST_REFUSALS: usize = 100;

#[unsafe(no_mangle)]
extern "C" fn ys_evaluate(
    goal: Text,
    val: Text,
    known: c_int,
    prompt: LineBuffer,
    code: Out<c_int>,
) -> c_int {
    // A caller that ignores the failure will still show the prompt, which must not hold the old question.
    let failure = |error: &str| {
        prompt.set(error);
        -1
    };
    guard_with(failure, || {
        let (goal, mut library) = (goal.filled("goal")?, library());
        library.refuse_in_callback()?;
        let asker = library.asker;
        if asker.is_none() {
            prompt.require("prompt")?;
            code.require("type")?;
        }
        let mut refusal = None;
        if let Ok(session) = library.session() {
            if let Some(pattern) = goal {
                session.turn_to(&pattern)?;
            }
            if session.phase == Phase::Asking && asker.is_none() {
                refusal = session.reply(known, || val.required("val"))?;
            }
        }
        let mut question = library.advance()?;
        library.is_in_callback = asker.is_some() && question.is_some();
        drop(library);
        if let Some(asker) = asker {
            question = converse(asker, question)?;
        }
        set_error(refusal.as_deref());
        let Some(question) = question else {
            prompt.set("");
            return Ok(OVER);
        };
        code.set(type_of(question.kind)?);
        prompt.set(&question.text);
        Ok(ASKING)
    })
}

/// Puts questions to the callback until there are none, or it leaves one open.
/// `is_in_callback` is set under the same lock as each question is found, so no thread can slip in.
fn converse(asker: Asker, mut next: Option<Question>) -> Result<Option<Question>> {
    let mut refusals = 0;
    while let Some(question) = &next {
        let response = type_of(question.kind).map(|code| asker.ask(&question.text, code));
        let mut library = library();
        library.is_in_callback = false;
        let (known, buffer) = response?;
        match known {
            _ if known < 0 => {
                return Err("The askquestion callback stopped the consultation.".into());
            }
            known::UNKNOWN => break,
            _ => {}
        }
        let text = || {
            let unended = |_| "The callback's reply does not end within YS_MAXLINE bytes.";
            utf8(
                CStr::from_bytes_until_nul(&buffer).map_err(unended)?,
                "reply",
            )
        };
        match library.session()?.reply(known, text)? {
            Some(refusal) if refusals + 1 == MOST_REFUSALS => {
                return Err(
                    format!("{MOST_REFUSALS} replies in a row were refused. {refusal}").into(),
                );
            }
            Some(_) => refusals += 1,
            None => refusals = 0,
        }
        next = library.advance()?;
        library.is_in_callback = next.is_some();
    }
    Ok(next)
}

impl Library {
    /// The next question. A fault is an error once and then the end, so that every loop stops.
    fn advance(&mut self) -> Result<Option<Question>> {
        if self
            .session()
            .is_ok_and(|session| session.phase != Phase::Over)
        {
            self.has_reported_fault = false;
        }
        match self.session().and_then(Session::advance) {
            Err(_) if std::mem::replace(&mut self.has_reported_fault, true) => Ok(None),
            outcome => outcome,
        }
    }
}

impl Session {
    /// Makes the rule that `pattern` names the goal. Callers may name the present goal on every call,
    /// so that changes nothing.
    fn turn_to(&mut self, pattern: &str) -> Result<()> {
        let goal = find_rule(self, pattern, true)?;
        if goal != self.consultation.goal_rule() {
            self.consultation.set_goal_rule(goal);
            self.note_rebuild();
        }
        Ok(())
    }

    /// Returns why the reply was refused, if it was. `text` is read only if `known` calls for it.
    fn reply(
        &mut self,
        known: c_int,
        text: impl FnOnce() -> Result<String>,
    ) -> Result<Option<String>> {
        let catalogue = &self.program.0.catalogue;
        let kind = self
            .consultation
            .asked_slot()
            .map(|slot| catalogue.kind(slot.fact));
        let answer = match (known, kind) {
            (known::UNKNOWN, _) => return Ok(None),
            (known::UNSPECIFIED, _) => {
                self.consultation.answer_uncertain();
                self.phase = Phase::Untold;
                return Ok(None);
            }
            (known::VALUE, _) => text()?,
            (known::TRUE, Some(Kind::Boolean)) => "yes".to_owned(),
            (known::FALSE, Some(Kind::Boolean)) => "no".to_owned(),
            (known::MALE, Some(Kind::Gender)) => "male".to_owned(),
            (known::FEMALE, Some(Kind::Gender)) => "female".to_owned(),
            _ => {
                return Err(format!(
                    "{known} is not a YS_KNOWN_ constant that suits this question."
                )
                .into());
            }
        };
        let refusal = self
            .consultation
            .answer(&answer)
            .err()
            .map(|why| why.to_string());
        match &refusal {
            Some(text) => self.messages.say(MessageType::Error, text.clone()),
            None => self.phase = Phase::Untold,
        }
        Ok(refusal)
    }

    fn advance(&mut self) -> Result<Option<Question>> {
        self.has_goal = true;
        if self.phase == Phase::Asking {
            // A repeated question uses names, since other things have been said meanwhile.
            return Ok(self.consultation.question_with_names());
        }
        self.messages
            .extend(self.collector.collect(&mut self.consultation));
        self.phase = Phase::Over;
        match self.consultation.status() {
            Status::Asking => self.phase = Phase::Asking,
            Status::Failed(fault) => return Err(fault.into()),
            Status::Exited => self.messages.clear(),
            Status::Finished | Status::SessionEnded => {}
        }
        Ok(self.consultation.question())
    }
}

#[unsafe(no_mangle)]
extern "C" fn ys_set_askquestion(asker: Option<Asker>) {
    guard((), || {
        let mut library = library();
        library.refuse_in_callback()?;
        library.asker = asker;
        Ok(())
    })
}
