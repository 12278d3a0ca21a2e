//! Highlighting, hovering and completion. In each text, `@` stands for the cursor.

use semlab_base::Language;
use semlab_base::editor::{Highlight, Inspection};
use semlab_prev23::Prev23;

use crate::query;

fn inspect(marked: &str) -> Inspection {
    let (before, after) = marked.split_once('@').unwrap();
    Prev23.inspect(&query(&format!("{before}{after}")), before.encode_utf16().count() as u32)
}

fn hover(marked: &str) -> String {
    inspect(marked).hover.unwrap().lines.iter().map(|line| line.plain()).collect::<Vec<_>>().join(" | ")
}

fn names(marked: &str) -> Vec<String> {
    inspect(marked).names.into_iter().map(|name| format!("{}: {}", name.name, name.detail)).collect()
}

#[test]
fn hovering() {
    let texts = [
        "# 🙂\nvar x: int; fun f(): int = @x;",
        "var x: int; var x: bool; fun f(): bool = x@;",
        "fun f(n: int): int = n @+ 1;",
        "fun f(n: int): int = let var l: [2]int; in l[@n];",
        "fun f(n: int): int = let var l: [2]int; in l@ [n];",
        "fun f(n: int, c: char): int = @f(n, c);",
        "fun @f(n: int): void;",
        "typ t = {a: int, b: ^t}; fun f(p: ^t): ^t = p^.@b;",
        "typ t = {a: int, b: ^t}; fun f(p: ^@t): void;",
        "typ t = ^int; fun f(p: t): void = { true + 1; @p; none };",
        "fun f(): int = @missing;",
    ];
    insta::assert_snapshot!(texts.map(|text| format!("{text}\n  {}\n", hover(text))).concat());
    assert_eq!(inspect(texts[1]).hover.unwrap().declaration.unwrap().start, 16);
}

#[test]
fn completion_follows_the_scopes() {
    let text = "var x: int, y: int; fun f(p: char): int = let var x: bool; in { let var gone: int; in 1; y@ }, g(q: int): int; var later: int;";
    assert_eq!(names(text), ["x: bool", "p: char", "g: (int) → int", "f: (char) → int", "y: int"]);
}

#[test]
fn completion_works_in_half_typed_text() {
    assert_eq!(
        names("fun f(p: int): int = let var l: bool; in { while (p + @"),
        ["l: bool", "p: int", "f: (int) → int"]
    );
    assert_eq!(names("fun f(p: ^{a: int, b: char}): int = { p^.@ };"), ["a: int", "b: char"]);
    assert!(names("var x: int; var : ; fun f(): int = 1 + @").contains(&"x: ".to_owned()));
}

#[test]
fn no_cut_of_a_program_breaks_the_editor() {
    let source = Prev23.describe().examples[0].source;
    for end in (0..source.len()).step_by(7) {
        let query = query(&source[..end]);
        let analysis = Prev23.analyze(&query);
        assert!(analysis.job.is_some() || analysis.diagnostics.len() == 1);
        assert!(
            Prev23.inspect(&query, end as u32 + 1).hover.is_none_or(|hover| hover.span.end as usize <= end)
        );
    }
}

#[test]
fn highlighting() {
    use Highlight::*;
    let highlights = Prev23.analyze(&query("fun f(): t = new(int) == nil | 'c' | x; # note")).highlights.0;
    let classes = highlights.chunks(3).map(|token| token[2]).filter(|class| *class != Punctuation as u32);
    let expected = [
        Keyword, Definition, Type, Operator, Builtin, Type, Operator, Constant, Operator, String, Operator,
        Name, Comment,
    ];
    assert_eq!(classes.collect::<Vec<_>>(), expected.map(|class| class as u32));
}

#[test]
fn the_result_comes_from_a_run_only_if_there_can_be_one() {
    let job = |source| Prev23.analyze(&query(source)).job;
    assert_eq!(job("fun main(): int = 1;"), Some("run"));
    assert_eq!(job("fun main(): int = true;"), Some("check"));
    assert_eq!(job("var x: int;"), Some("check"));
    assert_eq!(job("var x:"), None);
}
