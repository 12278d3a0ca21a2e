//! Answers and step counts, worked out from the rules.

use crate::{answer, run, runs};

#[test]
fn a_program_is_the_first_sort_that_parses() {
    runs(
        "store=x = 5",
        &[
            ("x = 5", "true; x = 5 in 2"),
            ("x = 1 = 1", "{x = true}; x = 5 in 2"),
            ("b = ~tt", "{b = false}; x = 5 in 2"),
            ("y = 1; z = 2", "{y = 1, z = 2}; x = 5 in 3"),
            ("y = 1; nil", "x = 5 in 2"),
            ("y = 1; nil; z = 2", "{y = 1, z = 2}; x = 5 in 5"),
            ("y = 1; z = 2 in w = y + z; x := w", "x = 3 in 9"),
            ("(y = 1; nil); x := y", "name error"),
            ("(y = 1; z = 2) begin x := y + z end", "x = 3 in 4"),
            ("if tt then nil else x := 1", "x = 5 in 2"),
        ],
    );
}

#[test]
fn recursion_unwinds_once_for_each_rec() {
    runs(
        "",
        &[
            // Declare, rec, call, bind, unwind, read, and leave four lets.
            ("let rec f(n) = n in f(1)", "1 in 10"),
            ("let rec rec f(n) = n in f(1)", "1 in 13"),
            ("rec procedure p() nil; p()", "no value in 6"),
            // `g` holds the `f` from before the `rec`, which is not wrapped again.
            ("let rec (f(n) = n; g(n) = f(n)) in g(1)", "1 in 17"),
            ("let rec (f(n) = if n = 0 then 7 else g(0); g(n) = f(n)) in g(1)", "7 in 33"),
            ("let rec f(f) = f in f(3)", "3 in 10"),
            ("let rec name x = 5 in x", "5 in 6"),
            ("let rec module M : f : int -> int = f(n) = if n = 0 then 4 else M.f(0) in M.f(1)", "4 in 22"),
            ("rec (x = 1; y = x)", "{x = 1, y = 1} in 5"),
        ],
    );
}

#[test]
fn dynamic_scoping_wraps_no_body() {
    runs(
        "scoping=dynamic",
        &[
            ("let f(n) = n in f(1)", "1 in 6"),
            ("let rec f(n) = n in f(1)", "1 in 7"),
            ("let f() = y in let y = 2 in f()", "2 in 8"),
            ("let f(name n) = (let y = 2 in n); y = 1 in f(y)", "1 in 13"),
        ],
    );
    runs("typecheck=dynamic", &[("let f() = y in let y = 2 in f()", "name error")]);
}

#[test]
fn each_mechanism_takes_its_own_steps() {
    let expected = [
        ("constant", 10),
        ("value", 10),
        ("reference", 10),
        ("name", 14),
        ("need", 12),
        ("text", 11),
        ("value-result", 10),
    ];
    for (passing, steps) in expected {
        let answer = run("let f(n) = n + n in f(g)", &format!("passing={passing} | store=g = 3"));
        assert_eq!(answer, format!("6; g = 3 in {steps}"), "{passing}");
    }
}

#[test]
fn only_an_actual_written_as_a_variable_is_shared() {
    runs(
        "passing=reference | store=g = 1",
        &[
            ("procedure p(n) n := 5; p(g)", "g = 5 in 5"),
            ("procedure p(n) n := 5; p(if tt then g else g)", "g = 1 in 6"),
            ("const c = 2; procedure p(n) (n := n + 1; g := n); p(c)", "g = 3 in 8"),
        ],
    );
}

#[test]
fn assignment_goes_through_suspended_actuals() {
    runs(
        "store=g = 1",
        &[
            ("procedure p(name a) a := 5; procedure q(name b) p(b); q(g)", "g = 5 in 10"),
            ("procedure p(text a) (var g = 0; a := 5); p(g)", "g = 1 in 5"),
            ("procedure p(name a) a := 5; p(g + 1)", "type error"),
            ("procedure p(need a) a := 5; p(g)", "type error"),
            ("let f(text a) = a in let y = 2 in f(y)", "2; g = 1 in 10"),
            ("let f(text g) = g in f(g)", "limit error"),
        ],
    );
}

#[test]
fn results_are_copied_out_when_the_call_ends() {
    runs(
        "store=g = 1",
        &[
            ("let f(result r) = begin r := 4 result g in f(g) + g", "5; g = 4 in 11"),
            ("procedure p(result r) nil; p(g)", "name error"),
            ("procedure p(valresult r) dispose(g); p(g)", "runtime error"),
            ("class C(result r); x = 1", "syntax error"),
        ],
    );
    runs("passing=result", &[("let class C(n); x = n in C(2).x", "2 in 9")]);
}

#[test]
fn parallel_or_moves_both_sides_in_one_step() {
    runs(
        "or=parallel",
        &[
            ("1 + 1 = 3 or 2 + 2 = 4", "true in 3"),
            ("1 = 2 or 1 + 1 + 1 = 4", "false in 4"),
            ("0 - 1 = 0 or 1 + 1 = 2", "true in 3"),
            ("1 + 1 = 3 or 0 - 1 = 0", "runtime error"),
            ("1 / 0 = 0 or 0 - 1 = 0", "runtime error"),
            ("(1 = 2 or 1 = 3) or (1 + 1 = 3 or 2 = 3)", "false in 4"),
            // The left side waits until the right has given `x` a value.
            ("x = 1 or begin x := 1 result 1 + 1 = 3", "true; x = 1 in 4"),
            // A step that cannot be completed leaves no trace in the store.
            ("(begin y := begin x := 1 result 0 - 1 end result tt end) or 1 = 1", "true in 2"),
            ("if 0 - 1 = 0 or 1 = 1 then x := 1 else nil", "x = 1 in 2"),
        ],
    );
    runs("or=right", &[("1 = 1 or 1 = 2", "true in 3"), ("1 = 1 or 0 - 1 = 0", "runtime error")]);
}

#[test]
fn classes_are_elaborated_afresh() {
    runs(
        "",
        &[
            ("let class C(); x = 1 in C().x", "1 in 8"),
            ("let class C(); x = 1; C() in x", "1 in 9"),
            ("class C(); var x = 1; C().x := 2", "no value in 7"),
            ("module M = (var x = 1 and module N = y = 2)", "{M = {N = {y = 2}, x = loc(1)}} in 5"),
            ("class C(); x = 1; C()", "type error"),
        ],
    );
}

#[test]
fn an_unchecked_run_meets_the_same_faults() {
    let faulty = [
        "1 + tt",
        "~1",
        "if 1 then 2 else 3",
        "while 0 do nil",
        "x := tt",
        "let x : bool = 1 in x",
        "let x = 1 and x = 2 in x",
        "let f(a, a) = a in f(1, 2)",
        "let f(a) = a in f()",
        "let f() : bool = 1 in f()",
        "let f() = 1 in f",
        "const c = 1; c := 2",
        "const c = 1; dispose(c)",
        "const c = 1; d == c",
        "let x = 1 in x.y",
        "procedure p(loc a) nil; p(1)",
        "module M : k : bool = k = 1",
        "let procedure p() nil in p()",
    ];
    for source in faulty {
        assert_eq!([run(source, ""), run(source, "typecheck=dynamic")], ["type error"; 2], "{source}");
    }
}

#[test]
fn types_follow_the_passing_toggle() {
    let ty = |source, options| answer("check", source, options).ty.unwrap_or_default();
    assert_eq!(ty("function f(n) = n < 1", "passing=need"), "{f = (int name) -> bool}");
    assert_eq!(ty("procedure p(n, var m) nil", "passing=result"), "{p = (int loc, int) proc}");
    assert_eq!(ty("let f(n) = n; g(h : int -> int) = h(1) in g(f)", "passing=name"), "int");
    assert_eq!(ty("x := y; y := 1", ""), "command");
    assert_eq!(run("rec f() = tt", ""), "type error");
}

#[test]
fn free_names_ignore_faults_and_attributes() {
    let free = |source| answer("free-names", source, "").value.unwrap();
    assert_eq!(free("x := M.y + tt; p(z)"), "[M, p, x, z]");
    assert_eq!(free("rec f(n) = g(n) + k and g(m) = f(m); a == b"), "[b, k]");
    assert_eq!(free("let class C(); x = y; C() in x + z"), "[y, z]");
}

#[test]
fn numbers_grow_and_shrink_past_a_machine_word() {
    runs(
        "",
        &[
            ("18446744073709551615 + 1", "18446744073709551616 in 1"),
            ("18446744073709551616 - 1 = 18446744073709551615", "true in 2"),
            ("1 - 18446744073709551616", "runtime error"),
        ],
    );
}

#[test]
fn a_bad_store_is_refused() {
    for store in ["x = -1", "x", "1 = 1", "if = 1", "x = 1, x = 2", "x = +1"] {
        assert_eq!(run("1", &format!("store={store}")), "request error", "{store}");
    }
}
