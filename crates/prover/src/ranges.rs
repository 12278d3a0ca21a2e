//! Carries constant bounds through a chain of choices, which spares a case for each path.

use rustc_hash::FxHashMap;
use semlab_base::IBig;

use crate::algebra::Algebra;
use crate::formula::{Formula, Shape};
use crate::sum::{Fact, Key, Sum};

/// A sum that equals one of some values, each under its condition.
pub struct Link {
    pub sum: Sum,
    pub cases: Vec<(Formula, Sum)>,
}

/// For some sums without a constant and in lowest terms, their least value.
#[derive(Default)]
struct Floors(FxHashMap<Vec<(Key, IBig)>, IBig>);

/// Bounds on the links that follow from `known`. A link may use those before it.
pub fn bounds(algebra: &mut Algebra, known: Formula, links: &[Link]) -> Vec<Formula> {
    let mut floors = Floors::of(algebra, known);
    let mut bounds = Vec::new();
    for Link { sum, cases } in links {
        if algebra.fuel.spend(8 * sum.weight()).is_err() {
            break;
        }
        let mut cases: Vec<(Floors, &Sum)> =
            cases.iter().map(|(test, value)| (Floors::of(algebra, *test), value)).collect();
        let count = cases.len();
        cases.retain(|(tested, _)| !floors.contradict(tested));
        // A long sum's bounds are costly, and follow from those of its terms unless a test has a say.
        let has_a_say = |(tested, value): &(Floors, &Sum)| {
            !value.terms.is_empty() && tested.under(value).or(tested.under(&-*value)).is_some()
        };
        let is_news = sum.terms.len() == 1 || cases.len() < count || cases.iter().any(has_a_say);
        for sign in [IBig::ONE, IBig::NEG_ONE] {
            let floor = |(tested, value): &(Floors, &Sum)| {
                floors.under(&value.scaled(&sign)).max(tested.under(&value.scaled(&sign)))
            };
            if let Some(least) = cases.iter().map(floor).min().flatten() {
                let excess = sum.scaled(&sign).plus(-least);
                bounds.extend(is_news.then(|| algebra.at_most(&Sum::default(), &excess)));
                floors.note(excess);
            }
        }
    }
    bounds
}

impl Floors {
    /// What the equations and inequalities among a formula's conjuncts say.
    fn of(algebra: &mut Algebra, whole: Formula) -> Self {
        let (mut floors, mut waiting) = (Self::default(), vec![whole]);
        while let Some(formula) = waiting.pop().filter(|_| algebra.fuel.spend(1).is_ok()) {
            match &algebra.formulas[formula] {
                Shape::All(parts) => waiting.extend(parts),
                Shape::Any(_) => {}
                Shape::AtLeastZero(sum) => floors.note(sum.clone()),
                Shape::Zero(sum) => [sum.clone(), -sum].into_iter().for_each(|side| floors.note(side)),
            }
        }
        floors
    }

    fn note(&mut self, at_least_zero: Sum) {
        if let Ok(Some(Fact { sum, .. })) = Fact::at_least_zero(at_least_zero, 0).tightened() {
            let floor = self.0.entry(sum.terms).or_insert(-&sum.constant);
            *floor = floor.clone().max(-sum.constant);
        }
    }

    fn under(&self, sum: &Sum) -> Option<IBig> {
        if let Some(number) = sum.as_number() {
            return Some(number.clone());
        }
        let (mut lowest, divisor) = (sum.clone(), sum.common_divisor(&IBig::ZERO));
        lowest.divide(&divisor);
        Some(self.0.get(&lowest.terms)? * divisor + &sum.constant)
    }

    fn contradict(&self, other: &Self) -> bool {
        other.0.iter().any(|(terms, floor)| {
            let room = -&Sum { terms: terms.clone(), constant: -floor };
            self.under(&room).is_some_and(|least| least > IBig::ZERO)
        })
    }
}
