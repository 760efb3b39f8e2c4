//! Answers from a pipe or file. They are echoed, so that the output reads as a transcript.

use std::io::{self, Write};

use super::PROMPT;
use super::layout::EventText;
use crate::consult::{Event, Reminders};
use crate::front::console::wants_colour;
use crate::front::conversation::{Channel, Input, Lines};
use crate::source::{clean, printable};

/// Output is written once this much is waiting, or when someone may be waiting for it.
const BATCH_BYTES: usize = 1 << 16;

pub(super) struct Transcript {
    lines: Lines,
    layout: EventText,
}

impl Transcript {
    pub fn new(lines: Lines) -> Transcript {
        let mut layout = EventText::default();
        layout.width =
            terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        layout.coloured = wants_colour(&io::stdout());
        Transcript { lines, layout }
    }
}

impl Channel for Transcript {
    fn show(&mut self, events: &[Event]) -> io::Result<()> {
        for event in events {
            self.layout.event(event);
            if self.layout.text.len() > BATCH_BYTES {
                self.flush()?;
            }
        }
        Ok(())
    }

    fn reminders(&self) -> Reminders {
        Reminders::AfterRefusals
    }

    fn read(&mut self) -> io::Result<Input> {
        self.layout.text.push_str(PROMPT);
        if !self.lines.is_ready() || self.layout.text.len() > BATCH_BYTES {
            self.flush()?;
        }
        let line = self.lines.next()?;
        self.layout.text.extend([
            &printable(&clean(line.as_deref().unwrap_or_default())),
            "\n",
        ]);
        Ok(line.map_or(Input::Ended, Input::Line))
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(self.layout.text.as_bytes())?;
        self.layout.text.clear();
        out.flush()
    }
}
