//! Compiles operators and primitives, and fuses tests with the jumps that depend on them.

use semlab_base::Stk;

use super::Compiler;
use crate::ast::{ExprId, ExprKind, Operator};
use crate::fast::instruction::{Instruction, Label, Register};
use crate::fast::word::Orders;

impl Compiler<'_> {
    pub(super) async fn operation(
        &mut self,
        stk: &mut Stk,
        expr: ExprId,
        operator: Operator,
        operands: &[ExprId],
        to: Register,
    ) {
        let first = self.frame.top;
        let instruction = match *operands {
            [operand] if operator.arity() == Some(1) => {
                let from = self.operand(stk, operand).await;
                match operator {
                    Operator::Car => Instruction::Car { to, from },
                    Operator::Cdr => Instruction::Cdr { to, from },
                    _ => Instruction::Unary { to, from, operator },
                }
            }
            [left, right] if operator.arity() == Some(2) => {
                self.binary(stk, operator, [left, right], to).await
            }
            _ => {
                for &operand in operands {
                    self.push(stk, operand).await;
                }
                let count = operands.len() as u32;
                match operator {
                    Operator::List => Instruction::List { to, first, count },
                    _ => Instruction::General { to, first },
                }
            }
        };
        self.emit(expr, instruction);
        self.frame.top = first;
    }

    async fn binary(
        &mut self,
        stk: &mut Stk,
        operator: Operator,
        [left, right]: [ExprId; 2],
        to: Register,
    ) -> Instruction {
        let with_literal = match (operator, self.literal(left), self.literal(right)) {
            (Operator::Add | Operator::Subtract | Operator::Multiply, _, Some(literal)) => {
                Some((left, literal, false))
            }
            (Operator::Divide, _, Some(literal)) if literal.count_ones() == 1 => Some((left, literal, false)),
            (Operator::Add | Operator::Multiply, Some(literal), None) => Some((right, literal, true)),
            _ => None,
        };
        if let Some((other, literal, swapped)) = with_literal {
            let from = self.operand(stk, other).await;
            return match operator {
                Operator::Add => Instruction::AddLiteral { to, from, literal, swapped },
                Operator::Subtract => Instruction::SubtractLiteral { to, from, literal },
                Operator::Multiply => Instruction::MultiplyLiteral { to, from, literal, swapped },
                _ => Instruction::Shift { to, from, places: literal.trailing_zeros() as u8 },
            };
        }
        let [left, right] = self.operands(stk, [left, right]).await;
        match (operator, orders(operator)) {
            (_, Some(orders)) => Instruction::Compare { to, left, right, orders },
            (Operator::Add, _) => Instruction::Add { to, left, right },
            (Operator::Subtract, _) => Instruction::Subtract { to, left, right },
            (Operator::Multiply, _) => Instruction::Multiply { to, left, right },
            (Operator::Divide, _) => Instruction::Divide { to, left, right },
            (Operator::Cons, _) => Instruction::Cons { to, left, right },
            _ => Instruction::Logic { to, left, right, operator },
        }
    }

    /// A jump, still to be aimed, that is taken if the test of the `if` or `while` comes out as `when`.
    pub(super) async fn branch(
        &mut self,
        stk: &mut Stk,
        form: ExprId,
        mut test: ExprId,
        mut when: bool,
    ) -> Label {
        while let Some((Operator::Not, &[negated])) = self.operation_at(test)
            && self.operation_at(negated).is_some_and(|(operator, _)| gives_bool(operator))
        {
            (test, when) = (negated, !when);
        }
        let (top, target) = (self.frame.top, 0);
        let (site, instruction) = match self.operation_at(test) {
            Some((operator @ (Operator::IsZero | Operator::IsEven | Operator::IsNull), &[operand])) => {
                let from = self.operand(stk, operand).await;
                let instruction = match operator {
                    Operator::IsEven => Instruction::BranchEven { from, when, target },
                    Operator::IsNull => Instruction::BranchNull { from, when, target },
                    _ => Instruction::BranchLiteral { from, literal: 0, orders: EQUAL, when, target },
                };
                (test, instruction)
            }
            Some((operator, &[left, right])) if orders(operator).is_some() => {
                let orders = orders(operator).unwrap_or(EQUAL);
                if let Some(literal) = self.literal(right) {
                    let from = self.operand(stk, left).await;
                    (test, Instruction::BranchLiteral { from, literal, orders, when, target })
                } else {
                    let [left, right] = self.operands(stk, [left, right]).await;
                    (test, Instruction::BranchCompare { left, right, orders, when, target })
                }
            }
            _ => (form, Instruction::Branch { from: self.operand(stk, test).await, when, target }),
        };
        let jump = self.emit(site, instruction);
        self.frame.top = top;
        jump
    }

    /// A register with the value: the variable's own where that will do.
    pub(super) async fn operand(&mut self, stk: &mut Stk, expr: ExprId) -> Register {
        if let ExprKind::Name(_) = self.program[expr].kind
            && let Some(register) = self.value_register(expr)
        {
            return register;
        }
        self.push(stk, expr).await
    }

    /// In `x + set x = 1` the left value has to be copied first.
    async fn operands(&mut self, stk: &mut Stk, [left, right]: [ExprId; 2]) -> [Register; 2] {
        let left = if self.analysis.assigns(right) {
            self.push(stk, left).await
        } else {
            self.operand(stk, left).await
        };
        [left, self.operand(stk, right).await]
    }

    /// A literal that fits in an instruction.
    pub(super) fn literal(&self, expr: ExprId) -> Option<i32> {
        match &self.program[expr].kind {
            ExprKind::Number { value, unit: None } => {
                i32::try_from(value).ok().filter(|literal| *literal >= 0)
            }
            _ => None,
        }
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn operation_at(&self, expr: ExprId) -> Option<(Operator, &'a [ExprId])> {
        match &self.program[expr].kind {
            ExprKind::Operation { operator, operands } => Some((*operator, operands)),
            _ => None,
        }
    }
}

const EQUAL: Orders = Orders::new(false, true, false);

fn orders(operator: Operator) -> Option<Orders> {
    Some(match operator {
        Operator::Equal => EQUAL,
        Operator::NotEqual => Orders::new(true, false, true),
        Operator::Less => Orders::new(true, false, false),
        Operator::LessOrEqual => Orders::new(true, true, false),
        Operator::Greater => Orders::new(false, false, true),
        Operator::GreaterOrEqual => Orders::new(false, true, true),
        _ => return None,
    })
}

fn gives_bool(operator: Operator) -> bool {
    use Operator::{And, IsEven, IsNull, IsNumber, IsZero, Not, Or};
    orders(operator).is_some() || matches!(operator, Not | And | Or | IsNull | IsZero | IsEven | IsNumber)
}
