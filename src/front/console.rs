//! Standard output and standard error, outside a conversation.

use std::io::{self, IsTerminal, Write};

use super::protocol::{Encoding, diagnostic_object};
use crate::source::{Code, Diagnostic, describe_io_error, printable};

/// Whether to colour what goes to a stream.
pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal()
        && !is_refused
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Turns an I/O error into a diagnostic. A closed pipe, as after `ys | head`, is no error, and gives
/// `otherwise`.
pub(super) fn unless_reader_left<T>(outcome: io::Result<T>, otherwise: T) -> Result<T, Diagnostic> {
    outcome.or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe | io::ErrorKind::ConnectionReset => Ok(otherwise),
        _ => Err(Diagnostic::general(
            Code::CannotWrite,
            format!("ys: can't read or write: {}", describe_io_error(&error)),
        )),
    })
}

#[derive(Clone, Copy, Default)]
pub(super) struct Console {
    /// Set when output is for a program and not a person.
    pub encoding: Option<Encoding>,
}

impl Console {
    pub fn print(self, text: &str) -> Result<(), Diagnostic> {
        let mut out = io::stdout().lock();
        unless_reader_left(
            out.write_all(printable(text).as_bytes())
                .and_then(|()| out.flush()),
            (),
        )
    }

    /// Reports what has stopped `ys`: in the protocol if there is one, and else on standard error.
    pub fn fail(self, diagnostics: &[Diagnostic]) {
        let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics
            .iter()
            .partition(|diagnostic| diagnostic.is_error());
        match self
            .encoding
            .map(|encoding| encoding.send(errors.into_iter().map(diagnostic_object)))
        {
            Some(Ok(())) => self.warn(warnings),
            _ => self.warn(diagnostics),
        }
    }

    pub fn warn<'a>(self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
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
}
