//! What the machine says about time. Without the `system` feature it is not asked: the present
//! moment is unknown, and local time is UTC.

#[cfg(feature = "system")]
pub(super) use chrono::Local;
#[cfg(not(feature = "system"))]
pub(super) use chrono::Utc as Local;
use chrono::{DateTime, Utc};

#[cfg(feature = "system")]
pub(super) fn present_moment() -> Option<DateTime<Utc>> {
    Some(Utc::now())
}

#[cfg(not(feature = "system"))]
pub(super) fn present_moment() -> Option<DateTime<Utc>> {
    None
}
