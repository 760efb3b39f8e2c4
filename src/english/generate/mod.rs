pub(super) mod duties;
pub(super) mod forms;
pub(super) mod lists;
pub(super) mod sentences;
