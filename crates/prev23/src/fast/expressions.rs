//! Compiles expressions.

use std::num::NonZeroU32;

use semlab_base::Stk;

use super::code::{Instruction, Register};
use super::compile::Compiler;
use crate::ast::{Binary, Id, Kind, Prefix};
use crate::types::CHAR;

impl Compiler<'_> {
    /// The register of a name that has one.
    pub fn home(&self, node: Id) -> Option<Register> {
        matches!(self.program.kind(node), Kind::Name(_)).then(|| self.homes[self.checked.binding(node)])?
    }

    fn is_char(&self, node: Id) -> bool {
        self.checked.types.actual(self.checked.ty(node)) == CHAR
    }

    /// Without the brackets and casts that keep the value.
    pub fn essence(&self, mut node: Id) -> Id {
        loop {
            match *self.program.kind(node) {
                Kind::Brackets(operand) | Kind::Prefix { operator: Prefix::Plus, operand } => node = operand,
                Kind::Cast { operand, .. } if !self.is_char(node) => node = operand,
                _ => return node,
            }
        }
    }

    pub fn constant(&self, node: Id) -> Option<i64> {
        let literal = |node: Id| match *self.program.kind(self.essence(node)) {
            Kind::None | Kind::Nil => Some(0),
            Kind::Bool(value) => Some(value.into()),
            Kind::Char(code) => Some(code.into()),
            Kind::Integer(value) => value,
            Kind::String(_) => Some(self.executable.static_address(self.essence(node))),
            _ => None,
        };
        match *self.program.kind(self.essence(node)) {
            Kind::Prefix { operator, operand } => literal(operand).map(|value| operator.apply(value)),
            Kind::Cast { operand, .. } => literal(operand).map(|value| value & 0xFF),
            _ => literal(node),
        }
    }

    pub fn constant_register(&mut self, site: Id, value: i64) -> Register {
        let to = self.temporary(site);
        self.emit(site, Instruction::Constant { to, value });
        to
    }

    /// A register with the phrase's value. No call can change a variable that has a register, so
    /// its own will do.
    pub async fn operand(&mut self, stk: &mut Stk, node: Id) -> Register {
        if let Some(home) = self.home(self.essence(node)) {
            return home;
        }
        let to = self.temporary(node);
        self.expression(stk, node, to).await;
        to
    }

    /// Operators on `char` see only the low byte, and a cast pointer can leave more in a variable.
    pub async fn operator_operand(&mut self, stk: &mut Stk, node: Id) -> Register {
        let from = self.operand(stk, node).await;
        if !self.is_char(node) || self.constant(node).is_some() {
            return from;
        }
        let to = self.temporary(node);
        self.emit(node, Instruction::LowByte { to, from });
        to
    }

    /// Only the last instruction writes `to`, so it may be a variable that the expression reads.
    pub async fn expression(&mut self, stk: &mut Stk, node: Id, to: Register) {
        let free = self.free;
        let node = self.essence(node);
        if let Some(value) = self.constant(node) {
            self.emit(node, Instruction::Constant { to, value });
        } else if let Some(from) = self.home(node) {
            self.emit(node, Instruction::Move { to, from });
        } else if self.program.kind(node).is_statement() {
            stk.run(|stk| self.statement(stk, node, Some(to))).await;
        } else {
            stk.run(|stk| self.compound(stk, node, to)).await;
        }
        self.free = free;
    }

    async fn compound(&mut self, stk: &mut Stk, node: Id, to: Register) {
        let instruction = match *self.program.kind(node) {
            Kind::Prefix { operator: Prefix::Not, operand } => {
                Instruction::Not { to, from: self.operand(stk, operand).await }
            }
            Kind::Prefix { operand, .. } => {
                Instruction::Negate { to, from: self.operand(stk, operand).await }
            }
            Kind::Cast { operand, .. } => Instruction::LowByte { to, from: self.operand(stk, operand).await },
            Kind::Binary { operator, left, right } => self.binary(stk, operator, left, right, to).await,
            Kind::Call { ref arguments, .. } => return self.call(stk, node, arguments, to).await,
            Kind::New(_) => Instruction::New { to },
            Kind::Del(pointer) => Instruction::Del { pointer: self.operand(stk, pointer).await },
            Kind::AddressOf(operand) => {
                let place = self.place(stk, operand).await;
                return self.address(node, place, to);
            }
            // An array, a record or void is located, but never read.
            _ => {
                let place = self.place(stk, node).await;
                if self.checked.is_scalar(node) {
                    self.load(node, place, to);
                }
                return;
            }
        };
        self.emit(node, instruction);
    }

    async fn binary(
        &mut self,
        stk: &mut Stk,
        operator: Binary,
        left: Id,
        right: Id,
        to: Register,
    ) -> Instruction {
        let commutes = matches!(operator, Binary::Add | Binary::Multiply) && self.constant(left).is_some();
        let (left, right) = if commutes { (right, left) } else { (left, right) };
        let left = self.operator_operand(stk, left).await;
        let constant = self.constant(right);
        let divisor = constant.and_then(|value| NonZeroU32::new(value.try_into().ok()?));
        match (operator, constant, divisor) {
            (Binary::Add, Some(right), _) => return Instruction::AddConstant { to, left, right },
            (Binary::Subtract, Some(right), _) => {
                return Instruction::AddConstant { to, left, right: right.wrapping_neg() };
            }
            (Binary::Multiply, Some(right), _) => return Instruction::MultiplyConstant { to, left, right },
            (Binary::Divide, _, Some(right)) => return Instruction::DivideConstant { to, left, right },
            (Binary::Remainder, _, Some(right)) => return Instruction::RemainderConstant { to, left, right },
            _ => {}
        }
        let right = self.operator_operand(stk, right).await;
        match operator {
            Binary::Or => Instruction::Or { to, left, right },
            Binary::And => Instruction::And { to, left, right },
            Binary::Equal => Instruction::Equal { to, left, right },
            Binary::NotEqual => Instruction::NotEqual { to, left, right },
            Binary::Less => Instruction::Less { to, left, right },
            Binary::Greater => Instruction::Less { to, left: right, right: left },
            Binary::LessEqual => Instruction::LessEqual { to, left, right },
            Binary::GreaterEqual => Instruction::LessEqual { to, left: right, right: left },
            Binary::Add => Instruction::Add { to, left, right },
            Binary::Subtract => Instruction::Subtract { to, left, right },
            Binary::Multiply => Instruction::Multiply { to, left, right },
            Binary::Divide => Instruction::Divide { to, left, right },
            Binary::Remainder => Instruction::Remainder { to, left, right },
        }
    }

    async fn call(&mut self, stk: &mut Stk, node: Id, arguments: &[Id], to: Register) {
        // A temporary on top of the others can be the window's first register, which saves a move.
        let is_top = usize::from(to) + 1 == self.free && self.assigned != Some(to);
        let window = if is_top { to } else { self.temporary(node) };
        for (position, &argument) in arguments.iter().enumerate() {
            let register = if position == 0 { window } else { self.temporary(argument) };
            self.expression(stk, argument, register).await;
        }
        let callee = self.checked.binding(node);
        let instruction = match self.program.declaration(callee).and_then(|callee| callee.body) {
            Some(_) => Instruction::Call { window, function: self.function_index(callee) },
            None => Instruction::CallLibrary { window },
        };
        self.emit(node, instruction);
        if window != to {
            self.emit(node, Instruction::Move { to, from: window });
        }
    }
}
