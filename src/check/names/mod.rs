//! Works out what each name means.

pub(super) mod facts;
pub(super) mod grouping;
pub(super) mod lookup;
pub(super) mod mentions;
pub(super) mod rules;
pub(super) mod spellings;
pub(super) mod subjects;
pub(super) mod suggest;
