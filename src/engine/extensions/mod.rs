//! The instructions of the records and obligations extensions.
//!
//! `records` makes instances and changes scope, `lists` goes through a list, `uncertain_lists` stands in
//! for a loop that cannot run, and `notes` attaches values
//! to a conclusion. `rule_sets` applies a rule to arguments, which it keeps in `locals`. `duties` uses the
//! same locals to carry where a chain of duties stands.
//!
//! The interpreter's calls into these modules are never inlined, so a program that uses no extension
//! pays nothing for them.

pub(super) mod duties;
pub(super) mod lists;
pub(super) mod locals;
pub(super) mod notes;
pub(super) mod records;
pub(super) mod rule_sets;
pub(super) mod uncertain_lists;
