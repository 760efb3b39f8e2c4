//! Finds the subject and the main verb of a proposition.
//!
//! Many English words are both nouns and verbs, so no word can be classed alone. The parser gives
//! every choice a cost, in tenths of the natural logarithm of how unlikely it is, and looks for
//! the cheapest reading of the whole text. Nothing is forbidden outright, because authors write
//! loosely and every name needs some answer.
//!
//! 1. `tokens` cuts the text into words. Quotations, brackets and embedded values stay whole.
//! 2. `fast_path` returns at once if only one word can be the verb.
//! 3. `readings` lists what each token could be, with a cost for each.
//! 4. `search` reads from left to right. It keeps a beam: the cheapest few partial parses, each
//!    with a `state`. For every partial parse and every reading of the next token, `grammar` (with
//!    `noun_moves` and `verb_moves`) lists the moves allowed and their costs. The beam has a fixed
//!    size, so the time is linear in the number of words.
//! 5. `split` takes the subject and the main verb from the roles in the cheapest parse.
//!
//! `verb_group` then tells an auxiliary "have" or "do" from a main verb. `plurality` uses the same
//! search to tell whether a noun phrase is plural.
//!
//! # An example
//!
//! Take "the court orders payment". After "the court", the cheapest partial parse has a singular
//! subject that is waiting for its verb, at cost 0. "Orders" has two readings, a plural noun
//! (cost 0) and a verb (cost 2), and the cheapest moves lead to these:
//!
//! | | "orders" is | Total | Why |
//! |---|---|---|---|
//! | A | more of the subject | −4 | "court order" is a listed compound, which earns a bonus |
//! | B | the main verb | 2 | it agrees with its singular subject, so the move is free |
//! | C | the subject of a relative clause | 50 | as in "the court [orders bind]", with no "that" |
//!
//! A is the cheapest, but the search keeps all three, since a later word may change the order.
//! "Payment" can only be a noun:
//!
//! | From | "payment" is | Total | With the cost of ending here |
//! |---|---|---|---|
//! | B | the object of "orders" | 5 | 11, as a singular noun with no article costs 6 |
//! | A | more of the subject | 33 | 33; a plural seldom stands before another noun |
//! | C | more of the inner subject | 87 | 163, as the relative clause never gets its verb |
//!
//! The search returns the cheapest parse with a main verb (B, 11) and the cheapest without one
//! (A, 33). `split` takes the text as a clause unless the noun phrase is far cheaper. Following B
//! back gives the roles `Subject`, `Continuation`, `MainVerb` and `Object`, so the question is
//! "does the court order payment".
//!
//! Had the last word been "expire", A would have taken it as the verb of a plural subject, for a
//! total of −4. B could only have taken it as a noun, for 66. The question is then "do the court
//! orders expire".

mod fast_path;
mod grammar;
mod noun_moves;
pub(super) mod plurality;
pub(super) mod readings;
pub(super) mod search;
pub(super) mod split;
pub(super) mod state;
pub(super) mod tokens;
mod verb_group;
mod verb_moves;
