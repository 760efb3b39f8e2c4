pub(crate) mod case;
pub(crate) mod caseload;
pub(crate) mod scenario;
