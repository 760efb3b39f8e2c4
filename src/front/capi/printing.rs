//! Laying text out, and the author's views of a program.

use std::ffi::{c_char, c_int};
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering};

use super::boundary::{Result, guard};
use super::constants::MAXLINE;
use super::pointers::{Out, Stream, Text, deliver};
use super::session::library;
use crate::compile::Compiled;
use crate::front::wrap::wrap;
use crate::inspect::{self, Statistics};
use crate::source::printable;

const SCREEN_WIDTH: usize = 80;

static PAUSES: AtomicBool = AtomicBool::new(true);

/// The width of a margin. A negative number gives no margin.
pub(super) fn margin(columns: c_int) -> Result<usize> {
    match usize::try_from(columns).unwrap_or(0) {
        columns if columns < MAXLINE => Ok(columns),
        _ => Err(format!("A margin of {columns} columns is too wide.").into()),
    }
}

pub(super) fn indented(text: &str, margin: usize) -> String {
    let spaces = " ".repeat(margin);
    text.split_inclusive('\n')
        .flat_map(|line| [if line == "\n" { "" } else { &spaces }, line])
        .collect()
}

fn laid_out(text: &str, left: c_int, right: c_int) -> Result<String> {
    if left < 0 {
        return Ok(text.to_owned());
    }
    let left = margin(left)?;
    let right = usize::try_from(right).ok().filter(|&right| right > left);
    let width = right.unwrap_or(SCREEN_WIDTH).saturating_sub(left);
    let text = text.replace("\r\n", "\n");
    let lines: Vec<String> = printable(&text)
        .split('\n')
        .map(|line| wrap(line, width))
        .collect();
    Ok(indented(&lines.join("\n"), left))
}

/// Pauses after each screenful, if someone is at a terminal to read it.
fn page(text: &str, stream: Stream) -> Result<()> {
    let is_watched =
        PAUSES.load(Ordering::Relaxed) && io::stdin().is_terminal() && io::stdout().is_terminal();
    let screen =
        is_watched.then(|| terminal_size::terminal_size().zip(File::open("/dev/tty").ok()));
    let Some(((_, height), keyboard)) = screen.flatten() else {
        return stream.write(text);
    };
    let mut keyboard = BufReader::new(keyboard);
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    for (index, screenful) in lines.chunks(usize::from(height.0.max(2) - 1)).enumerate() {
        if index > 0 {
            stream.write("Press Enter for more.")?;
            keyboard.skip_until(b'\n')?;
        }
        stream.write(&screenful.concat())?;
    }
    Ok(())
}

#[unsafe(no_mangle)]
extern "C" fn ys_fpretty_print(
    stream: Stream,
    string: Out<*mut c_char>,
    s: Text,
    left: c_int,
    right: c_int,
) -> c_int {
    guard(-1, || {
        let text = laid_out(&s.required("s")?, left, right)?;
        if stream.is_standard_output() {
            page(&text, stream).map(|()| 0)
        } else {
            deliver(&text, stream, string).map(|_| 0)
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_pretty_print(s: Text, left: c_int) -> c_int {
    guard(-1, || {
        let text = laid_out(&s.required("s")?, left, -1)?;
        page(&text, Stream::standard_output()).map(|()| 0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_pretty_no_pause(on: c_int) -> c_int {
    guard(-1, || {
        PAUSES.store(on == 0, Ordering::Relaxed);
        Ok(0)
    })
}

fn show(
    stream: Stream,
    string: Out<*mut c_char>,
    view: fn(&Compiled) -> Result<String>,
) -> *mut c_char {
    string.set(null_mut());
    guard(null_mut(), || {
        let program = library().session()?.program.clone();
        deliver(&view(&program.0)?, stream, string)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_showall(stream: Stream, string: Out<*mut c_char>) -> *mut c_char {
    show(stream, string, |program| {
        let sources = &program.sources;
        let files = sources.paths().zip(sources.spans());
        let texts = files.map(|(path, span)| Ok(inspect::pretty(path, sources.text(span))?));
        Ok(texts.collect::<Result<Vec<_>>>()?.join("\n"))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_showtrans(stream: Stream, string: Out<*mut c_char>) -> *mut c_char {
    show(stream, string, |program| Ok(inspect::translations(program)))
}

#[unsafe(no_mangle)]
extern "C" fn ys_showstats(stream: Stream, string: Out<*mut c_char>) -> *mut c_char {
    show(stream, string, |program| {
        Ok(Statistics::of(program).to_string())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ys_xref(stream: Stream, string: Out<*mut c_char>) -> *mut c_char {
    show(stream, string, |program| {
        Ok(inspect::cross_reference(program))
    })
}
