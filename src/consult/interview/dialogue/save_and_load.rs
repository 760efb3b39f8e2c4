//! The `save` and `load` commands.

use std::io::ErrorKind;
use std::path::Path;

use super::Dialogue;
use crate::consult::{Event, scenario};
use crate::english;
use crate::source::{Files, decode, describe_io_error, read_text};
use crate::syntax::unquote;

impl Dialogue {
    pub(super) fn save_file(&mut self, argument: &str) -> Result<Event, String> {
        let name = unquote(argument).unwrap_or(argument);
        let outcome = match may_replace(self.files.as_ref(), Path::new(name)) {
            _ if name.is_empty() => Err("Name a file, as in: save my-answers".to_owned()),
            false => Err(format!(
                "{name} holds something other than saved answers, so it was left alone."
            )),
            _ => self
                .files
                .write(Path::new(name), self.consultation.save().as_bytes())
                .map_err(|error| format!("Can't write {name}: {}.", describe_io_error(&error))),
        };
        outcome
            .map(|()| Event::Notice(english::sentence(&format!("Saved to {name}"))))
            .map_err(|cause| self.failure("Save failed.", cause))
    }

    pub(super) fn save_test(&mut self, argument: &str) -> Result<Event, String> {
        let name = unquote(argument).unwrap_or(argument);
        scenario::append(&self.consultation, self.files.as_ref(), Path::new(name))
            .map(|title| Event::Notice(english::sentence(&format!("Added '{title}' to {name}"))))
            .map_err(|cause| self.failure("Save failed.", cause))
    }

    pub(super) fn load_file(&mut self, argument: &str) {
        let name = unquote(argument).unwrap_or(argument);
        let text = match read_text(self.files.as_ref(), Path::new(name)) {
            _ if name.is_empty() => Err("Name a file, as in: load my-answers".to_owned()),
            text => text.map_err(|fault| {
                format!(
                    "{}: {}.",
                    fault.headline(),
                    fault.advice().unwrap_or_default()
                )
            }),
        };
        let loaded = text.and_then(|text| {
            self.consultation
                .load_with_goal(&text, None)
                .map_err(|rejection| format!("{name}: {rejection}"))
        });
        match loaded {
            Ok((left_out, has_goal)) => {
                self.goal_is_chosen |= has_goal;
                self.events.extend(left_out.into_iter().map(Event::Error));
                self.begin();
            }
            Err(cause) => {
                let cause = self.failure("Load failed.", cause);
                self.refuse(cause);
            }
        }
    }

    /// Says that a command failed, in the words that clients match on. The cause is to follow.
    fn failure(&mut self, message: &str, cause: String) -> String {
        self.events.push(Event::Error(message.to_owned()));
        cause
    }
}

/// A slip of the keys must not put answers in place of a program or a letter.
pub(crate) fn may_replace(files: &dyn Files, path: &Path) -> bool {
    let old = match files.read(path) {
        Ok(old) => old,
        Err(error) => return error.kind() != ErrorKind::FileTooLarge,
    };
    decode(old).is_ok_and(|text| match text.trim_start().strip_prefix('{') {
        // A template may start with a curly bracket too.
        Some(rest) => rest.trim_start().starts_with(['"', '“', '}']),
        None => text.trim().is_empty(),
    })
}
