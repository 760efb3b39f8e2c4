//! What the API concludes.

use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::json;

use crate::server::{Server, event};

const FEES: &str = "
    GOAL RULE Fees PROVIDES IF the fee is waived THEN the fee IS $0 ELSE the fee IS $10
    RULE Students PROVIDES IF you are a student THEN the fee is waived";

#[test]
fn an_answer_asked_because_a_rule_failed_does_not_override_it_later() {
    let server = Server::start(FEES, &[]);
    let paying = server.after(&["no", "no"]);
    assert!(event(&paying, "report").starts_with("The fee is $10"));

    let student = server.change(&paying, "you are a student", "yes");
    assert!(event(&student, "report").starts_with("The fee is $0"));
    assert_eq!(student["unused"], json!(["the fee is waived"]));
    let saved = server.post("save", &student["state"]).json();
    let whole = json!({
        "format": 1,
        "goal": "Fees",
        "facts": { "you are a student": true },
        "reserve": { "the fee is waived": false },
        "order": ["you are a student", "the fee is waived"],
    });
    assert_eq!(saved, whole);
    let opened = server.post("load", saved).json();
    assert_eq!(opened["state"]["premises"], student["state"]["premises"]);

    let back = server.change(&student, "you are a student", "no");
    assert_eq!(back["events"], paying["events"]);
}

#[test]
fn opening_a_file_names_what_was_not_taken() {
    let server = Server::start(FEES, &[]);
    let file = json!({ "you_are_a_student": "yes", "the fee is waived": false, "the tide": 1 });
    let notices = server.post("load", file).json()["notices"].take();
    assert!(notices[0].as_str().unwrap().contains("the tide"));
    let overruled =
        "Not used: the answer for 'the fee is waived', as the rules work out a different one.";
    assert_eq!(notices[1], overruled);
    assert_eq!(
        server.post("load", r#"{"the tide": 1}"#).fault(),
        "422 bad-file"
    );
}

#[test]
fn a_file_written_by_hand_is_read_as_at_the_terminal() {
    let source = "STRING the port STRING the flag RULE PROVIDES SAY {the port} {the flag}";
    let file = json!({ "the port": "unknown", "the flag": " " });
    let opened = Server::start(source, &[]).post("load", file).json();
    assert_eq!(opened["state"]["premises"], json!({ "the port": null }));
}

#[test]
fn an_answer_now_out_of_range_is_asked_again_and_the_rest_are_kept() {
    let source = "
        INTEGER the number of seats
        INTEGER the number of guests RANGE 0 TO the number of seats
        RULE PROVIDES the bill IS the number of guests TIMES the price";
    let server = Server::start(source, &[]);
    let smaller = server.change(&server.after(&["8", "6", "10"]), "the number of seats", "4");
    assert_eq!(smaller["question"]["fact"], "the number of guests");
    assert!(smaller["question"]["earlier"]["objection"].is_string());
    assert!(server.answer(&smaller, "5")["refusal"].is_string());
    assert!(event(&server.answer(&smaller, "3"), "report").starts_with("The bill is 30 "));
}

#[test]
fn a_forgotten_answer_is_asked_again_and_not_given_twice() {
    let source = "
        GOAL PROCEDURE Check PROVIDES
        IF the age GREATER THAN 150 THEN BEGIN SAY That is too old. FORGET the age END
        ASSERT the total IS the age PLUS the bonus";
    let server = Server::start(source, &[]);
    let again = server.change(&server.after(&["40", "2"]), "the age", "400");
    assert_eq!(event(&again, "explanation"), "That is too old.");
    assert_eq!(again["state"]["premises"], json!({ "the bonus": "2" }));
    assert!(event(&server.answer(&again, "41"), "report").starts_with("The total is 43 "));

    let desk = Server::start(include_str!("../../examples/lost-property.ys"), &[]);
    let menu = desk
        .consult(json!({ "premises": { "the service that you need": "see the opening hours" } }));
    assert_eq!(menu["question"]["fact"], "the service that you need");
    assert_eq!(menu["state"]["premises"], json!({}));
}

#[test]
fn a_form_of_address_does_not_outlive_its_name() {
    let source = "PERSON the tenant RULE PROVIDES the tenant may stay ONLY IF the tenant has paid";
    let server = Server::start(source, &[]);
    let done = server.after(&["Ann Smith", "female", "Ms", "yes"]);
    assert!(event(&done, "report").starts_with("Ms Smith may stay"));
    let renamed = server.change(
        &done,
        done["answers"][0]["fact"].as_str().unwrap(),
        "Ann Jones",
    );
    assert!(event(&server.answer(&renamed, "Ms"), "report").starts_with("Ms Jones may stay"));
}

#[test]
fn an_answer_about_one_place_is_not_taken_for_another() {
    let source = r#"
        MONEY the fare to {the port}
        GOAL RULE PROVIDES DETERMINE the port
        IF NOT you sail north THEN DETERMINE you have a visa
        ASSERT the cost IS the fare to {the port}
        RULE PROVIDES IF you sail north THEN the port IS "Oslo" ELSE the port IS "Cadiz""#;
    let server = Server::start(source, &[]);
    let north = server.after(&["yes", "40"]);
    let south = server.change(&north, "you sail north", "no");
    let fare = server.answer(&south, "yes");
    assert_eq!(fare["question"]["text"], "What is the fare to Cadiz?");
    assert!(fare["question"]["earlier"].is_null());
    assert!(event(&server.answer(&fare, "70"), "report").contains("The cost is $70 "));
    let same = server.change(&north, "you sail north", "yes");
    assert_eq!(same["status"], "finished");
}

#[test]
fn the_clock_and_seed_hold_still_unless_flags_fix_them() {
    let source = "
        RULE PROVIDES
        the date IS today ASSERT the time IS now ASSERT the draw IS random
        SAY {the date} at {the time}: {the draw}";
    let said =
        |server: &Server, state: &str| event(&server.consult(state), "explanation").to_owned();
    let free = Server::start(source, &[]);
    let first = free.consult("{}");
    assert_eq!(
        said(&free, &first["state"].to_string()),
        event(&first, "explanation")
    );
    let [one, two] =
        [1, 2].map(|seed| json!({ "clock": "2001-02-03T04:05:00Z", "seed": seed }).to_string());
    assert!(said(&free, &one).starts_with("3rd February, 2001 at 4.05am"));
    assert_ne!(said(&free, &one), said(&free, &two));

    let fixed = Server::start(source, &["--today=2020-05-06", "--seed=7"]);
    assert!(said(&fixed, &one).starts_with("6th May, 2020 at 4.05am"));
    assert_eq!(said(&fixed, &one), said(&fixed, &two));
}

#[test]
fn values_come_back_exactly_in_any_locale() {
    let source = "
        DATE the day STYLE day/month/year
        INTEGER the count
        NUMBER the share STYLE european
        STRING the word
        RULE PROVIDES SAY {the day}|{the count}|{the share}|{the word}";
    let server = Server::start(source, &[]);
    let dated = server.consult(json!({ "answer": { "fact": "the day", "value": "2025-03-04" } }));
    let typed = ["9007199254740993", "1,125", "unknown"];
    let done = typed
        .iter()
        .fold(dated, |turn, text| server.answer(&turn, text));
    let premises = json!({
        "the day": "2025-03-04", "the count": "9007199254740993", "the share": "1.125", "the word": "unknown",
    });
    assert_eq!(done["state"]["premises"], premises);
    assert_eq!(server.consult(&done["state"])["events"], done["events"]);
}

#[test]
fn answers_and_html_in_rules_stay_text() {
    let source = r#"
        STRING the name
        FACT you agree INFO *Dear* {the name} EXPLAIN AS *Dear* {the name}
        RULE PROVIDES
        SAY *Dear* {the name}
        SAY Some <script>alert(1)</script> and [a link](javascript:alert)
        DETERMINE you agree"#;
    let turn = Server::start(source, &[]).after(&[r#"<b style="x">[a](b)**c**"#]);
    let greeting = "<p><em>Dear</em> &lt;b style=\"x\"&gt;[a](b)**c**</p>\n";
    assert_eq!(turn["messages"][0], greeting);
    assert_eq!(turn["question"]["info"], greeting);
    assert_eq!(turn["question"]["explanation"], greeting);
    let authored = turn["messages"][1].as_str().unwrap();
    assert!(
        !authored.contains("<script") && !authored.contains("href"),
        "{authored}"
    );
    assert!(!turn.to_string().contains("\\u00"));
}

#[test]
fn exit_ends_one_consultation() {
    let server = Server::start(
        "RULE PROVIDES IF you are done THEN EXIT ELSE the work goes on",
        &[],
    );
    assert_eq!(server.after(&["yes"])["status"], "ended");
    assert_eq!(server.after(&["no"])["status"], "finished");
}

#[test]
fn goals_are_offered_unless_one_is_fixed() {
    let source = "GOAL RULE Tea PROVIDES the tea is hot GOAL RULE Cake PROVIDES the cake is fresh";
    let open = Server::start(source, &[]);
    assert_eq!(open.consult("{}")["goals"][1]["goal"], "Cake");
    assert_eq!(
        event(&open.consult(r#"{"goal": "Cake"}"#), "report"),
        "The cake is fresh."
    );
    let fixed = Server::start(source, &["-g", "cak"]);
    assert_eq!(event(&fixed.consult("{}"), "report"), "The cake is fresh.");
    assert_eq!(
        fixed.post("consult", r#"{"goal": "Tea"}"#).fault(),
        "422 no-goal"
    );
}

#[test]
fn reasons_may_be_100_000_deep() {
    let link = |n| format!("RULE PROVIDES step {n} IS step {} PLUS 1\n", n + 1);
    let server = Server::start(&(0..100_000).map(link).collect::<String>(), &[]);
    let reasons = server.after(&["0"])["reasons"].take();
    let step = |index: &serde_json::Value| reasons["steps"].get(index.as_u64()? as usize);
    let chain = std::iter::successors(step(&reasons["outcomes"][0]), |last| {
        step(&last["reasons"][0])
    });
    assert_eq!(chain.count(), 100_001);
}

#[test]
fn watching_follows_included_files_and_never_serves_outdated_rules() {
    let server = Server::start("INCLUDE \"more.ys\"", &["--watch"]);
    let rewrite = |source: &str| {
        let version = || server.get("/api/program").json()["version"].take();
        let (before, start) = (version(), Instant::now());
        let draft = server.folder.path().join("draft");
        fs::write(&draft, source).unwrap();
        fs::rename(draft, server.folder.path().join("more.ys")).unwrap();
        while version() == before {
            assert!(start.elapsed() < Duration::from_secs(30));
            thread::sleep(Duration::from_millis(50));
        }
    };
    rewrite("RULE PROVIDES the tea is hot");
    assert_eq!(event(&server.consult("{}"), "report"), "The tea is hot.");
    rewrite("RULE PROVIDES the tea is hot ONLY IF");
    assert_eq!(server.post("consult", "{}").fault(), "409 broken-program");
    assert!(server.get("/api/program").body.contains("more.ys: 1:"));
}

#[test]
fn yes_to_a_ban_makes_its_positive_false() {
    let source = "GOAL RULE PROVIDES the berth is closed ONLY IF the skipper must not anchor";
    let server = Server::start(source, &[]);
    let first = server.after(&[]);
    let mut clicked = first["state"].clone();
    clicked["answer"] = json!({ "fact": first["question"]["fact"], "value": true });
    assert!(event(&server.consult(&clicked), "report").starts_with("The berth is closed"));
    let banned = server.after(&["yes"]);
    assert!(event(&banned, "report").starts_with("The berth is closed"));
    let mut state = banned["state"].clone();
    assert_eq!(
        state["premises"],
        json!({ "the skipper must anchor": false })
    );

    state["revisit"] = json!("the skipper must anchor");
    let earlier = server.consult(&state)["question"]["earlier"].take();
    assert_eq!(earlier["value"], true);
    assert!(["yes", "true"].contains(&earlier["text"].as_str().unwrap()));
}
