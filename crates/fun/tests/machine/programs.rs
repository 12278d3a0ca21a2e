//! Random programs, which may well fail.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

pub fn toggles() -> impl Strategy<Value = String> {
    let passing = prop::sample::select(&["value", "reference", "name", "need", "value-result"][..]);
    (prop::sample::select(&["static", "dynamic"][..]), passing)
        .prop_map(|(scoping, passing)| format!("scoping={scoping} passing={passing}"))
}

/// One of `forms`, with its `A` and `B` filled in.
fn filled(forms: &'static [&'static str], parts: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    (prop::sample::select(forms), parts.clone(), parts)
        .prop_map(|(form, a, b)| format!("({})", form.replace('A', &a).replace('B', &b)))
}

pub fn sequential() -> impl Strategy<Value = String> {
    const FORMS: &[&str] = &[
        "A + B",
        "A / B",
        "if A < 2 then B else x",
        "let x = A in B",
        "letrec y = A in B",
        "{ set x = A ; B }",
        "f(x) + A",
        "f(A)",
        "(proc(y) A)(B)",
        "let f = proc(x) A in B",
        "try A catch proc(y) B",
        "throw A",
        "car(list(A, f))",
        "for i := 1 to 2 do set y = A",
        "{ spawn A ; B }",
    ];
    let leaf = prop::sample::select(&["0", "1", "x", "y", "x", "y"][..]).prop_map(str::to_owned);
    let body = leaf.prop_recursive(3, 12, 2, |parts| filled(FORMS, parts));
    body.prop_map(|body| format!("let x = 1, y = 2 in let f = proc(a) {{ set a = a + y ; a + x }} in {body}"))
}

/// Small enough that every schedule can be run on its own.
pub fn threaded() -> impl Strategy<Value = String> {
    const DEEDS: &[&str] = &[
        "set x = x + 1",
        "set y = x",
        "set x = 5",
        "f(y)",
        "acquire lock(1)",
        "{ acquire lock(2) ; acquire lock(1) }",
        "{ acquire lock(1) ; release lock(1) }",
        "release lock(1)",
        "1 / x",
        "spawn set y = 3",
        "letrec t = spawn set x = u, u = 4 in 0",
        "let z = 8 in set f = proc(a) set x = z",
    ];
    let deed = || prop::sample::select(DEEDS);
    (deed(), deed(), deed()).prop_map(|(first, second, own)| {
        format!("let x = 0, y = 0, f = proc(a) set a = 2 in {{ spawn {{ {first} ; {second} }} ; {own} ; list(x, y) }}")
    })
}
