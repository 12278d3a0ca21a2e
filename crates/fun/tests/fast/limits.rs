//! Endless, deep and huge programs end in an answer or a `limit` error, on a small host stack.

use std::pin::pin;
use std::rc::Rc;

use semlab_base::{Query, poll_once};
use semlab_fun::{fast, syntax};

use crate::{outcome, query, under_every_toggle};

fn on_small_stack(source: String) -> Vec<String> {
    let outcomes = move || {
        let lazy = query(&source).with("scoping", "dynamic").with("passing", "need");
        vec![outcome(&query(&source)), outcome(&lazy)]
    };
    std::thread::Builder::new().stack_size(256 * 1024).spawn(outcomes).unwrap().join().unwrap()
}

#[test]
fn self_application_runs_out_of_budget() {
    for query in under_every_toggle(&Query::new("fun", "(proc(x) x(x)) (proc(x) x(x))", 50_000)) {
        assert_eq!(outcome(&query), "limit error: budget", "{:?}", query.options);
    }
}

#[test]
fn an_endless_run_pauses() {
    let query = query("while true 0");
    let mut run = pin!(fast::run(Rc::new(syntax::parse(&query.source).unwrap()), &query));
    assert!((0..10).all(|_| poll_once(run.as_mut()).is_none()));
}

#[test]
fn recursion_goes_a_million_deep() {
    let source = "letrec sum = proc(n) if n == 0 then 0 else n + sum(n - 1) in sum(1000000)";
    for query in under_every_toggle(&query(source)) {
        assert_eq!(outcome(&query), "500000500000", "{:?}", query.options);
    }
}

#[test]
fn a_long_chain_of_thunks_is_forced_without_the_host_stack() {
    let source = "let id = proc(x) x in
        letrec count = proc(n, total) if n == 0 then total else count(n - 1, id(total) + 1) in count(100000, 0)";
    assert_eq!(on_small_stack(source.to_owned()), ["100000"; 2]);
}

#[test]
fn nesting_works_up_to_its_limit() {
    let lets = |depth| format!("let x = 0 in {}x", "let x = x + 1 in ".repeat(depth));
    let brackets = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let calls = |depth| format!("let f = proc(x) x + 1 in {}0{}", "f(".repeat(depth), ")".repeat(depth));
    assert_eq!(on_small_stack(lets(200)), ["200"; 2]);
    assert_eq!(on_small_stack(lets(5_000)), ["5000"; 2]);
    assert_eq!(on_small_stack(calls(5_000)), ["5000"; 2]);
    assert_eq!(on_small_stack(brackets(200)), ["1"; 2]);
    assert_eq!(outcome(&query(&lets(100_000))), "limit error: source");
    assert_eq!(outcome(&query(&brackets(100_000))), "limit error: nesting");
}

#[test]
fn thousands_of_nested_procedures_may_need_every_parameter() {
    let names: Vec<String> = (0..2_000).map(|index| format!("x{index}")).collect();
    let procedures: String = names.iter().map(|name| format!("proc({name}) ")).collect();
    let source = format!("({procedures}{}){}", names.join(" + "), "(1)".repeat(names.len()));
    assert_eq!(outcome(&query(&source)), "2000");
}

#[test]
fn long_and_deep_lists_are_built_printed_and_dropped() {
    let built = |step| format!("let l = emptylist in {{for i := 1 to 100000 do set l = {step} ; l}}");
    assert_eq!(on_small_stack(built("cons(7, l)"))[0], format!("[{}7]", "7, ".repeat(99_999)));
    assert_eq!(on_small_stack(built("list(l)"))[0], "[".repeat(100_001) + &"]".repeat(100_001));
}

#[test]
fn growth_meets_a_limit() {
    let repeated = |start, step| format!("let x = {start} in {{for i := 1 to 200 do set x = {step} ; x}}");
    assert_eq!(outcome(&query(&repeated("3", "x * x"))), "limit error: number");
    assert_eq!(outcome(&query(&repeated("0", "list(x, x)"))), "limit error: value");
}

#[test]
fn endless_recursion_and_endless_allocation_run_out_of_memory() {
    let recursion = format!("letrec f = proc() list({} f()) in f()", "0, ".repeat(20));
    assert_eq!(outcome(&query(&recursion)), "limit error: memory");
    let hoard = "let big = 2, l = emptylist in {for i := 1 to 16 do set big = big * big ;
                 while true set l = cons(big + 1, l)}";
    assert_eq!(outcome(&query(hoard)), "limit error: memory");
}
