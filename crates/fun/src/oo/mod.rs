//! `oo`: classes on top of `fun`. It has its own grammar and checker, and runs on `fun`'s machine.

mod advice;
mod check;
pub mod classes;
mod derivation;
mod describe;
mod editor;
pub mod fault;
mod lower;

mod types;

use std::rc::Rc;

use semlab_base::describe::Description;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::stepper::Machine;
use semlab_base::view::View;
use semlab_base::{Answer, Language, Pending, Query, Result};

use crate::ast::Program;

pub struct Oo;

impl Language for Oo {
    fn describe(&self) -> Description {
        describe::description()
    }

    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        Box::pin(async move {
            let program = program(query)?;
            match job {
                "check" => check::check(&program).answer(),
                _ => crate::fast::run(program, query).await,
            }
        })
    }

    fn analyze(&self, query: &Query) -> Analysis {
        editor::analyze(query)
    }

    fn inspect(&self, query: &Query, offset: u32) -> Inspection {
        editor::inspect(query, offset)
    }

    fn machine(&self, query: &Query) -> Result<Box<dyn Machine>> {
        crate::machine::start(program(query)?, query)
    }

    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>> {
        Box::pin(async move {
            let program = program(query)?;
            match view {
                "classes" => Ok(derivation::hierarchy_view(&program)),
                _ => Ok(crate::derivations(program, query, derivation::typing_view).await),
            }
        })
    }
}

fn program(query: &Query) -> Result<Rc<Program>> {
    query.parsed(|source| lower::lower(advice::GRAMMAR.parse(source).tree()?))
}
