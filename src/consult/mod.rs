//! Answers in; questions, explanations, reports and messages out. Knows no terminal or wire format.
//!
//! Each group imports only from those before it, and from the file that defines a name, never
//! through a `mod.rs`. `tests/layers.rs` checks this, and that no files import one another in a
//! circle.
//!
//! 1. `settings`, `rejection`, `question`, `status`, `event` and `preview`: plain public data.
//! 2. `facts`: names for facts, a view of what is known, and JSON.
//! 3. `text`: questions, explanations and reports in English.
//! 4. `input`: typed answers and saved values, read and checked.
//! 5. `state`: the running machine, and how far a person has got.
//! 6. `attachments`: reports, documents and templates that may need questions of their own.
//! 7. `consultation`: the public type that joins all of the above.
//! 8. `cases`: the drivers that give every fact at the start (batch and test scenarios).
//! 9. `interview`: the drivers that give each answer when it is asked for.

mod attachments;
mod cases;
mod consultation;
mod event;
mod facts;
mod input;
mod interview;
mod preview;
mod question;
mod rejection;
mod settings;
mod state;
mod status;
mod text;

pub(crate) use crate::engine::{Coverage, Slot};
pub(crate) use attachments::product::Product;
pub(crate) use attachments::request::Request;
pub(crate) use cases::{caseload, scenario};
pub use consultation::Consultation;
pub use event::Event;
pub(crate) use event::option_letter;
pub(crate) use facts::json::to_json;
pub(crate) use interview::collector::{Collected, Collector};
pub(crate) use interview::dialogue::COMMAND_WORDS;
pub use interview::dialogue::{Dialogue, Ending};
pub(crate) use interview::dialogue::{Reminders, may_replace};
pub(crate) use interview::lookups::check_kind;
pub(crate) use interview::replay;
pub(crate) use interview::trial::Trial;
pub use preview::Preview;
pub use question::Question;
pub use rejection::Rejection;
pub use settings::Settings;
pub(crate) use settings::TimeLimit;
pub use status::Status;
pub(crate) use text::timeline::Milestone;

pub(crate) use text::wording::{question_for_name, translations};
