//! The calls about rules and goals.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

use super::boundary::{Result, count, guard};
use super::constants::CONTEXT;
use super::pointers::Text;
use super::printing::{indented, margin};
use super::returned_strings::return_string;
use super::session::{Session, library};
use crate::check::model::RuleId;
use crate::source::abridge;

pub(super) fn find_rule(session: &Session, pattern: &str, prefer_goals: bool) -> Result<RuleId> {
    let found = session.program.0.find_rule(pattern, prefer_goals);
    Ok(found.ok_or_else(|| format!("No rule has '{}' in its name.", abridge(pattern)))?)
}

fn title(session: &Session, rule: RuleId, flags: c_int) -> String {
    match flags & CONTEXT {
        0 => session.program.0.rule_title(rule),
        _ => session.program.0.full_title(rule),
    }
}

fn source(session: &Session, rule: RuleId, indent: c_int) -> Result<String> {
    Ok(indented(
        session.program.0.rule_source(rule),
        margin(indent)?,
    ))
}

#[unsafe(no_mangle)]
extern "C" fn ys_set_goal(goal: Text) -> c_int {
    guard(-1, || {
        let (pattern, mut library) = (goal.required("goal")?, library());
        let session = library.session_to_change()?;
        let rule = match pattern.trim() {
            "" => None,
            pattern => Some(find_rule(session, pattern, true)?),
        };
        session.has_goal = rule.is_some();
        let rule = rule.unwrap_or_else(|| session.program.0.default_goal());
        session.consultation.set_goal_rule(rule);
        session.note_rebuild();
        Ok(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_goal() -> *mut c_char {
    guard(null_mut(), || {
        let mut library = library();
        let session = library.session()?;
        let goal = session.has_goal.then(|| session.consultation.goal());
        Ok(goal.map_or(null_mut(), |goal| session.names.return_string(goal)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_goal_count(all: c_int) -> c_int {
    guard(-1, || {
        let mut library = library();
        let session = library.session()?;
        count(match all & !CONTEXT {
            0 => session.program.0.goals().count(),
            _ => session.possible_goals.len(),
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_next_goal(first: c_int, all: c_int) -> *mut c_char {
    guard(null_mut(), || {
        let mut library = library();
        let session = library.session()?;
        let catalogue = &session.program.0.catalogue;
        let start = if first == 0 { session.next_rule } else { 0 };
        let passed = (session.possible_goals).partition_point(|rule| rule.index() < start);
        let found = (session.possible_goals[passed..].iter().copied())
            .find(|&rule| all & !CONTEXT != 0 || catalogue.rule(rule).is_goal);
        session.next_rule = found.map_or(catalogue.rules.len(), |rule| rule.index() + 1);
        let name = found.map(|rule| title(session, rule, all));
        Ok(name.map_or(null_mut(), |name| session.names.return_string(name)))
    })
}

/// Callers take any number but 0 for yes, so this returns 0 on an error too.
#[unsafe(no_mangle)]
extern "C" fn ys_rule_exists(pattern: Text) -> c_int {
    guard(0, || {
        let pattern = pattern.required("pattern")?;
        Ok(find_rule(library().session()?, &pattern, false)
            .is_ok()
            .into())
    })
}

fn running_rules(session: &Session) -> Vec<RuleId> {
    (session.asking()).map_or(Vec::new(), |consultation| consultation.running_rules())
}

#[unsafe(no_mangle)]
extern "C" fn ys_rules_count() -> c_int {
    guard(-1, || count(running_rules(library().session()?).len()))
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_rule(level: c_int, title_only: c_int, indent: c_int) -> *mut c_char {
    guard(null_mut(), || {
        let mut library = library();
        let session = library.session()?;
        let rule = usize::try_from(level)
            .ok()
            .and_then(|level| running_rules(session).into_iter().nth_back(level));
        let rule = rule.ok_or_else(|| format!("No rule is running at level {level}."))?;
        let text = match title_only & !CONTEXT {
            0 => source(session, rule, indent)?,
            _ => indented(&title(session, rule, title_only), margin(indent)?),
        };
        return_string("ys_get_rule", Some(text))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_rule_by_name(rule_name: Text, indent: c_int) -> *mut c_char {
    guard(null_mut(), || {
        let (pattern, mut library) = (rule_name.required("rule_name")?, library());
        let session = library.session()?;
        let text = source(session, find_rule(session, &pattern, false)?, indent)?;
        return_string("ys_get_rule_by_name", Some(text))
    })
}
