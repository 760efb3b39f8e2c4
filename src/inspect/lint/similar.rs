//! Finds pairs of facts that were probably meant to be one.
//!
//! Each pattern is reduced to a key that ignores case, punctuation and articles. Patterns are alike if
//! their keys are the same, or become so when a word is corrected or a negative is taken out.

use foldhash::{HashMap, HashSet};

use super::name_patterns::{NamePatterns, numbers};
use super::spelling::corrections;
use crate::check::model::{Catalogue, ContextId, FactId};
use crate::english::{Lexicon, without_do};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SimilarNames {
    pub earlier: FactId,
    pub later: FactId,
    pub difference: Difference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Difference {
    Case,
    Punctuation,
    Article,
    Spelling,
    /// One is the other's negative or emphatic form, but they did not become one fact.
    Negation,
}

/// Bounds the work when a great many names are alike, or one name has many doubtful words.
const MOST_COMPARED: usize = 16;

/// Each fact that is like an earlier one, once, in order.
pub(crate) fn similar_names(catalogue: &Catalogue, patterns: &NamePatterns) -> Vec<SimilarNames> {
    let alike = alike_shapes(patterns, &catalogue.lexicon);
    if alike.is_empty() {
        return Vec::new();
    }
    let mut seen: HashMap<(usize, Vec<&str>), Vec<FactId>> = HashMap::default();
    let mut pairs = Vec::new();
    for later in catalogue.named_facts() {
        let pattern = patterns.pattern_of(later);
        let Some(others) = alike.get(&pattern) else {
            continue;
        };
        let numbers = numbers(catalogue.marked_name(later));
        pairs.extend(others.iter().find_map(|&(other, difference)| {
            let facts = seen.get(&(other, numbers.clone()))?;
            let &earlier = facts
                .iter()
                .rev()
                .take(MOST_COMPARED)
                .find(|&&earlier| could_be_confused(catalogue, earlier, later))?;
            Some(SimilarNames {
                earlier,
                later,
                difference,
            })
        }));
        seen.entry((pattern, numbers)).or_default().push(later);
    }
    pairs
}

/// Whether two facts with like names deserve a warning.
/// Declaring both facts is how an author says that they are meant to differ.
fn could_be_confused(catalogue: &Catalogue, one: FactId, other: FactId) -> bool {
    let contexts = [one, other].map(|fact| catalogue.fact(fact).context);
    let is_deliberate = |fact| {
        let details = catalogue.details(fact);
        details.declared || details.related.is_some() || details.part.is_some()
    };
    (contexts[0] == contexts[1] || contexts.contains(&ContextId::SHARED))
        && !(is_deliberate(one) && is_deliberate(other))
}

fn alike_shapes(
    patterns: &NamePatterns,
    lexicon: &Lexicon,
) -> HashMap<usize, Vec<(usize, Difference)>> {
    let mut by_key: HashMap<String, Vec<usize>> = HashMap::default();
    let (mut vocabulary, mut known) = (Vec::new(), HashSet::default());
    let mut alike: HashMap<usize, Vec<(usize, Difference)>> = HashMap::default();
    let mut link = |one: usize, other: usize, difference| {
        for (from, to) in [(one, other), (other, one)] {
            let links = alike.entry(from).or_default();
            if links.len() < MOST_COMPARED {
                links.push((to, difference));
            }
        }
    };
    for (pattern, text) in patterns.texts().enumerate() {
        let words = words(text);
        let same = by_key.entry(key(&words)).or_default();
        for &other in same.iter() {
            link(pattern, other, difference(text, patterns.text(other)));
        }
        if same.len() < MOST_COMPARED {
            same.push(pattern);
        }
        for word in words {
            if !known.contains(&word) {
                known.insert(word.clone());
                vocabulary.push(word);
            }
        }
    }
    let corrections = corrections(vocabulary.iter().map(String::as_str), lexicon);
    for (pattern, text) in patterns.texts().enumerate() {
        let words = words(text);
        let corrected = words.iter().enumerate().flat_map(|(at, word)| {
            let meant = corrections.get(word.as_str()).into_iter().flatten();
            meant.map(move |&meant| (at..at + 1, meant.to_owned(), Difference::Spelling))
        });
        let affirmed = affirmations(&words, lexicon)
            .into_iter()
            .map(|(range, word)| (range, word, Difference::Negation));
        for (range, word, difference) in affirmed.chain(corrected).take(MOST_COMPARED) {
            let changed = key(words[..range.start]
                .iter()
                .chain([&word])
                .chain(&words[range.end..]));
            for &other in by_key
                .get(&changed)
                .into_iter()
                .flatten()
                .filter(|&&other| other != pattern)
            {
                link(pattern, other, difference);
            }
        }
    }
    alike
}

/// Ways to take out the first negative or "do": the words to replace, and what replaces them.
fn affirmations(words: &[String], lexicon: &Lexicon) -> Vec<(std::ops::Range<usize>, String)> {
    let word = |at: usize| words.get(at).map_or("", String::as_str);
    for at in 0..words.len() {
        let (length, replacements): (usize, &[&str]) = match (word(at), word(at + 1)) {
            ("do" | "does" | "did", next) if !next.is_empty() => {
                let verb = at + 1 + usize::from(next == "not");
                let mut forms = without_do(word(at), word(verb), lexicon);
                forms.extend((next == "not").then(|| [word(at), word(verb)].concat()));
                return forms
                    .into_iter()
                    .map(|form| (at..(verb + 1).min(words.len()), form))
                    .collect();
            }
            // "No 5" is a number.
            ("no", "0") => continue,
            ("no", "one") => (2, &["someone", "anyone"]),
            ("no", _) => (1, &["", "any", "some"]),
            ("not", _) => (1, &[""]),
            ("never", _) => (1, &["", "ever"]),
            ("cannot", _) => (1, &["can"]),
            ("nobody", _) => (1, &["somebody", "anybody"]),
            ("nothing", _) => (1, &["something", "anything"]),
            _ => continue,
        };
        return replacements
            .iter()
            .map(|&word| (at..at + length, word.to_owned()))
            .collect();
    }
    Vec::new()
}

fn difference(one: &str, other: &str) -> Difference {
    if one.to_lowercase() == other.to_lowercase() {
        Difference::Case
    } else if words(one).concat() == words(other).concat() {
        Difference::Punctuation
    } else if [one, other]
        .iter()
        .any(|text| words(text).windows(2).any(|pair| pair[0] == pair[1]))
    {
        Difference::Spelling
    } else {
        Difference::Article
    }
}

fn key<'a>(words: impl IntoIterator<Item = &'a String>) -> String {
    let mut last = "";
    let kept = words.into_iter().map(String::as_str).filter(|&word| {
        let is_doubled =
            std::mem::replace(&mut last, word) == word && word.starts_with(char::is_alphabetic);
        !is_doubled && !matches!(word, "a" | "an" | "the")
    });
    kept.collect()
}

/// A pattern's words in lower case, without punctuation. Signs are words, and the letter of a
/// provision keeps its case and is put in brackets, so that it is never taken for an article.
fn words(pattern: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut at = 0;
    while let Some(first) = pattern[at..].chars().next() {
        let (before, rest) = pattern.split_at(at);
        let length = if first.is_alphabetic() {
            word_length(rest)
        } else {
            first.len_utf8()
        };
        let (word, after) = rest.split_at(length);
        at += length;
        if first.is_alphabetic() {
            let is_label = is_label(before, word, after, words.last());
            words.push(if is_label {
                label(before, word)
            } else {
                word.to_lowercase().replace(['\'', '-'], "")
            });
        } else if !" .,;:!?'\"()[]-–—_/".contains(first) || is_part_of_number(before, first, after)
        {
            words.push(word.replace(['–', '—'], "-"));
        }
    }
    words
}

/// The length of the word that starts `text`. The "no" of "no-fault" stays in its word, so that it
/// is not taken for a negative.
fn word_length(text: &str) -> usize {
    let prefix = ["no-", "not-", "No-"]
        .into_iter()
        .find(|prefix| text.starts_with(prefix))
        .map_or(0, str::len);
    let end = text[prefix..].find(|c: char| !c.is_alphabetic() && c != '\'');
    end.map_or(text.len(), |end| prefix + end)
}

/// Whether `mark` is a minus sign, or the mark that tells `1.5` from `1-5` and `1/5`.
fn is_part_of_number(before: &str, mark: char, after: &str) -> bool {
    after.starts_with('0')
        && (matches!(mark, '-' | '–' | '—' | '/') || (mark == '.' && before.ends_with(['0', ' '])))
        && !before.ends_with(char::is_alphabetic)
}

/// Writes the letter of a provision so that section 12A stays distinct from paragraph 12(A).
fn label(before: &str, word: &str) -> String {
    if before.ends_with('0') {
        format!("[{word}]")
    } else {
        format!("({word})")
    }
}

fn is_label(before: &str, word: &str, after: &str, previous: Option<&String>) -> bool {
    const LABELLED: [&str; 12] = [
        "paragraph",
        "subparagraph",
        "clause",
        "subclause",
        "section",
        "subsection",
        "part",
        "schedule",
        "item",
        "class",
        "option",
        "limb",
    ];
    let is_short = word.len() <= 4;
    let is_letter = word.len() == 1 && !before.is_empty();
    (is_short && (before.ends_with('0') || (after.starts_with(')') && before.ends_with('('))))
        || (is_letter
            && (word != "a"
                || !after.starts_with(' ')
                || previous.is_some_and(|previous| LABELLED.contains(&previous.as_str())))
            && !after.starts_with(['0', '.', '-']))
}
