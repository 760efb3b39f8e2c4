//! `-p`: shows, checks or rewrites the layout of each file.

use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE};
use serde_json::json;

use super::{objects, send};
use crate::front::cli::inputs::{Inputs, STANDARD_INPUT, read_standard_input};
use crate::front::console::Console;
use crate::front::conversation::Outcome;
use crate::inspect::pretty;
use crate::source::{Code, Diagnostic, Diagnostics, Disk, Files, decode, describe_io_error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Show,
    Check,
    Write,
}

struct LaidOut {
    path: PathBuf,
    text: String,
    /// The file's new content, if that differs.
    replacement: Option<Vec<u8>>,
}

/// Lays out each file. An error in one file does not stop the others.
pub(super) fn run(
    action: Action,
    inputs: &Inputs,
    console: Console,
) -> Result<Outcome, Diagnostics> {
    if action == Action::Write && inputs.reads_standard_input() {
        let error = Diagnostic::about_file(
            Code::CannotWrite,
            Path::new(STANDARD_INPUT),
            "can't be rewritten",
        );
        return Err(error
            .hint("name the files to rewrite, or leave out --write")
            .into());
    }
    let (mut done, mut errors) = (Vec::new(), Vec::new());
    for file in inputs.each() {
        let outcome = file.map_or_else(lay_out_standard_input, lay_out_file);
        match outcome.and_then(|file| {
            if action == Action::Write {
                rewrite(file)
            } else {
                Ok(file)
            }
        }) {
            Ok(file) => done.push(file),
            Err(diagnostics) => errors.extend(diagnostics.0),
        }
    }
    let changed: Vec<String> = done
        .iter()
        .filter(|file| file.replacement.is_some())
        .map(|file| file.path.display().to_string())
        .collect();
    match (action, console.encoding) {
        (Action::Show, None) => console.print(&done.iter().map(|file| file.text.as_str()).collect::<Vec<_>>().join("\n"))?,
        (Action::Show, Some(_)) => send(console, done.iter().map(|file| json!({ "source": { "name": file.path.display().to_string(), "text": file.text } })))?,
        (Action::Check, None) => console.print(&changed.iter().map(|name| format!("{name}\n")).collect::<String>())?,
        (Action::Write, None) => {}
        (_, Some(_)) => send(console, [objects::list("changed", changed.iter().map(|name| json!(name)))])?,
    }
    if !errors.is_empty() {
        return Err(Diagnostics(errors));
    }
    Ok(if action == Action::Check && !changed.is_empty() {
        Outcome::Failed
    } else {
        Outcome::Done
    })
}

fn lay_out_standard_input() -> Result<LaidOut, Diagnostics> {
    let (path, old) = (PathBuf::from(STANDARD_INPUT), read_standard_input()?);
    let text = pretty(&path, &old)?;
    Ok(LaidOut {
        replacement: (text != old).then(|| text.clone().into_bytes()),
        path,
        text,
    })
}

fn lay_out_file(named: &Path) -> Result<LaidOut, Diagnostics> {
    let mut with_suffix = named.as_os_str().to_owned();
    with_suffix.push(".ys");
    let path = Some(PathBuf::from(with_suffix))
        .filter(|path| path.exists())
        .unwrap_or_else(|| named.to_owned());
    let old = Disk.read(&path).map_err(|error| {
        Diagnostic::about_file(Code::CannotOpen, &path, "can't open")
            .hint(describe_io_error(&error))
    })?;
    let decoded = decode(old.clone()).map_err(|fault| {
        Diagnostic::about_file(Code::NotText, &path, fault.cause).hint(fault.hint)
    })?;
    let text = pretty(&path, &decoded)?;
    let replacement = Some(encode_like(&text, &old)).filter(|new| *new != old);
    Ok(LaidOut {
        path,
        text,
        replacement,
    })
}

fn rewrite(file: LaidOut) -> Result<LaidOut, Diagnostics> {
    if let Some(content) = &file.replacement {
        Disk.write(&file.path, content).map_err(|error| {
            Diagnostic::about_file(Code::CannotWrite, &file.path, "can't write")
                .hint(describe_io_error(&error))
        })?;
    }
    Ok(file)
}

/// `text` with the line endings and byte-order mark of `old`. Without a mark it is UTF-8.
fn encode_like(text: &str, old: &[u8]) -> Vec<u8> {
    let first_line = old.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let has_returns = first_line.ends_with(b"\r") || first_line.ends_with(b"\r\0");
    let text = text.replace('\n', if has_returns { "\r\n" } else { "\n" });
    let Some((encoding, mark_length)) = Encoding::for_bom(old) else {
        return text.into_bytes();
    };
    let mut bytes = old[..mark_length].to_vec();
    if encoding == UTF_8 {
        bytes.extend(text.bytes());
    } else {
        let order = if encoding == UTF_16BE {
            u16::to_be_bytes
        } else {
            u16::to_le_bytes
        };
        bytes.extend(text.encode_utf16().flat_map(order));
    }
    bytes
}
