//! What the reference machine and the fast path share, so that their answers and errors are the same.
//!
//! # The budget
//! One unit is spent, and a refusal is placed at the expression named:
//! - at a **call**, once the callee is checked and the arguments are passed, just before the body;
//! - at a **handler's call**, once the handler is checked, just before its body (placed at the `try`);
//! - at each **round of a `while`**, once the test has given `true`, just before the body.
//!
//! # Work
//! Between two such units a program can still take arbitrarily long, so an evaluator also charges
//! work, about one unit for each nanosecond that it takes:
//! - `operate` charges for arithmetic on quantities. Plain integers that fit a machine word need not
//!   go through it;
//! - every piece of code that runs is charged by its length: a procedure's body, a loop's test and
//!   body, and a thunk each time it is forced. That bounds long bodies and chains of by-name arguments;
//! - collecting garbage is charged by what it visits.
//!
//! Evaluators differ in speed, so they run out of work, or of memory, at different places. Of such
//! errors only the kind and the code agree.

pub mod fault;
mod print;
mod quantity;

pub use print::{Brief, Kind, Look, brief, print};
pub use quantity::{Computed, Number, Quantity, operate};

/// What a division by zero throws.
pub const DIVISION_BY_ZERO: i64 = -1;
