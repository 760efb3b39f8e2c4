//! Word look-up: a program's own verbs, then the built-in words, then prefixes, then spelling.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::dictionary::{self, Conjugation, Entry};
use super::spelling;
use super::table_format::WordClass;

const PREFIXES: [&str; 10] = [
    "re", "un", "de", "dis", "mis", "pre", "sub", "over", "under", "co",
];

/// The verbs that a program declares with `VERBS`. Look-ups try these before the built-in words.
#[derive(Default, Debug, Clone)]
pub(crate) struct Lexicon {
    /// Present, third person, past and participle.
    verbs: Vec<[String; 4]>,
    /// For each spelling, the index in `verbs` of the last verb declared with it.
    by_spelling: BTreeMap<String, usize>,
}

/// The finite forms of a verb other than "be".
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Tense {
    Present,
    Third,
    Past,
}

impl Tense {
    pub(crate) fn form_of_do(self) -> &'static str {
        match self {
            Self::Present => "do",
            Self::Third => "does",
            Self::Past => "did",
        }
    }
}

impl Lexicon {
    /// Adds one entry of a `VERBS` declaration. The error is a message for the author.
    pub(crate) fn declare(&mut self, entry: &str) -> Result<(), String> {
        let is_allowed = |c: char| c.is_alphabetic() || "|~-".contains(c);
        let lower = entry.to_lowercase();
        let forms = if !lower.chars().all(is_allowed) {
            None
        } else if lower.contains('|') {
            piped_forms(&lower)
        } else {
            condensed_forms(&lower)
        };
        let forms = forms.ok_or_else(|| {
            format!(
                "\"{entry}\" is not a verb in four forms; \
                 write present|third person|past|participle, as in take|takes|took|taken"
            )
        })?;
        for form in &forms {
            self.by_spelling.insert(form.clone(), self.verbs.len());
        }
        self.verbs.push(forms);
        Ok(())
    }

    /// The classes of a lower-case word.
    pub(in crate::english) fn entry(&self, word: &str) -> Entry {
        let built_in = dictionary::entry(word);
        let Some(forms) = self.declared(word) else {
            return built_in.unwrap_or_else(|| derived_entry(word));
        };
        let classes = [
            WordClass::Base,
            WordClass::Third,
            WordClass::Past,
            WordClass::Participle,
        ];
        let mut entry = built_in.unwrap_or_else(|| spelling::guess_entry(word));
        for (class, _) in classes.iter().zip(forms).filter(|(_, form)| *form == word) {
            entry = entry.with(*class, 0);
        }
        entry.transitive_percent = entry.transitive_percent.clamp(30, 70);
        entry
    }

    /// Whether the classes of a lower-case word are more than a guess.
    pub(in crate::english) fn knows(&self, word: &str) -> bool {
        self.declared(word).is_some() || dictionary::entry(word).is_some()
    }

    /// A verb's spellings in a tense, between slashes, the usual one first.
    pub(in crate::english) fn inflect<'a>(&'a self, base: &'a str, tense: Tense) -> Cow<'a, str> {
        let known = self.find(
            base,
            |verb, word| verb.base == word,
            dictionary::verb_with_base,
        );
        match (tense, known) {
            (Tense::Present, _) => base.into(),
            (Tense::Third, Some(("", verb))) => verb.third.into(),
            (Tense::Past, Some(("", verb))) => verb.pasts.into(),
            (Tense::Third, Some((prefix, verb))) => [prefix, verb.third].concat().into(),
            (Tense::Third, None) => spelling::third_person(base).into(),
            (Tense::Past, Some((prefix, verb))) => {
                [prefix, &verb.pasts.replace('/', &["/", prefix].concat())]
                    .concat()
                    .into()
            }
            (Tense::Past, None) => spelling::past(base).into(),
        }
    }

    /// A verb's usual spelling in a tense.
    pub(in crate::english) fn usual_spelling<'a>(
        &'a self,
        base: &'a str,
        tense: Tense,
    ) -> Cow<'a, str> {
        let spellings = self.inflect(base, tense);
        match spellings.bytes().position(|byte| byte == b'/') {
            // The slash in a verb such as "buy/sell" does not separate spellings.
            Some(end) if !base.contains('/') => spellings[..end].to_owned().into(),
            _ => spellings,
        }
    }

    /// The present of a verb in the third person or the past, and which of those it is.
    pub(in crate::english) fn uninflect(&self, word: &str) -> Option<(String, Tense)> {
        let is_inflection =
            |verb: &Conjugation, word: &str| verb.third == word || verb.pasts == word;
        if let Some((prefix, verb)) =
            self.find(word, is_inflection, dictionary::verb_with_inflection)
        {
            let is_third = word[prefix.len()..] == *verb.third;
            let tense = if is_third { Tense::Third } else { Tense::Past };
            return Some(([prefix, verb.base].concat(), tense));
        }
        if self.knows(word) && self.entry(word).can_be(WordClass::Base) {
            return None;
        }
        let past = || Some((spelling::base_of_past(word)?, Tense::Past));
        let third = spelling::base_of_third_person(word);
        third.map(|base| (base, Tense::Third)).or_else(past)
    }

    fn declared(&self, word: &str) -> Option<&[String; 4]> {
        self.verbs.get(*self.by_spelling.get(word)?)
    }

    /// Finds the verb that `word` is a form of, among the declared verbs and then the built-in
    /// ones. An unknown word is tried again without its prefix. Returns the prefix, which may be
    /// empty, and the verb.
    fn find<'a>(
        &'a self,
        word: &'a str,
        is_wanted: impl Fn(&Conjugation, &str) -> bool,
        built_in: fn(&str) -> Option<Conjugation<'static>>,
    ) -> Option<(&'a str, Conjugation<'a>)> {
        let declared = self.declared(word);
        let declared = declared.map(|[base, third, pasts, _]| Conjugation { base, third, pasts });
        let own = declared.filter(|verb| is_wanted(verb, word));
        if let Some(verb) = own.or_else(|| built_in(word)) {
            return Some(("", verb));
        }
        let (prefix, root) = split_prefix(word)?;
        if self.knows(word) {
            return None;
        }
        Some((prefix, built_in(root)?))
    }
}

/// Splits "re-sign" or "resubmitted" into a prefix and a known word.
fn split_prefix(word: &str) -> Option<(&str, &str)> {
    if let Some(hyphen) = word.rfind('-') {
        return Some(word.split_at(hyphen + 1));
    }
    let is_verb = |root: &str| {
        dictionary::verb_with_base(root).is_some()
            || dictionary::verb_with_inflection(root).is_some()
    };
    // "Really" is not "re" and "ally".
    if word.ends_with("lly") {
        return None;
    }
    PREFIXES.iter().find_map(|&prefix| {
        let root = word.strip_prefix(prefix)?;
        (root.len() > 3 && is_verb(root)).then_some((prefix, root))
    })
}

/// The classes of a word that no list has, from its root if that is known, and otherwise from its
/// ending.
fn derived_entry(word: &str) -> Entry {
    let guess = spelling::guess_entry(word);
    let Some((prefix, root)) = split_prefix(word) else {
        return guess;
    };
    let makes_verbs = matches!(prefix, "self-" | "cross-" | "counter-" | "on-")
        || PREFIXES.contains(&prefix.trim_end_matches('-'));
    match dictionary::entry(root) {
        Some(entry) if makes_verbs && entry.can_be(WordClass::Participle) => {
            entry.with(WordClass::Adjective, 5)
        }
        Some(entry) if makes_verbs => entry.with(WordClass::Singular, 30),
        _ => guess.with(WordClass::Adjective, 5),
    }
}

/// Reads `present|third person|past|participle`, where the participle may be left off.
fn piped_forms(entry: &str) -> Option<[String; 4]> {
    let forms = match entry.split('|').collect::<Vec<_>>()[..] {
        [base, third, past, participle] => [base, third, past, participle],
        [base, third, past] => [base, third, past, past],
        _ => return None,
    };
    let is_word = |form: &&str| !form.is_empty() && !form.contains('~');
    forms.iter().all(is_word).then(|| forms.map(str::to_owned))
}

/// Reads `stem~base~third person~past~-ing`, where endings may be left off from the right.
fn condensed_forms(entry: &str) -> Option<[String; 4]> {
    let mut parts = entry.split('~');
    let stem = parts.next()?;
    let mut next_form = || parts.next().map(|ending| [stem, ending].concat());
    let base = next_form().unwrap_or_else(|| stem.to_owned());
    // The old notation has no participle, and a bare verb may well be irregular.
    let built_in = Lexicon::default();
    let usual = |tense| built_in.usual_spelling(&base, tense).into_owned();
    let third = next_form().unwrap_or_else(|| usual(Tense::Third));
    let past = next_form().unwrap_or_else(|| usual(Tense::Past));
    let forms = [base, third, past.clone(), past];
    (parts.count() <= 1 && forms.iter().all(|form| !form.is_empty())).then_some(forms)
}
