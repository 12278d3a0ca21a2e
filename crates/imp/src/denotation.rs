//! The denotational semantics: a statement means a partial function from states to states, and a
//! loop means the least fixed point of its F. An error says why a meaning is undefined.

use semlab_base::{Diagnostic, ErrorKind, Query, Result, Stk, on_heap};

use crate::ast::{Loop, Program, StmtId, StmtKind};
use crate::big_step::Evaluator;
use crate::state::State;

/// The work allowed for one start state, about a millisecond.
const WORK: u64 = 1_000_000;

/// What the approximations of a loop make of one state.
pub enum Outcome {
    /// F^k(⊥) gives `state` from k = `tests` on, and is undefined before.
    Defined { tests: u64, state: State },
    /// Undefined for every k, because the test or the body is.
    Failed(ErrorKind),
    /// Undefined up to this k, which is as far as the state was followed.
    UndefinedUpTo(u64),
}

pub fn follow(
    program: &Program,
    query: &Query,
    repetition: Loop,
    most_tests: u64,
    mut state: State,
) -> Outcome {
    let evaluator = Evaluator::new(query, query.new_budget());
    let work_floor = evaluator.meter.budget.work_left() - WORK;
    let mut meaning = Meaning { program, evaluator, work_floor };
    let mut passed = 0;
    match on_heap(async |stk| {
        meaning.approximation(stk, repetition, most_tests, &mut state, &mut passed).await
    }) {
        Ok(true) => Outcome::Defined { tests: passed + 1, state },
        Err(error) if error.kind != ErrorKind::Limit => Outcome::Failed(error.kind),
        _ => Outcome::UndefinedUpTo(passed),
    }
}

struct Meaning<'p> {
    program: &'p Program,
    evaluator: Evaluator,
    work_floor: u64,
}

impl Meaning<'_> {
    /// Applies ⟦statement⟧ to a state.
    async fn of(&mut self, stk: &mut Stk, statement: StmtId, state: &mut State) -> Result<()> {
        let program = self.program;
        self.evaluator.visit(program, statement)?;
        if self.evaluator.meter.budget.work_left() < self.work_floor {
            return Err(Diagnostic::unplaced(ErrorKind::Limit, "This start state takes too long to follow."));
        }
        match program.statements[statement].kind {
            StmtKind::Skip => {}
            StmtKind::Assign { target, value, .. } => {
                state.0[target] = Some(self.evaluator.value(program, value, state)?)
            }
            StmtKind::Sequence(first, second) | StmtKind::Do { body: first, again: second } => {
                stk.run(|stk| self.of(stk, first, state)).await?;
                stk.run(|stk| self.of(stk, second, state)).await?;
            }
            StmtKind::Block(content) => stk.run(|stk| self.of(stk, content, state)).await?,
            StmtKind::If { test, then, otherwise } => {
                let branch =
                    if self.evaluator.value(program, test, state)?.is_true() { then } else { otherwise };
                stk.run(|stk| self.of(stk, branch, state)).await?;
            }
            // The least fixed point is the limit of the approximations.
            StmtKind::While(repetition) => {
                self.approximation(stk, repetition, u64::MAX, state, &mut 0).await.map(drop)?
            }
        }
        Ok(())
    }

    /// Applies F^k(⊥) and says whether it is defined; `passed` counts the tests that are true.
    /// F(w)(σ) is σ if the test is false in σ, and w(⟦body⟧σ) if it is true, so each round peels off one F.
    async fn approximation(
        &mut self,
        stk: &mut Stk,
        repetition: Loop,
        k: u64,
        state: &mut State,
        passed: &mut u64,
    ) -> Result<bool> {
        while *passed < k {
            if !self.evaluator.value(self.program, repetition.test, state)?.is_true() {
                return Ok(true);
            }
            *passed += 1;
            stk.run(|stk| self.of(stk, repetition.body, state)).await?;
        }
        Ok(false)
    }
}
