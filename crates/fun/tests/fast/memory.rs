//! A loop that keeps nothing takes constant memory. The allocator counts what each thread holds.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use semlab_base::Query;

use crate::{outcome, query};

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request goes to the system's allocator unchanged.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        PEAK.set(PEAK.get().max(HELD.get()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// `ROUNDS` in the program stands for the length of its loop.
#[track_caller]
fn check_constant(program: &str, toggle: impl Fn(Query) -> Query) {
    let [short, long] = ["50000", "300000"].map(|rounds| {
        let query = toggle(query(&program.replace("ROUNDS", rounds)));
        let before = HELD.get();
        PEAK.set(before);
        assert_eq!(outcome(&query), "1");
        PEAK.get() - before
    });
    assert!(long <= short + short / 2 + 1_500_000, "{short} bytes grew to {long}");
}

#[test]
fn cyclic_garbage_is_collected() {
    let program = "for i := 1 to ROUNDS do
        letrec even = proc(n) odd(n), odd = proc(n) even(n), ring = 0 in set ring = list(proc() ring, even)";
    check_constant(program, |query| query);
    check_constant(program, |query| query.with("scoping", "dynamic"));
}

#[test]
fn big_numbers_are_collected() {
    check_constant("for i := 1 to ROUNDS do 18446744073709551616 + i", |query| query);
}

#[test]
fn tail_calls_take_no_memory() {
    let program = "letrec peek = proc() n, down = proc(n) if n == 0 then 1 else down(n - 1) in down(ROUNDS)";
    for mode in ["value", "name", "need", "value-result"] {
        check_constant(program, |query| query.with("scoping", "dynamic").with("passing", mode));
    }
}

#[test]
fn forcing_a_name_in_tail_position_takes_no_memory() {
    let program = "let choose = proc(test, name a, name b) if test then a else b in
        letrec down = proc(n) choose(n == 0, 1, down(n - 1)) in down(ROUNDS)";
    check_constant(program, |query| query);
}

#[test]
fn a_forced_thunk_lets_go_of_its_environment() {
    let program =
        "letrec less = proc(n) n - 1, down = proc(n) if n == 0 then 1 else down(less(n)) in down(ROUNDS)";
    check_constant(program, |query| query.with("passing", "need"));
}
