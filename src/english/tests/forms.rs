use super::{check, marked, unless_equal};
use crate::english::{Doubt, Lexicon, canonical, forms};

fn check_forms(rows: &[[&str; 3]]) {
    let lexicon = Lexicon::default();
    check(rows, |[text, question, negative]| {
        let text = marked(text);
        let fact = canonical(&text, &lexicon);
        let forms = forms(&fact.positive, fact.verb_at, &lexicon);
        unless_equal(
            (forms.question, forms.negative),
            (marked(question), marked(negative)),
        )
    });
}

#[test]
fn the_verb_group_is_inverted_and_negated() {
    check_forms(&[
        [
            "The ship sank.",
            "did the ship sink",
            "The ship did not sink",
        ],
        [
            "the owner is Boats Ltd.",
            "is the owner Boats Ltd.",
            "the owner is not Boats Ltd.",
        ],
        [
            "A owes B rent",
            "does A owe B rent",
            "A does not owe B rent",
        ],
        ["A ship sank", "did a ship sink", "A ship did not sink"],
        [
            "{the owner} holds {7} shares",
            "does {the owner} hold {7} shares",
            "{the owner} does not hold {7} shares",
        ],
        [
            "the will names an heir",
            "does the will name an heir",
            "the will does not name an heir",
        ],
        [
            "the heir will sue",
            "will the heir sue",
            "the heir will not sue",
        ],
        [
            "the firm has limited means",
            "does the firm have limited means",
            "the firm does not have limited means",
        ],
        [
            "the firm has limited its risk",
            "has the firm limited its risk",
            "the firm has not limited its risk",
        ],
        [
            "the boats cost $9",
            "do the boats cost $9",
            "the boats do not cost $9",
        ],
        [
            "the boat cost $9",
            "did the boat cost $9",
            "the boat did not cost $9",
        ],
        [
            "at dawn, the ship was afloat",
            "at dawn, was the ship afloat",
            "at dawn, the ship was not afloat",
        ],
        [
            "the crew costs~rise",
            "do the crew costs rise",
            "the crew costs do not rise",
        ],
        [
            "the crew~costs rise",
            "does the crew cost rise",
            "the crew does not cost rise",
        ],
        [
            "the crew~openly mutinied",
            "did the crew openly mutiny",
            "the crew did not openly mutiny",
        ],
        [
            "the firm fulfils its duty",
            "does the firm fulfil its duty",
            "the firm does not fulfil its duty",
        ],
        [
            "the firm has in the past year been fined",
            "has the firm in the past year been fined",
            "the firm has not in the past year been fined",
        ],
        [
            "the firm did not at any time own it",
            "did the firm at any time own it",
            "the firm did not at any time own it",
        ],
        [
            "the heirs all agree",
            "do the heirs all agree",
            "the heirs do not all agree",
        ],
        [
            "it has a budget and reports",
            "does it have a budget and reports",
            "it does not have a budget and reports",
        ],
        [
            "the buyer chose not to sue",
            "did the buyer choose not to sue",
            "the buyer did not choose not to sue",
        ],
        [
            "the mate elected not to return",
            "did the mate elect not to return",
            "the mate did not elect not to return",
        ],
        [
            "the mate has agreed not to compete",
            "has the mate agreed not to compete",
            "the mate has not agreed not to compete",
        ],
        [
            "the lease does not last long",
            "does the lease last long",
            "the lease does not last long",
        ],
        [
            "the mate last worked in May",
            "did the mate last work in May",
            "the mate did not last work in May",
        ],
        [
            "Is it afloat",
            "is it afloat",
            "it is not the case that is it afloat",
        ],
        [
            "the firm traveled",
            "did the firm travel",
            "the firm did not travel",
        ],
    ]);
}

#[test]
fn a_clause_that_not_would_garble_is_wrapped_whole() {
    let rows = [
        "no pump has failed",
        "nobody objects",
        "the mate has never sailed",
        "the mate no longer sails",
        "there is no longer a pilot",
        "the mate is licensed and lives aboard",
        "the mate is or was an owner",
        "the mate has, or had, a licence",
        "the mate need not sign",
        "seaworthy",
        "payment received",
    ];
    let lexicon = Lexicon::default();
    check(&rows, |text| {
        let forms = forms(text, None, &lexicon);
        let wanted = (
            format!("is it the case that {text}"),
            format!("it is not the case that {text}"),
        );
        unless_equal((forms.question, forms.negative), wanted)
    });
}

#[test]
fn a_partial_subject_keeps_its_question_but_not_its_negative() {
    check_forms(&[[
        "some pumps work",
        "do some pumps work",
        "it is not the case that some pumps work",
    ]]);
}

#[test]
fn a_possession_is_stated_without_do() {
    let lexicon = Lexicon::default();
    let fact = canonical("the firm had no finished stock", &lexicon);
    let forms = forms(&fact.positive, fact.verb_at, &lexicon);
    assert_eq!(forms.positive, "the firm had finished stock");
    assert_eq!(forms.question, "did the firm have finished stock");
}

#[test]
fn a_missing_verb_is_reported() {
    let doubt = |text| forms(text, None, &Lexicon::default()).doubt;
    assert_eq!(doubt("valid passport"), Some(Doubt::NoVerb));
    assert_eq!(doubt("nobody objects"), None);
}

/// The example that the `parse` module works through.
#[test]
fn a_later_word_decides_whether_an_earlier_one_is_the_verb() {
    check_forms(&[
        [
            "the court orders payment",
            "does the court order payment",
            "the court does not order payment",
        ],
        [
            "the court orders expire",
            "do the court orders expire",
            "the court orders do not expire",
        ],
    ]);
}

#[test]
fn counts_shares_and_joined_parties_are_denied_whole() {
    let rows = [
        "both masters agree",
        "every heir has signed",
        "3 judges sat",
        "two-thirds of the owners are present",
        "more than half of the crew left",
        "a majority of the owners agree",
        "at least 60% of the votes were cast",
        "the master or the mate has signed",
        "at dawn, all the boats were afloat",
        "every month the firm pays interest",
        "the hirer paid some of the fee",
        "owners holding 60% of the shares agreed",
        "as a result of the storm, the ship sank",
        "the hirer sometimes pays late",
        "the mate was in hospital and received treatment",
        "the mate was warned and left the ship",
    ];
    check(&rows, |text| {
        let forms = forms(text, None, &Lexicon::default());
        let wanted = (format!("it is not the case that {text}"), None);
        unless_equal((forms.negative, forms.doubt), wanted)
    });
}

#[test]
fn openings_and_conditions_stay_in_place() {
    check_forms(&[
        [
            "last year the ship sank",
            "last year did the ship sink",
            "last year the ship did not sink",
        ],
        [
            "subject to rule 5, the permit expires",
            "subject to rule 5, does the permit expire",
            "subject to rule 5, the permit does not expire",
        ],
        [
            "the owners as a group would be harmed were the ship sold",
            "would the owners as a group be harmed were the ship sold",
            "the owners as a group would not be harmed were the ship sold",
        ],
        [
            "you or your agent has a permit",
            "do you or your agent have a permit",
            "it is not the case that you or your agent has a permit",
        ],
        ["there are tugs", "are there tugs", "there are no tugs"],
    ]);
}

#[test]
fn a_positive_loses_the_words_that_need_a_negative() {
    let rows = [
        ["the mate does not own any shares", "the mate owns shares"],
        [
            "the mate has not committed any offence",
            "the mate has committed an offence",
        ],
        ["the mate did not tell anyone", "the mate told someone"],
        ["the ship has not sailed yet", "the ship has sailed"],
        ["the ship did not sail at all", "the ship sailed"],
        ["the ship does not sail any more", "the ship still sails"],
        [
            "the ship did not sail without any crew",
            "the ship sailed without any crew",
        ],
        ["the mate holds any office", "the mate holds any office"],
    ];
    let lexicon = Lexicon::default();
    check(&rows, |[text, wanted]| {
        let fact = canonical(text, &lexicon);
        let positive = crate::english::positive_form(&fact.positive, fact.verb_at, &lexicon);
        unless_equal(positive.as_str(), *wanted)
    });
}

#[test]
fn a_tilde_settles_two_close_readings() {
    let (text, lexicon) = ("the league rules cap salaries", Lexicon::default());
    let unsure = forms(text, None, &lexicon);
    assert_eq!(unsure.doubt, Some(Doubt::TwoVerbs(11, 17)));
    assert_eq!(unsure.question, format!("is it the case that {text}"));
    check_forms(&[
        [
            "the league rules~cap salaries",
            "do the league rules cap salaries",
            "the league rules do not cap salaries",
        ],
        [
            "the league~rules cap salaries",
            "does the league rule cap salaries",
            "the league does not rule cap salaries",
        ],
    ]);
}

#[test]
fn a_value_named_by_a_question_word_is_asked_with_it() {
    let rows = [
        ("how much duty you paid", Some("how much duty did you pay")),
        (
            "how many hours a week the mate works",
            Some("how many hours a week does the mate work"),
        ),
        ("when the ship sailed", Some("when did the ship sail")),
        (
            "how many people live aboard",
            Some("how many people live aboard"),
        ),
        ("who owns the ship", Some("who owns the ship")),
        ("the duty", None),
    ];
    check(&rows, |(name, wanted)| {
        let question = crate::english::value_question(name, &Lexicon::default());
        unless_equal(question.as_deref(), *wanted)
    });
}
