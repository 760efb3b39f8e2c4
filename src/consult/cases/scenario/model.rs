//! One scenario, once its names have been matched with the program.

use foldhash::HashMap;

use crate::check::model::RuleId;
use crate::consult::settings::Settings;
use crate::engine::{InstanceTable, Premise, Slot};

pub(crate) struct Scenario {
    pub name: String,
    pub line: usize,
    pub(super) goal: RuleId,
    pub(super) settings: Settings,
    /// Numbers the instances that its facts are about.
    pub(super) instance_table: InstanceTable,
    pub(super) given: Vec<Premise>,
    /// The value expected of a list of records may be its length, and an instance is given by its name.
    pub(super) expected: Vec<Premise>,
    /// The text of each expected value, or of each of its items, which shows its decimal places.
    pub(super) written: HashMap<Slot, Vec<String>>,
    pub(super) asks: Option<Asks>,
}

/// The next question, by its fact or in its own words.
pub(super) enum Asks {
    Fact(Slot),
    Words(String),
}
