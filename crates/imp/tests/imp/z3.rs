//! No verdict contradicts z3's on the SMT-LIB export.

use std::io::Write;
use std::process::{Command, Stdio};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use semlab_base::Query;

use crate::generate::{Operators, condition, config, statement};
use crate::{answer, query};

const TRIPLES_OF_EACH_KIND: usize = 120;
/// z3's own deterministic measure of work, for each obligation.
const RESOURCE_LIMIT: u32 = 30_000;

/// Random assertions seldom follow from each other, so most shapes repeat one.
fn triple(operators: Operators) -> impl Strategy<Value = String> {
    let code = if operators == Operators::Linear { operators } else { Operators::OfStatements };
    let parts = (0..5, [condition(operators), condition(operators)], condition(code), statement(code, false));
    parts.prop_map(|(shape, [first, second], test, body)| match shape {
        0 => format!("{{{first}}} {body} {{{second}}}"),
        1 => format!("{{{first} and {test}}} {body} {{{first} or {second}}}"),
        2 => format!("{{a >= 0 and b > 0 and c > b and {first}}} skip {{{second} or {test}}}"),
        3 => format!(
            "{{{first} and {second}}} while {test} invariant {first} {body} {{{second} or not {test}}}"
        ),
        _ => format!(
            "{{a == b + 1 and c == 2 * b and b >= 0}} do {body} until {test} invariant {first} {{{second}}}"
        ),
    })
}

fn ask_z3(script: String) -> Vec<String> {
    let mut command = Command::new("z3");
    let started = command.arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut z3 = started.expect("z3 is needed; `cargo xtask test` installs it");
    let mut input = z3.stdin.take().unwrap();
    let writer = std::thread::spawn(move || input.write_all(script.as_bytes()));
    let output = z3.wait_with_output().unwrap();
    writer.join().unwrap().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn no_verdict_contradicts_z3() {
    let mut runner = TestRunner::new(config(0));
    let (mut script, mut verdicts) = (String::new(), Vec::new());
    for operators in [Operators::Linear, Operators::OfStatements, Operators::OfAssertions] {
        let strategy = triple(operators);
        for _ in 0..TRIPLES_OF_EACH_KIND {
            let source = strategy.new_tree(&mut runner).unwrap().current();
            let extra = answer("verify", &Query { budget: 300_000, ..query(&source) }).extra;
            let limited = format!("(set-option :rlimit {RESOURCE_LIMIT})\n(check-sat)");
            script += &(extra["smtlib"].as_str().unwrap().replace("(check-sat)", &limited) + "(reset)\n");
            for obligation in extra["obligations"].as_array().unwrap() {
                let is_unspecified =
                    obligation["explanation"].as_str().is_some_and(|why| why.contains("unspecified"));
                let verdict =
                    if is_unspecified { "unspecified" } else { obligation["status"].as_str().unwrap() };
                verdicts.push((operators, verdict.to_owned(), source.clone()));
            }
        }
    }
    let answers = ask_z3(script);
    assert_eq!(answers.len(), verdicts.len(), "{answers:?}");

    let (mut proofs, mut refutations, mut unspecified, mut unknown) = (0, 0, 0, 0);
    for ((operators, verdict, source), answer) in verdicts.iter().zip(&answers) {
        match (verdict.as_str(), answer.as_str()) {
            ("proved", "unsat") => proofs += 1,
            ("refuted", "sat") => refutations += 1,
            ("unknown", "sat" | "unsat" | "unknown") | ("unspecified", "unsat")
                if *operators != Operators::Linear =>
            {
                unknown += 1
            }
            // No verdict may rest on an unspecified integer, while z3 is free to choose one.
            ("unspecified", "sat" | "unknown") if *operators != Operators::Linear => unspecified += 1,
            ("proved" | "refuted", "unknown") => {}
            _ => panic!("{verdict}, but z3 says {answer}: {source}"),
        }
    }
    let all = verdicts.len();
    println!("Of {all} obligations, z3 confirms {proofs} proofs and {refutations} refutations.");
    println!("Left unknown: {unspecified} for an unspecified integer, and {unknown} others.");
    assert!(proofs + refutations >= 500 && proofs >= 100 && refutations >= 100 && unknown * 10 < all);
}
