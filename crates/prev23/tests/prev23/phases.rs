//! Job `phases`. Scripts depend on its form: a change to the snapshot may only add keys.

use semlab_base::{Answer, ErrorKind, Json};

use crate::{answer, query};

fn phases(source: &str) -> Answer {
    answer("phases", &query(source))
}

fn depth(json: &Json) -> usize {
    match json {
        Json::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Json::Object(entries) => 1 + entries.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

#[test]
fn version_1() {
    let source = "typ t = {a: [2]char, b: ^t};\nvar g: t;\nfun f(p: int): ^char =\n\tlet var l: t; in { l.b = ^g; \"s\" };";
    insta::assert_snapshot!(phases(source).report.unwrap());
}

#[test]
fn a_deep_program_gives_flat_json() {
    let answer = phases(&format!("fun f(): int = {}1;", "-".repeat(3_000)));
    assert_eq!(depth(&answer.extra["phases"]), 4);
}

#[test]
fn text_that_is_no_program_still_has_tokens() {
    let answer = phases("\u{feff}# ž🙂\r\n<==\tiff if 12ab '\\''");
    assert_eq!(answer.error.unwrap().kind, ErrorKind::Syntax);
    let document = &answer.extra["phases"];
    let tokens = document["tokens"].as_array().unwrap();
    let texts: Vec<&Json> = tokens.iter().map(|token| &token["text"]).collect();
    assert_eq!(texts, ["<=", "=", "iff", "if", "12", "ab", "'\\''"]);
    assert_eq!(["line", "column", "tabColumn", "endTabColumn"].map(|key| &tokens[2][key]), [2, 5, 9, 11]);
    assert!(document.get("nodes").is_none());
}

#[test]
fn an_ill_typed_program_has_everything_but_layouts() {
    let document = &phases("var x: y;").extra["phases"];
    assert_eq!(document["bindings"][0]["declaration"], Json::Null);
    assert!(document.get("typings").is_some() && document.get("layouts").is_none());
}

#[test]
fn too_many_tokens() {
    assert_eq!(phases(&";".repeat(120_001)).error.unwrap().code, Some("phases"));
}
