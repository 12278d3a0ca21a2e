//! Seeded generators of program text.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

pub const NAMES: [&str; 3] = ["a", "b", "c"];

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Which operators an expression may use.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Operators {
    /// Products and quotients have a number on the right.
    Linear,
    OfStatements,
    OfAssertions,
}

pub fn expression(operators: Operators) -> BoxedStrategy<String> {
    let leaf = prop_oneof![2 => select(&NAMES[..]).prop_map(str::to_owned), 1 => (0..6_u8).prop_map(|number| number.to_string())];
    let grow = move |inner: BoxedStrategy<String>| {
        let pair = |signs: &'static [&str]| {
            (inner.clone(), select(signs), inner.clone())
                .prop_map(|(left, sign, right)| format!("({left} {sign} {right})"))
        };
        let scaled = (inner.clone(), select(&["*", "/", "/ -"][..]), 2..6);
        let mut forms = vec![
            (3, pair(&["+", "-"]).boxed()),
            (2, scaled.prop_map(|(left, sign, number)| format!("({left} {sign} {number})")).boxed()),
        ];
        if operators >= Operators::OfStatements {
            forms.push((3, pair(&["*", "*", "/"]).boxed()));
        }
        if operators == Operators::OfAssertions {
            forms.extend([
                (2, pair(&["^"]).boxed()),
                (1, inner.prop_map(|operand| format!("({operand}!)")).boxed()),
            ]);
        }
        prop::strategy::Union::new_weighted(forms)
    };
    leaf.prop_recursive(2, 5, 2, grow).boxed()
}

pub fn condition(operators: Operators) -> BoxedStrategy<String> {
    let comparison =
        (expression(operators), select(&["==", "!=", "<", "<=", ">", ">="][..]), expression(operators));
    let leaf = prop_oneof![
        6 => comparison.prop_map(|(left, sign, right)| format!("{left} {sign} {right}")),
        1 => (select(&["even?", "zero?"][..]), expression(operators)).prop_map(|(test, operand)| format!("{test}({operand})")),
    ];
    let grow = |inner: BoxedStrategy<String>| {
        (inner.clone(), select(&["and", "and", "or", "and not", "or not"][..]), inner)
            .prop_map(|(left, sign, right)| format!("({left} {sign} {right})"))
    };
    leaf.prop_recursive(2, 3, 2, grow).boxed()
}

/// With `loops`, each loop has a counter of its own that makes it end.
pub fn statement(operators: Operators, loops: bool) -> BoxedStrategy<String> {
    let assignment =
        (select(&NAMES[..]), expression(operators)).prop_map(|(name, value)| format!("{name} = {value}"));
    let grow = move |inner: BoxedStrategy<String>| {
        let forms = if loops { 0..6 } else { 0..3 };
        (forms, condition(operators), inner.clone(), inner).prop_map(|(form, test, first, second)| {
            let counter = format!("i{}", first.len() + second.len());
            match form {
                0 | 1 => format!("{{{first} ; {second}}}"),
                2 => format!("if {test} then {first} else {second}"),
                3 => format!("for ({counter} = 0 ; {counter} < 2 ; {counter} = {counter} + 1) {first}"),
                4 => format!(
                    "({counter} = 2 ; while {counter} > 0 and {test} ({first} ; {counter} = {counter} - 1))"
                ),
                _ => format!(
                    "({counter} = 0 ; do ({first} ; {counter} = {counter} + 1) until {counter} > 1 or {test})"
                ),
            }
        })
    };
    prop_oneof![9 => assignment, 1 => Just("skip".to_owned())].prop_recursive(3, 6, 2, grow).boxed()
}
