//! Compiles the tests of `if` and `while` to jumps.

use semlab_base::Stk;

use super::code::{Instruction, Register};
use super::compile::Compiler;
use crate::ast::{Binary, Id, Kind, Prefix};

impl Compiler<'_> {
    /// The test under its `!`s, and whether they negate it.
    fn without_negations(&self, test: Id) -> (Id, bool) {
        let (mut test, mut negated) = (self.essence(test), false);
        while let Kind::Prefix { operator: Prefix::Not, operand } = *self.program.kind(test) {
            (test, negated) = (self.essence(operand), !negated);
        }
        (test, negated)
    }

    /// A register with the truth of the test, and whether it holds the opposite instead.
    async fn truth(&mut self, stk: &mut Stk, test: Id) -> (Register, bool) {
        let (test, negated) = self.without_negations(test);
        let Kind::Binary { operator: operator @ (Binary::And | Binary::Or), left, right } =
            *self.program.kind(test)
        else {
            return (self.operand(stk, test).await, negated);
        };
        let free = self.free;
        let (is_and, [left, right], flipped) = self.connective(stk, operator, [left, right]).await;
        self.free = free;
        let to = self.temporary(test);
        self.emit(
            test,
            if is_and { Instruction::And { to, left, right } } else { Instruction::Or { to, left, right } },
        );
        (to, negated != flipped)
    }

    /// Evaluates both sides of `&` or `|`. Gives whether `&` is to join the registers, and whether
    /// the result is then negated: `!a & !b` is `!(a | b)`.
    async fn connective(
        &mut self,
        stk: &mut Stk,
        operator: Binary,
        sides: [Id; 2],
    ) -> (bool, [Register; 2], bool) {
        let left = stk.run(|stk| self.truth(stk, sides[0])).await;
        let right = stk.run(|stk| self.truth(stk, sides[1])).await;
        let flipped = left.1 && right.1;
        let registers = [left, right].map(|(from, negated)| {
            if negated == flipped {
                return from;
            }
            let to = self.temporary(sides[0]);
            self.emit(sides[0], Instruction::Not { to, from });
            to
        });
        ((operator == Binary::And) != flipped, registers, flipped)
    }

    /// Emits a jump, still to be aimed, that is taken if the test gives `wanted`.
    pub async fn jump_if(&mut self, stk: &mut Stk, site: Id, test: Id, wanted: bool) -> usize {
        let free = self.free;
        let (test, negated) = self.without_negations(test);
        let wanted = wanted != negated;
        let instruction = match *self.program.kind(test) {
            Kind::Binary { operator, left, right } if operator.rule() != "V4" => {
                let operator = if wanted { operator } else { opposite(operator) };
                let left = self.operator_operand(stk, left).await;
                match self.constant(right).and_then(|right| constant_jump(operator, left, right)) {
                    Some(jump) => jump,
                    None => register_jump(operator, left, self.operator_operand(stk, right).await),
                }
            }
            Kind::Binary { operator, left, right } => {
                let (is_and, [left, right], negated) = self.connective(stk, operator, [left, right]).await;
                let gives = wanted != negated;
                if is_and {
                    Instruction::JumpIfAnd { left, right, gives, target: 0 }
                } else {
                    Instruction::JumpIfOr { left, right, gives, target: 0 }
                }
            }
            _ => match self.operand(stk, test).await {
                left if wanted => Instruction::JumpIfNotEqualConstant { left, right: 0, target: 0 },
                left => Instruction::JumpIfEqualConstant { left, right: 0, target: 0 },
            },
        };
        self.free = free;
        self.emit(site, instruction)
    }
}

fn opposite(comparison: Binary) -> Binary {
    match comparison {
        Binary::Equal => Binary::NotEqual,
        Binary::NotEqual => Binary::Equal,
        Binary::Less => Binary::GreaterEqual,
        Binary::Greater => Binary::LessEqual,
        Binary::LessEqual => Binary::Greater,
        _ => Binary::Less,
    }
}

fn constant_jump(comparison: Binary, left: Register, right: i64) -> Option<Instruction> {
    let target = 0;
    Some(match comparison {
        Binary::Equal => Instruction::JumpIfEqualConstant { left, right, target },
        Binary::NotEqual => Instruction::JumpIfNotEqualConstant { left, right, target },
        Binary::Less => Instruction::JumpIfLessConstant { left, right, target },
        Binary::Greater => Instruction::JumpIfGreaterConstant { left, right, target },
        Binary::LessEqual => Instruction::JumpIfLessConstant { left, right: right.checked_add(1)?, target },
        _ => Instruction::JumpIfGreaterConstant { left, right: right.checked_sub(1)?, target },
    })
}

fn register_jump(comparison: Binary, left: Register, right: Register) -> Instruction {
    let target = 0;
    match comparison {
        Binary::Equal => Instruction::JumpIfEqual { left, right, target },
        Binary::NotEqual => Instruction::JumpIfNotEqual { left, right, target },
        Binary::Less => Instruction::JumpIfLess { left, right, target },
        Binary::Greater => Instruction::JumpIfLess { left: right, right: left, target },
        Binary::LessEqual => Instruction::JumpIfLessEqual { left, right, target },
        _ => Instruction::JumpIfLessEqual { left: right, right: left, target },
    }
}
