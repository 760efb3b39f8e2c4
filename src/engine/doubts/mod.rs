//! Finds the *doubts* about a result: the uncertain facts that could change it once they are known.
//!
//! A result's reasons cannot show these. An exception whose guard is uncertain runs neither branch, so
//! the general rule gives a certain value whose reasons say nothing of the exception. So:
//!
//! 1. As it runs, the machine notes each *branch* in the `log`: a place where some facts decided what was
//!    run, such as a guard. It keeps only which facts were read.
//! 2. When a report is wanted, `reach` works out what each branch could have changed by going another
//!    way. It does so only for branches that an uncertain value may have affected.
//! 3. `search` goes back from the result, through its reasons and through each branch that could have
//!    prevailed over a value on the way, and collects the uncertain facts that it meets.
//!
//! The search errs towards stating a doubt. It does not work out whether the other branch would in the
//! end have given the same value, unless that value is a constant.

pub(super) mod log;
mod reach;
pub(super) mod search;
