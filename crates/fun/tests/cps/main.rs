//! The transformation to continuation-passing style.
#![cfg(test)]

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semlab_base::{Answer, ErrorKind, Language, Query, Source, finish};
use semlab_fun::Fun;
use semlab_fun::ast::{ExprId, ExprKind, Program};

fn answer(job: &str, source: &str) -> Answer {
    finish(Fun.answer(job, &Query::new("fun", source, 100_000))).unwrap_or_else(Answer::from)
}

fn transformed(source: &str) -> String {
    answer("cps", source).extra["program"].as_str().unwrap().to_owned()
}

fn only_tail_calls(program: &Program, id: ExprId, tail: bool) -> bool {
    let kind = &program[id].kind;
    let part_is_tail = |part: ExprId| match kind {
        ExprKind::Proc { .. } => true,
        ExprKind::If { test, .. } => tail && part != *test,
        ExprKind::Let { body, .. } => tail && part == *body,
        _ => false,
    };
    (tail || !matches!(kind, ExprKind::Call { .. }))
        && kind.parts().into_iter().all(|part| only_tail_calls(program, part, part_is_tail(part)))
}

/// Integer expressions that cannot fail. Few names, so that shadowing is common; two look generated.
fn integer_expression() -> impl Strategy<Value = String> {
    let name = || prop::sample::select(vec!["a", "'k0", "'v0"]);
    let leaf = prop_oneof![(0..9u8).prop_map(|number| number.to_string()), name().prop_map(str::to_owned)];
    leaf.prop_recursive(5, 40, 3, move |inner| {
        let shapes = vec![
            "(A - B)",
            "(A * B + C)",
            "-(A)",
            "f(A)",
            "g(A, B)",
            "car(cdr(list(A, B, C)))",
            "(if not even?(A) and true then B else C)",
            "(let N = A in B)",
            "(let* N = A, a = B in C)",
            "(let f = proc(N) A in f(B) - C)",
            "(proc(N) proc() A)(B)()",
            "(letrec h = proc(n) if n <= 0 then A else 1 + h(n - 1), z = B in h(2) + z)",
        ];
        (prop::sample::select(shapes), name(), [inner.clone(), inner.clone(), inner]).prop_map(
            |(shape, name, parts)| {
                let fill = |hole| match hole {
                    'A'..='C' => parts[hole as usize - 'A' as usize].clone(),
                    'N' => name.to_owned(),
                    other => other.to_string(),
                };
                shape.chars().map(fill).collect()
            },
        )
    })
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(322), failure_persistence: None, ..Config::default() })]

    #[test]
    fn keeps_values_and_leaves_only_tail_calls(body in integer_expression()) {
        let source = format!("let a = 2, 'k0 = 3, 'v0 = 5, f = proc(x) x + 1, g = proc(x, y) x - y in {body}");
        let direct = answer("run", &source).value;
        prop_assert!(direct.is_some());
        prop_assert_eq!(&answer("cps", &source).value, &direct);

        let printed = format!("({})(proc(x) x)", transformed(&source));
        prop_assert_eq!(&answer("run", &printed).value, &direct);
        let program = semlab_fun::syntax::parse(&Source::new(&printed)).unwrap();
        prop_assert!(only_tail_calls(&program, program.root, true));
    }
}

#[test]
fn follows_the_rules_and_reads_well() {
    let programs = [
        "1 + 2",
        "f(x) + g(y)",
        "1 + (let x = f(2) in g(x))",
        "1 + (if p(0) then f(1) else 2)",
        "let 'k0 = 2 : meter second ^ -1 in f('k0)",
        "letrec sum = proc(l) if null?(l) then 0 else car(l) + sum(cdr(l)) in sum(list(1, 2, 3))",
    ];
    insta::assert_snapshot!(
        programs.map(|source| format!("{source}\n=>\n{}\n", transformed(source))).join("\n")
    );
}

#[test]
fn refusals_name_the_construct_and_its_place() {
    let programs = [
        "let x = 0 in 1 + set x = 1",
        "for i := 1 to 3 do i",
        "proc(need x) x",
        "try 1 catch proc(e) e",
        "letrec f = proc() 1, y = f() in y",
    ];
    let report = |source| {
        format!("{source}\n=> {}\n", answer("cps", source).error.unwrap().report(&Source::new(source)))
    };
    insta::assert_snapshot!(programs.map(report).join("\n"));
    assert_eq!(answer("cps", "letrec y = (proc(y) y)(4) in y").value.as_deref(), Some("4"));
}

#[test]
fn deep_programs_work_and_doubling_ones_meet_a_limit() {
    let sum = format!("let f = proc(x) x in {}0", "f(1) + ".repeat(5_000));
    assert_eq!(answer("cps", &sum).value.as_deref(), Some("5000"));
    let doubling = format!("let f = proc(x) x in {}0", "(if true then f(1) else 2) + ".repeat(200));
    assert_eq!(answer("cps", &doubling).error.map(|error| error.kind), Some(ErrorKind::Limit));
}
