pub(super) mod canonical;
mod contractions;
mod existence;
mod fast_path;
mod polarity;
pub(super) mod respellings;
