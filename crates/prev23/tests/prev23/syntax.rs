//! Sections 1 and 2: lexical and syntax structure.

use semlab_base::ErrorKind;

use crate::{check, reports, run, value};

fn syntax_errors(sources: &[&str]) -> String {
    // Far into a long program, less is known about what could have come next.
    for source in sources.iter().filter(|source| !source.is_empty()) {
        let [near, far] =
            [0, 7_000].map(|length| check(&format!("#{}\n{source}", "-".repeat(length))).error.unwrap());
        assert_eq!(near.message, far.message, "{source}");
    }
    reports(sources, |source| {
        check(source).error.into_iter().filter(|error| error.kind == ErrorKind::Syntax).collect()
    })
}

#[test]
fn constants() {
    for (constant, expected) in [
        ("0", "0"),
        ("9223372036854775807", "9223372036854775807"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("5-3", "2"),
        ("(' ' : int) + ('~' : int)", "158"),
        (r"('\'' : int)", "39"),
        (r"('\' : int) + ('\' : int)", "184"),
        (r"('\\' : int)", "92"),
        (r#"('"' : int)"#, "34"),
        ("('#' : int)", "35"),
        (r#"(""^ : int)"#, "0"),
    ] {
        assert_eq!(value(&format!("fun main(): int = {constant};")), expected, "{constant}");
    }
}

#[test]
fn only_the_quote_is_escaped_in_a_string() {
    let program = r#"fun putString(s: ^char): void; fun main(): void = putString("\"a\n\\b\\" ] # [");"#;
    assert_eq!(run(program).stdout.unwrap(), r#""a\n\\b\" ] # ["#);
}

#[test]
fn white_space_comments_and_names() {
    let program = "\u{feff}# žaba\u{a0}🐸\r\nvar\t_: int, in_: int, Int: int, nile: int;\r\nfun main(): int = nile; # end";
    assert_eq!(value(program), "0");
}

#[test]
fn precedence_and_associativity() {
    for (expression, expected) in
        [("20 - 6 - 4", "10"), ("2 + 3 * 4", "14"), ("48 / 4 / 2 % 4", "2"), ("-2 + 3", "1")]
    {
        assert_eq!(value(&format!("fun main(): int = {expression};")), expected);
    }
    for (expression, expected) in
        [("true | true & false", "true"), ("!false & false", "false"), ("1 + 1 == 2 & 2 < 3", "true")]
    {
        assert_eq!(value(&format!("fun main(): bool = {expression};")), expected);
    }
    let postfix_first =
        "var r: {a: [2]int}, p: ^{a: [2]int}; fun main(): int = { p = ^r; r.a[1] = 5; -(^p^.a[1])^ };";
    assert_eq!(value(postfix_first), "-5");
}

#[test]
fn else_joins_the_nearest_if() {
    assert_eq!(
        value("var x: int; fun main(): int = { if true then if false then x = 1 else x = 2; x };"),
        "2"
    );
}

#[test]
fn lexical_mistakes() {
    insta::assert_snapshot!(syntax_errors(&[
        "fun f(): int = 0042;",
        r"fun f(): char = '\t';",
        "fun f(): char = '';",
        "fun f(): char = ''';",
        "fun f(): char = 'ab';",
        "fun f(): char = 'ž';",
        "fun f(): char = 'a;",
        "fun f(): ^char = \"open;",
        r#"fun f(): ^char = "C:\";"#,
        "fun f(): ^char = \"a\tb\";",
        "fun f(): ^char = \"a\u{a0}b\";",
        "fun f(): ^char = “a”;",
        "var število: int;",
        "var p: ~int;",
        "var a$: int;",
        "fun f(): bool = 1 > = 2;",
    ]));
}

#[test]
fn mistakes_in_declarations() {
    insta::assert_snapshot!(syntax_errors(&[
        "",
        "var x: int",
        "var x: int\nfun f(): int = 1;",
        "var x: int; y: int;",
        "var x, y: int;",
        "var x: int = 1;",
        "var x: int[10];",
        "var x: *int;",
        "var x: int,;",
        "var while: int;",
        "var x: ;",
        "typ t: int;",
        "typ t = {};",
        "typ t = {a: int; b: int};",
        "fun f: int = 1;",
        "fun f(int x): int = 1;",
        "fun f() = 1;",
        "fun f(): int { 1 };",
        "fun f(): int = 1, fun g(): int = 2;",
        "// note\nvar x: int;",
    ]));
}

#[test]
fn mistakes_in_bodies() {
    let bodies = [
        "{ 1; }",
        "{}",
        "{ x = 1\n  x = 2 }",
        "{ if x then { 1 } x = 2 }",
        "{ var x: int; x }",
        "{ { 1 };\nvar x: int",
        "{ int x; x }",
        "{ if x then 1; else 2 }",
        "{ if x then a = 1; b = 2 else 3 }",
        "if x { 1 }",
        "while x { 1 }",
        "if x = 1 then 2",
        "let var x: int in x",
        "let var x: int; x",
        "return 1",
        "a && b",
        "a < b < c",
        "a = b = c",
        "a += 1",
        "a++",
        "a := 1",
        "p->next",
        "f(&x)",
        "1 + if a then b else c",
        "10 : char",
        "new int",
        "(1 + 2",
        "a[1",
        "1 +",
        "f(1 2)",
    ];
    let sources = bodies.map(|body| format!("fun f(): int = {body};"));
    insta::assert_snapshot!(syntax_errors(&sources.each_ref().map(String::as_str)));
}
