pub(crate) mod duties;
pub(crate) mod explanations;
pub(crate) mod narrator;
pub(crate) mod questions;
pub(crate) mod report;
pub(crate) mod subject_names;
pub(crate) mod wording;
