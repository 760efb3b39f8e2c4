pub(crate) mod changes;
pub(crate) mod json;
pub(crate) mod saved;
pub(crate) mod slots;
pub(crate) mod values;
