//! The one program and consultation that a process has, and the calls that load them.

use std::ffi::c_int;
use std::sync::{Mutex, MutexGuard};

use super::boundary::{Result, guard};
use super::constants::MessageType;
use super::messages::Queue;
use super::pointers::{Asker, Text, Texts};
use super::returned_strings::RuleNames;
use crate::check::model::RuleId;
use crate::compile::{Loader, Program};
use crate::consult::{Collector, Consultation, Settings};
use crate::front::locale::local_date_order;

pub(super) struct Library {
    session: Option<Session>,
    pub asker: Option<Asker>,
    /// Whether the caller's callback is running. The lock is free then, so that it can look things up.
    pub is_in_callback: bool,
    pub verbose: bool,
    /// Whether `ys_evaluate` has reported the fault that stops it from going on.
    pub has_reported_fault: bool,
}

pub(super) struct Session {
    pub program: Program,
    pub consultation: Consultation,
    pub phase: Phase,
    pub has_goal: bool,
    pub collector: Collector,
    pub messages: Queue,
    pub names: RuleNames,
    /// The number of the rule that `ys_next_goal` looks at next.
    pub next_rule: usize,
    pub possible_goals: Vec<RuleId>,
}

/// What the caller was last told.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// The caller has been given no question since the last change, so no reply can be for this one.
    Untold,
    Asking,
    Over,
}

static LIBRARY: Mutex<Library> = Mutex::new(Library {
    session: None,
    asker: None,
    is_in_callback: false,
    verbose: false,
    has_reported_fault: false,
});

pub(super) fn library() -> MutexGuard<'static, Library> {
    LIBRARY.lock().unwrap_or_else(|poisoned| {
        // A panic may have left the consultation half changed.
        let mut library = poisoned.into_inner();
        library.session = None;
        LIBRARY.clear_poison();
        library
    })
}

impl Library {
    pub fn session(&mut self) -> Result<&mut Session> {
        Ok(self
            .session
            .as_mut()
            .ok_or("No program is loaded. Call ys_load first.")?)
    }

    /// The session, for a call that could change which question is being asked.
    pub fn session_to_change(&mut self) -> Result<&mut Session> {
        self.refuse_in_callback()?;
        self.session()
    }

    pub fn refuse_in_callback(&self) -> Result<()> {
        if self.is_in_callback {
            return Err(
                "This call can't be made while the askquestion callback is running.".into(),
            );
        }
        Ok(())
    }

    pub fn settings(&self) -> Settings {
        Settings {
            date_order: local_date_order(),
            verbose: self.verbose,
            ..Settings::default()
        }
    }
}

impl Session {
    /// The consultation, if the caller has been given its present question.
    pub fn asking(&self) -> Result<&Consultation> {
        match self.phase {
            Phase::Asking => Ok(&self.consultation),
            Phase::Untold => Err("No question is being asked. Call ys_evaluate first.".into()),
            Phase::Over => Err("No question is being asked. The consultation is over.".into()),
        }
    }

    /// Drops all that rested on the old answers or goal.
    pub fn note_rebuild(&mut self) {
        self.phase = Phase::Untold;
        self.collector = Collector::default();
        self.messages.keep_only_warnings();
    }
}

fn load(paths: impl FnOnce() -> Result<Vec<String>>) -> c_int {
    guard(-1, || {
        let (paths, mut library) = (paths(), library());
        library.refuse_in_callback()?;
        // A caller that misses the failure must not get answers from the program before.
        (library.session, library.has_reported_fault) = (None, false);
        let paths = paths?;
        if paths.is_empty() {
            return Err("No file was named.".into());
        }
        let program = paths.iter().fold(Loader::new(), Loader::file).load()?;
        let mut messages = Queue::default();
        for warning in program.warnings() {
            messages.say(MessageType::Warning, warning.to_string());
        }
        library.session = Some(Session {
            consultation: Consultation::new(&program, library.settings()),
            possible_goals: program.0.catalogue.possible_goals().collect(),
            program,
            phase: Phase::Untold,
            has_goal: false,
            collector: Collector::default(),
            messages,
            names: RuleNames::default(),
            next_rule: 0,
        });
        Ok(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_load(filename: Text) -> c_int {
    load(|| Ok(vec![filename.required("filename")?]))
}

#[unsafe(no_mangle)]
extern "C" fn ys_load_files(filec: c_int, filev: Texts) -> c_int {
    load(|| filev.required(filec, "filev"))
}

#[unsafe(no_mangle)]
extern "C" fn ys_set_verbose(on: c_int) -> c_int {
    guard(-1, || {
        let mut library = library();
        library.verbose = on != 0;
        if let Some(session) = &mut library.session {
            session.consultation.set_verbose(on != 0);
        }
        Ok(0)
    })
}
