//! Test scenarios: facts to give, and conclusions to expect. `docs/assurance.md` has the format.

mod facts;
mod judge;
mod read;
mod save;

pub(crate) use read::read;
pub(super) use save::append;

use super::Settings;
use crate::check::model::RuleId;
use crate::engine::{Premise, Roster, Slot};

pub(crate) struct Scenario {
    pub name: String,
    pub line: usize,
    goal: RuleId,
    settings: Settings,
    /// Numbers the instances that its facts are about.
    roster: Roster,
    given: Vec<Premise>,
    /// A list of records may be expected by its length, and it or a record by name.
    expected: Vec<Premise>,
    asks: Option<Asks>,
}

/// The next question, by its fact or in its own words.
enum Asks {
    Fact(Slot),
    Words(String),
}
