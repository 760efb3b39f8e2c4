//! Test scenarios: facts to give, and conclusions to expect. `docs/assurance.md` has the format.

mod judge;
mod read;
mod save;

pub(crate) use read::read;
pub(super) use save::append;

use super::Settings;
use crate::check::model::{FactId, RuleId};
use crate::engine::Premise;

pub(crate) struct Scenario {
    pub name: String,
    pub line: usize,
    goal: RuleId,
    settings: Settings,
    given: Vec<Premise>,
    expected: Vec<Premise>,
    asks: Option<Asks>,
}

/// The next question, by its fact or in its own words.
enum Asks {
    Fact(FactId),
    Words(String),
}
