//! What the machine's state is made of. Parts refer to each other by their place in the heap, so
//! nothing here is copied, compared or dropped recursively. Only a cell ever changes.
//!
//! Serial numbers, digests, contexts, aliases and scopes serve the views alone. A machine that
//! nobody observes leaves them out, so that equal states are equal data.

use std::rc::Rc;

use crate::ast::{BinderId, ExprId};
use crate::oo::classes::ClassId;
use crate::runtime::Quantity;

/// A place in the heap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ref(pub u32);

impl Ref {
    /// The empty list, the empty environment, and the continuation `stop`.
    pub const NONE: Self = Self(0);

    pub fn is_none(self) -> bool {
        self == Self::NONE
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A whole number without a unit. One that fits is never a `Quantity`.
    Small(i64),
    Quantity(Ref),
    Bool(bool),
    List(Ref),
    Closure(Ref),
    /// Refers to its number, as a quantity.
    Lock(Ref),
    Object(Ref),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Free,
    /// Values with different digests differ, which a long value's first characters do not show.
    Quantity {
        quantity: Rc<Quantity>,
        digest: u64,
    },
    Cons {
        first: Value,
        rest: Ref,
        digest: u64,
    },
    Closure(Closure),
    Cell(Cell),
    /// A parameter passed by reference.
    Alias {
        binder: BinderId,
        cell: Ref,
    },
    /// A level of an environment's map from names to cells.
    Branch([Ref; 8]),
    Scope(Scope),
    Frame(Frame),
    Object(Object),
}

/// An object as the methods of `class` see it, which is also their environment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Object {
    pub class: ClassId,
    /// `self`, and the nearest field of each name.
    pub names: Ref,
    /// The same object as the parent class sees it.
    pub base: Ref,
    /// The same object as its own class sees it, which is what values refer to.
    pub whole: Ref,
    /// The `new` that made it, or a `self` in `main`.
    pub made_at: ExprId,
    pub serial: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Closure {
    pub procedure: ExprId,
    pub env: Ref,
    pub serial: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub content: Content,
    /// The name that it was made for.
    pub binder: BinderId,
    pub serial: u32,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Empty,
    Value(Value),
    /// With `need`, a finished read stores the value.
    Thunk {
        expr: ExprId,
        env: Ref,
        context: u64,
        need: bool,
    },
}

/// How a cell came by its content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Bound,
    /// As this argument of a call.
    Passed(ExprId),
    /// By this `set`.
    Set(ExprId),
    /// When the call with this argument returned.
    CopiedBack(ExprId),
    /// When this read forced a `need` thunk.
    Forced(ExprId),
}

/// An environment that remembers how it was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    /// Every visible name, the parent's included.
    pub names: Ref,
    pub parent: Ref,
    /// The `let`, `letrec` or `proc` whose names it adds.
    pub owner: ExprId,
    /// The expression being evaluated then: the owner, a call or a throw.
    pub maker: ExprId,
    pub serial: u32,
}

/// What remains to be done for the expression `at`, once a value arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub kind: FrameKind,
    pub at: ExprId,
    pub env: Ref,
    /// See `FrameKind`.
    pub index: u32,
    pub held: Ref,
    pub context: u64,
    pub next: Ref,
}

/// Where a frame awaits one of several parts, `index` says which, and `held` lists the values so
/// far, latest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FrameKind {
    Operands,
    If,
    Then,
    Bind,
    Callee,
    /// The callee is held in front of the values.
    Arguments,
    /// Copies the cell `held` to that of the argument `at`.
    CopyBack,
    /// The name `at`, found at `held`, awaits its `name` thunk, whose expression is `index`.
    Forced,
    /// The same for a `need` thunk.
    Remember,
    /// Writes to `held`.
    Set,
    WhileTest,
    WhileBody,
    Try,
    /// `held` lists the handler.
    Catch,
    Throw,
    Acquire,
    Release,
    /// Awaits the object of a message, a class test or a cast.
    Receiver,
    /// Awaits the end of `initialize`; `held` lists the new object.
    New,
    /// Awaits an argument of the `initialize` of `object`.
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    Evaluate(ExprId, Ref),
    Return(Value),
    Ended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    pub control: Control,
    pub continuation: Ref,
    /// The frames in `continuation`.
    pub depth: u32,
    /// In order of creation; the main thread has 0.
    pub number: u32,
    /// A digest of the calls and loop rounds that led here.
    pub context: u64,
    /// It has ended a loop round since its last step that interleaves.
    pub idle: bool,
}

impl Thread {
    pub fn new(number: u32, control: Control) -> Self {
        Self { control, continuation: Ref::NONE, depth: 0, number, context: 0, idle: false }
    }

    pub fn is_main(&self) -> bool {
        self.number == 0
    }
}

/// Anything that refers to the heap.
pub trait Refs {
    fn each_ref(&mut self, visit: &mut impl FnMut(&mut Ref));
}

impl Refs for Value {
    fn each_ref(&mut self, visit: &mut impl FnMut(&mut Ref)) {
        match self {
            Self::Small(_) | Self::Bool(_) => {}
            Self::Quantity(place)
            | Self::List(place)
            | Self::Closure(place)
            | Self::Lock(place)
            | Self::Object(place) => visit(place),
        }
    }
}

impl Refs for Content {
    fn each_ref(&mut self, visit: &mut impl FnMut(&mut Ref)) {
        match self {
            Self::Empty => {}
            Self::Value(value) => value.each_ref(visit),
            Self::Thunk { env, .. } => visit(env),
        }
    }
}

impl Refs for Thread {
    fn each_ref(&mut self, visit: &mut impl FnMut(&mut Ref)) {
        match &mut self.control {
            Control::Evaluate(_, env) => visit(env),
            Control::Return(value) => value.each_ref(visit),
            Control::Ended => {}
        }
        visit(&mut self.continuation);
    }
}

impl Refs for Node {
    fn each_ref(&mut self, visit: &mut impl FnMut(&mut Ref)) {
        match self {
            Self::Free | Self::Quantity { .. } => {}
            Self::Cons { first, rest, .. } => {
                first.each_ref(visit);
                visit(rest);
            }
            Self::Closure(closure) => visit(&mut closure.env),
            Self::Cell(cell) => cell.content.each_ref(visit),
            Self::Alias { cell, .. } => visit(cell),
            Self::Branch(children) => children.iter_mut().for_each(visit),
            Self::Scope(scope) => [&mut scope.names, &mut scope.parent].into_iter().for_each(visit),
            Self::Object(object) => {
                [&mut object.names, &mut object.base, &mut object.whole].into_iter().for_each(visit)
            }
            Self::Frame(frame) => {
                [&mut frame.next, &mut frame.env, &mut frame.held].into_iter().for_each(visit)
            }
        }
    }
}
