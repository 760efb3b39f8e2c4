//! The protocol of `-j` and `-y`: events as JSON or YAML objects. See `docs/protocol.md`.
//!
//! A turn is all that `ys` says between two lines of input. `objects` turns each event into an
//! object. The channel keeps the objects until it needs a line, and then writes them followed by
//! `...`, which tells the client that it may stop reading and reply.

mod objects;

use std::io::{self, Write};

use serde_json::Value as Json;

use super::conversation::{Channel, Input, Lines};
use crate::consult::Event;
use crate::source::Diagnostic;
use crate::source::yaml;
pub(super) use objects::{diagnostic_object, event_object, event_objects};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Json,
    Yaml,
}

impl Encoding {
    /// Writes one turn to standard output, and flushes it.
    pub fn send(self, objects: impl IntoIterator<Item = Json>) -> io::Result<()> {
        let mut turn = String::new();
        for object in objects {
            match self {
                Encoding::Json => write_json(&mut turn, &object),
                Encoding::Yaml => yaml::write_document(&mut turn, &object),
            }
        }
        if turn.is_empty() {
            return Ok(());
        }
        turn.push_str("...\n");
        let mut out = io::stdout().lock();
        out.write_all(turn.as_bytes())?;
        out.flush()
    }
}

/// JSON lets U+007F to U+009F stand as they are, but a terminal would obey some of them.
fn write_json(out: &mut String, object: &Json) {
    for character in object.to_string().chars() {
        if character.is_control() {
            out.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            out.push(character);
        }
    }
    out.push('\n');
}

pub(super) struct ProtocolChannel {
    encoding: Encoding,
    lines: Lines,
    /// Held until the turn ends, so that an error which stops the program is part of it.
    turn: Vec<Json>,
}

impl ProtocolChannel {
    pub fn new(encoding: Encoding) -> ProtocolChannel {
        ProtocolChannel {
            encoding,
            lines: Lines::new(io::stdin()),
            turn: Vec::new(),
        }
    }
}

impl Channel for ProtocolChannel {
    fn show(&mut self, events: &[Event]) -> io::Result<()> {
        self.turn.extend(event_objects(events));
        Ok(())
    }

    fn fail(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        self.turn.push(diagnostic_object(diagnostic));
        self.flush()
    }

    fn read(&mut self) -> io::Result<Input> {
        self.flush()?;
        match self.lines.next() {
            // A client that hangs up with a turn unread resets its socket.
            Err(error) if error.kind() == io::ErrorKind::ConnectionReset => Ok(Input::Ended),
            line => Ok(line?.map_or(Input::Ended, Input::Line)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.encoding.send(self.turn.drain(..))
    }
}
