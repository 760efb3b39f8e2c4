//! What the machine says about time. Without the `system` feature it is not asked: the present
//! moment is unknown, local time is UTC, and only the built-in zones are used.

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

/// The system's rules for an IANA zone, if its database is a later release than `built_in`.
#[cfg(feature = "system")]
pub(super) fn zone_file_newer_than(built_in: &str, zone: &str) -> Option<Vec<u8>> {
    use std::fs::{self, File};
    use std::io::{BufRead, BufReader};
    use std::path::PathBuf;

    let folder = std::env::var_os("TZDIR").unwrap_or_else(|| "/usr/share/zoneinfo".into());
    let folder = PathBuf::from(folder);
    // Linux names the release in the first line of `tzdata.zi`, and macOS in `+VERSION`.
    let first_line = ["tzdata.zi", "+VERSION"].iter().find_map(|name| {
        let file = File::open(folder.join(name)).ok()?;
        BufReader::new(file).lines().next()?.ok()
    })?;
    let release = first_line.trim_start_matches("# version ").trim();
    // A release is a year and then letters, so releases sort as text.
    if !release.starts_with(|first: char| first.is_ascii_digit()) || release <= built_in {
        return None;
    }
    fs::read(folder.join(zone)).ok()
}

#[cfg(not(feature = "system"))]
pub(super) fn zone_file_newer_than(_built_in: &str, _zone: &str) -> Option<Vec<u8>> {
    None
}
