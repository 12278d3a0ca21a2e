//! Compiles declaring, reading and assigning variables.

use semlab_base::Stk;

use super::{Compiler, Frame, Target};
use crate::ast::{BinderId, ExprId};
use crate::fast::analysis::{Meaning, Storage};
use crate::fast::instruction::{CONTEXT, Instruction, Place, Register};

/// The index of a binder or, past those, of a version of the dynamic environment.
pub type VariableId = u32;

#[derive(Clone, Copy, Default)]
pub struct Home {
    /// How many functions are around the one that binds the variable.
    depth: usize,
    register: Register,
}

impl Compiler<'_> {
    /// The registers from `first` up hold the first contents of these variables.
    pub(super) fn declare(&mut self, expr: ExprId, binders: impl Iterator<Item = BinderId>, first: Register) {
        let mut extended = None;
        for (binder, register) in binders.zip(first..) {
            self.homes[binder.0 as usize] = Home { depth: self.outer_frames.len(), register };
            if self.analysis.variable(binder).storage() == Storage::Cell {
                self.emit(expr, Instruction::MakeCell { at: register });
            }
            if let Some(slot) = self.analysis.slot(self.program[binder].symbol) {
                let at = *extended.get_or_insert_with(|| self.fork_environment(expr));
                self.emit(expr, Instruction::Bind { at, slot, from: register });
            }
        }
    }

    pub(super) fn start_environment(&mut self, register: Register) {
        if self.analysis.slot_count() > 0 {
            self.environment = Some(self.homes.len() as VariableId);
            self.homes.push(Home { depth: self.outer_frames.len(), register });
        }
    }

    /// A copy of the environment, to add bindings to.
    fn fork_environment(&mut self, expr: ExprId) -> Register {
        let to = self.frame.top;
        let from = self.environment_register(expr);
        self.deliver(expr, from, Target::Register(to));
        self.frame.top = to + 1;
        self.start_environment(to);
        to
    }

    pub(super) fn environment_register(&mut self, expr: ExprId) -> Register {
        self.environment.map_or(CONTEXT, |variable| self.register_of(expr, variable))
    }

    pub(super) fn read(&mut self, name: ExprId, target: Target) {
        if let Some(register) = self.value_register(name) {
            return self.deliver(name, register, target);
        }
        let (to, tail) = (self.frame.top, target == Target::Return);
        let instruction = match self.analysis.meaning(name) {
            Meaning::Bound(binder) => match self.place(binder.0) {
                Place::Register(from) => Instruction::Read { to, from, tail },
                Place::Captured(index) => Instruction::ReadCaptured { to, index, tail },
            },
            Meaning::Dynamic(slot) => {
                Instruction::ReadDynamic { to, environment: self.environment_register(name), slot, tail }
            }
            Meaning::Unbound => Instruction::Unbound,
        };
        self.emit(name, instruction);
        self.frame.top = to;
        self.deliver(name, to, target);
    }

    pub(super) async fn assign(&mut self, stk: &mut Stk, assignment: ExprId, value: ExprId) {
        if let Some(register) = self.value_register(assignment) {
            return self.part(stk, value, Target::Register(register)).await;
        }
        let cell = self.as_kept(assignment);
        let from = self.operand(stk, value).await;
        self.emit(assignment, Instruction::Store { cell, from });
    }

    /// The register that holds the very value of the variable that a name or a `set` means, if one does.
    pub(super) fn value_register(&mut self, expr: ExprId) -> Option<Register> {
        let Meaning::Bound(binder) = self.analysis.meaning(expr) else { return None };
        let is_value =
            self.analysis.variable(binder).storage() == Storage::Value || self.frame.own_name == Some(binder);
        match self.place(binder.0) {
            Place::Register(register) if is_value => Some(register),
            _ => None,
        }
    }

    /// A register with that variable's cell if it has one, or else its value. Nothing is read.
    pub(super) fn as_kept(&mut self, expr: ExprId) -> Register {
        match self.analysis.meaning(expr) {
            Meaning::Bound(binder) => self.register_of(expr, binder.0),
            Meaning::Dynamic(slot) => {
                let to = self.frame.top;
                let environment = self.environment_register(expr);
                self.emit(expr, Instruction::Lookup { to, environment, slot });
                self.frame.top = to + 1;
                to
            }
            Meaning::Unbound => {
                self.emit(expr, Instruction::Unbound);
                self.reserve()
            }
        }
    }

    fn register_of(&mut self, expr: ExprId, variable: VariableId) -> Register {
        match self.place(variable) {
            Place::Register(register) => register,
            Place::Captured(index) => {
                self.emit(expr, Instruction::Captured { to: self.frame.top, index });
                self.reserve()
            }
        }
    }

    /// Captures the variable in every function between its own and this one.
    fn place(&mut self, variable: VariableId) -> Place {
        let home = self.homes[variable as usize];
        let innermost = self.outer_frames.len();
        let mut depth = innermost;
        let mut place = loop {
            let frame = self.frame_at(depth);
            if frame.own_name == Some(BinderId(variable)) {
                break Place::Register(CONTEXT);
            } else if depth <= home.depth {
                break Place::Register(home.register);
            } else if let Some(&index) = frame.capture_indices.get(&variable) {
                break Place::Captured(index);
            }
            depth -= 1;
        };
        self.captures_left = self.captures_left.saturating_sub(innermost - depth);
        for inner in depth + 1..=innermost {
            let frame = self.frame_at(inner);
            let index = frame.captures.len() as u32;
            frame.captures.push(place);
            frame.capture_indices.insert(variable, index);
            place = Place::Captured(index);
        }
        place
    }

    fn frame_at(&mut self, depth: usize) -> &mut Frame {
        self.outer_frames.get_mut(depth).unwrap_or(&mut self.frame)
    }
}
