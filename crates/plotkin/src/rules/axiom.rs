//! The axioms: the one that a step used, with the values that it used it on.

use std::rc::Rc;

use semlab_base::{Diagnostic, Span};

use super::values::{Binding, Bindings, Denoted, Location};
use crate::ast::{Joint, NodeId, Operator, Sort};
use crate::constant::Constant;

#[derive(Clone)]
pub enum Axiom {
    /// A path becomes its value; it has been read from the location, if there is one.
    Identifier(Constant, Option<Location>),
    /// A path becomes the expression that it is bound to.
    Substitute,
    Operation(Operator, [Constant; 3]),
    /// One side of an `or` is this constant.
    ShortOr(Side, bool),
    /// A side of a parallel `or` cannot move, for this reason.
    Waits(Side, Rc<Diagnostic>),
    Negation(bool),
    Conditional(Sort, bool),
    /// `let ρ in v` becomes `v`.
    Let,

    Nil(Sort),
    Assignment(Location, Constant),
    While(bool),
    Dispose(Location),

    /// An actual becomes a location, an abstraction or a suspension.
    Actual(Denoted),
    Bind(Bindings),
    Alias(Location),
    Compound(Joint),
    Abstraction(Sort),
    Module,
    Rec,
    Unwind,
    Call,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// The step just taken.
#[derive(Clone)]
pub struct Step {
    pub axiom: Axiom,
    pub node: NodeId,
    /// How many frames lie outside what it left behind. Fewer than were outside the redex when a
    /// finished command has ended the phrases around it.
    pub landing: usize,
    /// Whether it completed a transition of the whole program.
    pub whole: bool,
    /// Whether it happened in a side of a parallel `or`.
    pub sideways: bool,
}

/// A read or a write, kept cheaply until somebody asks for its `Event`.
#[derive(Clone)]
pub struct Touch {
    pub write: bool,
    pub span: Span,
    pub activation: u64,
    pub binding: Option<Rc<Binding>>,
    /// `None` if it failed.
    pub value: Option<Constant>,
}

impl Side {
    pub fn name(self) -> &'static str {
        if self == Self::Left { "left" } else { "right" }
    }
}

impl Axiom {
    /// Named after the notes: a construct's rules are numbered, those for its parts first.
    pub fn rule(&self) -> String {
        let name = match self {
            Self::Identifier(_, None) => "Identifier 1",
            Self::Identifier(_, Some(_)) => "Identifier 2",
            Self::Substitute => "Identifier 3",
            Self::Operation(operator, _) => return format!("{} 3", operator.rule()),
            Self::ShortOr(Side::Left, true) => "Or tt-left",
            Self::ShortOr(Side::Left, false) => "Or ff-left",
            Self::ShortOr(Side::Right, true) => "Or tt-right",
            Self::ShortOr(Side::Right, false) => "Or ff-right",
            Self::Waits(..) => "Parallel or",
            Self::Negation(_) => "Negation 2",
            Self::Conditional(Sort::Command, true) => "If 1",
            Self::Conditional(Sort::Command, false) => "If 2",
            Self::Conditional(_, true) => "Conditional 2",
            Self::Conditional(_, false) => "Conditional 3",
            Self::Let => "Let 3",
            Self::Nil(_) => "Nil",
            Self::Assignment(..) => "Assignment",
            Self::While(true) => "While 1",
            Self::While(false) => "While 2",
            Self::Dispose(_) => "Dispose",
            Self::Actual(Denoted::Location(_)) => "Location mode",
            Self::Actual(Denoted::Abstraction(_)) => "Abstraction mode",
            Self::Actual(_) => "Name mode",
            Self::Bind(_) => "Simple 2",
            Self::Alias(_) => "Alias",
            Self::Compound(joint) => return format!("{} 3", joint.rule()),
            Self::Abstraction(sort) => sort.rule(),
            Self::Module => "Module 2",
            Self::Rec | Self::Unwind => "Recursion 2",
            Self::Call => "Call",
        };
        name.to_owned()
    }
}
