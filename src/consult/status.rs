//! Where a consultation stands.

use crate::source::Diagnostic;

/// Where a [`Consultation`] stands.
#[non_exhaustive]
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    /// It needs an answer to [`Consultation::question`].
    Asking,
    /// The goal has run to its end, and [`Consultation::report`] is complete.
    Finished,
    /// The program ran `EXIT SESSION`.
    SessionEnded,
    /// The program ran `EXIT`.
    Exited,
    /// The program went wrong, for instance by dividing by zero. Answers can still be saved or
    /// forgotten.
    Failed(Diagnostic),
}
