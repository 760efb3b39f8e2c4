//! Makes reports, documents and filled templates. Making one may take further questions, so the
//! work is kept as a job that can stop and go on.
//!
//! 1. `offers` notices that a fact with an attachment has gained a value.
//! 2. `queue` holds the offer until `request` says that the goal can no longer change what is in
//!    it.
//! 3. `job` makes it on a copy of the goal's machine, with `template` to fill a template.
//! 4. `product` is the result. Showing or saving it is left to the driver.

pub(super) mod job;
pub(super) mod offers;
pub(super) mod product;
pub(super) mod queue;
pub(super) mod request;
pub(super) mod template;
