use super::{check, unless_equal};
use crate::english::{Lexicon, Pronouns, pronoun};

/// Replaces the last mention of "the pilot", where a pronoun is allowed.
fn replace(clause: &str, pronouns: Pronouns) -> String {
    let mentions = clause.rmatch_indices("the pilot");
    let mut mentions = mentions.map(|(start, text)| start..start + text.len());
    let (mention, earlier) = (mentions.next().unwrap(), mentions.next());
    match pronoun(
        clause,
        mention.clone(),
        pronouns,
        earlier,
        &Lexicon::default(),
    ) {
        Some((word, end)) => [&clause[..mention.start], word, &clause[end..]].concat(),
        None => clause.to_owned(),
    }
}

/// Each row is a clause with its pronoun in brackets.
fn check_pronouns(rows: &[&str], pronouns: Pronouns) {
    check(rows, |row| {
        let (before, rest) = row.split_once('[').unwrap();
        let (word, after) = rest.split_once(']').unwrap();
        let ending = if matches!(word, "his" | "hers" | "its") {
            "'s"
        } else {
            ""
        };
        let got = replace(&format!("{before}the pilot{ending}{after}"), pronouns);
        unless_equal(got, [before, word, after].concat())
    });
}

#[test]
fn a_subject_is_nominative() {
    let rows = [
        "[he] is licensed",
        "[he] knowingly broke the rule",
        "[he] works in Peru",
        "[he] does not hold a licence",
        "is [he] over 21",
        "is [he] licensed",
        "is [he] a citizen",
        "is [he] fit to fly",
        "is [he] in command",
        "was [he] flying the plane",
        "is [he] resident in Peru",
        "was [he] the owner of the plane",
        "does [he] work at night",
        "did [he] cause a crash",
        "has [he] signed",
        "can [he] fly",
        "where does [he] live",
        "how many hours did [he] fly",
        "the owner believes [he] is fit",
        "does the owner know that [he] resigned",
        "the plane [he] flew was unsafe",
        "was the plane checked before [he] left",
        "the pilot left because [he] was ill",
        "what is the date on which [he] resigned",
    ];
    check_pronouns(&rows, Pronouns::Masculine);
}

#[test]
fn an_object_is_accusative_or_reflexive() {
    let rows = [
        "the owner paid [him]",
        "the owner gave [him] a warning",
        "the owner gave [him] notice",
        "the firm that hired [him] is solvent",
        "was notice given to [him]",
        "did the owner ask [him] to fly",
        "the owner arrived before [him]",
        "the pilot asked the owner to pay [him]",
        "the pilot took the log with [him]",
        "the pilot's employer dismissed [him]",
        "the pilot knows that the owner blames [him]",
        "the pilot injured [himself]",
        "did the pilot injure [himself]",
        "the pilot bought the plane for [himself]",
        "the pilot intends to represent [himself]",
    ];
    check_pronouns(&rows, Pronouns::Masculine);
}

#[test]
fn a_possessive_takes_its_ending() {
    check_pronouns(
        &[
            "what is [his] age",
            "the value of [his] estate is known",
            "is [his] will valid",
        ],
        Pronouns::Masculine,
    );
    check_pronouns(
        &["the plane is [hers]", "the owner paid [her]", "[she] flies"],
        Pronouns::Feminine,
    );
    check_pronouns(
        &["[its] licence lapsed", "the pilot corrected [itself]"],
        Pronouns::Neuter,
    );
    assert_eq!(
        replace("the pilot's log is lost", Pronouns::Feminine),
        "her log is lost"
    );
}

#[test]
fn no_pronoun_stands_for_part_of_a_phrase() {
    let rows = [
        "what is the age of the pilot",
        "the pilot scheme has ended",
        "has the pilot scheme ended",
        "is the pilot scheme open",
        "the owner joined the pilot scheme",
        "the pilot who signed is liable",
        "is the pilot who signed liable",
        "the pilot of the tug is liable",
        "the pilot in command is liable",
        "the pilot flying the plane is liable",
        "the pilots are liable",
        "the pilot-boat sank",
        "the sign says \"call the pilot now\"",
    ];
    check(&rows, |row| {
        unless_equal(&*replace(row, Pronouns::Masculine), *row)
    });
}
