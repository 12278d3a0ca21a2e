//! PREV'23, the language of a compiler course at the University of Ljubljana.

mod ast;
mod check;
mod derivation;
mod describe;
mod editor;
mod fast;
mod layout;
mod machine;
mod phases;
mod runtime;
mod syntax;
mod types;

use semlab_base::describe::Description;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::stepper::Machine;
use semlab_base::view::View;
use semlab_base::{Answer, Language, Pending, Query, Result};

use crate::check::Checked;
use crate::machine::Reference;
use crate::runtime::Executable;

/// A tab moves to column 9, 17, 25 and so on.
const TAB_STOP: u32 = 8;

pub struct Prev23;

impl Language for Prev23 {
    fn describe(&self) -> Description {
        describe::description()
    }

    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        Box::pin(async move {
            match job {
                "check" => checked(query).map(|checked| checked.answer()),
                "phases" => phases::answer(&query.source),
                _ => run(query).await,
            }
        })
    }

    fn analyze(&self, query: &Query) -> Analysis {
        editor::analyze(&query.source)
    }

    fn inspect(&self, query: &Query, offset: u32) -> Inspection {
        editor::inspect(&query.source, offset)
    }

    fn machine(&self, query: &Query) -> Result<Box<dyn Machine>> {
        Ok(Box::new(Reference::start(Executable::link(checked(query)?)?, query)?))
    }

    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>> {
        Box::pin(async move {
            match view {
                "phases" => phases::view(&query.source, &query.state),
                _ => Ok(derivation::view(&checked(query)?, &query.state)),
            }
        })
    }
}

fn checked(query: &Query) -> Result<Checked> {
    syntax::parse(&query.source).map(check::check)
}

async fn run(query: &Query) -> Result<Answer> {
    let checked = checked(query)?;
    if checked.first_error().is_some() {
        return Ok(checked.answer());
    }
    fast::run(Executable::link(checked)?, query).await
}
