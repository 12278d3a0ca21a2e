//! The steps of an inference, kept for the Types view as they happen.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use semlab_base::Result;

use super::equation::Equation;
use super::generality::Obstacle;
use super::store::{Restriction, Type};
use super::unify::Clash;
use super::units::{Term, UnitVariable};
use crate::ast::{BinderId, ExprId};

pub const MOST_STEPS: usize = 20_000;

#[derive(Clone, Debug)]
pub enum Step {
    Declare {
        binder: BinderId,
        ty: Type,
    },
    /// The steps up to the next one of another rule solve it.
    Equation(Equation),
    Split {
        left: Type,
        right: Type,
    },
    Bind {
        variable: Type,
        ty: Type,
    },
    /// The units of two `int`s must be equal.
    Units {
        left: Type,
        right: Type,
    },
    /// A unit has become visible outside its right side.
    Lower {
        unit: Rc<Term>,
        outer: UnitVariable,
    },
    /// Unless `exact`, the solution has a fresh variable and only makes the exponents smaller.
    SolveUnit {
        variable: UnitVariable,
        solution: Rc<Term>,
        exact: bool,
    },
    Generalise(BinderId),
    Keep(BinderId, Obstacle),
    Instantiate {
        binder: BinderId,
        expr: ExprId,
        instance: Type,
    },
    Clash(Clash),
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    Name(BinderId),
    Instance(BinderId),
    /// The type of the expression where it is made.
    Expression,
    Item,
    Payload,
    Restricted(Restriction),
}

#[derive(Default)]
pub struct Record {
    open: bool,
    /// Whether it stopped at `MOST_STEPS`.
    pub cut_short: bool,
    pub steps: Vec<Step>,
    /// Each with the number of steps before it.
    pub variables: Vec<(Type, Purpose, usize)>,
    /// For a solved variable, the index of its step and its solution.
    solutions: FxHashMap<Type, (usize, Type)>,
    unit_solutions: Vec<(usize, UnitVariable, Rc<Term>)>,
}

impl Record {
    pub fn start(&mut self) {
        self.open = true;
    }

    pub fn stop(&mut self) {
        self.open = false;
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    pub fn push(&mut self, step: Step) {
        if !self.open {
            return;
        }
        let index = self.steps.len();
        match &step {
            _ if index == MOST_STEPS => {
                self.cut_short = true;
                return self.stop();
            }
            Step::Bind { variable, ty } => {
                self.solutions.insert(*variable, (index, *ty));
            }
            Step::SolveUnit { variable, solution, .. } => {
                self.unit_solutions.push((index, *variable, solution.clone()));
            }
            _ => {}
        }
        self.steps.push(step);
    }

    pub fn hand_out(&mut self, variable: Type, purpose: Purpose) {
        if self.open {
            self.variables.push((variable, purpose, self.steps.len()));
        }
    }

    /// What `ty` stood for after the first `steps` steps.
    pub fn type_after(&self, mut ty: Type, steps: usize) -> Type {
        while let Some(&(_, solution)) = self.solutions.get(&ty).filter(|(index, _)| *index < steps) {
            ty = solution;
        }
        ty
    }

    /// A solution mentions only variables that are solved later, so one pass in order is enough.
    pub fn unit_after(&self, unit: &Term, steps: usize) -> Result<Term> {
        let mut unit = unit.clone();
        for (_, solved, solution) in self.unit_solutions.iter().take_while(|(index, ..)| *index < steps) {
            if unit.mentions(*solved) {
                unit = unit.substitute(&|variable| (variable == *solved).then_some(solution))?;
            }
        }
        Ok(unit)
    }
}
