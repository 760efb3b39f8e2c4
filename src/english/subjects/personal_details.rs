//! Answers about a person: their form of address and their gender.

use std::borrow::Cow;

const HONORIFICS: &str = "mr mrs ms miss mx mister missus master madam madame mme mlle monsieur \
    dr doctor prof professor associate assoc adjunct emeritus a/prof dean sir dame lord lady baron \
    baroness count countess duke duchess earl hon honourable honorable justice judge magistrate \
    chief registrar commissioner senator sen minister councillor councilor cr cllr mayor governor \
    president premier ambassador chancellor rev revd reverend father fr mother sister sr brother \
    br pastor bishop archbishop cardinal canon deacon monsignor rabbi imam sheikh mufti swami \
    venerable elder aunty auntie uncle capt captain col colonel cdr commander cpl corporal gen \
    general lt lieutenant maj major sgt sergeant pte private admiral brigadier constable detective \
    inspector superintendent officer senior nurse coach herr frau señor señora señorita signor \
    signora";
/// Titles that go with the given name: Sir Owen, never Sir Dixon.
const GIVEN_NAME_TITLES: &str = "sir dame aunty auntie uncle";
/// Words that are part of the surname after them: van Dyke.
const PARTICLES: &str =
    "van von der den de del della di da dos du la le ten ter bin binti ibn al el st";
const SUFFIXES: &str =
    "jr jnr sr snr junior senior ii iii iv esq qc kc sc phd md mp obe mbe cbe oam";
/// Answers which mean that the person wants no title.
const REFUSALS: [&str; 14] = [
    "none",
    "no",
    "yes",
    "n/a",
    "na",
    "nil",
    "nothing",
    "unknown",
    "unspecified",
    "any",
    "anything",
    "whatever",
    "no preference",
    "not applicable",
];

/// The complete name to use for someone who gave `answer` as their preferred form of address.
pub(crate) fn form_of_address(name: &str, answer: &str) -> String {
    let answer = answer.trim();
    let is_invalid = answer.contains('/')
        && !is_listed(HONORIFICS, answer.split(' ').next().unwrap_or(answer))
        || !answer.chars().any(char::is_alphabetic)
        || REFUSALS
            .iter()
            .any(|refusal| answer.eq_ignore_ascii_case(refusal))
        || ["he", "she", "they", "him", "her", "them"].contains(&answer);
    if is_invalid {
        return name.to_owned();
    }
    let titles: Vec<&str> = answer.split_whitespace().collect();
    let words = name_words(name);
    // For someone called Dean, "Judge Dean" is a complete form of address and not two titles.
    let ends_in_name = titles.last().is_some_and(|last| words.contains(last));
    let is_bare = titles.iter().all(|title| is_listed(HONORIFICS, title));
    if !is_bare || ends_in_name || words.is_empty() || answer == name {
        return answer.to_owned();
    }
    let kept = if titles
        .last()
        .is_some_and(|title| is_listed(GIVEN_NAME_TITLES, title))
    {
        &words[..1]
    } else {
        surname(&words)
    };
    let titles = titles.iter().map(|title| crate::english::capitalise(title));
    titles
        .chain(kept.iter().map(|&word| word.to_owned()))
        .collect::<Vec<_>>()
        .join(" ")
}

/// "male" or "female" for the usual ways of saying so, and otherwise the answer.
pub(crate) fn gender(answer: &str) -> Cow<'_, str> {
    Cow::Borrowed(match answer.trim().to_ascii_lowercase().as_str() {
        "m" | "male" | "man" | "boy" | "masculine" => "male",
        "f" | "female" | "woman" | "girl" | "feminine" => "female",
        _ => answer,
    })
}

fn is_listed(list: &str, word: &str) -> bool {
    let word = word.trim_end_matches('.').to_lowercase();
    list.split(' ').any(|listed| listed == word)
}

/// The words of a name, without the titles before it or the letters after it.
fn name_words(name: &str) -> Vec<&str> {
    let words: Vec<&str> = name
        .split([' ', ','])
        .filter(|word| !word.is_empty())
        .collect();
    let mut kept = &words[..];
    while let [rest @ .., last] = kept
        && !rest.is_empty()
        && (is_listed(SUFFIXES, last) || matches!(*last, "AC" | "AO" | "AM"))
    {
        kept = rest;
    }
    while let [first, rest @ ..] = kept
        && !rest.is_empty()
        && is_listed(HONORIFICS, first)
        && (rest.len() > 1 || first.len() <= 4 && !matches!(*first, "Dean" | "Earl" | "Duke"))
    {
        kept = rest;
    }
    kept.to_vec()
}

fn surname<'a>(words: &'a [&'a str]) -> &'a [&'a str] {
    let last = words.len().saturating_sub(1);
    // A capital on the first word makes it a given name, as in Van Morrison.
    let is_particle = |&at: &usize| {
        is_listed(PARTICLES, words[at]) && (at > 0 || words[at].starts_with(char::is_lowercase))
    };
    &words[(0..last)
        .rev()
        .take_while(is_particle)
        .last()
        .unwrap_or(last)..]
}
