//! The calls about the question being asked.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

use super::boundary::{Result, guard};
use super::constants::kind_of;
use super::pointers::Text;
use super::returned_strings::{return_list, return_string};
use super::session::library;
use crate::consult::{Consultation, check_kind};

fn about_question(
    call: &'static str,
    text: impl FnOnce(&Consultation) -> Result<Option<String>>,
) -> *mut c_char {
    guard(null_mut(), || {
        return_string(call, text(library().session()?.asking()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_prompt(reset_pronouns: c_int) -> *mut c_char {
    about_question("ys_get_prompt", |consultation| {
        let question = match reset_pronouns {
            0 => consultation.question(),
            _ => consultation.question_with_names(),
        };
        Ok(question.map(|question| question.text))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_info() -> *mut c_char {
    about_question("ys_get_info", |consultation| {
        Ok(consultation.question().and_then(|question| question.info))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_unit() -> *mut c_char {
    about_question("ys_get_unit", |consultation| {
        Ok(consultation.question().and_then(|question| question.unit))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_why(level: c_int) -> *mut c_char {
    about_question("ys_get_why", |consultation| {
        Ok(usize::try_from(level)
            .ok()
            .and_then(|level| consultation.why(level)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_explain(value: Text) -> *mut c_char {
    about_question("ys_explain", |consultation| {
        Ok(match value.optional("value")? {
            Some(answer) => consultation.explanation_of(&answer)?,
            None => consultation.explanation(),
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_range_trans() -> *mut c_char {
    about_question("ys_get_range_trans", |consultation| {
        Ok(consultation.range_advice())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_range_options() -> *mut *mut c_char {
    guard(null_mut(), || {
        match library().session()?.asking()?.question() {
            Some(question) if !question.choices.is_empty() => {
                return_list("ys_get_range_options", &question.choices)
            }
            _ => Ok(null_mut()),
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_check_range(reply: Text) -> c_int {
    guard(-1, || {
        library()
            .session()?
            .asking()?
            .check_answer(&reply.required("reply")?)?;
        Ok(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_check_type(reply: Text, code: c_int) -> c_int {
    guard(-1, || {
        let mut library = library();
        let settings = library.settings();
        let asking = library.session().and_then(|session| session.asking()).ok();
        check_kind(&reply.required("reply")?, kind_of(code)?, asking, &settings)?;
        Ok(0)
    })
}
