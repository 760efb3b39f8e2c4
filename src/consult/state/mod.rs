//! All that changes as a consultation goes on. It is in layers so that each driver carries only
//! what it needs: a batch case has just a `Run`.
//!
//! 1. `run` has the engine's machine, and lends views of it to `facts`, `text` and `input`.
//! 2. `messages` and `answer_count` remember what a person has been told, and how many answers they
//!    have given.
//! 3. `topic` and `answers` remember what each answer was about, and keep in reserve those that are
//!    not being asked for.
//! 4. `progress` joins those, and starts again when an answer is forgotten or the goal changes.
//! 5. `save` writes a `Progress` as saved facts, and `load` makes a new one from them.
//! 6. `givens` has what `load`, batch rows and scenarios share: their facts are all in place before any
//!    rule runs. `overwriters` tells which values an unfinished goal could yet change.

pub(super) mod answer_count;
pub(super) mod answers;
pub(super) mod givens;
pub(super) mod load;
pub(super) mod messages;
pub(super) mod overwriters;
pub(super) mod progress;
pub(super) mod run;
pub(super) mod save;
mod topic;
