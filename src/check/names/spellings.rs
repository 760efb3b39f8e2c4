//! What each mention would mean if it were a proposition. This needs no types, so a large program
//! works it out on a second core while they are inferred.

use std::borrow::Cow;
use std::{panic, thread};

use super::mentions::{Mention, Mentions};
use crate::english::{Lexicon, canonical, narrow_negative};
use crate::syntax::{Symbol, Symbols};

/// With fewer mentions than this, a thread costs more than it saves.
const WORTH_A_THREAD: usize = 4096;

/// A mention that is more than its own positive form.
pub(crate) struct Spelling {
    pub mention: usize,
    /// The positive form, or `None` if that is the mention's own wording.
    pub positive: Option<String>,
    pub negated: bool,
    pub verb_at: Option<u32>,
    /// The clause, if its "not" denies only part of it.
    pub narrow_negative: Option<String>,
}

/// Runs `other`, and gives the spellings in the order of their mentions.
pub(crate) fn read_during<T>(
    mentions: &Mentions,
    symbols: &Symbols,
    lexicon: &Lexicon,
    other: impl FnOnce() -> T,
) -> (Vec<Spelling>, T) {
    let read_all = || -> Vec<Spelling> {
        let all = mentions.all.iter().enumerate();
        all.filter(|(_, mention)| !mention.is_constant)
            .filter_map(|(index, mention)| read(index, mention, symbols, lexicon))
            .collect()
    };
    thread::scope(|scope| {
        let reader = (cfg!(feature = "system") && mentions.all.len() >= WORTH_A_THREAD)
            .then(|| thread::Builder::new().spawn_scoped(scope, read_all).ok())
            .flatten();
        let outcome = other();
        let spellings = match reader {
            Some(reader) => reader
                .join()
                .unwrap_or_else(|fault| panic::resume_unwind(fault)),
            None => read_all(),
        };
        (spellings, outcome)
    })
}

fn read(index: usize, mention: &Mention, symbols: &Symbols, lexicon: &Lexicon) -> Option<Spelling> {
    let spelling = spelling_to_read(mention, symbols);
    let text = symbols.get(spelling);
    let read = canonical(text, lexicon);
    let positive = match read.positive {
        Cow::Borrowed(same) if same.len() == text.len() && spelling == mention.wording => None,
        other => Some(other.into_owned()),
    };
    let narrow_negative = positive
        .as_ref()
        .and_then(|positive| narrow_negative(text, positive, lexicon));
    (positive.is_some() || read.negated || read.verb_at.is_some()).then_some(Spelling {
        mention: index,
        positive,
        narrow_negative,
        negated: read.negated,
        verb_at: read.verb_at.map(|at| at as u32),
    })
}

fn spelling_to_read(mention: &Mention, symbols: &Symbols) -> Symbol {
    let is_renamed = mention.spelling != mention.wording
        && symbols.get(mention.spelling).len() != symbols.get(mention.wording).len();
    if is_renamed {
        mention.wording
    } else {
        mention.spelling
    }
}
