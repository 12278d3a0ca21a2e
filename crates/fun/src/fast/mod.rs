#![allow(unused)]
use crate::ast::Program;
use semlab_base::{view::View, *};
pub const DEFAULT_BUDGET: u64 = 10_000_000;
pub async fn run(program: std::rc::Rc<Program>, query: &Query) -> Result<Answer> {
    crate::machine::run(program, query).await
}
