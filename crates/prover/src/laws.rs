//! What is true of the unknowns that stand for operations. Each law is guarded so that it says
//! nothing of an unspecified value, except that equal arguments give equal results.

use semlab_base::IBig;

use crate::algebra::{Algebra, Unknown};
use crate::formula::{Formula, Shape};
use crate::sum::{Key, Model, Sum};

/// `law!(algebra: unless a, b => c)` is the clause `a or b or c`; each part is a method call on the algebra.
macro_rules! law {
    ($algebra:ident: unless $($guard:ident $arguments:tt),+ => $method:ident $conclusion:tt) => {{
        let parts = [$($algebra.$guard $arguments,)+ $algebra.$method $conclusion];
        $algebra.any(&parts)
    }};
}

pub(crate) use law;

pub const ZERO: &Sum = &Sum { terms: Vec::new(), constant: IBig::ZERO };
pub const ONE: &Sum = &Sum { terms: Vec::new(), constant: IBig::ONE };

impl Algebra {
    /// That a sum is even, and that it is odd.
    pub fn parities(&mut self, sum: &Sum) -> [Formula; 2] {
        let twice_half = self.unknown(Unknown::Half(sum.clone())).scaled(&IBig::from(2));
        [self.equal(sum, &twice_half), self.equal(sum, &twice_half.plus(1))]
    }

    pub fn negative(&mut self, sum: &Sum) -> Formula {
        self.less(sum, ZERO)
    }

    pub fn between(&mut self, least: &Sum, sum: &Sum, most: &Sum) -> Formula {
        let bounds = [self.at_most(least, sum), self.at_most(sum, most)];
        self.all(&bounds)
    }

    /// The laws of one unknown.
    pub fn laws(&mut self, key: Key) -> Vec<Formula> {
        let own = &Sum::unknown(key);
        match &self.unknowns[key].clone() {
            Unknown::Variable(_) | Unknown::Monomial(_) | Unknown::Factorial(_) => Vec::new(),
            Unknown::Alias(sum) => vec![self.equal(own, sum)],
            Unknown::Product(left, right) => self.signs_of_product(own, left, right),
            Unknown::Quotient(dividend, divisor) => self.truncation(own, dividend, divisor),
            Unknown::Half(whole) => {
                let remainder = whole - &own.scaled(&IBig::from(2));
                let fixed = (0..2).find(|rest| self.always_divides(&IBig::from(2), &whole.plus(-rest)));
                let [least, most] = fixed.map_or([0, 1], |rest| [rest; 2]).map(Sum::number);
                vec![self.between(&least, &remainder, &most)]
            }
            Unknown::Power(base, exponent) => self.laws_of_power(own, base, exponent),
            Unknown::Choice(sides, then, otherwise) => self.laws_of_choice(own, *sides, [then, otherwise]),
        }
    }

    /// The laws of one unknown that bound it.
    pub fn bounds(&mut self, key: Key) -> Vec<Formula> {
        match &self.unknowns[key].clone() {
            Unknown::Power(base, exponent) => self.bounds_of_power(&Sum::unknown(key), base, exponent),
            Unknown::Factorial(number) => self.bounds_of_factorial(&Sum::unknown(key), number),
            _ => Vec::new(),
        }
    }

    fn signs_of_product(&mut self, product: &Sum, left: &Sum, right: &Sum) -> Vec<Formula> {
        let mut laws = Vec::new();
        for (left, right) in [(left, right), (right, left)] {
            laws.push(law!(self: unless unequal(left, ZERO) => equal(product, ZERO)));
            for sign in [IBig::ONE, IBig::NEG_ONE] {
                let (left, product) = (&left.scaled(&sign), &product.scaled(&sign));
                laws.push(law!(self: unless less(left, ONE), negative(right) => at_most(right, product)));
                laws.push(law!(self: unless less(left, ONE), less(ZERO, right) => at_most(product, right)));
            }
        }
        laws
    }

    fn truncation(&mut self, quotient: &Sum, dividend: &Sum, divisor: &Sum) -> Vec<Formula> {
        let remainder = &(dividend - &self.times(divisor, quotient));
        if divisor.as_number().is_some_and(|divisor| self.always_divides(divisor, dividend)) {
            return vec![self.equal(remainder, ZERO)];
        }
        let mut laws = Vec::new();
        for size in [divisor, &-divisor] {
            laws.push(
                law!(self: unless less(size, ONE) => between(&(ONE - size), remainder, &size.plus(-1))),
            );
        }
        laws.push(law!(self: unless equal(divisor, ZERO), negative(dividend) => at_most(ZERO, remainder)));
        laws.push(law!(self: unless equal(divisor, ZERO), less(ZERO, dividend) => at_most(remainder, ZERO)));
        if divisor.as_number().is_none() {
            for (size, share) in [(divisor, quotient), (&-divisor, &-quotient)] {
                laws.push(
                    law!(self: unless less(size, ONE), negative(dividend) => between(ZERO, share, dividend)),
                );
                laws.push(law!(self: unless less(size, ONE), less(ZERO, dividend) => between(dividend, share, ZERO)));
            }
        }
        if let Some(exact) = self.cancelled(dividend, divisor) {
            laws.push(law!(self: unless equal(divisor, ZERO) => equal(quotient, &exact)));
        }
        let unknowns = [dividend, divisor].map(|sum| sum.as_unknown().map(|key| self.unknowns[key].clone()));
        if let [Some(Unknown::Factorial(larger)), Some(Unknown::Factorial(smaller))] = &unknowns {
            laws.push(law!(self: unless negative(smaller), less(larger, smaller) => equal(remainder, ZERO)));
        }
        laws
    }

    /// The dividend without the divisor, if that is a factor of each of its terms.
    fn cancelled(&mut self, dividend: &Sum, divisor: &Sum) -> Option<Sum> {
        let divisor = divisor.as_unknown().filter(|_| dividend.constant.is_zero())?;
        dividend.terms.iter().try_fold(Sum::default(), |sum, (key, coefficient)| {
            Some(&sum + &self.monomial(self.cofactors(*key, divisor)?).scaled(coefficient))
        })
    }

    /// By Newton's forward differences, a polynomial is always a multiple of a number if it is so
    /// wherever each variable lies between 0 and its degree.
    fn always_divides(&mut self, divisor: &IBig, polynomial: &Sum) -> bool {
        const MOST_POINTS: usize = 1_024;
        let atoms = self.atoms(polynomial);
        let degree_in = |atom: &Key| {
            polynomial
                .keys()
                .map(|key| self.factors(&key).iter().filter(|factor| *factor == atom).count())
                .max()
        };
        let sides: Vec<usize> = atoms.iter().map(|atom| degree_in(atom).unwrap_or(0) + 1).collect();
        let points = sides.iter().fold(1, |points: usize, side| points.saturating_mul(*side));
        !divisor.is_zero()
            && points <= MOST_POINTS
            && (0..points).all(|mut point| {
                let mut model = Model::default();
                for (atom, side) in atoms.iter().zip(&sides) {
                    model.insert(*atom, IBig::from(point % side));
                    point /= side;
                }
                self.fuel.burn(polynomial.weight());
                (self.value(polynomial, &model) % divisor).is_zero()
            })
    }

    fn laws_of_choice(&mut self, own: &Sum, sides: [Formula; 2], values: [&Sum; 2]) -> Vec<Formula> {
        let cases = [0, 1].map(|side| {
            let parts = [sides[side], self.equal(own, values[side])];
            self.all(&parts)
        });
        let mut laws = vec![self.any(&cases)];
        // Bounds that hold in both cases, as for a maximum, spare a case split.
        for side in [0, 1] {
            let (value, other) = (values[side], values[1 - side]);
            let tested = match &self.formulas[sides[1 - side]] {
                Shape::AtLeastZero(tested) => tested.clone(),
                _ => Sum::default(),
            };
            for sign in [IBig::ONE, IBig::NEG_ONE] {
                let gain = (other - value).scaled(&sign);
                let multiples = [Sum::default(), tested.clone(), &tested + &tested];
                if let Some(least) = multiples.iter().find_map(|tested| (&gain - tested).as_number().cloned())
                {
                    laws.push(
                        self.at_most(&Sum::number(least.min(IBig::ZERO)), &(own - value).scaled(&sign)),
                    );
                }
            }
        }
        laws
    }

    /// That two uses of one operation are equal if their arguments are.
    pub fn congruence(&mut self, first: Key, second: Key) -> Option<Formula> {
        let [own, other] = [first, second].map(|key| self.unknowns[key].clone());
        if std::mem::discriminant(&own) != std::mem::discriminant(&other) {
            return None;
        }
        let arguments = own.arguments().into_iter().zip(other.arguments());
        let mut clause: Vec<Formula> = arguments.map(|(own, other)| self.unequal(own, other)).collect();
        clause.push(self.equal(&Sum::unknown(first), &Sum::unknown(second)));
        Some(self.any(&clause))
    }

    /// Laws that bring in new unknowns or many cases, and seldom help.
    pub fn last_resorts(&mut self, key: Key) -> Vec<Formula> {
        let own = &Sum::unknown(key);
        match &self.unknowns[key].clone() {
            Unknown::Power(base, exponent) => {
                let before = self.power(base, &exponent.plus(-1));
                let unfolded = self.times(base, &before);
                let mut laws = vec![law!(self: unless less(exponent, ONE) => equal(own, &unfolded))];
                // A geometric sum shows that `a - 1` divides `a ^ n - 1`.
                if let Some(step) = base.plus(-1).as_number().filter(|step| **step > IBig::ONE) {
                    let multiple = self.quotient(&own.plus(-1), &base.plus(-1)).scaled(step);
                    laws.push(law!(self: unless negative(exponent) => equal(own, &multiple.plus(1))));
                }
                laws
            }
            Unknown::Factorial(number) => {
                let before = self.factorial(&number.plus(-1));
                let (unfolded, [even, _]) = (self.times(number, &before), self.parities(own));
                vec![
                    law!(self: unless less(number, ONE) => equal(own, &unfolded)),
                    law!(self: unless at_most(number, ONE) => all(&[even])),
                ]
            }
            Unknown::Monomial(factors) if factors.iter().all(|factor| *factor == factors[0]) => {
                let parities = self.parities(&Sum::unknown(factors[0]));
                vec![self.any(&parities)]
            }
            Unknown::Quotient(dividend, divisor) => {
                let Some(size @ 2..=5) = divisor.as_number().and_then(|size| i8::try_from(size).ok()) else {
                    return Vec::new();
                };
                let multiple = own.scaled(&divisor.constant);
                let remainders: Vec<Formula> =
                    (1 - size..size).map(|rest| self.equal(dividend, &multiple.plus(rest))).collect();
                vec![self.any(&remainders)]
            }
            _ => Vec::new(),
        }
    }

    /// That an unknown's value is specified, and that it is not.
    pub fn specified(&mut self, key: Key) -> Option<[Formula; 2]> {
        match &self.unknowns[key].clone() {
            Unknown::Power(_, count) | Unknown::Factorial(count) => {
                Some([self.at_most(ZERO, count), self.negative(count)])
            }
            Unknown::Quotient(_, divisor) => Some([self.unequal(divisor, ZERO), self.equal(divisor, ZERO)]),
            _ => None,
        }
    }
}
