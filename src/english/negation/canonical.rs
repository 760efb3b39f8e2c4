//! Reduces every spelling of a proposition to its positive form.

use std::borrow::Cow;
use std::ops::Range;

use super::contractions;
use super::existence::denied_existence;
use super::fast_path::negated_provision;
use super::polarity::is_neutral_adverb;
use crate::english::generate::forms::{NEGATIVE_WRAPPER, finite_verb};
use crate::english::parse::split::{Split, split};
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, lower_case};
use crate::english::words::dictionary;
use crate::english::words::function_words::{Auxiliary, Function};
use crate::english::words::lexicon::{Lexicon, Tense};
use crate::english::words::table_format::WordClass;
use crate::english::{OPAQUE_END, OPAQUE_START, VERB_MARK};

const POSITIVE_WRAPPER: &str = "it is the case that ";

/// The positive form that identifies a fact, and whether one spelling of the fact negates it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Canonical<'a> {
    pub positive: Cow<'a, str>,
    pub negated: bool,
    /// The byte offset in `positive` of the main verb, when this spelling reveals it.
    pub verb_at: Option<usize>,
}

/// Replacements of byte ranges, in order.
pub(crate) type Edits<'a> = Vec<(Range<usize>, Cow<'a, str>)>;

/// Reduces one spelling of a proposition to its positive form.
pub(crate) fn canonical<'a>(text: &'a str, lexicon: &Lexicon) -> Canonical<'a> {
    if !may_differ(text) {
        return Canonical {
            positive: Cow::Borrowed(text),
            negated: false,
            verb_at: None,
        };
    }
    negated_provision(text, lexicon).unwrap_or_else(|| by_grammar(text, lexicon))
}

/// [`canonical`] with no fast path. The tests check that the two agree.
pub(crate) fn by_grammar<'a>(text: &'a str, lexicon: &Lexicon) -> Canonical<'a> {
    let (plain, verb_at) = remove_marks(contractions::expand(text, lexicon));
    let (start, denied) = skip_wrappers(&plain);
    let verb_at = verb_at.and_then(|at| at.checked_sub(start));
    let plain = match start {
        0 => plain,
        _ => Cow::Owned(plain[start..].to_owned()),
    };
    let split = has_word_to_simplify(&plain)
        .then(|| split(&plain, verb_at, lexicon))
        .flatten();
    match split.and_then(|split| simplify(&plain, &split, lexicon)) {
        Some(simple) => Canonical {
            negated: simple.negated != denied,
            ..simple
        },
        None => Canonical {
            positive: plain,
            negated: denied,
            verb_at,
        },
    }
}

/// Whether anything could make the positive form differ from the text.
fn may_differ(text: &str) -> bool {
    has_word_to_simplify(text)
        || opens_with(text, POSITIVE_WRAPPER)
        || memchr::memchr2(b'\'', VERB_MARK as u8, text.as_bytes()).is_some()
}

/// Whether the text has "no", "not", "cannot", "do", "does" or "did". Every name is tested, so this
/// must be quick.
fn has_word_to_simplify(text: &str) -> bool {
    let text = text.as_bytes();
    let is_break = |byte: &u8| matches!(byte, b' ' | b',' | b'.');
    let opens_word = |at: usize| at == 0 || is_break(&text[at - 1]);
    // Search for "n" and "d", which start all those words but "cannot", and look closer only there.
    let mut starts = memchr::memchr3_iter(b'n', b'N', b'd', text);
    starts.any(|at| {
        let word = || text[at..].split(is_break).next().unwrap_or_default();
        if opens_word(at) {
            matches!(
                word(),
                [b'n' | b'N', b'o'] | [b'n' | b'N', b'o', b't'] | b"do" | b"does" | b"did"
            )
        } else {
            text[..at].ends_with(b"ca") && opens_word(at - 2) && word() == b"nnot"
        }
    })
}

/// Where the clause begins after any "it is (not) the case that", and whether those deny it.
pub(super) fn skip_wrappers(text: &str) -> (usize, bool) {
    let (mut start, mut denied) = (0, false);
    while let Some(wrapper) = [NEGATIVE_WRAPPER, POSITIVE_WRAPPER]
        .into_iter()
        .find(|wrapper| opens_with(&text[start..], wrapper))
    {
        start += wrapper.len();
        denied ^= wrapper == NEGATIVE_WRAPPER;
    }
    (start, denied)
}

fn opens_with(text: &str, opening: &str) -> bool {
    text.len() > opening.len()
        && text.as_bytes()[..opening.len()].eq_ignore_ascii_case(opening.as_bytes())
}

/// Turns each of the author's tildes into a space. Also returns the offset of the verb, which
/// follows the first tilde that is outside an embedded value.
pub(super) fn remove_marks(text: Cow<'_, str>) -> (Cow<'_, str>, Option<usize>) {
    if !text.contains(VERB_MARK) {
        return (text, None);
    }
    let mut depth = 0_usize;
    let mark = text.find(|c| {
        match c {
            OPAQUE_START => depth += 1,
            OPAQUE_END => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == VERB_MARK && depth == 0
    });
    (
        Cow::Owned(text.replace(VERB_MARK, " ")),
        mark.map(|at| at + 1),
    )
}

/// Takes out the main verb's negation and any needless "do", if the meaning allows.
fn simplify(text: &str, split: &Split, lexicon: &Lexicon) -> Option<Canonical<'static>> {
    let verb = &split.tokens[split.verb];
    let auxiliary = verb.auxiliary()?;
    if let Some(existence) = denied_existence(text, split, lexicon) {
        return Some(existence);
    }
    let negator = negator(split, auxiliary);
    if negator.is_some_and(|index| !split.is_plain_negation(index)) {
        return None;
    }
    let negated = negator.is_some();
    let simple = |positive: String, verb_at| Canonical {
        positive: positive.into(),
        negated,
        verb_at: Some(verb_at),
    };
    if let Some(tense) = tense_of_do(verb)
        && let Some((positive, verb_at)) = remove_do(text, split, tense, lexicon)
    {
        return Some(simple(positive, verb_at));
    }
    // If no verb was recognised after "did not", removing "not" could leave nonsense, so the name
    // stays as it is.
    let index = negator?;
    if auxiliary == Auxiliary::Do && split.supported_verb().is_none() {
        return None;
    }
    let start = if index == split.verb {
        verb.start + "can".len()
    } else {
        split.tokens[index - 1].end()
    };
    let positive = [&text[..start], &text[split.tokens[index].end()..]].concat();
    if split.tokens[index].is("no") && reads_as_auxiliary(&positive, verb.start, lexicon) {
        // "has no finished goods" must not become the perfect tense, "has finished goods".
        let (_, tense) = finite_verb(split, split.verb, lexicon);
        let rest = &text[split.tokens[index].end()..];
        let positive = [&text[..verb.start], tense.form_of_do(), " have", rest].concat();
        return Some(simple(positive, verb.start));
    }
    Some(simple(positive, verb.start))
}

/// The token that negates the main verb.
fn negator(split: &Split, auxiliary: Auxiliary) -> Option<usize> {
    let (verb, after) = split.tokens[split.verb..].split_first()?;
    match after {
        _ if verb.is("cannot") => Some(split.verb),
        [not, ..] if not.is("not") => Some(split.verb + 1),
        [adverb, not, ..]
            if not.is("not") && is_neutral_adverb(adverb) && auxiliary != Auxiliary::Do =>
        {
            Some(split.verb + 2)
        }
        [no, object, rest @ ..] if auxiliary == Auxiliary::Have && no.is("no") => {
            // "has no licence and a poor record" denies only the licence.
            let adds_another = rest.windows(2).any(|pair| {
                pair[0].is("and")
                    && matches!(
                        pair[1].function(),
                        Some(
                            Function::Article(_) | Function::Quantifier(_) | Function::Cardinal(_)
                        )
                    )
            });
            (!object.is_any(&["longer", "one"]) && !adds_another).then_some(split.verb + 1)
        }
        _ => None,
    }
}

/// The tense of the token, if it is "do", "does" or "did".
pub(crate) fn tense_of_do(token: &Token) -> Option<Tense> {
    [Tense::Present, Tense::Third, Tense::Past]
        .into_iter()
        .find(|tense| token.is(tense.form_of_do()))
}

/// Turns "did not pay" into "paid", and returns the new text with the offset of its verb. `None` if
/// the new verb would be read as another verb or tense.
fn remove_do(
    text: &str,
    split: &Split,
    tense: Tense,
    lexicon: &Lexicon,
) -> Option<(String, usize)> {
    let supported = split.supported_verb()?;
    let first_kept = split.verb + 1 + usize::from(split.tokens[split.verb + 1].is("not"));
    let mut removed = split.tokens[split.verb].start..split.tokens[first_kept].start;
    if split.tokens[first_kept].text.starts_with(',') {
        removed.start = split.tokens[split.verb - 1].end();
    }
    let verb_at = split.tokens[supported].start - removed.len();
    let mut edits = Edits::with_capacity(2);
    edits.push((removed, "".into()));
    let joined = split
        .later(WordRole::GovernedVerb)
        .filter(|&index| index > supported && is_joined(split, index));
    for index in [supported].into_iter().chain(joined) {
        let token = &split.tokens[index];
        edits.push((
            token.start..token.end(),
            lexicon.usual_spelling(token.text, tense),
        ));
    }
    let positive = apply(text, 0..text.len(), &edits);
    let base = split.tokens[supported].text;
    let inflected = &*edits[1].1;
    let is_unmistakable = split.tokens[supported].can_be(WordClass::Base)
        && match tense {
            Tense::Third => {
                dictionary::verb_with_inflection(inflected).is_some_and(|verb| verb.base == base)
            }
            Tense::Past => {
                dictionary::verb_with_inflection(inflected).is_some_and(|verb| verb.base == base)
                    && dictionary::verb_with_base(inflected).is_none()
            }
            Tense::Present => {
                dictionary::verb_with_inflection(base).is_none()
                    && dictionary::verb_with_base(base).is_some()
            }
        };
    (is_unmistakable || parses_to_same_verb(&positive, verb_at, base, tense, lexicon))
        .then_some((positive, verb_at))
}

/// Whether the token at `index` follows a conjunction or comma, with only adverbs between.
fn is_joined(split: &Split, index: usize) -> bool {
    let before = (0..index)
        .rev()
        .find(|&at| split.roles[at] != WordRole::Adverb);
    before.is_some_and(|at| split.tokens[at].is_joiner())
}

/// Whether the verb of `positive` will be taken for this verb in this tense.
fn parses_to_same_verb(
    positive: &str,
    verb_at: usize,
    base: &str,
    tense: Tense,
    lexicon: &Lexicon,
) -> bool {
    split(positive, Some(verb_at), lexicon).is_some_and(|split| {
        let (found, found_tense) = finite_verb(&split, split.verb, lexicon);
        // "Fulfil" and "fulfill" share their past.
        let is_same_verb = found.starts_with(&*lower_case(base)) || base.starts_with(&found);
        !split.has_auxiliary() && found_tense == tense && is_same_verb
    })
}

/// Whether the verb at `verb_at` would be parsed as an auxiliary.
fn reads_as_auxiliary(positive: &str, verb_at: usize, lexicon: &Lexicon) -> bool {
    split(positive, Some(verb_at), lexicon).is_some_and(|split| split.has_auxiliary())
}

/// Copies part of a text, making the edits that lie within it.
pub(crate) fn apply(text: &str, part: Range<usize>, edits: &Edits) -> String {
    let mut edited = String::with_capacity(part.len() + 8);
    let mut copied = part.start;
    for (range, replacement) in edits {
        if range.start >= copied && range.end <= part.end {
            edited.extend([&text[copied..range.start], replacement]);
            copied = range.end;
        }
    }
    edited + &text[copied..part.end]
}
