//! `imp`: assignments, conditionals and loops over unbounded integers, with an operational, a
//! denotational and an axiomatic semantics.

mod approximations;
mod ast;
mod big_step;
mod denotation;
mod derivation;
mod describe;
mod editor;
mod fast;
mod hoare;
mod machine;
mod number;
mod state;
mod syntax;
mod uninitialized;

use semlab_base::describe::Description;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::view::View;
use semlab_base::{Answer, Language, Pending, Query, Result, stepper};

pub struct Imp;

impl Language for Imp {
    fn describe(&self) -> Description {
        describe::description()
    }

    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        Box::pin(async move {
            match job {
                "verify" => hoare::answer(query).await,
                "uninitialized" => uninitialized::answer(&*query.parsed(syntax::parse)?),
                _ => fast::run(&*query.parsed(syntax::parse)?, query).await,
            }
        })
    }

    fn analyze(&self, query: &Query) -> Analysis {
        editor::analyze(query)
    }

    fn inspect(&self, query: &Query, offset: u32) -> Inspection {
        editor::inspect(query, offset)
    }

    fn machine(&self, query: &Query) -> Result<Box<dyn stepper::Machine>> {
        let program = query.parsed(syntax::parse)?;
        program.result()?;
        Ok(Box::new(machine::Machine::new(program, query)))
    }

    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>> {
        Box::pin(async move {
            match view {
                "verify" => hoare::view(query).await,
                "denotation" => approximations::view(query).await,
                _ => derivation::view(query).await,
            }
        })
    }
}
