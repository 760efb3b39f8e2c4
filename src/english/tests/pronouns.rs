use super::{check, unless_equal};
use crate::english::{Lexicon, Pronouns, pronoun, runs_into_noun};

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
        "for how many hours did [he] work",
        "in which state does [he] live",
        "to whom did [he] report",
        "of which union is [he] a member",
        "since when has [he] been licensed",
        "on what date was [he] dismissed",
        "under whose licence did [he] fly",
        "whose plane did [he] fly",
        "how long has [he] worked there",
        "how old is [he]",
        "who is [he]",
        "why was [he] dismissed",
        "with whom does [he] live",
        "approximately how many hours did [he] fly",
        "in total, how much did [he] earn",
        "during the year, for how many days was [he] absent",
        "in the last year did [he] fly",
        "at the time, was [he] licensed",
        "if [he] resigned, was notice given",
        "when [he] resigned, how much was owed",
        "how many of the hours that [he] flew were at night",
        "what sum that was due did [he] pay",
        "how much does the owner say [he] owes",
        "what was the date when [he] left",
        "enter the date [he] started work",
        "state whether [he] is licensed",
        "the number of hours [he] worked",
        "the owner and [he] agreed",
        "neither the owner nor [he] signed",
        "it is likely that [he] will resign",
        "in the state where the owner lives, [he] is licensed",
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
        "who employs [him]",
        "who paid [him]",
        "who has paid [him]",
        "who is paying [him]",
        "who will pay [him]",
        "which firm hired [him]",
        "how much is owed to [him]",
        "for how many hours did the owner employ [him]",
        "on what date was notice given to [him]",
        "what sum paid to [him] is taxable",
        "how much did the owner pay [him]",
        "in which year did the owner make [him] redundant",
        "if the owner dismissed [him], was notice given",
        "after the owner paid [him], did the firm close",
        "the amount paid to [him]",
        "the owner wants [him] to fly",
        "the owner considers [him] fit",
        "it is unsafe for [him] to fly",
        "the contract between the owner and [him] is void",
        "the delay did [him] no harm",
        "for how many days did the pilot absent [himself]",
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

/// Each row has a description in brackets.
fn check_compounds(rows: &[&str], wanted: bool) {
    check(rows, |row| {
        let mention = row.find('[').unwrap()..row.find(']').unwrap() - 1;
        let clause = row.replace(['[', ']'], "");
        unless_equal(
            runs_into_noun(&clause, mention, &Lexicon::default()),
            wanted,
        )
    });
}

#[test]
fn a_description_may_only_start_a_compound() {
    let rows = [
        "[the child] support agency has acted",
        "has [the child] support agency acted",
        "[the child] support agency has not acted",
        "[the employee] benefits are taxed",
        "are [the employee] benefits taxed",
        "[the child] support is payable",
        "is [the child] support payable",
        "is [the child] support agency a party",
        "what is the amount of [the child] support",
        "the firm joined [the employee] share scheme",
        "[the tenant] database lists the debt",
        "does [the tenant] database list the debt",
        "[the company] tax rate applies",
    ];
    check_compounds(&rows, true);
}

#[test]
fn a_description_before_a_verb_or_second_object_is_a_mention() {
    let rows = [
        "[the employee] benefits from the plan",
        "does [the employee] benefit from the plan",
        "[the employee] benefits",
        "[the employee] works nights",
        "did [the employee] work overtime",
        "the hours [the employee] works",
        "the days [the employee] works are fixed",
        "the landlord gave [the tenant] notice",
        "did the landlord give [the tenant] notice",
        "the landlord gave [the tenant] notice of the sale",
        "the landlord charged [the tenant] interest",
        "the firm denied [the employee] leave",
        "the firm granted [the employee] leave",
        "the firm owes [the employee] wages",
        "the firm pays to [the employee] wages",
        "the firm appointed [the employee] manager",
        "the landlord let [the tenant] stay",
        "the order requires that [the tenant] pay rent",
        "the notice to [the tenant] states the rent",
        "[the child]'s agency has acted",
        "[the entity] giving the statement is listed",
        "is [the tenant] party to the lease",
        "is [the tenant] resident in Peru",
        "is [the employee] union secretary",
        "has [the tenant] notice of the sale",
        "[the parties] claim damages",
        "[the committee] meet weekly",
        "[the company] files returns",
        "[the company] supplies goods",
        "[the applicant] claims benefits",
        "the sum paid to [the employee] last year",
    ];
    check_compounds(&rows, false);
}
