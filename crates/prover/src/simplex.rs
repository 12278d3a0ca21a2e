//! The simplex method, without fractions. It copes with the many facts that `products` makes, but
//! only looks for a contradiction that holds of rational numbers too.

use std::collections::BTreeSet;

use semlab_base::IBig;
use semlab_base::number_ops::Abs;

use crate::fuel::{Fuel, Stop};
use crate::sum::{Fact, Key, Sum};

/// The key of the first slack: an unknown that stands for a fact's sum, and so is at least 0.
const SLACKS: Key = 1 << 30;

/// `sum = 0`, where `basic` has a negative coefficient and occurs in no other row.
struct Row {
    basic: Key,
    sum: Sum,
}

/// `Ok` if the inequalities have a rational solution.
pub fn check(facts: &[Fact], fuel: &mut Fuel) -> Result<(), Stop> {
    let row = |(index, fact): (usize, &Fact)| Row {
        basic: SLACKS + index,
        sum: &fact.sum - &Sum::unknown(SLACKS + index),
    };
    let mut rows: Vec<Row> = facts.iter().enumerate().map(row).collect();
    drop_easy_rows(&mut rows, fuel)?;

    // An unknown without bounds can always satisfy the row that defines it.
    for key in facts.iter().flat_map(|fact| fact.sum.keys()).collect::<BTreeSet<Key>>() {
        let holders = rows.iter().enumerate().filter(|(_, row)| row.sum.coefficient(key).is_some());
        if let Some((index, _)) = holders.min_by_key(|(_, row)| row.sum.terms.len()) {
            let pivot = rows.swap_remove(index);
            eliminate(&mut rows, &pivot.sum, key, fuel)?;
        }
    }
    // Bland's rule, the least key on both sides, never cycles.
    while let Some(index) = (0..rows.len())
        .filter(|&index| rows[index].sum.constant < IBig::ZERO)
        .min_by_key(|&index| rows[index].basic)
    {
        let Row { sum, .. } = rows.swap_remove(index);
        let Some(&(entering, _)) = sum.terms.iter().find(|(_, coefficient)| *coefficient > IBig::ZERO) else {
            return Err(Stop::Contradiction(
                sum.keys().fold(0, |because, key| because | facts[key - SLACKS].because),
            ));
        };
        eliminate(&mut rows, &sum, entering, fuel)?;
        rows.push(Row { basic: entering, sum: -&sum });
    }
    Ok(())
}

/// Drops the rows that hold an unknown which nothing bounds from the other side.
fn drop_easy_rows(rows: &mut Vec<Row>, fuel: &mut Fuel) -> Result<(), Stop> {
    loop {
        let terms = rows.iter().flat_map(|row| &row.sum.terms);
        let signs: rustc_hash::FxHashSet<(Key, bool)> =
            terms.map(|(key, number)| (*key, *number > IBig::ZERO)).collect();
        let before = rows.len();
        fuel.spend(before)?;
        let opposed =
            |(key, number): &(Key, IBig)| *key >= SLACKS || signs.contains(&(*key, *number < IBig::ZERO));
        rows.retain(|row| row.sum.terms.iter().all(opposed));
        if rows.len() == before {
            return Ok(());
        }
    }
}

fn eliminate(rows: &mut [Row], pivot: &Sum, key: Key, fuel: &mut Fuel) -> Result<(), Stop> {
    let Some(lead) = pivot.coefficient(key) else { return Ok(()) };
    fuel.spend(rows.len() / 8)?;
    for row in rows {
        if let Some(coefficient) = row.sum.coefficient(key) {
            row.sum = row.sum.combine(&lead.abs(), pivot, &-(coefficient * lead.signum()));
            fuel.spend(row.sum.weight())?;
            let divisor = row.sum.common_divisor(&row.sum.constant);
            row.sum.divide(&divisor);
        }
    }
    Ok(())
}
