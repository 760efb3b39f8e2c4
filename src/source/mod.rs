//! Reading text from files, places in that text, and the one diagnostic record.

mod code;
mod code_page;
mod confined;
mod decode;
mod diagnostic;
mod files;
pub(crate) mod limits;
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
