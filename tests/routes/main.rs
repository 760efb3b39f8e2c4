//! On random programs and cases, every route must give the results of one small evaluator, and the same doubts.
//! A certain result with no stated doubt must hold however the unknown answers turn out.
//!
//! `PROPTEST_CASES` asks for more programs, and `SEED` for just one. A failure is shown with as few rules as
//! still bring it about.

#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod c_api;
mod evaluate;
mod expected;
mod generate;
mod model;
mod person;
mod routes;
#[allow(dead_code, reason = "the tests of the web server use the rest")]
#[path = "../web/server.rs"]
mod server;
mod sessions;
#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeMap;

use evaluate::Shape;
use generate::{Case, Generator};
use model::{Model, Statement, Value};
use routes::{FrontEnd, Route, Trial, nested};

/// The error says what `ys` did wrong.
type Checked<T = ()> = Result<T, String>;

fn routes_through(front_end: FrontEnd) -> [Route; 3] {
    [Route::Answer, Route::SaveThenLoad, Route::ForgetThenAnswer].map(|route| route(front_end))
}

/// The library is quick to consult, so it gets the most programs.
#[test]
fn the_library_agrees_with_the_evaluator_and_hides_no_doubt() {
    let mut routes = routes_through(FrontEnd::Library).to_vec();
    routes.extend([Route::Load, Route::Settling]);
    try_programs(120, &routes);
}

#[test]
fn the_front_ends_that_ask_agree_with_the_evaluator() {
    let front_ends = [
        FrontEnd::Terminal,
        FrontEnd::Protocol,
        FrontEnd::C,
        FrontEnd::Web,
    ];
    try_programs(20, &front_ends.map(routes_through).concat());
}

#[test]
fn the_front_ends_that_take_givens_agree_with_the_evaluator() {
    try_programs(
        20,
        &[
            Route::FactsFlag,
            Route::Csv,
            Route::JsonLines,
            Route::Scenarios,
        ],
    );
}

const CASES_FOR_EACH_PROGRAM: usize = 2;

fn try_programs(usual_count: u32, routes: &[Route]) {
    let seeds = match std::env::var("SEED") {
        Ok(seed) => vec![seed.parse().unwrap()],
        Err(_) => (0..u64::from(support::seeded(usual_count).cases)).collect(),
    };
    let (mut counts, mut failures) = (BTreeMap::new(), BTreeMap::new());
    for &seed in &seeds {
        let mut generator = Generator::new(seed);
        let model = generator.model();
        let mut trial = Trial::new(&model);
        for _ in 0..CASES_FOR_EACH_PROGRAM {
            let case = generator.case();
            for (route, _) in trial.faults(routes, &case) {
                let describe = || (describe_failure(seed, &model, route, &case), Vec::new());
                failures.entry(route).or_insert_with(describe).1.push(seed);
            }
        }
        for (event, count) in trial.counts {
            *counts.entry(event).or_default() += count;
        }
    }
    for (first, seeds) in failures.values() {
        println!("{first}\nThis route fails on seeds {seeds:?}.\n");
    }
    if seeds.len() >= usual_count as usize {
        check_variety(&counts, routes);
    }
    assert!(failures.is_empty(), "{:?} failed", failures.keys());
}

/// The test must not pass by trying nothing of interest.
fn check_variety(counts: &BTreeMap<String, usize>, routes: &[Route]) {
    println!("{counts:#?}");
    let mut wanted = Vec::new();
    if routes
        .iter()
        .any(|route| matches!(route, Route::ForgetThenAnswer(_)))
    {
        wanted.extend(["Claim asked again", "Permit asked again"]);
    }
    if routes.contains(&Route::Settling) {
        wanted.extend(["doubt stated", "certain in spite of an unknown"]);
    }
    for event in wanted {
        assert!(counts.contains_key(event), "never happened: {event}");
    }
    let shapes = counts.keys().filter(|event| event.starts_with("shape"));
    assert_eq!(shapes.count(), Shape::COUNT, "a shape never happened");
}

fn describe_failure(seed: u64, model: &Model, route: Route, case: &Case) -> String {
    let fault_in = |model: &Model| {
        Trial::new(model)
            .faults(&[route], case)
            .pop()
            .map(|(_, fault)| fault)
    };
    let mut model = model.clone();
    while let Some(smaller) = smaller_models(&model)
        .into_iter()
        .find(|it| fault_in(it).is_some())
    {
        model = smaller;
    }
    let fault = fault_in(&model).unwrap_or("it failed once, but not again".to_owned());
    let answers = nested(&case.answers, Value::json);
    format!("==== {route:?}, seed {seed}\n{model}\nanswers: {answers}\n\n{fault}")
}

/// The program without one of its rules, or without one of the facts that its goal determines.
fn smaller_models(model: &Model) -> Vec<Model> {
    let mut smaller = Vec::new();
    for place in 0..model.goal.len() {
        let mut other = model.clone();
        other.goal.remove(place);
        let is_determined = |fact| other.results().iter().any(|slot| slot.0 == fact);
        let is_reported = |part: &&Statement| match part {
            Statement::Assign(fact, _) => is_determined(*fact),
            _ => true,
        };
        if !other.results().is_empty()
            && other
                .goal
                .iter()
                .all(|it| it.parts().iter().all(is_reported))
        {
            smaller.push(other);
        }
    }
    for place in 0..model.rules.len() {
        let mut other = model.clone();
        other.rules.remove(place);
        smaller.push(other);
    }
    smaller
}
