//! What the inner loop leaves: big numbers, units, locks, throws and faults. The rules and the
//! wording come from `runtime`, as the reference machine's do.

use std::borrow::Cow;

use semlab_base::{Diagnostic, Result};

use super::Run;
use super::instruction::{Instruction, Register};
use super::word::{Tag, Word};
use crate::ast::{ExprId, ExprKind, Operator};
use crate::runtime::{self, Brief, Computed, Kind, Quantity, fault};

/// The work of leaving the inner loop and coming back.
const DETOUR_WORK: u64 = 40;
/// The work of moving operands and result about, beside the arithmetic that `runtime` charges for.
const QUANTITY_WORK: u64 = 700;

/// What an instruction does with the result of its operation.
enum Use {
    Keep(Register),
    JumpIf(bool, u32),
}

impl Run<'_> {
    /// Executes the next instruction, or gives its error.
    pub(super) fn unusual(&mut self) -> Result<()> {
        use Instruction as I;
        self.budget.charge(DETOUR_WORK)?;
        let (program, at) = (self.program, self.site().expr);
        let interpreter = &self.interpreter;
        let get = |register: Register| interpreter.stack[interpreter.base + register as usize];
        let beside = |from, literal, swapped| match swapped {
            true => [Word::tiny(literal), get(from)],
            false => [get(from), Word::tiny(literal)],
        };
        let (operands, purpose) = match interpreter.code.instructions[interpreter.next] {
            I::Add { to, left, right }
            | I::Subtract { to, left, right }
            | I::Multiply { to, left, right }
            | I::Divide { to, left, right }
            | I::Compare { to, left, right, .. }
            | I::Cons { to, left, right }
            | I::Logic { to, left, right, .. } => ([get(left), get(right)], Use::Keep(to)),
            I::AddLiteral { to, from, literal, swapped }
            | I::MultiplyLiteral { to, from, literal, swapped } => {
                (beside(from, literal, swapped), Use::Keep(to))
            }
            I::SubtractLiteral { to, from, literal } => (beside(from, literal, false), Use::Keep(to)),
            I::Shift { to, from, places } => (beside(from, 1 << places, false), Use::Keep(to)),
            I::Car { to, from }
            | I::Cdr { to, from }
            | I::Unary { to, from, .. }
            | I::General { to, first: from } => ([get(from); 2], Use::Keep(to)),
            I::BranchCompare { left, right, when, target, .. } => {
                ([get(left), get(right)], Use::JumpIf(when, target))
            }
            I::BranchLiteral { from, literal, when, target, .. } => {
                (beside(from, literal, false), Use::JumpIf(when, target))
            }
            I::BranchEven { from, when, target } | I::BranchNull { from, when, target } => {
                ([get(from); 2], Use::JumpIf(when, target))
            }
            I::Throw { from } => return self.throw(at, get(from)),

            I::Branch { from, .. } => return Err(self.wrong_kind(at, 0, Kind::Bool, get(from))),
            I::CheckCallee { callee, arity } => return Err(self.uncallable(at, get(callee), arity)),
            I::NotAName { callee, index } => return Err(self.not_a_name(at, get(callee), index)),
            I::Read { .. } | I::ReadCaptured { .. } => return Err(fault::empty_cell(program, at)),
            I::ReadDynamic { environment, slot, .. }
                if interpreter.shape.lookup(&interpreter.heap, get(environment), slot) != Word::EMPTY =>
            {
                return Err(fault::empty_cell(program, at));
            }
            _ => return Err(fault::unbound(program, at, self.settings.scoping)),
        };
        let Some(result) = self.apply(at, operands)? else {
            return self.throw(at, Word::tiny(runtime::DIVISION_BY_ZERO as i32));
        };
        let interpreter = &mut self.interpreter;
        interpreter.next += 1;
        match purpose {
            Use::Keep(to) => interpreter.stack[interpreter.base + to as usize] = result,
            Use::JumpIf(when, target) if result == Word::bool(when) => interpreter.next = target as usize,
            Use::JumpIf(..) => {}
        }
        Ok(())
    }

    /// `None` for a division by zero. An operator with one operand ignores `right`.
    fn apply(&mut self, at: ExprId, [left, right]: [Word; 2]) -> Result<Option<Word>> {
        let program = self.program;
        let ExprKind::Operation { operator, operands } = &program[at].kind else {
            // `acquire` or `release`.
            return if left.is(Tag::LOCK) {
                Ok(Some(Word::ONE))
            } else {
                Err(self.wrong_kind(at, 0, Kind::Lock, left))
            };
        };
        if operator.arity() != Some(operands.len()) {
            return Err(fault::operand_count(program, at, *operator, operands.len()));
        }
        let heap = &self.interpreter.heap;
        let number = |index, operand| -> Result<Cow<'_, Quantity>> {
            heap.quantity(operand).ok_or_else(|| self.wrong_kind(at, index, Kind::Integer, operand))
        };
        let result = match *operator {
            Operator::Not | Operator::And | Operator::Or => {
                let (index, operand) = if left.is(Tag::BOOL) { (1, right) } else { (0, left) };
                return Err(self.wrong_kind(at, index, Kind::Bool, operand));
            }
            Operator::Cons => return Err(self.wrong_kind(at, 1, Kind::List, right)),
            Operator::Car | Operator::Cdr if left.is_list() => {
                return Err(fault::empty_list(program, at, *operator));
            }
            Operator::Car | Operator::Cdr | Operator::IsNull => {
                return Err(self.wrong_kind(at, 0, Kind::List, left));
            }
            Operator::IsZero => Word::bool(number(0, left)?.is_zero()),
            Operator::IsEven => Word::bool(number(0, left)?.is_even()),
            Operator::Negate => {
                let negated = number(0, left)?.negated();
                self.budget.charge(negated.bytes() as u64)?;
                self.interpreter.heap.number(negated)
            }
            Operator::Lock => {
                number(0, left)?.lock_number(program, at)?;
                self.interpreter.heap.allocate(Tag::LOCK, [left])
            }
            Operator::Equal | Operator::NotEqual if left.is(Tag::BOOL) && right.is(Tag::BOOL) => {
                Word::bool((left == right) == (*operator == Operator::Equal))
            }
            _ => {
                let (Some(first), Some(second)) = (heap.quantity(left), heap.quantity(right)) else {
                    return Err(match *operator {
                        Operator::Equal | Operator::NotEqual => {
                            fault::incomparable(program, at, [&self.brief(left), &self.brief(right)])
                        }
                        _ if heap.quantity(left).is_some() => self.wrong_kind(at, 1, Kind::Integer, right),
                        _ => self.wrong_kind(at, 0, Kind::Integer, left),
                    });
                };
                self.budget.charge(QUANTITY_WORK + first.bytes().max(second.bytes()) as u64 / 2)?;
                match runtime::operate(
                    program,
                    at,
                    *operator,
                    [&first, &second],
                    self.settings.units,
                    &mut self.budget,
                )? {
                    Computed::Quantity(quantity) => self.interpreter.heap.number(quantity),
                    Computed::Bool(truth) => Word::bool(truth),
                    Computed::DivisionByZero => return Ok(None),
                }
            }
        };
        Ok(Some(result))
    }

    fn throw(&mut self, at: ExprId, thrown: Word) -> Result<()> {
        if self.interpreter.throw(thrown) {
            Ok(())
        } else {
            Err(fault::uncaught(self.program, at, &self.brief(thrown)))
        }
    }

    fn uncallable(&self, at: ExprId, callee: Word, arity: u32) -> Diagnostic {
        match self.procedure(callee) {
            Some(procedure) => fault::argument_count(self.program, at, procedure, arity as usize),
            None => fault::not_a_procedure(self.program, at, &self.brief(callee)),
        }
    }

    fn not_a_name(&self, argument: ExprId, callee: Word, index: u32) -> Diagnostic {
        match self.procedure(callee).map(|procedure| &self.program[procedure].kind) {
            Some(ExprKind::Proc { parameters, .. }) => {
                fault::not_a_name(self.program, argument, parameters[index as usize])
            }
            _ => fault::not_a_procedure(self.program, argument, &self.brief(callee)),
        }
    }

    fn procedure(&self, value: Word) -> Option<ExprId> {
        value.is(Tag::CLOSURE).then(|| Some(self.interpreter.code.function_of(value)?.expr))?
    }

    fn wrong_kind(&self, at: ExprId, index: usize, wanted: Kind, found: Word) -> Diagnostic {
        fault::wrong_kind(self.program, at, index, wanted, &self.brief(found))
    }

    fn brief(&self, value: Word) -> Brief {
        runtime::brief(value, |value| self.interpreter.heap.look(value))
    }
}
