//! Reduces each spelling of a proposition to one positive form, and says whether it was negated.
//!
//! "The ship didn't sink", "the ship did sink" and "the ship sank" must all name one fact.
//! `canonical` gets there in these steps:
//!
//! 1. Text with no negative word, "do", apostrophe, tilde or "it is the case that" is returned as
//!    it is. Most names stop here.
//! 2. `fast_path` reads "section 12 does not apply" and the like, without a parse.
//! 3. `contractions` spells out "didn't", and any "it is (not) the case that" is taken off.
//! 4. `parse` finds the main verb.
//! 5. `existence` handles "there is no X". Otherwise `polarity` decides whether the verb's "not"
//!    denies the whole clause. In "some pumps do not work" it does not, so that name is left as a
//!    fact of its own: joining it to "some pumps work" would give wrong answers.
//! 6. The "not" and any needless "do" are removed.
//!
//! A negative can have several positives ("learned" and "learnt"). `respellings` lists the others,
//! so that `check` can use the one that the program wrote.
//!
//! "Must not pay" has the name "must pay", yet is not its opposite. `scope` finds such clauses, so
//! that their sentences keep their meaning.

pub(super) mod canonical;
mod contractions;
pub(super) mod existence;
mod fast_path;
mod polarity;
pub(super) mod respellings;
pub(super) mod scope;
