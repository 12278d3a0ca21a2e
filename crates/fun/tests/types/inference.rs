//! What the three type systems accept, and with which type.

use crate::outcome;

#[track_caller]
fn infers(options: &str, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(outcome("infer", source, options), *expected, "{source}");
    }
}

const TWO_USES: &str = "if same(true) then same(1) else 2";

#[test]
fn principal_types() {
    infers(
        "",
        &[
            ("proc(f, x) f(f(x))", "(('a) -> 'a, 'a) -> 'a"),
            ("proc() proc(l) car(cdr(l))", "() -> (list('a)) -> 'a"),
            ("proc(k) {acquire k ; spawn 1}", "(lock) -> nothing"),
            ("letrec spin = proc(x) spin(x) in spin", "('a) -> 'b"),
            ("try throw true catch proc(b) if b then 1 else 2", "int"),
        ],
    );
}

#[test]
fn variables_go_on_after_t() {
    let parameters: Vec<String> = (0..22).map(|index| format!("x{index}")).collect();
    let ty = outcome("infer", &format!("proc({}) x21", parameters.join(", ")), "");
    assert!(ty.ends_with("'s, 't, 'a1, 'b1) -> 'b1"), "{ty}");
}

#[test]
fn only_names_that_nothing_can_assign_are_generalised() {
    let program = |before: &str| format!("let same = proc(x) x in {{{before} ; {TWO_USES}}}");
    let passed = program("(proc(f) 0)(same)");
    infers(
        "",
        &[
            (&passed, "int"),
            (&program("let same = 1 in set same = 2"), "int"),
            (&program("proc() set same = same"), "type error"),
            (&program("(proc(reference f) 0)(same)"), "type error"),
            (&program("(proc(reference f) 0)({same})"), "int"),
            (&format!("let same = (proc(f) f)(proc(x) x) in {TWO_USES}"), "type error"),
            (&format!("proc(g) let same = proc(x) g(x) in {TWO_USES}"), "type error"),
            (&format!("let same = proc(x) {{throw x ; x}} in {TWO_USES}"), "type error"),
            (
                &format!("letrec cell = list(throw 0), same = proc(x) car(cons(x, cell)) in {TWO_USES}"),
                "type error",
            ),
        ],
    );
    infers("passing=value-result", &[(&passed, "type error")]);
    infers("passing=need", &[(&passed, "int")]);
    infers("inference=course", &[(&format!("let same = proc(x) x in {TWO_USES}"), "type error")]);
}

#[test]
fn the_occurs_check_sees_through_solved_variables() {
    infers(
        "",
        &[
            ("proc(a, b) {list(b, list(a)) ; list(a, list(b))}", "type error"),
            ("proc(a) let l = list(a) in list(l, list(l))", "type error"),
            ("proc(a, b, c) {list(a, list(c)) ; list(b, a) ; list(c, b)}", "type error"),
        ],
    );
}

#[test]
fn units() {
    infers(
        "",
        &[
            ("{0 : meter ; proc(x) x * x}", "(int<'u>) -> int<'u^2>"),
            ("{0 : meter ; proc(x, y) x * x + y * y * y}", "(int<'u^3>, int<'u^2>) -> int<'u^6>"),
            ("proc(x) x * x + 1 : foot ^ 4", "(int<foot^2>) -> int<foot^4>"),
            ("if true then 1 : gram else 1 : gram + 1", "unit error"),
            ("{1 : gram + 1 ; not 1}", "type error"),
            ("lock(1 : meter)", "unit error"),
            ("try 1 / 0 catch proc(e) e + 1 : meter", "unit error"),
            (
                "proc(area) let split = proc(a, b) if true then area else a * b \
             in split(1 : meter, 1 : gram) + split(1 : gram, 1 : meter)",
                "(int<gram meter>) -> int<gram meter>",
            ),
        ],
    );
}

#[test]
fn checking() {
    for (source, expected) in [
        ("let (nothing -> integer) f = proc() 1 in f", "() -> int"),
        ("let integer d = 1 : meter in {d ; d + 1 : second}", "int"),
        ("{throw 1 ; true}", "bool"),
        ("while true 1", "type error"),
        ("proc(x) y", "name error"),
        ("for i := 1 to 3 do i", "nothing"),
    ] {
        assert_eq!(outcome("check", source, ""), expected, "{source}");
    }
}

#[test]
fn free_names() {
    for (source, expected) in [
        ("proc(x) x", "[]"),
        ("let a = a, b = 'z in set c = b + B", "['z, B, a, c]"),
        ("letrec a = b, b = a in for i := i to j do i", "[i, j]"),
    ] {
        assert_eq!(outcome("free-names", source, ""), expected, "{source}");
    }
}
