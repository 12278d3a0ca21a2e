//! The search of all schedules, held against running each schedule in the stepper.

use std::collections::BTreeSet;

use proptest::prelude::*;
use semlab_base::stepper::{Machine, trace};
use semlab_base::view::{Action, Block, State};
use semlab_base::{Answer, Language, Query, finish, poll_once};
use semlab_fun::Fun;

use crate::programs::{seeded, threaded, toggles};
use crate::{flattened, prose, query};

const RACE: &str = "let x = 0 in { spawn set x = x + 2 ; set x = x + 3 ; x }";
const CROSSED: &str =
    "{ spawn { acquire lock(1) ; acquire lock(2) } ; acquire lock(2) ; acquire lock(1) ; 0 }";
const TICKER: &str = "let n = 0 in { spawn while true set n = n + 2 ; n }";

fn explore(query: &Query) -> Answer {
    finish(Fun.answer("explore", query)).unwrap()
}

fn outcomes(source: &str) -> Vec<String> {
    let answer = explore(&Query { budget: 2_000, ..query(source, "") });
    assert_eq!(answer.error, None);
    answer.outcomes.unwrap()
}

fn view(query: &Query, key: &str, value: &str) -> Vec<Block> {
    let mut query = query.clone();
    query.state.set(key, value);
    flattened(finish(Fun.view("explore", &query)).unwrap().blocks)
}

fn opened(query: &Query, action: &Action) -> Box<dyn Machine> {
    Fun.machine(&Query { state: State(action.state.clone()), ..query.clone() }).unwrap()
}

fn outcome(answer: Answer) -> String {
    let failure = |code| if code == Some("deadlock") { "deadlock" } else { "error" }.to_owned();
    answer.value.unwrap_or_else(|| failure(answer.error.unwrap().code))
}

/// Presses every button of the stepper that picks a thread, without ever merging states.
fn by_brute_force(query: &Query, most_runs: usize) -> Option<BTreeSet<String>> {
    let mut found = BTreeSet::new();
    let mut waiting = vec![Action::set("step", 0)];
    for _ in 0..most_runs {
        let Some(action) = waiting.pop() else { return Some(found) };
        let mut machine = opened(query, &action);
        let mut decided: u64 = action.state["step"].parse().unwrap();
        let mut step = 0;
        while !machine.ended() {
            if step >= decided {
                for block in machine.scene(&State::default()).blocks {
                    let Block::Buttons { buttons, .. } = block else { continue };
                    decided = buttons[0].action.state["step"].parse().unwrap();
                    waiting.extend(
                        buttons
                            .into_iter()
                            .filter(|button| button.pressed == Some(false))
                            .map(|button| button.action),
                    );
                }
            }
            machine.step();
            step += 1;
        }
        found.insert(outcome(machine.answer()));
    }
    None
}

#[test]
fn waiting_in_a_loop_or_a_call_adds_no_states() {
    assert_eq!(outcomes("let go = false in { spawn set go = true ; while not go 0 ; 1 }"), ["1"]);
    assert_eq!(
        outcomes(
            "let n = 0 in letrec wait = proc(k) if n == k then k else wait(k) in { spawn set n = 4 ; wait(4) }"
        ),
        ["4"]
    );
    assert_eq!(outcomes("{ spawn while true 0 ; let x = 1 in x }"), ["1"]);
}

#[test]
fn an_endless_program_has_no_outcome() {
    assert!(outcomes("while true 0").is_empty());
    assert!(outcomes("letrec f = proc(x) f(x) in f(1)").is_empty());
}

#[test]
fn an_alias_is_not_taken_for_an_equal_copy() {
    let source = "let x = 0, y = 0, f = proc(reference a) proc() set a = 1 in let g = f(x), done = false in \
                  { spawn { set g = f(y) ; set done = true } ; let h = g in { while not done 0 ; h() ; list(x, y) } }";
    assert_eq!(outcomes(source), ["[0, 1]", "[1, 0]"]);
}

#[test]
fn a_long_run_without_threads_is_one_state() {
    let answer = explore(&query("letrec f = proc(n) if n == 0 then 0 else 1 + f(n - 1) in f(5000)", ""));
    assert_eq!(
        (answer.outcomes.unwrap(), answer.extra["states"].as_u64()),
        (vec!["5000".to_owned()], Some(1))
    );
}

#[test]
fn an_unbounded_search_keeps_what_it_found() {
    let query = Query { budget: 300, ..query(TICKER, "") };
    let answer = explore(&query);
    assert_eq!(
        (answer.error.unwrap().code, answer.extra["complete"].as_bool()),
        (Some("budget"), Some(false))
    );
    assert!(answer.outcomes.unwrap().contains(&"40".to_owned()));
    assert!(prose(&view(&query, "ask", "40")).contains("Yes"));
    assert!(prose(&view(&query, "ask", "41")).contains("Not known"));
}

#[test]
fn a_long_search_reports_its_progress() {
    let query = query(TICKER, "");
    let mut work = Fun.view("explore", &query);
    let progress = std::iter::repeat_with(|| poll_once(work.as_mut()))
        .take_while(Option::is_none)
        .find_map(|_| query.channel.take_progress());
    assert!(prose(&progress.unwrap().blocks).starts_with("Searching"));
}

#[test]
fn a_question_gets_a_schedule_or_a_definite_no() {
    let query = query(RACE, "");
    assert!(prose(&view(&query, "ask", "1 + 4")).contains("Yes, it can give 5"));
    assert!(prose(&view(&query, "ask", "4")).contains("No: every schedule was tried"));
}

#[test]
fn schedules_are_shortest() {
    let blocks = view(&query(RACE, ""), "", "");
    let Some(Block::Table(table)) = blocks.iter().find(|block| matches!(block, Block::Table(_))) else {
        panic!()
    };
    let rows: Vec<_> = table
        .rows
        .iter()
        .map(|row| format!("{}: {}", row.cells[0].text.plain(), row.cells[1].text.plain()))
        .collect();
    assert_eq!(rows, ["2: 5 moves", "3: 3 moves", "5: 5 moves"]);
}

#[test]
fn a_deadlock_shows_who_waits_for_whom_and_a_small_space_is_drawn() {
    let graphs: Vec<_> = view(&query(CROSSED, ""), "", "")
        .into_iter()
        .filter_map(|block| if let Block::Graph(graph) = block { Some(graph) } else { None })
        .collect();
    let wait = |edge: &semlab_base::view::Edge| {
        format!("{} {} of {}", graphs[0].nodes[edge.from].label, edge.label, graphs[0].nodes[edge.to].label)
    };
    let waits: Vec<String> = graphs[0].edges.iter().map(wait).collect();
    assert_eq!(waits, ["Main waits for <lock 1> of Thread 1", "Thread 1 waits for <lock 2> of Main"]);
    let states = explore(&query(CROSSED, "")).extra["states"].as_u64().unwrap();
    assert_eq!(graphs[1].nodes.len() as u64, states + 2);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_search_finds_exactly_what_some_schedule_gives(source in threaded(), options in toggles()) {
        let query = query(&source, &options);
        let expected = by_brute_force(&query, 150);
        prop_assume!(expected.is_some());
        prop_assert_eq!(explore(&query).outcomes, expected.map(Vec::from_iter));
    }

    #[test]
    fn each_schedule_opens_in_the_stepper_and_gives_its_outcome(source in threaded(), options in toggles()) {
        let query = query(&source, &options);
        let blocks = view(&query, "", "");
        let Some(Block::Table(table)) = blocks.iter().find(|block| matches!(block, Block::Table(_))) else { panic!() };
        for row in &table.rows {
            let action = row.cells[2].action.as_ref().unwrap();
            let answer = finish(trace(opened(&query, action)));
            prop_assert_eq!(answer.steps.unwrap().to_string(), action.state["step"].as_str());
            prop_assert_eq!(outcome(answer), row.cells[0].text.plain());
        }
    }
}
