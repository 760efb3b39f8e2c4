//! Answers about a person: their form of address and their gender.

use std::borrow::Cow;

use super::name_parts::{is_joint_name, name_parts, without_asides};

pub(super) const HONORIFICS: &str = "mr mrs ms miss mx mister missus master madam madame mme mlle monsieur \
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
    let bare_name = without_asides(name);
    let parts = name_parts(&bare_name);
    // For someone called Dean, "Judge Dean" is a complete form of address and not two titles.
    let ends_in_name = titles
        .last()
        .zip(parts.as_ref())
        .is_some_and(|(last, parts)| parts.given == *last || parts.surname.contains(last));
    let is_title = |title: &&str| is_listed(HONORIFICS, title) || is_listed("and &", title);
    if !titles.iter().all(is_title) || ends_in_name || name.trim().is_empty() || answer == name {
        return answer.to_owned();
    }
    // The whole name is never wrong, and a title with the wrong word would be.
    let Some(parts) = parts else {
        return name.to_owned();
    };
    if is_joint_name(name) || is_joint_name(answer) {
        return name.to_owned();
    }
    let kept = if titles
        .last()
        .is_some_and(|title| is_listed(GIVEN_NAME_TITLES, title))
    {
        vec![parts.given]
    } else {
        parts.surname
    };
    let titles = titles.iter().map(|title| crate::english::capitalise(title));
    titles
        .chain(kept.into_iter().map(str::to_owned))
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

pub(super) fn is_listed(list: &str, word: &str) -> bool {
    let word = word.trim_end_matches('.').to_lowercase();
    list.split(' ').any(|listed| listed == word)
}
