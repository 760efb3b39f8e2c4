//! The one wrapper that turns errors and panics into return values.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use super::returned_strings::c_string;

/// Why a call failed, as `ys_get_error` gives it.
#[derive(Debug)]
pub(super) struct Error(pub String);

impl<T: Display> From<T> for Error {
    fn from(cause: T) -> Error {
        Error(cause.to_string())
    }
}

pub(super) type Result<T> = std::result::Result<T, Error>;

thread_local! {
    static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// Runs a call, and returns `failure` if it fails or panics.
pub(super) fn guard<T>(failure: T, call: impl FnOnce() -> Result<T>) -> T {
    guard_with(|_| failure, call)
}

/// A panic under the lock poisons it, which discards the session, so no broken state is seen again.
pub(super) fn guard_with<T>(
    failure: impl FnOnce(&str) -> T,
    call: impl FnOnce() -> Result<T>,
) -> T {
    // The old text lives to the end of the call, since it may be one of the arguments.
    let _previous = set_error(None);
    let outcome = catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| {
        let cause = (panic.downcast_ref::<String>().map(String::as_str))
            .or(panic.downcast_ref::<&str>().copied());
        Err(format!(
            "Internal error in ys: {}.",
            cause.unwrap_or("no cause given")
        )
        .into())
    });
    outcome.unwrap_or_else(|Error(text)| {
        set_error(Some(&text));
        failure(&text)
    })
}

/// Returns the text that it replaces.
pub(super) fn set_error(text: Option<&str>) -> Option<CString> {
    // A thread that is ending has nowhere to keep it.
    LAST_ERROR
        .try_with(|last| last.replace(text.map(c_string)))
        .ok()?
}

pub(super) fn count(number: usize) -> Result<c_int> {
    Ok(c_int::try_from(number)?)
}

#[unsafe(no_mangle)]
extern "C" fn ys_get_error() -> *mut c_char {
    let text = LAST_ERROR.try_with(|last| Some(last.borrow().as_ref()?.as_ptr().cast_mut()));
    text.ok().flatten().unwrap_or(null_mut())
}

/// Lets the C tests see a panic caught, which no input should cause. Release builds leave it out.
#[cfg(debug_assertions)]
#[unsafe(no_mangle)]
#[allow(clippy::panic, reason = "panicking is its purpose")]
extern "C" fn ys_debug_panic() -> c_int {
    guard(-1, || {
        let _library = super::session::library();
        panic!("asked to panic")
    })
}
