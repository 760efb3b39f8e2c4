//! The numbers in `ysapi.h`.

use std::ffi::c_int;

use super::boundary::Result;
use crate::value::Kind;

pub(super) const MAXLINE: usize = 4096;
pub(super) const CONTEXT: c_int = 0x100;
pub(super) const ATTACH_DISPLAY: c_int = 1;

pub(super) mod known {
    use std::ffi::c_int;

    pub const VALUE: c_int = 0;
    pub const UNKNOWN: c_int = 1;
    pub const UNSPECIFIED: c_int = 2;
    pub const FALSE: c_int = 3;
    pub const TRUE: c_int = 4;
    pub const MALE: c_int = 5;
    pub const FEMALE: c_int = 6;
}

pub(super) mod copy {
    use std::ffi::c_int;

    pub const ALL: c_int = 0x001;
    pub const ALIASES: c_int = 0x002;
    pub const ALIASES_ONLY: c_int = 0x004;
    pub const INCL_GOAL: c_int = 0x008;
    pub const EXCL_CONTEXT: c_int = 0x010;
    pub const NON_BOOLEAN: c_int = 0x020;
    pub const IDENTIFY: c_int = 0x040;
    pub const UNDERSCORE: c_int = 0x080;
    pub const JSON: c_int = 0x100;
    pub const EVERY_FLAG: c_int = 0x1FF;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MessageType {
    Explanation = 0,
    Verbose = 1,
    Error = 2,
    Warning = 3,
    Report = 4,
    Document = 5,
    File = 6,
    Template = 7,
}

/// Each kind's `YS_TYPE_` is its place here.
const TYPES: [Kind; 10] = [
    Kind::Boolean,
    Kind::Date,
    Kind::Gender,
    Kind::Integer,
    Kind::Money,
    Kind::Number,
    Kind::String,
    Kind::Time,
    Kind::Period,
    Kind::Band,
];

pub(super) fn type_of(kind: Kind) -> Result<c_int> {
    let found = (0..).zip(TYPES).find(|&(_, listed)| listed == kind);
    Ok(found.ok_or("This type has no YS_TYPE_ constant.")?.0)
}

pub(super) fn kind_of(code: c_int) -> Result<Kind> {
    let found = usize::try_from(code).ok().and_then(|code| TYPES.get(code));
    Ok(*found.ok_or_else(|| format!("{code} is not a YS_TYPE_ constant."))?)
}
