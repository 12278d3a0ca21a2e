//! Moving through a run, and the point where two runs part.
#![cfg(test)]
#![cfg(feature = "fun")]

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semlab::{Engine, evaluate};
use serde_json::{Value, json};

const PASSING: [&str; 5] = ["value", "reference", "name", "need", "value-result"];

fn view(engine: &Engine, view: &str, source: &str, options: Value, state: Value) -> Value {
    let request = json!({"language": "fun", "job": "view", "view": view, "source": source, "options": options, "state": state});
    engine.start(request).finish()
}

fn plain(block: &Value) -> String {
    block["text"].as_array().unwrap().iter().map(|piece| piece["text"].as_str().unwrap()).collect()
}

/// The step that `state` leads to, and what is said of it.
fn landing(source: &str, state: Value) -> (u64, String) {
    let response = view(&Engine::default(), "steps", source, json!({}), state);
    (response["blocks"][0]["step"].as_u64().unwrap(), plain(&response["blocks"][1]))
}

fn parting(source: &str, left: &str, right: &str) -> String {
    let state = json!({"left": left, "right": right});
    plain(&view(&Engine::default(), "parting", source, json!({"budget": 500}), state)["blocks"][0])
}

#[test]
fn stepping_over_a_call_lands_on_its_value_despite_tail_calls() {
    let source = "letrec f = proc(n) if n == 0 then 40 else f(n - 1) in 2 + f(3)";
    let (call, sentence) = landing(source, json!({"move": format!("cursor:{}", source.len())}));
    assert!(sentence.contains("The call f(3)"), "{sentence}");
    let (after, sentence) = landing(source, json!({"step": call, "move": "over"}));
    assert_eq!(sentence, "Literal The value is 40.");
    assert_eq!(
        landing(source, json!({"step": after, "move": "over"})),
        (after + 1, "Compute 2 + 40 is 42.".into())
    );
}

#[test]
fn stepping_over_a_let_does_not_skip_its_body() {
    let (_, sentence) = landing("let x = 1 + 2 in x * x", json!({"step": 1, "move": "over"}));
    assert_eq!(sentence, "Compute 1 + 2 is 3.");
}

#[test]
fn the_cursor_is_reached_once_a_round() {
    let source = "for i := 1 to 2 do 10 * i";
    let (first, sentence) = landing(source, json!({"move": format!("cursor:{}", source.len())}));
    assert!(sentence.ends_with("holds 1."), "{sentence}");
    let (second, sentence) =
        landing(source, json!({"step": first, "move": format!("cursor:{}", source.len())}));
    assert!(second > first && sentence.ends_with("holds 2."), "{sentence}");
}

#[test]
fn a_failing_run_keeps_its_steps_and_marks_the_last() {
    for (source, kind) in [("1 + car(emptylist)", "runtime"), ("while true 0", "limit")] {
        let response =
            view(&Engine::default(), "steps", source, json!({"budget": 50}), json!({"step": "last"}));
        let blocks = &response["blocks"];
        assert!(blocks[0]["last"].as_u64().unwrap() > 3);
        assert_eq!([&blocks[1]["tone"], &response["marks"][0]["tone"]], ["bad", "bad"]);
        assert_eq!(blocks[2]["diagnostic"]["kind"], kind);
    }
}

#[test]
fn the_sentence_names_the_cause() {
    let cases = [
        ("let k = 1 in\nlet f = proc() k in\nlet k = 2 in f()", "static,value", "dynamic,value"),
        ("let f = proc(n)\nif n == 0 then 0 else f(n - 1) in f(2)", "static,value", "dynamic,value"),
        (
            "let k = 1 in let f = proc() set k = 5 in let k = 2 in { f() ; k }",
            "static,value",
            "dynamic,value",
        ),
        (
            "letrec f = proc(n, g)\nif n == 0 then g() else f(n - 1, proc() n) in f(2, 0)",
            "static,value",
            "dynamic,value",
        ),
        ("let x = 1 in\nlet f = proc(a) set a = 2 in\n{ f(x) ; x }", "static,value", "static,reference"),
        ("let x = 1 in\nlet f = proc(a) set a = 2 in\n{ f(x) ; x }", "static,value-result", "static,name"),
        (
            "let x = 1 in\nlet f = proc(a) { set x = 2 ; a } in\nf(x)",
            "static,reference",
            "static,value-result",
        ),
        ("let x = 1 in\nlet f = proc(a) { set x = 2 ; a } in\nf(x * 3)", "static,value", "static,need"),
        (
            "let x = 1 in\nlet f = proc(a) for i := 1 to 9 do\n{ a ; if i == 7 then set x = 2 else 0 } in\nf(x * 3)",
            "static,need",
            "static,name",
        ),
        ("(proc(a) 1)(1 / 0)", "static,value", "static,name"),
        ("letrec spin = proc() spin() in (proc(a) 1)(spin())", "static,value", "static,need"),
        ("try (proc(a) 1)(throw 2) catch proc(e) 3", "static,value", "static,name"),
        ("try (proc(a)\ntry a catch proc(e) 1)(throw 2) catch proc(e) 3", "static,value", "static,name"),
        ("let x = 1 in (proc(a) a + a)(x)", "static,value", "dynamic,name"),
        ("while true 0", "static,value", "static,name"),
        (
            "let n = 0 in let tick = proc() set n = n + 1 in\n{ (proc(a) a + a)(tick()) ; n }",
            "static,value",
            "static,name",
        ),
    ];
    let told = cases.map(|(source, left, right)| {
        format!("{source}\n[{left} | {right}] {}\n", parting(source, left, right))
    });
    insta::assert_snapshot!(told.join("\n"));
}

#[test]
fn every_pair_of_modes_that_disagrees_parts_at_a_read() {
    let source = "let x = 1 in letrec f = proc(a, n) if n > 0 then f(a, n - 1) else { set x = x + 10 ; \
                  let b = a in { set x = x * 2 ; let c = a in { set a = 7 ; list(b, c, x) } } } in list(f(x, 3), x)";
    for left in PASSING {
        for right in PASSING {
            let sentence = parting(source, &format!("static,{left}"), &format!("static,{right}"));
            let opening = if left == right { "The runs do not part" } else { "Line 1 reads" };
            assert!(sentence.starts_with(opening), "{left}, {right}: {sentence}");
        }
    }
}

#[test]
fn values_that_begin_alike_still_part() {
    let source = "let x = 1, long = proc(n) list(111111111111111, 222222222222222, 333333333333333, n) in \
                  let a = long(1), b = long(2) in let l = a in let f = proc() l in let l = b in f()";
    assert!(parting(source, "static,value", "dynamic,value").contains("reads l"));
}

#[test]
fn runs_part_where_a_name_holds_another_object_of_the_same_class() {
    let source = "class box extends object field n method initialize(k) set n = k method get() n\n\
                  main let b = new box(1) in\n\
                  { (proc(a) set a = new box(2))(b) ; send b get() }";
    let response = evaluate(json!({"language": "oo", "job": "compare", "source": source}));
    let sentence = response["parting"]["sentence"].as_str().unwrap();
    assert!(sentence.contains("the box made on line 3"), "{sentence}");
    assert!(sentence.contains("the box made on line 2"), "{sentence}");
}

#[test]
fn compare_explains_a_different_value_sooner_than_an_endless_run() {
    let source = "let rate = 5; tax(p) = p * rate; dear(p) = let rate = 25 in tax(p) in dear(2)";
    let response = evaluate(json!({"language": "plotkin", "job": "compare", "source": source}));
    assert_eq!(
        response["parting"]["between"][1],
        json!({"scoping": "dynamic", "passing": "constant", "or": "complete"})
    );
}

#[test]
fn the_grid_has_rows_for_or_only_where_the_program_has_one() {
    let rows = |source| {
        let request = json!({"language": "plotkin", "job": "view", "view": "compare", "source": source, "options": {"or": "left"}});
        let grid = evaluate(request)["blocks"][0].clone();
        let selected =
            grid["cells"].as_array().unwrap().iter().filter(|cell| cell["selected"] == true).count();
        (grid["rows"][1].clone(), grid["cells"].as_array().unwrap().len(), selected)
    };
    assert_eq!(rows("1 + 1"), (json!("dynamic"), 16, 1));
    assert_eq!(rows("tt or ff"), (json!("static, left"), 64, 1));
}

#[test]
fn compare_reports_where_the_runs_part() {
    let source = "let k = 1 in\nlet f = proc() k in\nlet k = 2 in f()";
    let response = evaluate(json!({"language": "fun", "job": "compare", "source": source}));
    assert!(response["report"].as_str().unwrap().ends_with("dynamic scoping finds that of line 3 (`2`)."));
}

proptest! {
    #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    /// The run is long enough for collections, and for checkpoints to be thinned out.
    #[test]
    fn a_step_is_the_same_however_it_is_reached(
        step in prop_oneof![1_u64..14_000, (1_u64..27).prop_map(|checkpoint| checkpoint * 512)],
        passing in prop::sample::select(&PASSING[..]),
        scoping in prop::sample::select(&["static", "dynamic"][..]),
    ) {
        let source = "let total = 0, keep = emptylist in \
                      let add = proc(a, b) { set a = a + b ; set keep = list(proc() a, 1 : gram) ; a } in \
                      { spawn while true add(total, 1) ; for i := 1 to 200 do set total = add(total, i) ; total }";
        let options = json!({"passing": passing, "scoping": scoping});
        let at = |engine: &Engine, step: u64| view(engine, "steps", source, options.clone(), json!({"step": step}));
        let jumped = at(&Engine::default(), step);
        let engine = Engine::default();
        for detour in [step - 1, step + 1, u64::MAX] {
            at(&engine, detour);
            prop_assert_eq!(&at(&engine, step), &jumped);
        }

        // Forwards on one machine, which no checkpoint is ever taken of.
        let query = semlab_base::Query::new("fun", source, 100_000).with("passing", passing).with("scoping", scoping);
        let mut machine = semlab_base::Language::machine(&semlab_fun::Fun, &query).unwrap();
        (0..step).for_each(|_| machine.step());
        let scene = machine.scene(&query.state);
        prop_assert_eq!(plain(&jumped["blocks"][1]), format!("{} {}", scene.rule, scene.sentence.plain()));
        let unmarked = |blocks: &[Value]| json!(blocks).to_string().replace(r#""changed":true"#, r#""changed":false"#);
        prop_assert_eq!(unmarked(&jumped["blocks"].as_array().unwrap()[2..]), unmarked(json!(scene.blocks).as_array().unwrap()));
    }
}
