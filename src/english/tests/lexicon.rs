use super::{check, unless_equal};
use crate::english::words::lexicon::Tense;
use crate::english::{Lexicon, canonical, forms};

#[test]
fn declared_verbs_work_in_both_directions() {
    let rows = [
        ("snerk|snerks|snark|snorken", "snerk", "snark"),
        ("snerk|snerks|snark", "snerk", "snark"),
        ("zorbif~y~ies~ied~ying", "zorbify", "zorbified"),
        ("zorbif~y~ies~ied", "zorbify", "zorbified"),
        ("plim~~s~med~ming", "plim", "plimmed"),
        ("quonk", "quonk", "quonked"),
        ("take", "take", "took"),
        ("dive|dives|dove|dived", "dive", "dove"),
    ];
    check(&rows, |(entry, base, past)| {
        let mut lexicon = Lexicon::default();
        lexicon.declare(entry).unwrap();
        let (positive, negative) = (
            format!("the cat {past} it"),
            format!("the cat did not {base} it"),
        );
        unless_equal(&*canonical(&negative, &lexicon).positive, &positive)
            .or_else(|| unless_equal(&forms(&positive, None, &lexicon).negative, &negative))
    });
}

#[test]
fn a_malformed_entry_is_refused() {
    let rows = [
        "",
        "a|b",
        "a||c|d",
        "a|b|c|d|e",
        "a~b~c~d~e~f",
        "a|b~c|d|e",
        "12",
        "~",
    ];
    check(&rows, |entry| {
        unless_equal(Lexicon::default().declare(entry).is_err(), true)
    });
}

#[test]
fn every_listed_verb_can_be_inflected() {
    let lines = include_str!("../../../verbs/verbs.tsv").lines().skip(1);
    let rows: Vec<Vec<&str>> = lines.map(|line| line.split('\t').collect()).collect();
    assert!(rows.len() >= 6000);
    let lexicon = Lexicon::default();
    check(&rows, |row| {
        let got =
            [Tense::Third, Tense::Past].map(|tense| lexicon.inflect(row[0], tense).into_owned());
        unless_equal(got, [row[1], row[2]].map(str::to_owned))
    });
}
