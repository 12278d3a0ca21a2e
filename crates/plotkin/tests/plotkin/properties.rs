//! Laws that hold of generated programs.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use semlab_base::{Answer, ErrorKind, Language, finish, stepper};
use semlab_plotkin::Plotkin;

use crate::generate::{STORE, Writer};
use crate::{answer, query};

/// `law` says whether the program put it to the test; at least a third must.
fn for_programs(cases: u32, only_l: bool, law: impl Fn(&str) -> bool) {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() };
    let programs =
        prop::collection::vec(any::<u8>(), 20..200).prop_map(|choices| Writer::program(choices, only_l));
    let tested = Cell::new(0);
    let outcome = TestRunner::new(config).run(&programs, |source| {
        tested.set(tested.get() + u32::from(law(&source)));
        Ok(())
    });
    outcome.unwrap();
    assert!(3 * tested.get() >= cases, "only {} programs counted", tested.get());
}

fn run(source: &str, options: &str) -> Answer {
    answer("run", source, &format!("{STORE} | budget=40 | {options}"))
}

fn kind(answer: &Answer) -> Option<ErrorKind> {
    answer.error.as_ref().map(|error| error.kind)
}

#[test]
fn the_smc_machine_agrees_with_the_rules() {
    for_programs(400, true, |source| {
        let (rules, smc) = (run(source, ""), run(source, "machine=smc"));
        assert_eq!((&rules.value, &rules.store, &rules.error), (&smc.value, &smc.store, &smc.error));
        assert!(smc.steps >= rules.steps);
        rules.error.is_none()
    });
}

/// `text` is left out, since it looks names up where the checker did not. Under `result` a location
/// may have no value yet, which is the only `name` error left.
#[test]
fn a_checked_program_meets_no_type_fault() {
    let toggles = [
        "passing=constant | or=complete",
        "passing=value | or=left",
        "passing=reference | or=right",
        "passing=name | or=parallel",
        "passing=need | or=parallel",
        "passing=result",
        "passing=value-result",
    ];
    for_programs(300, false, |source| {
        let checked = toggles
            .iter()
            .filter(|options| answer("check", source, &format!("{STORE} | {options}")).error.is_none());
        let runs = checked.inspect(|options| {
            let Some(error) = run(source, &format!("{options} | typecheck=dynamic")).error else { return };
            let allowed = matches!(error.kind, ErrorKind::Runtime | ErrorKind::Limit)
                || error.message.contains("has no value yet")
                || (options.contains("=name")
                    && error.message.contains("closest rule, Assignment, needs a variable"));
            assert!(allowed, "{options}: {}", error.message);
        });
        runs.count() > 0
    });
}

/// A `text` formal anywhere makes the machine build `ρ[ρ|V]` as the rules write it.
#[test]
fn keeping_the_whole_environment_equals_cutting_it_down() {
    for_programs(300, false, |source| {
        let body = if source.contains(":=") && answer("check", source, STORE).ty.as_deref() == Some("command")
        {
            "{}; "
        } else {
            "let {} in "
        };
        let under = |formal: &str| {
            run(&format!("{}{source}", body.replace("{}", &format!("unused({formal}) = 0"))), "passing=name")
        };
        let (quick, literal) = (under("const a"), under("text a"));
        if kind(&quick) != Some(ErrorKind::Limit) {
            assert_eq!((quick.summary(), quick.steps), (literal.summary(), literal.steps));
        }
        quick.error.is_none()
    });
}

#[test]
fn every_view_opens_at_any_step_of_any_run() {
    for_programs(60, false, |source| {
        let options = ["or=parallel | passing=need", "scoping=dynamic | or=right | passing=reference"]
            [source.len() % 2];
        let mut query = query(source, &format!("{STORE} | budget=40 | typecheck=dynamic | {options}"));
        let ran = finish(Plotkin.answer("run", &query)).unwrap();
        assert_eq!(finish(stepper::trace(Plotkin.machine(&query).unwrap())), ran);
        let steps = ran.steps.unwrap();
        for step in [0, steps / 3, steps / 2, steps.saturating_sub(1), steps] {
            query.state.set("step", step);
            assert!(finish(Plotkin.view("transitions", &query)).unwrap().blocks.len() >= 3);
            assert!(finish(stepper::steps_view(&Plotkin, &query)).unwrap().blocks.len() >= 3);
        }
        steps > 0
    });
}
