//! Tests of the fast path.
#![cfg(test)]

mod agreement;
mod generator;
mod limits;
mod memory;
mod rules;

use std::rc::Rc;

use semlab_base::{Answer, Query, Result, finish};
use semlab_fun::ast::Passing;
use semlab_fun::{fast, syntax};

fn query(source: &str) -> Query {
    Query::new("fun", source, fast::DEFAULT_BUDGET)
}

/// Both scopings with all five modes.
fn under_every_toggle(query: &Query) -> impl Iterator<Item = Query> {
    ["static", "dynamic"].into_iter().flat_map(move |scoping| {
        Passing::ALL.map(|mode| query.clone().with("scoping", scoping).with("passing", mode.spelling()))
    })
}

fn run(query: &Query) -> Result<Answer> {
    finish(fast::run(Rc::new(syntax::parse(&query.source)?), query))
}

/// The value, or the error's kind and code.
fn outcome(query: &Query) -> String {
    match run(query) {
        Ok(answer) => answer.value.unwrap(),
        Err(error) => format!("{} error: {}", error.kind.name(), error.code.unwrap_or_default()),
    }
}
