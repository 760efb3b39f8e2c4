//! Dates, times of day, zones and calendar years.

mod clock;
pub(super) mod date;
mod date_style;
mod pattern;
mod scheme;
mod scheme_text;
pub(super) mod time;
mod time_style;
pub(super) mod year;
mod zone;

pub use clock::Clock;
pub use date::DateOrder;
pub(super) use date_style::DateStyle;
pub(super) use scheme::Scheme;
pub(super) use scheme_text::WrittenDays;
pub(super) use time_style::TimeStyle;
pub(super) use zone::Zone;

pub(super) const SECONDS_PER_DAY: i64 = 86_400;
