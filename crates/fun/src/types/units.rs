//! Units with variables, and their unification after Andrew Kennedy.

use std::cmp::Reverse;
use std::rc::Rc;

use semlab_base::{Result, Span};

use super::record::Step;
use super::store::{Shape, Store, Type};
use crate::unit::{EXPONENT, Unit};

/// The steps of work that one variable in a product counts as.
pub const WORK_OF_A_FACTOR: usize = 4;

/// Numbered from 0 as they are handed out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitVariable(pub u32);

/// A product of basic units and variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Term {
    pub basic: Unit,
    /// In order, each once, with an exponent other than 0.
    pub variables: Vec<(UnitVariable, i32)>,
}

impl From<Unit> for Term {
    fn from(basic: Unit) -> Self {
        Self { basic, variables: Vec::new() }
    }
}

impl From<UnitVariable> for Term {
    fn from(variable: UnitVariable) -> Self {
        Self { basic: Unit::NONE, variables: vec![(variable, 1)] }
    }
}

impl Term {
    pub fn is_none(&self) -> bool {
        self.basic.is_none() && self.variables.is_empty()
    }

    /// The product of the terms, each to its power.
    pub fn product<'t>(powers: impl IntoIterator<Item = (&'t Term, i32)>) -> Result<Self> {
        let mut basic = Unit::NONE;
        let mut factors: Vec<(UnitVariable, i64)> = Vec::new();
        for (term, power) in powers {
            basic = basic.times(term.basic, power.into())?;
            let raised =
                |&(variable, exponent): &(_, i32)| (variable, i64::from(exponent) * i64::from(power));
            factors.extend(term.variables.iter().map(raised));
        }
        factors.sort_by_key(|(variable, _)| *variable);
        let mut variables = Vec::new();
        for same in factors.chunk_by(|first, second| first.0 == second.0) {
            let exponent: i128 = same.iter().map(|&(_, exponent)| i128::from(exponent)).sum();
            EXPONENT.check(usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX))?;
            if exponent != 0 {
                variables.push((same[0].0, exponent as i32));
            }
        }
        Ok(Self { basic, variables })
    }

    /// Puts a term in the place of each variable for which `replacement` has one.
    pub fn substitute<'t>(&self, replacement: &dyn Fn(UnitVariable) -> Option<&'t Term>) -> Result<Self> {
        let mut kept = Self::from(self.basic);
        let mut powers = Vec::new();
        for &(variable, exponent) in &self.variables {
            match replacement(variable) {
                Some(term) => powers.push((term, exponent)),
                None => kept.variables.push((variable, exponent)),
            }
        }
        powers.push((&kept, 1));
        Self::product(powers)
    }

    pub fn mentions(&self, variable: UnitVariable) -> bool {
        self.variables.binary_search_by_key(&variable, |(variable, _)| *variable).is_ok()
    }

    fn exponents(&self) -> impl Iterator<Item = i32> {
        self.basic.0.into_iter().chain(self.variables.iter().map(|(_, exponent)| *exponent))
    }

    /// Every factor but `variable`, with its exponent divided by `divisor`, toward zero.
    fn others_divided(&self, variable: UnitVariable, divisor: i32) -> Self {
        let others = self.variables.iter().filter(|(other, _)| *other != variable);
        let variables = others.map(|&(other, exponent)| (other, exponent / divisor));
        Self {
            basic: Unit(self.basic.0.map(|exponent| exponent / divisor)),
            variables: variables.filter(|(_, exponent)| *exponent != 0).collect(),
        }
    }
}

#[derive(Default)]
pub struct UnitVariables {
    entries: Vec<Entry>,
    solved: u32,
}

struct Entry {
    level: u32,
    solution: Option<Rc<Term>>,
    /// How many variables were solved when `solution` last mentioned none of them.
    current_at: u32,
    /// The `int` whose unit it was solved from.
    source: Option<Type>,
}

impl UnitVariables {
    pub fn fresh(&mut self, level: u32) -> UnitVariable {
        self.entries.push(Entry { level, solution: None, current_at: 0, source: None });
        UnitVariable(self.entries.len() as u32 - 1)
    }

    pub fn level(&self, variable: UnitVariable) -> u32 {
        self.entry(variable).level
    }

    pub fn level_of(&self, term: &Term) -> u32 {
        term.variables.iter().map(|&(variable, _)| self.level(variable)).max().unwrap_or(0)
    }

    /// Whether `term`, as written, has a variable that is not solved.
    pub fn is_open(&self, term: &Term) -> bool {
        term.variables.iter().any(|&(variable, _)| self.entry(variable).solution.is_none())
    }

    fn entry(&self, variable: UnitVariable) -> &Entry {
        &self.entries[variable.0 as usize]
    }

    fn outdated(&self, variable: UnitVariable) -> Option<Rc<Term>> {
        let entry = self.entry(variable);
        entry.solution.clone().filter(|_| entry.current_at != self.solved)
    }
}

impl Store {
    /// `term` without any variable that is solved.
    pub fn solved_unit(&mut self, term: &Term) -> Result<Term> {
        if term.variables.is_empty() {
            return Ok(term.clone());
        }
        let unvisited = |&(variable, _): &(UnitVariable, i32)| (variable, false);
        let mut pending: Vec<_> = term.variables.iter().map(unvisited).collect();
        while let Some((variable, entered)) = pending.pop() {
            let Some(solution) = self.units.outdated(variable) else { continue };
            if entered {
                let solution = Some(Rc::new(self.with_solutions(&solution)?));
                let entry = &mut self.units.entries[variable.0 as usize];
                (entry.solution, entry.current_at) = (solution, self.units.solved);
            } else {
                pending.push((variable, true));
                pending.extend(solution.variables.iter().map(unvisited));
            }
        }
        self.with_solutions(term)
    }

    fn with_solutions(&mut self, term: &Term) -> Result<Term> {
        let size =
            |variable| self.units.entry(variable).solution.as_ref().map_or(0, |term| term.variables.len());
        self.spend(term.variables.iter().fold(4, |work: usize, &(variable, _)| {
            work.saturating_add(WORK_OF_A_FACTOR * (1 + size(variable)))
        }))?;
        term.substitute(&|variable| self.units.entry(variable).solution.as_deref())
    }

    /// Whether the units of two `int`s can be made equal.
    pub(super) fn unify_units(&mut self, left: (Type, &Term), right: (Type, &Term)) -> Result<bool> {
        if left.1.is_none() && right.1.is_none() {
            return Ok(true);
        }
        let (first, second) = (self.solved_unit(left.1)?, self.solved_unit(right.1)?);
        if first == second {
            return Ok(true);
        }
        self.record.push(Step::Units { left: left.0, right: right.0 });
        let quotient = Term::product([(&first, 1), (&second, -1)])?;
        self.solve(quotient, &|variable| Some(if first.mentions(variable) { right.0 } else { left.0 }))
    }

    /// Makes `term` depend on no variable deeper than `level`. Equating it with a new variable,
    /// rather than lowering each of its own, leaves as many as possible to be generalised.
    pub(super) fn lower_unit(&mut self, term: &Term, level: u32) -> Result<()> {
        let term = self.solved_unit(term)?;
        if self.units.level_of(&term) > level {
            let outer = self.units.fresh(level);
            let quotient = Term::product([(&term, 1), (&outer.into(), -1)])?;
            self.record.push(Step::Lower { unit: Rc::new(term), outer });
            self.solve(quotient, &|_| None)?;
        }
        Ok(())
    }

    /// Solves `quotient = 1`, innermost variables first.
    fn solve(&mut self, mut quotient: Term, source: &dyn Fn(UnitVariable) -> Option<Type>) -> Result<bool> {
        loop {
            let urgency = |&&(variable, exponent): &&(UnitVariable, i32)| {
                (self.units.level(variable), Reverse(exponent.abs()), variable)
            };
            let Some(&(variable, exponent)) = quotient.variables.iter().max_by_key(urgency) else {
                return Ok(quotient.is_none());
            };
            let mut solution = quotient.others_divided(variable, -exponent);
            let exact = quotient.exponents().all(|other| other % exponent == 0);
            if !exact {
                let others = quotient.variables.iter().filter(|(other, _)| *other != variable);
                let Some(level) = others.map(|&(other, _)| self.units.level(other)).max() else {
                    return Ok(false);
                };
                solution.variables.push((self.units.fresh(level), 1));
            }
            let solution = Rc::new(solution);
            self.record.push(Step::SolveUnit { variable, solution: solution.clone(), exact });
            self.units.solved += 1;
            let entry = &mut self.units.entries[variable.0 as usize];
            (entry.solution, entry.source) = (Some(solution), source(variable));
            quotient = self.solved_unit(&quotient)?;
        }
    }

    /// The text that gave an `int` its unit: its own, unless that only left the unit open.
    pub fn unit_origin(&self, mut int: Type) -> Span {
        const MOST_HOPS: usize = 64;
        for _ in 0..MOST_HOPS {
            let Shape::Int(unit) = self.shape(int) else { break };
            let [(variable, 1)] = unit.variables[..] else { break };
            let Some(source) = self.units.entry(variable).source.filter(|_| unit.basic.is_none()) else {
                break;
            };
            int = source;
        }
        self.origin(int)
    }
}
