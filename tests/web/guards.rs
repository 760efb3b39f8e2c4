//! Bad input gets a clear refusal, and others are still served.

use std::fs;

use serde_json::{Map, json};

use crate::server::{JSON_HEADERS, Response, Server};

const FEE: &str = "RULE PROVIDES the fee is waived ONLY IF you are a student";

#[test]
fn malformed_requests_are_refused() {
    let server = Server::start(FEE, &[]);
    let nested = format!(r#"{{"premises": {{"a": {}"#, "[".repeat(100_000));
    for body in [
        "",
        "{",
        "[]",
        &nested,
        r#"{"premisses": {}}"#,
        r#"{"seed": -1}"#,
        r#"{"clock": "0000-01-01T00:00:00Z"}"#,
        r#"{"answer": {"fact": "you are a student"}}"#,
        r#"{"answer": {"fact": "you are a student", "value": true}, "revisit": "x"}"#,
    ] {
        assert_eq!(
            server.post("consult", body).fault(),
            "400 malformed",
            "{body:.80}"
        );
    }
    let unasked = json!({ "answer": { "fact": "the fee is waived", "value": true } });
    assert_eq!(server.post("consult", unasked).fault(), "409 not-asked");
    assert_eq!(server.get("/api/consult").fault(), "405 wrong-method");
    let form = "Host: localhost\r\nContent-Type: text/plain\r\nContent-Length: 2\r\n";
    assert_eq!(
        server.request("POST /api/consult", form, "{}").fault(),
        "415 not-json"
    );
}

#[test]
fn oversized_requests_are_refused() {
    let server = Server::start(FEE, &[]);
    let large = " ".repeat(300 << 10);
    assert_eq!(server.post("consult", &large).fault(), "413 too-large");
    let chunked = format!("{JSON_HEADERS}Transfer-Encoding: chunked\r\n");
    let chunks = format!("{:x}\r\n{large}\r\n0\r\n\r\n", large.len());
    assert_eq!(
        server.request("POST /api/load", &chunked, &chunks).fault(),
        "413 too-large"
    );
    assert_eq!(
        server.request("POST /api/load", &chunked, "z\r\n").fault(),
        "400 malformed"
    );
    let premises: Map<_, _> = (0..2_001).map(|n| (n.to_string(), json!(true))).collect();
    assert_eq!(
        server
            .post("consult", json!({ "premises": premises }))
            .fault(),
        "413 too-large"
    );
    let padded = format!("Host: localhost\r\nPadding: {}\r\n", "x".repeat(200 << 10));
    assert_eq!(server.request("GET /", &padded, "").status, 431);
}

#[test]
fn slow_clients_are_timed_out_while_others_are_served() {
    let server = Server::start(FEE, &[]);
    let head = format!("POST /api/consult HTTP/1.1\r\n{JSON_HEADERS}");
    let slow =
        ["", &head, &format!("{head}Content-Length: 9\r\n\r\n{{")].map(|part| server.send(part));
    assert_eq!(server.after(&["yes"])["status"], "finished");
    for stream in slow {
        assert_eq!(Response::read(stream).fault(), "408 too-slow");
    }
}

#[test]
fn connections_past_the_limit_are_told_to_wait() {
    let server = Server::start(FEE, &[]);
    let held: Vec<_> = (0..800).map(|_| server.send("")).collect();
    assert_eq!(server.get("/").fault(), "429 busy");
    drop(held);
}

#[test]
fn a_runaway_rule_fails_only_its_own_request() {
    let source = "
        RULE PROVIDES
        the count IS 0
        IF you loop THEN WHILE the count GREATEREQUAL 0 DO the count IS the count PLUS 1";
    let server = Server::start(source, &["--max-steps=100000"]);
    let response = server.post("consult", json!({ "premises": { "you loop": true } }));
    assert_eq!(response.status, 422);
    let turn = response.json();
    assert!(
        turn["failure"]["text"]
            .as_str()
            .unwrap()
            .ends_with("maximum recursion level reached")
    );
    assert_eq!(server.change(&turn, "you loop", "no")["status"], "finished");
}

#[test]
fn too_much_output_is_refused() {
    let source = "
        STRING the word
        RULE PROVIDES
        DETERMINE the word
        ASSERT the count IS 0
        WHILE the count LESS THAN 400 DO BEGIN
            the count IS the count PLUS 1
            SAY {the word}
        END";
    let request = json!({ "premises": { "the word": "x".repeat(200 << 10) } });
    let server = Server::start(source, &[]);
    assert_eq!(
        server.post("consult", request).fault(),
        "422 too-much-output"
    );
}

#[test]
fn only_this_machine_may_be_named_as_the_host() {
    let server = Server::start(FEE, &[]);
    assert!(server.address.starts_with("127.0.0.1:"));
    let status = |host: &str| {
        server
            .request("GET /", &format!("Host: {host}\r\n"), "")
            .status
    };
    for host in ["localhost:8080", "LOCALHOST", "[::1]:1", &server.address] {
        assert_eq!(status(host), 200, "{host}");
    }
    for host in [
        "example.org",
        "localhost.example.org",
        "127.0.0.1.example.org",
        "",
    ] {
        assert_eq!(status(host), 403, "{host}");
    }
}

#[test]
fn the_policy_is_strict_on_every_response() {
    let server = Server::start(FEE, &[]);
    for response in [
        server.get("/"),
        server.get("/none"),
        server.post("consult", "{}"),
    ] {
        assert!(
            response
                .head
                .contains("content-security-policy: default-src 'none';")
        );
        assert!(response.head.contains("cache-control: no-store"));
        assert!(!response.head.contains("unsafe"));
    }
}

#[test]
fn no_file_is_touched_and_no_answer_is_logged() {
    let mut server = Server::start("STRING the word RULE PROVIDES DETERMINE the word", &[]);
    let turn = server.after(&["save out.json"]);
    assert_eq!(turn["answers"][0]["text"], "The word is save out.json.");
    let mut request = turn["state"].clone();
    (request["document"], request["format"]) = (json!(0), json!("txt"));
    assert!(
        server
            .post("document", &request)
            .body
            .contains("save out.json")
    );
    request["format"] = json!("/../rules.ys");
    assert_eq!(server.post("document", &request).fault(), "422 no-document");
    assert_eq!(server.get("/rules.ys").fault(), "404 not-found");
    assert_eq!(fs::read_dir(server.folder.path()).unwrap().count(), 1);
    assert_eq!(server.stop(), "");
}

#[test]
fn a_replay_that_takes_too_long_is_given_up() {
    let questions: String = (0..2_000)
        .map(|n| format!("DETERMINE item {n} is ready\n"))
        .collect();
    let source = format!(
        "RULE PROVIDES
        the count IS 0
        WHILE the count LESS THAN 500000 DO the count IS the count PLUS 1
        SAY Counted.
        {questions}"
    );
    let premises: Map<_, _> = (0..2_000)
        .map(|n| (format!("item {n} is ready"), json!(true)))
        .collect();
    let response = Server::start(&source, &[]).post("consult", json!({ "premises": premises }));
    assert_eq!(response.fault(), "422 too-much-work");
}

#[test]
fn the_time_limit_stops_a_loop_that_asks_nothing() {
    let source = "
        RULE PROVIDES
        the count IS 0
        IF you loop THEN WHILE the count GREATEREQUAL 0 DO the count IS the count PLUS 1";
    let server = Server::start(source, &["--max-steps=1000000000000"]);
    let response = server.post("consult", json!({ "premises": { "you loop": true } }));
    assert_eq!(response.fault(), "422 too-much-work");
    assert_eq!(server.after(&["no"])["status"], "finished");
}
