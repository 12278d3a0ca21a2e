//! Signs of products: squares, and products of what is at least 0, are at least 0.

use std::collections::BTreeSet;

use crate::algebra::Algebra;
use crate::fuel::Stop;
use crate::solution::Solution;
use crate::sum::{Fact, Key, Sum};
use crate::{omega, simplex};

const MOST_FACTORS: usize = 40;
const MOST_PRODUCTS: usize = 600;

/// `Ok` if multiplying the facts shows no contradiction.
pub fn check(algebra: &mut Algebra, solution: &Solution) -> Result<(), Stop> {
    let keys = solution.facts.iter().flat_map(|fact| fact.sum.keys());
    let monomials: BTreeSet<Key> = keys.filter(|key| algebra.factors(key).len() > 1).collect();
    let Some(degree) = monomials.iter().map(|key| algebra.factors(key).len()).max() else { return Ok(()) };
    let atoms: BTreeSet<Key> = monomials.iter().flat_map(|key| algebra.factors(key)).copied().collect();

    let mut factors = signs(algebra, solution, &atoms)?;
    let inequalities = solution.facts.iter().filter(|fact| !fact.is_equation);
    factors.extend(
        inequalities.filter(|fact| algebra.atoms(&fact.sum).iter().any(|atom| atoms.contains(atom))).cloned(),
    );
    factors.extend(squares(algebra, solution, &atoms, &monomials));
    let factors = omega::without_weaker(factors);

    // Products that bring in no new monomial are few, and mostly enough.
    let familiar = |algebra: &Algebra, sum: &Sum| {
        let divides_one = |key| monomials.iter().any(|monomial| algebra.cofactors(*monomial, key).is_some());
        sum.keys().all(|key| algebra.factors(&key).len() == 1 || divides_one(key))
    };
    let mut facts = products(algebra, &factors, degree, &familiar)?;
    refute(algebra, solution, &facts, Vec::new())?;

    facts.extend(products(algebra, &factors, degree + degree % 2, &|_, _| true)?);
    let mut multiples = Vec::new();
    for equation in solution.rules.unsolved(algebra) {
        for atom in &atoms {
            let multiple = algebra.expand(&equation.sum, &Sum::unknown(*atom));
            multiples.extend(multiple.map(|sum| Fact::zero(sum, equation.because)));
        }
    }
    refute(algebra, solution, &facts, multiples)
}

fn refute(
    algebra: &mut Algebra,
    solution: &Solution,
    products: &[Fact],
    mut facts: Vec<Fact>,
) -> Result<(), Stop> {
    facts.extend_from_slice(&solution.facts);
    for product in products {
        facts.extend(solution.rules.simplify(algebra, product)?);
    }
    let equations = facts.iter().filter(|fact| fact.is_equation);
    let reversed: Vec<Fact> = equations.map(|fact| Fact::at_least_zero(-&fact.sum, fact.because)).collect();
    facts.extend(reversed);
    simplex::check(&omega::without_weaker(facts), &mut algebra.fuel)
}

/// The signs of the multiplied unknowns, where the linear facts settle them.
fn signs(algebra: &mut Algebra, solution: &Solution, atoms: &BTreeSet<Key>) -> Result<Vec<Fact>, Stop> {
    let mut signs = Vec::new();
    for atom in atoms.iter().map(|atom| Sum::unknown(*atom)) {
        for signed in [-&atom, atom] {
            for bound in [signed.plus(-1), signed] {
                let denial = Fact::at_least_zero((-&bound).plus(-1), 0);
                if let Some(because) = solution.refutes(denial, &mut algebra.fuel)? {
                    signs.push(Fact::at_least_zero(bound, because));
                    break;
                }
            }
        }
    }
    Ok(signs)
}

/// No integer lies strictly between two neighbours, so `t * (t + 1)` and `t * (t - 1)` are at least 0.
fn squares(
    algebra: &mut Algebra,
    solution: &Solution,
    atoms: &BTreeSet<Key>,
    monomials: &BTreeSet<Key>,
) -> Vec<Fact> {
    let mut roots = Vec::new();
    for &atom in atoms {
        if monomials
            .iter()
            .any(|key| algebra.factors(key).iter().filter(|factor| **factor == atom).count() > 1)
        {
            let root = Sum::unknown(atom);
            roots.extend([root.plus(-root.value(&solution.model)), root]);
        }
    }
    for monomial in monomials {
        match algebra.factors(monomial).to_vec().as_slice() {
            &[left, right] => {
                let [left, right] = [left, right].map(Sum::unknown);
                if (roots.contains(&left) || roots.contains(&right)) && left != right {
                    let gap = &left - &right;
                    roots.extend([gap.plus(1), gap.plus(-1), &left + &right]);
                }
            }
            factors if factors.chunks(2).all(|pair| pair.len() == 2 && pair[0] == pair[1]) => {
                roots.push(algebra.monomial(factors.iter().step_by(2).copied().collect()));
            }
            _ => {}
        }
    }
    let neighbours = roots.iter().flat_map(|root| [(root, root.plus(1)), (root, root.plus(-1))]);
    neighbours.filter_map(|(root, next)| Some(Fact::at_least_zero(algebra.expand(root, &next)?, 0))).collect()
}

/// The factors, and their products up to a degree, fewest factors first.
fn products(
    algebra: &mut Algebra,
    factors: &[Fact],
    degree: usize,
    wanted: &dyn Fn(&Algebra, &Sum) -> bool,
) -> Result<Vec<Fact>, Stop> {
    // Each with the index of its last factor, so that no product is made twice.
    let mut factors = factors.to_vec();
    factors.sort_by_key(|factor| algebra.degree(&factor.sum));
    let mut products: Vec<(usize, Fact)> = factors.iter().cloned().enumerate().collect();
    let mut next = 0;
    while let Some((last, product)) = products.get(next).filter(|_| products.len() < MOST_PRODUCTS).cloned() {
        for (index, factor) in factors.iter().enumerate().take(MOST_FACTORS).skip(last) {
            algebra.fuel.spend(1)?;
            if algebra.degree(&product.sum) + algebra.degree(&factor.sum) <= degree
                && let Some(sum) = algebra.expand(&product.sum, &factor.sum)
                && wanted(algebra, &sum)
            {
                products.push((index, Fact::at_least_zero(sum, product.because | factor.because)));
            }
        }
        next += 1;
    }
    Ok(products.into_iter().map(|(_, product)| product).collect())
}
