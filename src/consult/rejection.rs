//! The error for input that was not taken.

use std::fmt;

/// Why an answer or a set of saved facts was not taken, in words for the person who gave it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(crate) String);

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Rejection {}

impl Rejection {
    /// The same complaint as a clause for an author or a spreadsheet's owner, who supplied the value
    /// in a file and was not asked to "respond".
    pub(crate) fn as_clause(&self) -> String {
        let clause = self.0.replacen("Please respond with", "it needs", 1);
        let clause = clause.replacen("The value must", "the value must", 1);
        clause.trim_end_matches('.').to_owned()
    }
}
