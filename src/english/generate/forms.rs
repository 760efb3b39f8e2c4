//! The positive, negative and question forms of a proposition.

use std::borrow::Cow;

use super::affirming::{affirmed, may_need_negative};
use super::sentences::{mid_sentence, without_full_stop};
use crate::english::VERB_MARK;
use crate::english::negation::canonical::{Edits, apply, canonical, tense_of_do};
use crate::english::negation::existence::denial_with_no;
use crate::english::negation::respellings::respellings;
use crate::english::parse::split::{Split, opens_question, split};
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind, lower_case, tokens};
use crate::english::words::function_words::{Auxiliary, Function};
use crate::english::words::lexicon::{Lexicon, Tense};
use crate::english::words::table_format::WordClass;

/// Negates any clause, for use where adding "not" would be unsafe.
pub(crate) const NEGATIVE_WRAPPER: &str = "it is not the case that ";
pub(super) const QUESTION_WRAPPER: &str = "is it the case that ";

/// Bare clauses, with no added capital or final punctuation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Forms {
    pub positive: String,
    pub negative: String,
    pub question: String,
    pub doubt: Option<Doubt>,
}

/// Why the grammar would not move a proposition's words about. A tilde settles each of these. The
/// numbers are the byte offsets of verbs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Doubt {
    NoVerb,
    /// Either of two words could be the main verb.
    TwoVerbs(usize, usize),
    /// The negative would be read with another verb than this one.
    ReadsBackDifferently(usize),
}

/// Two readings whose costs differ by no more than this are too close to choose between.
const CLOSE_MARGIN: u8 = 4;
/// A reading that wins by more than this is trusted, so that most questions need only one parse.
const SAFE_MARGIN: u8 = 20;

/// The three forms of a proposition. `verb_at` is the byte offset of its main verb, if that is
/// known.
pub(crate) fn forms(positive: &str, verb_at: Option<usize>, lexicon: &Lexicon) -> Forms {
    let text = without_full_stop(positive);
    let (split, mut doubt) = sure_split(text, verb_at, lexicon);
    let parts = split
        .as_ref()
        .and_then(|split| Parts::of(text, split, lexicon));
    let negative = match parts.as_ref().map(|parts| parts.denial(lexicon)) {
        Some(Denial::Plain(negative)) => Some(negative),
        Some(Denial::NeedsTilde(negative, _)) if verb_at.is_some() => Some(negative),
        Some(Denial::NeedsTilde(_, verb)) => {
            doubt = Some(Doubt::ReadsBackDifferently(verb));
            None
        }
        Some(Denial::Unsafe) | None => None,
    };
    let negative = negative.and_then(|negative| split.as_ref()?.denial(text, negative));
    // "It is not the case that" repeats the name word for word, so the positive is reworded only
    // when the negative is not of that kind.
    let reworded = match &split {
        Some(split) if negative.is_some() => without_do_before_have(text, split, lexicon)
            .or_else(|| verb_at.and_then(|_| affirmed(text, split, lexicon))),
        _ => None,
    };
    Forms {
        positive: reworded.unwrap_or_else(|| text.to_owned()),
        negative: negative.unwrap_or_else(|| [NEGATIVE_WRAPPER, &mid_sentence(text)].concat()),
        question: parts.map_or_else(
            || wrapped_question(text, doubt, lexicon),
            |parts| parts.question(),
        ),
        doubt,
    }
}

/// The question of [`forms`], without the work of writing and testing a negative.
pub(crate) fn question_form(positive: &str, verb_at: Option<usize>, lexicon: &Lexicon) -> String {
    let text = without_full_stop(positive);
    let (split, doubt) = sure_split(text, verb_at, lexicon);
    let parts = split
        .as_ref()
        .and_then(|split| Parts::of(text, split, lexicon));
    parts.map_or_else(
        || wrapped_question(text, doubt, lexicon),
        |parts| parts.question(),
    )
}

/// The positive of [`forms`], which needs no grammar unless it might be reworded.
pub(crate) fn positive_form(positive: &str, verb_at: Option<usize>, lexicon: &Lexicon) -> String {
    let text = without_full_stop(positive);
    let mut fours = text.as_bytes().windows(4);
    if fours.any(|four| four.eq_ignore_ascii_case(b"have"))
        || (verb_at.is_some() && may_need_negative(text))
    {
        forms(positive, verb_at, lexicon).positive
    } else {
        text.to_owned()
    }
}

/// The subject and verb of a clause, or else the reason why they cannot be relied on.
fn sure_split<'a>(
    text: &'a str,
    verb_at: Option<usize>,
    lexicon: &Lexicon,
) -> (Option<Split<'a>>, Option<Doubt>) {
    let Some(split) = split(text, verb_at, lexicon) else {
        return (None, Some(Doubt::NoVerb));
    };
    let verb = split.tokens[split.verb].start;
    let doubt = match split.rival {
        Some(rival) if rival.margin <= CLOSE_MARGIN => {
            let other = split.tokens[usize::from(rival.verb)].start;
            Some(Doubt::TwoVerbs(verb.min(other), verb.max(other)))
        }
        Some(rival) if rival.margin <= SAFE_MARGIN => Parts::of(text, &split, lexicon)
            .filter(|parts| matches!(parts.denial(lexicon), Denial::NeedsTilde(..)))
            .map(|_| Doubt::ReadsBackDifferently(verb)),
        _ => None,
    };
    (doubt.is_none().then_some(split), doubt)
}

/// The question for a clause whose words cannot be moved about.
fn wrapped_question(text: &str, doubt: Option<Doubt>, lexicon: &Lexicon) -> String {
    if doubt == Some(Doubt::NoVerb) && is_question(&tokens(text, lexicon)) {
        mid_sentence(text).into_owned()
    } else {
        [QUESTION_WRAPPER, &mid_sentence(text)].concat()
    }
}

/// Whether a name is a question already. "Had he paid, the lease would stand" only starts like one.
fn is_question(tokens: &[Token]) -> bool {
    let mut after_comma = tokens
        .iter()
        .skip_while(|token| !matches!(token.kind, TokenKind::Comma));
    tokens.first().is_some_and(|first| {
        let is_condition = first.is_any(&["had", "were", "should"])
            && after_comma.any(|token| token.auxiliary().is_some());
        opens_question(first) && !is_condition
    })
}

/// Turns "did have stamped weights" into "had stamped weights", for display. The fact's name keeps
/// "did" so that it differs from the perfect tense, but a reader does not need it.
fn without_do_before_have(text: &str, split: &Split, lexicon: &Lexicon) -> Option<String> {
    let [verb, have, ..] = &split.tokens[split.verb..] else {
        return None;
    };
    if !have.is("have") {
        return None;
    }
    let tense = tense_of_do(verb)?;
    let has = lexicon.usual_spelling("have", tense);
    Some([&text[..verb.start], &has, &text[have.end()..]].concat())
}

/// What comes of putting "not" or "no" into a clause.
enum Denial {
    /// A negative that says exactly the opposite.
    Plain(String),
    /// A negative that does so only if its verb is known to be the one at this byte offset.
    NeedsTilde(String, usize),
    Unsafe,
}

/// A clause taken apart, ready to be put together as a question or as a negative.
struct Parts<'a> {
    text: &'a str,
    split: &'a Split<'a>,
    /// The clause's own auxiliary, or the form of "do" that it needs.
    auxiliary: Cow<'a, str>,
    /// All that follows the subject in a question.
    rest: Cow<'a, str>,
    adds_do: bool,
}

impl<'a> Parts<'a> {
    /// `None` if moving the words about would not give the right meaning.
    fn of(text: &'a str, split: &'a Split<'a>, lexicon: &Lexicon) -> Option<Self> {
        let verb = &split.tokens[split.verb];
        // "Yes" to "has nobody objected?" could be meant either way.
        if verb.is("cannot") || split.has_need_not() || split.is_inherently_negative(split.verb + 1)
        {
            return None;
        }
        if !is_plausible_subject(split) {
            return None;
        }
        let subject_end = split.tokens[split.subject.end - 1].end();
        let adds_do = !split.has_auxiliary();
        let (auxiliary, rest) = if adds_do {
            let (tense, edits) = edits_to_infinitives(split, lexicon)?;
            let rest = apply(text, subject_end..text.len(), &edits);
            (tense.form_of_do().into(), rest.into())
        } else if split.has_second_predicate() || split.may_mix_voices() {
            return None;
        } else {
            let after = &text[verb.end()..];
            let rest = match text[subject_end..verb.start].trim_end() {
                "" => Cow::Borrowed(after),
                "," if after.starts_with(',') => Cow::Borrowed(after),
                adverbs => Cow::Owned([adverbs, after].concat()),
            };
            (lower_case(verb.text), rest)
        };
        Some(Parts {
            text,
            split,
            auxiliary,
            rest,
            adds_do,
        })
    }

    fn question(&self) -> String {
        let subject = &self.split.tokens[self.split.subject.clone()];
        let (start, end) = (subject[0].start, subject[subject.len() - 1].end());
        // A verb agrees with the nearer of two subjects: "do you or your partner work".
        let is_you_or = matches!(subject, [you, or, ..] if you.is("you") && or.is("or"));
        let auxiliary = match &*self.auxiliary {
            "does" if is_you_or => "do",
            "has" if is_you_or => "have",
            "is" if is_you_or => "are",
            "was" if is_you_or => "were",
            other => other,
        };
        // `mid_sentence` gets the whole clause, since it needs the second word to tell the article
        // "A" from a party called A.
        let clause = mid_sentence(&self.text[start..]);
        [
            &self.text[..start],
            auxiliary,
            " ",
            &clause[..end - start],
            &self.rest,
        ]
        .concat()
    }

    /// The clause with "not" after its auxiliary, and `gap` before that auxiliary.
    fn negative(&self, gap: &str) -> String {
        let (text, split) = (self.text, self.split);
        if self.adds_do {
            let subject = &text[..split.tokens[split.subject.end - 1].end()];
            return [subject, gap, &self.auxiliary, " not", &self.rest].concat();
        }
        let verb = &split.tokens[split.verb];
        let not = if verb.is("can") { "not" } else { " not" };
        [
            text[..verb.start].trim_end(),
            gap,
            verb.text,
            not,
            &text[verb.end()..],
        ]
        .concat()
    }

    fn denial(&self, lexicon: &Lexicon) -> Denial {
        let split = self.split;
        if split.is_quantified() {
            return Denial::Unsafe;
        }
        let reads_back = |negative: &String| names_same_fact(negative, self.text, lexicon);
        if let Some(negative) = denial_with_no(self.text, split).filter(reads_back) {
            return Denial::Plain(negative);
        }
        let (negative, verb) = (self.negative(" "), &split.tokens[split.verb]);
        // A sentence that needed no search will read back the same way with "not" after its
        // auxiliary, so a second parse can be skipped.
        if split.roles.is_empty() && verb.auxiliary() != Some(Auxiliary::Do) {
            if split.is_plain_negation(split.verb) {
                return Denial::Plain(negative);
            }
        } else if reads_back(&negative) {
            return Denial::Plain(negative);
        } else if reads_back(&self.negative(VERB_MARK.encode_utf8(&mut [0; 4]))) {
            return Denial::NeedsTilde(negative, verb.start);
        }
        Denial::Unsafe
    }
}

/// Whether the words taken for the subject could be one. If they could not, the parse has mistaken where
/// an opening phrase ends or which word is the verb, and no words should be moved.
fn is_plausible_subject(split: &Split) -> bool {
    let subject = &split.tokens[split.subject.clone()];
    let opens_phrase = |token: &Token| {
        matches!(
            token.function(),
            Some(Function::Article(_) | Function::Nominative(_) | Function::Pronoun(_))
        )
    };
    match subject {
        [] | [_] => return true,
        [first, second, ..] if first.is("as") && second.is_any(&["of", "at", "from"]) => {
            return false;
        }
        // "You can in most cases" has a verb of its own.
        [first, second, ..]
            if first.is_any(&["i", "you", "he", "she", "we", "they"])
                && second.auxiliary().is_some() =>
        {
            return false;
        }
        _ => {}
    }
    // After an opening phrase, a comma and a new noun phrase are where the true subject starts.
    let last_comma = subject
        .iter()
        .rposition(|token| matches!(token.kind, TokenKind::Comma));
    let last_part = last_comma.map_or(&[][..], |comma| &subject[comma + 1..]);
    let restarts = last_part.first().is_some_and(opens_phrase)
        && !last_part.iter().any(Token::is_conjunction)
        && !matches!(split.tokens[split.subject.end].kind, TokenKind::Comma);
    !(split.subject.start > 0 && restarts)
}

/// The tense of the main verb, and the edits that turn that verb and those joined to it into
/// infinitives, to follow "do". `None` if one "do" cannot serve them all.
fn edits_to_infinitives(split: &Split, lexicon: &Lexicon) -> Option<(Tense, Edits<'static>)> {
    if split.has_unlike_predicate() {
        return None;
    }
    let mut shared = None;
    let mut edits = Edits::new();
    for index in [split.verb]
        .into_iter()
        .chain(split.later(WordRole::JoinedVerb))
    {
        let token = &split.tokens[index];
        let (base, tense) = finite_verb(split, index, lexicon);
        if *shared.get_or_insert(tense) != tense && base != token.text {
            return None;
        }
        edits.push((token.start..token.end(), base.into()));
    }
    Some((shared?, edits))
}

/// The present of the finite verb at a token, and the tense that it is in.
pub(crate) fn finite_verb(split: &Split, index: usize, lexicon: &Lexicon) -> (String, Tense) {
    let token = &split.tokens[index];
    let word = lower_case(token.text);
    let inflected = lexicon.uninflect(&word).filter(|(_, tense)| {
        // "They put" is taken as past, but "they cost" and "they lay" as present.
        let is_usually_present = *tense == Tense::Past
            && token.can_be(WordClass::Base)
            && (token.is_any(&["cost", "fit", "let", "sublet", "lay", "broadcast"])
                || token.entry().cost(WordClass::Past) > Some(10)
                    && token.entry().cost(WordClass::Base) < token.entry().cost(WordClass::Past));
        !(is_usually_present && split.has_plural_subject())
    });
    inflected.unwrap_or_else(|| (word.into_owned(), Tense::Present))
}

/// Whether a negative, written into a program, would be read as the denial of this proposition.
fn names_same_fact(negative: &str, positive: &str, lexicon: &Lexicon) -> bool {
    let read = canonical(negative, lexicon);
    let is_respelling = || {
        respellings(&read.positive, read.verb_at, lexicon)
            .iter()
            .any(|name| name == positive)
    };
    read.negated && (read.positive == positive || is_respelling())
}
