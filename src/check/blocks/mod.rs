//! Checks declarations and rules.

pub(super) mod declarations;
pub(super) mod duties;
pub(super) mod examples;
pub(super) mod records;
pub(super) mod statements;
