//! On random programs and cases, columns and the machine must agree with each other in every cell,
//! and with a consultation that loads the same facts. `PROPTEST_CASES` asks for more programs.

#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod generate;
#[path = "../support/mod.rs"]
mod support;

use generate::{Author, Dice, Fact, Sort};
use rust_decimal::RoundingStrategy::MidpointAwayFromZero;
use serde_json::{Map, Value as Json};
use support::{Scratch, program, seeded};
use ys::{Clock, Consultation, Program, Settings, Status, Value};

const TODAY: &str = "2024-02-10";
/// More than one word of a mask.
const ROWS: usize = 70;

/// What the cases came to, so that the test cannot pass by trying nothing of interest.
#[derive(Debug, Default)]
struct Coverage {
    rows: usize,
    in_columns: usize,
    finished: usize,
    lacking: usize,
    failed: usize,
    out_of_range: usize,
    values: usize,
}

#[test]
fn tame_programs_run_mostly_in_columns_and_agree() {
    let coverage = compare_programs(false);
    assert!(coverage.in_columns * 2 > coverage.rows, "{coverage:?}");
}

#[test]
fn wild_programs_agree() {
    let coverage = compare_programs(true);
    assert!(coverage.in_columns * 5 > coverage.rows, "{coverage:?}");
    assert!(coverage.in_columns * 5 < coverage.rows * 4, "{coverage:?}");
}

fn compare_programs(is_wild: bool) -> Coverage {
    let (scratch, mut coverage) = (Scratch::new(), Coverage::default());
    for seed in 0..u64::from(seeded(40).cases) {
        compare(&scratch, seed, is_wild, &mut coverage);
    }
    println!("{coverage:?}");
    for count in [coverage.finished, coverage.lacking, coverage.values] {
        assert!(count * 10 > coverage.rows, "{coverage:?}");
    }
    assert!(
        coverage.failed > 0 && coverage.out_of_range > 0,
        "{coverage:?}"
    );
    coverage
}

fn compare(scratch: &Scratch, seed: u64, is_wild: bool, coverage: &mut Coverage) {
    let dice = &mut Dice(seed * 2 + u64::from(is_wild));
    let mut author = Author { dice, is_wild };
    let source = author.program();
    let shown: String = (0..seed % 2 * 3)
        .map(|_| format!(" --show '{}'", author.fact(0..4).name()))
        .collect();
    let cases: Vec<Vec<String>> = (0..ROWS)
        .map(|_| {
            let gaps = dice.pick(&[4, 15, 200]);
            Fact::all().map(|fact| fact.cell(dice, gaps)).collect()
        })
        .collect();
    let headings: Vec<String> = Fact::all().map(Fact::name).collect();
    let lines = cases.iter().map(|case| format!("id,{}\n", case.join(",")));
    scratch.write("main.ys", &source);
    scratch.write(
        "cases.csv",
        format!("id,{}\n{}", headings.join(","), lines.collect::<String>()),
    );
    let program = program(&source);
    let run = |flags: &str| {
        let line = format!("ys main.ys --batch cases.csv -d --today {TODAY}{shown} {flags}");
        let output = scratch.run(&line, "");
        let stderr = String::from_utf8(output.stderr).unwrap();
        let summary = stderr.lines().last().unwrap().split(' ').nth(2);
        let in_columns: usize = summary.and_then(|count| count.parse().ok()).expect(&stderr);
        let warnings = stderr.lines().filter(|line| line.ends_with("(warning)"));
        let warnings: Vec<String> = warnings.map(str::to_owned).collect();
        (
            String::from_utf8(output.stdout).unwrap(),
            warnings,
            in_columns,
        )
    };
    // Columns count no steps, so a lower limit leaves every row to the machine.
    let (by_columns, mut warnings, in_columns) = run("");
    let (with_doubts, machine_warnings, none) = run("--doubts --max-steps 1000000");
    assert_eq!(none, 0);
    assert_eq!(
        run("--doubts").0,
        with_doubts,
        "seed {seed}{shown}\n{source}"
    );
    // Only a run without `--doubts` warns of them.
    if warnings.pop_if(|last| last.contains("--doubts")).is_some() {
        assert!(with_doubts.lines().skip(1).any(|row| !row.ends_with(',')));
    }
    assert_eq!(warnings, machine_warnings, "seed {seed}{shown}\n{source}");
    let by_machine = with_doubts
        .lines()
        .map(|row| row.rsplit_once(',').unwrap().0);
    assert_eq!(by_columns.lines().count(), ROWS + 1);
    let outputs: Vec<&str> = by_columns.lines().next().unwrap().split(',').collect();
    let decisions = by_columns.lines().zip(by_machine).skip(1);
    for (case, (decision, second_opinion)) in cases.iter().zip(decisions) {
        let given = headings
            .iter()
            .zip(case)
            .filter(|(_, cell)| !cell.is_empty());
        let given = given.map(|(name, cell)| {
            let certain = Some(cell.as_str()).filter(|&cell| cell != "unknown");
            (name.clone(), Json::from(certain))
        });
        let json = Json::Object(Map::from_iter(given)).to_string();
        let context = format!("seed {seed}{shown}\n{source}\n{json}\n{outputs:?}\n{decision}");
        assert_eq!(decision, second_opinion, "{context}");
        let cells: Vec<&str> = decision.splitn(outputs.len(), ',').collect();
        let row = Row {
            outputs: outputs.iter().copied().zip(cells).skip(1).collect(),
            is_sought: !shown.is_empty(),
            context,
        };
        row.check(&program, &json, coverage);
    }
    coverage.rows += ROWS;
    coverage.in_columns += in_columns;
}

struct Row<'a> {
    /// Each heading with its cell, ending in `needs` and `error`.
    outputs: Vec<(&'a str, &'a str)>,
    /// Whether `--show` may have worked out more than the goal did.
    is_sought: bool,
    context: String,
}

impl Row<'_> {
    fn check(&self, program: &Program, json: &str, coverage: &mut Coverage) {
        let ([values @ .., (_, needs), (_, error)], context) = (&self.outputs[..], &self.context)
        else {
            panic!("{}", self.context);
        };
        let mut settings = Settings::default();
        settings.clock = Some(Clock::system().with_today(TODAY).unwrap());
        let mut consultation = Consultation::new(program, settings);
        let loaded = consultation.load(json);
        if error.contains("must be") {
            // A consultation does not work out a bound that its goal never needed.
            let has_bound = consultation.value(&Fact(Sort::Count, 3).name()).is_some();
            let is_refused = !loaded.is_ok_and(|left_out| left_out.is_empty());
            assert!(is_refused || !has_bound, "{context}");
            coverage.out_of_range += 1;
            return;
        }
        match loaded {
            Ok(left_out) => assert_eq!(left_out, Vec::<String>::new(), "{context}"),
            Err(rejection) => {
                let fault = error.trim_matches('"');
                assert!(
                    !fault.is_empty() && rejection.to_string().contains(fault),
                    "{context}"
                );
                coverage.failed += 1;
                return;
            }
        }
        if !error.is_empty() {
            return assert!(self.is_sought, "{context}");
        }
        let is_finished = consultation.status() == Status::Finished;
        assert_eq!(needs.is_empty(), is_finished, "{context}");
        if let Some(question) = consultation.question() {
            let wording = needs.trim_end_matches("applies");
            assert!(question.text.contains(wording), "{question:?}\n{context}");
        }
        coverage.finished += usize::from(is_finished);
        coverage.lacking += usize::from(!is_finished);
        let must_show = is_finished && self.is_sought;
        for &(name, cell) in values {
            match consultation.value(name) {
                Some(value) if must_show || !cell.is_empty() => {
                    assert_eq!(cell, written(&value), "{name}\n{context}");
                    coverage.values += 1;
                }
                Some(_) => {}
                None => assert!(cell.is_empty() || self.is_sought, "{name}\n{context}"),
            }
        }
        // Each goal ends by determining a fact.
        assert!(
            !is_finished || self.is_sought || values.iter().any(|it| !it.1.is_empty()),
            "{context}"
        );
    }
}

fn written(value: &Value) -> String {
    match value {
        Value::Uncertain => "unknown".to_owned(),
        Value::Boolean(truth) => if *truth { "yes" } else { "no" }.to_owned(),
        Value::Integer(integer) => integer.to_string(),
        Value::Money(amount) => {
            let rounded = amount.round_dp_with_strategy(2, MidpointAwayFromZero);
            format!("{:.2}", rounded.normalize())
        }
        Value::Date(date) => date.to_string(),
        Value::Text(text) => text.to_string(),
        other => panic!("no program makes {other:?}"),
    }
}
