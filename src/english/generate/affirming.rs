//! Rewords a positive that was made by taking "not" out of a negative. Words such as "any" and
//! "yet" need the "not": the opposite of "does not own any land" is "owns land".

use crate::english::negation::canonical::{Edits, apply};
use crate::english::parse::split::Split;
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind};
use crate::english::words::countability::{Countability, countability, indefinite_article};
use crate::english::words::function_words::{Auxiliary, Function};
use crate::english::words::lexicon::Lexicon;

/// Whether [`affirmed`] might change the text. This needs no parse.
pub(super) fn may_need_negative(text: &str) -> bool {
    text.contains(" any")
        || text.contains(" yet")
        || text.contains(" ever")
        || text.ends_with("at all")
}

/// The clause without the words that need a negative. `None` if it has none.
pub(super) fn affirmed(text: &str, split: &Split, lexicon: &Lexicon) -> Option<String> {
    let tokens = &split.tokens;
    let end = (split.verb + 1..tokens.len())
        .find(|&index| ends_reach_of_not(split, index))
        .unwrap_or(tokens.len());
    let mut edits = Edits::new();
    let mut has_replaced_any = false;
    for index in split.subject.end..end {
        let token = &tokens[index];
        let word = token.start..token.end();
        let with_space_before = |last: &Token| tokens[index - 1].end()..last.end();
        match &tokens[index..end] {
            [yet, next, ..] if yet.is("yet") && next.is("to") => {}
            [yet, ..] if yet.is("yet") && (index + 1 == end || index <= split.verb + 1) => {
                let first = if tokens[index - 1].is("as") {
                    index - 1
                } else {
                    index
                };
                edits.push((tokens[first - 1].end()..yet.end(), "".into()));
            }
            [at, all] if at.is("at") && all.is("all") => {
                edits.push((with_space_before(all), "".into()))
            }
            [any, more] if any.is("any") && more.is_any(&["more", "longer"]) => {
                edits.extend([still(split), (with_space_before(more), "".into())]);
            }
            [only] if only.is("anymore") => {
                edits.extend([still(split), (with_space_before(only), "".into())]);
            }
            [ever, ..] if ever.is("ever") && index <= split.verb + 1 => {
                edits.push((word, "at some time".into()));
            }
            _ if has_replaced_any => {}
            [any, ..] if any.is_any(&["anyone", "anybody", "anything", "anywhere"]) => {
                has_replaced_any = true;
                edits.push((word, ["some", &any.text["any".len()..]].concat().into()));
            }
            [any, next, ..] if any.is("any") && !tokens[index - 1].is_conjunction() => {
                has_replaced_any = true;
                edits.push((
                    any.start..next.start,
                    determiner(split, index, lexicon).into(),
                ));
            }
            _ => {}
        }
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    (!edits.is_empty()).then(|| apply(text, 0..text.len(), &edits))
}

/// Whether the token starts a part of the clause in which "any" does not depend on the main "not".
fn ends_reach_of_not(split: &Split, index: usize) -> bool {
    let token = &split.tokens[index];
    matches!(
        token.function(),
        Some(
            Function::Subordinator
                | Function::Relative
                | Function::Whose
                | Function::That
                | Function::Not
        )
    ) || token.is_any(&["without", "no", "than", "before", "against"])
        || split.roles.get(index) == Some(&WordRole::Postmodifier)
}

/// The edit that puts "still" in its place beside the verb.
fn still(split: &Split) -> (std::ops::Range<usize>, std::borrow::Cow<'static, str>) {
    let verb = &split.tokens[split.verb];
    if split.has_auxiliary() {
        (verb.end()..verb.end(), " still".into())
    } else {
        (verb.start..verb.start, "still ".into())
    }
}

/// What replaces the "any" at token `any`, with the space after it.
fn determiner(split: &Split, any: usize, lexicon: &Lexicon) -> &'static str {
    let after = &split.tokens[any + 1..];
    let is_word = |token: &Token| matches!(token.kind, TokenKind::Word(_));
    let in_phrase = |&(offset, token): &(usize, &Token)| {
        let role = split.roles.get(any + 1 + offset);
        offset == 0 || role.map_or(is_word(token), |role| *role == WordRole::Continuation)
    };
    let head = after.iter().enumerate().take_while(in_phrase).last();
    let follows_preposition = matches!(
        split.tokens[any - 1].function(),
        Some(Function::Preposition | Function::Particle)
    );
    let is_permission = split.tokens[split.verb].auxiliary() == Some(Auxiliary::Modal);
    match (after, head) {
        ([of, ..], _) if of.is("of") && is_permission => "any ",
        ([first, ..], Some((_, head))) if is_word(first) && !first.is("other") => {
            match countability(head.text, lexicon) {
                _ if follows_preposition => "some ",
                Some(Countability::Count) => indefinite_article(first.text),
                Some(Countability::Mass | Countability::NoArticle) => "",
                None => "some ",
            }
        }
        _ => "some ",
    }
}
