//! The register bytecode.
//!
//! A frame is a window on one stack of words: `LINK`, `CONTEXT`, the parameters, then locals and
//! temporaries. A caller lays the next frame out on top of its own, and finds the result in place of the link.

use super::analysis::Modes;
use super::word::{Orders, Word};
use crate::ast::{ExprId, Operator};

pub type Register = u32;
/// The index of an instruction.
pub type Label = u32;

pub const LINK: Register = 0;
/// The running closure or thunk; for a procedure under dynamic scoping, the caller's environment.
pub const CONTEXT: Register = 1;
pub const FIRST_PARAMETER: Register = 2;

/// Every program starts with these, for links to return to. `Settle` and `CopyBack` run in a frame
/// of their own that is slipped under the call: a link, the cells to write, and the result.
pub const PRELUDE: [Instruction; 3] = [Instruction::Halt, Instruction::Settle, Instruction::CopyBack];
pub const HALT: usize = 0;
pub const SETTLE: usize = 1;
pub const COPY_BACK: usize = 2;
pub const SLIPPED_FRAME: usize = 2;

#[rustfmt::skip]
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Load { to: Register, word: Word },
    Move { to: Register, from: Register },

    Add { to: Register, left: Register, right: Register },
    Subtract { to: Register, left: Register, right: Register },
    Multiply { to: Register, left: Register, right: Register },
    Divide { to: Register, left: Register, right: Register },
    /// `swapped`: the literal is written first.
    AddLiteral { to: Register, from: Register, literal: i32, swapped: bool },
    MultiplyLiteral { to: Register, from: Register, literal: i32, swapped: bool },
    SubtractLiteral { to: Register, from: Register, literal: i32 },
    /// Divides by two to the power `places`.
    Shift { to: Register, from: Register, places: u8 },
    Compare { to: Register, left: Register, right: Register, orders: Orders },
    Cons { to: Register, left: Register, right: Register },
    Car { to: Register, from: Register },
    Cdr { to: Register, from: Register },
    List { to: Register, first: Register, count: u32 },
    Unary { to: Register, from: Register, operator: Operator },
    Logic { to: Register, left: Register, right: Register, operator: Operator },
    /// Always left to the general rules: locks, and a wrong number of operands.
    General { to: Register, first: Register },

    Jump { target: Label },
    /// These jump if their test comes out as `when`.
    Branch { from: Register, when: bool, target: Label },
    BranchCompare { left: Register, right: Register, orders: Orders, when: bool, target: Label },
    BranchLiteral { from: Register, literal: i32, orders: Orders, when: bool, target: Label },
    BranchEven { from: Register, when: bool, target: Label },
    BranchNull { from: Register, when: bool, target: Label },
    /// Spends budget on a round of a loop.
    Round,
    /// Accounts for a long stretch of instructions.
    Charge { work: u32 },

    /// Puts the register's word in a new cell, unless it is a cell already.
    MakeCell { at: Register },
    Store { cell: Register, from: Register },
    /// These give a variable as it is kept: a value or a cell.
    Captured { to: Register, index: u32 },
    Lookup { to: Register, environment: Register, slot: u32 },
    /// These give its value. Forcing a thunk is a call whose frame starts at `to`.
    Read { to: Register, from: Register, tail: bool },
    ReadCaptured { to: Register, index: u32, tail: bool },
    ReadDynamic { to: Register, environment: Register, slot: u32, tail: bool },
    /// Replaces the environment in `at` with one that also has this binding.
    Bind { at: Register, slot: u32, from: Register },
    Unbound,

    /// The function's code follows these two, which jump over it.
    Closure { to: Register, function: u32, arity: u32 },
    Delay { to: Register, function: u32, by_need: bool },
    CheckCallee { callee: Register, arity: u32 },
    Call { frame: Register, callee: Register, context: Register },
    TailCall { frame: Register, callee: Register, context: Register, arity: u16 },
    Return { from: Register },

    JumpUnlessMode { callee: Register, index: u32, modes: Modes, target: Label },
    /// `in_cell`: a cell with a small integer in it counts too.
    JumpUnlessSmall { from: Register, in_cell: bool, target: Label },
    JumpIfCell { from: Register, target: Label },
    /// Makes the thunk that `at` may hold keep its value.
    Memoise { at: Register },
    /// Joins the value in `at` and the cell above it into a `value-result` argument.
    Lend { at: Register },
    /// Unpacks such arguments, and arranges for `CopyBack` if there are any.
    Borrow { arity: u32 },
    NotAName { callee: Register, index: u32 },

    /// A throw puts its value in `thrown` and goes to `target`.
    Try { thrown: Register, target: Label },
    EndTry,
    Throw { from: Register },

    Halt,
    Settle,
    CopyBack,
}

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut Label> {
        match self {
            Self::Jump { target }
            | Self::Branch { target, .. }
            | Self::BranchCompare { target, .. }
            | Self::BranchLiteral { target, .. }
            | Self::BranchEven { target, .. }
            | Self::BranchNull { target, .. }
            | Self::JumpUnlessMode { target, .. }
            | Self::JumpUnlessSmall { target, .. }
            | Self::JumpIfCell { target, .. }
            | Self::Try { target, .. } => Some(target),
            _ => None,
        }
    }
}

/// What errors and the collector need to know about an instruction.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub expr: ExprId,
    /// The registers from here up hold nothing of use.
    pub live: Register,
}

/// A procedure, or an argument passed by name or need.
#[derive(Clone, Debug)]
pub struct Function {
    pub expr: ExprId,
    pub end: Label,
    /// Where the function that makes this one keeps each captured variable.
    pub captures: Vec<Place>,
    pub modes: Vec<Modes>,
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Register(Register),
    Captured(u32),
}

#[derive(Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub sites: Vec<Site>,
    pub functions: Vec<Function>,
    /// No function uses more registers.
    pub largest_frame: Register,
}

impl Code {
    /// The function behind a closure or a thunk.
    pub fn function_of(&self, word: Word) -> Option<&Function> {
        match self.instructions.get(word.detail().checked_sub(1)?)? {
            Instruction::Closure { function, .. } | Instruction::Delay { function, .. } => {
                self.functions.get(*function as usize)
            }
            _ => None,
        }
    }
}
