//! An interpreter for yscript, the Rules-as-Code language.

mod english;
mod value;

#[doc(hidden)]
pub use english::explain_proposition;
