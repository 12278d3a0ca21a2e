//! `bc`, the CS322 course project: a statically scoped variant of GNU bc over exact rationals.

mod ast;
mod describe;
mod editor;
mod machine;
mod number;
mod syntax;

use semlab_base::describe::Description;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::stepper::{self, Machine};
use semlab_base::view::View;
use semlab_base::{Answer, Diagnostic, Language, Pending, Query, Result};

pub struct Bc;

impl Language for Bc {
    fn describe(&self) -> Description {
        describe::description()
    }

    fn answer<'a>(&'a self, _job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        Box::pin(async { Ok(Answer { steps: None, ..stepper::trace(self.machine(query)?).await }) })
    }

    fn analyze(&self, query: &Query) -> Analysis {
        editor::analyze(query)
    }

    fn inspect(&self, query: &Query, offset: u32) -> Inspection {
        editor::inspect(query, offset)
    }

    fn machine(&self, query: &Query) -> Result<Box<dyn Machine>> {
        let program = query.parsed(|source| syntax::lower(syntax::GRAMMAR.parse(source).tree()?))?;
        Ok(Box::new(machine::State::new(program, query)))
    }

    fn view<'a>(&'a self, view: &'a str, _query: &'a Query) -> Pending<'a, Result<View>> {
        Box::pin(async move { Err(Diagnostic::request(format!("`bc` has no view `{view}`."))) })
    }
}
