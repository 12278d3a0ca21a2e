//! Syntax errors in words, and pasted text.

use insta::assert_snapshot;
use semlab_base::{ErrorKind, Position, Source};

use crate::{error, outcome, reports};

fn syntax_reports(sources: &[&str]) -> String {
    for source in sources {
        assert_eq!(error("infer", source, "").kind, ErrorKind::Syntax, "{source}");
    }
    reports("infer", "", sources)
}

#[test]
fn unfinished_forms() {
    assert_snapshot!(syntax_reports(&[
        "",
        "let x = 1",
        "let x = 1\nlet y = 2 in x + y",
        "let x = 1\nx + 1",
        "let x = 1 in",
        "let x = in x",
        "let x",
        "if true then 1",
        "if true then if false then 1 else 2",
        "let x = if true then 1 in x",
        "{if true then 1 ; 2}",
        "if true 1 else 2",
        "if true then 1 elif false then 2 else 3",
        "1 else 2",
        "try throw 1",
        "for i := 1 do i",
        "for i := 1 to 3 i",
        "(1 + 2",
        "1 + 2)",
        "{1 ; 2)",
        "1 +",
        "1 + * 2",
        "car l",
        "let f = cdr in f",
        "proc x x",
        "f proc(x) x",
        "3 :",
    ]));
}

#[test]
fn names_and_assignments() {
    assert_snapshot!(syntax_reports(&[
        "if x = 1 then 2 else 3",
        "let b = x + 1 = 2 in b",
        "let x = 1 in {x = 2 ; x}",
        "let x = 1 in x := 2",
        "var x = 1",
        "set x := 1",
        "let x == 1 in x",
        "let in = 1 in 2",
        "let list = 1 in list",
        "proc(from, to) 1",
        "let f(x) = x in f",
        "let f x = x in f",
        "let rec f = proc(x) x in f",
        "let int x = 1 in x",
        "let x : int = 1 in x",
        "proc(ref x) x",
        "proc(x y) x",
        "let my-name = 1 in 2",
        "let 2x = 2 in 3",
        "let _x = 2 in 3",
        "for i = 1 to 3 do i",
    ]));
}

#[test]
fn separators() {
    assert_snapshot!(syntax_reports(&[
        "let x = 1 in set x = 2 ; x",
        "1 + 2;",
        "{1 ; 2 ;}",
        "f(1, )",
        "let x = 1, in x",
        "let x = 1; y = 2 in x",
        "let x = 1 y = 2 in x",
        "{set x = 1\n set y = 2}",
        "{if true then 1 ; else 2}",
        "if true then set x = 1 ; x else 2",
        "(1, 2)",
        "{1, 2}",
        "{}",
        "for(set i = 0, i < 3, set i = i + 1) 0",
        "while x < 3 do set x = 3",
    ]));
}

#[test]
fn habits_of_other_languages() {
    assert_snapshot!(syntax_reports(&[
        "fun x -> x",
        "lambda x: x",
        "\\x -> x",
        "proc(x) -> x",
        "proc(x) => x",
        "(x) => x",
        "a && b",
        "a || b",
        "!true",
        "1 <> 2",
        "1 =< 2",
        "1 => 2",
        "7 % 2",
        "2 ^ 3",
        "x += 1",
        "x++",
        "1 :: emptylist",
        "empty?(l)",
        "// one\n1",
        "1 // one",
        "/* one */ 1",
        "(* one *) 1",
        "# one\n1",
        "-- one, two\n1",
        "3.14 * 2",
        "\"hello\"",
        "[1, 2]",
        "red eval(1 + 2) .",
        "1 + 2 .",
        "1 ≤ 2",
        "let f = `x in f",
    ]));
}

#[test]
fn units() {
    assert_snapshot!(syntax_reports(&[
        "3 : meters",
        "3 : feet",
        "3 : km",
        "3 : parsec",
        "let x = 1 in x : meter",
        "(1 + 2) : second",
        "3 : second ^ (-1)",
    ]));
}

#[test]
fn pasted_text_reads_as_clean_text() {
    let clean = "let 'd = 3 : meter second ^ -1 --- speed\nin 'd - 1 : meter second ^ -1\n";
    let pasted = [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace(' ', "\u{a0}"),
        clean.replace('\'', "’"),
        clean.replace('-', "−"),
    ];
    for text in pasted {
        assert_eq!(outcome("infer", &text, ""), "int<meter second^-1>", "{text:?}");
        assert_eq!(outcome("free-names", &text.replace("let", "let x = ’y,"), ""), "['y]", "{text:?}");
    }
}

#[test]
fn places_are_exact_after_wide_characters() {
    for (faulty, marked, column) in [("1 + true", "true", 5), ("1 + nope", "nope", 5), ("1 + * 2", "*", 5)] {
        let text = format!("--- é 𠤪 😀\n{faulty}");
        let (source, span) = (Source::new(&text), error("infer", &text, "").span.unwrap());
        assert_eq!(
            (source.text(span).as_str(), source.position(span.start)),
            (marked, Position { line: 2, column })
        );
    }
    let span = error("infer", "1 + 😀 + 2", "").span.unwrap();
    assert_eq!((span.start, span.end), (4, 6));
}
