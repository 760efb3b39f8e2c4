//! The machine and its instructions.

pub(super) mod bookmarks;
pub(super) mod control;
pub(super) mod coverage;
pub(super) mod frames;
pub(super) mod interpreter;
pub(super) mod operands;
pub(super) mod output;
pub(super) mod ranges;
pub(super) mod texts;
pub(super) mod unattended;
pub(super) mod why;
