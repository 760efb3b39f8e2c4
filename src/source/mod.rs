//! Turns files into clean text, and reports faults at places in that text. Every other layer uses it.
//!
//! A file passes through in this order:
//!
//! 1. [`Files`] gives its bytes. It is a trait so that a host can supply files of its own, and
//!    [`Confined`] can keep a user inside one folder.
//! 2. [`decode()`] finds its encoding, and [`clean`] gives it one form of line break, space and accent, so
//!    that later layers can compare text byte by byte. [`TextStream`] decodes a file too large to hold.
//! 3. [`Sources`] keeps all of a program's text end to end, so that a [`Span`] of two numbers can point
//!    into any file.
//! 4. A [`Diagnostic`] is made from a [`Code`] and a span, which is cheap. Its line, columns and excerpt
//!    are looked up only when it is about to be reported.
//!
//! Beside these, `limits` holds the bounds on input and work, `printable` makes text safe for a
//! terminal, and `yaml` reads and writes the data files.

mod code;
mod code_page;
mod confined;
mod decode;
mod diagnostic;
#[cfg(feature = "system")]
mod disk;
mod files;
pub(crate) mod limits;
#[cfg(not(feature = "system"))]
mod no_disk;
mod position;
mod printable;
mod sources;
mod stream;
pub(crate) mod yaml;

pub use code::Code;
pub(crate) use confined::Confined;
pub(crate) use decode::{clean, decode, is_utf16};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use files::{Disk, Files};
pub(crate) use files::{describe_io_error, read_text};
pub use position::Position;
pub(crate) use printable::{abridge, printable};
pub(crate) use sources::{FileId, Sources, Span};
pub(crate) use stream::{TextStream, decode_piece};
