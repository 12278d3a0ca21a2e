//! What programs compute, on both evaluators, and which names they may read too early.

use semlab_base::Query;

use crate::{answer, query};

fn outcome(query: &Query) -> String {
    let (fast, reference) = (answer("run", query), answer("trace", query));
    assert_eq!((&fast.value, &fast.error), (&reference.value, &reference.error));
    fast.summary()
}

#[test]
fn programs_give_their_values() {
    for (source, expected) in [
        ("a = 7 ; -a / 2", "-3"),
        ("a = 7 ; a / -2 * 2 - 1 - 1", "-8"),
        ("a = 9223372036854775807 ; a + 1", "9223372036854775808"),
        ("a = 0 - 9223372036854775807 - 1 ; a / -1 + -a", "18446744073709551616"),
        ("a = 4294967296 * 4294967296 ; if even?(a) and a > 1 then b = a / a else b = 0 ; b", "1"),
        ("a = 2 ; a = a * a + a ; a", "6"),
        ("if not false and false or true then a = 1 else a = 2 a", "1"),
        ("a = 0 ; while a < 3 a = a + 1 b = a ; b", "3"),
        ("a = 9 ; do a = a + 1 until true ; a", "10"),
        ("a = 1 ; 'a = 2 ; ’a − a --- pasted", "1"),
        ("{a = 1} {b = 2} a + b", "3"),
        ("a = 0 ; while a < 2 invariant q! = 1 / 0 a = a + 1 ; a", "2"),
        ("a = 0 ; if true or 1 / a > 0 then skip else skip ; a", "runtime error"),
        ("skip ; b + 1 / 0", "name error"),
        ("skip ; 1 / 0 + b", "runtime error"),
        ("a = a ; 1", "name error"),
        ("while true skip ; 1", "limit error"),
        ("{true} skip {true}", "syntax error"),
    ] {
        assert_eq!(outcome(&query(source)), expected, "{source}");
    }
}

#[test]
fn unassigned_names_can_be_zero() {
    assert_eq!(outcome(&query("a = a + 2 ; a + b").with("unassigned", "zero")), "2");
}

#[test]
fn the_budget_counts_passes() {
    let counting = query("a = 0 ; while a < 5 a = a + 1 ; a");
    let with_budget = |budget| outcome(&Query { budget, ..counting.clone() });
    assert_eq!([with_budget(5), with_budget(4)], ["5", "limit error"]);
}

#[test]
fn uninitialized_lists_what_is_not_surely_assigned() {
    for (source, expected) in [
        ("b = b + 'z + B ; b", "['z, B, b]"),
        ("if true then {a = 1 ; b = 1} else {b = 2 ; c = 2} ; a + b + c", "[a, c]"),
        ("while false a = 1 ; a", "[a]"),
        ("do a = 1 until a > 0 ; a", "[]"),
        ("for (i = 0 ; i < 2 ; i = i + d) d = 1 ; i", "[]"),
        ("a = 0 ; while a < 1 invariant q > 0 {a = b ; b = 1} a", "[b]"),
    ] {
        assert_eq!(answer("uninitialized", &query(source)).summary(), expected, "{source}");
    }
}
