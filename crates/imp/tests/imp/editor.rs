//! What the editor is told.

use semlab_base::editor::Highlight;
use semlab_base::{Language, Severity, Span};
use semlab_imp::Imp;

use crate::query;

#[test]
fn a_triple_is_verified_and_a_program_is_run() {
    let triple = Imp.analyze(&query("{x = 1} skip {x = 1}"));
    assert_eq!(triple.job, Some("verify"));
    assert_eq!(triple.idle_views, ["compare", "steps", "parting", "derivation", "denotation"]);
    let program = Imp.analyze(&query("{x = 1} while false skip x"));
    assert_eq!((program.job, program.idle_views), (Some("run"), vec!["verify"]));
}

#[test]
fn a_doubtful_read_is_a_warning_at_its_place() {
    let analysis = Imp.analyze(&query("--- 😀\ntotal = 1 ; totl"));
    let [warning] = &analysis.diagnostics[..] else { panic!("{analysis:?}") };
    assert_eq!((warning.severity, warning.span), (Severity::Warning, Some(Span::new(19, 23))));
    assert_eq!(warning.hint.as_deref(), Some("Did you mean `total`?"));
}

#[test]
fn tokens_are_highlighted() {
    use Highlight::{Comment, Definition, Keyword, Name, Number, Operator};
    let highlights = Imp.analyze(&query("skip x = 1 x --- one")).highlights.0;
    let classes: Vec<u32> = highlights.chunks(3).map(|token| token[2]).collect();
    assert_eq!(classes, [Keyword, Definition, Operator, Number, Name, Comment].map(|class| class as u32));
}

#[test]
fn hovering_a_name_finds_its_first_assignment() {
    let hover = Imp.inspect(&query("skip ;\nx = 1 ; x = 2 ; x"), 23).hover.unwrap();
    assert_eq!(hover.declaration, Some(Span::new(7, 8)));
    assert_eq!(hover.lines[0].plain(), "x holds an integer. It is first assigned on line 2.");
}

#[test]
fn half_typed_text_still_completes() {
    let source = "width = 1 ; height = 2 ; while (wi";
    let names = Imp.inspect(&query(source), source.len() as u32).names;
    assert_eq!(names.iter().map(|entry| entry.name.as_str()).collect::<Vec<_>>(), ["height", "width"]);
}
