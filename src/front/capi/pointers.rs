//! The caller's pointers. Only C makes these values, so each is null or as `ysapi.h` requires.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::io;

use super::boundary::{Error, Result};
use super::constants::MAXLINE;
use super::returned_strings::c_string;
use crate::source::describe_io_error;

fn is_null(name: &str) -> Error {
    format!("The argument '{name}' is NULL.").into()
}

/// A string that ends in a zero byte.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub(super) struct Text(*const c_char);

impl Text {
    /// Copies the string, since it may be in a buffer or an earlier result that this call replaces.
    pub fn optional(self, name: &str) -> Result<Option<String>> {
        if self.0.is_null() {
            return Ok(None);
        }
        // SAFETY: it is not null, and the caller promises the zero byte.
        utf8(unsafe { CStr::from_ptr(self.0) }, name).map(Some)
    }

    pub fn required(self, name: &str) -> Result<String> {
        self.optional(name)?.ok_or_else(|| is_null(name))
    }

    /// `None` if it is null or blank.
    pub fn filled(self, name: &str) -> Result<Option<String>> {
        Ok(self.optional(name)?.filter(|text| !text.trim().is_empty()))
    }
}

pub(super) fn utf8(text: &CStr, name: &str) -> Result<String> {
    let invalid = |_| format!("The text in '{name}' is not valid UTF-8.");
    Ok(text.to_str().map_err(invalid)?.to_owned())
}

/// An array of strings, whose length comes with it.
#[repr(transparent)]
pub(super) struct Texts(*const Text);

impl Texts {
    pub fn required(self, length: c_int, name: &str) -> Result<Vec<String>> {
        if self.0.is_null() {
            return Err(is_null(name));
        }
        (0..usize::try_from(length).unwrap_or(0))
            // SAFETY: it is not null, and the caller promises `length` items.
            .map(|index| unsafe { self.0.add(index).read() }.required(&format!("{name}[{index}]")))
            .collect()
    }
}

/// Somewhere to put a result. What it held is never read.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub(super) struct Out<T>(*mut T);

impl<T> Out<T> {
    pub fn require(&self, name: &str) -> Result<()> {
        if self.0.is_null() {
            Err(is_null(name))
        } else {
            Ok(())
        }
    }

    /// Does nothing if it is null.
    pub fn set(&self, value: T) {
        if !self.0.is_null() {
            // SAFETY: it is not null, and the caller promises room for a `T`.
            unsafe { self.0.write_unaligned(value) }
        }
    }
}

/// A buffer of `YS_MAXLINE` bytes.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub(super) struct LineBuffer(Out<c_char>);

impl LineBuffer {
    pub fn require(self, name: &str) -> Result<()> {
        self.0.require(name)
    }

    /// Does nothing if it is null.
    pub fn set(self, text: &str) {
        let (text, buffer) = (c_string(fit_line(text)), self.0.0);
        if !buffer.is_null() {
            // SAFETY: with its zero byte, the text is no longer than the caller's buffer.
            unsafe { buffer.copy_from(text.as_ptr(), text.count_bytes() + 1) }
        }
    }
}

/// As many whole characters as a line has room for.
pub(super) fn fit_line(text: &str) -> &str {
    let cut = (0..MAXLINE)
        .rev()
        .find_map(|end| text.get(..end.min(text.len())));
    cut.unwrap_or_default()
}

/// A C stream that is open for writing.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub(super) struct Stream(*mut libc::FILE);

// SAFETY: this is how each C library declares its standard output.
unsafe extern "C" {
    #[cfg_attr(
        any(target_vendor = "apple", target_os = "freebsd"),
        link_name = "__stdoutp"
    )]
    static mut stdout: *mut libc::FILE;
}

impl Stream {
    /// The host's own `stdout`, so that its output and ours stay in order.
    pub fn standard_output() -> Stream {
        // SAFETY: the C library sets it before any of this can run.
        Stream(unsafe { stdout })
    }

    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub fn is_standard_output(self) -> bool {
        self.0 == Stream::standard_output().0
    }

    /// Flushes too, for hosts whose own output does not go through C's buffers.
    pub fn write(self, text: &str) -> Result<()> {
        if self.is_null() {
            return Err(is_null("stream"));
        }
        // SAFETY: the stream is not null, the caller promises that it is open, and the length is the text's.
        let is_written = unsafe {
            libc::fwrite(text.as_ptr().cast(), 1, text.len(), self.0) == text.len()
                && libc::fflush(self.0) == 0
        };
        if is_written {
            return Ok(());
        }
        let cause = describe_io_error(&io::Error::last_os_error());
        Err(format!("Can't write to the stream: {cause}.").into())
    }
}

/// Writes to the stream, or if that is null to new memory that the caller is to free.
/// Returns that memory, or else an empty string.
pub(super) fn deliver(text: &str, stream: Stream, memory: Out<*mut c_char>) -> Result<*mut c_char> {
    if !stream.is_null() {
        return stream.write(text).map(|()| c"".as_ptr().cast_mut());
    }
    if memory.0.is_null() {
        return Err("There is nowhere to write: the stream and the string are both NULL.".into());
    }
    let text = c_string(text);
    // SAFETY: `text` ends in a zero byte.
    let copy = unsafe { libc::strdup(text.as_ptr()) };
    memory.set(copy);
    if copy.is_null() {
        Err("There is not enough memory.".into())
    } else {
        Ok(copy)
    }
}

#[unsafe(no_mangle)]
extern "C" fn ys_free(memory: Out<c_void>) {
    // SAFETY: the caller promises that it is null or came from `deliver`.
    unsafe { libc::free(memory.0) }
}

type Callback = unsafe extern "C" fn(*mut c_char, *mut c_char, c_int, c_int) -> c_int;

/// The caller's function for asking a question.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub(super) struct Asker(Callback);

impl Asker {
    /// What it returned, and the buffer that it was given for the reply.
    pub fn ask(self, prompt: &str, code: c_int) -> (c_int, Vec<u8>) {
        let (mut prompt, mut reply) = (c_string(fit_line(prompt)).into_bytes(), vec![0; MAXLINE]);
        prompt.resize(MAXLINE, 0);
        // SAFETY: both buffers are as long as the header says, and outlive the call.
        let known = unsafe {
            self.0(
                prompt.as_mut_ptr().cast(),
                reply.as_mut_ptr().cast(),
                code,
                1,
            )
        };
        (known, reply)
    }
}
