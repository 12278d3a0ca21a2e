use semlab_base::{Language, Span};
use semlab_bc::Bc;

use crate::query;

#[test]
fn completion_offers_what_is_in_scope_in_half_typed_text() {
    let (before, after) =
        ("var a ; define f(p) { var gone } ; define g(q) { var b ; 1 + ", " } ; var c ; define h() 0");
    let names = Bc.inspect(&query(&format!("{before}{after}")), before.len() as u32).names;
    let mut names: Vec<String> = names.into_iter().map(|completion| completion.name).collect();
    names.sort();
    assert_eq!(names, ["a", "b", "f", "g", "h", "q"]);
}

#[test]
fn hovering_a_name_finds_its_declaration() {
    let hover = Bc.inspect(&query("var x ; { var x ; x }"), 18).hover.unwrap();
    assert_eq!(hover.declaration, Some(Span::new(14, 15)));
}

#[test]
fn code_that_never_runs_is_warned_about() {
    let warnings = Bc.analyze(&query("var total ; if (0) totl += 1")).diagnostics;
    let hints: Vec<_> = warnings.iter().map(|warning| warning.hint.as_deref()).collect();
    assert_eq!(hints, [Some("Did you mean `total`?")]);
}
