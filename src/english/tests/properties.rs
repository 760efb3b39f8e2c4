use std::time::{Duration, Instant};

use proptest::prelude::*;
use proptest::sample::select;

use super::marked;
use crate::english::negation::canonical::by_grammar;
use crate::english::{self, Lexicon, Pronouns, canonical, forms, respellings};

const WORDS: &str = "the the a no some every that who which if and or but , of in to not not never only \
    is are was has have had do does did can cannot will may must be been isn't don't it's I you there \
    firm firms owner costs claim claims order set put cut found lay paid written limited learnt applies \
    travelled owns work knowingly also valid May Will 12 (a) \"x\" {v} ~ owner's blorts é . etc.";

fn word_salad() -> impl Strategy<Value = String> {
    let words = select(WORDS.split(' ').collect::<Vec<_>>());
    proptest::collection::vec(words, 1..9).prop_map(|words| {
        marked(
            &words
                .join(" ")
                .replace(" ,", ",")
                .replace(" ~ ", "~")
                .replace(" .", "."),
        )
    })
}

fn proposition() -> impl Strategy<Value = String> {
    let part = |list: &'static str| select(list.split('|').collect::<Vec<_>>());
    let subject = part(
        "the firm|the firms|you|item 4|some firms|no firm|there|the will|one of the firms|the cost of item 4|the firm that did not pay|the costs claimed|{v}",
    );
    let adverb = part("|||also |never |knowingly |no longer ");
    let verb = part(
        "is|is no|are|are no|chose not to|has|had|have|did|does|can|must|owns|own|set|found|learnt|traveled|has paid|did not pay|do not cut|has no|blorted",
    );
    let rest = part(
        "| it| work| limited means| finished goods| no claim| the fee and left| the fee but no tax| that it is not due",
    );
    (subject, adverb, verb, rest).prop_map(|(s, a, v, r)| marked(&format!("{s} {a}{v}{r}")))
}

fn provision() -> impl Strategy<Value = String> {
    let noun = select(&["section", "items", "some", "no", "claim", "paid"][..]);
    let label = select(&["1", "4(2)(b)", "7A", "3.1", "2,"][..]);
    let verb = select(&["is", "are", "was", "does", "do", "did"][..]);
    let last = select(
        &[
            "met", "apply", "have", "rarely", "nothing", "put", "blort", "well",
        ][..],
    );
    (noun, label, verb, last)
        .prop_map(|(noun, label, verb, last)| format!("{noun} {label} {verb} not {last}"))
}

/// The negative of a fact names that fact, negated.
fn check_round_trip(text: &str) -> Result<(), TestCaseError> {
    let lexicon = Lexicon::default();
    let fact = canonical(text, &lexicon);
    let forms = forms(&fact.positive, fact.verb_at, &lexicon);
    // "Need not" denies a duty, but in a program it is a fact of its own.
    if forms.negative.matches("need not").count() > fact.positive.matches("need not").count() {
        return Ok(());
    }
    let back = canonical(&forms.negative, &lexicon);
    let mut names = respellings(&back.positive, back.verb_at, &lexicon);
    names.push(back.positive.into_owned());
    prop_assert!(
        back.negated && names.contains(&forms.positive),
        "{forms:?} came back as {names:?}"
    );
    Ok(())
}

fn call_everything(text: &str, at: usize) -> String {
    let lexicon = Lexicon::default();
    let fact = canonical(text, &lexicon);
    respellings(text, Some(at), &lexicon);
    forms(text, Some(at), &lexicon);
    english::is_clause(text, &lexicon);
    english::is_plural(text);
    english::pronoun(text, at..at + 3, Pronouns::Neuter, Some(0..3), &lexicon);
    english::runs_into_noun(text, 0..at, &lexicon);
    english::form_of_address(text, "Dr");
    english::form_of_address("Ida", text);
    english::question(&english::mid_sentence(text));
    let _ = Lexicon::default().declare(text);
    forms(&fact.positive, fact.verb_at, &lexicon).positive
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn negatives_of_propositions_read_back(text in proposition()) {
        check_round_trip(&text)?;
    }

    #[test]
fn negatives_of_word_salad_read_back(text in word_salad()) {
        // A mark or "do" in a senseless place picks a verb that no other spelling can.
        let lexicon = Lexicon::default();
        let positive = canonical(&text, &lexicon).positive;
        prop_assume!(canonical(&positive, &lexicon).positive == positive);
        check_round_trip(&positive)?;
    }

    #[test]
    fn the_shortcut_for_provisions_agrees_with_the_grammar(text in provision()) {
        let lexicon = Lexicon::default();
        prop_assert_eq!(canonical(&text, &lexicon), by_grammar(&text, &lexicon));
    }

    #[test]
    fn one_form_agrees_with_all(text in prop_oneof![proposition(), word_salad()]) {
        let lexicon = Lexicon::default();
        let all = forms(&text, None, &lexicon);
        prop_assert_eq!(english::positive_form(&text, None, &lexicon), all.positive);
        prop_assert_eq!(english::question_form(&text, None, &lexicon), all.question);
    }

    #[test]
    fn word_salad_loses_its_marks(text in word_salad(), at in 0..20_usize) {
        prop_assert!(!call_everything(&text, at).contains(english::VERB_MARK));
    }

    #[test]
    fn any_text_loses_its_marks(text in "([ ,.'\"()\u{1}-\u{3}éAs]|not|is|do|n't|\\PC){0,16}", at in 0..20_usize) {
        prop_assert!(!call_everything(&text, at).contains(english::VERB_MARK));
    }
}

#[test]
fn a_huge_name_takes_little_time() {
    let units = [
        "the firm that ",
        "( ",
        "(",
        "' ",
        "\" isn't ",
        "it is not the case that ",
        "a",
        "{",
        "it's ",
        "also, ",
    ];
    for unit in units {
        let text = marked(&format!(
            "it does not {}",
            unit.repeat(300_000 / unit.len())
        ));
        let start = Instant::now();
        call_everything(&text, 3);
        call_everything(&text["it does not ".len()..], 3);
        assert!(start.elapsed() < Duration::from_secs(30), "{unit}");
    }
}
