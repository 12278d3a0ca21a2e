//! What every language shares. This crate knows no language and does no I/O.

mod answer;
mod budget;
mod cache;
mod console;
pub mod describe;
mod diagnostic;
pub mod editor;
pub mod gallery;
mod language;
pub mod limits;
mod query;
mod recursion;
mod shared_vec;
mod slice;
mod source;
pub mod stepper;
pub mod view;
pub mod words;

pub use answer::{Answer, Output};
pub use budget::{Arithmetic, Budget};
pub use cache::Cache;
pub use console::Console;
pub use dashu_int::{IBig, UBig, ops as number_ops};
pub use dashu_ratio::RBig;
pub use diagnostic::{Diagnostic, ErrorKind, Label, Result, Severity};
pub use language::Language;
pub use query::{Channel, Options, Query, Terminal};
pub use recursion::{Stk, on_heap};
pub use serde_json::{Value as Json, json};
pub use shared_vec::SharedVec;
pub use slice::{Pending, finish, pause, poll_once};
pub use source::{Position, Source, Span};
