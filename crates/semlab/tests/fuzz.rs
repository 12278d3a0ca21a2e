//! Mutates the examples token by token and sends each mutant to every job and view.
//!
//! A short seeded round runs with the other tests. For a long one:
//! `SEMLAB_FUZZ=imp:300 cargo test -p semlab --test fuzz -- --nocapture` (language and seconds).
#![cfg(test)]

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use semlab::{Engine, catalog};
use semlab_base::describe::{Description, SettingKind};
use serde_json::{Value, json};

const QUICK_ROUNDS: usize = 60;
const ODD_TOKENS: &[&str] = &[
    "0",
    "1",
    "-1",
    "9223372036854775807",
    "9223372036854775808",
    "4294967296",
    "99999999999999999999999",
    "\n",
    "\r",
    "\t",
    "\u{0}",
    "\u{feff}",
    "é",
    "𠤪",
    "`",
    "'",
    "\"",
    "\\",
    "<b>",
    "(",
    ")",
    "{",
    "}",
];

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound.max(1) as u64) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

/// Words and single signs, each with the white space after it.
fn tokens(source: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    for character in source.chars() {
        match tokens.last_mut() {
            Some(last)
                if character.is_whitespace()
                    || (character.is_alphanumeric() && last.ends_with(char::is_alphanumeric)) =>
            {
                last.push(character);
            }
            _ => tokens.push(character.into()),
        }
    }
    tokens
}

fn mutant(random: &mut Random, corpus: &[String], keywords: &[&str]) -> String {
    let (mut own, other) = (tokens(random.pick::<String>(corpus)), tokens(random.pick::<String>(corpus)));
    for _ in 0..=random.below(2) {
        let (at, from) = (random.below(own.len()), random.below(other.len()));
        let removed = at..own.len().min(at + [0, 1, 1, 3][random.below(4)]);
        let inserted = match random.below(6) {
            0 => Vec::new(),
            1 => vec![(*random.pick(ODD_TOKENS)).to_owned()],
            2 => vec![format!("{} ", random.pick(keywords))],
            3 => other.iter().skip(from).take(1 + random.below(12)).cloned().collect(),
            _ => own.iter().skip(random.below(own.len())).take(1).cloned().collect(),
        };
        own.splice(removed, inserted);
    }
    own.concat()
}

fn assert_spans_within(json: &Value, length: u64) {
    if let (Some(start), Some(end)) = (json["start"].as_u64(), json["end"].as_u64()) {
        assert!(start <= end && end <= length, "the span {json} is outside the text");
    }
    let parts = json
        .as_array()
        .into_iter()
        .flatten()
        .chain(json.as_object().into_iter().flat_map(|map| map.values()));
    parts.for_each(|part| assert_spans_within(part, length));
}

/// Whether the mutant parsed.
fn exercise(language: &Description, base: &Value, random: &mut Random) -> bool {
    let engine = Engine::default();
    let length = base["source"].as_str().unwrap().encode_utf16().count();
    let ask = |job: &str, more: Value| {
        let mut request = base.clone();
        request["job"] = job.into();
        request.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        let response = engine.start(request).finish();
        assert_spans_within(&response, length as u64);
        assert_ne!(response["error"]["message"], "");
        response
    };
    ask("inspect", json!({"offset": random.below(length + 2)}));
    if ask("analyze", json!({}))["job"].is_null() {
        return false;
    }
    let jobs = language.jobs.iter().filter(|job| job.id != "compare" || random.below(8) == 0);
    let answers: Vec<(&str, Value)> = jobs.map(|job| (job.id, ask(job.id, json!({})))).collect();
    let observed = |job| {
        let (_, answer) = answers.iter().find(|(id, _)| *id == job).unwrap();
        [&answer["value"], &answer["stdout"], &answer["store"], &answer["error"]["kind"]]
    };
    assert_eq!(observed("run"), observed("trace"), "`run` and `trace` disagree");
    let view = random.pick(language.views).id;
    ask(
        "view",
        json!({"view": view, "state": {"step": random.below(60), "of": *random.pick(&["", "typing"])}}),
    );
    true
}

fn fuzz(language: &Description, seed: u64, mut goes_on: impl FnMut(usize) -> bool) -> (usize, usize) {
    let mut random = Random(seed);
    let mut corpus: Vec<String> = language.examples.iter().map(|example| example.source.to_owned()).collect();
    let (mut rounds, mut parsed, mut failures) = (0, 0, 0);
    while goes_on(rounds) && failures < 5 {
        let source = mutant(&mut random, &corpus, language.editing.keywords);
        let mut options = json!(random.pick(&language.examples).options);
        options["budget"] = 300.into();
        for setting in language.options.iter().filter(|setting| setting.kind == SettingKind::Toggle) {
            options[setting.id] = random.pick(setting.values).id.into();
        }
        let request = json!({"language": language.id, "source": source, "options": options});
        match catch_unwind(AssertUnwindSafe(|| exercise(language, &request, &mut random))) {
            Ok(true) => {
                parsed += 1;
                // Mutants that parse breed, so that programs drift far from the examples.
                corpus.extend((source.len() < 2_000).then_some(source));
            }
            Ok(false) => {}
            Err(_) => {
                failures += 1;
                eprintln!("failing request: {request}");
            }
        }
        rounds += 1;
    }
    assert_eq!(failures, 0, "in {}", language.id);
    (rounds, parsed)
}

#[test]
fn mutants_get_answers_and_both_evaluators_agree() {
    let Ok(long) = std::env::var("SEMLAB_FUZZ") else {
        return catalog().iter().for_each(|language| _ = fuzz(language, 322, |rounds| rounds < QUICK_ROUNDS));
    };
    let (id, seconds) = long.split_once(':').unwrap();
    let seconds: u64 = seconds.parse().unwrap();
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let language = catalog().into_iter().find(|language| language.id == id).unwrap();
    let (rounds, parsed) = fuzz(&language, seconds, |_| Instant::now() < deadline);
    println!("{id}: {rounds} mutants, of which {parsed} parsed");
}
