//! The closed word classes: articles, pronouns, prepositions, conjunctions and auxiliaries. They
//! are few and fixed, and they give a sentence most of its structure.

/// Grammatical number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Number {
    Singular,
    Plural,
    /// Agrees with a verb of either number, but takes "is" in text that we write: a name, or "the
    /// majority of".
    Either,
    /// Agrees with a verb of either number, but takes "are" in text that we write: "the name and
    /// address".
    Joint,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Auxiliary {
    Be,
    Have,
    Do,
    Modal,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum VerbForm {
    /// A plural present or an infinitive: "apply".
    Base,
    /// Finite and singular: "applies", "was".
    Third,
    /// Finite and plural: "are", "were".
    Plural,
    /// Finite in either number: "applied", "must".
    Past,
    /// Only "be".
    Infinitive,
    Participle,
    Ing,
}

/// The class of a function word.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Function {
    /// A determiner that needs a noun: "the", "every", "their".
    Article(Number),
    /// A determiner that can stand alone: "this", "all", "her".
    Quantifier(Number),
    /// A pronoun that is only ever a subject.
    Nominative(Number),
    /// A pronoun that is only ever an object.
    Accusative,
    /// A pronoun that can be a subject or an object.
    Pronoun(Number),
    Preposition,
    /// A preposition that is also an adverb: "carries on", "set out".
    Particle,
    /// A preposition that also opens a clause: "before", "until".
    PrepositionOrSubordinator,
    Of,
    To,
    And,
    Or,
    Relative,
    Whose,
    That,
    Subordinator,
    Adverb,
    Not,
    Cardinal(Number),
    Verb(Auxiliary, VerbForm),
}

/// The class of a lower-case word, if it is a function word.
pub(crate) fn function_of(word: &str) -> Option<Function> {
    use Function as F;
    use Number::{Either, Plural, Singular};
    Some(match word {
        "the" | "my" | "your" | "its" | "our" | "their" | "no" => F::Article(Either),
        "a" | "an" | "every" => F::Article(Singular),
        "this" | "each" | "another" => F::Quantifier(Singular),
        "these" | "those" | "both" | "several" | "many" | "few" | "fewer" => F::Quantifier(Plural),
        "all" | "any" | "some" | "such" | "either" | "neither" | "his" | "her" | "most"
        | "more" | "less" | "much" | "enough" | "half" => F::Quantifier(Either),
        "he" | "she" => F::Nominative(Singular),
        "we" | "they" => F::Nominative(Plural),
        "me" | "him" | "us" | "them" | "myself" | "yourself" | "himself" | "herself" | "itself"
        | "ourselves" | "yourselves" | "themselves" | "oneself" => F::Accusative,
        "you" => F::Pronoun(Plural),
        "it" | "someone" | "somebody" | "something" | "anyone" | "anybody" | "anything"
        | "everyone" | "everybody" | "everything" | "nobody" | "nothing" | "no-one" => {
            F::Pronoun(Singular)
        }
        "i" | "there" | "none" | "hers" | "ours" | "yours" | "theirs" => F::Pronoun(Either),
        "at" | "for" | "from" | "with" | "into" | "onto" | "upon" | "against" | "among"
        | "amongst" | "between" | "during" | "despite" | "except" | "per" | "toward"
        | "towards" | "under" | "via" | "within" | "without" | "beside" | "beyond" | "beneath"
        | "throughout" | "notwithstanding" | "unlike" | "versus" | "v" | "vs" | "including"
        | "excluding" | "regarding" | "concerning" | "plus" | "minus" | "amid" => F::Preposition,
        "in" | "on" | "by" | "out" | "up" | "off" | "over" | "down" | "about" | "above"
        | "below" | "across" | "along" | "alongside" | "around" | "behind" | "through"
        | "inside" | "outside" | "near" => F::Particle,
        "before" | "after" | "until" | "till" | "since" | "as" | "than" => {
            F::PrepositionOrSubordinator
        }
        "of" => F::Of,
        "to" => F::To,
        "and" | "but" | "&" => F::And,
        "or" | "nor" | "and/or" => F::Or,
        "who" | "whom" | "which" | "what" | "whoever" | "whatever" | "whichever" => F::Relative,
        "whose" => F::Whose,
        "that" => F::That,
        "if" | "unless" | "because" | "although" | "though" | "whether" | "while" | "whilst"
        | "whereas" | "when" | "whenever" | "where" | "wherever" | "whereby" | "why" | "how" => {
            F::Subordinator
        }
        "also" | "still" | "already" | "always" | "never" | "ever" | "often" | "sometimes"
        | "seldom" | "now" | "then" | "therefore" | "thus" | "thereby" | "hereby" | "however"
        | "otherwise" | "again" | "soon" | "yet" | "too" | "very" | "so" | "here" | "almost"
        | "nevertheless" | "instead" | "together" | "twice" | "once" | "rather" => F::Adverb,
        "not" => F::Not,
        "one" => F::Cardinal(Singular),
        "zero" | "two" | "three" | "four" | "five" | "six" | "seven" | "eight" | "nine" | "ten"
        | "eleven" | "twelve" | "thirteen" | "fourteen" | "fifteen" | "sixteen" | "seventeen"
        | "eighteen" | "nineteen" | "twenty" | "thirty" | "forty" | "fifty" | "sixty"
        | "seventy" | "eighty" | "ninety" | "hundred" | "thousand" | "million" | "billion" => {
            F::Cardinal(Either)
        }
        "is" | "was" => F::Verb(Auxiliary::Be, VerbForm::Third),
        "am" | "are" | "were" => F::Verb(Auxiliary::Be, VerbForm::Plural),
        "be" => F::Verb(Auxiliary::Be, VerbForm::Infinitive),
        "been" => F::Verb(Auxiliary::Be, VerbForm::Participle),
        "being" => F::Verb(Auxiliary::Be, VerbForm::Ing),
        "have" => F::Verb(Auxiliary::Have, VerbForm::Base),
        "has" => F::Verb(Auxiliary::Have, VerbForm::Third),
        "had" => F::Verb(Auxiliary::Have, VerbForm::Past),
        "having" => F::Verb(Auxiliary::Have, VerbForm::Ing),
        "do" => F::Verb(Auxiliary::Do, VerbForm::Base),
        "does" => F::Verb(Auxiliary::Do, VerbForm::Third),
        "did" => F::Verb(Auxiliary::Do, VerbForm::Past),
        "can" | "cannot" | "could" | "may" | "might" | "must" | "ought" | "shall" | "should"
        | "will" | "would" => F::Verb(Auxiliary::Modal, VerbForm::Past),
        _ => return None,
    })
}

/// Whether a noun before "of" leaves the verb to agree with what follows: "a number of them are".
pub(crate) fn is_partitive(word: &str) -> bool {
    matches!(
        word,
        "number"
            | "majority"
            | "minority"
            | "rest"
            | "remainder"
            | "percent"
            | "cent"
            | "third"
            | "quarter"
            | "proportion"
            | "percentage"
            | "lot"
            | "couple"
            | "total"
            | "thirds"
    )
}

/// Whether a word opens a question that asks for a value.
pub(crate) fn is_question_word(word: &str) -> bool {
    ["how", "what", "when", "where", "which", "who", "why"]
        .iter()
        .any(|known| word.eq_ignore_ascii_case(known))
}
