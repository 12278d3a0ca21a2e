//! Looks at one case: closes it, finds a counterexample in it, or says how to split it.
//!
//! Each monomial is first taken for an independent unknown. A solution of that linear problem
//! shows which law or alternative is still missing, so only those are split on.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use semlab_base::IBig;

use crate::algebra::{Algebra, Unknown};
use crate::branch::{Assumption, Branch, Origin};
use crate::equations::Rules;
use crate::formula::{Formula, Shape};
use crate::fuel::{Reasons, Stop};
use crate::solution::Solution;
use crate::sum::{Fact, Key, Model, Sum};
use crate::term::Expression;
use crate::{Doubt, Valuation, omega, products};

/// With more powers, factorials and quotients than this, they are no longer related in pairs.
const MOST_FUNCTIONS: usize = 24;
const FUEL_FOR_PRODUCTS: u64 = 300_000;

pub enum Finding {
    Counterexample(Valuation),
    /// More is assumed now; look again.
    Progress,
    Split(Split),
    Stuck(Doubt),
}

/// Cases of which one must hold.
pub struct Split {
    pub cases: Vec<Formula>,
    pub because: Reasons,
    pub origin: Origin,
    /// The first case guesses a value, and the others rule it out.
    pub is_guess: bool,
}

pub struct Examiner<'a> {
    pub algebra: &'a mut Algebra,
    pub claim: &'a Expression,
    /// Whether to spare no effort on closing a case before guessing values in it.
    pub is_thorough: bool,
}

impl Examiner<'_> {
    pub fn examine(&mut self, branch: &mut Branch) -> Result<Finding, Stop> {
        let described = branch.described.iter().copied();
        let functions: Vec<Key> =
            described.filter(|key| self.algebra.unknowns[*key].is_nonlinear_function()).collect();
        let solution = self.solve(branch, !functions.is_empty())?;
        let valuation = self.valuation(branch, &solution.model);
        if self.claim.is_false_for(&valuation, &mut self.algebra.fuel) {
            return Ok(Finding::Counterexample(valuation));
        }
        if let Some(index) = self.broken_clause(branch, &solution, &[Origin::Claim, Origin::Law])? {
            return Ok(self.split_on(branch, index));
        }
        if (self.is_thorough && self.settle_clauses(branch, &solution)?)
            || self.find_equations(branch, &solution)?
            || self.rewrite_arguments(branch, &solution, &functions)?
            || (self.is_thorough && self.relate_pairs(branch, &functions)?)
        {
            return Ok(Finding::Progress);
        }
        if self.is_thorough {
            let whole = self.algebra.fuel.ration(FUEL_FOR_PRODUCTS);
            let checked = products::check(self.algebra, &solution);
            self.algebra.fuel.most = whole;
            if let Err(contradiction @ Stop::Contradiction(_)) = checked {
                return Err(contradiction);
            }
            if let Some(index) = self.doubtful_clause(branch, &solution)? {
                return Ok(self.split_on(branch, index));
            }
            if let Some(cases) = self.open_sign(&solution)? {
                return Ok(Finding::Split(Split { cases, because: 0, origin: Origin::Law, is_guess: false }));
            }
        }
        self.guess(branch, &solution, &functions)
    }

    fn split_on(&self, branch: &mut Branch, clause: usize) -> Finding {
        let Assumption { formula, because, origin } = branch.clauses.remove(clause);
        Finding::Split(Split { cases: self.algebra.alternatives(formula), because, origin, is_guess: false })
    }

    /// A clause that holds only thanks to a wrong product may still matter, and so may a side law.
    fn doubtful_clause(&mut self, branch: &Branch, solution: &Solution) -> Result<Option<usize>, Stop> {
        let main = (0..branch.clauses.len()).filter(|index| branch.clauses[*index].origin != Origin::SideLaw);
        match main.min_by_key(|index| branch.clauses[*index].origin) {
            Some(index) if !self.multiplied(solution).is_empty() => Ok(Some(index)),
            _ => self.broken_clause(branch, solution, &[Origin::SideLaw]),
        }
    }

    fn solve(&mut self, branch: &Branch, has_functions: bool) -> Result<Solution, Stop> {
        let mut facts = branch.facts(self.algebra);
        let mut rules = Rules::default();
        if has_functions || facts.iter().any(|fact| self.algebra.degree(&fact.sum) > 1) {
            let (equations, inequalities): (Vec<Fact>, Vec<Fact>) =
                facts.into_iter().partition(|fact| fact.is_equation);
            rules = Rules::from_equations(self.algebra, equations)?;
            facts = rules.equations(self.algebra)?;
            for inequality in &inequalities {
                facts.extend(rules.simplify(self.algebra, inequality)?);
            }
            facts = omega::without_weaker(facts);
        }
        let mut model = omega::solve(facts.clone(), &mut self.algebra.fuel)?;
        for key in facts.iter().flat_map(|fact| fact.sum.keys()) {
            model.entry(key).or_default();
        }
        Ok(Solution::new(rules, facts, model))
    }

    fn valuation(&self, branch: &Branch, model: &Model) -> Valuation {
        let mut valuation: Valuation =
            self.claim.variables().map(|name| (name.to_owned(), IBig::ZERO)).collect();
        for key in &branch.described {
            if let (Unknown::Variable(name), Some(value)) = (&self.algebra.unknowns[*key], model.get(key)) {
                valuation.insert(name.clone(), value.clone());
            }
        }
        valuation
    }

    fn broken_clause(
        &mut self,
        branch: &Branch,
        solution: &Solution,
        origins: &[Origin],
    ) -> Result<Option<usize>, Stop> {
        let mut truths = FxHashMap::default();
        for &origin in origins {
            for (index, clause) in
                branch.clauses.iter().enumerate().filter(|(_, clause)| clause.origin == origin)
            {
                if !self.holds(clause.formula, branch, solution, &mut truths)? {
                    return Ok(Some(index));
                }
            }
        }
        Ok(None)
    }

    fn holds(
        &mut self,
        whole: Formula,
        branch: &Branch,
        solution: &Solution,
        truths: &mut FxHashMap<Formula, bool>,
    ) -> Result<bool, Stop> {
        let mut waiting = vec![whole];
        while let Some(&formula) = waiting.last() {
            self.algebra.fuel.spend(1)?;
            let shape = &self.algebra.formulas[formula];
            let truth = match shape.fact() {
                Some(_) if branch.has_assumed(formula) => true,
                Some(fact) if self.algebra.degree(&fact.sum) < 2 => {
                    fact.allows(&fact.sum.value(&solution.model))
                }
                Some(fact) => {
                    let rewritten = solution.rules.rewrite(self.algebra, &fact.sum)?;
                    fact.allows(&self.algebra.value(&rewritten.sum, &solution.model))
                }
                None => {
                    let neutral = matches!(shape, Shape::All(_));
                    match shape.parts().iter().find(|part| truths.get(part) != Some(&neutral)) {
                        Some(part) if !truths.contains_key(part) => {
                            waiting.push(*part);
                            continue;
                        }
                        decisive => decisive.is_none() == neutral,
                    }
                }
            };
            truths.insert(formula, truth);
            waiting.pop();
        }
        Ok(truths.get(&whole) == Some(&true))
    }

    /// Drops the clauses that say nothing new, and assumes the one alternative that a clause has left.
    fn settle_clauses(&mut self, branch: &mut Branch, solution: &Solution) -> Result<bool, Stop> {
        let mut refutations: FxHashMap<Formula, Option<Reasons>> = FxHashMap::default();
        let mut progress = false;
        for clause in std::mem::take(&mut branch.clauses) {
            let alternatives = self.algebra.alternatives(clause.formula);
            if alternatives.iter().any(|alternative| branch.has_assumed(*alternative)) {
                continue;
            }
            let (mut possible, mut because) = (Vec::new(), clause.because);
            for alternative in alternatives {
                let refutation = match refutations.get(&alternative) {
                    Some(known) => *known,
                    None => self.refutation(alternative, solution, 0)?,
                };
                refutations.insert(alternative, refutation);
                because |= refutation.unwrap_or(0);
                possible.extend(refutation.is_none().then_some(alternative));
                if possible.len() > 1 {
                    break;
                }
            }
            match possible[..] {
                [] => return Err(Stop::Contradiction(because)),
                [formula] => {
                    progress |= branch.assume(self.algebra, Assumption { formula, because, ..clause })?
                }
                _ => branch.clauses.push(clause),
            }
        }
        Ok(progress)
    }

    /// Why a formula cannot hold, if the linear facts show it near its top.
    fn refutation(
        &mut self,
        formula: Formula,
        solution: &Solution,
        depth: usize,
    ) -> Result<Option<Reasons>, Stop> {
        const DEEPEST: usize = 4;
        let shape = self.algebra.formulas[formula].clone();
        let Some(fact) = shape.fact() else {
            let (needs_one, mut because) = (matches!(shape, Shape::All(_)), 0);
            for &part in shape.parts() {
                match if depth < DEEPEST { self.refutation(part, solution, depth + 1)? } else { None } {
                    refutation if refutation.is_some() == needs_one => return Ok(refutation),
                    refutation => because |= refutation.unwrap_or(0),
                }
            }
            return Ok((!needs_one).then_some(because));
        };
        match solution.rules.simplify(self.algebra, &fact) {
            Ok(Some(fact)) => solution.refutes(fact, &mut self.algebra.fuel),
            Err(Stop::Contradiction(because)) => Ok(Some(because)),
            other => other.map(|_| None),
        }
    }

    /// Finds the inequalities that can only hold as equations, so that they too rewrite.
    fn find_equations(&mut self, branch: &mut Branch, solution: &Solution) -> Result<bool, Stop> {
        let is_tight = |fact: &Fact, model: &Model| !fact.is_equation && fact.sum.value(model).is_zero();
        let mut suspects: Vec<&Fact> =
            solution.facts.iter().filter(|fact| is_tight(fact, &solution.model)).collect();
        while let Some(suspect) = suspects.pop() {
            let strict = Fact::at_least_zero(suspect.sum.plus(-1), 0);
            match omega::solve([&solution.facts[..], &[strict]].concat(), &mut self.algebra.fuel) {
                Ok(model) => suspects.retain(|fact| is_tight(fact, &model)),
                Err(Stop::Contradiction(because)) => {
                    let equation = self.algebra.equal(&suspect.sum, &Sum::default());
                    if branch.assume(self.algebra, Assumption::law(equation, because | suspect.because))? {
                        return Ok(true);
                    }
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(false)
    }

    /// Equates each use of an operation with its use on the rewritten arguments.
    fn rewrite_arguments(
        &mut self,
        branch: &mut Branch,
        solution: &Solution,
        functions: &[Key],
    ) -> Result<bool, Stop> {
        let mut progress = false;
        for &key in functions {
            let unknown = self.algebra.unknowns[key].clone();
            let (mut arguments, mut because) = (Vec::new(), 0);
            for argument in unknown.arguments() {
                let rewritten = solution.rules.rewrite(self.algebra, argument)?;
                // Rewriting into other operations could go on for ever.
                let atoms = self.algebra.atoms(&rewritten.sum);
                let is_simple =
                    !matches!(unknown, Unknown::Quotient(..)) || self.algebra.degree(&rewritten.sum) < 2;
                let usable = is_simple
                    && rewritten.scale.is_one()
                    && !atoms.iter().any(|atom| *atom >= key && functions.contains(atom));
                because |= if usable { rewritten.because } else { 0 };
                arguments.push(if usable { rewritten.sum } else { argument.clone() });
            }
            if functions.len() > MOST_FUNCTIONS
                && arguments.iter().any(|argument| argument.as_number().is_none())
            {
                continue;
            }
            let image = match (unknown, arguments.as_slice()) {
                (Unknown::Product(..), [left, right]) => self.algebra.times(left, right),
                (Unknown::Quotient(..), [dividend, divisor]) => self.algebra.quotient(dividend, divisor),
                (Unknown::Power(..), [base, exponent]) => self.algebra.power(base, exponent),
                (Unknown::Factorial(_), [number]) => self.algebra.factorial(number),
                _ => continue,
            };
            let equation = self.algebra.equal(&Sum::unknown(key), &image);
            progress |= branch.assume(self.algebra, Assumption::law(equation, because))?;
        }
        Ok(progress)
    }

    fn relate_pairs(&mut self, branch: &mut Branch, functions: &[Key]) -> Result<bool, Stop> {
        let functions = &functions[..functions.len().min(MOST_FUNCTIONS)];
        let mut progress = false;
        for &first in functions {
            for &second in functions.iter().filter(|second| **second != first) {
                if branch.related.insert((first, second)) {
                    let recursion = self.algebra.recursion(first, second).map(|law| Assumption::law(law, 0));
                    let side_laws =
                        [self.algebra.congruence(first, second), self.algebra.growth(first, second)];
                    for law in
                        recursion.into_iter().chain(side_laws.into_iter().flatten().map(Assumption::side_law))
                    {
                        progress |= branch.assume(self.algebra, law)?;
                    }
                }
            }
        }
        Ok(progress)
    }

    /// Fixing a factor or an argument at its value in the model makes the problem more linear.
    fn guess(&mut self, branch: &Branch, solution: &Solution, functions: &[Key]) -> Result<Finding, Stop> {
        let mut doubt = Doubt::Beyond;
        let mut arguments = BTreeSet::new();
        for &key in functions {
            if let Some(cases @ [specified, unspecified]) = self.algebra.specified(key)
                && !self.holds(specified, branch, solution, &mut FxHashMap::default())?
            {
                if !branch.has_assumed(unspecified) && !branch.has_assumed(specified) {
                    let cases = cases.to_vec();
                    return Ok(Finding::Split(Split {
                        cases,
                        because: 0,
                        origin: Origin::Law,
                        is_guess: false,
                    }));
                }
                doubt = Doubt::Unspecified;
                continue;
            }
            // The exponent first, because a fixed one leaves a polynomial.
            for argument in self.algebra.unknowns[key].clone().arguments().into_iter().rev() {
                let rewritten = solution.rules.rewrite(self.algebra, argument)?;
                if rewritten.sum.as_number().is_none() {
                    arguments.extend(self.algebra.atoms(&rewritten.sum));
                    break;
                }
            }
        }
        let Some(key) = arguments.first().copied().or_else(|| self.multiplied(solution).first().copied())
        else {
            return Ok(Finding::Stuck(doubt));
        };
        let unknown = Sum::unknown(key);
        let value = Sum::number(unknown.value(&solution.model));
        let algebra = &mut self.algebra;
        let cases = vec![
            algebra.equal(&unknown, &value),
            algebra.less(&value, &unknown),
            algebra.less(&unknown, &value),
        ];
        if branch.has_assumed(cases[0]) {
            return Ok(Finding::Stuck(doubt));
        }
        Ok(Finding::Split(Split { cases, because: 0, origin: Origin::Law, is_guess: true }))
    }

    /// The three signs of a factor whose sign is not known.
    fn open_sign(&mut self, solution: &Solution) -> Result<Option<Vec<Formula>>, Stop> {
        for factor in self.multiplied(solution).into_iter().map(Sum::unknown) {
            let zero = Sum::default();
            let signs = vec![
                self.algebra.less(&zero, &factor),
                self.algebra.less(&factor, &zero),
                self.algebra.equal(&factor, &zero),
            ];
            let mut possible = 0;
            for sign in &signs {
                possible += u32::from(self.refutation(*sign, solution, 0)?.is_none());
            }
            if possible > 1 {
                return Ok(Some(signs));
            }
        }
        Ok(None)
    }

    /// The factors of the monomials that the model gets wrong, commonest first.
    fn multiplied(&self, solution: &Solution) -> Vec<Key> {
        let mut counts: BTreeMap<Key, usize> = BTreeMap::new();
        for key in solution.facts.iter().flat_map(|fact| fact.sum.keys()) {
            if solution.model.get(&key) != Some(&self.algebra.product_of_factors(key, &solution.model)) {
                self.algebra.factors(&key).iter().for_each(|factor| *counts.entry(*factor).or_default() += 1);
            }
        }
        let mut factors: Vec<Key> = counts.keys().copied().collect();
        factors.sort_by_key(|factor| std::cmp::Reverse(counts[factor]));
        factors
    }
}
