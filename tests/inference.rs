//! Seeded properties of the engine, on random rule bases.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use proptest::prelude::*;
use support::{program, seeded};
use ys::{Consultation, Event, Settings, Status, Value};

const FACTS: usize = 10;
const AMOUNTS: usize = 3;

/// `None` is uncertain.
type Truth = Option<bool>;

#[derive(Clone, Debug)]
enum Condition {
    Fact(usize, bool),
    Exceeds(usize, i64),
    Unknown(usize),
    Not(Box<Condition>),
    /// Whether it is an AND, whether it reads both sides regardless, and the sides.
    Pair(bool, bool, Box<Condition>, Box<Condition>),
}

#[derive(Clone, Debug)]
enum Conclusion {
    OnlyIf,
    Then,
    ThenElse,
}

#[derive(Clone, Debug)]
struct Rule {
    target: usize,
    positive: bool,
    form: Conclusion,
    condition: Condition,
}

#[derive(Clone, Debug)]
struct Answers {
    truths: Vec<Truth>,
    amounts: Vec<Option<i64>>,
}

fn fact(number: usize, positive: bool) -> String {
    format!(
        "test {number} {}",
        if positive {
            "applies"
        } else {
            "does not apply"
        }
    )
}

fn amount(number: usize) -> String {
    format!("the amount of item {number}")
}

impl Condition {
    fn source(&self) -> String {
        match self {
            Condition::Fact(number, positive) => fact(*number, *positive),
            Condition::Exceeds(number, limit) => {
                format!("{} IS GREATER THAN {limit}", amount(*number))
            }
            Condition::Unknown(number) => format!("UNKNOWN {}", fact(*number, true)),
            Condition::Not(inner) => format!("NOT BEGIN {} END", inner.source()),
            Condition::Pair(is_and, reads_all, left, right) => {
                let operator = [["OR", "OR/WITH"], ["AND", "AND/WITH"]][usize::from(*is_and)]
                    [usize::from(*reads_all)];
                format!("BEGIN {} {operator} {} END", left.source(), right.source())
            }
        }
    }
}

impl Rule {
    fn statement(&self) -> String {
        let (this, other, condition) = (
            fact(self.target, self.positive),
            fact(self.target, !self.positive),
            self.condition.source(),
        );
        match self.form {
            Conclusion::OnlyIf => format!("ASSERT {this} ONLY IF {condition}"),
            Conclusion::Then => format!("IF {condition} THEN {this}"),
            Conclusion::ThenElse => format!("IF {condition} THEN {this} ELSE {other}"),
        }
    }
}

/// Conditions on the facts numbered `lowest` and up.
fn condition(lowest: usize, with_unknown: bool) -> impl Strategy<Value = Condition> {
    let leaf = prop_oneof![
        6 => (lowest..FACTS, any::<bool>()).prop_map(|(number, positive)| Condition::Fact(number, positive)),
        1 => (0..AMOUNTS, 0..4_i64).prop_map(|(number, limit)| Condition::Exceeds(number, limit)),
        u32::from(with_unknown) => (lowest..FACTS).prop_map(Condition::Unknown),
    ];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|inner| Condition::Not(Box::new(inner))),
            5 => (any::<bool>(), prop::bool::weighted(0.2), inner.clone(), inner)
                .prop_map(|(is_and, reads_all, left, right)| Condition::Pair(is_and, reads_all, Box::new(left), Box::new(right))),
        ]
    })
}

/// A tame rule reads only facts with higher numbers than its own, so tame rules form no circle.
fn rule(tame: bool) -> impl Strategy<Value = Rule> {
    (0..FACTS - 3).prop_flat_map(move |target| {
        let form = prop_oneof![
            Just(Conclusion::OnlyIf),
            Just(Conclusion::Then),
            Just(Conclusion::ThenElse)
        ];
        (
            any::<bool>(),
            form,
            condition(if tame { target + 1 } else { 0 }, !tame),
        )
            .prop_map(move |(positive, form, condition)| Rule {
                target,
                positive,
                form,
                condition,
            })
    })
}

fn answers() -> impl Strategy<Value = Answers> {
    let truths = prop::collection::vec(prop::option::weighted(0.8, any::<bool>()), FACTS);
    let amounts = prop::collection::vec(prop::option::weighted(0.8, 0..5_i64), AMOUNTS);
    (truths, amounts).prop_map(|(truths, amounts)| Answers { truths, amounts })
}

fn declarations() -> String {
    (0..AMOUNTS)
        .map(|number| format!("INTEGER {}\n", amount(number)))
        .collect()
}

fn tame_source(rules: &[Rule]) -> String {
    let rules: String = rules
        .iter()
        .map(|rule| format!("RULE PROVIDES {}\n", rule.statement()))
        .collect();
    format!(
        "{}GOAL RULE Main PROVIDES DETERMINE {}\n{rules}",
        declarations(),
        fact(0, true)
    )
}

/// Circles, every type of rule, several statements to a rule, totals, messages and calls.
fn wild_source() -> impl Strategy<Value = String> {
    let statement = prop_oneof![
        12 => rule(false).prop_map(|rule| rule.statement()),
        1 => (0..AMOUNTS, 0..AMOUNTS).prop_map(|(sum, part)| format!("ASSERT {0} IS {0} PLUS {1}", amount(sum), amount(part))),
        1 => (0..AMOUNTS).prop_map(|number| format!("ASSERT {} IS 2", amount(number))),
        1 => (0..FACTS).prop_map(|number| format!("DETERMINE {}", fact(number, true))),
        // Makes a rule long enough for the engine to keep its place between silent firings.
        4 => Just(format!("IF no{} THEN ASSERT nothing follows", " AND no".repeat(16))),
        1 => Just("SAY hello".to_owned()),
        1 => (0..3).prop_map(|number| format!("CALL Rule {number}")),
    ];
    let kind = prop::sample::select(&[
        "RULE",
        "RULE",
        "RULE",
        "RULE",
        "BACKWARD",
        "FORWARD",
        "DAEMON",
        "PROCEDURE",
    ]);
    prop::collection::vec((kind, prop::collection::vec(statement, 1..4)), 3..10).prop_map(|rules| {
        let rules = rules.iter().enumerate().map(|(number, (kind, body))| {
            format!("{kind} Rule {number} PROVIDES\n{}\n", body.join("\n"))
        });
        declarations() + &rules.collect::<String>()
    })
}

/// Plain three-valued evaluation, from left to right, that notes each fact that it has to ask.
struct Reference<'a> {
    rules: &'a [Rule],
    answers: &'a Answers,
    asked: Vec<String>,
}

impl Reference<'_> {
    fn ask(&mut self, name: String) {
        if !self.asked.contains(&name) {
            self.asked.push(name);
        }
    }

    fn fact(&mut self, number: usize) -> Truth {
        let mut is_uncertain = false;
        for rule in self.rules.iter().filter(|rule| rule.target == number) {
            match (&rule.form, self.condition(&rule.condition)) {
                (Conclusion::OnlyIf, None) => is_uncertain = true,
                (_, None) | (Conclusion::Then, Some(false)) => {}
                (_, Some(holds)) => return Some(holds == rule.positive),
            }
        }
        if is_uncertain {
            return None;
        }
        self.ask(fact(number, true));
        self.answers.truths[number]
    }

    fn condition(&mut self, condition: &Condition) -> Truth {
        match condition {
            Condition::Fact(number, positive) => self.fact(*number).map(|truth| truth == *positive),
            Condition::Exceeds(number, limit) => {
                self.ask(amount(*number));
                self.answers.amounts[*number].map(|amount| amount > *limit)
            }
            Condition::Unknown(_) => panic!("tame rules do not test UNKNOWN"),
            Condition::Not(inner) => self.condition(inner).map(|truth| !truth),
            Condition::Pair(is_and, reads_all, left, right) => {
                let deciding = Some(!is_and);
                let left = self.condition(left);
                let right = if left == deciding && !reads_all {
                    deciding
                } else {
                    self.condition(right)
                };
                if left == deciding || right == deciding {
                    deciding
                } else {
                    left.and(right)
                }
            }
        }
    }
}

/// Answers up to `most` questions, and returns the facts that were asked.
fn answer_questions(
    consultation: &mut Consultation,
    answers: &Answers,
    most: usize,
) -> Vec<String> {
    let mut asked = Vec::new();
    while let Some(name) = consultation.asked_fact().filter(|_| asked.len() < most) {
        let number: usize = name.split(' ').find_map(|word| word.parse().ok()).unwrap();
        let answer = if name.starts_with("test") {
            answers.truths[number].map(|truth| truth.to_string())
        } else {
            answers.amounts[number].map(|amount| amount.to_string())
        };
        consultation
            .answer(answer.as_deref().unwrap_or("unknown"))
            .unwrap();
        asked.push(name);
    }
    asked
}

fn start(source: &str, verbose: bool) -> Consultation {
    let mut settings = Settings::default();
    settings.verbose = verbose;
    settings.max_steps = 100_000;
    Consultation::new(&program(source), settings)
}

/// All that a person could find out about a consultation without changing it.
fn state(consultation: &Consultation) -> impl PartialEq + std::fmt::Debug + use<> {
    let reasons: Vec<_> = (1..).map_while(|number| consultation.how(number)).collect();
    let purposes: Vec<_> = (0..).map_while(|level| consultation.why(level)).collect();
    (
        consultation.premises(),
        reasons,
        purposes,
        consultation.rules(),
        consultation.asked_fact(),
        consultation.status(),
        consultation.report(),
    )
}

fn values(consultation: &Consultation) -> Vec<Option<Value>> {
    (0..FACTS)
        .map(|number| consultation.value(&fact(number, true)))
        .collect()
}

const ALL: usize = 200;

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn conclusions_and_questions_match_plain_evaluation(rules in prop::collection::vec(rule(true), 1..14), answers in answers()) {
        let mut consultation = start(&tame_source(&rules), false);
        let asked = answer_questions(&mut consultation, &answers, ALL);
        let mut reference = Reference { rules: &rules, answers: &answers, asked: Vec::new() };
        let goal = reference.fact(0);
        prop_assert_eq!(&asked, &reference.asked);
        let as_value = |truth: Truth| truth.map_or(Value::Uncertain, Value::Boolean);
        prop_assert_eq!(&values(&consultation)[0], &Some(as_value(goal)));
        for (number, value) in values(&consultation).into_iter().enumerate() {
            let expected = as_value(reference.fact(number));
            prop_assert!(value.is_none_or(|value| value == expected), "{} should be {:?}", fact(number, true), expected);
        }
    }

    #[test]
    fn forgetting_then_the_same_answer_changes_nothing(rules in prop::collection::vec(rule(true), 1..14), answers in answers(), choice in any::<prop::sample::Index>()) {
        let mut consultation = start(&tame_source(&rules), false);
        let asked = answer_questions(&mut consultation, &answers, ALL);
        let (before, index) = (consultation.clone(), choice.index(asked.len()));
        prop_assert!(consultation.forget(index + 1));
        // It is not asked again if it only served a fact that a later answer gave outright.
        let again = answer_questions(&mut consultation, &answers, ALL);
        prop_assert!(again.is_empty() || again == [asked[index].clone()], "{again:?}");
        let mut premises = before.premises();
        let forgotten = premises.remove(index);
        premises.extend(again.first().map(|_| forgotten));
        prop_assert_eq!(consultation.premises(), premises);
        prop_assert_eq!(&values(&consultation)[0], &values(&before)[0]);
        prop_assert_eq!(consultation.report(), before.report());
        if index + 1 == asked.len() {
            prop_assert_eq!(state(&consultation), state(&before));
        }
    }

    #[test]
    fn saving_then_loading_gives_the_same_state(source in wild_source(), answers in answers(), count in 0..8_usize, forget in 0..4_usize) {
        let mut consultation = start(&source, false);
        answer_questions(&mut consultation, &answers, count);
        consultation.forget(forget);
        answer_questions(&mut consultation, &answers, 1);
        let mut restored = start(&source, false);
        let outcome = restored.load(&consultation.save());
        if !matches!(consultation.status(), Status::Failed(_)) {
            prop_assert_eq!(outcome, Ok(Vec::new()));
            prop_assert_eq!(state(&restored), state(&consultation));
        }
    }

    /// In verbose mode the goal really runs again after each answer. Otherwise the engine resumes.
    #[test]
    fn resuming_is_the_same_as_running_again(source in wild_source(), answers in answers()) {
        let (mut resumed, mut repeated) = (start(&source, false), start(&source, true));
        // A rule that calls the goal again makes it ask for ever.
let mut turns = 0;
while resumed.status() == Status::Asking || repeated.status() == Status::Asking {
            prop_assert_eq!(state(&resumed), state(&repeated));
            let mut said = repeated.take_messages();
            said.retain(|event| !matches!(event, Event::Verbose { .. }));
            prop_assert_eq!(resumed.take_messages(), said);
            answer_questions(&mut resumed, &answers, 1);
            answer_questions(&mut repeated, &answers, 1);
turns += 1;
if turns == FACTS * 2 { break; } }
prop_assert_eq!(state(&resumed), state(&repeated));
    }
}
