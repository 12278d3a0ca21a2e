//! Sections 3.1 to 3.3: for each rule, phrases that it accepts and phrases that it rejects.

use semlab_base::{ErrorKind, Severity};

use crate::{check, reports};

const CONTEXT: &str = "typ pair = {a: int, b: char}, nothing = void, number = int;
    var i: int, c: char, b: bool, p: ^int, v: ^void, r: pair, q: ^pair, a: [3]int;
    fun f(x: int, y: ^int): char, g(): void;";

fn broken_rules(source: &str) -> Vec<&'static str> {
    let answer = check(source);
    assert!(answer.error.is_none() || !answer.diagnostics.is_empty(), "{source}: {:?}", answer.error);
    let errors = answer.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(|error| error.code.unwrap()).collect()
}

/// Each rejected program breaks this rule and no other.
fn programs(rule: &str, accepted: &[&str], rejected: &[&str]) {
    accepted.iter().for_each(|source| assert_eq!(broken_rules(source), [""; 0], "{source}"));
    rejected.iter().for_each(|source| assert_eq!(broken_rules(source), [rule], "{source}"));
}

/// Each accepted phrase has the type given, and so not another.
fn phrases(rule: &str, accepted: &[(&str, &str)], rejected: &[&str]) {
    for (phrase, ty) in accepted {
        let giving = |ty: &str| format!("{CONTEXT} fun test(): {ty} = {phrase};");
        programs("D4", &[&giving(ty)], &[&giving("^^bool")]);
    }
    for phrase in rejected {
        programs(rule, &[], &[&format!("{CONTEXT} fun test(): void = {{ {phrase}; none }};")]);
    }
}

#[test]
fn scopes_of_global_groups() {
    let accepted = [
        "fun f(): int = g(), g(): int = f();",
        "typ a = ^b, b = int;",
        "var x: int; var x: bool; fun f(): bool = x;",
    ];
    let rejected = [
        "fun f(): int = x; var x: int;",
        "var x: int, x: int;",
        "typ t = int, t = int;",
        "fun f(): int, f(): int;",
    ];
    programs("3.1", &accepted, &rejected);
    assert_eq!(check(rejected[0]).error.unwrap().kind, ErrorKind::Name);
}

#[test]
fn scopes_of_let() {
    programs(
        "3.1",
        &[
            "fun f(x: int): bool = let var x: int; var x: bool; in x;",
            "fun f(x: int): int = { let var x: bool; in x; x };",
        ],
        &[
            "fun f(): void = { let typ t = int; in none; new(t); none };",
            "fun f(): int = let var x: t; typ t = int; in 0;",
        ],
    );
}

#[test]
fn scopes_of_functions() {
    programs(
        "3.1",
        &["typ t = int; fun f(t: t, u: t): t = t;", "fun f(f: int): int = f;"],
        &["fun f(a: int, a: char): void;", "fun f(a: int): int = a; fun g(): int = a;"],
    );
}

#[test]
fn namespaces() {
    programs("3.1", &["var a: {a: int, b: {a: int}}; fun f(): int = a.b.a;"], &["var r: {a: int, a: char};"]);
    programs("D1", &[], &["typ t = int; var t: t;"]);
}

#[test]
fn structural_equality() {
    let assigning = |types: &str| format!("typ {types}; var x: ^a, y: ^b; fun f(): void = x = y;");
    for types in [
        "a = int, b = c, c = (int)",
        "a = ^a, b = ^^b",
        "a = {n: ^a}, b = {n: ^{n: ^b}}",
        "a = {m: int}, b = {n: int}",
    ] {
        programs("S1", &[&assigning(types)], &[]);
    }
    for types in [
        "a = [1]int, b = [2]int",
        "a = {m: int}, b = {m: int, n: int}",
        "a = ^a, b = ^^int",
        "a = [1]int, b = {m: int}",
    ] {
        programs("S1", &[], &[&assigning(types)]);
    }
}

#[test]
fn a_failed_comparison_proves_nothing_later() {
    let source =
        "typ a = {c: char, p: ^a}, b = {c: int, p: ^b}; var x: ^a, y: ^b; fun f(): void = { x = y; x = y };";
    assert_eq!(broken_rules(source), ["S1", "S1"]);
}

#[test]
fn t1_atomic_types() {
    programs(
        "D4",
        &["fun a(): void = none, b(): char = 'x', c(): int = 1, d(): bool = true;"],
        &["fun f(): char = 1;"],
    );
}

#[test]
fn t2_arrays() {
    programs(
        "T2",
        &["typ a = [1][(2)][+3]int, b = [9223372036854775807][9223372036854775807]int;"],
        &[
            "var a: [0]int;",
            "var a: [-1]int;",
            "var a: [9223372036854775808]int;",
            "var a: [2*2]int;",
            "var a: ['a']int;",
        ],
    );
    programs("T2", &[], &["var n: int; var a: [n]int;", "typ a = [2]b, b = void;"]);
}

#[test]
fn t3_records() {
    programs(
        "T3",
        &["typ r = {a: ^void, b: [2]{c: bool}};"],
        &["typ r = {a: void};", "typ r = ^{a: v}, v = void;"],
    );
}

#[test]
fn t4_pointers_and_t5_brackets() {
    programs(
        "T3",
        &["typ p = ^void, q = ^q, r = ((^(int)));"],
        &["typ p = ^{a: void};", "typ p = ({a: void});"],
    );
}

#[test]
fn v1_none_nil_and_strings() {
    phrases("V1", &[("none", "void"), ("nil", "^void"), ("\"s\"", "^char")], &[]);
}

#[test]
fn v2_constants() {
    let accepted = [("false", "bool"), ("'a'", "char"), ("12", "int")];
    phrases("V2", &accepted, &["9223372036854775808", "-9223372036854775809", "-(9223372036854775808)"]);
}

#[test]
fn v3_prefix_operators() {
    phrases("V3", &[("!b", "bool"), ("-i", "int"), ("+i", "int")], &["!i", "-b", "+c"]);
}

#[test]
fn v4_logic() {
    phrases("V4", &[("b & b", "bool"), ("b | b", "bool")], &["b & i", "p | b"]);
}

#[test]
fn v5_arithmetic() {
    phrases("V5", &[("i + i - i * i / i % i", "number")], &["c - 1", "p + 8", "1 * b"]);
}

#[test]
fn v6_equality() {
    let accepted = [("b == b", "bool"), ("c != c", "bool"), ("p == ^i", "bool"), ("v == nil", "bool")];
    phrases("V6", &accepted, &["i == c", "p != nil", "r == r", "a == a", "none == none"]);
}

#[test]
fn v7_order() {
    phrases(
        "V7",
        &[("i < i", "bool"), ("c >= c", "bool"), ("p <= p", "bool")],
        &["b < b", "i > c", "p < v", "a <= a"],
    );
}

#[test]
fn v8_addresses_and_dereferences() {
    let accepted = [("^i", "^int"), ("^a", "^[3]int"), ("p^", "int"), ("v^", "void"), ("^\"s\"", "^^char")];
    phrases("V8", &accepted, &["i^", "a^", "^1", "^g()", "^^i"]);
}

#[test]
fn v9_new_and_del() {
    phrases(
        "V9",
        &[("new(pair)", "^pair"), ("new(void)", "^void"), ("del(q)", "void")],
        &["del(i)", "del(r)"],
    );
}

#[test]
fn v10_elements() {
    phrases("V10", &[("a[i]", "int"), ("a[99]", "int")], &["a[b]", "p[0]", "i[0]"]);
}

#[test]
fn v11_components() {
    phrases("V11", &[("r.b", "char"), ("q^.a", "int")], &["r.c", "q.a", "i.a"]);
}

#[test]
fn v12_calls() {
    phrases(
        "V12",
        &[("f(1, p)", "char"), ("g()", "void")],
        &["f(1)", "g(1)", "f(c, p)", "f(1, a)", "i()", "pair()", "g"],
    );
}

#[test]
fn v13_casts() {
    let accepted = [("(c : int)", "int"), ("(p : char)", "char"), ("(i : ^pair)", "^pair")];
    phrases(
        "V13",
        &accepted,
        &["(b : int)", "(i : bool)", "(a : ^int)", "(i : pair)", "(none : int)", "(i : nothing)"],
    );
}

#[test]
fn v14_brackets() {
    phrases("V14", &[("((c))", "char"), ("(a)[0]", "int")], &[]);
}

#[test]
fn s1_assignment() {
    phrases(
        "S1",
        &[("i = 1", "void"), ("b = b", "void"), ("v = nil", "void")],
        &["i = c", "p = nil", "r = r", "v^ = none"],
    );
}

#[test]
fn s2_and_s3_conditionals() {
    phrases("S2", &[("if b then 1", "void")], &["if i then none"]);
    phrases("S3", &[("if b then 1 else 'c'", "void")], &["if p then none else none"]);
}

#[test]
fn s4_loops() {
    phrases("S4", &[("while b do 1", "void")], &["while c do none"]);
}

#[test]
fn s5_let_and_s6_blocks() {
    phrases(
        "S5",
        &[("let var z: char; in z", "char"), ("let typ t = {x: int}; in new(t)", "^{x: int}")],
        &[],
    );
    phrases("S6", &[("{ r; a; none; 'c' }", "char"), ("{ 1; none }", "void")], &[]);
}

#[test]
fn d1_type_names() {
    programs(
        "D1",
        &["typ a = b, b = {c: ^a, d: [2]^b}; var x: a;"],
        &[
            "typ a = a;",
            "typ a = b, b = c, c = a;",
            "typ a = [2]a;",
            "typ a = {x: b}, b = {y: a, z: a};",
            "var x: int; var y: x;",
        ],
    );
    programs("D1", &[], &["typ t = int; fun f(): int = t;", "fun f(): int; var x: f;"]);
}

#[test]
fn d2_variables() {
    programs(
        "D2",
        &["var x: ^void, y: [2]{a: int};"],
        &["var x: void;", "typ t = void; fun f(): int = let var x: t; in x;"],
    );
}

#[test]
fn d3_functions_without_bodies() {
    programs(
        "D3",
        &["fun f(a: bool, b: char, c: int, d: ^[2]int): void;"],
        &["fun f(a: void): int;", "fun f(a: {b: int}): int;", "fun f(): [2]int;"],
    );
}

#[test]
fn d4_functions_with_bodies() {
    programs(
        "D4",
        &["fun f(a: int): int = f(a);"],
        &[
            "fun f(): int = none;",
            "fun f(): void = 'a';",
            "fun f(a: [1]int): int = a[0];",
            "var r: {a: int}; fun f(): {a: int} = r;",
        ],
    );
}

#[test]
fn lvalues() {
    let accepted = ["p^ = 1", "a[0] = 1", "r.a = 1", "q^.a = 1", "(i) = 1", "new(int)^ = 1", "\"s\"^ = 'c'"];
    phrases(
        "S1",
        &accepted.map(|phrase| (phrase, "void")),
        &["1 = 1", "+i = 1", "^i = p", "f(1, p) = c", "\"s\" = \"t\"", "(i : int) = 1"],
    );
    programs("S1", &["fun f(x: int): void = x = 1;"], &[]);
}

#[test]
fn independent_errors_come_together_and_none_follows_from_another() {
    let source =
        "var x: missing, y: void; fun f(): int = { x = y + x[1].a^; g(1 & true); if 1 then 'a' * 2; true };";
    assert_eq!(broken_rules(source), ["3.1", "D2", "3.1", "V4", "S2", "V5", "D4"]);
}

#[test]
fn messages() {
    let sources = [
        "fun f(): int = g(); fun g(): int = 1;",
        "fun f(count: int): int = cuont;",
        "fun f(): void = putChar('a');",
        "fun f(): int = { let var x: int; in x = 1; x };",
        "typ t = int; var t: t;",
        "typ node = {next: node};",
        "typ list = ^{v: int}; fun f(p: list): bool = nil == p;",
        "fun f(p: ^{value: int}): int = p.value + p^.valeu;",
        "fun f(s: ^char): char = s[0];",
        "fun f(c: char): int = c - '0';",
        "fun f(n: int): int = if n then 1 else 2;",
        "var a: [2]int; fun f(p: ^[2]int): void = f(a);",
        "fun f(a: [2]int): void = f() = 1;",
        "var p: ^{x: int}, q: ^{y: int}; fun f(): void = p = q;",
    ];
    insta::assert_snapshot!(reports(&sources, |source| check(source).diagnostics));
}
