//! The fast path equals the reference machine, on random well-typed programs.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use semlab_base::{ErrorKind, Query};

use crate::{query, run_query};

type Text = BoxedStrategy<String>;

fn one_of(options: &'static [&'static str]) -> Text {
    prop::sample::select(options).prop_map(str::to_owned).boxed()
}

/// Fills the holes `$1`, `$2` and `$3` of one of the forms.
fn filled(forms: &'static [&'static str], first: &Text, second: &Text, third: &Text) -> Text {
    (one_of(forms), first.clone(), second.clone(), third.clone())
        .prop_map(|(form, first, second, third)| {
            form.replace("$1", &first).replace("$2", &second).replace("$3", &third)
        })
        .boxed()
}

/// Every function has `n`, `x`, `y` and `l` in sight, as its own or through a static link.
fn integer() -> Text {
    let leaf = prop_oneof![
        4 => one_of(&["n", "x", "y", "g", "p^", "l[1]", "r.last", "h^.first", "(c : int)", "(p : int)", "(getChar() : int)"]),
        3 => (-3..7).prop_map(|number| format!("({number})")),
        1 => one_of(&["9223372036854775807", "(-9223372036854775808)", "4294967296", "300"]),
    ];
    let forms = &[
        "($1 + $2)",
        "($1 - $2)",
        "($1 * $2)",
        "($1 / (2 * $2 + 1))",
        "($1 % 5)",
        "($1 / 3)",
        "(-$1)",
        "(($1 : char) : int)",
        "a[small($1)]",
        "l[small($1)]",
        "h^.cells[small($1)][small($2) / 2]",
        "r.cells[1][small($1)]",
        "helper($1, $2)",
        "(^r.cells[$1][$2] : int)",
        "inner($1)",
    ];
    leaf.prop_recursive(3, 12, 2, |part| filled(forms, &part, &part, &part)).boxed()
}

fn condition() -> Text {
    let forms = &[
        "$1 < $2",
        "$1 <= $2",
        "$1 > $2",
        "$1 >= $2",
        "$1 == $2",
        "$1 != $2",
        "c < ($1 : char)",
        "b",
        "p == ^g",
    ];
    let leaf = filled(forms, &integer(), &integer(), &one_of(&[""]));
    leaf.prop_recursive(2, 4, 2, |part| {
        filled(
            &["$1 & $2", "($1 | $2)", "!($1)", "!($1) & !($2)", "(!($1) | !($2))", "($1) == ($2)"],
            &part,
            &part,
            &part,
        )
    })
    .boxed()
}

fn statement() -> Text {
    let safe = &[
        "x = $1",
        "y = $1",
        "n = $1",
        "g = $1",
        "p^ = $1",
        "putInt($1)",
        "b = $3",
        "c = ($1 : char)",
        "a[small($1)] = $2",
        "l[small($1)] = $2",
        "h^.cells[small($1)][1] = $2",
        "r.cells[small($1)][small($2) / 2] = x",
        "p = ^a[small($1)]",
        "p = new(int)",
        "p = (^c : ^int)",
        "x = helper(y, x)",
        "$1",
    ];
    let risky = &[
        "p = ^x",
        "p = ^n",
        "p = ^l[$1]",
        "del(p)",
        "del(h)",
        "a[$1] = $2",
        "x = l[$1]",
        "y = h^.cells[$1][0]",
        "y = $1 % $2",
        "p = ((p : int) + $1 : ^int)",
        "exit()",
    ];
    let simple = |forms| filled(forms, &integer(), &integer(), &condition());
    let forms = &[
        "{ $1; $2 }",
        "{ $1; $2; $1 }",
        "if $3 then { $1 }",
        "if $3 then { $1 } else $2",
        "let var x: int, l: [4]int; in { $1; $2 }",
        "let var i: int; in while i < 3 do { i = i + 1; $1 }",
        "let fun local(y: int): void = { $1; none }; in { local(x); $2; local(2) }",
    ];
    prop_oneof![9 => simple(safe), 1 => simple(risky)]
        .prop_recursive(3, 16, 3, |part| filled(forms, &part, &part, &condition()))
        .boxed()
}

const PROGRAM: &[&str] = &["
    typ table = {first: int, cells: [4][2]int, last: int};
    var g: int, b: bool, c: char, p: ^int, a: [4]int, r: table, h: ^table, depth: int;
    fun putInt(n: int): void, getChar(): char, exit(): void, small(n: int): int = (n % 4 + 4) % 4;
    fun helper(n: int, y: int): int = let var x: int, l: [4]int; fun inner(n: int): int = n + 1; in {
      depth = depth + 1; if depth < 2 then $1; depth = depth - 1; x + y
    };
    fun main(): int = let
      var n: int, x: int, y: int, l: [4]int;
      fun inner(y: int): int = { depth = depth + 1; if depth < 2 then $2; depth = depth - 1; y };
    in {
      p = ^g; h = new(table); x = 2; y = -5;
      $3; putInt(inner(1)); putInt(helper(2, 3));
      putInt(g); putInt(n); putInt(l[0] + l[1] * 3 + l[2] * 5 + l[3] * 7); putInt(a[0] + a[1] * 3 + a[2] * 5 + a[3] * 7);
      x * 31 + y
    };"];

#[test]
fn both_machines_give_the_same_value_output_and_error() {
    let config = Config {
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        max_shrink_iters: 50,
        cases: 150,
        ..Config::default()
    };
    let cases = config.cases as usize;
    let finished = std::cell::Cell::new(0);
    let programs = (
        filled(PROGRAM, &statement(), &statement(), &statement()),
        prop_oneof![1 => 0..40_u64, 7 => Just(1_000)],
    );
    let outcome = TestRunner::new(config).run(&programs, |(source, budget)| {
        let answer = run_query(&Query { budget, ..query(&source).with("stdin", "input") });
        finished.set(finished.get() + usize::from(answer.value.is_some()));
        prop_assert!(
            answer.error.is_none_or(|error| matches!(error.kind, ErrorKind::Runtime | ErrorKind::Limit))
        );
        Ok(())
    });
    outcome.unwrap();
    // The programs must neither all fail early nor all go well.
    assert!((cases / 3..cases * 19 / 20).contains(&finished.get()), "{} of {cases} finish", finished.get());
}
