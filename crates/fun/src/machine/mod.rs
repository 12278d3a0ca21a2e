#![allow(unused)]
use crate::ast::Program;
use semlab_base::{view::View, *};
pub const DEFAULT_BUDGET: u64 = 1_100_000;
pub fn start(program: std::rc::Rc<Program>, query: &Query) -> Result<Box<dyn stepper::Machine>> {
    Err(Diagnostic::request("Not built."))
}
/// Job `run` on the reference machine.
pub async fn run(program: std::rc::Rc<Program>, query: &Query) -> Result<Answer> {
    Err(Diagnostic::request("Not built."))
}
