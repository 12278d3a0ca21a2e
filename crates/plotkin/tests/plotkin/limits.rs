//! Deep, long and endless programs, on a stack as small as a browser's.

use semlab_base::{Language, finish, stepper};
use semlab_plotkin::Plotkin;

use crate::{answer, query, run, runs};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(900_000).spawn(test).unwrap().join().unwrap();
}

#[test]
fn deep_programs_run_and_are_drawn() {
    on_small_stack(|| {
        let lets = format!("{}x", "let x = 1 in ".repeat(5_000));
        let modules = format!("{}x = 1", "module M = ".repeat(5_000));
        let functions = format!("{}f()", "let f() = 1 in ".repeat(5_000));
        assert_eq!(run(&lets, ""), "1 in 10001");
        assert_eq!(run(&functions, ""), "1 in 10004");
        assert_eq!(
            answer("run", &format!("rec module N : k : int = private {modules} within k = 1"), "").steps,
            Some(5_005)
        );
        assert_eq!(answer("check", &modules, "").ty.unwrap().len(), 5_000 * 6 + 9);
        let mut middle = query(&lets, "");
        middle.state.set("step", 5_000);
        for view in ["transitions", "derivation"] {
            assert!(format!("{:?}", finish(Plotkin.view(view, &middle)).unwrap()).len() < 200_000);
        }
        assert!(finish(stepper::steps_view(&Plotkin, &middle)).is_ok());
    });
}

#[test]
fn deep_recursion_stays_off_the_host_stack() {
    on_small_stack(|| {
        let down = "let rec f(n) = if n = 0 then 0 else 1 + f(n - 1) in f(10000)";
        for options in ["", "|scoping=dynamic", "|passing=need", "|passing=value"] {
            assert_eq!(answer("run", down, &format!("budget=20000{options}")).value.unwrap(), "10000");
        }
        runs("budget=20000 | passing=name", &[("let rec f(n) = f(n + 1) in f(0)", "limit error")]);
        runs("or=parallel", &[("let rec f(n) : bool = f(n) or f(n) in f(0)", "limit error")]);
    });
}

#[test]
fn what_is_still_reachable_survives_collection() {
    let source = "class C(); private var n = 0 within rec next(need k) = begin n := n + k result n;
        module M = C(); var i = 0;
        procedure p(valresult r) while i < 4000 do (var t = 1; rec f() = t; i := i + f(); r := M.next(t));
        g := 0; p(g)";
    assert_eq!(answer("run", source, "budget=50000").summary(), "g = 4000");
}

#[test]
fn each_limit_is_named() {
    let code = |job, source: &str| answer(job, source, "").error.unwrap().code.unwrap();
    assert_eq!(code("run", "x := 2; while tt do x := x * x"), "number");
    assert_eq!(code("run", &format!("{}1{}", "(".repeat(21_000), ")".repeat(21_000))), "nesting");
    let nested = format!("let rec f() = {}f(){} in f()", "1 + (".repeat(500), ")".repeat(500));
    assert_eq!(answer("run", &nested, "budget=200000").error.unwrap().code, Some("depth"));
    let doubling: String =
        (0..60).map(|n| format!("; class C{}(); module a = C{n}() and module b = C{n}()", n + 1)).collect();
    assert_eq!(code("check", &format!("class C0(); x = 1{doubling}")), "type");
    let symbol = |n: u32| char::from_u32(0x100 + n).unwrap();
    let halving: String = (0..70).map(|n| format!("{} -> {1}{1}\n", symbol(n), symbol(n + 1))).collect();
    assert_eq!(code("run", &format!("grammar\n{halving}{} ->", symbol(70))), "derivation");
}

#[test]
fn the_budget_counts_calls_and_iterations_in_premises_too() {
    let source = "f() = 1; x := 0; while x < 5 do x := x + f()";
    assert_eq!(run(source, "budget=10"), "x = 5 in 13");
    assert_eq!(run(source, "budget=9"), "limit error");
}

#[test]
fn a_small_budget_is_ended_by_its_count_alone() {
    let source = "f(n) = n + 1; x := 0; while x < 20000 or ff do x := f(x)";
    assert_eq!(answer("run", source, "budget=40000").summary(), "x = 20000");
}

#[test]
fn a_text_that_leads_back_to_its_formal_is_seen_to_be_endless() {
    let code = |source, options| answer("run", source, options).error.and_then(|error| error.code);
    for source in [
        "let n = 3; f(text n) = n in f(n - 1)",
        "let a = 1; b = 2; f(text a, text b) = a in f(b, a + 1)",
        "var n = 3; procedure p(text n) n := 1; p(n)",
    ] {
        assert_eq!(code(source, ""), Some("endless"), "{source}");
    }
    // The store, the environment or the other side of an `or` gets these out of the circle.
    for (source, options) in [
        ("var i = 0; f(text n) = n; n = 0; x := f(begin i := i + 1 result if i < 3 then n else 7)", ""),
        ("let k = 3; n = 0; f(text n) = n in f(if k = 0 then 7 else let k = k - 1 in n)", ""),
        ("let b = ff; f(text b : bool) : bool = b or 1 + 1 + 1 + 1 + 1 + 1 + 1 = 7 in f(b)", "or=parallel"),
    ] {
        assert_eq!(code(source, options), None, "{source}");
    }
}
