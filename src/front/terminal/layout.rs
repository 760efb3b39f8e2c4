//! Lays events out as lines of text.

use std::borrow::Cow;

use crate::consult::{Event, Question, option_letter};
use crate::front::wrap::{width_of, wrap};
use crate::source::printable;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tone {
    Plain,
    Strong,
    Faint,
    Alert,
}

#[derive(Default)]
pub(super) struct EventText {
    /// `None` leaves lines unwrapped.
    pub width: Option<usize>,
    pub coloured: bool,
    pub text: String,
    last_was_verbose: bool,
    last_was_report: bool,
}

impl EventText {
    pub fn event(&mut self, event: &Event) {
        let is_report = matches!(event, Event::Report(_));
        let follows_report = std::mem::replace(&mut self.last_was_report, is_report);
        // A report ends with its own doubts.
        if follows_report && matches!(event, Event::Doubts { .. }) {
            return;
        }
        let is_verbose = matches!(event, Event::Verbose { .. });
        if !(std::mem::replace(&mut self.last_was_verbose, is_verbose) && is_verbose) {
            self.text.push('\n');
        }
        match event {
            Event::Conclusions(list) | Event::Premises(list) => self.numbered(list),
            Event::Document(text)
            | Event::Doubts { text, .. }
            | Event::Explanation(text)
            | Event::Fact(text)
            | Event::Help(text)
            | Event::How(text)
            | Event::Rule(text)
            | Event::Why(text) => {
                self.lines("", text, Tone::Plain);
            }
            Event::Error(text) => self.lines("", text, Tone::Alert),
            // `converse` writes it to standard error.
            Event::Warning(_) => {}
            Event::File { name, text } => self.lines("", &format!("{text}: {name}"), Tone::Plain),
            Event::Template {
                file,
                format,
                facts,
            } => {
                self.lines(
                    "",
                    &format!("The {format} template {file} is to be filled with:"),
                    Tone::Plain,
                );
                facts.iter().for_each(|(name, value)| {
                    self.lines("  ", &format!("{name}: {value}"), Tone::Plain)
                });
            }
            Event::Attachments { text, list } | Event::Goals { text, list } => {
                self.lines("", text, Tone::Plain);
                self.text.push('\n');
                self.numbered(list);
            }
            Event::Multi(question) => {
                self.question(question);
                for (index, choice) in question.choices.iter().enumerate() {
                    self.lines(
                        &format!("   ({}) ", option_letter(index)),
                        choice,
                        Tone::Plain,
                    );
                }
            }
            Event::Notice(text) => self.lines("", text, Tone::Faint),
            Event::Question(question) => {
                self.question(question);
                if question.choices.is_empty()
                    && let Some(unit) = &question.unit
                {
                    self.lines("   ", &format!("(in {unit})"), Tone::Faint);
                }
            }
            Event::Report(text) => {
                self.lines("", "REPORT", Tone::Strong);
                self.text.push('\n');
                self.lines("", text, Tone::Plain);
            }
            Event::Rules(list) => list
                .iter()
                .for_each(|name| self.lines("  ", name, Tone::Plain)),
            Event::Verbose { text, .. } => self.lines("* ", text, Tone::Faint),
            Event::WhatIf { text, list } => {
                self.lines("", text, Tone::Plain);
                list.iter()
                    .for_each(|conclusion| self.lines("  - ", conclusion, Tone::Plain));
            }
        }
    }

    fn question(&mut self, question: &Question) {
        self.lines(
            &question
                .number
                .map(|number| format!("{number}) "))
                .unwrap_or_default(),
            &question.text,
            Tone::Strong,
        );
        if let Some(note) = &question.note {
            self.lines("   ", note, Tone::Faint);
        }
    }

    fn numbered(&mut self, list: &[String]) {
        let digits = list.len().to_string().len();
        for (index, item) in list.iter().enumerate() {
            self.lines(&format!("  {:>digits$}) ", index + 1), item, Tone::Plain);
        }
    }

    /// Adds `text` after `label`, with its other lines indented to match.
    fn lines(&mut self, label: &str, text: &str, tone: Tone) {
        let (start, end) = match tone {
            _ if !self.coloured => ("", ""),
            Tone::Plain => ("", ""),
            Tone::Strong => ("\x1b[1m", "\x1b[0m"),
            Tone::Faint => ("\x1b[2m", "\x1b[0m"),
            Tone::Alert => ("\x1b[31m", "\x1b[0m"),
        };
        let text = printable(text);
        let mut margin = label;
        for line in text.trim_end_matches('\n').split('\n') {
            let wrapped = match self.width {
                Some(width) => Cow::Owned(wrap(line, width.saturating_sub(width_of(label)))),
                None => Cow::Borrowed(line),
            };
            for piece in wrapped.split('\n') {
                self.text.extend([start, margin, piece, end, "\n"]);
                margin = SPACES.get(..label.len()).unwrap_or(SPACES);
            }
        }
    }
}

const SPACES: &str = "                ";
