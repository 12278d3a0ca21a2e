//! What an expression is worth for given values. Every counterexample passes through here.

use semlab_base::IBig;
use semlab_base::number_ops::BitTest;

use crate::Valuation;
use crate::fuel::Fuel;
use crate::sum::weight;
use crate::term::{Binary, Expression, Node, Term, Unary};

/// No larger product, power or factorial is computed.
pub const MOST_BITS: usize = 20_000;

impl Expression {
    /// Truth values are 1 and 0. `None` if the value rests on an unspecified or a huge integer.
    pub fn value(&self, valuation: &Valuation) -> Option<IBig> {
        self.metered_value(valuation, &mut Fuel::new(u64::MAX))
    }

    pub(crate) fn is_false_for(&self, valuation: &Valuation, fuel: &mut Fuel) -> bool {
        self.metered_value(valuation, fuel) == Some(IBig::ZERO)
    }

    fn metered_value(&self, valuation: &Valuation, fuel: &mut Fuel) -> Option<IBig> {
        let mut values: Vec<Option<IBig>> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let of = |term: Term| values[term.0].as_ref();
            let value = match *node {
                Node::Integer(ref number) => Some(number.clone()),
                Node::Truth(truth) => Some(truth.into()),
                Node::Variable(ref name) => Some(valuation.get(name).cloned().unwrap_or_default()),
                Node::Unary(operator, operand) => of(operand).and_then(|operand| unary(operator, operand)),
                Node::Binary(operator, left, right) => match (of(left), of(right)) {
                    (Some(left), Some(right)) => binary(operator, left, right),
                    (left, right) => settled_by_one_side(operator, left, right),
                },
                Node::IfThenElse(test, then, otherwise) => {
                    of(test).and_then(|test| of(if test.is_zero() { otherwise } else { then })).cloned()
                }
            };
            fuel.spend(value.as_ref().map_or(1, weight)).ok()?;
            values.push(value);
        }
        values.pop().flatten()
    }
}

fn unary(operator: Unary, operand: &IBig) -> Option<IBig> {
    Some(match operator {
        Unary::Negate => -operand,
        Unary::Factorial => factorial(operand)?,
        Unary::Not | Unary::Zero => operand.is_zero().into(),
        Unary::Even => (!operand.bit(0)).into(),
    })
}

fn binary(operator: Binary, left: &IBig, right: &IBig) -> Option<IBig> {
    Some(match operator {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => (left.bit_len() + right.bit_len() <= MOST_BITS).then(|| left * right)?,
        Binary::Divide => (!right.is_zero()).then(|| left / right)?,
        Binary::Power => power(left, right)?,
        Binary::Equal => (left == right).into(),
        Binary::Unequal => (left != right).into(),
        Binary::Less => (left < right).into(),
        Binary::AtMost | Binary::Implies => (left <= right).into(),
        Binary::Greater => (left > right).into(),
        Binary::AtLeast => (left >= right).into(),
        Binary::And => left.min(right).clone(),
        Binary::Or => left.max(right).clone(),
    })
}

/// The value that an operation has whatever its unknown operand is.
fn settled_by_one_side(operator: Binary, left: Option<&IBig>, right: Option<&IBig>) -> Option<IBig> {
    let known = left.or(right)?;
    match operator {
        Binary::And | Binary::Multiply if known.is_zero() => Some(IBig::ZERO),
        Binary::Or if known.is_one() => Some(IBig::ONE),
        Binary::Implies if known.is_zero() == left.is_some() => Some(IBig::ONE),
        Binary::Power if right.is_some_and(IBig::is_zero) => Some(IBig::ONE),
        _ => None,
    }
}

pub fn power(base: &IBig, exponent: &IBig) -> Option<IBig> {
    if *exponent <= IBig::ZERO {
        return exponent.is_zero().then_some(IBig::ONE);
    }
    if (IBig::NEG_ONE..=IBig::ONE).contains(base) {
        return Some(if exponent.bit(0) { base.clone() } else { base * base });
    }
    let exponent = usize::try_from(exponent).ok()?;
    (base.bit_len().saturating_mul(exponent) <= MOST_BITS).then(|| base.pow(exponent))
}

pub fn factorial(number: &IBig) -> Option<IBig> {
    const LARGEST: u32 = 2_000;
    let number = u32::try_from(number).ok().filter(|number| *number <= LARGEST)?;
    Some((1..=number).fold(IBig::ONE, |product, factor| product * IBig::from(factor)))
}
