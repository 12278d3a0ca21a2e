//! The rules of operators and primitives.

use semlab_base::{Diagnostic, ErrorKind, Result, Span, Stk, words};

use super::Rules;
use crate::ast::{ExprId, Operator};
use crate::types::System;
use crate::types::equation::{Equation, Reason, keyword};
use crate::types::record::Purpose;
use crate::types::store::{Restriction, Shape, Type};
use crate::types::units::{Term, WORK_OF_A_FACTOR};

impl Rules<'_> {
    pub(super) async fn operation(
        &mut self,
        stk: &mut Stk,
        expr: ExprId,
        operator: Operator,
        operands: &[ExprId],
    ) -> Result<Type> {
        use Operator::*;
        let span = self.program[expr].span;
        Ok(match (operator, operands) {
            (Add | Subtract, &[left, right]) => {
                let unit = self.like_numbers(stk, expr, left, right).await?;
                self.typing.store.int(unit, span)
            }
            (Multiply | Divide, &[left, right]) => {
                let (_, first) = self.number(stk, left, expr).await?;
                let (_, second) = self.number(stk, right, expr).await?;
                let unit = Term::product([(&first, 1), (&second, if operator == Divide { -1 } else { 1 })])?;
                self.typing.store.int(unit, span)
            }
            (Negate, &[operand]) => {
                let (_, unit) = self.number(stk, operand, expr).await?;
                self.typing.store.int(unit, span)
            }
            (Less | LessOrEqual | Greater | GreaterOrEqual, &[left, right]) => {
                self.like_numbers(stk, expr, left, right).await?;
                self.add(Shape::Bool, span)
            }
            (IsZero | IsEven, &[operand]) => {
                self.number(stk, operand, expr).await?;
                self.add(Shape::Bool, span)
            }
            (Not, [_]) | (And | Or, [_, _]) => {
                for &operand in operands {
                    self.demand_shape(stk, operand, Shape::Bool, expr, Reason::Operand).await?;
                }
                self.add(Shape::Bool, span)
            }
            (Equal | NotEqual, &[left, right]) => {
                let found = self.infer(stk, left).await?;
                if matches!(self.pass.system, System::Polymorphic(_)) {
                    let needed = self.restricted(Restriction::Comparable, keyword(self.program, expr));
                    self.equate(Equation {
                        found,
                        needed,
                        subject: left,
                        rule: expr,
                        reason: Reason::Operand,
                    })?;
                }
                self.demand(stk, right, found, expr, Reason::OtherSide(left)).await?;
                self.add(Shape::Bool, span)
            }
            (IsNumber, &[operand]) => {
                self.infer(stk, operand).await?;
                self.add(Shape::Bool, span)
            }
            (List, []) => {
                let item = self.fresh(span, Purpose::Item);
                self.add(Shape::List(item), span)
            }
            (List, &[first, ref others @ ..]) => {
                let item = self.infer(stk, first).await?;
                for &other in others {
                    self.demand(stk, other, item, expr, Reason::OtherItem(first)).await?;
                }
                self.add(Shape::List(item), span)
            }
            (Cons, &[head, tail]) => {
                let item = self.infer(stk, head).await?;
                self.demand_shape(stk, tail, Shape::List(item), expr, Reason::Tail(head)).await?;
                self.add(Shape::List(item), span)
            }
            (Car | Cdr | IsNull, &[list]) => {
                let found = self.infer(stk, list).await?;
                let item = self.fresh(self.program[list].span, Purpose::Item);
                let needed = self.add(Shape::List(item), keyword(self.program, expr));
                self.equate(Equation { found, needed, subject: list, rule: expr, reason: Reason::Operand })?;
                match operator {
                    Car => item,
                    Cdr => needed,
                    _ => self.add(Shape::Bool, span),
                }
            }
            (Lock, &[number]) => {
                self.demand_shape(stk, number, Shape::Int(Default::default()), expr, Reason::Operand).await?;
                self.add(Shape::Lock, span)
            }
            _ => {
                for &operand in operands {
                    self.infer(stk, operand).await?;
                }
                self.fail(expr, &|| wrong_operand_count(operator, operands.len(), span));
                self.fresh(span, Purpose::Expression)
            }
        })
    }

    /// An operand that is an `int` of any unit: that `int`, and its unit.
    async fn number(&mut self, stk: &mut Stk, operand: ExprId, rule: ExprId) -> Result<(Type, Term)> {
        let found = self.infer(stk, operand).await?;
        let class = self.typing.store.class(found);
        let needed = match self.typing.store.shape(class.representative) {
            Shape::Int(_) if self.pass.units => class.representative,
            _ => self.open_int(class.level, keyword(self.program, rule)),
        };
        self.equate(Equation { found, needed, subject: operand, rule, reason: Reason::Operand })?;
        let Shape::Int(unit) = self.typing.store.shape(needed).clone() else {
            return Ok((needed, Term::default()));
        };
        self.typing.store.spend(WORK_OF_A_FACTOR * unit.variables.len())?;
        Ok((needed, Term::clone(&unit)))
    }

    /// Two operands that are `int`s of one unit: that unit.
    async fn like_numbers(
        &mut self,
        stk: &mut Stk,
        rule: ExprId,
        left: ExprId,
        right: ExprId,
    ) -> Result<Term> {
        let (int, unit) = self.number(stk, left, rule).await?;
        let reason = if self.pass.units { Reason::OtherSide(left) } else { Reason::Operand };
        self.demand(stk, right, int, rule, reason).await?;
        Ok(unit)
    }
}

fn wrong_operand_count(operator: Operator, given: usize, span: Span) -> Diagnostic {
    let needed = words::count(operator.arity().unwrap_or_default(), "argument");
    let message = format!("`{}` takes {needed}, but this call gives it {given}.", operator.spelling());
    Diagnostic::new(ErrorKind::Type, span, message).code("argument-count")
}
