//! PREV'23 through the interface that every language has.
#![cfg(test)]

mod agreement;
mod editor;
mod faults;
mod library;
mod limits;
mod phases;
mod semantics;
mod syntax;
mod typing;
mod views;

use semlab_base::{Answer, Diagnostic, Language, Query, finish, stepper};
use semlab_prev23::Prev23;

fn query(source: &str) -> Query {
    Query::new("prev23", source, 100_000)
}

fn answer(job: &str, query: &Query) -> Answer {
    finish(Prev23.answer(job, query)).unwrap_or_else(Answer::from)
}

fn check(source: &str) -> Answer {
    answer("check", &query(source))
}

fn trace(query: &Query) -> Answer {
    Prev23.machine(query).map_or_else(Answer::from, |machine| finish(stepper::trace(machine)))
}

/// The answer of the fast path, which must also be that of the reference machine.
fn run_query(query: &Query) -> Answer {
    let [fast, reference] = [answer("run", query), trace(query)];
    let essentials = |answer: &Answer| (answer.value.clone(), answer.stdout.clone(), answer.error.clone());
    assert_eq!(essentials(&fast), essentials(&reference), "{}", query.source.text(query.source.whole()));
    fast
}

fn run(source: &str) -> Answer {
    run_query(&query(source))
}

fn value(source: &str) -> String {
    let answer = run(source);
    answer.value.unwrap_or_else(|| panic!("{source}\n{:?}", answer.error))
}

/// Each program with its errors, for a snapshot.
fn reports(sources: &[&str], errors: impl Fn(&str) -> Vec<Diagnostic>) -> String {
    let report = |source: &&str| {
        let errors: Vec<String> =
            errors(source).iter().map(|error| error.report(&query(source).source)).collect();
        assert!(!errors.is_empty(), "{source}");
        format!("{source}\n{}\n", errors.join("\n"))
    };
    sources.iter().map(report).collect::<Vec<_>>().join("\n")
}
