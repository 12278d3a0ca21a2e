//! Deep, long and greedy programs, on a stack as small as a browser's.

use semlab_base::Language;
use semlab_imp::Imp;

use crate::{answer, query, verify, view};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 * 1024).spawn(test).unwrap().join().unwrap();
}

#[test]
fn deep_programs_work_in_every_job_and_view() {
    on_small_stack(|| {
        let nested =
            |open: &str, close: &str| format!("{}x = x + 1{}", open.repeat(5_000), close.repeat(5_000));
        let sum = format!("x = x{} - 4999", " + 1".repeat(5_000));
        for body in [nested("{", "}"), nested("if true then ", " else skip"), sum] {
            let program = query(&format!("x = 0 ; while x < 1 {body} ; x"));
            assert_eq!(
                ["run", "trace", "uninitialized"].map(|job| answer(job, &program).summary()),
                ["1", "1", "[]"]
            );
            assert!(Imp.analyze(&program).diagnostics.is_empty());
            assert!(["derivation", "denotation"].iter().all(|id| view(id, &program, &[]).blocks.len() > 1));
            assert_eq!(verify(&format!("{{x == 0}} {body} {{x == 1}}")).summary(), "valid");
        }
    });
}

#[test]
fn nested_do_loops_take_linear_time() {
    let body = format!("{}x = 1{}", "do ".repeat(100), " until true invariant x == 1".repeat(100));
    let program = query(&format!("{body} ; x"));
    assert_eq!(
        ["run", "trace", "uninitialized"].map(|job| answer(job, &program).summary()),
        ["1", "1", "[]"]
    );
    assert_eq!(verify(&format!("{{true}} {body} {{x == 1}}")).summary(), "valid");
}

#[test]
fn greedy_programs_meet_a_named_limit() {
    let copies: String = (0..400).map(|index| format!("y{index} = x + {index} ; ")).collect();
    for (source, limit) in [
        ("x = 2 ; while true x = x * x ; x".to_owned(), "number"),
        (format!("x = 2 ; for (i = 0 ; i < 19 ; i = i + 1) x = x * x ; {copies} 0"), "state"),
        (format!("skip ; {}1{}", "(".repeat(21_000), ")".repeat(21_000)), "nesting"),
    ] {
        for job in ["run", "trace"] {
            assert_eq!(answer(job, &query(&source)).error.unwrap().code, Some(limit));
        }
    }
}
