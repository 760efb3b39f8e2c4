//! The C API, called through its exported names. A process has one such consultation, so only one test uses it.

#![allow(unsafe_code, reason = "the C API can be called in no other way")]

use std::ffi::{CStr, CString, c_char, c_int};
use std::path::Path;
use std::ptr::null;

use crate::sessions::{Session, Turn};

const YS_MAXLINE: usize = 4096;
const YS_KNOWN_VALUE: c_int = 0;

unsafe extern "C" {
    fn ys_load(filename: *const c_char) -> c_int;
    fn ys_evaluate(
        goal: *const c_char,
        reply: *const c_char,
        known: c_int,
        prompt: *mut c_char,
        kind: *mut c_int,
    ) -> c_int;
    fn ys_get_report(rule: *const c_char) -> *const c_char;
    fn ys_save_facts(filename: *const c_char) -> c_int;
    fn ys_load_facts(filename: *const c_char) -> c_int;
    safe fn ys_premises_count() -> c_int;
    safe fn ys_get_fact(number: c_int, premises: c_int) -> *const c_char;
    safe fn ys_forget(number: c_int) -> c_int;
}

pub struct CApi {
    question: Option<String>,
}

/// Copies a string that the library has just returned or filled in.
fn copy(text: *const c_char) -> String {
    if text.is_null() {
        return String::new();
    }
    // SAFETY: the library's strings end in a zero, and last until its next call.
    unsafe { CStr::from_ptr(text) }.to_str().unwrap().to_owned()
}

fn call_with_file(function: unsafe extern "C" fn(*const c_char) -> c_int, file: &Path) -> c_int {
    let name = CString::new(file.to_str().unwrap()).unwrap();
    // SAFETY: each of these functions only reads the name, which outlives the call.
    unsafe { function(name.as_ptr()) }
}

impl CApi {
    pub fn start(program: &Path) -> CApi {
        assert_eq!(call_with_file(ys_load, program), 0);
        let mut session = CApi { question: None };
        session.run_on();
        session
    }

    /// The first call after a change of facts does not read its reply.
    fn run_on(&mut self) {
        self.answer("");
    }
}

impl Session for CApi {
    fn turn(&mut self) -> Turn {
        match &self.question {
            Some(question) => Turn::Question(question.clone()),
            // SAFETY: a null name means the goal.
            None => Turn::Report {
                text: copy(unsafe { ys_get_report(null()) }),
                doubts: None,
            },
        }
    }

    fn answer(&mut self, text: &str) {
        let (reply, mut prompt, mut kind) = (CString::new(text).unwrap(), [0; YS_MAXLINE], 0);
        // SAFETY: the prompt has the size that the header asks for, and a null goal changes nothing.
        let status = unsafe {
            ys_evaluate(
                null(),
                reply.as_ptr(),
                YS_KNOWN_VALUE,
                prompt.as_mut_ptr(),
                &mut kind,
            )
        };
        self.question = (status == 0).then(|| copy(prompt.as_ptr()));
    }

    fn premises(&mut self) -> Vec<String> {
        (1..=ys_premises_count())
            .map(|number| copy(ys_get_fact(number, 1)))
            .collect()
    }

    fn forget(&mut self, number: usize) {
        assert_eq!(ys_forget(number as c_int), 0);
        self.run_on();
    }

    fn save(&mut self, file: &Path) {
        assert_eq!(call_with_file(ys_save_facts, file), 0);
    }

    fn load(&mut self, file: &Path) {
        call_with_file(ys_load_facts, file);
        self.run_on();
    }
}
