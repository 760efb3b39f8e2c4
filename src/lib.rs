//! An interpreter for yscript, the Rules-as-Code language.
//!
//! Load a [`Program`], then hold a [`Consultation`] with it:
//!
//! ```
//! use ys::{Consultation, Loader, Settings};
//!
//! let source = "RULE PROVIDES the fee is waived ONLY IF you are a student";
//! let program = Loader::new().text("fee.ys", source).load()?;
//! let mut consultation = Consultation::new(&program, Settings::default());
//! while let Some(question) = consultation.question() {
//!     assert_eq!(question.text, "Are you a student?");
//!     consultation.answer("yes")?;
//! }
//! assert_eq!(consultation.report(), "The fee is waived because you are a student.");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Dialogue`] adds the commands of the `ys` prompt, and turns each line into [`Event`]s.
//!
//! # Features
//!
//! All are on by default. With none, the library has no terminal, server, threads, clock or disk.
//!
//! | Feature | Adds |
//! |---|---|
//! | `system` | A working [`Disk`] and [`Clock::system`], and a second thread for checking large programs |
//! | `capi` | The C API, and `system` |
//! | `cli` | The `ys` and `trans` commands, and `system` |

#![warn(missing_docs)]
#![cfg_attr(
    not(all(feature = "capi", feature = "cli")),
    allow(
        dead_code,
        unused_imports,
        reason = "every layer has items that only a front end calls; the default build finds any that none does"
    )
)]

mod check;
mod compile;
mod consult;
mod document;
mod engine;
mod english;
#[cfg(any(feature = "capi", feature = "cli"))]
mod front;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(any(feature = "capi", feature = "cli"))]
mod inspect;
mod source;
mod syntax;
mod value;

pub use compile::{Loader, Program};
pub use consult::{
    Consultation, Dialogue, Ending, Event, Preview, Question, Rejection, Settings, Status,
};
#[doc(hidden)]
pub use english::explain_proposition;
#[doc(hidden)]
#[cfg(feature = "cli")]
pub use front::main;
pub use source::{Code, Diagnostic, Diagnostics, Disk, Files, Position, Severity};
pub use value::{Clock, DateOrder, Instance, Kind, List, Ranges, Value};
