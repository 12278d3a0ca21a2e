use semlab_base::stepper::Timeline;
use semlab_base::view::State;
use semlab_base::{Language, Query, finish};
use semlab_bc::Bc;

use crate::{query, run};

/// The output on one line, then the error's code or kind.
fn outcome(query: &Query) -> String {
    let answer = run(query);
    let error = answer.error.map(|error| format!("[{}]", error.code.unwrap_or(error.kind.name())));
    answer.stdout.unwrap_or_default().lines().chain(error.as_deref()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(source: &str, expected: &str) {
    assert_eq!(outcome(&query(source)), expected, "{source}");
}

#[test]
fn arithmetic_is_exact() {
    check("print(1/3 + 1/6, 7 / -2, -7 % 2, 7/2 % 2/3, -7/2 % 1, 4/6)", "1/2 -7/2 -1 1/6 -1/2 2/3");
    check("print(2 ^ -2, (-2/3) ^ -3, 0 ^ 0, 0 ^ 5, 2 ^ 64)", "1/4 -27/8 1 0 18446744073709551616");
    check(
        "var m ; m = -9223372036854775807 - 1 ; print(m / -1, m % -1, -m == 2 ^ 63)",
        "9223372036854775808 0 1",
    );
    check("print(1 ^ (10 ^ 30), (-1) ^ (10 ^ 30 + 1), (-1) ^ -(10 ^ 30), 0 ^ (10 ^ 30))", "1 -1 1 0");
}

#[test]
fn operators_group_and_skip_as_specified() {
    check("print(! 2 < 1, 3 > 2 > 1, 0 && 1 / 0, 5 || 1 / 0, 2 && 3)", "1 0 0 1 1");
    check("var x ; x = 3 ; x (<)= 4 ; print(x) ; x &&= 7 ; x ||= 1 / 0 ; x ^= 2 ; x -= 3 ; print(x)", "1 -2");
    check("var x, y ; print(1 + x = y = 2, x --, -- x)", "3 2 0");
}

#[test]
fn jumps_drop_waiting_operands_and_variables() {
    check(
        "var x ; define f() { var x ; x = 5 ; 1 + { var y ; 2 * return(x) } } ; print(10 + f(), x)",
        "15 0",
    );
    check("define g(a, b) a + b ; print(7 + { while (1) g(1, break) ; 1 })", "8");
    check("var i ; for (; i < 3 ; { i ++ ; continue }) print(i)", "0 1 2");
}

#[test]
fn a_function_called_early_uses_its_blocks_variables() {
    check("bump() ; var n ; define bump() n += 2 ; print(n)", "2");
}

#[test]
fn dynamic_scoping_sees_only_what_the_caller_has_declared() {
    let source = "var x ; x = 1 ; define f() print(x) ; { f() ; var x ; x = 2 ; f() } ; f()";
    assert_eq!(outcome(&query(source)), "1 1 1");
    assert_eq!(outcome(&query(source).with("scoping", "dynamic")), "1 2 1");
    let undeclared = "define f() print(y) ; define g(y) f() ; g(4)";
    assert_eq!(outcome(&query(undeclared)), "[name]");
    assert_eq!(outcome(&query(undeclared).with("scoping", "dynamic")), "4");
}

#[test]
fn errors_keep_the_output_so_far() {
    for fault in ["1 / 0", "1/0", "1 % 0", "0 ^ -1", "2 ^ (1/2)", "read()", "break", "continue", "return(1)"]
    {
        check(&format!("print(1) ; {fault}"), "1 [runtime]");
    }
    check("define f() break ; while (1) { print(1) ; f() }", "1 [runtime]");
    check("define f(a) a ; print(1) ; f()", "1 [runtime]");
    check("if (0) 1/0 ; print(1) ; g()", "1 [name]");
}

#[test]
fn input_is_read_as_people_paste_it() {
    let reading = |input| outcome(&query("print(read(), read(), read())").with("stdin", input));
    assert_eq!(reading("\u{feff}1,\r\n−2/4\u{a0}+3"), "1 -1/2 3");
    assert_eq!(reading("1 2.5"), "1 [runtime]");
    assert_eq!(reading("1/0"), "[runtime]");
}

#[test]
fn limits_are_named() {
    check("print(1) ; 9 ^ 9 ^ 9 ^ 9", "1 [number]");
    check("var x ; x = 2/3 ; x ^ 10000000", "[number]");
    check("var x ; x = 2 ; while (1) x *= x", "[number]");
    check("for (;;) 0", "[budget]");
    check("while (continue) 0", "[budget]");
    check("define f() 1 + f() ; f()", "[budget]");
    check(&format!("{}1{}", "(".repeat(30_000), ")".repeat(30_000)), "[nesting]");
    assert_eq!(run(&query("while (1) print(10 ^ 999)")).error.unwrap().code, Some("output"));
}

#[test]
fn depth_is_bounded_by_memory_only() {
    check("define f(n) if (n) 1 + f(n - 1) ; print(f(100000))", "100000");
    check(&format!("{}print(x + 1){}", "{ var x ; ".repeat(5_000), "}".repeat(5_000)), "1");
}

#[test]
fn a_step_is_the_same_stepped_to_or_jumped_to() {
    let query = query("define f(n) { var m ; m = n ; if (n) f(n - 1) ; print(m) } ; f(300)");
    let timeline = finish(Timeline::record(Bc.machine(&query).unwrap()));
    let mut machine = Bc.machine(&query).unwrap();
    for step in 1..=timeline.last {
        machine.step();
        if step % 97 == 0 || step == timeline.last {
            let [stepped, jumped] =
                [&machine, &finish(timeline.at(step))].map(|at| at.scene(&State::default()));
            assert_eq!((stepped.sentence, stepped.blocks), (jumped.sentence, jumped.blocks));
        }
    }
    assert_eq!(machine.answer(), run(&query));
}
