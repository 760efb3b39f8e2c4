//! The C API. `ysapi.h` says what each call does, and what it needs of its caller.
//!
//! Every call runs inside [`boundary::guard`], and only [`pointers`] touches the caller's memory.

#![allow(
    unsafe_code,
    reason = "C needs unmangled names, all of which start with ys_, and passes raw pointers"
)]

mod boundary;
mod constants;
mod evaluate;
mod facts;
mod messages;
mod pointers;
mod printing;
mod questions;
mod results;
mod returned_strings;
mod rules;
mod session;
