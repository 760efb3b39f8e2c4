//! Checks `--verify` and `--compare` against every real consultation of small random rule bases.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod support;

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use support::Scratch;
use ys::{Consultation, Program, Settings, Status, Value};

const CONCLUSIONS: [&str; 4] = [
    "the claim is valid",
    "the fee is due",
    "the permit is current",
    "the form is late",
];
const PROPOSITIONS: [&str; 2] = ["the dog is large", "the gate is open"];
const DECLARATIONS: &str = "INTEGER the age RANGE 0 TO 3\nMONEY the price\nSTRING the colour RANGE \"red\" RANGE \"blue\"\n";
const OPERATORS: [&str; 6] = [
    "LESS THAN",
    "LESSEQUAL TO",
    "GREATER THAN",
    "GREATEREQUAL TO",
    "EQUAL TO",
    "NOT EQUAL TO",
];

/// Every answer that could make a difference, given the constants that rules use.
fn answers(fact: &str) -> &'static [&'static str] {
    match fact {
        "the age" => &["0", "1", "2", "3", "unknown"],
        "the price" => &["0", "1", "1.50", "2", "3", "unknown"],
        "the colour" => &["red", "blue", "unknown"],
        _ => &["yes", "no", "unknown"],
    }
}

/// Turns a list of numbers into choices, so that a failing rule base shrinks.
struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.0
            .next()
            .map_or(0, |&number| usize::from(number) % count)
    }

    /// It reads only later conclusions than `level`, so there are no circles.
    fn condition(&mut self, level: usize, depth: usize) -> String {
        let later = &CONCLUSIONS[level + 1..];
        match self.below(if depth == 0 { 8 } else { 14 }) {
            2 => format!("the age IS {} {}", OPERATORS[self.below(6)], self.below(4)),
            3 => format!(
                "the price IS {} ${}",
                OPERATORS[self.below(6)],
                1 + self.below(2)
            ),
            4 => format!("the colour EQUALS \"{}\"", ["red", "BLUE"][self.below(2)]),
            5..=7 if !later.is_empty() => later[self.below(later.len())].to_owned(),
            8 => format!("NOT BEGIN {} END", self.condition(level, depth - 1)),
            9.. => {
                let (left, right) = (
                    self.condition(level, depth - 1),
                    self.condition(level, depth - 1),
                );
                format!(
                    "BEGIN {left} {} {right} END",
                    ["AND", "OR", "AND", "OR", "AND/WITH"][self.below(5)]
                )
            }
            _ => PROPOSITIONS[self.below(2)].to_owned(),
        }
    }

    fn statement(&mut self, level: usize) -> String {
        let (fact, condition) = (CONCLUSIONS[level], self.condition(level, 2));
        let negative = fact.replace(" is ", " is not ");
        match self.below(6) {
            0 | 1 => format!("ASSERT {fact} ONLY IF {condition}"),
            2 => format!("IF {condition} THEN {fact}"),
            3 => format!("IF {condition} THEN {negative}"),
            4 => format!("IF {condition} THEN {fact} ELSE {negative}"),
            _ => format!(
                "IF {condition} THEN {fact} ONLY IF {}",
                self.condition(level, 1)
            ),
        }
    }

    /// With `is_simple`, each rule is one statement, and so has one target.
    fn rule(&mut self, is_simple: bool) -> Rule {
        let level = self.below(CONCLUSIONS.len());
        let mut body = self.statement(level);
        if !is_simple && self.below(3) == 0 {
            let level = self.below(CONCLUSIONS.len());
            body = format!("{body}\n{}", self.statement(level));
        }
        Rule {
            kind: ["RULE", "RULE", "BACKWARD"][self.below(3)],
            target: CONCLUSIONS[level],
            body,
        }
    }
}

#[derive(Clone)]
struct Rule {
    kind: &'static str,
    target: &'static str,
    body: String,
}

fn source(goal: &str, rules: &[Rule]) -> String {
    let rules = rules
        .iter()
        .enumerate()
        .map(|(index, rule)| format!("{} R{index} PROVIDES {}\n", rule.kind, rule.body));
    format!(
        "{DECLARATIONS}GOAL RULE Main PROVIDES {goal}\n{}",
        rules.collect::<String>()
    )
}

type Answers = BTreeMap<String, &'static str>;

/// Each way that a consultation can end, with the answers that took it there, `given` among them.
fn endings(program: &Program, goal: &str, given: &Answers) -> Vec<(Answers, Consultation)> {
    let mut start = Consultation::new(program, Settings::default());
    assert!(start.set_goal(goal));
    let (mut pending, mut ended) = (vec![(given.clone(), start)], Vec::new());
    while let Some((given, consultation)) = pending.pop() {
        let Some(fact) = consultation.asked_fact() else {
            assert_eq!(consultation.status(), Status::Finished);
            ended.push((given, consultation));
            continue;
        };
        for &answer in answers(&fact)
            .iter()
            .filter(|&answer| given.get(&fact).is_none_or(|known| known == answer))
        {
            let (mut given, mut next) = (given.clone(), consultation.clone());
            next.answer(answer).unwrap();
            given.insert(fact.clone(), answer);
            pending.push((given, next));
        }
    }
    ended
}

/// The certain value that a rule, run as the goal, has given its target.
fn verdict(consultation: &Consultation, rule: usize) -> Option<bool> {
    match consultation.value(&format!("the probe {rule} is set"))? {
        Value::Boolean(truth) => Some(truth),
        _ => None,
    }
}

fn run(scratch: &Scratch, arguments: &str) -> (String, Option<i32>) {
    let output = scratch.run(&format!("ys {arguments}"), "");
    (
        String::from_utf8(output.stdout).unwrap(),
        output.status.code(),
    )
}

fn check(cases: u32, test: impl Fn(&mut Choices) -> Result<(), TestCaseError>) {
    let numbers = proptest::collection::vec(any::<u8>(), 160);
    let config = ProptestConfig {
        max_shrink_iters: 300,
        ..support::seeded(cases)
    };
    TestRunner::new(config)
        .run(&numbers, |numbers| test(&mut Choices(numbers.iter())))
        .unwrap();
}

#[test]
fn findings_are_those_of_brute_force() {
    let scratch = Scratch::new();
    check(80, |choices| {
        let rules: Vec<Rule> = (0..2 + choices.below(4))
            .map(|_| choices.rule(true))
            .collect();
        let text = source("DETERMINE the claim is valid", &rules);
        scratch.write("main.ys", &text);
        let (report, status) = run(&scratch, "--verify main.ys");
        let findings: Vec<&str> = report.split("\n\n").collect();
        let cites = |kind: &str, rule: usize| {
            findings.iter().any(|finding| {
                finding.starts_with(kind) && finding.contains(&format!(" R{rule} ("))
            })
        };
        // A copy of each rule sets a fact of its own, which shows what that rule alone concludes.
        let probes = rules.iter().enumerate().map(|(index, rule)| {
            let body = rule
                .body
                .replace(rule.target, &format!("the probe {index} is set"));
            let body = body.replace(
                &rule.target.replace(" is ", " is not "),
                &format!("the probe {index} is not set"),
            );
            format!("PROCEDURE P{index} PROVIDES {body}\n")
        });
        let program = support::program(&(text.clone() + &probes.collect::<String>()));
        let mut conflicted = vec![false; rules.len()];
        for (index, rule) in rules.iter().enumerate() {
            let ends = endings(&program, &format!("P{index}"), &Answers::new());
            let can_be = |truth| {
                ends.iter()
                    .any(|(_, end)| verdict(end, index) == Some(truth))
            };
            if rule.body.starts_with("ASSERT") {
                prop_assert_eq!(
                    cites("never true", index),
                    !can_be(true),
                    "R{}\n{}\n{}",
                    index,
                    text,
                    report
                );
                prop_assert_eq!(
                    cites("always true", index),
                    !can_be(false),
                    "R{}\n{}\n{}",
                    index,
                    text,
                    report
                );
            } else if !rule.body.contains("ONLY IF") && !rule.body.contains("ELSE") {
                let never = !can_be(true) && !can_be(false);
                prop_assert_eq!(
                    cites("never true", index),
                    never,
                    "R{}\n{}\n{}",
                    index,
                    text,
                    report
                );
            }
            conflicted[index] = (0..index)
                .filter(|&other| rules[other].target == rule.target)
                .any(|other| {
                    ends.iter().any(|(given, end)| {
                        verdict(end, index).is_some_and(|truth| {
                            let others = endings(&program, &format!("P{other}"), given);
                            others
                                .iter()
                                .any(|(_, end)| verdict(end, other) == Some(!truth))
                        })
                    })
                });
            prop_assert!(
                !conflicted[index] || cites("conflict", index),
                "R{}\n{}\n{}",
                index,
                text,
                report
            );
        }
        let count = conflicted
            .iter()
            .filter(|&&is_conflicted| is_conflicted)
            .count();
        prop_assert_eq!(
            report.matches("conflict:").count(),
            count,
            "{}\n{}",
            text,
            report
        );
        prop_assert!(!report.contains("not checked"), "{}\n{}", text, report);
        prop_assert_eq!(status, Some(i32::from(!report.contains("No findings"))));
        Ok(())
    });
}

/// Compares a rule base with an amended one, and returns the verdict of `ys`.
fn compare(
    scratch: &Scratch,
    choices: &mut Choices,
    is_simple: bool,
) -> Result<String, TestCaseError> {
    let old: Vec<Rule> = (0..2 + choices.below(4))
        .map(|_| choices.rule(is_simple))
        .collect();
    let (mut new, place) = (old.clone(), choices.below(old.len()));
    match choices.below(4) {
        0 => new.swap(0, place),
        1 => new[place] = choices.rule(is_simple),
        2 => {
            new[place].body = new[place]
                .body
                .replacen("LESS THAN", "LESSEQUAL TO", 1)
                .replacen(" AND ", " OR ", 1)
        }
        _ => new.push(choices.rule(is_simple)),
    }
    let goal = match choices.below(if is_simple { 2 } else { 3 }) {
        2 => {
            let (first, second) = (choices.condition(1, 1), choices.condition(0, 1));
            format!("the fee is due ONLY IF {first} ASSERT the claim is valid ONLY IF {second}")
        }
        0 => "DETERMINE the claim is valid".to_owned(),
        _ => format!(
            "the claim is valid ONLY IF the fee is due OR {}",
            choices.condition(0, 1)
        ),
    };
    let texts = [source(&goal, &old), source(&goal, &new)];
    scratch.write("old.ys", &texts[0]);
    scratch.write("new.ys", &texts[1]);
    let (report, status) = run(scratch, "new.ys --compare old.ys");
    let [old, new] = texts.each_ref().map(|text| support::program(text));
    let mut sizes = Vec::new();
    for (given, one) in endings(&old, "Main", &Answers::new()) {
        for (given, other) in endings(&new, "Main", &given) {
            let outcomes = if goal.contains("ASSERT") { 2 } else { 1 };
            if CONCLUSIONS[..outcomes]
                .iter()
                .any(|fact| one.value(fact) != other.value(fact))
            {
                sizes.push((
                    given
                        .values()
                        .filter(|&&answer| answer == "unknown")
                        .count(),
                    given.len(),
                ));
            }
        }
    }
    let context = format!("{}\n{}\n{report}", texts[0], texts[1]);
    let verdict = report.split(['\n', ':']).next().unwrap();
    prop_assert_eq!(status, Some(i32::from(verdict != "equivalent")));
    match verdict {
        "equivalent" => prop_assert!(sizes.is_empty(), "{}", context),
        "different" => prop_assert!(!sizes.is_empty(), "{}", context),
        _ => prop_assert!(!is_simple, "{}", context),
    }
    if let Some(&(_, fewest)) = sizes.iter().min().filter(|_| is_simple) {
        let case = report
            .lines()
            .skip(2)
            .take_while(|line| line.starts_with("    "));
        let shown = if report.contains("In this case") {
            case.count()
        } else {
            0
        };
        prop_assert_eq!(shown, fewest, "{}", context);
    }
    Ok(verdict.to_owned())
}

#[test]
fn comparison_is_that_of_brute_force() {
    for is_simple in [true, false] {
        let (scratch, verdicts) = (Scratch::new(), std::cell::RefCell::new(Vec::new()));
        check(80, |choices| {
            verdicts
                .borrow_mut()
                .push(compare(&scratch, choices, is_simple)?);
            Ok(())
        });
        for wanted in ["equivalent", "different"] {
            let count = verdicts
                .borrow()
                .iter()
                .filter(|verdict| *verdict == wanted)
                .count();
            assert!(count >= 10, "only {count} were {wanted}");
        }
    }
}
