pub(crate) mod collector;
pub(crate) mod dialogue;
pub(crate) mod lookups;
pub(crate) mod replay;
pub(crate) mod trial;
