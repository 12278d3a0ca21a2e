//! Deep, long and greedy programs.

use semlab_base::{Answer, ErrorKind, Language, Query};
use semlab_prev23::Prev23;

use crate::{answer, check, query, run, value};

fn limit(answer: Answer) -> &'static str {
    let error = answer.error.unwrap();
    assert_eq!(error.kind, ErrorKind::Limit, "{}", error.message);
    error.code.unwrap()
}

#[test]
fn deep_programs_need_no_deep_host_stack() {
    const DEPTH: usize = 5_000;
    let nested = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(DEPTH), close.repeat(DEPTH))
    };
    let bodies = [
        nested("let var x: int; in ", "x + 1", ""),
        nested("let fun f(): int = ", "g + 1", "; in f()"),
        nested("(0 + ", "1", ")"),
        nested("{", "1", "}"),
        format!(
            "let var a: {}, p: ^{0}; in {{ p = ^a; a{} + 1 }}",
            nested("[1]", "int", ""),
            nested("", "", "[0]")
        ),
    ];
    let small_stack = std::thread::Builder::new().stack_size(400_000);
    let work = move || {
        for body in bodies {
            let source = format!("var g: int; fun main(): int = {body};");
            assert_eq!(value(&source), "1");
            assert!(
                Prev23
                    .inspect(&query(&source), source.len() as u32 / 2)
                    .names
                    .iter()
                    .any(|found| found.name == "g")
            );
        }
    };
    small_stack.spawn(work).unwrap().join().unwrap();
}

#[test]
fn nesting_past_the_limit() {
    assert_eq!(limit(check(&format!("fun main(): int = 1{};", "+1".repeat(30_000)))), "nesting");
}

#[test]
fn giant_arrays_are_well_typed_but_do_not_run() {
    for source in [
        "var a: [9223372036854775807]int; fun main(): int = a[5];",
        "fun main(): int = let var a: [4000000000][4000000000]int, b: int; in a[1][1] + b;",
        "fun f(): int = let var a: [40000000]int; in 1; fun main(): int = f();",
        "fun main(): int = new([9223372036854775807]int)^[0];",
    ] {
        assert_eq!(check(source).value.unwrap(), "ok");
        assert_eq!(limit(run(source)), "memory");
    }
}

#[test]
fn types_that_double_are_compared_quickly() {
    let chain = |name: &str| {
        (0..200).map(|n| format!(", {name}{} = {{l: {name}{n}, r: {name}{n}}}", n + 1)).collect::<String>()
    };
    let source = format!(
        "typ a0 = int, b0 = int{}{}; var p: ^a200, q: ^b200; fun main(): void = p = q;",
        chain("a"),
        chain("b")
    );
    assert_eq!(run(&source).error, None);
}

#[test]
fn runaway_recursion() {
    let source = "fun main(): int = main() + 1;";
    assert_eq!(limit(answer("run", &Query { budget: u64::MAX, ..query(source) })), "recursion");
    assert_eq!(limit(run(source)), "budget");
}

#[test]
fn a_costly_iteration_is_charged_for() {
    assert_eq!(
        limit(crate::trace(&query("fun main(): void = while true do let var a: [10000000]int; in none;"))),
        "budget"
    );
}

#[test]
fn endless_output() {
    let source =
        format!("fun puts(s: ^char): void; fun main(): void = while true do puts(\"{}\");", "x".repeat(999));
    let answer = answer("run", &query(&source));
    assert_eq!(answer.stdout.as_ref().unwrap().len(), 1_000_000);
    assert_eq!(limit(answer), "output");
}

#[test]
fn the_list_of_errors_ends() {
    let diagnostics = check(&format!("fun f(): void = {{ {}none }};", "x; ".repeat(600))).diagnostics;
    assert_eq!(diagnostics.len(), 501);
    assert!(diagnostics[500].message.contains("first 500"));
}
