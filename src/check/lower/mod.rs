//! Rewrites the syntax tree before any fact is made.

pub(super) mod contexts;
pub(super) mod duties;
pub(super) mod generics;
pub(super) mod old_brackets;
pub(super) mod records;
