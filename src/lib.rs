//! An interpreter for yscript, the Rules-as-Code language.

mod english;
mod value;
