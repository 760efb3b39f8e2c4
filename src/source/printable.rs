//! Making any text safe and short enough to show.

use std::borrow::Cow;

/// Replaces the control characters that a terminal would obey.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_command = |c: char| c.is_control() && c != '\n' && c != '\t';
    if text.contains(is_command) {
        Cow::Owned(text.replace(is_command, "\u{FFFD}"))
    } else {
        Cow::Borrowed(text)
    }
}

/// Shortens text that a message quotes, and makes it printable.
pub(crate) fn abridge(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 300;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => Cow::Owned(format!("{}…", printable(&text[..end]))),
        None => printable(text),
    }
}
