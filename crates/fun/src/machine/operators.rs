//! Operators and primitives, applied to operands that are already evaluated.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use semlab_base::{IBig, Result};

use super::Machine;
use super::data::{Node, Ref, Value};
use super::heap::{Heap, mix};
use super::step::Rule;
use crate::ast::{Operator, Program};
use crate::runtime::{self, Computed, Kind, Quantity, fault};
use crate::unit::Unit;

/// The work of keeping a quantity, beside that for its digits.
const QUANTITY_WORK: u64 = 60;

impl Machine {
    /// Applies `operator` to `count` operands: those `held`, and the one that has just arrived.
    pub(super) fn compute(
        &mut self,
        program: &Program,
        operator: Operator,
        count: usize,
        held: Ref,
    ) -> Result<Rule> {
        let (at, second) = (self.last.at, self.last.arrived);
        if operator.arity().is_some_and(|arity| arity != count) {
            return Err(fault::operand_count(program, at, operator, count));
        }
        let first = self.heap.split(held).map_or(second, |(first, _)| first);
        let result = match operator {
            Operator::Equal | Operator::NotEqual if !(is_number(first) && is_number(second)) => {
                let (Value::Bool(left), Value::Bool(right)) = (first, second) else {
                    return Err(fault::incomparable(
                        program,
                        at,
                        [&self.heap.brief(first), &self.heap.brief(second)],
                    ));
                };
                Value::Bool((left == right) == (operator == Operator::Equal))
            }
            Operator::Add
            | Operator::Subtract
            | Operator::Multiply
            | Operator::Divide
            | Operator::Equal
            | Operator::NotEqual
            | Operator::Less
            | Operator::LessOrEqual
            | Operator::Greater
            | Operator::GreaterOrEqual => match self.arithmetic(program, operator, first, second)? {
                Some(result) => result,
                None => return self.throw(program, Value::Small(runtime::DIVISION_BY_ZERO)),
            },
            Operator::Negate => self.number(self.numeric(program, first)?.negated())?,
            Operator::Not => Value::Bool(!self.truth(program, 0, first)?),
            Operator::And => Value::Bool(self.truth(program, 0, first)? & self.truth(program, 1, second)?),
            Operator::Or => Value::Bool(self.truth(program, 0, first)? | self.truth(program, 1, second)?),
            Operator::List => {
                self.gather(held, (count > 0).then_some(second));
                let items = (0..count).rev();
                Value::List(items.fold(Ref::NONE, |rest, index| self.cons(self.values[index], rest)))
            }
            Operator::Cons => Value::List(self.cons(first, self.list(program, 1, second)?)),
            Operator::Car | Operator::Cdr => {
                let parts = self.heap.split(self.list(program, 0, first)?);
                let (item, rest) = parts.ok_or_else(|| fault::empty_list(program, at, operator))?;
                if operator == Operator::Car { item } else { Value::List(rest) }
            }
            Operator::IsNull => Value::Bool(self.list(program, 0, first)?.is_none()),
            Operator::IsZero => Value::Bool(self.numeric(program, first)?.is_zero()),
            Operator::IsEven => Value::Bool(self.numeric(program, first)?.is_even()),
            Operator::IsNumber => Value::Bool(is_number(first)),
            Operator::Lock => {
                let number = self.numeric(program, first)?.lock_number(program, at)?.clone();
                Value::Lock(self.keep(Quantity::new(number, None))?)
            }
        };
        Ok(self.give(result, Rule::Compute(first)))
    }

    /// `None` for a division by zero.
    #[inline]
    fn arithmetic(
        &mut self,
        program: &Program,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Result<Option<Value>> {
        if let (Value::Small(left), Value::Small(right)) = (left, right)
            && let Some(result) = on_words(operator, left, right)
        {
            return Ok(Some(result));
        }
        let (Some(first), Some(second)) = (quantity(&self.heap, left), quantity(&self.heap, right)) else {
            let (index, found) = if is_number(left) { (1, right) } else { (0, left) };
            return Err(self.wrong_kind(program, index, Kind::Integer, found));
        };
        let (at, units) = (self.last.at, self.settings.units);
        Ok(match runtime::operate(program, at, operator, [&first, &second], units, &mut self.budget)? {
            Computed::Quantity(result) => Some(self.number(result)?),
            Computed::Bool(truth) => Some(Value::Bool(truth)),
            Computed::DivisionByZero => None,
        })
    }

    #[inline]
    pub(super) fn literal(&mut self, digits: &IBig, unit: Option<Unit>) -> Result<Value> {
        match (i64::try_from(digits), unit) {
            (Ok(small), None) => Ok(Value::Small(small)),
            _ => self.number(Quantity::new(digits.clone(), unit)),
        }
    }

    fn number(&mut self, quantity: Quantity) -> Result<Value> {
        match quantity.small() {
            Some(small) => Ok(Value::Small(small)),
            None => self.keep(quantity).map(Value::Quantity),
        }
    }

    fn keep(&mut self, quantity: Quantity) -> Result<Ref> {
        self.budget.charge(QUANTITY_WORK + quantity.bytes() as u64 / 4)?;
        let digest = if self.observed { FxBuildHasher.hash_one(&quantity) } else { 0 };
        Ok(self.heap.add(Node::Quantity { quantity: Rc::new(quantity), digest }))
    }

    fn cons(&mut self, first: Value, rest: Ref) -> Ref {
        let digest =
            if self.observed { mix(self.heap.digest(Value::List(rest)), self.heap.digest(first)) } else { 0 };
        self.heap.add(Node::Cons { first, rest, digest })
    }

    fn numeric(&self, program: &Program, value: Value) -> Result<Cow<'_, Quantity>> {
        quantity(&self.heap, value).ok_or_else(|| self.wrong_kind(program, 0, Kind::Integer, value))
    }

    fn list(&self, program: &Program, index: usize, value: Value) -> Result<Ref> {
        match value {
            Value::List(list) => Ok(list),
            _ => Err(self.wrong_kind(program, index, Kind::List, value)),
        }
    }
}

fn is_number(value: Value) -> bool {
    matches!(value, Value::Small(_) | Value::Quantity(_))
}

fn quantity(heap: &Heap, value: Value) -> Option<Cow<'_, Quantity>> {
    match value {
        Value::Small(small) => Some(Cow::Owned(small.into())),
        Value::Quantity(place) => heap.quantity(place).map(Cow::Borrowed),
        _ => None,
    }
}

/// `None` where the result is no machine word.
#[inline]
fn on_words(operator: Operator, left: i64, right: i64) -> Option<Value> {
    Some(match operator {
        Operator::Add => Value::Small(left.checked_add(right)?),
        Operator::Subtract => Value::Small(left.checked_sub(right)?),
        Operator::Multiply => Value::Small(left.checked_mul(right)?),
        Operator::Divide => Value::Small(left.checked_div(right)?),
        Operator::Equal => Value::Bool(left == right),
        Operator::NotEqual => Value::Bool(left != right),
        Operator::Less => Value::Bool(left < right),
        Operator::LessOrEqual => Value::Bool(left <= right),
        Operator::Greater => Value::Bool(left > right),
        Operator::GreaterOrEqual => Value::Bool(left >= right),
        _ => return None,
    })
}
