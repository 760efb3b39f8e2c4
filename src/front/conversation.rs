//! The loop that every line-based front end shares.

use std::io::{self, BufRead, BufReader, Read};

use super::console::Console;
use crate::consult::{Dialogue, Ending, Event, Reminders};
use crate::source::{Code, Diagnostic, Disk, decode, is_utf16, limits};

/// How a run of `ys` ended, which decides its exit status.
pub(super) enum Outcome {
    Done,
    /// The cause has already been printed.
    Failed,
    /// Input ended while an answer was needed.
    InputEnded,
    Interrupted,
}

pub(super) enum Input {
    Line(String),
    Ended,
    Interrupted,
}

/// Where events go and lines come from.
pub(super) trait Channel {
    fn show(&mut self, events: &[Event]) -> io::Result<()>;

    fn reminders(&self) -> Reminders {
        Reminders::Never
    }

    /// Reports the error that has stopped the program.
    fn fail(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        self.flush()?;
        Console::default().warn([diagnostic]);
        Ok(())
    }

    fn read(&mut self) -> io::Result<Input>;

    fn flush(&mut self) -> io::Result<()>;
}

/// Shows the events and reads the replies until the dialogue or the input ends.
pub(super) fn converse(dialogue: &mut Dialogue, channel: &mut dyn Channel) -> io::Result<Outcome> {
    dialogue.set_reminders(channel.reminders());
    show(channel, &dialogue.start())?;
    let outcome = loop {
        match dialogue.ending() {
            Some(Ending::Failed(diagnostic)) => {
                return channel.fail(diagnostic).map(|()| Outcome::Failed);
            }
            Some(Ending::Done) => break Outcome::Done,
            None => {}
        }
        match channel.read()? {
            Input::Line(line) => show(channel, &dialogue.respond(&line))?,
            Input::Ended if dialogue.is_unfinished() => break Outcome::InputEnded,
            Input::Ended => break Outcome::Done,
            Input::Interrupted => break Outcome::Interrupted,
        }
    };
    channel.flush().map(|()| outcome)
}

/// Shows the events, after writing the warnings among them to standard error.
fn show(channel: &mut dyn Channel, events: &[Event]) -> io::Result<()> {
    for event in events {
        if let Event::Warning(text) = event {
            channel.flush()?;
            Console::default()
                .warn([&Diagnostic::general(Code::SuspectGiven, text).into_warning()]);
        }
    }
    channel.show(events)
}

/// Lines from a pipe or a file, in any encoding that [`decode`] knows.
pub(super) struct Lines {
    input: BufReader<Box<dyn Read>>,
    is_first: bool,
    /// Whether the last line ended in CR, so that an LF next is part of that ending.
    follows_return: bool,
}

impl Lines {
    pub fn new(input: impl Read + 'static) -> Lines {
        Lines {
            input: BufReader::with_capacity(1 << 16, Box::new(input)),
            is_first: true,
            follows_return: false,
        }
    }

    /// Whether the next line can be had without waiting, so that output need not be flushed yet.
    pub fn is_ready(&self) -> bool {
        let mut waiting = self
            .input
            .buffer()
            .iter()
            .skip(usize::from(self.follows_return));
        waiting.any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// A line that is too long is cut just past the limit, so that it is refused as an answer.
    pub fn next(&mut self) -> io::Result<Option<String>> {
        if std::mem::take(&mut self.is_first) {
            self.convert_utf16()?;
        }
        if std::mem::take(&mut self.follows_return) && self.input.fill_buf()?.starts_with(b"\n") {
            self.input.consume(1);
        }
        let (mut line, mut length) = (Vec::new(), 0);
        loop {
            let waiting = self.input.fill_buf()?;
            if waiting.is_empty() && length == 0 {
                return Ok(None);
            }
            let end = memchr::memchr2(b'\n', b'\r', waiting);
            let taken = end.unwrap_or(waiting.len());
            let room = limits::ANSWER_BYTES + 1 - line.len();
            line.extend_from_slice(&waiting[..taken.min(room)]);
            self.follows_return = end.is_some_and(|end| waiting[end] == b'\r');
            self.input.consume(taken + usize::from(end.is_some()));
            length += taken;
            if end.is_some() || taken == 0 {
                break;
            }
            if length > limits::SOURCE_BYTES {
                let limit = limits::SOURCE_BYTES >> 20;
                return Err(io::Error::other(format!(
                    "a line of input has not ended after {limit} MiB"
                )));
            }
        }
        Ok(Some(String::from_utf8(line).unwrap_or_else(|error| {
            let lossy = String::from_utf8_lossy(error.as_bytes()).into_owned();
            if length > limits::ANSWER_BYTES {
                return lossy;
            }
            decode(error.into_bytes()).unwrap_or(lossy)
        })))
    }

    /// If the input is UTF-16, reads all of it and converts it. Such input is always a saved file and
    /// never a live client, so waiting for its end blocks nobody.
    fn convert_utf16(&mut self) -> io::Result<()> {
        if is_utf16(self.input.fill_buf()?) {
            let text = decode(Disk::read_all(&mut self.input, 0)?)
                .map_err(|fault| io::Error::other(fault.cause))?;
            self.input = BufReader::new(Box::new(io::Cursor::new(text)));
        }
        Ok(())
    }
}
