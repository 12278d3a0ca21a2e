//! Panels, hints, hover and completion.

use insta::assert_snapshot;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::{Language, Severity};
use semlab_fun::Fun;

use crate::query;
use crate::views::text_of;

fn analyze(source: &str, options: &str) -> Analysis {
    Fun.analyze(&query(source, options))
}

/// At the `|` in `source`.
fn inspect(source: &str) -> Inspection {
    Fun.inspect(&query(&source.replace('|', ""), ""), source.find('|').unwrap() as u32)
}

#[test]
fn panels() {
    let shown = |(source, options): (&str, &str)| {
        let analysis = analyze(source, options);
        assert_eq!(analysis.job, Some("run"));
        let panels = analysis
            .panels
            .iter()
            .map(|panel| format!("{}: {}\n{}", panel.title, panel.headline.plain(), text_of(&panel.details)));
        format!("{source}  {options}\n{}", panels.collect::<String>())
    };
    assert_snapshot!(
        [
            ("proc(x, y) x == y", ""),
            ("let d = 6 : meter, t = 2 : second, n = 3, per = proc(x) x / 1 : hour in d / t", ""),
            ("let far = 1 : mile in far + 1 : foot", "units=convert"),
            ("let f = proc() k in let k = 1 in f()", "scoping=dynamic"),
            ("let integer n = 1 in n + 1", ""),
            ("let integer n = 1 in {true ; n}", ""),
            ("1 : meter + true", ""),
        ]
        .map(shown)
        .join("\n")
    );
}

#[test]
fn a_finding_is_a_warning_where_the_chosen_semantics_may_not_meet_it() {
    use Severity::{Error, Warning};
    for (source, options, severity) in [
        ("let f = proc() k in let k = 1 in f()", "", Error),
        ("let f = proc() k in let k = 1 in f()", "scoping=dynamic", Warning),
        ("let f = proc() nowhere in f()", "scoping=dynamic", Error),
        ("{let k = 1 in k ; k}", "scoping=dynamic", Error),
        ("let k = true in let f = proc() k + 1 in let k = 1 in f()", "scoping=dynamic", Warning),
        ("1 : mile + 1 : foot", "", Error),
        ("1 : mile + 1 : foot", "units=convert", Warning),
        ("1 : mile + 1 : hour", "units=convert", Error),
    ] {
        assert_eq!(analyze(source, options).diagnostics[0].severity, severity, "{source} {options}");
    }
}

#[test]
fn hints_marks_and_idle_views() {
    let analysis = analyze("let n = 1, integer m = 2, f = proc(x, y) let z = y in w in 0", "");
    let hints: Vec<_> = analysis.hints.iter().map(|hint| (hint.offset, hint.text.as_str())).collect();
    assert_eq!(hints, [(5, ": int"), (27, ": ('a, 'b) -> 'c")]);
    assert_eq!(analysis.marks.iter().map(|mark| mark.span.start).collect::<Vec<_>>(), [54]);
    assert_eq!(analysis.idle_views, ["explore"]);
    assert!(analyze("spawn 1", "").idle_views.is_empty());
    assert_eq!(analyze("proc(x, y) let z = y in z", "").hints[0].text, ": 'b");
    assert_eq!(analyze("let x =", "").job, None);
}

#[test]
fn hover() {
    for (source, first_line, declaration) in [
        ("|3 : foot", "(3 : foot) : int<foot>", None),
        ("1 |< 2", "1 < 2 : bool", None),
        ("let x = 1 in x|+1", "x+1 : int", None),
        ("let same = proc(x) x in sa|me(true)", "same : (bool) -> bool", Some(4)),
        ("let x = 1 in let |x = true in x", "x : bool", Some(17)),
        ("let x = 1 : meter in set |x = x", "x : int<meter>", Some(4)),
        ("proc(x, y) |y", "y : 'b", Some(8)),
        ("{1 + true ; let d = 2 : foot in |d}", "d : int<foot>", Some(16)),
        ("|nope", "nope is free: nothing around it declares it.", None),
    ] {
        let hover = inspect(source).hover.unwrap();
        let found = (hover.lines[0].plain(), hover.declaration.map(|span| span.start));
        assert_eq!(found, (first_line.to_owned(), declaration), "{source}");
    }
}

#[test]
fn completion_follows_scope_also_in_half_typed_text() {
    for (source, expected) in [
        ("let a = 1, b = true in let a = list(1) in a|", "a: list(int), b: bool"),
        ("let a = 1 in let b = | in b", "a: int"),
        ("let total = 1 in 2 + to|", "total: int"),
        ("let a = (let hidden = 1 in 2) in if a < 1 then {car(|", "a: int"),
        ("letrec f = proc(n) n + |, g = true in 0", "n: int, g: bool, f: (int) -> int"),
        ("let a = 1 in set |", "a: int"),
        ("let a = 1 ) in proc(b, c) |", "c: , b: , a: "),
    ] {
        let names: Vec<_> =
            inspect(source).names.iter().map(|name| format!("{}: {}", name.name, name.detail)).collect();
        assert_eq!(names.join(", "), expected, "{source}");
    }
}

#[test]
fn every_prefix_of_a_program_is_explained_and_can_be_inspected() {
    let program =
        "letrec (integer -> bool) f = proc(need n) {set n = 1 : meter ^ 2 ; n < 2} in for i := 1 to 2 do f i";
    for end in 0..=program.len() {
        let query = query(&program[..end], "");
        let analysis = Fun.analyze(&query);
        assert!(
            analysis.job.is_some() || !analysis.diagnostics[0].message.contains("something else"),
            "{end}"
        );
        let names = Fun.inspect(&query, u32::MAX).names;
        assert!(names.iter().all(|name| ["f", "n", "i"].contains(&name.name.as_str())), "{end}: {names:?}");
    }
}
