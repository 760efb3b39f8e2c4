//! A consultation rebuilt from answers that the caller keeps, for a front end with no memory.
//!
//! The caller's answers start in the consultation's reserve, as they do after `forget`. A replay takes
//! them out one at a time, so that it can stop at any question and keep to its budget.
//!
//! 1. `stored_answers` reads the caller's answers.
//! 2. `steps` gives them as they are asked for, after `form` has checked each.
//! 3. `documents` keeps the attachments that are made on the way.
//! 4. `prompt` describes the question at which the replay stops.

mod documents;
mod form;
mod prompt;
mod steps;
mod stored_answers;

pub(crate) use documents::TitledProduct;
pub(crate) use form::Reply;
pub(crate) use prompt::Prompt;
pub(crate) use steps::{Abandoned, Budget, Move, Replay};
pub(crate) use stored_answers::{Kept, read_saved};

pub(crate) use crate::consult::facts::goal::Goal;
pub(crate) use crate::consult::text::reasons::Reasons;
