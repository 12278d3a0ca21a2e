#![allow(unused)]
use crate::ast::Program;
use semlab_base::{view::View, *};
pub async fn answer(program: &Program, query: &Query) -> Result<Answer> {
    Err(Diagnostic::request("Not built."))
}
pub fn view(program: &Program, query: &Query) -> Result<View> {
    Err(Diagnostic::request("Not built."))
}
