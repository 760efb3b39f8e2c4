//! Settles the goal, the default facts and the outputs of a caseload.

use super::analysis::{changes_values, reportable_facts};
use super::block::is_nested;
use super::shared::Caseload;
use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::cases::case::Case;
use crate::consult::facts::slots::{NamedSlot, Slots};
use crate::consult::rejection::Rejection;
use crate::consult::settings::Settings;
use crate::consult::state::load::restore;
use crate::consult::state::progress::Progress;
use crate::consult::state::run::Run;
use crate::engine::Halt;
use crate::engine::columns::Plan;
use crate::source::limits;

/// Settles the goal and the default facts of a [`Caseload`].
pub(crate) struct CaseloadBuilder {
    progress: Progress,
    goal: Option<RuleId>,
}

/// What each case gives besides its outputs.
#[derive(Clone, Copy)]
pub(crate) struct Extras {
    pub explains: bool,
    pub lists_doubts: bool,
}

impl CaseloadBuilder {
    pub fn new(program: &Program, mut settings: Settings) -> CaseloadBuilder {
        settings.verbose = false;
        CaseloadBuilder {
            progress: Progress::new(Run::start(program, settings, program.0.default_goal())),
            goal: None,
        }
    }

    pub fn set_goal(&mut self, pattern: &str) -> bool {
        self.goal = self.progress.run.compiled().find_rule(pattern, true);
        self.goal.is_some()
    }

    /// Takes saved facts for the cases that lack them. Returns what was left out or is ambiguous.
    /// A default that the rules contradict is reported with the rows that take it.
    pub fn load_defaults(&mut self, json: &str) -> Result<Vec<String>, Rejection> {
        let restored = restore(&self.progress, json, self.goal)?;
        self.progress = restored.progress;
        self.goal = restored.has_goal.then_some(self.progress.run.goal);
        Ok([restored.left_out, restored.ambiguities].concat())
    }

    /// The name of the goal, if it is only the first of several.
    pub fn assumed_goal(&self) -> Option<String> {
        let has_rivals = self.progress.run.compiled().goals().nth(1).is_some();
        (self.goal.is_none() && has_rivals).then(|| {
            self.progress
                .run
                .compiled()
                .rule_title(self.progress.run.goal)
        })
    }

    pub fn slots(&self) -> Slots<'_> {
        self.progress.run.slots()
    }

    /// With no facts `shown`, the outputs are those that the goal reports.
    pub fn into_caseload(self, shown: Vec<NamedSlot>, extras: Extras) -> Caseload {
        let Extras {
            explains,
            lists_doubts,
        } = extras;
        let mut blank = self.progress.run;
        let (nested_defaults, defaults) = (blank.known().all_premises().into_iter())
            .partition(|default| is_nested(blank.compiled(), default.slot));
        blank.goal = self.goal.unwrap_or(blank.goal);
        blank
            .machine
            .start_unattended(&blank.program.0, blank.goal, &[]);
        blank.halt = Halt::Finished;
        let (program, goal) = (blank.compiled(), blank.goal);
        let reported = reportable_facts(program, goal, false);
        let seeks_outputs = !shown.is_empty() || reported.is_empty();
        // Columns keep no reasons and count no steps.
        let suits_columns = !explains && blank.settings.max_steps >= limits::DEFAULT_STEPS;
        Caseload {
            defaults,
            nested_defaults,
            negatives: shown
                .iter()
                .filter(|named| named.negated)
                .map(|named| named.slot.fact)
                .collect(),
            outputs: match (shown.is_empty(), reported.is_empty()) {
                (false, _) => shown.iter().map(|named| named.slot).collect(),
                (true, false) => reported,
                (true, true) => reportable_facts(program, goal, true),
            },
            seeks_outputs,
            keeps_early_values: !changes_values(program, goal),
            explains,
            lists_doubts,
            plan: suits_columns.then(|| Plan::new(program, goal)).flatten(),
            blank: Case { run: blank },
        }
    }
}
