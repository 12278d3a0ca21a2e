#![allow(unused)]
use crate::ast::Program;
use semlab_base::{view::View, *};
pub async fn view(program: std::rc::Rc<Program>, query: &Query) -> Result<View> {
    Err(Diagnostic::request("Not built."))
}
