//! The request and response contract.
#![cfg(test)]

use semlab::{Engine, catalog, evaluate};
use serde_json::{Value, json};

fn fun(job: &str, source: &str, options: Value) -> Value {
    json!({"language": "fun", "job": job, "source": source, "options": options})
}

#[track_caller]
fn assert_refused(response: Value, mentions: &[&str]) {
    assert_eq!(response["error"]["kind"], "request", "{response}");
    let message = response["error"]["message"].as_str().unwrap();
    assert!(mentions.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn a_refusal_lists_what_is_valid() {
    assert_refused(evaluate(json!({"language": "c", "job": "run", "source": ""})), &["`c`", "`fun`", "`oo`"]);
    assert_refused(evaluate(fun("verify", "1", json!({}))), &["`verify`", "`run`", "`infer`"]);
    assert_refused(
        evaluate(fun("run", "1", json!({"scope": "static"}))),
        &["`scope`", "`scoping`", "`budget`"],
    );
    assert_refused(evaluate(fun("run", "1", json!({"passing": "copy"}))), &["`copy`", "`need`"]);
}

#[test]
fn malformed_requests_are_refused() {
    for budget in [json!(-1), json!(1.5), json!("many"), json!([1])] {
        assert_refused(evaluate(fun("run", "1", json!({"budget": budget}))), &["`budget`"]);
    }
    assert_refused(evaluate(json!([1])), &["JSON object"]);
    assert_refused(evaluate(json!({"language": "fun", "job": "run", "source": 1})), &["`source`"]);
    assert_refused(evaluate(fun("run", "1", json!("static"))), &["`options`"]);
    for line in ["{", &"[".repeat(100_000)] {
        assert_refused(Engine::default().start_line(line).finish(), &["not JSON"]);
    }
}

#[test]
fn the_id_is_echoed_even_with_an_error() {
    assert_eq!(evaluate(json!({"id": {"student": 7}}))["id"], json!({"student": 7}));
    assert_eq!(
        evaluate(json!({"id": 0, "language": "fun", "job": "run", "source": "1"})),
        json!({"id": 0, "value": "1"})
    );
}

#[test]
fn columns_count_characters_and_spans_count_utf16_units() {
    let error = &evaluate(fun("run", "--- é𠤪🙂\n1 + missing", json!({})))["error"];
    assert_eq!((&error["line"], &error["column"]), (&json!(2), &json!(5)));
    assert_eq!(error["span"], json!({"start": 14, "end": 21}));
}

#[test]
fn the_budget_counts_calls_and_loop_iterations() {
    let source = "let i = 0, next = proc(n) n + 1 in { while i < 5 { set i = next(i) } ; i }";
    for job in ["run", "trace"] {
        assert_eq!(evaluate(fun(job, source, json!({"budget": 10})))["value"], "5");
        assert_eq!(evaluate(fun(job, source, json!({"budget": 9})))["error"]["kind"], "limit");
    }
}

#[test]
fn compare_answers_as_run_does_for_every_combination() {
    for language in catalog().iter().filter(|language| language.job("compare").is_some()) {
        let example = &language.examples[0];
        let request = |job| json!({"language": language.id, "job": job, "source": example.source, "options": example.options});
        let response = evaluate(request("compare"));
        let results = response["results"].as_array().unwrap();
        assert_eq!(results.len(), language.toggles().map(|toggle| toggle.values.len()).product::<usize>());
        for result in results {
            let mut run = request("run");
            run["options"].as_object_mut().unwrap().extend(result["options"].as_object().unwrap().clone());
            let mut expected = evaluate(run);
            expected["options"] = result["options"].clone();
            assert_eq!(*result, expected);
        }
    }
}

#[test]
fn tasks_take_turns_and_can_be_dropped() {
    let engine = Engine::default();
    let mut endless = engine.start(fun("run", "while true 0", json!({"budget": 1e15})));
    assert_eq!(endless.advance(), None);
    assert_eq!(engine.start(fun("run", "6 * 7", json!({}))).finish()["value"], "42");
    assert_eq!(endless.advance(), None);
}

fn cells(language: &str, source: &str, options: Value) -> Vec<Value> {
    let request = json!({"language": language, "job": "compare", "source": source, "options": options});
    evaluate(request)["results"].as_array().unwrap().clone()
}

fn count(cells: &[Value], pointer: &str, wanted: &str) -> usize {
    cells.iter().filter(|cell| cell.pointer(pointer).is_some_and(|found| found == wanted)).count()
}

#[test]
fn only_costly_endless_cells_cut_others_short_and_quick_ones_still_finish() {
    let source = "letrec grow = proc(n) grow(n + n) in (proc(unused) 7)(grow(1))";
    let by_default = cells("fun", source, json!({}));
    assert_eq!(count(&by_default, "/value", "7"), 4);
    assert_eq!(count(&by_default, "/error/code", "budget"), 1);
    assert_eq!(count(&by_default, "/error/code", "cut-short"), 5);
    assert_eq!(count(&cells("fun", source, json!({"budget": 1000})), "/error/code", "budget"), 6);
}

#[test]
fn the_grid_is_not_run_again_after_other_views() {
    let engine = Engine::default();
    let source = "let k = 1 in let f = proc() k in let k = 2 in f()";
    let slices = |view: &str| {
        let mut task =
            engine.start(json!({"language": "fun", "job": "view", "view": view, "source": source}));
        (1..).find(|_| task.advance().is_some()).unwrap()
    };
    assert!(slices("compare") > 10);
    for view in ["parting", "steps", "derivation"] {
        slices(view);
    }
    assert_eq!(slices("compare"), 1);
}

#[test]
fn a_long_plotkin_run_ends_in_compare_as_it_does_alone() {
    let cells = cells("plotkin", "x := 0; while x < 120000 do x := x + 1", json!({}));
    assert_eq!(count(&cells, "/store/x", "120000"), 64);
}

#[test]
fn an_engine_tells_apart_the_same_text_in_two_languages() {
    let engine = Engine::default();
    let ask =
        |language| engine.start(json!({"language": language, "job": "run", "source": "main 1"})).finish();
    assert_eq!(ask("oo")["value"], "1");
    assert_eq!(ask("fun")["error"]["kind"], "name");
}
