//! The big-step semantics as a function: from a phrase and a state to a value or a state.

use semlab_base::{Budget, Query, Result, pause};

use crate::ast::{ExprId, ExprKind, Loop, Program, StmtId, StmtKind};
use crate::number::{Meter, Number};
use crate::state::{State, Unassigned};

const WORK_OF_RULE: u64 = 40;

#[derive(Clone)]
pub struct Evaluator {
    pub unassigned: Unassigned,
    pub meter: Meter,
    /// The values of the parts whose operator is still to be applied, with the parts.
    pub operands: Vec<(ExprId, Number)>,
}

impl Evaluator {
    pub fn new(query: &Query, budget: Budget) -> Self {
        Self { unassigned: Unassigned::chosen_in(query), meter: Meter::new(budget), operands: Vec::new() }
    }

    pub fn take_operand(&mut self) -> Number {
        self.operands.pop().map_or(Number::ZERO, |(_, value)| value)
    }

    /// Evaluates one part of an expression, whose operands have been evaluated.
    pub fn evaluate_part(&mut self, program: &Program, part: ExprId, state: &State) -> Result<()> {
        let value = match program.expressions[part].kind {
            ExprKind::Number(ref number) => number.clone(),
            ExprKind::Truth(truth) => truth.into(),
            ExprKind::Name(name) => match &state.0[name] {
                Some(value) => value.clone(),
                None => self.unassigned.read(program, part, name)?,
            },
            ExprKind::Unary(..) => {
                let operand = self.take_operand();
                self.meter.apply(program, part, &operand, &operand)?
            }
            ExprKind::Binary(..) => {
                let (right, left) = (self.take_operand(), self.take_operand());
                self.meter.apply(program, part, &left, &right)?
            }
        };
        self.operands.push((part, value));
        let audited = self.meter.audit(state.numbers().chain(self.operands.iter().map(|(_, value)| value)));
        audited
            .and_then(|()| self.meter.budget.charge(WORK_OF_RULE))
            .map_err(|error| error.at(program.expressions[part].span))
    }

    pub fn value(&mut self, program: &Program, expression: ExprId, state: &State) -> Result<Number> {
        program.parts(expression).try_for_each(|part| self.evaluate_part(program, part, state))?;
        Ok(self.take_operand())
    }

    /// Pays for looking at a statement.
    pub fn visit(&mut self, program: &Program, statement: StmtId) -> Result<()> {
        self.meter.budget.charge(WORK_OF_RULE).map_err(|error| error.at(program.statements[statement].span))
    }

    /// Pays for a pass through the loop with this test.
    pub fn iterate(&mut self, program: &Program, test: ExprId) -> Result<()> {
        self.meter.budget.spend().map_err(|error| error.at(program.expressions[test].span))
    }

    pub async fn execute(&mut self, program: &Program, whole: StmtId, state: &mut State) -> Result<()> {
        // The premises about statements that are still to be derived, last first.
        let mut premises = vec![whole];
        while let Some(statement) = premises.pop() {
            self.visit(program, statement)?;
            match program.statements[statement].kind {
                StmtKind::Skip => {}
                StmtKind::Assign { target, value, .. } => {
                    state.0[target] = Some(self.value(program, value, state)?)
                }
                StmtKind::Sequence(first, second) | StmtKind::Do { body: first, again: second } => {
                    premises.extend([second, first]);
                }
                StmtKind::Block(content) => premises.push(content),
                StmtKind::If { test, then, otherwise } => {
                    premises.push(if self.value(program, test, state)?.is_true() { then } else { otherwise });
                }
                StmtKind::While(Loop { test, body, .. }) => {
                    if self.value(program, test, state)?.is_true() {
                        self.iterate(program, test)?;
                        premises.extend([statement, body]);
                    }
                }
            }
            if self.meter.pause_is_due() {
                pause().await;
            }
        }
        Ok(())
    }
}
