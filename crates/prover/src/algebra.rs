//! Polynomials in normal form. Whatever is no polynomial, or too large a one, becomes an unknown
//! that `laws` describes.

use std::collections::BTreeMap;

use semlab_base::IBig;
use semlab_base::number_ops::BitTest;

use crate::Table;
use crate::evaluate::{self, MOST_BITS};
use crate::formula::{Formula, Shape};
use crate::fuel::Fuel;
use crate::sum::{Key, Model, Sum, weight};

const MOST_DEGREE: usize = 24;
const MOST_TERM_PRODUCTS: usize = 1_500;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Unknown {
    Variable(String),
    /// Two or more factors in order, none of them a monomial.
    Monomial(Vec<Key>),
    /// A long sum under a short name.
    Alias(Sum),
    /// A product too large to multiply out.
    Product(Sum, Sum),
    Quotient(Sum, Sum),
    /// Half, rounded down.
    Half(Sum),
    Power(Sum, Sum),
    Factorial(Sum),
    /// The first sum if the first formula holds, else the second. The formulas are opposites.
    Choice([Formula; 2], Sum, Sum),
}

pub struct Algebra {
    pub unknowns: Table<Unknown>,
    pub formulas: Table<Shape>,
    pub fuel: Fuel,
}

impl Unknown {
    pub fn arguments(&self) -> Vec<&Sum> {
        match self {
            Self::Variable(_) | Self::Monomial(_) => Vec::new(),
            Self::Alias(only) | Self::Half(only) | Self::Factorial(only) => vec![only],
            Self::Product(left, right)
            | Self::Quotient(left, right)
            | Self::Power(left, right)
            | Self::Choice(_, left, right) => vec![left, right],
        }
    }

    /// Whether linear facts cannot say all about it.
    pub fn is_nonlinear_function(&self) -> bool {
        match self {
            Self::Product(..) | Self::Power(..) | Self::Factorial(_) => true,
            Self::Quotient(_, divisor) => divisor.as_number().is_none_or(IBig::is_zero),
            _ => false,
        }
    }
}

impl Algebra {
    pub fn new(fuel: Fuel) -> Self {
        Self { unknowns: Table::default(), formulas: Table::default(), fuel }
    }

    pub fn unknown(&mut self, unknown: Unknown) -> Sum {
        Sum::unknown(self.unknowns.insert_full(unknown).0)
    }

    pub fn factors<'a>(&'a self, key: &'a Key) -> &'a [Key] {
        match &self.unknowns[*key] {
            Unknown::Monomial(factors) => factors,
            _ => std::slice::from_ref(key),
        }
    }

    pub fn degree(&self, sum: &Sum) -> usize {
        sum.keys().map(|key| self.factors(&key).len()).max().unwrap_or(0)
    }

    /// The distinct factors of a sum's terms.
    pub fn atoms(&self, sum: &Sum) -> Vec<Key> {
        let mut atoms: Vec<Key> = sum.terms.iter().flat_map(|(key, _)| self.factors(key)).copied().collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    /// `None` for no factors, whose product is 1.
    fn monomial_key(&mut self, mut factors: Vec<Key>) -> Option<Key> {
        if factors.len() < 2 {
            return factors.pop();
        }
        factors.sort_unstable();
        Some(self.unknowns.insert_full(Unknown::Monomial(factors)).0)
    }

    pub fn monomial(&mut self, factors: Vec<Key>) -> Sum {
        self.monomial_key(factors).map_or_else(|| Sum::number(1), Sum::unknown)
    }

    /// The factors of `whole` that are left after taking out those of `part`, if it has them all.
    pub fn cofactors(&self, whole: Key, part: Key) -> Option<Vec<Key>> {
        let mut wanted = self.factors(&part).iter().peekable();
        let rest = self.factors(&whole).iter().filter(|factor| wanted.next_if_eq(factor).is_none());
        let rest = rest.copied().collect();
        wanted.next().is_none().then_some(rest)
    }

    /// The product multiplied out, unless that is too large.
    pub fn expand(&mut self, left: &Sum, right: &Sum) -> Option<Sum> {
        let bits = |sum: &Sum| {
            sum.terms.iter().fold(sum.constant.bit_len(), |most, (_, number)| most.max(number.bit_len()))
        };
        let count = left.terms.len().saturating_mul(right.terms.len());
        self.fuel.burn(left.weight() + right.weight());
        if count > MOST_TERM_PRODUCTS
            || self.degree(left) + self.degree(right) > MOST_DEGREE
            || bits(left) + bits(right) > MOST_BITS
        {
            return None;
        }
        let mut terms: BTreeMap<Key, IBig> = BTreeMap::new();
        for (left_key, left_number) in &left.terms {
            for (right_key, right_number) in &right.terms {
                let key = self.monomial_key([self.factors(left_key), self.factors(right_key)].concat())?;
                let number = left_number * right_number;
                self.fuel.burn(1 + weight(&number));
                *terms.entry(key).or_default() += number;
            }
        }
        let crossed =
            Sum { terms: terms.into_iter().collect(), constant: -(&left.constant * &right.constant) };
        Some(&crossed + &left.combine(&right.constant, right, &left.constant))
    }

    pub fn times(&mut self, left: &Sum, right: &Sum) -> Sum {
        self.expand(left, right)
            .unwrap_or_else(|| self.unknown(Unknown::Product(left.clone(), right.clone())))
    }

    pub fn quotient(&mut self, dividend: &Sum, divisor: &Sum) -> Sum {
        match (dividend.as_number(), divisor.as_number().filter(|divisor| !divisor.is_zero())) {
            (Some(dividend), Some(divisor)) => Sum::number(dividend / divisor),
            (_, Some(divisor)) if (dividend.common_divisor(&dividend.constant) % divisor).is_zero() => {
                let terms = dividend.terms.iter().map(|(key, number)| (*key, number / divisor)).collect();
                Sum { terms, constant: &dividend.constant / divisor }
            }
            _ => self.unknown(Unknown::Quotient(dividend.clone(), divisor.clone())),
        }
    }

    pub fn power(&mut self, base: &Sum, exponent: &Sum) -> Sum {
        let expanded = exponent.as_number().and_then(|exponent| match base.as_number() {
            Some(base) => evaluate::power(base, exponent).map(Sum::number),
            None => {
                let count = usize::try_from(exponent).ok().filter(|count| *count <= MOST_DEGREE)?;
                (0..count).try_fold(Sum::number(1), |product, _| self.expand(&product, base))
            }
        });
        expanded.unwrap_or_else(|| self.unknown(Unknown::Power(base.clone(), exponent.clone())))
    }

    pub fn factorial(&mut self, number: &Sum) -> Sum {
        let computed = number.as_number().and_then(evaluate::factorial).map(Sum::number);
        computed.unwrap_or_else(|| self.unknown(Unknown::Factorial(number.clone())))
    }

    /// A monomial that the model does not mention is the product of its factors.
    pub fn value(&self, sum: &Sum, model: &Model) -> IBig {
        let term = |(key, coefficient): &(Key, IBig)| {
            coefficient * model.get(key).cloned().unwrap_or_else(|| self.product_of_factors(*key, model))
        };
        sum.terms.iter().fold(sum.constant.clone(), |total, next| total + term(next))
    }

    pub fn product_of_factors(&self, key: Key, model: &Model) -> IBig {
        self.factors(&key)
            .iter()
            .fold(IBig::ONE, |product, factor| product * model.get(factor).unwrap_or(&IBig::ZERO))
    }
}
