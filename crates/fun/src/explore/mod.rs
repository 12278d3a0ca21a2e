#![allow(unused)]
use crate::ast::Program;
use semlab_base::{view::View, *};
pub const DEFAULT_BUDGET: u64 = 1_000_000;
pub async fn answer(program: std::rc::Rc<Program>, query: &Query) -> Result<Answer> {
    Err(Diagnostic::request("Not built."))
}
pub async fn view(program: std::rc::Rc<Program>, query: &Query) -> Result<View> {
    Err(Diagnostic::request("Not built."))
}
