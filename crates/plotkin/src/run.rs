//! Job `run`, and the machine behind `trace` and Steps.

use std::rc::Rc;

use semlab_base::stepper::Machine;
use semlab_base::{Answer, Query, Result};

use crate::rules::Rules;
use crate::setup::Setup;
use crate::smc::{self, Smc};
use crate::views::smc::Beside;
use crate::views::steps::Refused;

pub async fn answer(query: &Query) -> Result<Answer> {
    let setup = prepare(query)?;
    setup.admit()?;
    Ok(if setup.settings.smc {
        Smc::start(setup, query.new_budget()).run().await
    } else {
        Rules::start(setup, query.new_budget()).run().await
    })
}

pub fn machine(query: &Query) -> Result<Box<dyn Machine>> {
    let (setup, budget) = (prepare(query)?, query.new_budget());
    Ok(match setup.admit() {
        Err(fault) => Box::new(Refused { fault, tried: false }),
        Ok(()) if setup.settings.smc => Box::new(Beside { smc: Smc::start(setup, budget), rules: None }),
        Ok(()) => Box::new(Rules::start(setup, budget)),
    })
}

fn prepare(query: &Query) -> Result<Rc<Setup>> {
    let setup = Setup::read(query)?;
    if setup.settings.smc {
        smc::admit(&setup.program)?;
    }
    Ok(setup)
}
