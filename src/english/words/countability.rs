//! Whether a noun takes "a", and which of "a" and "an" a word takes.

use super::lexicon::Lexicon;
use super::table_format::{WordClass, traits};
use crate::english::parse::tokens::lower_case;

const MASS_NOUNS: &str = "abuse access accommodation advice aid air alcohol ammunition approval \
    asbestos assent assistance authority baggage bias capacity capital care cargo cash cause \
    coercion compensation competition conduct confusion consent consideration consultation \
    contact contamination content control cooperation corruption cover coverage credit cruelty \
    custody damage data debris deception detriment discrimination dishonesty doubt drainage \
    duress dust education electricity employment equipment equity evidence faith fault food force \
    fraud freight fuel funding furniture gas goodwill guidance hardship harassment harm heat \
    heating help housing income information infrastructure insurance intent interest \
    jurisdiction justification knowledge labour labor land leave legislation liability lighting \
    litigation livestock luggage machinery maintenance malice material merit misconduct money \
    mould neglect news noise oil overtime pain parking pay permission pollution power prejudice \
    pressure privity progress proof property protection provocation publicity recourse relief \
    remuneration rent research revenue rubbish scope security sewage shelter signage smoke \
    smoking software staff stock storage supervision support tax traffic training transport \
    treatment trust urgency vegetation ventilation violence waste water wear welfare wildlife";
/// Mass nouns that mean something else after "a".
const NO_ARTICLE_NOUNS: &str = "room time work paper glass iron space light";
/// Count nouns that have the ending of a mass noun or of a plural.
const COUNT_NOUNS: &str = "absence allowance appearance business conference conveyance defence \
    difference disturbance encumbrance grievance illness inference inheritance instance licence \
    means mechanism nuisance occurrence offence ordinance preference reference residence \
    sentence series species variance witness booking building crossing dwelling filing finding \
    hearing holding listing meeting offering opening proceeding rating reading recording ruling \
    saving sitting undertaking understanding warning";

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Countability {
    Count,
    /// Needs no article, and means much the same with one.
    Mass,
    /// A plural, or a mass noun that an article would change: "room" is not "a room".
    NoArticle,
}

/// Whether `noun` takes "a". `None` for an acronym, a number or anything else that is not an
/// ordinary word.
pub(crate) fn countability(noun: &str, lexicon: &Lexicon) -> Option<Countability> {
    let is_plain = |c: char| c.is_lowercase() || c == '-';
    if !noun.starts_with(char::is_alphabetic) || !noun.chars().skip(1).all(is_plain) {
        return None;
    }
    let noun = lower_case(noun);
    let entry = lexicon.entry(&noun);
    let is_in = |list: &str| list.split(' ').any(|listed| listed == noun);
    let is_abstract = ["ness", "ence", "ance", "ism"]
        .iter()
        .any(|ending| noun.len() > ending.len() + 2 && noun.ends_with(ending));
    let is_activity = entry.can_be(WordClass::Ing);
    let is_only_plural = entry.can_be(WordClass::Plural) && !entry.can_be(WordClass::Singular);
    Some(if is_in(COUNT_NOUNS) {
        Countability::Count
    } else if is_in(MASS_NOUNS) {
        Countability::Mass
    } else if is_in(NO_ARTICLE_NOUNS) || is_only_plural {
        Countability::NoArticle
    } else if (is_abstract || is_activity) && !entry.has(traits::COUNTABLE) {
        Countability::Mass
    } else {
        Countability::Count
    })
}

/// "a " or "an " to go before `word`, chosen by the sound that its spelling suggests.
pub(crate) fn indefinite_article(word: &str) -> &'static str {
    let word = word.trim_start_matches(['"', '\'']);
    // An acronym is read letter by letter: "an MP".
    let is_spelt_out = word.chars().nth(1).is_none_or(|c| !c.is_lowercase());
    let word = lower_case(word);
    let opens = |openings: &str| openings.split(' ').any(|start| word.starts_with(start));
    let has_vowel_sound = if is_spelt_out {
        opens("a e f h i l m n o r s x")
    } else if opens("heir honest honor honour hour unid unim unin") {
        true
    } else if opens("eu ewe once one- ubi unanim uni ura uri usa use usu ute uti") {
        false
    } else {
        opens("a e i o u")
    };
    if has_vowel_sound { "an " } else { "a " }
}
