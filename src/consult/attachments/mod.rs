pub(crate) mod job;
pub(crate) mod offers;
pub(crate) mod product;
pub(crate) mod template;
