//! What a consultation depends on besides its program and its answers.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::source::limits;
use crate::value::{Clock, DateOrder, Point};

/// How a consultation runs. Start from `Settings::default()` and change what you need.
#[non_exhaustive]
#[derive(Clone, Debug)]
pub struct Settings {
    /// Gives `today` and `now`. Without one, the system clock is read when the consultation starts.
    pub clock: Option<Clock>,
    /// Fixes each `random`. Without one, each consultation draws its own.
    pub seed: Option<u64>,
    /// How an answer such as `5/3/2020` is read.
    pub date_order: DateOrder,
    /// The most work that may be done between two questions.
    pub max_steps: u64,
    /// Whether to describe each firing and conclusion in a verbose event.
    pub verbose: bool,
    pub(crate) time_limit: Option<TimeLimit>,
    /// The decimal mark in a facts file that was written by hand, if the user has named one.
    pub(crate) point: Option<Point>,
}

/// Tells whether the time allowed has run out. A front end supplies it, since the core has no clock.
#[derive(Clone)]
pub(crate) struct TimeLimit(pub Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for TimeLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("TimeLimit")
    }
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            clock: None,
            seed: None,
            date_order: DateOrder::default(),
            max_steps: limits::DEFAULT_STEPS,
            verbose: false,
            time_limit: None,
            point: None,
        }
    }
}
