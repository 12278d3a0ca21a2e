//! Tests of `imp`, through the interface that every language has.
#![cfg(test)]

mod agreement;
mod editor;
mod generate;
mod limits;
mod proofs;
mod running;
mod syntax_errors;
mod views;
mod z3;

use semlab_base::view::{Block, View};
use semlab_base::{Answer, Language, Query, finish, stepper};
use semlab_imp::Imp;

fn query(source: &str) -> Query {
    Query::new("imp", source, 20_000)
}

fn answer(job: &str, query: &Query) -> Answer {
    let answer = match job {
        "trace" => Imp.machine(query).map(|machine| finish(stepper::trace(machine))),
        _ => finish(Imp.answer(job, query)),
    };
    answer.unwrap_or_else(Answer::from)
}

/// With the default budget.
fn verify(source: &str) -> Answer {
    answer("verify", &Query { budget: Imp.describe().job("verify").unwrap().budget, ..query(source) })
}

fn view(id: &str, query: &Query, state: &[(&str, &str)]) -> View {
    let mut query = query.clone();
    state.iter().for_each(|(key, value)| query.state.set(key, value));
    finish(Imp.view(id, &query)).unwrap()
}

/// The rows of a view's first table.
fn rows(view: &View) -> Vec<Vec<String>> {
    let table = view.blocks.iter().find_map(|block| match block {
        Block::Table(table) => Some(table),
        _ => None,
    });
    table.unwrap().rows.iter().map(|row| row.cells.iter().map(|cell| cell.text.plain()).collect()).collect()
}
