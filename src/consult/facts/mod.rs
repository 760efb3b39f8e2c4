//! Names facts, reads what is known of them, and writes them as JSON. Nothing here runs a rule or
//! makes a sentence, so every other folder can use it.
//!
//! 1. `values` and `ranges` are rules about one value.
//! 2. `slots` and `goal` give the names by which files and requests refer to facts and goals.
//! 3. `json` puts each instance's facts inside its object, and `existence` tells whether the
//!    instances that some premises are about exist.
//! 4. `known` is the view of one consultation's facts, and `changes` notices new values among them.
//! 5. `saved` parses and writes files of saved facts.

pub(super) mod changes;
pub(super) mod existence;
pub(super) mod goal;
pub(super) mod json;
pub(super) mod known;
pub(super) mod ranges;
pub(super) mod saved;
pub(super) mod slots;
pub(super) mod values;
