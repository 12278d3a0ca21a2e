//! Sums of unknowns with integer coefficients, and facts about them. A monomial is an unknown of
//! its own, so a polynomial in normal form is such a sum.

use std::ops::{Add, Neg, Sub};

use rustc_hash::FxHashMap;
use semlab_base::IBig;
use semlab_base::number_ops::{BitTest, DivEuclid, Gcd};

use crate::fuel::{Reasons, Stop};

/// Names an unknown.
pub type Key = usize;

/// Values of unknowns. One that is missing is 0.
pub type Model = FxHashMap<Key, IBig>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    /// In the order of their keys; no coefficient is 0.
    pub terms: Vec<(Key, IBig)>,
    pub constant: IBig,
}

/// `sum = 0` or `sum >= 0`.
#[derive(Clone, Debug)]
pub struct Fact {
    pub sum: Sum,
    pub is_equation: bool,
    pub because: Reasons,
}

/// The fuel that computing with a number takes.
pub fn weight(number: &IBig) -> usize {
    let blocks = number.bit_len() / 64;
    1 + blocks.saturating_mul(1 + blocks / 32)
}

impl Sum {
    pub fn number(constant: impl Into<IBig>) -> Self {
        Self { terms: Vec::new(), constant: constant.into() }
    }

    pub fn unknown(key: Key) -> Self {
        Self { terms: vec![(key, IBig::ONE)], constant: IBig::ZERO }
    }

    pub fn as_number(&self) -> Option<&IBig> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn as_unknown(&self) -> Option<Key> {
        match self.terms.as_slice() {
            [(key, coefficient)] if coefficient.is_one() && self.constant.is_zero() => Some(*key),
            _ => None,
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.terms.iter().map(|(key, _)| *key)
    }

    pub fn coefficient(&self, key: Key) -> Option<&IBig> {
        self.terms.binary_search_by_key(&key, |(key, _)| *key).ok().map(|index| &self.terms[index].1)
    }

    pub fn weight(&self) -> usize {
        self.terms
            .iter()
            .fold(weight(&self.constant), |total, (_, number)| total.saturating_add(weight(number)))
    }

    pub fn plus(&self, number: impl Into<IBig>) -> Self {
        Self { terms: self.terms.clone(), constant: &self.constant + number.into() }
    }

    pub fn scaled(&self, factor: &IBig) -> Self {
        self.combine(factor, &Self::default(), &IBig::ZERO)
    }

    /// `own_factor * self + other_factor * other`.
    pub fn combine(&self, own_factor: &IBig, other: &Self, other_factor: &IBig) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut others = other.terms.iter().peekable();
        let times =
            |number: &IBig, factor: &IBig| if factor.is_one() { number.clone() } else { number * factor };
        for (key, own) in &self.terms {
            while let Some((earlier, coefficient)) = others.next_if(|(other, _)| other < key) {
                terms.push((*earlier, times(coefficient, other_factor)));
            }
            terms.push(match others.next_if(|(other, _)| other == key) {
                Some((_, coefficient)) => (*key, times(own, own_factor) + times(coefficient, other_factor)),
                None => (*key, times(own, own_factor)),
            });
        }
        terms.extend(others.map(|(key, coefficient)| (*key, times(coefficient, other_factor))));
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self { terms, constant: times(&self.constant, own_factor) + times(&other.constant, other_factor) }
    }

    /// The greatest common divisor of `start` and the coefficients; 0 if they are all 0.
    pub fn common_divisor(&self, start: &IBig) -> IBig {
        let mut divisor = start.clone();
        for (_, coefficient) in &self.terms {
            if divisor.is_one() {
                break;
            }
            divisor = (&divisor).gcd(coefficient).into();
        }
        divisor
    }

    /// Divides by a positive number, rounding every coefficient down.
    pub fn divide(&mut self, divisor: &IBig) {
        if !divisor.is_one() {
            for number in self.terms.iter_mut().map(|(_, number)| number).chain([&mut self.constant]) {
                *number = (&*number).div_euclid(divisor);
            }
            self.terms.retain(|(_, coefficient)| !coefficient.is_zero());
        }
    }

    pub fn value(&self, model: &Model) -> IBig {
        let products = self.terms.iter().filter_map(|(key, coefficient)| Some(coefficient * model.get(key)?));
        products.fold(self.constant.clone(), |total, product| total + product)
    }
}

impl Add for &Sum {
    type Output = Sum;
    fn add(self, other: Self) -> Sum {
        self.combine(&IBig::ONE, other, &IBig::ONE)
    }
}

impl Sub for &Sum {
    type Output = Sum;
    fn sub(self, other: Self) -> Sum {
        self.combine(&IBig::ONE, other, &IBig::NEG_ONE)
    }
}

impl Neg for &Sum {
    type Output = Sum;
    fn neg(self) -> Sum {
        self.scaled(&IBig::NEG_ONE)
    }
}

impl Fact {
    pub fn at_least_zero(sum: Sum, because: Reasons) -> Self {
        Self { sum, is_equation: false, because }
    }

    pub fn zero(sum: Sum, because: Reasons) -> Self {
        Self { sum, is_equation: true, because }
    }

    pub fn allows(&self, value: &IBig) -> bool {
        if self.is_equation { value.is_zero() } else { *value >= IBig::ZERO }
    }

    /// The same fact about integers in lowest terms, or `None` if it says nothing.
    pub fn tightened(mut self) -> Result<Option<Self>, Stop> {
        if let Some(number) = self.sum.as_number() {
            return if self.allows(number) { Ok(None) } else { Err(Stop::Contradiction(self.because)) };
        }
        let divisor = self.sum.common_divisor(&IBig::ZERO);
        if self.is_equation && !(&self.sum.constant % &divisor).is_zero() {
            return Err(Stop::Contradiction(self.because));
        }
        self.sum.divide(&divisor);
        Ok(Some(self))
    }
}
