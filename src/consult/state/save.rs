//! Writes a consultation as saved facts, with whatever else it takes to go on from the same place.

use super::progress::Progress;
use crate::consult::facts::saved::{History, parse_saved, write_saved};

pub(crate) fn save(progress: &Progress) -> String {
    let (run, answers) = (&progress.run, &progress.answers);
    let (known, reserve) = (run.known(), answers.reserved());
    let in_force = known.all_premises();
    let mut all = [in_force.as_slice(), &reserve].concat();
    all[known.store.preset()..].sort_by_key(|premise| answers.time(premise.slot));
    let about = answers.about(known, &all);
    if all == in_force && about.is_empty() {
        let plain = write_saved(known, run.goal, None);
        if leads_back(progress, &plain) {
            return plain;
        }
    }
    let name = |slot| known.slots().name(slot);
    let history = History {
        order: all.iter().map(|premise| name(premise.slot)).collect(),
        reserve: (reserve.iter())
            .map(|premise| {
                (
                    name(premise.slot),
                    known.stored(premise.slot, &premise.value),
                )
            })
            .collect(),
        about,
    };
    write_saved(known, run.goal, Some(history))
}

/// Whether the facts in `json` alone lead to the same premises. They do not if an attachment, and not
/// the goal, asked for some of them.
fn leads_back(progress: &Progress, json: &str) -> bool {
    let Ok(saved) = parse_saved(json) else {
        return false;
    };
    let run = &progress.run;
    let reader = run.stored_reader();
    let (premises, preset) = reader.read_facts(&saved.facts, saved.preset, &mut Vec::new());
    let mut copy = progress.clone();
    copy.rebuild(&premises, preset);
    preset == run.machine.store.preset()
        && copy.answers.reserved().is_empty()
        && copy.run.known().all_premises() == run.known().all_premises()
}
