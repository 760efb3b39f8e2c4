//! Helps a consultation refer to a named subject, such as "the tenant", by name or by pronoun.
//!
//! A mention is a place where the subject's description appears in a clause.
//!
//! 1. When a program loads, `compounds` rejects what only looks like a mention: "the child" in
//!    "the child support agency".
//! 2. When a clause is shown, `pronouns` chooses "she", "her" or "herself" for a mention. It gives
//!    none where a pronoun could be wrong, since the name is always safe.
//!
//! Both use `mentions`, which makes a mention into one token and parses the clause round it, even
//! if the clause is a question. `personal_details` reads answers about a title or a gender,
//! and `name_parts` finds the surname that goes with a title.

pub(super) mod compounds;
mod mentions;
pub(super) mod name_parts;
pub(super) mod personal_details;
pub(super) mod pronouns;
