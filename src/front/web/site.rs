//! All that the server holds: the program and the flags. Nothing here comes from a client.

use std::sync::{Arc, PoisonError, RwLock};

use axum::http::StatusCode;
use tokio::sync::Semaphore;

use super::error::ApiError;
use super::limits;
use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::Settings;
use crate::consult::replay::Goal;
use crate::front::cli::arguments::Arguments;
use crate::front::cli::goal_and_facts::no_such_rule;
use crate::source::Diagnostics;

pub(super) struct Site {
    pub settings: Settings,
    pub title: String,
    pub is_watched: bool,
    pub workers: Arc<Semaphore>,
    goal_pattern: Option<String>,
    /// How many times the program has been loaded, and the result of the latest load.
    published: RwLock<(u64, Published)>,
}

pub(super) type Published = Result<Arc<LoadedProgram>, Arc<Diagnostics>>;

/// One version of the program.
pub(super) struct LoadedProgram {
    pub program: Program,
    /// The goal that `--goal` names, which no client can change.
    pub fixed_goal: Option<RuleId>,
    /// The goals to choose from. Empty if there is no choice.
    pub menu: Vec<(RuleId, Goal)>,
}

impl Site {
    pub fn new(arguments: &Arguments, settings: Settings, is_watched: bool) -> Site {
        let file = arguments.inputs.each().flatten().next();
        let stem = file.and_then(|file| file.file_stem());
        let stem = stem.map_or("consultation".into(), |stem| stem.to_string_lossy());
        let mut letters = stem.chars().map(|c| if "-_".contains(c) { ' ' } else { c });
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        Site {
            settings,
            title: first.chain(letters).collect(),
            is_watched,
            workers: Arc::new(Semaphore::new(limits::workers())),
            goal_pattern: arguments.goal.clone().filter(|goal| !goal.is_empty()),
            published: RwLock::new((0, Err(Arc::new(Diagnostics(Vec::new()))))),
        }
    }

    pub fn loaded_program(&self, program: Program) -> Result<LoadedProgram, Diagnostics> {
        let compiled = &program.0;
        let find = |pattern: &str| {
            compiled
                .find_rule(pattern, true)
                .ok_or_else(|| no_such_rule(pattern))
        };
        let fixed_goal = self.goal_pattern.as_deref().map(find).transpose()?;
        let has_choice = fixed_goal.is_none() && compiled.goals().nth(1).is_some();
        let mut menu = Vec::new();
        if has_choice {
            menu.extend(
                compiled
                    .goals()
                    .map(|rule| (rule, Goal::of(compiled, rule))),
            );
        }
        Ok(LoadedProgram {
            menu,
            fixed_goal,
            program,
        })
    }

    pub fn publish(&self, loaded: Result<LoadedProgram, Diagnostics>) {
        let mut published = self
            .published
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        *published = (published.0 + 1, loaded.map(Arc::new).map_err(Arc::new));
    }

    pub fn published(&self) -> (u64, Published) {
        let published = self.published.read();
        published.unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The program as last loaded. If that load failed this is an error, since answers from the
    /// version before would be taken for those of the edited rules.
    pub fn current(&self) -> Result<Arc<LoadedProgram>, ApiError> {
        let text = "The program has errors, so it can't be consulted.";
        let broken = |_| ApiError::new(StatusCode::CONFLICT, "broken-program", text);
        self.published().1.map_err(broken)
    }
}
