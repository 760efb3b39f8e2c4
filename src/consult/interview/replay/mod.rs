//! A consultation rebuilt from answers that the caller keeps, for a front end with no memory.
//!
//! An answer is given only when its fact is asked, and only once. So after an earlier answer has
//! changed, a later one cannot override what a rule now concludes or escape its present range, and
//! a program that forgets a fact asks for it again.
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
pub(crate) use stored_answers::read_saved;

pub(crate) use crate::consult::facts::goal::Goal;
pub(crate) use crate::consult::text::reasons::Reasons;
