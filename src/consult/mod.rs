//! Answers in; questions, explanations, reports and messages out. Knows no terminal or wire format.

mod answers;
mod attachments;
mod cast;
mod commands;
mod consultation;
mod dialogue;
mod documents;
mod errand;
mod event;
mod explanations;
mod messages;
mod narrator;
mod questions;
mod report;
mod saved;
mod settings;
mod watch;
mod wording;

pub use answers::Rejection;
pub(crate) use commands::COMMAND_WORDS;
pub use consultation::{Consultation, Status};
pub use dialogue::{Dialogue, Ending};
pub use event::Event;
pub(crate) use event::option_letter;
pub use explanations::Preview;
pub use questions::Question;
pub use settings::Settings;
pub(crate) use wording::translations;
