//! Types as a graph, with union-find for what unification has made equal.

use std::convert::Infallible;
use std::rc::Rc;

use ena::unify::{InPlaceUnificationTable, UnifyKey, UnifyValue};
use semlab_base::limits::Limit;
use semlab_base::{Result, Span};

use super::record::{Purpose, Record};
use super::units::{Term, UnitVariables};

/// Bounds time and memory where many types are large but none passes the type limit.
pub const WORK: Limit = Limit::new("inference", 20_000_000, "Finding the types takes more than", "steps");
/// The steps that making one part of a type counts as.
const WORK_OF_A_PART: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(u32);

#[derive(Clone, Debug)]
pub enum Shape {
    /// Numbered from 1 as they are handed out.
    Variable(u32),
    Int(Rc<Term>),
    Bool,
    Nothing,
    Lock,
    List(Type),
    /// The parameters, then the result.
    Function(Rc<[Type]>),
}

impl Shape {
    pub fn parts(&self) -> &[Type] {
        match self {
            Self::List(item) => std::slice::from_ref(item),
            Self::Function(parts) => parts,
            _ => &[],
        }
    }
}

/// The only types that a variable may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    Comparable,
    Droppable,
}

impl Restriction {
    pub fn allows(self, shape: &Shape) -> bool {
        matches!(
            (self, shape),
            (_, Shape::Int(_)) | (Self::Comparable, Shape::Bool) | (Self::Droppable, Shape::Nothing)
        )
    }

    pub fn choices(self) -> &'static str {
        match self {
            Self::Comparable => "`int` or `bool`",
            Self::Droppable => "`nothing` or `int`",
        }
    }
}

/// What a set of equal types shares. `level` and `age` are at least those of every variable inside,
/// which lets the occurs check and generalisation skip most of a large type.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    pub representative: Type,
    /// How many right sides that may be generalised are around the variable.
    pub level: u32,
    /// A variable's number at first. It falls when the solution of another variable mentions it.
    pub age: u32,
    /// With the place that demands it.
    pub restriction: Option<(Restriction, Span)>,
}

impl UnifyKey for Type {
    type Value = Class;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "Type"
    }
}

impl UnifyValue for Class {
    type Error = Infallible;

    fn unify_values(_old: &Self, new: &Self) -> Result<Self, Infallible> {
        Ok(*new)
    }
}

struct Node {
    shape: Shape,
    /// The text that gave rise to it.
    origin: Span,
    last_walk: u32,
}

#[derive(Default)]
pub struct Store {
    nodes: Vec<Node>,
    classes: InPlaceUnificationTable<Type>,
    variables: u32,
    walks: u32,
    work: usize,
    no_unit: Rc<Term>,
    pub(super) units: UnitVariables,
    pub(super) record: Record,
}

impl Store {
    pub fn add(&mut self, shape: Shape, origin: Span) -> Type {
        let (level, age) = self.bounds(&shape);
        self.work += WORK_OF_A_PART + shape.parts().len();
        let representative = Type(self.nodes.len() as u32);
        self.nodes.push(Node { shape, origin, last_walk: 0 });
        self.classes.new_key(Class { representative, level, age, restriction: None })
    }

    pub fn int(&mut self, unit: Term, origin: Span) -> Type {
        let unit = if unit.is_none() { self.no_unit.clone() } else { Rc::new(unit) };
        self.add(Shape::Int(unit), origin)
    }

    pub fn function(&mut self, mut parameters: Vec<Type>, result: Type, origin: Span) -> Type {
        parameters.push(result);
        self.add(Shape::Function(parameters.into()), origin)
    }

    pub fn variable(&mut self, level: u32, origin: Span, purpose: Purpose) -> Type {
        self.variables += 1;
        let variable = self.add(Shape::Variable(self.variables), origin);
        self.update(Class { representative: variable, level, age: self.variables, restriction: None });
        self.record.hand_out(variable, purpose);
        variable
    }

    pub fn restrict(&mut self, variable: Type, restriction: Option<(Restriction, Span)>) {
        let class = self.class(variable);
        self.update(Class { restriction, ..class });
    }

    /// The shape that `ty` was made with, whatever has been solved since.
    pub fn shape(&self, ty: Type) -> &Shape {
        &self.nodes[ty.0 as usize].shape
    }

    pub fn origin(&self, ty: Type) -> Span {
        self.nodes[ty.0 as usize].origin
    }

    pub fn class(&mut self, ty: Type) -> Class {
        self.classes.probe_value(ty)
    }

    pub fn find(&mut self, ty: Type) -> Type {
        self.class(ty).representative
    }

    /// The shape of `ty` as far as it is solved.
    pub fn solved(&mut self, ty: Type) -> Shape {
        let found = self.find(ty);
        self.shape(found).clone()
    }

    pub fn update(&mut self, class: Class) {
        // Joining classes cannot fail.
        let Ok(()) = self.classes.unify_var_value(class.representative, class);
    }

    /// Makes `ty` a member of `class`.
    pub fn join(&mut self, ty: Type, class: Class) {
        let Ok(()) = self.classes.unify_var_var(ty, class.representative);
        self.update(class);
    }

    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        WORK.check(self.work)
    }

    /// Starts the count of work afresh, for reading the results.
    pub fn finish(&mut self) {
        self.work = 0;
    }

    /// Whether `ty` is a list or function with an unsolved variable among its first few parts.
    /// It only chooses what is worth explaining, so it costs no work and changes no answer.
    pub fn looks_open(&mut self, ty: Type) -> bool {
        const MOST_PARTS: usize = 64;
        let mut pending: Vec<Type> = self.solved(ty).parts().iter().take(MOST_PARTS).copied().collect();
        for _ in 0..MOST_PARTS {
            match pending.pop().map(|part| self.solved(part)) {
                None => break,
                Some(Shape::Variable(_)) => return true,
                Some(Shape::Int(unit)) if self.units.is_open(&unit) => return true,
                Some(shape) => pending.extend(shape.parts().iter().take(MOST_PARTS)),
            }
        }
        false
    }

    /// The distinct parts of `root`, inner ones first, leaving out those that are not `wanted`
    /// together with everything in them.
    pub fn walk(&mut self, root: Type, wanted: &dyn Fn(Class) -> bool) -> Result<Vec<Type>> {
        self.walks += 1;
        let mut found = Vec::new();
        let mut pending = vec![(root, false)];
        while let Some((ty, entered)) = pending.pop() {
            if entered {
                found.push(ty);
                continue;
            }
            self.spend(2)?;
            let class = self.class(ty);
            let node = &mut self.nodes[class.representative.0 as usize];
            if wanted(class) && std::mem::replace(&mut node.last_walk, self.walks) != self.walks {
                pending.push((class.representative, true));
                pending.extend(node.shape.parts().iter().rev().map(|&part| (part, false)));
            }
        }
        Ok(found)
    }

    /// Brings the level and age of `ty`, which is no variable, down to those of its parts.
    pub fn tighten(&mut self, ty: Type) -> Result<()> {
        let shape = match self.shape(ty).clone() {
            Shape::Int(unit) if !unit.variables.is_empty() => Shape::Int(Rc::new(self.solved_unit(&unit)?)),
            shape => shape,
        };
        let (level, age) = self.bounds(&shape);
        self.update(Class { representative: ty, level, age, restriction: None });
        Ok(())
    }

    fn bounds(&mut self, shape: &Shape) -> (u32, u32) {
        if let Shape::Int(unit) = shape {
            return (self.units.level_of(unit), 0);
        }
        let classes = shape.parts().iter().map(|&part| self.class(part));
        classes.fold((0, 0), |(level, age), class| (level.max(class.level), age.max(class.age)))
    }
}
