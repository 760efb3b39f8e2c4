//! Takes up a file of saved facts, leaving out what no longer fits the program.

use super::givens;
use super::progress::Progress;
use super::run::Run;
use crate::check::model::RuleId;
use crate::consult::facts::existence::{Existence, existence};
use crate::consult::facts::saved::parse_saved;
use crate::consult::rejection::Rejection;
use crate::consult::status::Status;
use crate::engine::Premise;
use crate::source::abridge;

pub(crate) struct Restored {
    pub progress: Progress,
    /// A sentence for each part of the file that was not taken.
    pub left_out: Vec<String>,
    /// A sentence for each value that could have been read in another way.
    pub ambiguities: Vec<String>,
    /// Whether the caller or the file chose the goal.
    pub has_goal: bool,
}

/// A copy of `old` with the file's facts in place of its own. `goal` overrides the file's goal.
pub(crate) fn restore(
    old: &Progress,
    json: &str,
    goal: Option<RuleId>,
) -> Result<Restored, Rejection> {
    let run = &old.run;
    let saved = parse_saved(json).map_err(Rejection)?;
    let mut left_out = Vec::new();
    let (mut premises, preset) =
        run.stored_reader()
            .read_facts(&saved.facts, saved.preset, &mut left_out);
    if premises.is_empty() && !left_out.is_empty() {
        return Err(Rejection(format!(
            "None of its facts fits this program. {}",
            left_out[0]
        )));
    }
    let goal = goal.or_else(|| {
        let (title, namesakes) = saved.goal.as_ref()?;
        run.compiled()
            .rules_titled(title)
            .nth(*namesakes)
            .or_else(|| {
                left_out.push(format!(
                    "Not loaded: the goal '{}', as there is no rule of that name.",
                    abridge(title)
                ));
                None
            })
    });
    // `save` writes null for an uncertain fact, so in its files a word is only a word.
    let ambiguities = match saved.preset {
        Some(_) => Vec::new(),
        None => givens::read_texts_as_cells(run, &mut premises),
    };
    left_out.extend(beyond_lists(run, &premises));
    let mut new = old.clone();
    new.waiting.clear();
    new.run.goal = goal.unwrap_or_else(|| {
        if saved.preset.is_some() {
            run.compiled().default_goal()
        } else {
            run.goal
        }
    });
    new.rebuild(&premises, preset);
    if drop_out_of_range(&new.run, &mut premises, &mut left_out) {
        new.waiting.clear();
        new.rebuild(&premises, preset);
    }
    if let Status::Failed(failure) = new.run.status() {
        return Err(Rejection(format!(
            "With these facts the program stops: {}.",
            failure.headline()
        )));
    }
    let (taken, given) = (
        new.run.known().all_premises(),
        new.run.machine.store.preset(),
    );
    let contradictions = givens::contradictions(&new.run, &taken, given);
    new.messages.warnings = [ambiguities.clone(), contradictions].concat();
    Ok(Restored {
        progress: new,
        left_out,
        ambiguities,
        has_goal: goal.is_some(),
    })
}

/// A sentence for each premise about an instance that the others say is not there.
fn beyond_lists(run: &Run, premises: &[Premise]) -> Vec<String> {
    let beyond = premises
        .iter()
        .zip(existence(run.slots(), premises))
        .filter(|(_, existence)| *existence == Existence::RuledOut);
    let names = beyond.map(|(premise, _)| run.slots().name(premise.slot));
    names
        .map(|name| {
            format!(
                "Not loaded: '{}', as there is no such instance.",
                abridge(&name)
            )
        })
        .collect()
}

/// Drops the premises that their ranges rule out, as far as those can be worked out yet.
/// Returns whether it dropped any.
fn drop_out_of_range(run: &Run, premises: &mut Vec<Premise>, left_out: &mut Vec<String>) -> bool {
    let (count, mut scratch) = (premises.len(), run.clone());
    premises.retain(|premise| {
        let rejection = givens::out_of_range(&mut scratch, premise);
        left_out.extend(rejection.as_ref().map(|rejection| {
            let name = run.slots().name(premise.slot);
            format!(
                "Not loaded: {} for '{}'. {rejection}",
                abridge(&run.narrator().show(premise.slot.fact, &premise.value)),
                abridge(&name)
            )
        }));
        rejection.is_none()
    });
    premises.len() < count
}
