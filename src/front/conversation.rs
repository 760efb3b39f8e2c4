//! The loop that every line-based front end shares.

use std::io::{self, BufRead, BufReader, Read};

use super::console::Console;
use crate::consult::{Dialogue, Ending, Event};
use crate::source::{Diagnostic, Disk, decode, limits};

pub(super) enum Outcome {
    Done,
    /// The cause has been reported.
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

    /// Reports the error that has stopped the program.
    fn fail(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        self.flush()?;
        Console::default().warn([diagnostic]);
        Ok(())
    }

    fn read(&mut self) -> io::Result<Input>;

    fn flush(&mut self) -> io::Result<()>;
}

pub(super) fn converse(dialogue: &mut Dialogue, channel: &mut dyn Channel) -> io::Result<Outcome> {
    channel.show(&dialogue.start())?;
    let outcome = loop {
        match dialogue.ending() {
            Some(Ending::Failed(diagnostic)) => {
                return channel.fail(diagnostic).map(|()| Outcome::Failed);
            }
            Some(Ending::Done) => break Outcome::Done,
            None => {}
        }
        match channel.read()? {
            Input::Line(line) => channel.show(&dialogue.respond(&line))?,
            Input::Ended if dialogue.is_unfinished() => break Outcome::InputEnded,
            Input::Ended => break Outcome::Done,
            Input::Interrupted => break Outcome::Interrupted,
        }
    };
    channel.flush().map(|()| outcome)
}

/// Lines from a pipe or a file, in any encoding that the one reader knows.
pub(super) struct Lines {
    input: BufReader<Box<dyn Read>>,
    is_first: bool,
}

impl Lines {
    pub fn new(input: impl Read + 'static) -> Lines {
        Lines {
            input: BufReader::with_capacity(1 << 16, Box::new(input)),
            is_first: true,
        }
    }

    /// Whether the next line can be had without waiting, so that output need not be flushed yet.
    pub fn is_ready(&self) -> bool {
        self.input.buffer().contains(&b'\n')
    }

    /// A line that is too long is cut just past the limit, so that it is refused as an answer.
    pub fn next(&mut self) -> io::Result<Option<String>> {
        if std::mem::take(&mut self.is_first) {
            self.convert_utf16()?;
        }
        let mut line = Vec::new();
        if self
            .input
            .by_ref()
            .take(limits::ANSWER_BYTES as u64 + 2)
            .read_until(b'\n', &mut line)?
            == 0
        {
            return Ok(None);
        }
        if line.pop_if(|last| *last == b'\n').is_none() && line.len() > limits::ANSWER_BYTES {
            self.input.skip_until(b'\n')?;
        }
        line.pop_if(|last| *last == b'\r');
        Ok(Some(String::from_utf8(line).unwrap_or_else(|error| {
            let lossy = String::from_utf8_lossy(error.as_bytes()).into_owned();
            decode(error.into_bytes()).unwrap_or(lossy)
        })))
    }

    /// Only a saved file starts with a UTF-16 mark, so it is safe to wait for all of it.
    fn convert_utf16(&mut self) -> io::Result<()> {
        if matches!(self.input.fill_buf()?, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            let text = decode(Disk::read_all(&mut self.input, 0)?)
                .map_err(|fault| io::Error::other(fault.cause))?;
            self.input = BufReader::new(Box::new(io::Cursor::new(text)));
        }
        Ok(())
    }
}
