//! The source of `today` and `now`.

use std::sync::OnceLock;

use chrono::{DateTime, NaiveDate, NaiveDateTime, Timelike, Utc};

use super::host::{Local, present_moment};
use super::time::{self, WrittenTime};
use super::{DateOrder, SECONDS_PER_DAY, Zone, date};
use crate::value::Value;
use crate::value::error::Unreadable;

/// The date and time of a consultation. It holds still.
#[derive(Clone, Debug)]
pub struct Clock {
    /// `None` in a build that has no clock to read.
    instant: Option<DateTime<Utc>>,
    /// Finding the local zone reads a file, so it waits until it is needed.
    local: OnceLock<NaiveDateTime>,
    today: Option<NaiveDate>,
    now: Option<WrittenTime>,
}

impl Clock {
    /// The present moment. Without the `system` feature, `today` and `now` are uncertain until they
    /// are fixed.
    pub fn system() -> Clock {
        Clock {
            instant: present_moment(),
            local: OnceLock::new(),
            today: None,
            now: None,
        }
    }

    /// Fixes `today` at a date such as `2021-07-01` or `1 July 2021`. The error says what is wrong.
    pub fn with_today(self, text: &str) -> Result<Clock, String> {
        match date::read(text.trim(), DateOrder::DayFirst) {
            Ok(today) => Ok(Clock {
                today: Some(today),
                ..self
            }),
            Err(error) => Err(explain(error, "a date such as 2021-07-01")),
        }
    }

    /// Fixes `now` at a time such as `14:30` or `2.30pm AEST`. The error says what is wrong.
    pub fn with_now(self, text: &str) -> Result<Clock, String> {
        match time::read(text.trim(), &Zone::find) {
            Ok(now) => Ok(Clock {
                now: Some(now),
                ..self
            }),
            Err(error) => Err(explain(error, "a time such as 14:30")),
        }
    }

    /// The same clock at another moment. What has been fixed stays so.
    pub(crate) fn at(self, instant: DateTime<Utc>) -> Clock {
        Clock {
            instant: Some(instant),
            local: OnceLock::new(),
            ..self
        }
    }

    pub(crate) fn today(&self) -> Value {
        if self.today.is_none() && self.instant.is_none() {
            return Value::Uncertain;
        }
        Value::Date(self.date())
    }

    /// The local time.
    pub(crate) fn now(&self) -> Value {
        if self.now.is_none() && self.instant.is_none() {
            return Value::Uncertain;
        }
        Value::Time(self.seconds())
    }

    pub(in crate::value) fn date(&self) -> NaiveDate {
        self.today.unwrap_or_else(|| self.local().date())
    }

    pub(in crate::value) fn seconds(&self) -> i64 {
        match self.now {
            Some(now) => now.in_zone(Zone::Local, self).rem_euclid(SECONDS_PER_DAY),
            None => self.local().num_seconds_from_midnight().into(),
        }
    }

    fn local(&self) -> NaiveDateTime {
        *self.local.get_or_init(|| {
            self.instant
                .unwrap_or_default()
                .with_timezone(&Local)
                .naive_local()
        })
    }
}

fn explain(error: Unreadable, wanted: &str) -> String {
    match error {
        Unreadable::Unrecognised => format!("expected {wanted}"),
        Unreadable::Impossible(reason) => format!("{reason}; expected {wanted}"),
    }
}
