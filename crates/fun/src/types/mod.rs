#![allow(unused)]
use crate::ast::Program;
use semlab_base::{view::View, *};
pub fn infer(program: &Program, query: &Query) -> Result<Answer> {
    Err(Diagnostic::request("Not built."))
}
pub fn check(program: &Program) -> Result<Answer> {
    Err(Diagnostic::request("Not built."))
}
pub fn free_names(program: &Program) -> Result<Answer> {
    Err(Diagnostic::request("Not built."))
}
pub fn inference_view(program: &Program, query: &Query) -> Result<View> {
    Err(Diagnostic::request("Not built."))
}
pub fn derivation_view(program: &Program, query: &Query) -> Result<View> {
    Err(Diagnostic::request("Not built."))
}
