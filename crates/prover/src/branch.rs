//! One case of a proof by contradiction: everything that is assumed in it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::algebra::Algebra;
use crate::formula::{Formula, Shape};
use crate::fuel::{Reasons, Stop};
use crate::sum::{Fact, Key};

/// Where a formula comes from. Case splits are made in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Claim,
    Law,
    /// A law with many cases that few proofs need.
    SideLaw,
}

#[derive(Clone, Copy)]
pub struct Assumption {
    pub formula: Formula,
    pub because: Reasons,
    pub origin: Origin,
}

#[derive(Clone, Default)]
pub struct Branch {
    /// Equations and inequalities.
    literals: Vec<Assumption>,
    /// Alternatives between which the case has not yet been split.
    pub clauses: Vec<Assumption>,
    /// The unknowns whose laws are assumed.
    pub described: BTreeSet<Key>,
    /// The pairs of unknowns whose joint laws are assumed.
    pub related: FxHashSet<(Key, Key)>,
    /// How many guessed values have been ruled out on the way here.
    pub wrong_guesses: u32,
    assumed: FxHashSet<Formula>,
    scanned: FxHashSet<Formula>,
}

impl Branch {
    /// Assumes a formula and the laws of all that it mentions. False if it was assumed already.
    pub fn assume(&mut self, algebra: &mut Algebra, assumption: Assumption) -> Result<bool, Stop> {
        if self.has_assumed(assumption.formula) || assumption.formula == algebra.truth(true) {
            return Ok(false);
        }
        let mut mentioned = BTreeSet::new();
        self.record(algebra, assumption, &mut mentioned)?;
        while let Some(key) = mentioned.pop_first() {
            if self.described.insert(key) {
                mentioned
                    .extend(algebra.unknowns[key].arguments().into_iter().flat_map(|sum| algebra.atoms(sum)));
                for formula in algebra.laws(key) {
                    self.record(algebra, Assumption::law(formula, 0), &mut mentioned)?;
                }
                for formula in algebra.bounds(key) {
                    self.record(algebra, Assumption::side_law(formula), &mut mentioned)?;
                }
            }
        }
        Ok(true)
    }

    fn record(
        &mut self,
        algebra: &mut Algebra,
        whole: Assumption,
        mentioned: &mut BTreeSet<Key>,
    ) -> Result<(), Stop> {
        let mut waiting = vec![whole.formula];
        while let Some(formula) = waiting.pop() {
            match &algebra.formulas[formula] {
                Shape::Any(parts) if parts.is_empty() => return Err(Stop::Contradiction(whole.because)),
                _ if !self.assumed.insert(formula) => {}
                Shape::All(parts) => waiting.extend(parts.iter().rev()),
                Shape::Any(_) => self.clauses.push(Assumption { formula, ..whole }),
                Shape::Zero(_) | Shape::AtLeastZero(_) => self.literals.push(Assumption { formula, ..whole }),
            }
        }
        waiting.push(whole.formula);
        while let Some(formula) = waiting.pop() {
            algebra.fuel.spend(1)?;
            match &algebra.formulas[formula] {
                _ if !self.scanned.insert(formula) => {}
                Shape::All(parts) | Shape::Any(parts) => waiting.extend(parts),
                Shape::Zero(sum) | Shape::AtLeastZero(sum) => mentioned.extend(algebra.atoms(sum)),
            }
        }
        Ok(())
    }

    pub fn has_assumed(&self, formula: Formula) -> bool {
        self.assumed.contains(&formula)
    }

    pub fn facts(&self, algebra: &Algebra) -> Vec<Fact> {
        let fact = |literal: &Assumption| {
            Some(Fact { because: literal.because, ..algebra.formulas[literal.formula].fact()? })
        };
        self.literals.iter().filter_map(fact).collect()
    }

    /// The fuel that a copy takes.
    pub fn weight(&self) -> usize {
        1 + self.scanned.len() / 4
    }
}

impl Assumption {
    pub fn side_law(formula: Formula) -> Self {
        Self { formula, because: 0, origin: Origin::SideLaw }
    }

    pub fn law(formula: Formula, because: Reasons) -> Self {
        Self { formula, because, origin: Origin::Law }
    }
}
