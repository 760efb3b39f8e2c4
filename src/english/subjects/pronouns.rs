//! Chooses the pronoun that can stand for a mention of a named subject.

use std::ops::Range;

use super::mentions::{merge_mention, parse};
use crate::english::parse::state::WordRole;
use crate::english::parse::tokens::{Token, TokenKind, tokens};
use crate::english::words::function_words::{Auxiliary, Function, Number, VerbForm};
use crate::english::words::lexicon::Lexicon;
use crate::english::words::table_format::WordClass;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Pronouns {
    Masculine,
    Feminine,
    Neuter,
    Plural,
}

impl Pronouns {
    fn choose(self, [masculine, feminine, neuter, plural]: [&'static str; 4]) -> &'static str {
        match self {
            Self::Masculine => masculine,
            Self::Feminine => feminine,
            Self::Neuter => neuter,
            Self::Plural => plural,
        }
    }
}

/// The pronoun for `mention` and the offset where the text that it replaces ends, or `None` where
/// a pronoun would be wrong. `earlier` is the previous mention of the same subject in the clause.
pub(crate) fn pronoun(
    clause: &str,
    mention: Range<usize>,
    pronouns: Pronouns,
    earlier: Option<Range<usize>>,
    lexicon: &Lexicon,
) -> Option<(&'static str, usize)> {
    // The grammar takes "need" for a noun or a full verb. "Must" has the same part to play before "not",
    // and the same length, so no offset changes.
    if clause.contains(" need not ") {
        let clause = clause.replace(" need not ", " must not ");
        return pronoun(&clause, mention, pronouns, earlier, lexicon);
    }
    let after = clause.get(mention.end..)?;
    let mut tokens = tokens(clause, lexicon);
    let earlier = earlier.filter(|earlier| earlier.end <= mention.start);
    let earlier = earlier.and_then(|earlier| merge_mention(&mut tokens, clause, earlier));
    let index = merge_mention(&mut tokens, clause, mention.clone())?;
    let kind = tokens[index].kind;
    // The grammar takes a mention to be singular, so a plural one is parsed as a pronoun.
    if pronouns == Pronouns::Plural && matches!(kind, TokenKind::Mention) {
        tokens[index].kind = TokenKind::Function(Function::Pronoun(Number::Plural));
    }
    let roles = parse(&tokens)?.roles;
    tokens[index].kind = kind;
    if roles[index] == WordRole::Continuation {
        return None;
    }
    let next = tokens.get(index + 1);
    if matches!(tokens[index].kind, TokenKind::Possessive) {
        let end = mention.end + if after.starts_with("'s") { 2 } else { 1 };
        return possessive(next, pronouns).map(|word| (word, end));
    }
    let follows_of = index > 0 && tokens[index - 1].is("of");
    if follows_of || tokens[index].end() != mention.end || is_extended(&tokens, &roles, index) {
        return None;
    }
    let is_subject = matches!(roles[index], WordRole::Subject | WordRole::LateSubject)
        || opens_clause(&tokens, &roles, index);
    let words = match earlier {
        _ if is_subject && disagrees(&tokens, index, pronouns) => return None,
        _ if is_subject => ["he", "she", "it", "they"],
        Some(earlier) if is_reflexive(&tokens, &roles, earlier, index) => {
            ["himself", "herself", "itself", "themselves"]
        }
        _ => ["him", "her", "it", "them"],
    };
    Some((pronouns.choose(words), mention.end))
}

/// Whether the author gave a subject a verb that its pronoun cannot take: "the staff are", or "the
/// premises is".
fn disagrees(tokens: &[Token], index: usize, pronouns: Pronouns) -> bool {
    let before = tokens[..index].last();
    let auxiliary = before.filter(|before| before.auxiliary().is_some());
    let Some(verb) = auxiliary.or_else(|| tokens[index + 1..].iter().find(|it| !it.is_adverb()))
    else {
        return false;
    };
    if pronouns == Pronouns::Plural {
        matches!(verb.function(), Some(Function::Verb(_, VerbForm::Third)))
            || verb.can_be(WordClass::Third)
    } else {
        verb.is_any(&["are", "have", "do"]) || (index == 0 && verb.is("were"))
    }
}

/// Whether the mention has a verb after it and nothing before it that takes an object. The grammar
/// has no commands, so it can misread "enter the date he started".
fn opens_clause(tokens: &[Token], roles: &[WordRole], index: usize) -> bool {
    let Some(before) = index.checked_sub(1) else {
        return false;
    };
    let is_noun = matches!(tokens[before].kind, TokenKind::Word(_))
        && matches!(
            roles[before],
            WordRole::Subject | WordRole::Object | WordRole::Continuation
        );
    (is_noun || tokens[before].function() == Some(Function::Subordinator))
        && tokens.get(index + 1).is_some_and(Token::can_be_finite)
}

/// The possessive pronoun that suits the token after it: "her" before a noun, and "hers" alone.
fn possessive(next: Option<&Token>, pronouns: Pronouns) -> Option<&'static str> {
    let stands_alone = next.is_none_or(|next| match next.kind {
        TokenKind::Function(Function::Cardinal(_) | Function::Quantifier(_) | Function::Adverb) => {
            false
        }
        TokenKind::Function(_) => !next.is("will"),
        kind => matches!(kind, TokenKind::Comma),
    });
    match (stands_alone, pronouns) {
        (false, _) => Some(pronouns.choose(["his", "her", "its", "their"])),
        (true, Pronouns::Neuter) => None,
        // "the buyer's or seller's agent" shares its noun with another possessive.
        (true, _) if next.is_some_and(Token::is_conjunction) => None,
        (true, _) => Some(pronouns.choose(["his", "hers", "its", "theirs"])),
    }
}

/// Whether the mention is only the start of a longer noun phrase.
fn is_extended(tokens: &[Token], roles: &[WordRole], index: usize) -> bool {
    let Some(next) = tokens.get(index + 1) else {
        return false;
    };
    let is_inverted_subject = index > 0
        && roles[index] == WordRole::Subject
        && roles[index - 1] == WordRole::Object
        && tokens[index - 1].auxiliary().is_some();
    match (next.function(), roles[index + 1]) {
        (Some(Function::Of | Function::Whose), _) => true,
        (Some(Function::Relative), _) => !next.is("what"),
        (Some(Function::That), _) => tokens.get(index + 2).is_some_and(|token| {
            token.auxiliary().is_some() || roles[index + 2] == WordRole::OtherVerb
        }),
        (_, WordRole::Continuation) => !is_inverted_subject || !next.can_be(WordClass::Adjective),
        // "is the pilot scheme open"
        (_, WordRole::Object) if is_inverted_subject => {
            next.entry().cost(WordClass::Singular) == Some(0) && !next.can_be(WordClass::Adjective)
        }
        (_, WordRole::Postmodifier) if !is_inverted_subject => true,
        // "the person in charge is", but not "is the person in charge".
        (Some(Function::Preposition | Function::Particle | Function::To), _) => {
            roles[index] == WordRole::Subject
                && !(is_inverted_subject && tokens[index - 1].auxiliary() == Some(Auxiliary::Be))
        }
        _ => false,
    }
}

/// Whether the earlier mention is the subject of the verb that governs this one.
fn is_reflexive(tokens: &[Token], roles: &[WordRole], earlier: usize, index: usize) -> bool {
    let is_subject = |role: &WordRole| matches!(role, WordRole::Subject | WordRole::LateSubject);
    let is_verb = |role: &&WordRole| {
        matches!(
            role,
            WordRole::MainVerb
                | WordRole::GovernedVerb
                | WordRole::OtherVerb
                | WordRole::Postmodifier
        )
    };
    let between = &roles[earlier + 1..index];
    let has_new_actor = between
        .iter()
        .skip_while(|&&role| role != WordRole::Object)
        .any(|role| is_verb(&role));
    let is_place = tokens[index - 1].is_any(&[
        "with", "near", "behind", "around", "before", "beside", "than",
    ]);
    // In "is he aware of a claim against him", the phrase belongs to the noun.
    let follows_noun = between.contains(&WordRole::Object)
        && !tokens[index - 1].is_any(&["for", "to", "on", "upon"]);
    is_subject(&roles[earlier])
        && matches!(tokens[earlier].kind, TokenKind::Mention)
        && !between.iter().any(is_subject)
        && !has_new_actor
        && !is_place
        && !follows_noun
}
