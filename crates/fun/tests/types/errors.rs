//! The wording of name, type and unit errors.

use insta::assert_snapshot;

use crate::{error, reports};

#[test]
fn unbound_names() {
    assert_snapshot!(reports(
        "infer",
        "",
        &[
            "let length = 1 in lenght",
            "let 'x = 1 in x",
            "let f = proc(n) f(n) in f(1)",
            "let odd = proc(n) even(n), even = proc(n) n in 1",
            "let a = 1, b = a in b",
            "let f = proc() k in let k = 1 in f()",
            "set total = 1",
            "if True then 1 else 2",
            "3 : meter / second",
            "3 meters",
            "try 1 catch (e) {2}",
            "(1 + true) * nope",
        ]
    ));
}

#[test]
fn type_errors() {
    assert_snapshot!(reports(
        "infer",
        "",
        &[
            "5(3)",
            "{1 2}",
            "(proc(x) x(x)) (proc(x) x(x))",
            "let b = true in (1) --- one\n + b",
            "if 1 then 2 else 3",
            "if true then list(1) else list(true)",
            "list(1, 2, false)",
            "cons(1, list(true))",
            "let add = proc(x, y) x + y in add(1, true)",
            "let add = proc(x, y) x + y in add(1)",
            "car(1, 2)",
            "null?(3)",
            "list(1) == list(2)",
            "let same = proc(x, y) x == y in same(list(1), list(2))",
            "let id = proc(x) x in {set id = id ; id(1) ; id(true)}",
            "let x = 1 in set x = true",
            "let bool x = 1 in 0",
            "letrec f = proc(x) if f(1, 2) then 1 else 2 in f",
            "{throw 1 ; throw true}",
            "try 1 / 0 catch proc(l) car(l)",
        ]
    ));
}

#[test]
fn errors_of_the_course_systems() {
    let course = ["let id = proc(x) x in if id(true) then id(1) else 2", "{1 ; 2}", "while true 1"];
    let check = ["let x = 1 in x", "{true ; 2}", "let (integer -> bool) f = proc(integer n) n in 0"];
    assert_snapshot!(reports("infer", "inference=course", &course) + "\n" + &reports("check", "", &check));
}

#[test]
fn unit_errors() {
    assert_snapshot!(reports(
        "infer",
        "",
        &[
            "let d = 3 : meter, t = 2 : second in d + t",
            "let longer = proc(x) x + 1 : meter in longer(2 : second)",
            "if true then 1 : mile else 1 : foot",
            "1 : meter > 0",
            "proc(x) x * x + 1 : meter",
            "for i := 1 : meter to 3 : meter do i",
        ]
    ));
}

#[test]
fn variables_are_named_from_a_in_each_message() {
    let message =
        error("infer", "proc(p, q, r, f, g) if p then proc(x) list(g) else proc(y) proc() g", "").message;
    assert!(message.contains("`('a) -> list('b)`") && message.contains("`('a) -> () -> 'b`"), "{message}");
}
