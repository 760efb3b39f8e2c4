//! Works out which fact, subject or rule each name stands for.
//!
//! One fact can have many spellings: "the fee was paid" and "the fee was not paid" are one fact. One
//! spelling can also be a separate fact in each context. Facts are made in this order:
//!
//! 1. [`mentions`] lists each spelling in each context once, so that later steps work on that list
//!    and not on the whole tree.
//! 2. [`spellings`] reads each mention as English, to find its positive form. Meanwhile
//!    [`inference`](super::inference) finds which mentions are propositions, since only those have a
//!    negative.
//! 3. [`facts`] makes one fact of all the mentions that have the same positive form and that
//!    [`grouping`] finds to be shared between their contexts. [`negatives`] notes those whose
//!    sentences must keep the "not" that the program wrote.
//! 4. [`subjects`] ties each named subject to its related facts.
//!
//! Later phases then look names up: facts through [`lookup`], and rules through [`rules`]. [`suggest`]
//! finds what a misspelt name may have meant.

pub(super) mod facts;
pub(super) mod grouping;
pub(super) mod lookup;
pub(super) mod mentions;
mod negatives;
pub(super) mod rules;
pub(super) mod spellings;
pub(super) mod subjects;
pub(super) mod suggest;
