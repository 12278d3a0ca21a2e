//! The operational, denotational and axiomatic semantics agree with each other and with `run`.

use proptest::prelude::*;
use semlab_base::view::Block;
use semlab_base::{ErrorKind, IBig};

use crate::generate::{Operators, config, expression, statement};
use crate::{answer, query, rows, verify, view};

fn start() -> impl Strategy<Value = [i32; 3]> {
    [-4..5, -4..5, -4..5]
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn the_fast_path_equals_the_machine(
        body in statement(Operators::OfStatements, true),
        result in expression(Operators::OfStatements),
        unassigned in prop::sample::select(&["error", "zero"][..]),
        big in prop::sample::select(&["3", "3037000500", "9223372036854775807"][..]),
    ) {
        let query = query(&format!("a = {big} ; b = -2 ; {body} ; {result}")).with("unassigned", unassigned);
        let (fast, reference) = (answer("run", &query), answer("trace", &query));
        prop_assert_eq!((&fast.value, &fast.error), (&reference.value, &reference.error));
        if let Some(error) = fast.error.filter(|error| error.kind == ErrorKind::Name) {
            let warnings = answer("uninitialized", &query).diagnostics;
            prop_assert!(warnings.iter().any(|warning| warning.span == error.span));
        }
    }

    /// The statement is the body of a loop that makes one pass, so that the table of that loop shows its meaning.
    #[test]
    fn the_derivation_and_the_fixed_point_give_the_value_of_run(
        [a, b, c] in start(),
        body in statement(Operators::OfStatements, true),
    ) {
        let pass = format!("{body} ; r = a + 10 * b + 100 * c ; go = 0");
        let query = query(&format!("a = {a} ; b = {b} ; c = {c} ; go = 1 ; while go > 0 or go > 0 * r {{{pass}}} r"));
        let query = query.with("unassigned", "zero");
        let run = answer("run", &query);
        let derivation = view("derivation", &query, &[]);
        let meaning = rows(&view("denotation", &query, &[("samples", "(run)"), ("k", "2")])).remove(0);
        match (run.value, &derivation.blocks[..]) {
            (Some(value), [Block::Rules(tree), ..]) => {
                prop_assume!(value.len() <= 30);
                let (derived, entry) = (format!("→ {value}"), format!("r ↦ {value}"));
                prop_assert!(tree.nodes[0].conclusion.plain().ends_with(&derived));
                prop_assert!(meaning[1].split(", ").any(|shown| shown == entry), "{:?}", meaning);
            }
            (None, [_, Block::Problem { diagnostic }]) => {
                prop_assert_eq!(Some(diagnostic), run.error.as_ref());
                prop_assert_eq!(&meaning[1..], ["⊥", "none: divides by zero"]);
            }
            (value, blocks) => prop_assert!(false, "{:?} but {:?}", value, blocks),
        }
    }

    /// A loop's strongest invariant lists the states in which the run tests it.
    #[test]
    fn hoare_logic_proves_what_run_computes_and_nothing_else(
        [a, b, c] in start(),
        body in statement(Operators::OfStatements, false),
        passes in 0..3,
    ) {
        let value_after = |passes: i32, name: &str| {
            let source = format!("a = {a} ; b = {b} ; c = {c} ; for (i = 0 ; i < {passes} ; i = i + 1) {body} ; {name}");
            answer("run", &query(&source)).value
        };
        let state_after = |passes| {
            let values = ["i", "a", "b", "c"].map(|name| Some(format!("{name} == {}", value_after(passes, name)?)));
            Some(values.into_iter().collect::<Option<Vec<_>>>()?.join(" and "))
        };
        let invariant = (0..=passes).filter_map(state_after).collect::<Vec<_>>().join(" or ");
        let verdict = |postcondition: String| {
            let repetition = format!("for (i = 0 ; i < {passes} ; i = i + 1) invariant {invariant} {body}");
            verify(&format!("{{a == {a} and b == {b} and c == {c}}} {repetition} {{{postcondition}}}")).summary()
        };
        match value_after(passes, "a") {
            Some(value) => {
                prop_assert_eq!(verdict(format!("a == {value}")), "valid");
                prop_assert_eq!(verdict(format!("a == {}", value.parse::<IBig>().unwrap() + IBig::ONE)), "invalid");
            }
            None => prop_assert_eq!(verdict("false".to_owned()), "valid"),
        }
    }
}
