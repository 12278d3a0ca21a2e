//! `fun`, the functional language of Rosu's CS322 notes, and `oo`, which extends it with classes.

pub mod ast;
mod cps;
mod derivation;
mod describe;
mod editor;
mod explore;
pub mod fast;
mod first;
pub mod machine;
mod oo;
mod rule_names;
pub mod runtime;
mod scope;
pub mod settings;
pub mod syntax;
mod types;
mod unbound;
pub mod unit;

use std::rc::Rc;

use semlab_base::describe::Description;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::stepper::Machine;
use semlab_base::view::{Action, Block, Button, View};
use semlab_base::{Answer, Language, Pending, Query, Result};

use crate::ast::Program;
pub use crate::first::FunAtFirst;
pub use crate::oo::Oo;

pub struct Fun;

impl Language for Fun {
    fn describe(&self) -> Description {
        describe::description()
    }

    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        match job {
            "explore" => Box::pin(async { explore::answer(program(query)?, query).await }),
            "cps" => Box::pin(async { cps::answer(&*program(query)?, query).await }),
            _ => FunAtFirst.answer(job, query),
        }
    }

    fn analyze(&self, query: &Query) -> Analysis {
        FunAtFirst.analyze(query)
    }

    fn inspect(&self, query: &Query, offset: u32) -> Inspection {
        FunAtFirst.inspect(query, offset)
    }

    fn machine(&self, query: &Query) -> Result<Box<dyn Machine>> {
        FunAtFirst.machine(query)
    }

    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>> {
        match view {
            "explore" => Box::pin(async { explore::view(program(query)?, query).await }),
            "cps" => Box::pin(async { cps::view(&*program(query)?, query) }),
            _ => FunAtFirst.view(view, query),
        }
    }
}

fn program(query: &Query) -> Result<Rc<Program>> {
    query.parsed(syntax::parse)
}

/// State `of` chooses between the derivation of the value and that of the type.
async fn derivations(
    program: Rc<Program>,
    query: &Query,
    typing_view: fn(&Program, &Query) -> Result<View>,
) -> View {
    let typing = query.state.get("of") == "typing";
    let view = if typing { typing_view(&program, query) } else { derivation::view(program, query).await };
    let mut view = view.unwrap_or_else(|diagnostic| View::new(vec![Block::Problem { diagnostic }]));
    let buttons = vec![
        Button::new("Evaluation", Action::set("of", "").and("open", "")).pressed(!typing),
        Button::new("Typing", Action::set("of", "typing").and("open", "")).pressed(typing),
    ];
    view.blocks.insert(0, Block::Buttons { label: "Derivation of".to_owned(), buttons });
    view
}
