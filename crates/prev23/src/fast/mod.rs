//! The fast path: a register bytecode. Scalars that neither a pointer nor a nested function can
//! reach live in registers; everything else lies in memory as it does for the reference machine.

mod code;
mod compile;
mod conditions;
mod dispatch;
mod expressions;
mod places;
mod services;

use std::rc::Rc;

use semlab_base::{Answer, Query, Result, pause};

use self::dispatch::Processor;
use crate::runtime::{Executable, Runtime};

pub const DEFAULT_BUDGET: u64 = 100_000_000;

/// The work between two pauses.
const SLICE: u64 = 10_000_000;

pub async fn run(executable: Rc<Executable>, query: &Query) -> Result<Answer> {
    let code = compile::compile(&executable)?;
    let mut processor = Processor::new(&code, Runtime::start(executable, query, DEFAULT_BUDGET)?)?;
    let mut work_at_pause = processor.runtime.work.work_left();
    let ending = loop {
        if let Some(ending) = processor.advance().transpose() {
            break ending;
        }
        let work_left = processor.runtime.work.work_left();
        if work_at_pause - work_left > SLICE {
            work_at_pause = work_left;
            pause().await;
        }
    };
    Ok(processor.runtime.answer(ending))
}
