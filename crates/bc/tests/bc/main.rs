//! Tests of `bc` through its public interface.
#![cfg(test)]

mod editor;
mod running;
mod syntax;

use semlab_base::{Answer, Language, Query, finish};
use semlab_bc::Bc;

fn query(source: &str) -> Query {
    Query::new("bc", source, 200_000)
}

fn run(query: &Query) -> Answer {
    finish(Bc.answer("run", query)).unwrap_or_else(Answer::from)
}
