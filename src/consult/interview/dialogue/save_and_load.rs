//! The `save` and `load` commands. Each error is a sentence that gives the cause.

use std::io::ErrorKind;
use std::path::Path;

use crate::consult::cases::scenario::save::append;
use crate::consult::consultation::Consultation;
use crate::consult::event::Event;
use crate::english;
use crate::source::{Files, decode, describe_io_error, read_text};
use crate::syntax::unquote;

pub(super) fn save_file(
    consultation: &Consultation,
    files: &dyn Files,
    argument: &str,
) -> Result<Event, String> {
    let name = unquote(argument).unwrap_or(argument);
    if name.is_empty() {
        return Err("Name a file, as in: save my-answers".to_owned());
    }
    if !may_replace(files, Path::new(name)) {
        return Err(format!(
            "{name} holds something other than saved answers, so it was left alone."
        ));
    }
    files
        .write(Path::new(name), consultation.save().as_bytes())
        .map_err(|error| format!("Can't write {name}: {}.", describe_io_error(&error)))?;
    Ok(Event::Notice(english::sentence(&format!(
        "Saved to {name}"
    ))))
}

pub(super) fn save_test(
    consultation: &Consultation,
    files: &dyn Files,
    argument: &str,
) -> Result<Event, String> {
    let name = unquote(argument).unwrap_or(argument);
    let title = append(consultation, files, Path::new(name))?;
    Ok(Event::Notice(english::sentence(&format!(
        "Added '{title}' to {name}"
    ))))
}

/// Returns a sentence for each part of the file that was left out, and whether the file chose a goal.
pub(super) fn load_file(
    consultation: &mut Consultation,
    files: &dyn Files,
    argument: &str,
) -> Result<(Vec<String>, bool), String> {
    let name = unquote(argument).unwrap_or(argument);
    if name.is_empty() {
        return Err("Name a file, as in: load my-answers".to_owned());
    }
    let text = read_text(files, Path::new(name)).map_err(|fault| {
        format!(
            "{}: {}.",
            fault.headline(),
            fault.advice().unwrap_or_default()
        )
    })?;
    consultation
        .load_with_goal(&text, None)
        .map_err(|rejection| format!("{name}: {rejection}"))
}

/// Whether `save` may write to `path`: it is missing, empty or holds saved facts. A mistyped name
/// must not overwrite a program or a letter.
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
