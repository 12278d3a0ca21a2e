#![allow(unused)]
use semlab_base::{describe::*, editor::*, view::View, *};
pub struct Imp;
impl Language for Imp {
    fn describe(&self) -> Description {
        let editing = Editing { line_comment: "---", keywords: &[], indent_after: &[], align: &[] };
        Description {
            id: "imp",
            summary: "",
            extension: "imp",
            jobs: &[],
            options: &[],
            views: &[],
            panels: &[],
            editing,
            examples: vec![],
        }
    }
    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        Box::pin(async { Err(Diagnostic::request("Not built.")) })
    }
    fn analyze(&self, query: &Query) -> Analysis {
        Analysis::default()
    }
    fn inspect(&self, query: &Query, offset: u32) -> Inspection {
        Inspection::default()
    }
    fn machine(&self, query: &Query) -> Result<Box<dyn stepper::Machine>> {
        Err(Diagnostic::request("Not built."))
    }
    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>> {
        Box::pin(async { Err(Diagnostic::request("Not built.")) })
    }
}
