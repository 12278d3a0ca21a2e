use crate::{query, run};

const MISTAKES: &[&str] = &[
    "",
    "var x\nx = 1",
    "define f() { 1 }\nprint(f())",
    "var x = 1",
    "var if",
    "var x y",
    "print 1",
    "print()",
    "print(1",
    "print(1))",
    "print(2.5)",
    "print(\"hi\")",
    "var a ; a[0] = 1",
    "define f() { auto x ; x }",
    "define f() { return 1 }",
    "define f() { return() }",
    "define f(x y) x",
    "define f { 1 }",
    "if (1) 2 ; else 3",
    "if 1 print(2)",
    "while (1) {}",
    "while (1) { print(1)",
    "for (var i ; i < 3 ; i ++) 0",
    "for (1 ; 2) 0",
    "1 + 2 = 3",
    "# note\n1",
    "/* note */ 1",
    "1 ≤ 2",
    "1 + * 2",
];

#[test]
fn mistakes_are_put_into_words() {
    let report = |source: &&str| {
        let query = query(source);
        format!("{source}\n=> {}\n", run(&query).error.unwrap().report(&query.source))
    };
    insta::assert_snapshot!(MISTAKES.iter().map(report).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_slash_with_a_space_beside_it_divides() {
    assert_eq!(run(&query("print(2 ^ 4/2, 2 ^ 4 /2, 2 ^ 4/ 2)")).stdout.as_deref(), Some("4\n8\n8\n"));
}

#[test]
fn pasted_text_runs_as_clean_text_does() {
    let pasted = "\u{feff}var ’a ;\r\n’a\u{a0}= 5 − 7 ; −−− note\r\nprint(’a)";
    assert_eq!(run(&query(pasted)).stdout.as_deref(), Some("-2\n"));
}
