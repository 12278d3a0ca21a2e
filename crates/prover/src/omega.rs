//! Pugh's Omega test: finds integers that satisfy linear facts, or shows that there are none.

use std::collections::BTreeMap;

use semlab_base::IBig;
use semlab_base::number_ops::{Abs, DivEuclid};

use crate::Table;
use crate::fuel::{Fuel, Reasons, Stop};
use crate::sum::{Fact, Key, Model, Sum};

/// Only inexact eliminations recurse, and no deeper than this.
const MOST_DEPTH: usize = 40;

/// How an unknown gets its value once those eliminated after it have theirs.
enum Elimination {
    Replaced(Key, Sum),
    Bounded(Key, Vec<Fact>),
}

/// The model keeps its values near 0.
pub fn solve(facts: Vec<Fact>, fuel: &mut Fuel) -> Result<Model, Stop> {
    solve_at(0, facts, fuel)
}

/// Drops each inequality that a parallel one implies.
pub fn without_weaker(mut facts: Vec<Fact>) -> Vec<Fact> {
    facts
        .sort_by(|left, right| (&left.sum.constant, left.because).cmp(&(&right.sum.constant, right.because)));
    let mut directions = Table::default();
    facts.retain(|fact| fact.is_equation || directions.insert(fact.sum.terms.clone()));
    facts
}

fn solve_at(depth: usize, mut facts: Vec<Fact>, fuel: &mut Fuel) -> Result<Model, Stop> {
    let mut trail = Vec::new();
    let mut model = loop {
        facts = without_equations(facts, &mut trail, fuel)?;
        facts = strongest(facts, fuel)?;
        if facts.is_empty() {
            break Model::default();
        }
        if facts.iter().any(|fact| fact.is_equation) {
            continue;
        }
        let candidates = candidates(&facts);
        match candidates.first() {
            Some(best) if !best.exact => break eliminate_inexactly(depth, &facts, best.key, fuel)?,
            _ => facts = eliminate_exactly(facts, &candidates, &mut trail, fuel)?,
        }
    };
    for elimination in trail.iter().rev() {
        match elimination {
            Elimination::Replaced(key, sum) => drop(model.insert(*key, sum.value(&model))),
            Elimination::Bounded(key, bounds) => choose_within(bounds, *key, &mut model),
        }
    }
    Ok(model)
}

fn without_equations(
    facts: Vec<Fact>,
    trail: &mut Vec<Elimination>,
    fuel: &mut Fuel,
) -> Result<Vec<Fact>, Stop> {
    let (mut equations, mut others): (Vec<Fact>, Vec<Fact>) =
        facts.into_iter().partition(|fact| fact.is_equation);
    while let Some(equation) = equations.pop() {
        let Some(mut equation) = equation.tightened()? else { continue };
        let smallest = equation.sum.terms.iter().rev().min_by_key(|(_, coefficient)| coefficient.abs());
        let Some((key, coefficient)) = smallest.cloned() else { continue };
        equation.sum = equation.sum.scaled(&coefficient.signum());
        // The unknown is to become itself minus `excess`.
        let (mut excess, mut because) = (equation.sum.clone(), equation.because);
        let coefficient = coefficient.abs();
        if !coefficient.is_one() {
            // A change of variable that leaves the other coefficients as remainders, as in Euclid's algorithm.
            excess.divide(&coefficient);
            excess.terms.retain(|(other, _)| *other != key);
            because = 0;
            equations.push(equation);
        }
        fuel.spend((equations.len() + others.len()) / 16 + excess.weight())?;
        for fact in equations.iter_mut().chain(&mut others) {
            if let Some(factor) = fact.sum.coefficient(key) {
                fact.sum = fact.sum.combine(&IBig::ONE, &excess, &-factor);
                fact.because |= because;
                fuel.spend(fact.sum.weight())?;
            }
        }
        trail.push(Elimination::Replaced(key, &Sum::unknown(key) - &excess));
    }
    Ok(others)
}

/// Of parallel inequalities the strongest; opposite ones that meet become an equation.
fn strongest(facts: Vec<Fact>, fuel: &mut Fuel) -> Result<Vec<Fact>, Stop> {
    let mut directions: Table<Vec<(Key, IBig)>> = Table::default();
    let mut sides: Vec<[Option<Fact>; 2]> = Vec::new();
    for fact in facts {
        fuel.spend(fact.sum.weight())?;
        let Some(fact) = fact.tightened()? else { continue };
        let downward = fact.sum.terms[0].1 < IBig::ZERO;
        let direction = if downward { (-&fact.sum).terms } else { fact.sum.terms.clone() };
        let (index, _) = directions.insert_full(direction);
        sides.resize(directions.len(), [None, None]);
        let kept = &mut sides[index][usize::from(downward)];
        if kept
            .as_ref()
            .is_none_or(|kept| (&fact.sum.constant, fact.because) < (&kept.sum.constant, kept.because))
        {
            *kept = Some(fact);
        }
    }
    let mut facts = Vec::new();
    for pair in sides {
        if let [Some(lower), Some(upper)] = &pair {
            let (gap, because) = (&lower.sum.constant + &upper.sum.constant, lower.because | upper.because);
            if gap < IBig::ZERO {
                return Err(Stop::Contradiction(because));
            }
            if gap.is_zero() {
                facts.push(Fact::zero(lower.sum.clone(), because));
                continue;
            }
        }
        facts.extend(pair.into_iter().flatten());
    }
    Ok(facts)
}

struct Candidate {
    key: Key,
    /// Indexes of the facts that bound it.
    bounds: Vec<usize>,
    /// Its shadow holds exactly the integer points that can be extended.
    exact: bool,
    /// How many more facts there are after its elimination.
    growth: i64,
}

/// The unknowns, cheapest to eliminate first.
fn candidates(facts: &[Fact]) -> Vec<Candidate> {
    let mut occurrences: BTreeMap<Key, Vec<(usize, &IBig)>> = BTreeMap::new();
    for (index, fact) in facts.iter().enumerate() {
        for (key, coefficient) in &fact.sum.terms {
            occurrences.entry(*key).or_default().push((index, coefficient));
        }
    }
    let candidate = |(key, uses): (Key, Vec<(usize, &IBig)>)| {
        let lower = uses.iter().filter(|(_, coefficient)| **coefficient > IBig::ZERO).count() as i64;
        let upper = uses.len() as i64 - lower;
        let exact = uses.iter().all(|(_, coefficient)| **coefficient <= IBig::ONE)
            || uses.iter().all(|(_, coefficient)| **coefficient >= IBig::NEG_ONE);
        let bounds = uses.iter().map(|(index, _)| *index).collect();
        Candidate { key, bounds, exact, growth: lower * upper - lower - upper }
    };
    let mut candidates: Vec<Candidate> = occurrences.into_iter().rev().map(candidate).collect();
    candidates.sort_by_key(|candidate| (!candidate.exact, candidate.growth));
    candidates
}

/// Eliminates the best unknown, and with it every cheap one that shares no fact with those before.
fn eliminate_exactly(
    facts: Vec<Fact>,
    candidates: &[Candidate],
    trail: &mut Vec<Elimination>,
    fuel: &mut Fuel,
) -> Result<Vec<Fact>, Stop> {
    let mut untouched: Vec<Option<Fact>> = facts.into_iter().map(Some).collect();
    let mut shadows = Vec::new();
    for (rank, Candidate { key, bounds, exact, growth }) in candidates.iter().enumerate() {
        if rank == 0 || (*exact && *growth <= 0 && bounds.iter().all(|index| untouched[*index].is_some())) {
            let bounds: Vec<Fact> = bounds.iter().filter_map(|index| untouched[*index].take()).collect();
            shadows.extend(shadow(&bounds, *key, false, fuel)?);
            trail.push(Elimination::Bounded(*key, bounds));
        }
    }
    Ok(untouched.into_iter().flatten().chain(shadows).collect())
}

/// The facts without `key`. The real shadow follows from them; a point of the dark one always extends to them.
fn shadow(facts: &[Fact], key: Key, dark: bool, fuel: &mut Fuel) -> Result<Vec<Fact>, Stop> {
    let mut shadow: Vec<Fact> =
        facts.iter().filter(|fact| fact.sum.coefficient(key).is_none()).cloned().collect();
    let uppers = bounds(facts, key, &IBig::NEG_ONE);
    for (lower, lower_factor) in bounds(facts, key, &IBig::ONE) {
        for (upper, upper_factor) in &uppers {
            let mut sum = lower.sum.combine(upper_factor, &upper.sum, &lower_factor);
            if dark {
                sum.constant -= (&lower_factor - IBig::ONE) * (upper_factor - IBig::ONE);
            }
            fuel.spend(sum.weight())?;
            shadow.push(Fact::at_least_zero(sum, lower.because | upper.because));
        }
    }
    Ok(shadow)
}

/// The facts in which `key` has this sign, each with the size of its coefficient.
fn bounds<'f>(facts: &'f [Fact], key: Key, sign: &IBig) -> Vec<(&'f Fact, IBig)> {
    let sized = facts.iter().filter_map(|fact| Some((fact, fact.sum.coefficient(key)? * sign)));
    sized.filter(|(_, size)| *size > IBig::ZERO).collect()
}

fn eliminate_inexactly(depth: usize, facts: &[Fact], key: Key, fuel: &mut Fuel) -> Result<Model, Stop> {
    if depth == MOST_DEPTH {
        return Err(Stop::OutOfFuel);
    }
    let mut because: Reasons = match solve_at(depth + 1, shadow(facts, key, true, fuel)?, fuel) {
        Ok(mut model) => {
            choose_within(facts, key, &mut model);
            return Ok(model);
        }
        Err(Stop::Contradiction(because)) => because,
        Err(stop) => return Err(stop),
    };
    solve_at(depth + 1, shadow(facts, key, false, fuel)?, fuel)?;

    let [lowers, uppers] = [IBig::ONE, IBig::NEG_ONE].map(|sign| bounds(facts, key, &sign));
    because |= lowers.iter().chain(&uppers).fold(0, |because, (bound, _)| because | bound.because);
    let splinters = [splinters(&lowers, &uppers), splinters(&uppers, &lowers)];
    let count =
        |splinters: &&Vec<(&Fact, IBig)>| splinters.iter().fold(IBig::ZERO, |count, (_, last)| count + last);
    for (bound, last) in splinters.iter().min_by_key(count).into_iter().flatten() {
        let mut distance = IBig::ZERO;
        while distance <= *last {
            fuel.spend(facts.len())?;
            let splinter = [facts, &[Fact::zero(bound.sum.plus(-&distance), 0)]].concat();
            match solve_at(depth + 1, splinter, fuel) {
                Err(Stop::Contradiction(reasons)) => because |= reasons,
                settled => return settled,
            }
            distance += IBig::ONE;
        }
    }
    Err(Stop::Contradiction(because))
}

/// A solution outside the dark shadow lies close to one of the bounds `near`: each with the greatest such distance.
fn splinters<'f>(near: &[(&'f Fact, IBig)], far: &[(&Fact, IBig)]) -> Vec<(&'f Fact, IBig)> {
    let largest = &far.iter().map(|(_, size)| size).max().cloned().unwrap_or(IBig::ONE);
    near.iter().map(|(bound, size)| (*bound, (largest * size - size - largest).div_euclid(largest))).collect()
}

fn choose_within(facts: &[Fact], key: Key, model: &mut Model) {
    model.remove(&key);
    let mut value = IBig::ZERO;
    for (lower, size) in bounds(facts, key, &IBig::ONE) {
        value = value.max(-lower.sum.value(model).div_euclid(size));
    }
    for (upper, size) in bounds(facts, key, &IBig::NEG_ONE) {
        value = value.min(upper.sum.value(model).div_euclid(size));
    }
    model.insert(key, value);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const RADIUS: i32 = 4;

    fn fact(coefficients: &[i32], constant: i32, is_equation: bool, because: Reasons) -> Fact {
        let terms = coefficients.iter().enumerate().filter(|(_, coefficient)| **coefficient != 0);
        let terms = terms.map(|(key, coefficient)| (key, IBig::from(*coefficient))).collect();
        Fact { sum: Sum { terms, constant: constant.into() }, is_equation, because }
    }

    fn satisfies(facts: &[Fact], model: &Model) -> bool {
        facts.iter().all(|fact| fact.allows(&fact.sum.value(model)))
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 1_500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn agrees_with_trying_every_point_of_a_box(
            rows in prop::collection::vec(([-9..10, -9..10, -9..10], -20..20, prop::bool::weighted(0.15)), 1..6),
        ) {
            let walls = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
            let mut facts: Vec<Fact> = walls.iter().map(|wall| fact(wall, RADIUS, false, 0)).collect();
            facts.extend(rows.iter().enumerate().map(|(index, row)| fact(&row.0, row.1, row.2, 1 << index)));
            match solve(facts.clone(), &mut Fuel::new(u64::MAX)) {
                Ok(model) => prop_assert!(satisfies(&facts, &model)),
                Err(Stop::Contradiction(because)) => {
                    facts.retain(|fact| fact.because & !because == 0);
                    let side = 2 * RADIUS + 1;
                    for point in 0..side.pow(3) {
                        let model = (0..3).map(|key| (key, (point / side.pow(key as u32) % side - RADIUS).into()));
                        prop_assert!(!satisfies(&facts, &model.collect()));
                    }
                }
                Err(Stop::OutOfFuel) => prop_assert!(false, "the test is complete"),
            }
        }
    }
}
