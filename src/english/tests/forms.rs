use super::{check, marked, unless_equal};
use crate::english::{Lexicon, canonical, forms};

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
    assert!(!forms("valid passport", None, &Lexicon::default()).found_verb);
    assert!(forms("nobody objects", None, &Lexicon::default()).found_verb);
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
