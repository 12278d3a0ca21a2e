//! The instructions.

use crate::ast::Id;

/// Every value of this type indexes a function's window of registers, so no access is checked.
pub type Register = u16;
pub const WINDOW: usize = Register::MAX as usize + 1;

/// How deep a function is nested. The display holds the latest frame of each level.
pub type Level = u16;

/// A `word` is an index into static memory or a frame, and an `index` counts words from there.
/// Fields named `to` are written last. A jump backwards is one loop iteration.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Instruction {
    Move { to: Register, from: Register },
    Constant { to: Register, value: i64 },
    Not { to: Register, from: Register },
    Negate { to: Register, from: Register },
    LowByte { to: Register, from: Register },

    Add { to: Register, left: Register, right: Register },
    Subtract { to: Register, left: Register, right: Register },
    Multiply { to: Register, left: Register, right: Register },
    Divide { to: Register, left: Register, right: Register },
    Remainder { to: Register, left: Register, right: Register },
    And { to: Register, left: Register, right: Register },
    Or { to: Register, left: Register, right: Register },
    Equal { to: Register, left: Register, right: Register },
    NotEqual { to: Register, left: Register, right: Register },
    Less { to: Register, left: Register, right: Register },
    LessEqual { to: Register, left: Register, right: Register },

    AddConstant { to: Register, left: Register, right: i64 },
    MultiplyConstant { to: Register, left: Register, right: i64 },
    DivideConstant { to: Register, left: Register, right: std::num::NonZeroU32 },
    RemainderConstant { to: Register, left: Register, right: std::num::NonZeroU32 },

    Jump { target: u32 },
    JumpIfEqual { left: Register, right: Register, target: u32 },
    JumpIfNotEqual { left: Register, right: Register, target: u32 },
    JumpIfLess { left: Register, right: Register, target: u32 },
    JumpIfLessEqual { left: Register, right: Register, target: u32 },
    JumpIfEqualConstant { left: Register, right: i64, target: u32 },
    JumpIfNotEqualConstant { left: Register, right: i64, target: u32 },
    JumpIfLessConstant { left: Register, right: i64, target: u32 },
    JumpIfGreaterConstant { left: Register, right: i64, target: u32 },
    JumpIfAnd { left: Register, right: Register, gives: bool, target: u32 },
    JumpIfOr { left: Register, right: Register, gives: bool, target: u32 },

    LoadGlobal { to: Register, word: u32 },
    StoreGlobal { from: Register, word: u32 },
    /// The variable takes `size` bytes.
    LoadGlobalAt { to: Register, index: Register, word: u32, size: u32 },
    StoreGlobalAt { from: Register, index: Register, word: u32, size: u32 },
    LoadLocal { to: Register, level: Level, word: u32 },
    StoreLocal { from: Register, level: Level, word: u32 },
    LoadLocalAt { to: Register, index: Register, level: Level, word: u32, size: u32 },
    StoreLocalAt { from: Register, index: Register, level: Level, word: u32, size: u32 },
    LocalAddress { to: Register, level: Level, word: u32 },
    /// `offset` counts bytes.
    Load { to: Register, pointer: Register, offset: i64 },
    Store { from: Register, pointer: Register, offset: i64 },
    LoadAt { to: Register, pointer: Register, index: Register, offset: i64 },
    StoreAt { from: Register, pointer: Register, index: Register, offset: i64 },

    /// The callee's window starts at `window`, with the arguments; its result is left there.
    Call { window: Register, function: u32 },
    Return { from: Register, level: Level },

    /// The node that these work on is the instruction's site.
    CallLibrary { window: Register },
    New { to: Register },
    Del { pointer: Register },
    Open { level: Level },
    Close { level: Level },
}

#[derive(Clone, Copy)]
pub struct Function {
    pub declaration: Id,
    pub entry: usize,
    pub level: usize,
    /// Saturates for a frame that could never fit.
    pub frame_words: u32,
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// For each instruction, the node that its faults are blamed on.
    pub sites: Vec<Id>,
    /// The first is `main`.
    pub functions: Vec<Function>,
}

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Jump { target }
            | Self::JumpIfAnd { target, .. }
            | Self::JumpIfOr { target, .. }
            | Self::JumpIfEqual { target, .. }
            | Self::JumpIfNotEqual { target, .. }
            | Self::JumpIfLess { target, .. }
            | Self::JumpIfLessEqual { target, .. }
            | Self::JumpIfEqualConstant { target, .. }
            | Self::JumpIfNotEqualConstant { target, .. }
            | Self::JumpIfLessConstant { target, .. }
            | Self::JumpIfGreaterConstant { target, .. } => Some(target),
            _ => None,
        }
    }
}
