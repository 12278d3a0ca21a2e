//! Compiles lvalues: rules A1 to A5, with the constant parts of an address added up beforehand.

use semlab_base::Stk;

use super::code::{Instruction, Level, Register};
use super::compile::Compiler;
use crate::ast::{Id, Kind};
use crate::types::WORD;

const WORD_BYTES: i64 = WORD as i64;

/// The address `root + 8 * index + offset`.
#[derive(Clone, Copy)]
pub struct Place {
    root: Root,
    index: Option<Register>,
    offset: i64,
}

#[derive(Clone, Copy)]
enum Root {
    /// A variable, or a string.
    Named(Id),
    Pointer(Register),
}

/// What does not fit is never reached: the memory limit ends such a run first.
pub fn saturated(number: u64) -> u32 {
    number.try_into().unwrap_or(u32::MAX)
}

impl Compiler<'_> {
    pub fn word(&self, variable: Id) -> u32 {
        saturated(self.executable.layout.offsets[variable] / WORD)
    }

    /// `None` for what is static.
    fn level_of(&self, variable: Id) -> Option<Level> {
        self.checked.facts[variable].owner.map(|function| self.executable.layout.levels[function] as Level)
    }

    pub async fn place(&mut self, stk: &mut Stk, node: Id) -> Place {
        let at = |root| Place { root, index: None, offset: 0 };
        let node = self.program.without_brackets(node);
        match *self.program.kind(node) {
            Kind::Name(_) => at(Root::Named(self.checked.binding(node))),
            Kind::Dereference(pointer) => at(Root::Pointer(self.operand(stk, pointer).await)),
            Kind::Select { record, .. } => {
                let place = stk.run(|stk| self.place(stk, record)).await;
                Place { offset: place.offset.wrapping_add(self.checked.facts[node].offset as i64), ..place }
            }
            Kind::Index { array, index } => {
                let place = stk.run(|stk| self.place(stk, array)).await;
                let size = self.checked.size(node) as i64;
                if let Some(index) = self.constant(index) {
                    return Place { offset: place.offset.wrapping_add(index.wrapping_mul(size)), ..place };
                }
                let mut index = self.operand(stk, index).await;
                if size != WORD_BYTES {
                    let to = self.temporary(node);
                    self.emit(
                        node,
                        Instruction::MultiplyConstant { to, left: index, right: size / WORD_BYTES },
                    );
                    index = to;
                }
                if let Some(earlier) = place.index {
                    let to = self.temporary(node);
                    self.emit(node, Instruction::Add { to, left: earlier, right: index });
                    index = to;
                }
                Place { index: Some(index), ..place }
            }
            _ => at(Root::Named(node)),
        }
    }

    /// The first word of a place in a variable, and the register that is to be added and checked.
    fn within(&mut self, site: Id, variable: Id, place: Place) -> (u32, Option<(Register, u32)>) {
        let (word, size) = (self.word(variable), saturated(self.checked.size(variable)));
        let words = place.offset / WORD_BYTES;
        let index = match place.index {
            None if (0..size.into()).contains(&place.offset) => {
                return (word.saturating_add(words as u32), None);
            }
            None => self.constant_register(site, words),
            Some(index) if words == 0 => index,
            Some(left) => {
                let to = self.temporary(site);
                self.emit(site, Instruction::AddConstant { to, left, right: words });
                to
            }
        };
        (word, Some((index, size)))
    }

    pub fn load(&mut self, site: Id, place: Place, to: Register) {
        let offset = place.offset;
        let instruction = match (place.root, place.index) {
            (Root::Pointer(pointer), None) => Instruction::Load { to, pointer, offset },
            (Root::Pointer(pointer), Some(index)) => Instruction::LoadAt { to, pointer, index, offset },
            (Root::Named(variable), _) => match (self.level_of(variable), self.within(site, variable, place))
            {
                (None, (word, None)) => Instruction::LoadGlobal { to, word },
                (None, (word, Some((index, size)))) => Instruction::LoadGlobalAt { to, index, word, size },
                (Some(level), (word, None)) => Instruction::LoadLocal { to, level, word },
                (Some(level), (word, Some((index, size)))) => {
                    Instruction::LoadLocalAt { to, index, level, word, size }
                }
            },
        };
        self.emit(site, instruction);
    }

    pub fn store(&mut self, site: Id, place: Place, from: Register) {
        let offset = place.offset;
        let instruction = match (place.root, place.index) {
            (Root::Pointer(pointer), None) => Instruction::Store { from, pointer, offset },
            (Root::Pointer(pointer), Some(index)) => Instruction::StoreAt { from, pointer, index, offset },
            (Root::Named(variable), _) => match (self.level_of(variable), self.within(site, variable, place))
            {
                (None, (word, None)) => Instruction::StoreGlobal { from, word },
                (None, (word, Some((index, size)))) => Instruction::StoreGlobalAt { from, index, word, size },
                (Some(level), (word, None)) => Instruction::StoreLocal { from, level, word },
                (Some(level), (word, Some((index, size)))) => {
                    Instruction::StoreLocalAt { from, index, level, word, size }
                }
            },
        };
        self.emit(site, instruction);
    }

    pub fn address(&mut self, site: Id, place: Place, to: Register) {
        let mut left = match place.root {
            Root::Pointer(pointer) => pointer,
            Root::Named(named) => match self.level_of(named) {
                None => self.constant_register(site, self.executable.static_address(named)),
                Some(level) => {
                    let to = self.temporary(site);
                    self.emit(site, Instruction::LocalAddress { to, level, word: self.word(named) });
                    to
                }
            },
        };
        if let Some(index) = place.index {
            let sum = self.temporary(site);
            self.emit(site, Instruction::MultiplyConstant { to: sum, left: index, right: WORD_BYTES });
            self.emit(site, Instruction::Add { to: sum, left, right: sum });
            left = sum;
        }
        self.emit(site, Instruction::AddConstant { to, left, right: place.offset });
    }
}
