//! Job `run`, and the machine behind `trace` and Steps.

use std::cell::RefCell;
use std::rc::Rc;

use semlab_base::stepper::Machine;
use semlab_base::{Answer, Query, Result};

use crate::ast::Program;
use crate::rules::Rules;
use crate::settings::{Settings, budget};
use crate::setup::Setup;
use crate::smc::{self, Smc};
use crate::views::smc::Beside;
use crate::views::steps::Refused;
use crate::{syntax, systems};

/// What the 64 runs of `compare` share.
struct Shared {
    program: Rc<Program>,
    answers: RefCell<Vec<(Settings, Result<Answer>)>>,
}

pub async fn answer(query: &Query) -> Result<Answer> {
    let neutral = query.clone().with("scoping", "").with("passing", "").with("or", "");
    if let Some(kind) = systems::Kind::of(&query.source) {
        let answer = neutral.cached("run", async { Ok(systems::answer(kind, "run", query).await) }).await?;
        return Result::clone(&answer);
    }
    let parse = async {
        Ok(syntax::parse(&query.source)
            .map(|program| Shared { program: Rc::new(program), answers: RefCell::default() }))
    };
    let shared = neutral.cached("run", parse).await?;
    let shared = (*shared).as_ref().map_err(Clone::clone)?;
    let settings = Settings::read(&query.options).relevant_to(&shared.program);
    if let Some((_, answer)) = shared.answers.borrow().iter().find(|(known, _)| *known == settings) {
        return answer.clone();
    }
    let answer = run(shared.program.clone(), query).await;
    shared.answers.borrow_mut().push((settings, answer.clone()));
    answer
}

async fn run(program: Rc<Program>, query: &Query) -> Result<Answer> {
    let setup = prepare(program, query)?;
    setup.admit()?;
    let budget = budget(query.budget, &setup.program)?;
    Ok(if setup.settings.smc {
        Smc::start(setup, budget).run().await
    } else {
        Rules::start(setup, budget).run().await
    })
}

pub fn machine(query: &Query) -> Result<Box<dyn Machine>> {
    let setup = prepare(Rc::new(syntax::parse(&query.source)?), query)?;
    let budget = budget(query.budget, &setup.program)?;
    Ok(match setup.admit() {
        Err(fault) => Box::new(Refused { fault, tried: false }),
        Ok(()) if setup.settings.smc => Box::new(Beside { smc: Smc::start(setup, budget), rules: None }),
        Ok(()) => Box::new(Rules::start(setup, budget)),
    })
}

fn prepare(program: Rc<Program>, query: &Query) -> Result<Rc<Setup>> {
    let setup = Setup::new(program, query)?;
    if setup.settings.smc {
        smc::admit(&setup.program)?;
    }
    Ok(setup)
}
