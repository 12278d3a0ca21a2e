//! The fast path gives the reference machine's answer: value, error, place, wording and all.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use semlab_base::{Answer, Query, finish};
use semlab_fun::{fast, machine, syntax};

use crate::generator::programs;
use crate::under_every_toggle;

/// `PROPTEST_CASES` asks for more.
fn runner() -> TestRunner {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { 600 };
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(322),
        failure_persistence: None,
        ..Config::default()
    })
}

/// The fast path's answers under every toggle, if they are the reference machine's.
pub fn agreed_answers(query: &Query) -> Result<Vec<Answer>, TestCaseError> {
    let program = Rc::new(syntax::parse(&query.source).unwrap());
    let agreed = |query: Query| {
        let quick = finish(fast::run(program.clone(), &query)).unwrap_or_else(Answer::from);
        let reference = finish(machine::run(program.clone(), &query)).unwrap_or_else(Answer::from);
        prop_assert_eq!(
            (&quick.value, &quick.error),
            (&reference.value, &reference.error),
            "{:?}",
            query.options
        );
        Ok(quick)
    };
    under_every_toggle(query).map(agreed).collect()
}

#[test]
fn generated_programs_agree_under_every_toggle() {
    let endings = RefCell::new(BTreeSet::new());
    let cases = (programs(), prop_oneof![1 => 0..8_u64, 4 => Just(24)], prop_oneof!["strict", "convert"]);
    let verdict = runner().run(&cases, |(source, budget, units)| {
        let answers = agreed_answers(&Query::new("fun", &source, budget).with("units", &units))?;
        let ending = |answer: &Answer| answer.error.as_ref().map_or(Some("value"), |error| error.code);
        endings.borrow_mut().extend(answers.iter().filter_map(ending));
        Ok(())
    });
    if let Err(failure) = verdict {
        panic!("{failure}");
    }
    let expected = "value budget unbound empty-cell wrong-kind argument-count not-a-procedure not-a-name \
                    empty-list uncaught division-by-zero unit-clash incomparable lock-number";
    let missed: Vec<_> = expected.split(' ').filter(|code| !endings.borrow().contains(code)).collect();
    assert!(missed.is_empty(), "no program ended in {missed:?}");
}

#[test]
fn arithmetic_agrees_at_the_edges_of_small_integers() {
    let powers = [0, 1, 2, 30, 31, 32, 61, 62, 63].map(|exponent| 1_i128 << exponent);
    let edges = powers.into_iter().flat_map(|power| [power - 1, power, -power, -power - 1]);
    let edges = edges.map(|edge| edge.to_string()).collect::<Vec<_>>().join(", ");
    let source = format!(
        "let edges = list({edges}), results = emptylist in let left = edges in {{
           while not null?(left) let a = car(left), right = edges in {{
             set results = cons(list(-a, a + 1, a - 1, 2147483647 * a, a / 1, a / 8, even?(a)), results) ;
             while not null?(right) let b = car(right) in {{
               set results = cons(list(a + b, a - b, a * b, try a / b catch proc(e) e, a < b, a == b), results) ;
               set right = cdr(right) }} ;
             set left = cdr(left) }} ;
           results }}"
    );
    let answers = agreed_answers(&Query::new("fun", &source, 10_000)).unwrap();
    assert!(answers[0].value.as_ref().unwrap().contains("85070591730234615865843651857942052864"));
}

#[test]
fn a_dynamic_environment_holds_hundreds_of_names() {
    let names: Vec<String> = (0..600).map(|index| format!("v{index}")).collect();
    let bindings: Vec<String> =
        names.iter().enumerate().map(|(index, name)| format!("{name} = {index}")).collect();
    let source = format!(
        "let {} in let sum = proc() {} in list(let v77 = 0, v599 = 0 in sum(), sum())",
        bindings.join(", "),
        names.join(" + ")
    );
    let answers = agreed_answers(&Query::new("fun", &source, 10)).unwrap();
    assert_eq!(answers[9].value.as_deref(), Some("[179024, 179700]"));
}
