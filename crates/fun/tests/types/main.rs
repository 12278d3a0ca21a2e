//! Names, types, units, syntax errors and the editor of `fun`.
#![cfg(test)]

mod editor;
mod errors;
mod inference;
mod limits;
mod soundness;
mod syntax;
mod views;

use semlab_base::{Answer, Diagnostic, Language, Query, finish};
use semlab_fun::Fun;

/// `options` is such as `inference=course passing=name`.
fn query(source: &str, options: &str) -> Query {
    let options = options.split_whitespace().map(|option| option.split_once('=').unwrap());
    options.fold(Query::new("fun", source, 2_000), |query, (option, value)| query.with(option, value))
}

fn answer(job: &str, source: &str, options: &str) -> Answer {
    finish(Fun.answer(job, &query(source, options))).unwrap_or_else(Answer::from)
}

/// The type or the value, or else the kind of error.
fn outcome(job: &str, source: &str, options: &str) -> String {
    let Answer { ty, value, error, .. } = answer(job, source, options);
    ty.or(value).unwrap_or_else(|| format!("{} error", error.unwrap().kind.name()))
}

fn error(job: &str, source: &str, options: &str) -> Diagnostic {
    answer(job, source, options).error.unwrap_or_else(|| panic!("no error in {source}"))
}

/// Each program with its error, for a snapshot.
fn reports(job: &str, options: &str, sources: &[&str]) -> String {
    let report = |source: &&str| {
        format!("{source}\n{}\n", error(job, source, options).report(&query(source, "").source))
    };
    sources.iter().map(report).collect::<Vec<_>>().join("\n")
}
