//! Standard output and standard error, outside a conversation.

use std::io::{self, IsTerminal, Write};

use crate::source::{Diagnostic, printable};

/// Whether to colour what goes to a stream.
pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal()
        && !is_refused
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub(super) fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(printable(text).as_bytes())?;
    out.flush()
}

pub(super) fn complain<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
    let mut diagnostics = diagnostics.into_iter().peekable();
    if diagnostics.peek().is_none() {
        return;
    }
    let coloured = wants_colour(&io::stderr());
    let (bold, plain) = if coloured {
        ("\x1b[1m", "\x1b[0m")
    } else {
        ("", "")
    };
    let mut out = io::BufWriter::new(io::stderr().lock());
    for diagnostic in diagnostics {
        let text = format!(
            "{bold}{}{plain}\n{}",
            diagnostic.headline(),
            diagnostic.details(coloured)
        );
        // If standard error is closed there is nobody left to tell.
        if writeln!(out, "{}\n", text.trim_end()).is_err() {
            return;
        }
    }
}
