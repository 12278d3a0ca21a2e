//! The phrase of a configuration, kept as a focus and the context around it.

use std::rc::Rc;

use super::values::{Binding, Bindings, Closure, Denoted, Environment, Note};
use crate::ast::{NodeId, Phrase, Program, Sort};
use crate::constant::Constant;
use crate::persistent::{Link, List, release};

#[derive(Clone)]
pub struct Thread {
    pub focus: Focus,
    /// The environment at the focus.
    pub environment: Environment,
    pub context: List<Frame>,
    /// How many frames of the context are premises, and how many are calls.
    pub premises: u32,
    pub calls: u32,
}

#[derive(Clone)]
pub enum Focus {
    /// A phrase as it was written, but for the elaborated class instance at the root of its path.
    Phrase(NodeId, Option<Rc<Bindings>>),
    /// `formals = actuals`.
    Passing(Passing),
    /// `let rec ρ0 in body`, for the call or use at this node, with the formals' bindings.
    Unwinding(NodeId, Rc<Closure>, Bindings),
    /// A parallel `or`.
    Parallel(NodeId, Rc<Sides>),
    Terminal(Terminal),
}

#[derive(Clone)]
pub enum Terminal {
    /// A constant, or what an actual has become.
    Value(Denoted),
    Environment(Bindings),
    /// A finished command.
    Store,
}

#[derive(Clone)]
pub struct Passing {
    /// The definition or the call, which has the actuals.
    pub node: NodeId,
    /// The definition or the abstraction, which has the formals.
    pub owner: NodeId,
    /// The actuals that are ready, last first.
    pub ready: List<Denoted>,
}

pub struct Sides(pub Vec<Thread>);

impl Drop for Sides {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.0));
    }
}

/// A phrase with a hole, and the environment outside it.
pub struct Frame {
    pub node: NodeId,
    pub hole: Hole,
    pub environment: Environment,
}

#[derive(Clone)]
pub enum Hole {
    First,
    /// The first part has become this.
    Second(Terminal),
    /// The right operand of a right-sequential `or`.
    RightFirst,
    /// `□; while b do c`.
    Iteration,
    /// The expression of an assignment, an `if` or a `while`, all of whose steps justify one step.
    Premise(Option<Rc<Bindings>>),
    /// The class application in a path.
    Instance,
    Rec(Note),
    Actual(Passing),
    /// `let □ in body`, or the same for a procedure or a class.
    Arguments(Rc<Closure>),
    /// `let formals in □`.
    Formals(Rc<Closure>, Bindings),
    /// `let ρ1 in □`, where `rec ρ0` has become ρ1.
    Unwound(Note),
    /// `let ρ|V in □`.
    Captured(Rc<Closure>),
    /// No part of the phrase: it waits for the value of a suspended actual, which it began to
    /// evaluate in this version of the store.
    Use(Rc<Binding>, u64),
}

impl Focus {
    pub fn constant(constant: Constant) -> Self {
        Self::Terminal(Terminal::Value(Denoted::Constant(constant)))
    }

    pub fn environment(bindings: Bindings) -> Self {
        Self::Terminal(Terminal::Environment(bindings))
    }

    pub fn of(program: &Program, node: NodeId) -> Self {
        match &program[node] {
            Phrase::Constant(constant) => Self::constant(constant.clone()),
            _ => Self::Phrase(node, None),
        }
    }
}

impl Thread {
    pub fn new(focus: Focus, environment: Environment) -> Self {
        Self { focus, environment, context: List::default(), premises: 0, calls: 0 }
    }

    pub fn terminal(&self) -> Option<&Terminal> {
        match &self.focus {
            Focus::Terminal(terminal) if self.context.is_empty() => Some(terminal),
            _ => None,
        }
    }

    pub fn truth(&self) -> Option<bool> {
        match self.terminal()? {
            Terminal::Value(Denoted::Constant(Constant::Truth(truth))) => Some(*truth),
            _ => None,
        }
    }

    pub fn push(&mut self, node: NodeId, hole: Hole) {
        self.premises += u32::from(matches!(hole, Hole::Premise(_)));
        self.calls += u32::from(matches!(hole, Hole::Arguments(_) | Hole::Formals(..)));
        self.context.push(Frame { node, hole, environment: self.environment.clone() });
    }

    pub fn pop(&mut self) -> Option<Rc<Link<Frame>>> {
        let link = self.context.pop()?;
        self.premises -= u32::from(matches!(link.item.hole, Hole::Premise(_)));
        self.calls -= u32::from(matches!(link.item.hole, Hole::Arguments(_) | Hole::Formals(..)));
        self.environment = link.item.environment.clone();
        Some(link)
    }

    /// The source of the phrase that an axiom would now rewrite.
    pub fn redex_node(&self) -> Option<NodeId> {
        match &self.focus {
            Focus::Phrase(node, _) | Focus::Unwinding(node, ..) | Focus::Parallel(node, _) => Some(*node),
            Focus::Passing(passing) => Some(passing.node),
            Focus::Terminal(_) => self.context.top().map(|frame| frame.node),
        }
    }

    /// Whether the focus is a parallel `or` that none of the four axioms fits.
    pub fn moves_both_sides(&self) -> bool {
        matches!(&self.focus, Focus::Parallel(_, sides) if sides.0.iter().all(|side| side.truth().is_none()))
    }

    /// How many frames lie outside the phrase that an axiom would now rewrite.
    pub fn redex_depth(&self) -> usize {
        self.context.len().saturating_sub(usize::from(matches!(self.focus, Focus::Terminal(_))))
    }
}

impl Frame {
    /// The sort of the whole phrase.
    pub fn sort(&self, program: &Program) -> Sort {
        program[self.node].sort()
    }
}
