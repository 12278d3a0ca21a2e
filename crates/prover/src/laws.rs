//! What is true of the unknowns that stand for operations. Each law is guarded so that it says
//! nothing of an unspecified value, except that equal arguments give equal results.

use semlab_base::IBig;
use semlab_base::number_ops::Abs;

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

const ZERO: &Sum = &Sum { terms: Vec::new(), constant: IBig::ZERO };
const ONE: &Sum = &Sum { terms: Vec::new(), constant: IBig::ONE };
/// Recursion equations are applied at most this often in one law.
const MOST_UNFOLDINGS: usize = 8;

impl Algebra {
    /// That a sum is even, and that it is odd.
    pub fn parities(&mut self, sum: &Sum) -> [Formula; 2] {
        let twice_half = self.unknown(Unknown::Half(sum.clone())).scaled(&IBig::from(2));
        [self.equal(sum, &twice_half), self.equal(sum, &twice_half.plus(1))]
    }

    fn negative(&mut self, sum: &Sum) -> Formula {
        self.less(sum, ZERO)
    }

    fn between(&mut self, least: &Sum, sum: &Sum, most: &Sum) -> Formula {
        let bounds = [self.at_most(least, sum), self.at_most(sum, most)];
        self.all(&bounds)
    }

    /// The laws of one unknown.
    pub fn laws(&mut self, key: Key) -> Vec<Formula> {
        let own = &Sum::unknown(key);
        match &self.unknowns[key].clone() {
            Unknown::Variable(_) | Unknown::Monomial(_) => Vec::new(),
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
            Unknown::Factorial(number) => vec![
                law!(self: unless negative(number) => at_most(ONE, own)),
                law!(self: unless negative(number) => at_most(number, own)),
                law!(self: unless negative(number), less(ONE, number) => equal(own, ONE)),
            ],
            Unknown::Choice(sides, then, otherwise) => self.laws_of_choice(own, *sides, [then, otherwise]),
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
        let unknowns = [dividend, divisor].map(|sum| sum.as_unknown().map(|key| self.unknowns[key].clone()));
        if let [Some(Unknown::Factorial(larger)), Some(Unknown::Factorial(smaller))] = &unknowns {
            laws.push(law!(self: unless negative(smaller), less(larger, smaller) => equal(remainder, ZERO)));
        }
        laws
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

    fn laws_of_power(&mut self, own: &Sum, base: &Sum, exponent: &Sum) -> Vec<Formula> {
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

    /// The laws that relate two uses of one operation. They differ with the order of the two.
    pub fn laws_of_pair(&mut self, first: Key, second: Key) -> Vec<Formula> {
        let (own, other) = (&Sum::unknown(first), &Sum::unknown(second));
        let mut laws = Vec::new();
        match &(self.unknowns[first].clone(), self.unknowns[second].clone()) {
            (Unknown::Factorial(low), Unknown::Factorial(high)) => {
                if let Some(steps) = (high - low).as_number().and_then(few) {
                    let unfolded =
                        (1..=steps).fold(own.clone(), |product, step| self.times(&product, &low.plus(step)));
                    laws.push(law!(self: unless negative(low) => equal(other, &unfolded)));
                }
                laws.push(law!(self: unless unequal(low, high) => equal(own, other)));
                laws.push(law!(self: unless negative(low), less(high, low) => at_most(own, other)));
            }
            (Unknown::Power(base, low), Unknown::Power(other_base, high)) => {
                laws.push(
                    law!(self: unless unequal(base, other_base), unequal(low, high) => equal(own, other)),
                );
                if base == other_base {
                    let gap = high - low;
                    if gap.as_number().and_then(few).is_some() {
                        let factor = self.power(base, &gap);
                        let unfolded = self.times(own, &factor);
                        laws.push(law!(self: unless negative(low) => equal(other, &unfolded)));
                    } else {
                        let next = &self.times(own, base);
                        laws.push(law!(self: unless negative(low), less(&gap, ONE), less(base, ONE) => at_most(next, other)));
                    }
                } else if low == high {
                    laws.push(law!(self: unless negative(low), negative(base), less(other_base, base) => at_most(own, other)));
                }
            }
            (Unknown::Quotient(left, right), Unknown::Quotient(other_left, other_right))
            | (Unknown::Product(left, right), Unknown::Product(other_left, other_right)) => {
                laws.push(law!(self: unless unequal(left, other_left), unequal(right, other_right) => equal(own, other)));
            }
            _ => {}
        }
        laws
    }

    /// The recursion equation of a power or a factorial, which brings in the one before it.
    pub fn unfolding(&mut self, key: Key) -> Option<Formula> {
        let (count, factor, before) = match self.unknowns[key].clone() {
            Unknown::Power(base, exponent) => {
                (exponent.clone(), base.clone(), self.power(&base, &exponent.plus(-1)))
            }
            Unknown::Factorial(number) => (number.clone(), number.clone(), self.factorial(&number.plus(-1))),
            _ => return None,
        };
        let product = self.times(&factor, &before);
        Some(law!(self: unless less(&count, ONE) => equal(&Sum::unknown(key), &product)))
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

fn few(count: &IBig) -> Option<usize> {
    usize::try_from(count).ok().filter(|count| *count <= MOST_UNFOLDINGS)
}
