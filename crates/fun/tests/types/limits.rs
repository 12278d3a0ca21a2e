//! Deep programs work, and huge types end in a limit.

use semlab_base::{Language, finish};
use semlab_fun::Fun;

use crate::{error, outcome, query};

/// `let x1 = STEP in let x2 = STEP in ...`, where `#` in `step` is the name before.
fn chain(first: &str, step: &str, length: usize) -> String {
    let bindings = (0..length)
        .map(|index| format!("let x{} = {} in ", index + 1, step.replace('#', &format!("x{index}"))));
    format!("let x0 = {first} in {}x{length}", bindings.collect::<String>())
}

#[test]
fn five_thousand_nested_scopes_work() {
    assert_eq!(outcome("infer", &chain("proc(x) x", "proc(y) #(y)", 5_000), ""), "('a) -> 'a");
    assert_eq!(outcome("infer", &chain("emptylist", "list(#)", 5_000), "").len(), 5_001 * 6 + 2);
}

#[test]
fn nested_calls_do_not_walk_their_growing_argument_again() {
    let calls = format!(
        "let wrap = proc(x) list(x) in null?({}emptylist{})",
        "wrap(".repeat(6_000),
        ")".repeat(6_000)
    );
    assert_eq!(outcome("infer", &calls, ""), "bool");
}

#[test]
fn a_type_that_doubles_hits_the_type_limit() {
    for (first, step, options) in [
        ("proc(x) x", "proc(f) f(#, #)", ""),
        ("1", "proc(f) f(#, #)", "inference=course"),
        ("proc(x) proc(f) f(x, x)", "proc(y) #(#(y))", ""),
    ] {
        assert_eq!(error("infer", &chain(first, step, 200), options).code, Some("type"), "{step}");
    }
}

#[test]
fn shared_parts_are_compared_once() {
    let doubled = chain("1", "proc(f) f(#, #)", 200);
    assert_eq!(outcome("infer", &format!("null?(list({doubled}, {doubled}))"), "inference=course"), "bool");
}

#[test]
fn squaring_a_unit_is_exact_or_a_limit() {
    assert_eq!(outcome("infer", &chain("1 : meter", "# * #", 29), ""), "int<meter^536870912>");
    assert_eq!(error("infer", &chain("1 : meter", "# * #", 70), "").code, Some("exponent"));
    let general = chain("proc(x) {0 : meter ; x * x}", "proc(x) #(#(x))", 70);
    assert_eq!(error("infer", &general, "").code, Some("exponent"));
}

#[test]
fn the_editor_and_the_views_stay_small_on_a_huge_type() {
    let mut query = query(&chain("1", "proc(f) f(#, #)", 200), "inference=course");
    let analysis = Fun.analyze(&query);
    assert_eq!((analysis.job, analysis.panels[0].headline.plain().as_str()), (Some("run"), "too large"));
    assert!(analysis.hints.iter().all(|hint| hint.text.len() < 50));
    query.state.set("step", 900);
    query.state.set("of", "typing");
    for view in ["types", "derivation"] {
        let size = format!("{:?}", finish(Fun.view(view, &query)).unwrap()).len();
        assert!(size < 60_000, "{view}: {size}");
    }
}
