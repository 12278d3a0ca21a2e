//! Finds the names that may be read before they are assigned. Nothing runs.

use std::collections::BTreeSet;

use semlab_base::{Answer, Diagnostic, ErrorKind, Result, Stk, on_heap};

use crate::ast::{ExprId, Loop, NameId, Program, StmtId, StmtKind};
use crate::state::with_advice;

const MOST_WARNINGS: usize = 50;

pub fn answer(program: &Program) -> Result<Answer> {
    let reads = doubtful_reads(program)?;
    let names: BTreeSet<&str> = reads.iter().map(|(_, name)| program.names[*name].as_str()).collect();
    let value = format!("[{}]", Vec::from_iter(names).join(", "));
    Ok(Answer { diagnostics: warnings(program, &reads), ..Answer::of_value(value) })
}

pub fn warnings(program: &Program, reads: &[(ExprId, NameId)]) -> Vec<Diagnostic> {
    let warning = |&(place, name): &(ExprId, NameId)| {
        let message = format!("`{}` may be read here before anything is assigned to it.", program.name(name));
        let problem = Diagnostic::new(ErrorKind::Name, program.expressions[place].span, message);
        with_advice(program, name, problem.code("uninitialized").warning())
    };
    reads.iter().take(MOST_WARNINGS).map(warning).collect()
}

/// Each read of a name that is not surely assigned, in the order of the walk.
pub fn doubtful_reads(program: &Program) -> Result<Vec<(ExprId, NameId)>> {
    let result = program.result()?;
    let mut walk =
        Walk { program, sure: vec![false; program.names.len()], added: Vec::new(), reads: Vec::new() };
    on_heap(async |stk| walk.statement(stk, program.body).await);
    walk.expression(result);
    Ok(walk.reads)
}

struct Walk<'p> {
    program: &'p Program,
    /// The names that are surely assigned.
    sure: Vec<bool>,
    /// The same in the order of their arrival, so that a branch can be undone without a copy.
    added: Vec<NameId>,
    reads: Vec<(ExprId, NameId)>,
}

impl Walk<'_> {
    fn expression(&mut self, expression: ExprId) {
        self.reads.extend(self.program.reads(expression).filter(|(_, name)| !self.sure[*name]));
    }

    fn add(&mut self, name: NameId) {
        if !std::mem::replace(&mut self.sure[name], true) {
            self.added.push(name);
        }
    }

    async fn statement(&mut self, stk: &mut Stk, statement: StmtId) {
        match self.program.statements[statement].kind {
            StmtKind::Skip => {}
            StmtKind::Assign { target, value, .. } => {
                self.expression(value);
                self.add(target);
            }
            StmtKind::Sequence(first, second) => {
                stk.run(|stk| self.statement(stk, first)).await;
                stk.run(|stk| self.statement(stk, second)).await;
            }
            StmtKind::Block(content) => stk.run(|stk| self.statement(stk, content)).await,
            StmtKind::If { test, then, otherwise } => {
                self.expression(test);
                let in_then = self.perhaps(stk, then).await;
                let in_otherwise = self.perhaps(stk, otherwise).await;
                in_then.intersection(&in_otherwise).for_each(|name| self.add(*name));
            }
            StmtKind::While(Loop { test, body, .. }) => {
                self.expression(test);
                self.perhaps(stk, body).await;
            }
            // Later passes through the body know at least as much as the first.
            StmtKind::Do { body, again } => {
                stk.run(|stk| self.statement(stk, body)).await;
                self.program.as_loop(again).into_iter().for_each(|again| self.expression(again.test));
            }
        }
    }

    /// Walks a statement that may not run, and gives the names that it would make sure.
    async fn perhaps(&mut self, stk: &mut Stk, statement: StmtId) -> BTreeSet<NameId> {
        let before = self.added.len();
        stk.run(|stk| self.statement(stk, statement)).await;
        self.added.drain(before..).inspect(|name| self.sure[*name] = false).collect()
    }
}
