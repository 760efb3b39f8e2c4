//! Reads "there is no X" as the denial of "there is X" or "there is a X".

use super::canonical::Canonical;
use super::polarity::is_neutral_adverb;
use crate::english::parse::split::{Split, split};
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind};
use crate::english::words::countability::{Countability, countability, indefinite_article};
use crate::english::words::function_words::{Auxiliary, Function};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::WordClass;

/// After "no", these make a bound, a comparison or an understatement.
const NOT_DESCRIPTIONS: [&str; 5] = ["longer", "little", "small", "mean", "mere"];

/// The positive of a clause whose "no" denies that something exists, and does nothing more.
pub(super) fn denied_existence(
    text: &str,
    split: &Split,
    lexicon: &Lexicon,
) -> Option<Canonical<'static>> {
    let no = complement(split).filter(|&index| split.tokens[index].is("no"))?;
    let after = &split.tokens[no + 1..];
    let first = after.first()?;
    if !describes(after) || !is_all_denied(after) || !split.is_plain_negation(no) {
        return None;
    }
    let (before, rest) = (&text[..split.tokens[no].start], &text[first.start..]);
    let article = match noun_countability(split, no, lexicon)? {
        Countability::Mass | Countability::NoArticle => "",
        Countability::Count if first.is("other") => "an",
        Countability::Count => indefinite_article(first.text),
    };
    Some(Canonical {
        positive: [before, article, rest].concat().into(),
        negated: true,
        verb_at: Some(split.tokens[split.verb].start),
    })
}

/// The other positives that the same "there is no X" could deny: "there is any fence" for "there is
/// a fence". `None` unless `positive` is what such a denial reduces to.
pub(super) fn other_determiners(
    positive: &str,
    verb_at: Option<usize>,
    lexicon: &Lexicon,
) -> Option<Vec<String>> {
    let clause = split(positive, verb_at, lexicon)?;
    let (before, phrase) = positive.split_at(clause.tokens[complement(&clause)?].start);
    let bare = ["a ", "an "]
        .iter()
        .find_map(|article| phrase.strip_prefix(article))
        .or_else(|| phrase.starts_with("another ").then(|| &phrase[2..]))
        .unwrap_or(phrase);
    let denial = [before, "no ", bare].concat();
    let denied = split(&denial, verb_at, lexicon)?;
    if denied_existence(&denial, &denied, lexicon)?.positive != positive {
        return None;
    }
    let no = complement(&denied)?;
    let determiners: &[&str] = match noun_countability(&denied, no, lexicon)? {
        // "Room" is not "a room", and "few" things are not "a few".
        Countability::NoArticle => &["any "],
        _ if bare.starts_with("other ") => &["", "an", "any "],
        _ => &["", "a ", "an ", "any "],
    };
    let names = determiners.iter().map(|word| [before, word, bare].concat());
    Some(names.filter(|name| name != positive).collect())
}

/// "There are no grounds" for "there are grounds". `None` unless a noun with no determiner follows
/// "there is".
pub(crate) fn denial_with_no(text: &str, split: &Split) -> Option<String> {
    let (first, after) = split.tokens[complement(split)?..].split_first()?;
    // In "there is pending a claim", the thing that exists comes after the participle.
    let is_participle = (first.text.ends_with("ing") || first.text.ends_with("ed"))
        && after
            .first()
            .is_some_and(|next| next.is_any(&["a", "an", "any", "the"]));
    let is_bare = matches!(first.kind, TokenKind::Word(_))
        && !is_participle
        && !first.is_adverb()
        && !first.text.starts_with("no-");
    is_bare.then(|| [&text[..first.start], "no ", &text[first.start..]].concat())
}

/// The token after "there is" or "there has been".
fn complement(split: &Split) -> Option<usize> {
    if !matches!(&split.tokens[split.subject.clone()], [subject] if subject.is("there")) {
        return None;
    }
    let next = |index: usize| {
        (index + 1..split.tokens.len()).find(|&at| !is_neutral_adverb(&split.tokens[at]))
    };
    match split.tokens[split.verb].auxiliary()? {
        Auxiliary::Be => next(split.verb),
        Auxiliary::Have => next(next(split.verb).filter(|&at| split.tokens[at].is("been"))?),
        Auxiliary::Do | Auxiliary::Modal => None,
    }
}

/// Whether the words after "no" describe a thing, unlike "no more than" or "no denying it".
fn describes(words: &[Token]) -> bool {
    let opens_object = |token: &Token| {
        token.is_any(&[
            "the", "a", "an", "it", "that", "what", "how", "whether", "who",
        ])
    };
    // "No greater risk" may say that this risk is the greatest.
    let is_comparative = |word: &Token| {
        word.is_any(&[
            "greater", "better", "worse", "higher", "lower", "later", "earlier",
        ])
    };
    match words {
        [first, ..] if is_comparative(first) => false,
        [first, ..] if first.is_any(&NOT_DESCRIPTIONS) => false,
        [_, than, ..] if than.is("than") => false,
        [first, article, ..] if first.is("doubt") && article.is_any(&["a", "an"]) => false,
        [first, next, ..]
            if first.entry().cost(WordClass::Ing) == Some(0) && opens_object(next) =>
        {
            false
        }
        [first, ..] => {
            matches!(first.kind, TokenKind::Word(_) | TokenKind::Name) || first.is("will")
        }
        [] => false,
    }
}

/// Whether "no" reaches to the end: not so in "no fee because it was waived" or "no will and a child".
fn is_all_denied(words: &[Token]) -> bool {
    let mut has_between = false;
    words.iter().enumerate().all(|(index, token)| {
        let next = words.get(index + 1);
        has_between |= token.is("between");
        match token.function() {
            Some(Function::And) => std::mem::take(&mut has_between) && token.is("and"),
            Some(Function::Or) => next.is_some_and(|next| next.function().is_none()),
            Some(Function::Subordinator) => token.is_any(&["why", "whether", "how"]),
            _ if token.is("at") => !next.is_some_and(|next| next.is("all")),
            _ => {
                !matches!(token.kind, TokenKind::Comma)
                    && !token.is_any(&["so", "except", "whatever", "whatsoever", "yet", "either"])
            }
        }
    })
}

/// How the noun after `no` is counted. `None` for an acronym or a value, which could be anything.
fn noun_countability(split: &Split, no: usize, lexicon: &Lexicon) -> Option<Countability> {
    if split.tokens[split.verb].is_any(&["are", "were", "have"]) {
        return Some(Countability::NoArticle);
    }
    let continues = |index: usize| split.roles.get(index) == Some(&WordRole::Continuation);
    let in_phrase = |&index: &usize| {
        continues(index) || split.tokens[index].is_conjunction() && continues(index + 1)
    };
    let head = (no + 2..split.tokens.len()).take_while(in_phrase).last();
    countability(split.tokens[head.unwrap_or(no + 1)].text, lexicon)
}
