//! Sections 3.4 and 3.5, each on both the fast path and the reference machine.

use semlab_base::ErrorKind;

use crate::{check, query, run, run_query, value};

/// `note(d)` appends a digit to `log`.
const CONTEXT: &str = "var log: int, x: int, y: int, c: char, p: ^int, a: [4]int, m: [3][2]int, r: {f: char, g: [2]int, h: bool};
    fun note(digit: int): int = { log = log * 10 + digit; digit };";

fn gives(cases: &[(&str, i64)]) {
    for (body, expected) in cases {
        assert_eq!(
            value(&format!("{CONTEXT} fun main(): int = {{ {body} }};")),
            expected.to_string(),
            "{body}"
        );
    }
}

fn holds(conditions: &[&str]) {
    for condition in conditions {
        assert_eq!(value(&format!("{CONTEXT} fun main(): bool = {condition};")), "true", "{condition}");
        gives(&[(&format!("if {condition} then note(1); if !({condition}) then note(2); log"), 1)]);
    }
}

#[test]
fn a1_strings_are_static_writable_and_distinct() {
    holds(&["\"a\" != \"a\"", "((\"ab\" : int) + 8 : ^char)^ == 'b'", "(^\"ab\" : ^char)^ == 'a'"]);
    assert_eq!(value("fun s(): ^char = \"a\"; fun main(): char = { s()^ = 'z'; s()^ };"), "'z'");
}

#[test]
fn a2_to_a5_addresses() {
    holds(&["^x == ^x", "^x != ^y"]);
    gives(&[
        ("(^a[3] : int) - (^a : int)", 24),
        ("x = 2; y = 1; (^m[x][y] : int) - (^m : int)", 40),
        ("(^r.h : int) - (^r : int)", 24),
        ("(^(16 : ^{f: int, g: int})^.g : int)", 24),
    ]);
}

#[test]
fn ex1_to_ex3_constants() {
    gives(&[
        ("(nil : int)", 0),
        ("r.h = true; (^r.h : ^int)^", 1),
        ("r.h = false; (^r.h : ^int)^", 0),
        ("('A' : int)", 65),
    ]);
    assert_eq!(run("fun main(): void = none;").value, None);
}

#[test]
fn ex4_prefix_operators() {
    gives(&[("x = 3; -x", -3), ("x = 3; +x", 3), ("x = -9223372036854775808; -x", i64::MIN)]);
    holds(&["!false", "!!true"]);
}

#[test]
fn ex5_arithmetic_wraps_and_truncates() {
    gives(&[
        ("9223372036854775807 + 1", i64::MIN),
        ("4294967296 * 4294967296", 0),
        ("x = -7; x / 2 * 10 + x % 2", -31),
        ("y = -2; 7 / y * 10 + 7 % y", -29),
        ("-9223372036854775808 / -1", i64::MIN),
        ("-9223372036854775808 % -1", 0),
    ]);
    for body in ["1 / 0", "1 % (1 - 1)"] {
        assert_eq!(run(&format!("fun main(): int = {body};")).error.unwrap().code, Some("EX5"));
    }
}

#[test]
fn ex5_comparisons() {
    holds(&[
        "-1 < 0",
        "0 <= 0",
        "1 > x",
        "x >= y",
        "x != 1",
        "'a' < 'b'",
        "(200 : char) > 'a'",
        "^a[0] < ^a[1]",
        "true != false",
    ]);
    holds(&["x <= 9223372036854775807", "x >= -9223372036854775808"]);
}

#[test]
fn ex5_connectives_under_every_negation() {
    for bits in 0..128 {
        let [a, b, c, not_a, not_b, not_both, is_and] = std::array::from_fn(|bit| bits >> bit & 1 == 1);
        let [before_a, before_b, before_both] =
            [not_a, not_b, not_both].map(|not| if not { "!" } else { "" });
        let inner = if is_and { (a != not_a) & (b != not_b) } else { (a != not_a) | (b != not_b) };
        let sign = if is_and { "&" } else { "|" };
        let test = format!("{before_both}({before_a}{a} {sign} {before_b}{b})");
        let expected = 10 * i64::from(inner != not_both) + i64::from((inner != not_both) & !c);
        gives(&[(&format!("if {test} then x = 10; if {test} & !{c} then x = x + 1; x"), expected)]);
    }
}

#[test]
fn ex5_operators_see_the_low_byte_of_a_char() {
    gives(&[("(^c : ^int)^ = 256 + 97; if c == 'a' then x = 1; x", 1)]);
}

#[test]
fn ex5_evaluates_both_sides_from_left_to_right() {
    gives(&[
        ("note(1) == 0 & note(2) == 0; note(3) == 3 | note(4) == 0; log", 1234),
        ("log = 5; log + note(1)", 6),
        ("if note(1) > note(2) then none; log", 12),
    ]);
}

#[test]
fn ex6_pointers() {
    gives(&[("p = ^x; p^ = 4; x = x + 1; p^", 5), ("let var l: int; in { p = ^l; p^ = 3; l }", 3)]);
}

#[test]
fn memory_is_addressed_by_bytes() {
    gives(&[
        ("((^a : int) + 7 : ^int)^ = 258; a[0] / 72057594037927936 * 10 + a[1]", 21),
        ("a[0] = 513; ((^a : int) + 1 : ^int)^", 2),
    ]);
}

#[test]
fn ex7_and_ex8_new_and_del() {
    holds(&["new(int) != new(int)", "new(void) != nil", "new([3]int)^[2] == 0"]);
    gives(&[("p = new(int); p^ = 8; del(new(int)); del(nil); p^", 8)]);
}

#[test]
fn ex9_to_ex11_reading() {
    gives(&[("x", 0), ("a[2] = 6; x = 2; a[x]", 6), ("r.g[1] = 7; r.g[1]", 7), ("a; r; m[9]; nil^; 1", 1)]);
}

#[test]
fn an_index_may_pass_its_length_inside_the_block() {
    gives(&[
        ("m[0][3] = 9; m[1][1]", 9),
        ("r.g[-1] = 66; (r.f : int)", 66),
        ("((\"abcd\" : ^[2]char)^[3] : int)", 100),
    ]);
    gives(&[("let var l: [2]int, k: int; in { ^k; l[1] = 4; (^l[2] : ^[1]int)^[-1] }", 4)]);
}

#[test]
fn ex12_calls() {
    gives(&[
        ("let fun f(a: int, b: int): int = a - b; in f(note(1), note(2)) * 100 - log", -112),
        ("let fun f(a: int): void = a = 9; in { x = 1; f(x); x }", 1),
        ("let fun f(a: int): int = { (^a)^ = a + 1; a }; in f(4)", 5),
        ("let var l: int; fun f(a: int, b: int): int = a * 10 + b; in { l = 3; l = f(1, l); l }", 13),
        ("let var l: int; fun bump(): int = { l = l + 1; l }; in l + bump() * 10 + l * 100", 110),
    ]);
}

#[test]
fn ex12_static_links_lead_to_the_enclosing_function_not_the_caller() {
    let program = "fun outer(n: int): int =
        let
          fun read(): int = n,
              inner(k: int): int = let var result: int; fun deep(): int = read() * 10 + k; in {
                if k > 0 then result = inner(k - 1) * 100;
                if k == 0 & n > 1 then result = outer(n - 1) * 100;
                result + deep()
              };
        in inner(1);
      fun main(): int = outer(2);";
    assert_eq!(value(program), "10112021");
}

#[test]
fn ex13_to_ex15_brackets_and_casts() {
    gives(&[
        ("(x) = (3); ((x))", 3),
        ("((-5 : ^int) : int)", -5),
        ("((321 : char) : int)", 65),
        ("x = -1; ((x : char) : int)", 255),
    ]);
}

#[test]
fn st1_and_st2_expression_statements_and_assignment() {
    gives(&[
        ("note(3); log", 3),
        ("a[note(1)] = note(2); log * 10 + a[1]", 122),
        ("a[log] = note(2); a[0]", 2),
    ]);
}

#[test]
fn st3_and_st4_conditionals() {
    gives(&[(
        "if true then note(1) else note(2); if false then note(3) else note(4); if false then note(5); log",
        14,
    )]);
}

#[test]
fn st5_and_st6_loops() {
    gives(&[("while x < 3 do { x = x + 1; note(x) }; while false do note(9); log", 123)]);
}

#[test]
fn st7_let_starts_its_variables_at_zero_every_time() {
    gives(&[(
        "while x < 3 do let var l: int, k: [2]int; in { x = x + 1; l = l + 1; k[1] = k[1] + l; note(k[1]) }; log",
        111,
    )]);
}

#[test]
fn st8_blocks() {
    gives(&[("{ note(1); { note(2); note(3) } }", 3)]);
}

#[test]
fn linkage_goes_to_the_first_main() {
    assert_eq!(value("fun main(): int = 1; fun main(): int = 2;"), "1");
    assert_eq!(value("var x: int; fun get(): int = x; var x: int; fun main(): int = { x = 5; get() };"), "0");
    for (source, kind) in [
        ("fun f(): int = let fun main(): int = 1; in 1;", ErrorKind::Name),
        ("fun main(n: int): int = n;", ErrorKind::Type),
    ] {
        assert_eq!(check(source).value.unwrap(), "ok");
        assert_eq!(run(source).error.unwrap().kind, kind);
    }
}

#[test]
fn the_budget_counts_calls_and_iterations() {
    let source = "fun putInt(n: int): void, f(): void = putInt(1); fun main(): int = let var i: int; in { while i < 3 do { f(); i = i + 1 }; i };";
    let with_budget = |budget| run_query(&semlab_base::Query { budget, ..query(source) });
    assert_eq!(with_budget(9).value.unwrap(), "3");
    (0..9).for_each(|budget| assert_eq!(with_budget(budget).error.unwrap().code, Some("budget")));
}
