//! Bounds on what a client may ask of the server. `docs/web.md` lists them for users.

use std::time::Duration;

pub(super) const CONNECTIONS: usize = 800;
pub(super) const HEADER_BYTES: usize = 64 << 10;
pub(super) const BODY_BYTES: usize = 256 << 10;
pub(super) const RESPONSE_BYTES: usize = 64 << 20;
pub(super) const PREMISES: usize = 2_000;
/// The most records in all of a consultation's lists. A client can ask for a long list in a few
/// bytes, so the limit on the body does not bound the work.
pub(super) const RECORDS: i64 = 10_000;
/// For the headers to arrive, on a new or idle connection, and then again for the body.
pub(super) const READ_TIME: Duration = Duration::from_secs(10);
/// For a worker to come free.
pub(super) const QUEUE_TIME: Duration = Duration::from_secs(10);
/// For replaying a request's answers.
pub(super) const WORK_TIME: Duration = Duration::from_secs(5);
/// From the start of a request until its response has been read.
pub(super) const EXCHANGE_TIME: Duration = Duration::from_secs(60);

/// How many requests may run rules at once: more than there are cores,
/// so that a few runaway rules leave room for everyone else.
pub(super) fn workers() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from) * 4
}
