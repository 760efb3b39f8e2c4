//! The names of lists: asking how many, saying how many, and picking out one.

use crate::english::words::dictionary::entry;
use crate::english::words::function_words::{Function, function_of};
use crate::english::words::spelling::third_person;
use crate::english::words::table_format::WordClass;
use crate::english::{is_plural, mid_sentence};

const IRREGULAR: [(&str, &str); 16] = [
    ("child", "children"),
    ("person", "people"),
    ("man", "men"),
    ("wife", "wives"),
    ("life", "lives"),
    ("half", "halves"),
    ("shelf", "shelves"),
    ("thief", "thieves"),
    ("criterion", "criteria"),
    ("memorandum", "memoranda"),
    ("addendum", "addenda"),
    ("appendix", "appendices"),
    ("analysis", "analyses"),
    ("foot", "feet"),
    ("tooth", "teeth"),
    ("mouse", "mice"),
];

/// The groups that members are on, and not in.
const GROUPS_WITH_ON: [&str; 12] = [
    "board",
    "committee",
    "council",
    "jury",
    "list",
    "panel",
    "payroll",
    "register",
    "roll",
    "roster",
    "staff",
    "team",
];

/// The name of a list, taken apart.
pub(crate) struct Collection {
    /// The owner of the items: "the company" in "the company's directors", or "you" in "your
    /// children".
    owner: Option<String>,
    singular: String,
    plural: String,
    /// What follows the noun, such as " of the company", or " in the staff".
    rest: String,
    /// Whether `rest` is " of" followed by someone who can be said to have the items.
    rest_is_holder: bool,
}

impl Collection {
    /// `member` describes one item, for a name such as "the staff" that does not say what they are.
    pub fn new(name: &str, member: &str) -> Collection {
        let name = mid_sentence(name);
        let (owner, head, rest) = parts(&name);
        let (front, noun) = head.split_at(head.rfind([' ', '-']).map_or(0, |at| at + 1));
        if let Some(singular) = singular(noun) {
            return Collection {
                owner: owner.map(str::to_owned),
                singular: format!("{front}{singular}"),
                plural: head.to_owned(),
                rest: rest.to_owned(),
                rest_is_holder: false,
            };
        }
        let (_, singular, _) = parts(member);
        let preposition = if GROUPS_WITH_ON.contains(&noun) {
            "on"
        } else {
            "in"
        };
        Collection {
            owner: None,
            singular: singular.to_owned(),
            plural: plural(singular),
            rest: format!(" {preposition} {name}"),
            rest_is_holder: false,
        }
    }

    /// Words "the pets of the child" as those that the child has, if `is_holder` takes "the child".
    pub fn with_holder(self, is_holder: impl Fn(&str) -> bool) -> Collection {
        Collection {
            rest_is_holder: self.owner.is_none()
                && self.rest.strip_prefix(" of ").is_some_and(is_holder),
            ..self
        }
    }

    /// Who has the items, if anyone, and the remaining words after the noun.
    fn holder_and_rest(&self) -> (Option<&str>, &str) {
        if self.rest_is_holder {
            (self.rest.strip_prefix(" of "), "")
        } else {
            (self.owner.as_deref(), &self.rest)
        }
    }

    /// What one item is called in a loop.
    pub fn item(&self) -> String {
        format!("the {}", self.singular)
    }

    /// The whole of the list's name in the singular, if that says more than [`Collection::item`]:
    /// "the amount paid" for "the amounts paid", and "your fee" for "your fees".
    pub fn item_in_full(name: &str) -> Option<String> {
        let (_, head, rest) = parts(name);
        let noun = head.rsplit([' ', '-']).next()?;
        let front = &name[..name.len() - rest.len() - noun.len()];
        let full = format!("{front}{}{rest}", singular(noun)?);
        (full != Collection::new(name, "the item").item()).then_some(full)
    }

    /// Asks how many items there are: "how many directors does the company have".
    pub fn question(&self) -> String {
        let (plural, (holder, rest)) = (&self.plural, self.holder_and_rest());
        match holder {
            Some(owner) if takes_plural_verb(owner) => {
                format!("how many {plural}{rest} do {owner} have")
            }
            Some(owner) => format!("how many {plural}{rest} does {owner} have"),
            None if rest.starts_with(" in ") || rest.starts_with(" on ") => {
                format!("how many {plural} are there{rest}")
            }
            None => format!("how many {plural}{rest} are there"),
        }
    }

    /// Says how many items there are: "the company has 3 directors". `count` is already formatted.
    pub fn statement(&self, count: &str) -> String {
        let (count, noun, verb) = match count {
            "0" => ("no", &self.plural, "are"),
            "1" => (count, &self.singular, "is"),
            _ => (count, &self.plural, "are"),
        };
        let (holder, rest) = self.holder_and_rest();
        let lead = match holder {
            Some(owner) if takes_plural_verb(owner) => format!("{owner} have"),
            Some(owner) => format!("{owner} has"),
            None => format!("there {verb}"),
        };
        format!("{lead} {count} {noun}{rest}")
    }

    /// "The number of children", for saying that it is not known.
    pub fn number(&self) -> String {
        let Collection { plural, rest, .. } = self;
        match &self.owner {
            Some(owner) if takes_plural_verb(owner) => {
                format!("the number of {plural}{rest} that {owner} have")
            }
            Some(owner) => format!("the number of {plural}{rest} that {owner} has"),
            None => format!("the number of {plural}{rest}"),
        }
    }

    /// Names the item at a place, counting from 1: "the company's second director".
    pub fn member(&self, place: usize) -> String {
        self.picked(&ordinal(place))
    }

    pub fn only_member(&self) -> String {
        self.picked("only")
    }

    /// Names one item, with `adjective` to say which.
    fn picked(&self, adjective: &str) -> String {
        let determiner = match self.owner.as_deref() {
            None => "the".to_owned(),
            Some("you") => "your".to_owned(),
            Some(owner) if owner.ends_with('s') && is_plural(owner) => format!("{owner}'"),
            Some(owner) => format!("{owner}'s"),
        };
        format!("{determiner} {adjective} {}{}", self.singular, self.rest)
    }
}

fn takes_plural_verb(owner: &str) -> bool {
    owner == "you" || is_plural(owner)
}

/// A noun phrase's owner, the words up to its noun, and the words after that.
fn parts(name: &str) -> (Option<&str>, &str, &str) {
    let possessive = ["'s ", "s' "]
        .into_iter()
        .filter_map(|mark| Some((name.find(mark)?, mark)))
        .min();
    let (owner, phrase) = match (name.split_once(' '), possessive) {
        (_, Some((at, mark))) if !name[..at].contains(" of ") => (
            Some(&name[..at + usize::from(mark.starts_with('s'))]),
            &name[at + mark.len()..],
        ),
        (Some(("your", rest)), _) => (Some("you"), rest),
        (Some(("the" | "all" | "any" | "a" | "an", rest)), _) => (None, rest),
        _ => (None, name),
    };
    let mut end = 0;
    let mut words = phrase.split(' ').peekable();
    while let Some(word) = words.next() {
        end += word.len() + usize::from(end > 0);
        let ends_noun = |next: &&str| {
            let is_participle = entry(next).is_some_and(|entry| {
                entry.can_be(WordClass::Participle) || entry.can_be(WordClass::Ing)
            });
            (function_of(next).is_some()
                && !matches!(function_of(next), Some(Function::And | Function::Or)))
                || (singular(word).is_some() && (is_participle || singular(next).is_none()))
        };
        if words.peek().is_some_and(ends_noun) {
            break;
        }
    }
    (owner, &phrase[..end], &phrase[end..])
}

/// The singular of a plural noun. `None` if the word is not a plural.
fn singular(word: &str) -> Option<String> {
    let lower = word.to_ascii_lowercase();
    let known = entry(&lower);
    if known.is_some_and(|entry| !entry.can_be(WordClass::Plural)) {
        return None;
    }
    let irregular = IRREGULAR.iter().find_map(|(one, many)| {
        let stem = lower
            .strip_suffix(many)
            .filter(|stem| stem.is_empty() || many.len() > 3 || known.is_some())?;
        Some(format!("{}{one}", &word[..stem.len()]))
    });
    let candidates = [("s", ""), ("ies", "y"), ("es", "")].into_iter();
    let mut candidates =
        candidates.filter_map(|(ending, new)| Some(format!("{}{new}", word.strip_suffix(ending)?)));
    let is_noun = |word: &String| {
        entry(&word.to_ascii_lowercase()).is_some_and(|entry| entry.can_be(WordClass::Singular))
    };
    let regular = || {
        let guess = candidates
            .clone()
            .find(|one| plural(one) == word && !word.ends_with("ss"));
        candidates.find(is_noun).or(guess)
    };
    irregular.or_else(regular).filter(|one| !one.is_empty())
}

fn plural(noun: &str) -> String {
    let (front, last) = noun.split_at(noun.rfind(' ').map_or(0, |at| at + 1));
    match IRREGULAR.iter().find(|(one, _)| *one == last) {
        Some((_, many)) => format!("{front}{many}"),
        None => format!("{front}{}", third_person(last)),
    }
}

fn ordinal(place: usize) -> String {
    const WORDS: [&str; 12] = [
        "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth",
        "tenth", "eleventh", "twelfth",
    ];
    let suffix = ordinal_suffix((place % 100) as u32);
    WORDS
        .get(place.wrapping_sub(1))
        .map_or_else(|| format!("{place}{suffix}"), |word| (*word).to_owned())
}

pub(crate) fn ordinal_suffix(number: u32) -> &'static str {
    match (number % 10, number % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    }
}
