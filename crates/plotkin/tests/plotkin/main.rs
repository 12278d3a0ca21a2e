//! Tests of `plotkin`, through the interface that the evaluator uses.
#![cfg(test)]

mod generate;
mod limits;
mod messages;
mod properties;
mod rules;
mod systems;
mod views;

use semlab_base::{Answer, Language, Query, finish};
use semlab_plotkin::Plotkin;

const BUDGET: u64 = 2_000;

/// `options` is like `passing=name | store=x = 1, y = 2`.
fn query(source: &str, options: &str) -> Query {
    let options = options.split('|').filter_map(|option| option.trim().split_once('='));
    options.fold(Query::new("plotkin", source, BUDGET), |query, (name, value)| match name {
        "budget" => Query { budget: value.parse().unwrap(), ..query },
        _ => query.with(name, value),
    })
}

fn answer(job: &str, source: &str, options: &str) -> Answer {
    finish(Plotkin.answer(job, &query(source, options))).unwrap_or_else(Answer::from)
}

/// Such as `9; x = 1 in 4` or `name error`.
fn run(source: &str, options: &str) -> String {
    let answer = answer("run", source, options);
    match answer.steps.filter(|_| answer.error.is_none()) {
        Some(steps) => format!("{} in {steps}", answer.summary()),
        None => answer.summary(),
    }
}

#[track_caller]
fn runs(options: &str, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(run(source, options), *expected, "{source}");
    }
}
