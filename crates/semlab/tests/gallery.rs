//! Every example says what it teaches, keeps its claims, and opens in every view.
#![cfg(test)]

use semlab::{Engine, catalog, evaluate};
use semlab_base::describe::Description;
use semlab_base::gallery::Example;
use serde_json::{Value, json};

fn request(language: &Description, example: &Example, job: &str) -> Value {
    json!({"language": language.id, "job": job, "source": example.source, "options": example.options})
}

fn each_example(check: impl Fn(&Description, &Example, &str)) {
    for language in catalog() {
        assert!(!language.examples.is_empty(), "{} has no examples", language.id);
        for example in &language.examples {
            check(&language, example, &format!("{}/{}", language.id, example.id));
        }
    }
}

#[test]
fn claims_hold() {
    each_example(|language, example, name| {
        assert!(![example.title, example.topic, example.lesson].contains(&""), "{name} lacks a header line");
        assert!(!example.claims.is_empty(), "{name} claims nothing");
        for claim in &example.claims {
            let (call, expectation) = claim.split_once(" => ").unwrap();
            let (key, expected) = expectation.split_once(' ').unwrap();
            let mut words = call.split_whitespace();
            let mut request = request(language, example, words.next().unwrap());
            for (option, value) in words.map(|word| word.split_once('=').unwrap()) {
                request["options"][option] = value.into();
            }
            let response = evaluate(request);
            let got = if key == "error" { &response["error"]["kind"] } else { &response[key] };
            let holds =
                got == expected || serde_json::from_str::<Value>(expected).is_ok_and(|json| json == *got);
            assert!(holds, "{name}: {claim}, but got {response}");
        }
    });
}

#[test]
fn every_view_opens() {
    each_example(|language, example, name| {
        let engine = Engine::default();
        let analysis = engine.start(request(language, example, "analyze")).finish();
        let idle = |view: &str| analysis["idleViews"].as_array().unwrap().contains(&view.into());
        let views: Vec<&str> = language.views.iter().map(|tab| tab.id).filter(|view| !idle(view)).collect();
        assert!(example.view.is_none_or(|view| views.contains(&view)), "{name} names a view that it lacks");
        for view in views {
            let mut request = request(language, example, "view");
            request["view"] = view.into();
            request["options"]["budget"] = 5_000.into();
            let response = engine.start(request).finish();
            let explains_itself = response["error"]["kind"].as_str().is_some_and(|kind| kind != "request");
            let has_blocks = response["blocks"].as_array().is_some_and(|blocks| !blocks.is_empty());
            assert!(has_blocks || explains_itself, "{name}, view {view}: {response}");
        }
    });
}

#[test]
fn every_sample_of_syntax_runs() {
    for language in catalog() {
        assert!(!language.samples.is_empty(), "{} has no samples", language.id);
        for sample in language.samples {
            let ask =
                |job: &Value| evaluate(json!({"language": language.id, "job": job, "source": sample.source}));
            let response = ask(&ask(&json!("analyze"))["job"]);
            assert!(
                response["error"].is_null() && response["value"] != "invalid",
                "{}: {response}",
                sample.source
            );
        }
    }
}
