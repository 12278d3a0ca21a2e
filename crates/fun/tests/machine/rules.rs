//! What programs give, also deep and long ones.

use proptest::prelude::*;
use semlab_base::stepper::trace;
use semlab_base::{Language, Query, finish};
use semlab_fun::Fun;

use crate::programs::{seeded, sequential, toggles};
use crate::{query, run};

#[track_caller]
fn check(source: &str, options: &str, expected: &str) {
    let query = query(source, options);
    assert_eq!(run(&query).summary(), expected);
    assert_eq!(finish(trace(Fun.machine(&query).unwrap())).summary(), expected);
}

#[test]
fn each_passing_mode_gives_its_own_answer() {
    let source = "let x = 1 in let f = proc(a) { set x = x + 10 ; let b = a in { set x = x * 2 ; \
                  let c = a in { set a = 7 ; list(b, c, x) } } } in list(f(x), x)";
    check(source, "passing=value", "[[1, 1, 22], 22]");
    check(source, "passing=reference", "[[11, 22, 7], 7]");
    check(source, "passing=name", "[[11, 22, 22], 22]");
    check(source, "passing=need", "[[11, 11, 22], 22]");
    check(source, "passing=value-result", "[[1, 1, 22], 7]");
}

#[test]
fn a_dynamic_handler_sees_the_names_at_its_try() {
    let source = "let k = 1 in let h = proc(e) k in let k = 2 in try let k = 3 in throw 0 catch h";
    check(source, "", "1");
    check(source, "scoping=dynamic", "2");
}

#[test]
fn a_throw_skips_the_copying_back() {
    check(
        "let x = 1 in { try (proc(value-result a) { set a = 2 ; 1 / 0 })(x) catch proc(e) e ; x }",
        "",
        "1",
    );
}

#[test]
fn words_grow_into_big_numbers_and_back() {
    check("9223372036854775807 + 1", "", "9223372036854775808");
    check("(-9223372036854775807 - 1) / -1", "", "9223372036854775808");
    check("(9223372036854775807 + 1) - 1 == 9223372036854775807", "", "true");
    check("list(even?(-18446744073709551616), even?(0), even?(-3))", "", "[true, true, false]");
}

#[test]
fn units_convert_exactly_to_the_smaller() {
    check("1 : mile + 1 : yard", "units=convert", "1761 yard");
    check("1 : yard - 1 : meter", "units=convert", "-107/1143 yard");
    check("1 : hour ^ -1 + 1 : minute ^ -1", "units=convert", "61 hour^-1");
    check(
        "list(-40 : celsius == -40 : fahrenheit, 32 : fahrenheit < 1 : celsius)",
        "units=convert",
        "[true, true]",
    );
    check("1 : mile ^ 900000000 + 1 : foot ^ 900000000", "units=convert", "limit error");
}

#[test]
fn the_scheduler_is_fair_even_to_a_silent_loop() {
    check("let go = false in { spawn while true 0 ; spawn set go = true ; while not go 0 ; 5 }", "", "5");
    check(
        "let x = 0 in { spawn { set x = 1 ; set x = 2 ; set x = 3 } ; list(x, x, x, x) }",
        "",
        "[0, 1, 2, 3]",
    );
}

#[test]
fn a_child_fails_silently_but_a_limit_ends_the_run() {
    check("let x = 0 in { spawn car(emptylist) ; x ; x ; 4 }", "", "4");
    check("let x = 2 in { spawn while true set x = x * x ; while true x }", "", "limit error");
}

#[test]
fn the_budget_counts_calls_handlers_and_rounds() {
    let source = "{ (proc() 0)() ; for i := 1 to 3 do 0 ; try throw 1 catch proc(e) e }";
    assert_eq!(run(&Query::new("fun", source, 5)).summary(), "1");
    assert_eq!(run(&Query::new("fun", source, 4)).error.unwrap().code, Some("budget"));
}

#[test]
fn collections_keep_what_is_reachable() {
    let source = "letrec build = proc(n) if n == 0 then emptylist else cons(proc() n * 1 : meter, build(n - 1)), \
                  sum = proc(l) if null?(l) then 0 : meter else car(l)() + sum(cdr(l)) in sum(build(8000))";
    check(source, "", "32004000 meter");
}

#[test]
fn five_thousand_scopes_nest() {
    let lets: String = (1..=5_000).map(|n| format!("let x{n} = x{} + x0 in ", n - 1)).collect();
    check(&format!("let x0 = 1 in {lets} x5000"), "scoping=dynamic", "5001");
}

#[test]
fn limits_are_named() {
    let limit = |source| run(&query(source, "")).error.unwrap().code.unwrap();
    assert_eq!(limit("let l = list(1) in { for i := 1 to 200 do set l = list(l, l) ; l }"), "value");
    assert_eq!(limit("letrec f = proc() { spawn f() ; spawn f() ; while true 0 } in f()"), "threads");
    assert_eq!(limit("let u = 1 : meter in for i := 1 to 70 do set u = u * u"), "exponent");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_last_step_is_the_answer_of_run(source in sequential(), options in toggles()) {
        let query = Query { budget: 200, ..query(&source, &options) };
        let traced = finish(trace(Fun.machine(&query).unwrap()));
        let (plain, answered) = (run(&query), finish(Fun.answer("run", &query)).unwrap_or_else(Into::into));
        prop_assert_eq!((&traced.value, &traced.error), (&plain.value, &plain.error));
        prop_assert_eq!((&traced.value, &traced.error), (&answered.value, &answered.error));
    }
}
