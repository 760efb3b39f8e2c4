//! Counts the answers that a person is shown, so that each question has its number.

use crate::consult::facts::known::Known;
use crate::engine::{EntryId, Mark, Source};

/// The last count and where in the store it was made. Counting only the entries added since keeps a
/// long consultation linear.
#[derive(Clone, Debug, Default)]
pub(crate) struct AnswerCount(Option<(Mark, usize)>);

impl AnswerCount {
    pub fn update(&mut self, known: Known) {
        self.0 = Some((known.store.mark(), self.get(known)));
    }

    pub fn get(&self, known: Known) -> usize {
        let store = known.store;
        if !known.program.has_system_facts {
            return store.premises().len();
        }
        let is_counted = |&entry: &EntryId| {
            store.entry(entry).source == Source::Premise && known.is_listed(entry)
        };
        self.0
            .and_then(|(mark, count)| {
                Some(count + store.added_since(mark)?.filter(is_counted).count())
            })
            .unwrap_or_else(|| known.listed_premises().count())
    }
}
