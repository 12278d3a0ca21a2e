//! `semlab batch`.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::Folder;

fn request(id: u32) -> String {
    json!({"id": id, "language": "prev23", "job": "run", "source": format!("fun main(): int = {id};")})
        .to_string()
}

fn responses(input: &[u8]) -> Vec<Value> {
    let outcome = Folder::with("unused", "").run("batch", input);
    assert_eq!((outcome.code, outcome.stderr.as_str()), (0, ""));
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_response_comes_before_the_next_request() {
    let folder = Folder::with("unused", "");
    let mut child = folder.start("batch");
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for id in 1..=3 {
        writeln!(input, "{}", request(id)).unwrap();
        let response: Value = serde_json::from_str(&lines.next().unwrap().unwrap()).unwrap();
        assert_eq!((&response["id"], &response["value"]), (&json!(id), &json!(id.to_string())));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn bad_lines_are_answered_and_the_batch_goes_on() {
    let deep = "[".repeat(100_000);
    let bad: [&[u8]; 6] = [b"{", b"[1]", b"\xff\xfe", b"{\"language\": \"cobol\"}", b"null", deep.as_bytes()];
    let responses = responses(&[&bad.join(&b'\n')[..], b"\n", request(9).as_bytes()].concat());
    assert_eq!(responses.len(), 7);
    assert!(responses[..6].iter().all(|response| response["error"]["kind"] == "request"));
    assert_eq!(responses[6]["value"], "9");
}

#[test]
fn blank_lines_a_byte_order_mark_and_carriage_returns_are_no_requests() {
    let responses = responses(format!("\u{feff}{}\r\n\r\n \n{}\r\n", request(1), request(2)).as_bytes());
    assert_eq!(responses.iter().map(|response| &response["value"]).collect::<Vec<_>>(), ["1", "2"]);
}

#[test]
fn an_enormous_line_meets_a_limit() {
    let responses = responses(format!("{}\n{}", "x".repeat(64_000_100), request(1)).as_bytes());
    assert_eq!(
        (responses.len(), &responses[0]["error"]["kind"], &responses[1]["value"]),
        (2, &json!("limit"), &json!("1"))
    );
}

#[test]
fn a_program_does_not_read_the_requests_after_it() {
    let reader = json!({"language": "prev23", "job": "run", "source": crate::ECHO});
    let responses = responses(format!("{reader}\n{}", request(1)).as_bytes());
    assert_eq!((&responses[0]["stdout"], &responses[1]["value"]), (&json!("?"), &json!("1")));
}
