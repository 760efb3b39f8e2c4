//! The C API. `ysapi.h` says what each call does, and what it needs of its caller.
//!
//! 1. Every call runs inside [`boundary::guard`], since an error or a panic must reach C as a return
//!    value.
//! 2. It reads its arguments through [`pointers`], the only module that touches the caller's memory.
//! 3. It locks the one program and consultation in `session`. The header's calls take no handle, so a
//!    process has only one.
//! 4. It does its work in `evaluate`, `questions`, `facts`, `rules`, `results`, `messages` or `printing`.
//! 5. Text goes back in the caller's buffer or stream, in memory for the caller to free, or through
//!    `returned_strings`, which keeps it alive for the caller to read.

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
