//! Job `explore`: every way in which a program with threads can end.

mod effects;
mod graph;
mod pieces;
mod replay;
mod rows;
mod search;
mod state;
mod view;

use std::rc::Rc;

use semlab_base::view::Tone;
use semlab_base::{Answer, Query, Result, words};

use self::search::Search;
pub use self::view::view;
use crate::ast::Program;

/// States, and also calls and loop rounds.
pub const DEFAULT_BUDGET: u64 = 1_000_000;

/// The outcomes that are no values.
const DEADLOCK: &str = "deadlock";
const ERROR: &str = "error";

pub async fn answer(program: Rc<Program>, query: &Query) -> Result<Answer> {
    let search = query.cached("explore", async { Ok(Search::run(program, query, |_| ()).await) }).await?;
    let mut outcomes: Vec<String> = search.outcomes.keys().cloned().collect();
    outcomes.sort_unstable();
    let answer = Answer { outcomes: Some(outcomes), error: search.stopped.clone(), ..Answer::default() };
    Ok(answer
        .with("complete", search.stopped.is_none())
        .with("states", search.links.len())
        .with("moves", search.moves))
}

fn summary(search: &Search) -> String {
    let outcomes = words::count(search.outcomes.len(), "outcome");
    let (states, moves) =
        (words::count(search.links.len(), "state"), words::count(search.moves as usize, "move"));
    match (&search.stopped, search.outcomes.len()) {
        (Some(_), _) => format!("Incomplete: {outcomes} so far, from {states} and {moves}."),
        (None, 0) => format!("No schedule ever ends: the program goes round in {states}."),
        (None, _) => format!("Every schedule was tried: {outcomes}, from {states} and {moves}."),
    }
}

fn tone(outcome: &str) -> Tone {
    if [DEADLOCK, ERROR].contains(&outcome) { Tone::Bad } else { Tone::Good }
}
