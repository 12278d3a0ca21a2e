//! The laws of powers and factorials.

use semlab_base::IBig;
use semlab_base::number_ops::Abs;

use crate::algebra::{Algebra, Unknown};
use crate::formula::Formula;
use crate::laws::{ONE, ZERO, law};
use crate::sum::{Key, Sum};

/// Recursion equations are applied at most this often in one law.
const MOST_UNFOLDINGS: usize = 8;

impl Algebra {
    pub fn laws_of_power(&mut self, own: &Sum, base: &Sum, exponent: &Sum) -> Vec<Formula> {
        let mut laws = Vec::new();
        laws.extend(self.power_of_product(own, base, exponent));
        laws.extend(self.power_to_sum(own, base, exponent));
        if let Some(Unknown::Power(root, inner)) = &base.as_unknown().map(|key| self.unknowns[key].clone()) {
            let product = self.times(inner, exponent);
            let flat = self.power(root, &product);
            laws.push(law!(self: unless negative(exponent), negative(inner) => equal(own, &flat)));
        }
        laws
    }

    /// `(a * b) ^ n = a ^ n * b ^ n`.
    fn power_of_product(&mut self, own: &Sum, base: &Sum, exponent: &Sum) -> Option<Formula> {
        let (mut number, mut factors) = match base.terms.as_slice() {
            [] if !base.constant.is_zero() => (base.constant.clone(), Vec::new()),
            [(key, number)] if base.constant.is_zero() => {
                (number.clone(), self.factors(key).iter().map(|factor| Sum::unknown(*factor)).collect())
            }
            _ => return None,
        };
        for prime in [2, 3, 5, 7].map(IBig::from) {
            while (&number % &prime).is_zero() && factors.len() < MOST_UNFOLDINGS {
                number /= &prime;
                factors.push(Sum::number(prime.clone()));
            }
        }
        factors.extend((!number.is_one()).then(|| Sum::number(number)));
        if factors.len() < 2 {
            return None;
        }
        let product = factors.iter().try_fold(ONE.clone(), |product, factor| {
            let power = self.power(factor, exponent);
            self.expand(&product, &power)
        })?;
        Some(law!(self: unless negative(exponent) => equal(own, &product)))
    }

    /// `a ^ (m + n) = a ^ m * a ^ n`, with the terms that are subtracted moved to the other side.
    fn power_to_sum(&mut self, own: &Sum, base: &Sum, exponent: &Sum) -> Option<Formula> {
        if exponent.as_unknown().is_some() || !(1..=MOST_UNFOLDINGS).contains(&exponent.terms.len()) {
            return None;
        }
        let mut clause = vec![self.negative(exponent)];
        let mut sides = [own.clone(), ONE.clone()];
        let summands = exponent.terms.iter().map(|(key, count)| (Sum::unknown(*key), count));
        for (summand, count) in summands.chain([(ONE.clone(), &exponent.constant)]) {
            clause.push(self.negative(&summand));
            let factor = self.power(base, &summand);
            let side = &mut sides[usize::from(*count > IBig::ZERO)];
            for _ in 0..few(&count.abs())? {
                *side = self.expand(side, &factor)?;
            }
        }
        clause.push(self.equal(&sides[0], &sides[1]));
        Some(self.any(&clause))
    }

    pub fn bounds_of_power(&mut self, own: &Sum, base: &Sum, exponent: &Sum) -> Vec<Formula> {
        let mut laws = vec![
            law!(self: unless unequal(exponent, ZERO) => equal(own, ONE)),
            law!(self: unless unequal(exponent, ONE) => equal(own, base)),
            law!(self: unless less(exponent, ONE), unequal(base, ZERO) => equal(own, ZERO)),
            law!(self: unless negative(exponent), unequal(base, ONE) => equal(own, ONE)),
            law!(self: unless negative(exponent), less(base, ONE) => at_most(ONE, own)),
            law!(self: unless less(exponent, ONE), less(base, ONE) => at_most(base, own)),
            law!(self: unless negative(exponent), at_most(base, ONE) => less(exponent, own)),
        ];
        if base.as_number().is_none_or(|base| *base < IBig::ZERO) {
            let [even, odd] = self.parities(exponent);
            let signs =
                [[even, self.at_most(ONE, own)], [odd, self.at_most(own, base)]].map(|case| self.all(&case));
            laws.push(law!(self: unless negative(exponent), at_most(ZERO, base) => any(&signs)));
            laws.push(law!(self: unless negative(exponent), unequal(base, &-ONE) => between(base, own, ONE)));
        }
        laws
    }

    pub fn bounds_of_factorial(&mut self, own: &Sum, number: &Sum) -> Vec<Formula> {
        vec![
            law!(self: unless negative(number) => at_most(ONE, own)),
            law!(self: unless negative(number) => at_most(number, own)),
            law!(self: unless negative(number), less(ONE, number) => equal(own, ONE)),
        ]
    }

    /// The recursion equations, where they lead from one power or factorial to another.
    pub fn recursion(&mut self, first: Key, second: Key) -> Option<Formula> {
        let own = Sum::unknown(first);
        let (low, unfolded) = match (self.unknowns[first].clone(), self.unknowns[second].clone()) {
            (Unknown::Factorial(low), Unknown::Factorial(high)) => {
                let steps = 1..=few((&high - &low).as_number()?)?;
                let unfolded = steps.fold(own, |product, step| self.times(&product, &low.plus(step)));
                (low, unfolded)
            }
            (Unknown::Power(base, low), Unknown::Power(other_base, high)) if base == other_base => {
                let steps = 1..=few((&high - &low).as_number()?)?;
                (low, steps.fold(own, |product, _| self.times(&product, &base)))
            }
            _ => return None,
        };
        Some(law!(self: unless negative(&low) => equal(&Sum::unknown(second), &unfolded)))
    }

    /// That a power or a factorial grows with its arguments.
    pub fn growth(&mut self, first: Key, second: Key) -> Option<Formula> {
        let (own, other) = (&Sum::unknown(first), &Sum::unknown(second));
        Some(match &(self.unknowns[first].clone(), self.unknowns[second].clone()) {
            (Unknown::Factorial(low), Unknown::Factorial(high)) => {
                law!(self: unless negative(low), less(high, low) => at_most(own, other))
            }
            (Unknown::Power(base, low), Unknown::Power(other_base, high)) if base == other_base => {
                let next = &self.times(own, base);
                law!(self: unless negative(low), at_most(high, low), less(base, ONE) => at_most(next, other))
            }
            (Unknown::Power(base, low), Unknown::Power(other_base, high)) if low == high => {
                law!(self: unless negative(low), negative(base), less(other_base, base) => at_most(own, other))
            }
            _ => return None,
        })
    }
}

fn few(count: &IBig) -> Option<usize> {
    usize::try_from(count).ok().filter(|count| *count <= MOST_UNFOLDINGS)
}
