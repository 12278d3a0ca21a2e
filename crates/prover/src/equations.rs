//! Reasoning from equalities: each equation becomes a rule that rewrites one monomial, also where
//! it is a factor of another.

use semlab_base::IBig;
use semlab_base::number_ops::{Abs, Gcd};

use crate::algebra::Algebra;
use crate::fuel::{Reasons, Stop};
use crate::sum::{Fact, Key, Sum};

/// Rewriting that would make a longer polynomial is left undone.
const MOST_TERMS: usize = 400;

struct Rule {
    pivot: Key,
    /// The pivot's coefficient, which is positive.
    lead: IBig,
    equation: Fact,
}

#[derive(Default)]
pub struct Rules(Vec<Rule>);

/// `sum` equals `scale` times what was rewritten, and `scale` is positive.
pub struct Rewritten {
    pub sum: Sum,
    pub scale: IBig,
    pub because: Reasons,
}

impl Rules {
    pub fn from_equations(algebra: &mut Algebra, mut equations: Vec<Fact>) -> Result<Self, Stop> {
        equations.sort_by_key(|equation| algebra.degree(&equation.sum));
        let mut rules = Self::default();
        // Equations that can be solved for an unknown go first, because they remove it for good.
        for solved_only in [true, false] {
            for equation in std::mem::take(&mut equations) {
                let Some(mut equation) = rules.simplify(algebra, &equation)? else { continue };
                let leading = || equation.sum.terms.iter().max_by_key(|(key, _)| graded(algebra, key));
                let pivot = solvable(algebra, &equation.sum).or_else(|| leading().filter(|_| !solved_only));
                match pivot.cloned() {
                    Some((pivot, lead)) => {
                        equation.sum = equation.sum.scaled(&lead.signum());
                        rules.0.push(Rule { pivot, lead: lead.abs(), equation });
                    }
                    None => equations.push(equation),
                }
            }
        }
        Ok(rules)
    }

    /// The equations, each rewritten by the later ones.
    pub fn equations(&self, algebra: &mut Algebra) -> Result<Vec<Fact>, Stop> {
        let mut equations = Vec::new();
        for (index, rule) in self.0.iter().enumerate() {
            equations.extend(simplify(&self.0[index + 1..], algebra, &rule.equation)?);
        }
        Ok(equations)
    }

    /// The equations that could not be solved for an unknown.
    pub fn unsolved(&self, algebra: &Algebra) -> Vec<Fact> {
        let unsolved = self.0.iter().filter(|rule| algebra.factors(&rule.pivot).len() > 1);
        unsolved.map(|rule| rule.equation.clone()).collect()
    }

    pub fn simplify(&self, algebra: &mut Algebra, fact: &Fact) -> Result<Option<Fact>, Stop> {
        simplify(&self.0, algebra, fact)
    }

    pub fn rewrite(&self, algebra: &mut Algebra, sum: &Sum) -> Result<Rewritten, Stop> {
        rewrite(&self.0, algebra, sum)
    }
}

/// An order that multiplication keeps, so that rewriting the greatest monomial ends.
fn graded<'a>(algebra: &'a Algebra, key: &'a Key) -> (usize, &'a [Key]) {
    let factors = algebra.factors(key);
    (factors.len(), factors)
}

/// A term whose unknown occurs nowhere else in the sum; the newest of those with the least coefficient.
fn solvable<'s>(algebra: &Algebra, sum: &'s Sum) -> Option<&'s (Key, IBig)> {
    let monomials = sum.terms.iter().map(|(key, _)| algebra.factors(key)).filter(|factors| factors.len() > 1);
    let multiplied: Vec<Key> = monomials.flatten().copied().collect();
    let alone = |(key, _): &&(Key, IBig)| algebra.factors(key).len() == 1 && !multiplied.contains(key);
    sum.terms.iter().rev().filter(alone).min_by_key(|(_, coefficient)| coefficient.abs())
}

fn simplify(rules: &[Rule], algebra: &mut Algebra, fact: &Fact) -> Result<Option<Fact>, Stop> {
    let Rewritten { sum, because, .. } = rewrite(rules, algebra, &fact.sum)?;
    Fact { sum, is_equation: fact.is_equation, because: because | fact.because }.tightened()
}

fn rewrite(rules: &[Rule], algebra: &mut Algebra, sum: &Sum) -> Result<Rewritten, Stop> {
    let mut result = Rewritten { sum: sum.clone(), scale: IBig::ONE, because: 0 };
    algebra.fuel.spend(sum.weight() + rules.len() * sum.terms.len() / 8)?;
    for Rule { pivot, lead, equation } in rules {
        let first_factor = algebra.factors(pivot)[0];
        while let Some((cofactors, coefficient)) = (result.sum.terms.iter())
            .filter(|(key, _)| algebra.factors(key).contains(&first_factor))
            .find_map(|(key, coefficient)| Some((algebra.cofactors(*key, *pivot)?, coefficient)))
        {
            let cofactor = algebra.monomial(cofactors);
            let multiple = algebra.expand(&cofactor, &equation.sum);
            let Some(multiple) = multiple.filter(|_| result.sum.terms.len() <= MOST_TERMS) else { break };
            let shared = IBig::from(lead.gcd(coefficient));
            let scale = lead / &shared;
            result.sum = result.sum.combine(&scale, &multiple, &-(coefficient / shared));
            result.scale *= scale;
            result.because |= equation.because;
            algebra.fuel.spend(result.sum.weight())?;
        }
    }
    Ok(result)
}
