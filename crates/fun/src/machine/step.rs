//! The record of the step just taken, which the views put into words.

use super::data::{Ref, Value};
use crate::ast::ExprId;
use crate::oo::classes::ClassId;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub rule: Rule,
    /// The expression that the step worked on, with its environment and context.
    pub at: ExprId,
    pub env: Ref,
    pub context: u64,
    /// The frames that await the value of `at`.
    pub depth: u32,
    /// The value that arrived, if the step was for a frame.
    pub arrived: Value,
}

/// A `Ref` is what the name was found at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// No step has been taken.
    Start,
    Literal,
    Closure,
    Read(Ref),
    Force(Ref),
    /// The thunk of this expression has given its value.
    Forced(Ref, ExprId),
    Remember(Ref, ExprId),
    /// Goes into the first part of an expression.
    Begin,
    /// Keeps the value, and goes on to the next operand, right side or argument.
    NextPart,
    /// With the first of two operands.
    Compute(Value),
    Branch,
    Then,
    Bind,
    /// Enters the body of this `proc`.
    Call(ExprId),
    /// From the parameter's cell to the argument's.
    CopyBack(Ref, Ref),
    Set(Ref),
    LoopTest,
    LoopAgain,
    Try,
    Uncatch,
    Throw {
        thrown: Value,
        catcher: ExprId,
        dropped: u32,
    },
    Spawn,
    Acquire,
    /// Whether the thread held the lock.
    Release(bool),
    This,
    New,
    /// `initialize` is over.
    Made,
    /// The search for a method of this object.
    Dispatch(Ref),
    /// An argument of the `initialize` of `object` is dropped.
    Ignore,
    /// `instanceof` or `cast`, on an object of this class.
    ClassTest(ClassId),
    Stop,
    Fail,
}
