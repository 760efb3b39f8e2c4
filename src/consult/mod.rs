//! Answers in; questions, explanations, reports and messages out. Knows no terminal or wire format.

mod answers;
mod attachments;
pub(crate) mod caseload;
mod cast;
mod commands;
mod consultation;
mod courier;
mod dialogue;
mod documents;
mod errand;
mod event;
mod explanations;
mod lookups;
mod messages;
mod narrator;
mod questions;
mod report;
mod saved;
mod settings;
mod unattended;
mod wording;

pub use answers::Rejection;
pub(crate) use commands::COMMAND_WORDS;
pub use consultation::{Consultation, Status};
pub(crate) use courier::{Courier, Delivery};
pub(crate) use dialogue::may_replace;
pub use dialogue::{Dialogue, Ending};
pub(crate) use documents::Product;
pub(crate) use errand::Request;
pub use event::Event;
pub(crate) use event::option_letter;
pub use explanations::Preview;
pub(crate) use lookups::check_kind;
pub use questions::Question;
pub use settings::Settings;
pub(crate) use wording::translations;
