//! Takes up a file of saved facts, leaving out what no longer fits the program.

use foldhash::{HashMap, HashSet};
use serde_json::{Map, Value as Json};

use super::answers::Answers;
use super::givens;
use super::progress::Progress;
use super::run::Run;
use crate::check::model::RuleId;
use crate::consult::facts::existence::{Existence, existence};
use crate::consult::facts::saved::{SavedFile, parse_saved};
use crate::consult::rejection::Rejection;
use crate::consult::status::Status;
use crate::engine::{Premise, Slot};
use crate::source::abridge;
use crate::value::Kind;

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
    let mut contents = Contents::read(run, &saved, &mut left_out).map_err(Rejection)?;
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
    drop_beyond_lists(run, &mut contents, &mut left_out);
    let mut new = old.clone();
    new.run.goal = goal.unwrap_or_else(|| {
        if saved.preset.is_some() {
            run.compiled().default_goal()
        } else {
            run.goal
        }
    });
    contents.place(&mut new);
    if drop_out_of_range(&new.run, &mut contents, &mut left_out) {
        contents.place(&mut new);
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
    new.messages.warnings = [contents.ambiguities.clone(), contradictions].concat();
    Ok(Restored {
        progress: new,
        left_out,
        ambiguities: contents.ambiguities,
        has_goal: goal.is_some(),
    })
}

/// The parts of a file that fit the program.
pub(crate) struct Contents {
    /// The givens, and then the answers in the order given.
    pub premises: Vec<Premise>,
    preset: usize,
    /// Those of the premises that were saved in reserve.
    reserved: HashSet<Slot>,
    pub about: Map<String, Json>,
    /// A sentence for each value that could have been read in another way.
    pub ambiguities: Vec<String>,
    /// Whether the file says for itself which of its facts are answers.
    has_history: bool,
}

impl Contents {
    /// The error is a sentence about the file.
    pub fn read(
        run: &Run,
        saved: &SavedFile,
        left_out: &mut Vec<String>,
    ) -> Result<Contents, String> {
        let mut reader = run.stored_reader();
        // `save` always writes a full stop for the point.
        if saved.preset.is_none() {
            reader.point = run.settings.point;
        }
        let (premises, preset) = reader.read_facts(&saved.facts, saved.preset, left_out);
        let mut contents = Contents {
            premises,
            preset,
            reserved: HashSet::default(),
            about: Map::new(),
            ambiguities: Vec::new(),
            has_history: saved.history.is_some(),
        };
        if let Some(history) = &saved.history {
            let (mut reserve, _) = reader.read_facts(&history.reserve, None, left_out);
            let in_force: HashSet<Slot> = contents.premises.iter().map(|it| it.slot).collect();
            reserve.retain(|premise| !in_force.contains(&premise.slot));
            contents.reserved.extend(reserve.iter().map(|it| it.slot));
            contents.premises.append(&mut reserve);
            contents.about.clone_from(&history.about);
            contents.sort(run, &history.order, saved.preset.unwrap_or_default());
        }
        if let ([], Some(first)) = (contents.premises.as_slice(), left_out.first()) {
            return Err(format!("None of its facts fits this program. {first}"));
        }
        // `save` writes null for an uncertain fact, so in its files a word is only a word.
        if saved.preset.is_none() {
            contents.ambiguities = givens::read_texts_as_cells(run, &mut contents.premises);
            contents.preset = contents.premises.len();
        }
        contents.ambiguities.extend(reader.warnings.take());
        Ok(contents)
    }

    /// Puts the premises in the order of these names, of which the first `givens` are givens.
    fn sort(&mut self, run: &Run, order: &[String], givens: usize) {
        let find = |name: &String| Some(run.slots().find(name, false).ok()?.slot);
        let places = order.iter().enumerate();
        let places: HashMap<Slot, usize> = places
            .filter_map(|(place, name)| Some((find(name)?, place)))
            .collect();
        // The object that holds a record's facts reads as a premise, though nobody gave one.
        let catalogue = &run.compiled().catalogue;
        self.premises.retain(|premise| {
            catalogue.kind(premise.slot.fact) != Kind::Record || places.contains_key(&premise.slot)
        });
        let place = |premise: &Premise| places.get(&premise.slot).copied().unwrap_or(usize::MAX);
        self.premises.sort_by_key(place);
        self.preset = (self.premises).partition_point(|premise| place(premise) < givens);
    }

    /// Starts `progress` again from these contents alone.
    fn place(&self, progress: &mut Progress) {
        let recalled = Answers::recall(progress.run.known(), &self.premises, &self.about);
        progress.answers = recalled.clone();
        progress.rebuild(&self.premises, self.preset);
        if self.has_history {
            return;
        }
        // Facts that the goal does not ask for were not saved from its questions, so the file was
        // written by hand or for other rules. Its facts are givens, as those of a bare object are.
        let unused = progress.answers.reserved();
        let unused: HashSet<Slot> = unused.iter().map(|premise| premise.slot).collect();
        let existences = existence(progress.run.slots(), &self.premises);
        let is_unasked = |(premise, existence): (&Premise, Existence)| {
            existence == Existence::Certain && unused.contains(&premise.slot)
        };
        if self.premises.iter().zip(existences).any(is_unasked) {
            progress.answers = recalled;
            progress.rebuild(&self.premises, self.premises.len());
        }
        // The file groups the answers by instance, which is not the order in which they were given.
        let in_force = progress.run.known().all_premises();
        let all = in_force.into_iter().chain(progress.answers.reserved());
        progress.answers.renumber(all.map(|premise| premise.slot));
    }

    /// Drops each premise for which `fault` gives a sentence, unless it was saved in reserve.
    fn drop_faulty(
        &mut self,
        left_out: &mut Vec<String>,
        mut fault: impl FnMut(usize, &Premise) -> Option<String>,
    ) {
        let preset = self.preset;
        for (index, premise) in std::mem::take(&mut self.premises).into_iter().enumerate() {
            if !self.reserved.contains(&premise.slot)
                && let Some(sentence) = fault(index, &premise)
            {
                left_out.push(sentence);
                self.preset -= usize::from(index < preset);
            } else {
                self.premises.push(premise);
            }
        }
    }
}

/// Drops the premises about instances that the others say are not there.
fn drop_beyond_lists(run: &Run, contents: &mut Contents, left_out: &mut Vec<String>) {
    let existences = existence(run.slots(), &contents.premises);
    contents.drop_faulty(left_out, |index, premise| {
        (existences[index] == Existence::RuledOut).then(|| {
            format!(
                "Not loaded: '{}', as there is no such instance.",
                abridge(&run.slots().name(premise.slot))
            )
        })
    });
}

/// Drops the premises that their ranges rule out, as far as those can be worked out yet.
/// Returns whether it dropped any.
fn drop_out_of_range(run: &Run, contents: &mut Contents, left_out: &mut Vec<String>) -> bool {
    let (count, mut scratch) = (contents.premises.len(), run.clone());
    contents.drop_faulty(left_out, |_, premise| {
        let rejection = givens::out_of_range(&mut scratch, premise)?;
        Some(format!(
            "Not loaded: {} for '{}'. {rejection}",
            abridge(&run.narrator().show(premise.slot.fact, &premise.value)),
            abridge(&run.slots().name(premise.slot))
        ))
    });
    contents.premises.len() < count
}
