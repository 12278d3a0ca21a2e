//! The simplex method, without fractions. It copes with the many facts that `products` makes, by
//! taking in only those that its solution breaks, but it finds only contradictions that hold of
//! rational numbers too.

use semlab_base::IBig;
use semlab_base::number_ops::{Abs, Gcd};

use crate::fuel::{Fuel, Stop};
use crate::sum::{Fact, Key, Model, Sum};

/// The key of the first slack: an unknown that stands for a fact's sum, and so is at least 0.
const SLACKS: Key = 1 << 30;
const FACTS_AT_A_TIME: usize = 6;

/// `sum = 0`, where `basic` has a negative coefficient and occurs in no other row. Every unknown
/// that is basic in no row is 0, and the row of a slack holds only slacks.
struct Row {
    basic: Key,
    sum: Sum,
}

struct Tableau<'a> {
    facts: &'a [Fact],
    rows: Vec<Row>,
    fuel: &'a mut Fuel,
}

/// `Ok` if the inequalities have a rational solution.
pub fn check(facts: &[Fact], fuel: &mut Fuel) -> Result<(), Stop> {
    let mut waiting: Vec<usize> = (0..facts.len()).collect();
    waiting.sort_by_key(|index| facts[*index].sum.terms.len());
    let mut tableau = Tableau { facts, rows: Vec::new(), fuel };
    loop {
        let (numerators, denominator) = tableau.solution();
        let is_broken = |index: &mut usize| {
            let sum = &facts[*index].sum;
            tableau.fuel.burn(1 + sum.terms.len() / 3);
            sum.value(&numerators) + &sum.constant * (&denominator - IBig::ONE) < IBig::ZERO
        };
        let broken: Vec<usize> = waiting.extract_if(.., is_broken).take(FACTS_AT_A_TIME).collect();
        if broken.is_empty() {
            return Ok(());
        }
        broken.into_iter().try_for_each(|index| tableau.take_in(index))?;
        tableau.repair()?;
    }
}

impl Tableau<'_> {
    /// The values of the facts' unknowns, over a common denominator.
    fn solution(&self) -> (Model, IBig) {
        let unknowns = self.rows.iter().filter(|row| row.basic < SLACKS);
        let fractions = unknowns.filter_map(|row| Some((row, -row.sum.coefficient(row.basic)?)));
        let common = fractions
            .clone()
            .fold(IBig::ONE, |common, (_, own)| &own / IBig::from((&own).gcd(&common)) * common);
        (fractions.map(|(row, own)| (row.basic, &common / own * &row.sum.constant)).collect(), common)
    }

    fn take_in(&mut self, index: usize) -> Result<(), Stop> {
        let mut sum = &self.facts[index].sum - &Sum::unknown(SLACKS + index);
        for row in &self.rows {
            eliminate(&mut sum, &row.sum, row.basic, self.fuel)?;
        }
        // An unknown without bounds can always satisfy the row that defines it.
        let basic = sum.keys().find(|key| *key < SLACKS).unwrap_or(SLACKS + index);
        self.pivot(sum, basic)
    }

    fn pivot(&mut self, sum: Sum, basic: Key) -> Result<(), Stop> {
        for row in &mut self.rows {
            eliminate(&mut row.sum, &sum, basic, self.fuel)?;
        }
        let is_positive = sum.coefficient(basic).is_some_and(|coefficient| *coefficient > IBig::ZERO);
        self.rows.push(Row { basic, sum: if is_positive { -&sum } else { sum } });
        self.fuel.spend(self.rows.len() / 8)
    }

    /// Pivots until no slack is negative. Bland's rule, the least key on both sides, never cycles.
    fn repair(&mut self) -> Result<(), Stop> {
        loop {
            let negative = self
                .rows
                .iter()
                .enumerate()
                .filter(|(_, row)| row.basic >= SLACKS && row.sum.constant < IBig::ZERO);
            let Some((index, _)) = negative.min_by_key(|(_, row)| row.basic) else { return Ok(()) };
            let Row { sum, .. } = self.rows.swap_remove(index);
            let Some(&(entering, _)) = sum.terms.iter().find(|(_, coefficient)| *coefficient > IBig::ZERO)
            else {
                let because = sum.keys().fold(0, |because, key| because | self.facts[key - SLACKS].because);
                return Err(Stop::Contradiction(because));
            };
            self.pivot(sum, entering)?;
        }
    }
}

/// Removes `key` from one equation by means of another, keeping the signs of what only the first holds.
fn eliminate(sum: &mut Sum, pivot: &Sum, key: Key, fuel: &mut Fuel) -> Result<(), Stop> {
    let Some((coefficient, lead)) = sum.coefficient(key).zip(pivot.coefficient(key)) else { return Ok(()) };
    *sum = sum.combine(&lead.abs(), pivot, &-(coefficient * lead.signum()));
    sum.divide(&sum.common_divisor(&sum.constant));
    fuel.spend(sum.weight())
}
