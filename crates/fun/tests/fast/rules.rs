//! Rules that the compiler's short cuts could break, and exact numbers.

use crate::agreement::agreed_answers;
use crate::{outcome, query, run};

/// `expected` is the answer with static scoping and by value.
#[track_caller]
fn check(source: &str, expected: &str) {
    assert_eq!(outcome(&query(source)), expected);
    agreed_answers(&query(source)).unwrap();
}

#[test]
fn an_operand_keeps_the_value_that_it_had() {
    check("let x = 5 in list(x + {set x = 1 ; x}, x)", "[6, 1]");
    check("let f = proc(a) 1 in f(set f = proc(a) 2)", "1");
}

#[test]
fn a_callee_is_checked_before_its_arguments_run() {
    check("let f = proc(a, b) a in f(throw 1)", "type error: argument-count");
}

#[test]
fn each_round_of_a_loop_binds_a_new_cell() {
    let source = "let all = emptylist in {
        for i := 1 to 2 do let n = i in set all = cons(proc() {set n = n + 10 ; n}, all) ;
        list(car(all)(), car(all)(), car(cdr(all))()) }";
    check(source, "[12, 22, 11]");
}

#[test]
fn a_recursive_procedure_sees_an_assignment_to_its_name() {
    check(
        "letrec f = proc(n) if n == 0 then 0 else f(n - 1) in let g = f in {set f = proc(n) 9 ; g(1)}",
        "9",
    );
}

#[test]
fn a_need_cell_takes_the_value_of_the_read_that_finishes_last() {
    let source = "let peek = 0, count = 0 in
        let f = proc(need a) {set peek = proc() a ; list(a, a)} in
        f({set count = count + 1 ; if count == 1 then peek() + 10 else 1})";
    check(source, "[11, 11]");
}

#[test]
fn a_reference_sees_an_assignment_through_another_name() {
    check("let x = 1 in (proc(reference a) {set x = 2 ; a})(x)", "2");
    check(
        "let inner = proc(reference b) set b = 7 in let x = 1 in {(proc(reference a) inner(a))(x) ; x}",
        "7",
    );
}

#[test]
fn a_tail_call_still_copies_back() {
    let source = "letrec f = proc(value-result a, n) if n == 0 then 0 else {set a = a + n ; f(a, n - 1)}
                  in let x = 0 in {f(x, 4) ; x}";
    check(source, "10");
}

#[test]
fn a_handler_sees_the_names_of_its_try() {
    let source = "let handler = proc(e) k, fail = proc(k) throw 0 in let k = 5 in try fail(9) catch handler";
    assert_eq!(outcome(&query(source).with("scoping", "dynamic")), "5");
}

#[test]
fn temperatures_compare_across_scales_but_do_not_add() {
    let converting = |source| query(source).with("units", "convert");
    let source = "list(32 : fahrenheit == 0 : celsius, -40 : fahrenheit == -40 : celsius)";
    assert_eq!(outcome(&converting(source)), "[true, true]");
    let error = run(&converting("1 : celsius + 1 : fahrenheit")).unwrap_err();
    assert!(error.message.contains("different zeros"), "{}", error.message);
}

#[test]
fn squaring_a_unit_seventy_times_does_not_wrap() {
    check("let x = 1 : meter in {for i := 1 to 70 do set x = x * x ; x}", "limit error: exponent");
}

#[test]
fn integers_are_exact() {
    check("9007199254740992 + 1", "9007199254740993");
    check("letrec f = proc(n) if n == 0 then 1 else n * f(n - 1) in f(25)", "15511210043330985984000000");
}
