//! Finds the given name and the surname in a name as someone typed it.

use super::personal_details::{HONORIFICS, is_listed};

/// Words that are part of the surname after them: van Dyke.
const PARTICLES: &str = "van von vom zu zur der den de del dela della delle degli di da das do \
    dos du des la las le los ten ter te op 't bin binti bint ibn abu al el ap st saint san mac";
const SUFFIXES: &str = "jr jnr sr snr ii iii iv 2nd 3rd esq esquire qc kc sc phd mp mlc mla obe \
    mbe cbe kbe dbe oam psm jp llb llm bsc msc mba mbbs cpa fca frcs retd";
/// Letters after a name that would be a name themselves if they were not in capitals.
const CAPITAL_SUFFIXES: [&str; 9] = ["AC", "AO", "AM", "BA", "CA", "MA", "MD", "RN", "VC"];
/// Words that end a name and start a remark about the person: "as trustee for", "deceased".
const REMARKS: &str = "as atf t/a t/as trading dba d/b/a aka a/k/a alias also otherwise formerly \
    previously née nee deceased dec'd decd retired bankrupt trustee executor executrix \
    administrator administratrix liquidator receiver guardian attorney solicitor barrister \
    director secretary c/o c/- for - – —";
/// Words that start a remark unless they have a capital, when they may be names.
const SMALL_REMARKS: &str = "a an the by in on of per who";

/// The parts of one person's name.
pub(super) struct NameParts<'a> {
    pub given: &'a str,
    pub surname: Vec<&'a str>,
}

/// Whether a name is that of two or more people: "Ann Lee and Bo Chan".
pub(crate) fn is_joint_name(name: &str) -> bool {
    let name = without_asides(name);
    let mut words = before_remark(&name).split([' ', ',']);
    words.any(|word| word == "&" || word.eq_ignore_ascii_case("and"))
}

/// A name less whatever is in brackets or double quotes.
pub(super) fn without_asides(name: &str) -> String {
    let (mut kept, mut depth, mut is_quoted) = (String::new(), 0_usize, false);
    for character in name.chars() {
        match character {
            '(' | '[' | '“' => depth += 1,
            ')' | ']' | '”' => depth = depth.saturating_sub(1),
            '"' => is_quoted = !is_quoted,
            _ if depth == 0 && !is_quoted => kept.push(character),
            _ => {}
        }
    }
    kept
}

/// The parts of a name that has no asides. `None` if it is not clear which words are the surname.
pub(super) fn name_parts(name: &str) -> Option<NameParts<'_>> {
    let mut pieces = before_remark(name).split([',', ';']).map(name_words);
    let words = pieces.next()?;
    let later: Vec<_> = pieces
        .filter(|piece| !piece.iter().all(|word| is_suffix(word) || is_title(word)))
        .collect();
    let parts = match &later[..] {
        [] => NameParts {
            given: words.first()?,
            surname: surname(&words)?.to_vec(),
        },
        // "Lee, Ann". After a longer first piece, as in "Ann Lee, Perth", anything may follow.
        [given] if words.iter().rev().skip(1).all(|word| is_particle(word)) => NameParts {
            given: given.first()?,
            surname: words,
        },
        _ => return None,
    };
    let last = parts.surname.last()?;
    let is_initial = last.trim_end_matches('.').chars().count() == 1;
    let is_word = last.ends_with(|c: char| c.is_alphabetic() || c == '.');
    (is_word && !is_initial).then_some(parts)
}

fn before_remark(name: &str) -> &str {
    let name = name.trim_start();
    let starts_remark = |&at: &usize| {
        let word = name[at..].split([' ', ',']).nth(1).unwrap_or_default();
        is_listed(REMARKS, word) || SMALL_REMARKS.split(' ').any(|small| small == word)
    };
    let mut gaps = name.match_indices([' ', ',']).map(|(at, _)| at);
    &name[..gaps.find(starts_remark).unwrap_or(name.len())]
}

fn is_particle(word: &str) -> bool {
    is_listed(PARTICLES, word)
}

fn is_title(word: &str) -> bool {
    is_listed(HONORIFICS, word) && !matches!(word, "Dean" | "Earl" | "Duke")
}

fn is_suffix(word: &str) -> bool {
    let letters = word.replace('.', "");
    is_listed(SUFFIXES, &letters)
        || is_listed("junior senior", word)
        || CAPITAL_SUFFIXES.contains(&letters.as_str())
}

/// The words of a name, without the titles before it or the letters after it.
fn name_words(name: &str) -> Vec<&str> {
    let words: Vec<&str> = name.split_whitespace().collect();
    let mut kept = &words[..];
    // In "Ann Senior" and "Jo MA", the second word is the surname.
    while let [rest @ .., last] = kept
        && is_suffix(last)
        && (rest.len() > 1 || rest.len() == 1 && is_listed(SUFFIXES, last))
    {
        kept = rest;
    }
    while let [first, rest @ ..] = kept
        && !rest.is_empty()
        && (is_listed(HONORIFICS, first) || first.eq_ignore_ascii_case("the") && is_title(rest[0]))
        && (rest.len() > 1 || first.len() <= 4 && is_title(first))
    {
        kept = rest;
    }
    kept.to_vec()
}

fn surname<'w, 'a>(words: &'w [&'a str]) -> Option<&'w [&'a str]> {
    let (last, others) = words.split_last()?;
    let is_capitals = |word: &str| word.len() > 1 && word.chars().all(char::is_uppercase);
    let is_small = |word: &&str| word.starts_with(char::is_lowercase);
    // "Ann Lee FRSA" and "LEE Ann" do not end in the surname, though "Ann Mary LEE" does.
    let has_odd_capitals = !words.iter().all(|word| is_capitals(word))
        && (is_capitals(last) && others.len() > 1 && last.len() <= 5
            || others
                .iter()
                .any(|word| is_capitals(word) && word.len() > 2));
    let has_odd_word = !words.iter().all(is_small)
        && words
            .iter()
            .any(|word| word.chars().all(char::is_lowercase) && !is_particle(word));
    if has_odd_capitals || has_odd_word || is_listed("the estate", words[0]) {
        return None;
    }
    // A capital on the first word makes it a given name, as in Van Morrison.
    let is_part = |&at: &usize| is_particle(words[at]) && (at > 0 || is_small(&words[at]));
    let start = (0..others.len()).rev().take_while(is_part).last();
    Some(&words[start.unwrap_or(others.len())..])
}
