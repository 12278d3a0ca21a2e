//! Chapter 1's transition systems.

use semlab_base::stepper::trace;
use semlab_base::{Language, finish};
use semlab_plotkin::Plotkin;

use crate::{answer, query, runs};

#[test]
fn an_automaton_accepts_if_some_run_does() {
    runs(
        "",
        &[
            ("automaton\nstart p\nfinal p\ninput", "true in 0"),
            (
                "-- signs\n\nautomaton\r\nstart p-1\r\nfinal q\r\np-1 : q\r\nq - q\r\ninput :-\r\n",
                "true in 2",
            ),
            ("automaton\nstart p\nfinal q\np a q\ninput ab", "false"),
            ("automaton\nfinal q", "syntax error"),
        ],
    );
}

#[test]
fn a_counter_machine_must_stop_clean() {
    runs(
        "",
        &[
            ("counters\n1: stop", "0 in 0"),
            ("counters\n1: stop\ninput 1", "runtime error"),
            ("counters\n1: dec K : 1", "runtime error"),
            ("counters\n1: inc J : 9", "runtime error"),
            ("counters\n1: inc J : 1", "limit error"),
            ("counters\n1: inc L : 1", "syntax error"),
        ],
    );
}

#[test]
fn awkward_grammars_get_their_shortest_derivation() {
    let cases = [
        ("S -> Sa\nS -> b\ninput baa", Some(3)),
        ("S -> S\nS -> A\nA -> S\nA -> a\ninput a", Some(2)),
        ("S -> S\ninput a", None),
        ("S -> SS\nS ->\ninput", Some(1)),
        ("S -> AAx\nA -> BB\nB ->\ninput x", Some(7)),
        ("S -> A\nA -> B\nB -> ab\nS -> aC\nC -> b\ninput a b", Some(2)),
        ("S -> ASA\nA ->\nA -> a\nS -> b\ninput baa", Some(7)),
        ("S -> a\ninput S", None),
    ];
    for (rules, steps) in cases {
        let source = format!("grammar\n{rules}");
        let found = answer("run", &source, "");
        assert_eq!((found.value, found.steps), (Some(steps.is_some().to_string()), steps), "{rules}");
        let replayed = finish(trace(Plotkin.machine(&query(&source, "")).unwrap()));
        assert_eq!(replayed.steps, Some(steps.unwrap_or(0)), "{rules}");
    }
}

const FORK: &str = "net\ncase a b\nleft: a -> c\nright: b -> d\nrival: a -> e\n";

#[test]
fn a_net_fires_independent_events_at_once() {
    runs(
        "",
        &[
            (&format!("{FORK}fire left right"), "{c, d} in 1"),
            (&format!("{FORK}fire left rival"), "runtime error"),
            (&format!("{FORK}fire left\nfire left"), "runtime error"),
            ("net\ncase a b\ne: a -> b", "runtime error"),
        ],
    );
}

#[test]
fn explore_lists_every_reachable_case() {
    let cases = ["{a, b}", "{a, d}", "{b, c}", "{b, e}", "{c, d}", "{d, e}"];
    assert_eq!(answer("explore", FORK, "").outcomes.unwrap(), cases);
    assert_eq!(answer("explore", "1", "").summary(), "request error");
}
