//! Input and output while a program runs.

use std::io::{Read, Write};

use serde_json::{Value, json};

use crate::{ECHO, Folder};

#[test]
fn a_prompt_appears_before_the_program_waits() {
    let folder = Folder::with("a.p23", ECHO);
    let mut child = folder.start("run a.p23");
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut expect = |text: &str| {
        let mut bytes = vec![0; text.len()];
        output.read_exact(&mut bytes).unwrap();
        assert_eq!(bytes, text.as_bytes());
    };
    expect("?");
    input.write_all(b"a").unwrap();
    expect("a?");
    drop(input);
    expect("\n7\n");
    assert!(child.wait().unwrap().success());
}

#[test]
fn trace_and_json_read_standard_input_too() {
    let folder = Folder::with("a.p23", ECHO);
    assert!(folder.run("trace a.p23", "hi").stdout.starts_with("?h?i?\n7\n"));
    let response: Value = serde_json::from_str(&folder.run("run a.p23 --json", "hi").stdout).unwrap();
    assert_eq!(response, json!({"stdout": "?h?i?", "value": "7"}));
}

#[test]
fn bytes_that_are_not_text_pass_through() {
    let folder = Folder::with("a.p23", "fun putChar(c: int): void; fun main(): void = putChar(255);");
    assert_eq!(folder.command("run a.p23").output().unwrap().stdout, [255]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder =
        Folder::with("a.p23", "fun putChar(c: int): void; fun main(): void = while true do putChar(10);");
    let mut child = folder.start("run a.p23");
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_does_not_hide_an_error_in_the_program() {
    let folder = Folder::with("unused", "");
    for arguments in ["check - --language prev23", "check - --language prev23 --json"] {
        let mut child = folder.start(arguments);
        drop((child.stdout.take(), child.stderr.take()));
        child.stdin.take().unwrap().write_all(b"var x: y;").unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}
