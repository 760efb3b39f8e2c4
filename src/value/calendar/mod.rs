//! Dates, times of day, zones and calendar years.
//!
//! A date is held as a Gregorian day, and a time as seconds from midnight, whatever calendar or
//! style they are written in. Comparing them is then simple, and the work lies in the text:
//!
//! - `date`, `time` and `year` read the common forms. `date` and `year` also do the arithmetic.
//! - `date_style` and `time_style` show a value in an author's `STYLE`, which `pattern` splits into
//!   parts. An answer is read in that style first, and then in the common forms.
//! - `scheme` converts to and from other calendars, and `scheme_text` reads and shows them.
//! - `zone` converts times between zones. An offset depends on the date, which `clock` supplies
//!   along with `today` and `now`. `place` looks it up in the IANA database.

mod clock;
pub(super) mod date;
mod date_style;
mod host;
mod pattern;
mod place;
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
