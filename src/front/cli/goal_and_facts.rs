//! The flags that say where a consultation starts: `--goal` and `--facts`.

use super::arguments::Arguments;
use crate::consult::Rejection;
use crate::front::console::Console;
use crate::source::{Code, Diagnostic, Disk, read_text};

pub(in crate::front) fn no_such_rule(pattern: &str) -> Diagnostic {
    Diagnostic::general(Code::GoalNotFound, "Rule not found.")
        .hint(format!("no rule has '{pattern}' in its name"))
}

impl Arguments {
    /// Hands the goal, if there is one, to `set`, which tells whether it found the rule.
    pub(in crate::front) fn apply_goal(
        &self,
        set: impl FnOnce(&str) -> bool,
    ) -> Result<(), Diagnostic> {
        match self.goal.as_deref().filter(|goal| !goal.is_empty()) {
            Some(goal) => set(goal).then_some(()).ok_or_else(|| no_such_rule(goal)),
            None => Ok(()),
        }
    }

    /// Hands the saved facts, if there are any, to `load`, and warns of what it left out.
    pub(in crate::front) fn apply_facts(
        &self,
        console: Console,
        load: impl FnOnce(&str) -> Result<Vec<String>, Rejection>,
    ) -> Result<(), Diagnostic> {
        let Some(path) = &self.facts else {
            return Ok(());
        };
        let left_out = load(&read_text(&Disk, path)?).map_err(|rejection| {
            Diagnostic::about_file(Code::BadSavedFacts, path, "Load failed.")
                .hint(rejection.to_string())
        })?;
        for part in left_out {
            console.warn([&Diagnostic::about_file(Code::SavedFactsLeftOut, path, part)]);
        }
        Ok(())
    }
}
