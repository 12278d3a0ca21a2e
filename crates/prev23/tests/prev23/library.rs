//! The run-time library.

use crate::{query, run_query};

const LIBRARY: &str = "fun putChar(c: char): void, getChar(): char, putInt(n: int): void, getInt(): int,
    putString(s: ^char): void, puts(s: ^char): void, getString(s: ^char): void, exit(): void, assert(b: bool): void;";

fn outcome(body: &str, input: &str) -> (String, Option<String>) {
    let answer =
        run_query(&query(&format!("{LIBRARY} fun main(): int = {{ {body}; 1 }};")).with("stdin", input));
    assert_eq!(answer.error, None);
    (answer.stdout.unwrap(), answer.value)
}

#[test]
fn characters_are_bytes_and_the_input_ends_in_zeros() {
    assert_eq!(outcome("putChar(getChar()); putChar(getChar()); putInt((getChar() : int))", "ž").0, "ž0");
}

#[test]
fn numbers_are_read_without_what_follows() {
    assert_eq!(
        outcome("putInt(getInt() + getInt()); putChar(getChar()); putInt(getInt())", " -12\n+5;").0,
        "-7;0"
    );
}

#[test]
fn strings_are_read_by_the_line() {
    let body = "let var line: [4]char; in { getString(^line[0]); puts(^line[0]); getString(^line[0]); putString(^line[0]) }";
    assert_eq!(outcome(body, "one\nx").0, "one\nx");
}

#[test]
fn exit_and_a_false_assertion_end_the_run_without_a_value() {
    assert_eq!(outcome("assert(true); putInt(1); exit(); putInt(2)", ""), ("1".to_owned(), None));
    assert_eq!(outcome("assert(false); putInt(2)", ""), ("Assertion failed!\n".to_owned(), None));
}

#[test]
fn other_declarations_are_linked_too_and_a_body_wins() {
    let source = "fun putChar(c: int): void, exit(status: int): void, unused(): int, putInt(n: int): void = putChar(256 + 33);
        fun main(): void = { putInt(5); exit(3); putInt(5) };";
    assert_eq!(crate::run(source).stdout.unwrap(), "!");
}
