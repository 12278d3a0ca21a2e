//! Conditions on polynomials, with no negation. Equal ones are stored once, parts before wholes.

use std::collections::BTreeSet;

use semlab_base::IBig;

use crate::algebra::Algebra;
use crate::sum::{Fact, Sum};

pub type Formula = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Zero(Sum),
    AtLeastZero(Sum),
    /// True if empty.
    All(Vec<Formula>),
    /// False if empty.
    Any(Vec<Formula>),
}

impl Shape {
    pub fn parts(&self) -> &[Formula] {
        match self {
            Self::All(parts) | Self::Any(parts) => parts,
            Self::Zero(_) | Self::AtLeastZero(_) => &[],
        }
    }

    pub fn fact(&self) -> Option<Fact> {
        match self {
            Self::Zero(sum) => Some(Fact::zero(sum.clone(), 0)),
            Self::AtLeastZero(sum) => Some(Fact::at_least_zero(sum.clone(), 0)),
            Self::All(_) | Self::Any(_) => None,
        }
    }
}

impl Algebra {
    fn formula(&mut self, shape: Shape) -> Formula {
        self.formulas.insert_full(shape).0
    }

    pub fn truth(&mut self, truth: bool) -> Formula {
        self.formula(if truth { Shape::All(Vec::new()) } else { Shape::Any(Vec::new()) })
    }

    pub fn stating(&mut self, fact: Fact) -> Formula {
        self.fuel.burn(fact.sum.weight());
        match fact.tightened() {
            Ok(Some(Fact { sum, is_equation: false, .. })) => self.formula(Shape::AtLeastZero(sum)),
            Ok(Some(Fact { sum, .. })) => self.formula(Shape::Zero(sum.scaled(&sum.terms[0].1.signum()))),
            settled => self.truth(settled.is_ok()),
        }
    }

    pub fn equal(&mut self, left: &Sum, right: &Sum) -> Formula {
        self.stating(Fact::zero(left - right, 0))
    }

    pub fn unequal(&mut self, left: &Sum, right: &Sum) -> Formula {
        let sides = [self.less(right, left), self.less(left, right)];
        self.any(&sides)
    }

    pub fn at_most(&mut self, left: &Sum, right: &Sum) -> Formula {
        self.stating(Fact::at_least_zero(right - left, 0))
    }

    pub fn less(&mut self, left: &Sum, right: &Sum) -> Formula {
        self.at_most(&left.plus(IBig::ONE), right)
    }

    pub fn all(&mut self, parts: &[Formula]) -> Formula {
        self.connect(parts, true, Shape::All)
    }

    pub fn any(&mut self, parts: &[Formula]) -> Formula {
        self.connect(parts, false, Shape::Any)
    }

    fn connect(&mut self, parts: &[Formula], neutral: bool, shape: fn(Vec<Formula>) -> Shape) -> Formula {
        let (neutral, decisive) = (self.truth(neutral), self.truth(!neutral));
        let parts: Vec<Formula> = parts.iter().copied().filter(|part| *part != neutral).collect();
        match parts.as_slice() {
            _ if parts.contains(&decisive) => decisive,
            [only] => *only,
            _ => self.formula(shape(parts)),
        }
    }

    /// The ways in which a formula can hold, with nested alternatives spread out.
    pub fn alternatives(&self, formula: Formula) -> Vec<Formula> {
        let (mut alternatives, mut seen, mut waiting) = (Vec::new(), BTreeSet::new(), vec![formula]);
        while let Some(next) = waiting.pop() {
            match &self.formulas[next] {
                _ if !seen.insert(next) => {}
                Shape::Any(parts) => waiting.extend(parts.iter().rev()),
                _ => alternatives.push(next),
            }
        }
        alternatives
    }

    /// The opposite of an inequality.
    pub fn opposite(&mut self, formula: Formula) -> Option<Formula> {
        let fact = self.formulas[formula].fact().filter(|fact| !fact.is_equation)?;
        Some(self.less(&fact.sum, &Sum::default()))
    }
}
