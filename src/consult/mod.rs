//! Answers in; questions, explanations, reports and messages out. Knows no terminal or wire format.

mod attachments;
mod cases;
mod consultation;
mod event;
mod facts;
mod input;
mod interview;
mod rejection;
mod settings;
mod state;
mod text;

pub(crate) use crate::engine::{Coverage, Slot};
pub(crate) use attachments::job::Request;
pub(crate) use attachments::product::Product;
pub(crate) use cases::{caseload, scenario};
pub use consultation::{Consultation, Status};
pub use event::Event;
pub(crate) use event::option_letter;
pub(crate) use facts::json::to_json;
pub(crate) use interview::collector::{Collected, Collector};
pub(crate) use interview::dialogue::commands::COMMAND_WORDS;
pub(crate) use interview::dialogue::may_replace;
pub use interview::dialogue::{Dialogue, Ending};
pub(crate) use interview::lookups::check_kind;
pub(crate) use interview::replay;
pub use rejection::Rejection;
pub use settings::Settings;
pub(crate) use text::duties::Milestone;
pub use text::explanations::Preview;
pub use text::questions::Question;
pub(crate) use text::wording::translations;
