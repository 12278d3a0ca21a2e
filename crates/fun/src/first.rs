//! As much of `fun` as a first visit needs. A module that holds only this leaves the rest of the
//! crate out, which keeps the first download small.

use semlab_base::describe::Description;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::stepper::Machine;
use semlab_base::view::View;
use semlab_base::{Answer, Language, Pending, Query, Result};

use crate::{derivations, describe, editor, fast, machine, program, types};

pub struct FunAtFirst;

impl Language for FunAtFirst {
    fn describe(&self) -> Description {
        describe::at_first()
    }

    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        Box::pin(async move {
            let program = program(query)?;
            match job {
                "infer" => types::infer(&program, query),
                "check" => types::check(&program),
                "free-names" => types::free_names(&program),
                _ => fast::run(program, query).await,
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
        machine::start(program(query)?, query)
    }

    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>> {
        Box::pin(async move {
            let program = program(query)?;
            match view {
                "types" => types::inference_view(&program, query),
                _ => Ok(derivations(program, query, types::derivation_view).await),
            }
        })
    }
}
