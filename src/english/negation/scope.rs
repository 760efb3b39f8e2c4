//! Finds a "not" that denies only part of its clause, which this file calls a narrow "not".
//!
//! "Must not sublet" is a ban, and no ban is not a duty to sublet. "Did not pay because the roof
//! leaked" says that nothing was paid, and its denial does not say that something was. `canonical`
//! still gives such a clause the name of its positive, because saved files use that name. So only
//! the sentences about the fact depend on what is found here.

use super::canonical::{canonical, remove_marks, skip_wrappers};
use super::contractions;
use crate::english::parse::split::{Split, split};
use crate::english::parse::tokens::Token;
use crate::english::words::function_words::{Function, function_of};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::WordClass;

/// Modal verbs whose "not" belongs to the verb after them.
const MODALS: [&str; 6] = ["must", "shall", "should", "ought", "may", "might"];
const BE: [&str; 4] = ["is", "are", "was", "were"];
/// Subjects after which "is to" describes, and gives no duty: "the aim is to save water".
const AIMS: [&str; 16] = [
    "purpose",
    "purposes",
    "aim",
    "aims",
    "object",
    "objects",
    "objective",
    "goal",
    "intention",
    "plan",
    "effect",
    "function",
    "role",
    "task",
    "job",
    "duty",
];
/// A reader takes any "not" before one of these phrases to stop short of the phrase.
const PHRASES_OUTSIDE_NOT: [&str; 4] = ["because", "until", "till", "by reason"];
/// A "not" before one of these phrases can be meant either way. An author's "not" is therefore
/// kept as written, but one that is added reads well enough as a denial.
const PHRASES_PERHAPS_OUTSIDE_NOT: [&str; 21] = [
    "due to",
    "owing to",
    "thanks to",
    "on account of",
    "by virtue of",
    "as a result of",
    "as a consequence of",
    "in consequence of",
    "on the ground",
    "on the grounds",
    "on grounds of",
    "on the basis that",
    "for the reason that",
    "for reasons of",
    "for want of",
    "for lack of",
    "for fear",
    "in order to",
    "so as to",
    "even if",
    "even though",
];

/// A quick test of the words alone. If it is false, the clause has no narrow "not".
fn may_have_narrow_not(positive: &str) -> bool {
    let mut previous: &[u8] = b"";
    let mut words = positive
        .as_bytes()
        .split(|byte| matches!(byte, b' ' | b','));
    opens_with_number(positive)
        || words.any(|word| {
            let follows_be = matches!(previous, b"is" | b"are" | b"was" | b"were");
            previous = word;
            (follows_be && word == b"to")
                || (is_sign_of_narrow_not(word) && !lacks_its_phrase(word, positive))
        })
}

/// Whether a word, with or without a capital, is a modal verb, a word of quantity, or the rarest
/// word of a listed phrase.
fn is_sign_of_narrow_not(word: &[u8]) -> bool {
    let Some((first, rest)) = word.split_first() else {
        return false;
    };
    let signs: &[&str] = match first.to_ascii_lowercase() {
        b'a' => &["account", "all"],
        b'b' => &["basis", "because", "both"],
        b'c' => &["consequence"],
        b'd' => &["due"],
        b'e' => &["each", "even", "every"],
        b'f' => &["fear"],
        b'g' => &["ground", "grounds"],
        b'h' => &["half"],
        b'l' => &["lack", "least"],
        b'm' => &["majority", "may", "might", "most", "must"],
        b'o' => &["order", "ought", "owing"],
        b'r' => &["reason", "reasons", "result"],
        b's' => &["shall", "should", "so"],
        b't' => &["than", "thanks", "till"],
        b'u' => &["until"],
        b'v' => &["virtue"],
        b'w' => &["want"],
        _ => return false,
    };
    signs.iter().any(|sign| &sign.as_bytes()[1..] == rest)
}

/// Whether a word belongs to listed phrases, and the text has none of them. "The ground" alone is no
/// reason to parse a clause.
fn lacks_its_phrase(word: &[u8], text: &str) -> bool {
    let has_word = |phrase: &&&str| {
        let mut parts = phrase.as_bytes().split(|&byte| byte == b' ');
        parts.any(|part| part.eq_ignore_ascii_case(word))
    };
    let all = PHRASES_OUTSIDE_NOT
        .iter()
        .chain(&PHRASES_PERHAPS_OUTSIDE_NOT);
    let mut phrases = all.filter(has_word).peekable();
    phrases.peek().is_some() && {
        let text = text.to_ascii_lowercase();
        !phrases.any(|phrase| text.contains(phrase))
    }
}

fn opens_with_number(text: &str) -> bool {
    let first = text.split([' ', '-']).next().unwrap_or_default();
    first.starts_with(|c: char| c.is_ascii_digit())
        || matches!(function_of(first), Some(Function::Cardinal(_)))
}

/// Whether a "not" after the main verb of `positive` would be narrow.
pub(crate) fn takes_narrow_not(positive: &str, verb_at: Option<usize>, lexicon: &Lexicon) -> bool {
    may_have_narrow_not(positive)
        && split(positive, verb_at, lexicon).is_some_and(|split| {
            split.tokens[split.verb].is_any(&MODALS)
                || split.counts_subject()
                || split.is_to_act()
                || split.has_later_phrase(&PHRASES_OUTSIDE_NOT)
                || split.has_later_phrase(&PHRASES_PERHAPS_OUTSIDE_NOT)
        })
}

/// The clause in `spelling`, if its main verb has a narrow "not". Contractions are spelt out, and
/// any "it is (not) the case that" is left off. `positive` is what `canonical` made of `spelling`.
pub(crate) fn narrow_negative(spelling: &str, positive: &str, lexicon: &Lexicon) -> Option<String> {
    if !may_have_narrow_not(positive) {
        return None;
    }
    let read = canonical(spelling, lexicon);
    let (plain, _) = remove_marks(contractions::expand(spelling, lexicon));
    let (start, is_denied) = skip_wrappers(&plain);
    let has_not = read.negated != is_denied;
    (has_not && takes_narrow_not(positive, read.verb_at, lexicon))
        .then(|| plain[start..].to_owned())
}

/// Whether `positive` gives a permission and nothing more, so that "may not" can be its opposite.
pub(crate) fn is_bare_permission(
    positive: &str,
    verb_at: Option<usize>,
    lexicon: &Lexicon,
) -> bool {
    split(positive, verb_at, lexicon).is_some_and(|split| {
        split.tokens[split.verb].is("may") && !split.has_later_phrase(&PHRASES_OUTSIDE_NOT)
    })
}

impl Split<'_> {
    /// The denial of `text`, given the `negative` that has "not" after its verb. `None` if only
    /// "it is not the case that" will do.
    pub(crate) fn denial(&self, text: &str, negative: String) -> Option<String> {
        let verb = &self.tokens[self.verb];
        if verb.is_any(&["must", "shall"]) {
            // "Need not only" would promise a "but also".
            let next = self.tokens.get(self.verb + 1);
            if next.is_some_and(|next| next.is("only")) {
                return None;
            }
            return Some([&text[..verb.start], "need not", &text[verb.end()..]].concat());
        }
        // "Might" and "might not" can both be true, and "is not to" is a ban.
        if verb.is("might") || self.is_to_act() {
            return None;
        }
        let is_modal = verb.is_any(&MODALS);
        (is_modal || !self.has_later_phrase(&PHRASES_OUTSIDE_NOT)).then_some(negative)
    }

    /// Whether the main verb is the "need" of "need not". The grammar often takes that word for a
    /// noun, so this goes by whether an inner clause has opened before it.
    pub(crate) fn has_need_not(&self) -> bool {
        let mut is_in_inner_clause = false;
        for (index, pair) in self.tokens.windows(2).enumerate() {
            if index > 0 && pair[0].is_any(&["need", "dare"]) && pair[1].is("not") {
                // A verb found just after "need not" is the infinitive that it governs.
                if !is_in_inner_clause || (index..=index + 2).contains(&self.verb) {
                    return true;
                }
            } else if pair[0].text == "," && index < self.subject.start {
                is_in_inner_clause = false;
            } else if opens_clause(&pair[0]) {
                is_in_inner_clause = true;
            }
        }
        false
    }

    /// Whether the clause gives a duty in the manner of "the rent is to be paid".
    fn is_to_act(&self) -> bool {
        let subject = &self.tokens[self.subject.clone()];
        !subject.iter().any(|token| token.is_any(&AIMS))
            && matches!(&self.tokens[self.verb..], [verb, to, next, ..]
            if verb.is_any(&BE) && to.is("to") && is_infinitive(next))
    }

    /// Whether one of `phrases` follows the predicate. A phrase that is itself the predicate, as
    /// in "the delay was because of fog", does not count.
    fn has_later_phrase(&self, phrases: &[&str]) -> bool {
        let is_copula = self.tokens[self.verb].is_any(&BE);
        let first = self.verb + 1 + usize::from(is_copula);
        (first..self.tokens.len()).any(|index| {
            let rest = &self.tokens[index..];
            !self.tokens[index - 1].is_any(&["be", "been"])
                && !is_due_to_act(rest)
                && phrases.iter().any(|phrase| starts_with(rest, phrase))
        })
    }
}

fn opens_clause(token: &Token) -> bool {
    matches!(
        token.function(),
        Some(Function::Relative | Function::Whose | Function::That | Function::Subordinator)
    )
}

/// Whether the tokens start as "due to expire" does, which gives no cause.
fn is_due_to_act(tokens: &[Token]) -> bool {
    matches!(tokens, [due, _, next, ..]
        if due.is("due") && is_infinitive(next) && !next.can_be(WordClass::Singular))
}

/// Whether the word after "to" is likelier to be a verb than a noun.
fn is_infinitive(token: &Token) -> bool {
    let [verb, noun] =
        [WordClass::Base, WordClass::Singular].map(|class| token.entry().cost(class));
    token.is_any(&["be", "have", "do"])
        || verb.is_some_and(|verb| noun.is_none_or(|noun| verb <= noun))
}

fn starts_with(tokens: &[Token], phrase: &str) -> bool {
    let mut tokens = tokens.iter();
    phrase
        .split(' ')
        .all(|word| tokens.next().is_some_and(|token| token.is(word)))
}
