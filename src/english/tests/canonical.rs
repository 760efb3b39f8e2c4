use std::borrow::Cow;

use super::{check, marked, unless_equal};
use crate::english::{Lexicon, canonical, respellings};

fn read(text: &str) -> (String, bool) {
    let text = marked(text);
    let fact = canonical(&text, &Lexicon::default());
    (fact.positive.into_owned(), fact.negated)
}

#[test]
fn negative_spellings_deny_the_positive() {
    let rows = [
        ("the levy does not accrue", "the levy accrues"),
        ("the levy doesn't accrue.", "the levy accrues."),
        ("the ship did not sink", "the ship sank"),
        ("the heirs don't object", "the heirs object"),
        ("the ship cannot sail", "the ship can sail"),
        ("the ship can not sail", "the ship can sail"),
        ("the ship can't sail", "the ship can sail"),
        ("the ship won't sail", "the ship will sail"),
        ("the ship shan't sail", "the ship shall sail"),
        ("the ship ought not to sail", "the ship ought to sail"),
        ("the ship has no crew", "the ship has crew"),
        ("the ships have no crew", "the ships have crew"),
        ("the ship hadn't sailed", "the ship had sailed"),
        (
            "the ship is currently not insured",
            "the ship is currently insured",
        ),
        (
            "the cadet did not do ten days at sea",
            "the cadet did ten days at sea",
        ),
        (
            "the firm does not own or charter ships",
            "the firm owns or charters ships",
        ),
        (
            "the firm did not knowingly pollute",
            "the firm knowingly polluted",
        ),
        (
            "the firm did not pay the fine or lodge an appeal",
            "the firm paid the fine or lodged an appeal",
        ),
        (
            "the firm does not have terms and conditions",
            "the firm has terms and conditions",
        ),
        (
            "the firm has no written policy",
            "the firm has written policy",
        ),
        (
            "the firm did not re-sell the boat",
            "the firm re-sold the boat",
        ),
        (
            "the firm did not blorticate the boat",
            "the firm blorticated the boat",
        ),
        (
            "the mate who didn't sign is not bound",
            "the mate who did not sign is bound",
        ),
        (
            "the buyer did not choose not to sue",
            "the buyer chose not to sue",
        ),
        (
            "there were no lifeguards on duty",
            "there were lifeguards on duty",
        ),
        (
            "there is no evidence that he knew",
            "there is evidence that he knew",
        ),
        (
            "there is no valid reason for it",
            "there is a valid reason for it",
        ),
        ("there's no will", "there is a will"),
        ("there is no Will", "there is a Will"),
        ("there is no heir", "there is an heir"),
        ("there is no union", "there is a union"),
        ("there was no hearing", "there was a hearing"),
        ("there was no flooding", "there was flooding"),
        ("there was no negligence", "there was negligence"),
        ("there is no other remedy", "there is another remedy"),
        ("there is no tax payable", "there is tax payable"),
        ("there is no tax return", "there is a tax return"),
        ("there is no DNA sample", "there is a DNA sample"),
        (
            "there is currently no order in force",
            "there is currently an order in force",
        ),
        (
            "there has been no loss or injury",
            "there has been a loss or injury",
        ),
        (
            "there is no contract between A and B",
            "there is a contract between A and B",
        ),
        ("it isn't the case that we sail", "we sail"),
        ("it's not seaworthy", "it is seaworthy"),
        (
            "{the ship isn't here} is not true",
            "{the ship isn't here} is true",
        ),
        ("the firm~does not trade", "the firm trades"),
        ("it is not the case that nobody came", "nobody came"),
        (
            "it is not the case that it is not the case that it is not so",
            "it is so",
        ),
    ];
    check(&rows, |(text, positive)| {
        unless_equal(read(text), (marked(positive), true))
    });
}

#[test]
fn positive_spellings_are_simplified() {
    let rows = [
        ("the levy does accrue", "the levy accrues"),
        ("the ship did sink", "the ship sank"),
        ("the ships do have crew", "the ships have crew"),
        ("it is the case that we sail", "we sail"),
        ("we've sailed", "we have sailed"),
        ("she's left the ship", "she has left the ship"),
        ("she's employed", "she is employed"),
        ("they'd agreed", "they had agreed"),
        ("they'd agree", "they would agree"),
        ("the fleet~fishes here", "the fleet fishes here"),
        (
            "it is not the case that the ship did not sink",
            "the ship sank",
        ),
    ];
    check(&rows, |(text, positive)| {
        unless_equal(read(text), (marked(positive), false))
    });
}

#[test]
fn only_a_plain_negation_of_the_main_verb_counts() {
    let rows = [
        "the mate who did not sign is bound",
        "the mate the owner did not pay holds a lien",
        "the cargo Acme did not declare attracts a fine",
        "the dues owners do not pay are recoverable",
        "the mate says the ship is not safe",
        "the mate knew that the pumps did not work",
        "the cargo not declared attracts a fine",
        "the fine applies if the cargo is not declared",
        "the sign says \"don't enter\"",
        "the mate deliberately did not sign",
        "the mate is not a citizen and lives overseas",
        "the mate is not licensed and works alone",
        "the mate did not sign and left the ship",
        "the mate is not paid and the ship is insured",
        "the mate is not a citizen but a resident",
        "the mate has no licence and no passport",
        "the mate has no licence and a poor record",
        "the mate has no longer any claim",
        "the permit is not valid unless it is signed",
        "some passengers are not insured",
        "at least one pump is not working",
        "no pump is not working",
        "the buyer chose not to sue",
        "there is no longer a pilot",
        "there is no more than one pilot",
        "there are no fewer than two pilots",
        "there is no greater risk",
        "there is no one aboard",
        "there is no such ship",
        "there is no denying the debt",
        "there is no small risk",
        "there is no will and probate was refused",
        "there is no will or the will is void",
        "there is no fee because it was waived",
        "there is no GST",
        "there may be no pilot",
        "the firm did business in Peru",
        "the firm does harm to the reef",
    ];
    check(&rows, |text| {
        unless_equal(read(text), (marked(text), false))
    });
}

#[test]
fn do_stays_where_dropping_it_would_merge_two_meanings() {
    assert_eq!(
        read("the firms did not cut prices").0,
        "the firms cut prices"
    );
    assert_eq!(
        read("the firms do not cut prices").0,
        "the firms do cut prices"
    );
    assert_eq!(
        read("the heirs did not find a school").0,
        "the heirs found a school"
    );
    assert_eq!(
        read("the heirs do not found a school").0,
        "the heirs do found a school"
    );
    assert_eq!(
        read("the firm has no finished stock").0,
        "the firm does have finished stock"
    );
}

#[test]
fn the_verb_is_located_when_the_spelling_shows_it() {
    let lexicon = Lexicon::default();
    assert_eq!(canonical(&marked("café~opens"), &lexicon).verb_at, Some(6));
    assert_eq!(
        canonical("it did not really sink", &lexicon).verb_at,
        Some(10)
    );
    assert_eq!(canonical("it is not here", &lexicon).verb_at, Some(3));
}

#[test]
fn a_plain_name_is_borrowed() {
    let fact = canonical("the owner's notice lapses", &Lexicon::default());
    assert!(matches!(fact.positive, Cow::Borrowed(_)));
}

#[test]
fn respellings_cover_other_pasts_and_kept_do() {
    let lexicon = Lexicon::default();
    let others = |text| {
        let fact = canonical(text, &lexicon);
        respellings(&fact.positive, fact.verb_at, &lexicon)
    };
    assert_eq!(others("she did not cancel it"), ["she canceled it"]);
    assert_eq!(others("she did not learn."), ["she learnt."]);
    assert_eq!(
        others("it has no finished stock"),
        ["it has finished stock"]
    );
    assert_eq!(others("she did not lie"), [""; 0]);
    assert_eq!(
        others("it does not usually have finished stock"),
        ["it usually has finished stock"]
    );
    assert_eq!(
        others("the firms do not cut prices"),
        ["the firms cut prices"]
    );
    assert_eq!(others("the heirs do not found a school"), [""; 0]);
    assert_eq!(
        others("there is no fence"),
        ["there is fence", "there is an fence", "there is any fence"]
    );
    assert_eq!(others("there is no room"), ["there is any room"]);
    assert_eq!(others("there is not a room"), [""; 0]);
}
