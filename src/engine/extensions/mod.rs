//! The instructions of the extensions.

pub(super) mod duties;
pub(super) mod records;
pub(super) mod rule_sets;
