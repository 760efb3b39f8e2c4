//! The queue of explanations, complaints and attachments.

use std::collections::VecDeque;
use std::ffi::{c_char, c_int};
use std::path::Path;
use std::ptr::null_mut;

use super::boundary::guard;
use super::constants::{ATTACH_DISPLAY, MessageType};
use super::facts::write_file;
use super::pointers::{Out, Text};
use super::returned_strings::{return_list, return_string};
use super::session::library;
use crate::consult::{Collected, Event, Product};
use crate::source::limits;

struct Message {
    kind: MessageType,
    text: String,
    description: String,
    info: Vec<String>,
    flags: c_int,
    attachment: Option<Product>,
}

impl Message {
    fn new(kind: MessageType, text: String) -> Message {
        Message {
            kind,
            text,
            description: String::new(),
            info: Vec::new(),
            flags: 0,
            attachment: None,
        }
    }

    fn of_event(event: Event) -> Option<Message> {
        Some(match event {
            Event::Explanation(text) => Message::new(MessageType::Explanation, text),
            Event::Error(text) | Event::Warning(text) => Message::new(MessageType::Error, text),
            Event::Verbose { level, text } => Message {
                info: vec![level.to_string()],
                ..Message::new(MessageType::Verbose, text)
            },
            _ => return None,
        })
    }

    fn of_product(product: &Product) -> Message {
        match product {
            Product::Report(report) => Message::new(MessageType::Report, report.clone()),
            Product::Document(document) => Message::new(MessageType::Document, document.as_typed()),
            Product::File(filled) => match &filled.readable {
                Some(text) => Message::new(MessageType::Document, text.clone()),
                None => Message::new(MessageType::File, filled.extension.clone()),
            },
            Product::Unfilled { file, facts } => Message {
                info: facts
                    .iter()
                    .cloned()
                    .flat_map(<[String; 2]>::from)
                    .collect(),
                ..Message::new(MessageType::Template, file.clone())
            },
        }
    }
}

#[derive(Default)]
pub(super) struct Queue {
    waiting: VecDeque<Message>,
    last_read: Option<Message>,
}

impl Queue {
    pub fn say(&mut self, kind: MessageType, text: String) {
        self.push(Message::new(kind, text));
    }

    pub fn extend(&mut self, deliveries: Vec<Collected>) {
        let messages = deliveries
            .into_iter()
            .filter_map(|delivery| match delivery {
                Collected::Message(event) => Message::of_event(event),
                Collected::NotMade(offer, cause) => {
                    Message::of_event(Event::Error(cause.sentence(&offer.description)))
                }
                Collected::Attachment(offer, product) => {
                    let content = Message::of_product(&product);
                    Some(Message {
                        description: offer.description,
                        flags: if offer.is_displayed {
                            ATTACH_DISPLAY
                        } else {
                            0
                        },
                        attachment: Some(product),
                        ..content
                    })
                }
            });
        messages.for_each(|message| self.push(message));
    }

    /// Adds a message. The queue is bounded, since some callers never read it.
    fn push(&mut self, message: Message) {
        if self.waiting.len() >= limits::QUEUED_MESSAGES {
            self.waiting.pop_front();
        }
        self.waiting.push_back(message);
    }

    pub fn clear(&mut self) {
        *self = Queue::default();
    }

    /// Warnings are about the program, so they hold whatever the answers are.
    pub fn keep_only_warnings(&mut self) {
        self.waiting
            .retain(|message| message.kind == MessageType::Warning);
        self.last_read = None;
    }
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_next_message(
    message: Out<*mut c_char>,
    desc: Out<*mut c_char>,
    info: Out<*mut *mut c_char>,
    flags: Out<c_int>,
) -> c_int {
    guard(-1, || {
        message.set(null_mut());
        desc.set(null_mut());
        info.set(null_mut());
        flags.set(0);
        message.require("message")?;
        let mut library = library();
        let queue = &mut library.session()?.messages;
        let Some(next) = queue.waiting.pop_front() else {
            return Ok(-1);
        };
        let next = queue.last_read.insert(next);
        message.set(return_string(
            "message",
            Some(std::mem::take(&mut next.text)),
        )?);
        desc.set(return_string("desc", Some(next.description.clone()))?);
        info.set(return_list("info", &next.info)?);
        flags.set(next.flags);
        Ok(next.kind as c_int)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_clear_messages() -> c_int {
    guard(-1, || {
        library().session()?.messages.clear();
        Ok(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_save_attachment(filename: Text) -> c_int {
    guard(-1, || {
        let (name, mut library) = (filename.required("filename")?, library());
        let Some(Message {
            attachment: Some(product),
            description,
            ..
        }) = &library.session()?.messages.last_read
        else {
            return Err("The last message that was read is not an attachment.".into());
        };
        write_file(&name, &product.to_file(Path::new(&name), description)?).map(|()| 0)
    })
}
