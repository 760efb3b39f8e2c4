pub(super) mod compounds;
mod mentions;
pub(super) mod personal_details;
pub(super) mod pronouns;
