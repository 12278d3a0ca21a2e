//! The wording of errors. Each snapshot holds the programs with their reports.

use semlab_base::Source;

use crate::{answer, runs};

fn reports(options: &str, sources: &[&str]) -> String {
    let report = |source: &&str| {
        let error = answer("run", source, options).error.unwrap_or_else(|| panic!("{source} has no error"));
        format!("{source}\n=> {}\n", error.report(&Source::new(source)))
    };
    sources.iter().map(report).collect::<Vec<_>>().join("\n")
}

#[test]
fn syntax_errors() {
    insta::assert_snapshot!(reports(
        "",
        &[
            "",
            "1 +",
            "(1 + 2",
            "1 + 2)",
            "x := 1;",
            "begin x := 1; end",
            "begin x := 1; result x end",
            "begin x := 1",
            "x := 1 end",
            "if x = 1 then y := 2",
            "if tt then x := 1; y := 2 else nil",
            "if x = 1 do nil",
            "while tt then nil",
            "while tt do x = 1",
            "x := 1; y = 2",
            "var x := 1; nil",
            "var x : int; nil",
            "let x = 1 x",
            "let x := 1 in x",
            "if x := 1 then nil else nil",
            "x := 1\ny := 2",
            "x := 1 begin nil end",
            "if x == 1 then 2 else 3",
            "if 1 < x < 3 then 1 else 2",
            "if a and b then 1 else 2",
            "a && b",
            "x != 1",
            "!b",
            "5 % 2",
            "x := -1",
            "1 + ~b",
            "1.5",
            "x := 1 // one",
            "while tt do { nil }",
            "var name = 1; nil",
            "result := 1",
            "var x : integer = 1",
            "procedure p x := 1",
            "f(0) : int = 1",
            "f(x : int)",
            "whlie x do nil",
            "if tt thn 1 else 2",
            "x := 1; skip",
            "let (x := 1) in x",
            "x = 1 in y := x",
            "x ≤ 1",
            "automaton\nstart p\np ab q",
            "counters\n1: goto 2",
            "grammar\nSS -> a",
            "net\ncase a, b",
        ]
    ));
}

#[test]
fn static_faults() {
    insta::assert_snapshot!(reports(
        "",
        &[
            "1 + tt",
            "if tt then 1 else ff",
            "let total = 1 in totl",
            "let f(n) = f(n) in 1",
            "done := tt",
            "procedure p(n) n := 1; p(2)",
            "let f(a, b) = a in f(1)",
            "let x = 1 in x(2)",
            "let f() = 1 in f + 1",
            "procedure p(loc a) nil; p(1)",
            "let f(a : bool) = 1; g(h : int -> int) = 1 in g(f)",
            "let x = 1 and x = 2 in x",
            "let x = 1, y = 2 in x",
            "module M = a = 1; x := M.b",
            "module M : a : bool = a = 1",
            "rec module M = a = 1",
            "rec f(n) = n = 0",
        ]
    ));
}

#[test]
fn stuck_configurations() {
    insta::assert_snapshot!(reports(
        "typecheck=dynamic | or=parallel",
        &[
            "1 + (2 - 3)",
            "7 mod 0",
            "1 + tt",
            "while 3 do nil",
            "y",
            "y := y",
            "rec x = x + 1",
            "var a = 1; dispose(a); a := 2",
            "procedure p(name a) a := 1; p(2 + 2)",
            "procedure p(result r) nil; x := 0; p(x)",
            "let f(a) = a in f(1, 2)",
            "0 - 1 = 0 or 1 / 0 = 0",
            "counters\n1: dec I : 1",
            "net\ncase a\ne: b -> c\nfire e",
        ]
    ));
}

#[test]
fn pasted_text_means_the_same() {
    runs(
        "",
        &[
            ("\u{feff}let\u{a0}x′ = 7 − 2\r\nin x’ ∗ 2 -- é𠤪\r\n", "10 in 5"),
            ("\u{feff}grammar\r\nS → a\r\ninput a", "true in 1"),
        ],
    );
}
