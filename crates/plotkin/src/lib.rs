//! `plotkin`, the languages and transition systems of Plotkin's "A Structural Approach to
//! Operational Semantics".

mod ast;
mod check;
mod constant;
mod describe;
mod editor;
mod persistent;
mod rules;
mod run;
mod settings;
mod setup;
mod show;
mod smc;
mod syntax;
mod systems;
mod types;
mod views;

use semlab_base::describe::Description;
use semlab_base::editor::{Analysis, Inspection};
use semlab_base::stepper::Machine;
use semlab_base::view::{Block, View};
use semlab_base::{Answer, ErrorKind, Language, Pending, Query, Result};

use crate::settings::Settings;
use crate::setup::Setup;

pub struct Plotkin;

impl Language for Plotkin {
    fn describe(&self) -> Description {
        describe::description()
    }

    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>> {
        Box::pin(async move {
            match (job, systems::Kind::of(&query.source)) {
                (_, Some(kind)) => systems::answer(kind, job, query).await,
                ("run", None) => run::answer(query).await,
                ("check", None) => {
                    let setup = Setup::read(query)?;
                    setup.checked.first_fault()?;
                    Ok(Answer::of_type(setup.checked.types.whole(setup.checked.ty, &setup.program.names)?))
                }
                ("free-names", None) => Ok(Answer::of_value(free_names(&*Setup::read(query)?))),
                _ => Err(Setup::read(query)
                    .err()
                    .filter(|error| error.kind == ErrorKind::Limit)
                    .unwrap_or_else(systems::not_a_net)),
            }
        })
    }

    fn idle_toggles(&self, query: &Query) -> Vec<&'static str> {
        match systems::Kind::of(&query.source) {
            Some(_) => describe::OPTIONS.iter().map(|option| option.id).collect(),
            None => query
                .parsed(syntax::parse)
                .map(|program| Settings::read(&query.options).idle_toggles(&program))
                .unwrap_or_default(),
        }
    }

    fn analyze(&self, query: &Query) -> Analysis {
        match systems::Kind::of(&query.source) {
            Some(kind) => systems::analyze(kind, query),
            None => editor::analyze(query),
        }
    }

    fn inspect(&self, query: &Query, offset: u32) -> Inspection {
        match systems::Kind::of(&query.source) {
            Some(kind) => systems::inspect(kind, query, offset),
            None => editor::inspect(query, offset),
        }
    }

    fn machine(&self, query: &Query) -> Result<Box<dyn Machine>> {
        match systems::Kind::of(&query.source) {
            Some(kind) => systems::machine(kind, query),
            None => run::machine(query),
        }
    }

    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>> {
        Box::pin(async move {
            match (view, systems::Kind::of(&query.source)) {
                (describe::CHOOSE | describe::CASES, Some(kind)) => systems::view(kind, view, query).await,
                (describe::TRANSITIONS, None) => views::transitions::view(query).await,
                (describe::TYPING, None) => views::typing::view(query),
                (describe::SMC, None) => views::smc::view(query).await,
                _ => Ok(View::new(vec![Block::paragraph("This view does not apply to this kind of text.")])),
            }
        })
    }
}

fn free_names(setup: &Setup) -> String {
    let symbols = setup.checked.free_names(setup.program.root);
    let mut names: Vec<&str> = symbols.iter().map(|symbol| setup.program.name(*symbol)).collect();
    names.sort_unstable();
    format!("[{}]", names.join(", "))
}
