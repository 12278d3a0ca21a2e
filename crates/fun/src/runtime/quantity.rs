//! Numbers with units: exact arithmetic and comparison, strict or converting.

use std::cmp::Ordering;
use std::fmt;

use semlab_base::number_ops::BitTest;
use semlab_base::{Arithmetic, Budget, IBig, RBig, Result, UBig, limits};

use super::fault;
use crate::ast::{ExprId, Operator, Program};
use crate::settings::Units;
use crate::unit::Unit;

/// The work of any operation on quantities, however small they are.
const OVERHEAD: u64 = 80;
/// The same for one that converts a unit or meets a fraction.
const FRACTION_OVERHEAD: u64 = 600;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quantity {
    pub number: Number,
    pub unit: Unit,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Whole(IBig),
    /// Never whole.
    Fraction(RBig),
}

pub enum Computed {
    Quantity(Quantity),
    Bool(bool),
    /// The operation throws `DIVISION_BY_ZERO`.
    DivisionByZero,
}

/// Applies `+ - * /` or a comparison, which stands at `at`, to two quantities.
pub fn operate(
    program: &Program,
    at: ExprId,
    operator: Operator,
    [left, right]: [&Quantity; 2],
    units: Units,
    budget: &mut Budget,
) -> Result<Computed> {
    let mut compute = || {
        budget.charge(OVERHEAD)?;
        match operator {
            Operator::Multiply => {
                let unit = left.unit.times(right.unit, 1)?;
                Ok(Computed::Quantity(Quantity { number: left.number.times(&right.number, budget)?, unit }))
            }
            Operator::Divide if right.is_zero() => Ok(Computed::DivisionByZero),
            Operator::Divide => {
                let unit = left.unit.times(right.unit, -1)?;
                Ok(Computed::Quantity(Quantity { number: left.number.over(&right.number, budget)?, unit }))
            }
            _ if left.unit == right.unit => in_unit(operator, &left.number, &right.number, left.unit, budget),
            _ if units == Units::Strict || left.unit.dimension() != right.unit.dimension() => {
                Err(fault::unit_clash(program, at, operator, [left, right]))
            }
            _ if !(left.is_temperature() && right.is_temperature()) => {
                converted(operator, left, right, budget)
            }
            Operator::Add | Operator::Subtract => {
                Err(fault::two_scales(program, at, operator, [left, right]))
            }
            _ => in_unit(
                operator,
                &left.in_fahrenheit(budget)?,
                &right.in_fahrenheit(budget)?,
                left.unit,
                budget,
            ),
        }
    };
    compute().map_err(|error| error.at(program[at].span))
}

/// A sum, difference or comparison of numbers that are both in `unit`.
fn in_unit(
    operator: Operator,
    left: &Number,
    right: &Number,
    unit: Unit,
    budget: &mut Budget,
) -> Result<Computed> {
    let holds = match operator {
        Operator::Add => return Ok(Computed::Quantity(Quantity { number: left.plus(right, budget)?, unit })),
        Operator::Subtract => {
            return Ok(Computed::Quantity(Quantity { number: left.plus(&right.negated(), budget)?, unit }));
        }
        Operator::Less => Ordering::is_lt,
        Operator::LessOrEqual => Ordering::is_le,
        Operator::Greater => Ordering::is_gt,
        Operator::GreaterOrEqual => Ordering::is_ge,
        Operator::NotEqual => Ordering::is_ne,
        _ => Ordering::is_eq,
    };
    Ok(Computed::Bool(holds(left.compare(right, budget)?)))
}

/// The operand in the larger unit is converted to the smaller; on a tie, to the left one's.
fn converted(operator: Operator, left: &Quantity, right: &Quantity, budget: &mut Budget) -> Result<Computed> {
    let ratio = size_ratio(left.unit, right.unit, budget)?;
    if ratio > RBig::ONE {
        in_unit(operator, &left.number.times(&ratio.into(), budget)?, &right.number, right.unit, budget)
    } else {
        let right = right.number.times(&(RBig::ONE / ratio).into(), budget)?;
        in_unit(operator, &left.number, &right, left.unit, budget)
    }
}

/// How many of `right` make one `left`.
fn size_ratio(left: Unit, right: Unit, budget: &mut Budget) -> Result<RBig> {
    // Sizes are kept as exponents of these primes, so that what cancels is never computed.
    const PRIMES: [u8; 5] = [2, 3, 5, 11, 127];
    let size = |basic: &str| match basic {
        "fahrenheit" => [0, -2, 1, 0, 0],
        "foot" => [-1, 1, -4, 0, 1],
        "yard" => [-1, 2, -4, 0, 1],
        "mile" => [4, 2, -3, 1, 1],
        "minute" => [2, 1, 1, 0, 0],
        "hour" => [4, 2, 2, 0, 0],
        "kilogram" | "kilometer" => [3, 0, 3, 0, 0],
        _ => [0; 5],
    };
    let mut exponents = [0_i64; 5];
    for (unit, sign) in [(left, 1), (right, -1)] {
        for (basic, exponent) in unit.factors() {
            for (total, part) in exponents.iter_mut().zip(size(basic)) {
                *total += sign * part * i64::from(exponent);
            }
        }
    }
    let mut sides = [UBig::ONE, UBig::ONE];
    for (prime, exponent) in PRIMES.into_iter().zip(exponents) {
        let power = usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX);
        let bits = power.saturating_mul(prime.ilog2() as usize);
        let side = &mut sides[usize::from(exponent < 0)];
        limits::NUMBER.check(bits.saturating_add(side.bit_len()))?;
        budget.arithmetic(Arithmetic::Product, bits / 2, bits / 2 + side.bit_len())?;
        *side *= UBig::from(prime).pow(power);
    }
    let [above, below] = sides;
    budget.charge(FRACTION_OVERHEAD)?;
    budget.arithmetic(Arithmetic::Fraction, above.bit_len(), below.bit_len())?;
    Ok(RBig::from_parts(above.into(), below))
}

impl Quantity {
    /// The value of a literal.
    pub fn new(whole: IBig, unit: Option<Unit>) -> Self {
        Self { number: Number::Whole(whole), unit: unit.unwrap_or_default() }
    }

    /// The number, if it is whole and has no unit.
    pub fn plain(&self) -> Option<&IBig> {
        match &self.number {
            Number::Whole(whole) if self.unit.is_none() => Some(whole),
            _ => None,
        }
    }

    /// The number, if it is plain and fits a machine word.
    pub fn small(&self) -> Option<i64> {
        self.plain()?.try_into().ok()
    }

    /// Copies the digits, so charge for `bytes`.
    pub fn negated(&self) -> Self {
        Self { number: self.number.negated(), unit: self.unit }
    }

    pub fn is_zero(&self) -> bool {
        matches!(&self.number, Number::Whole(whole) if whole.is_zero())
    }

    pub fn is_even(&self) -> bool {
        matches!(&self.number, Number::Whole(whole) if whole.trailing_zeros() != Some(0))
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.number.bits() / 8
    }

    /// The number of the lock that the `lock(...)` at `at` makes of it.
    pub fn lock_number(&self, program: &Program, at: ExprId) -> Result<&IBig> {
        self.plain().ok_or_else(|| fault::lock_number(program, at, self))
    }

    /// Plain `celsius` or plain `fahrenheit`.
    fn is_temperature(&self) -> bool {
        ["celsius", "fahrenheit"].into_iter().any(|scale| Unit::named(scale) == Some(self.unit))
    }

    fn in_fahrenheit(&self, budget: &mut Budget) -> Result<Number> {
        if Unit::named("fahrenheit") == Some(self.unit) {
            return Ok(self.number.clone());
        }
        let nine_fifths = Number::Fraction(RBig::from_parts(9.into(), 5_u8.into()));
        self.number.times(&nine_fifths, budget)?.plus(&Number::Whole(32.into()), budget)
    }
}

impl Number {
    pub fn bits(&self) -> usize {
        match self {
            Self::Whole(whole) => whole.bit_len(),
            Self::Fraction(fraction) => fraction.numerator().bit_len() + fraction.denominator().bit_len(),
        }
    }

    fn negated(&self) -> Self {
        match self {
            Self::Whole(whole) => Self::Whole(-whole),
            Self::Fraction(fraction) => Self::Fraction(-fraction),
        }
    }

    fn plus(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        Ok(match self.operands(other, Arithmetic::Linear, budget)? {
            Operands::Whole(left, right) => Self::Whole(left + right),
            Operands::Fractions(left, right) => (left + right).into(),
        })
    }

    fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        Ok(match self.operands(other, Arithmetic::Product, budget)? {
            Operands::Whole(left, right) => Self::Whole(left * right),
            Operands::Fractions(left, right) => (left * right).into(),
        })
    }

    /// Truncates toward zero. `other` is not zero.
    fn over(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        Ok(Self::Whole(match self.operands(other, Arithmetic::Quotient, budget)? {
            Operands::Whole(left, right) => left / right,
            Operands::Fractions(left, right) => (left / right).trunc(),
        }))
    }

    fn compare(&self, other: &Self, budget: &mut Budget) -> Result<Ordering> {
        Ok(match self.operands(other, Arithmetic::Linear, budget)? {
            Operands::Whole(left, right) => left.cmp(right),
            Operands::Fractions(left, right) => left.cmp(&right),
        })
    }

    /// Both numbers in one form, once the operation is paid for.
    fn operands<'a>(
        &'a self,
        other: &'a Self,
        cost: Arithmetic,
        budget: &mut Budget,
    ) -> Result<Operands<'a>> {
        if let (Self::Whole(left), Self::Whole(right)) = (self, other) {
            budget.arithmetic(cost, left.bit_len(), right.bit_len())?;
            return Ok(Operands::Whole(left, right));
        }
        budget.charge(FRACTION_OVERHEAD)?;
        budget.arithmetic(Arithmetic::Fraction, self.bits(), other.bits())?;
        let exact = |number: &Self| match number {
            Self::Whole(whole) => RBig::from(whole.clone()),
            Self::Fraction(fraction) => fraction.clone(),
        };
        Ok(Operands::Fractions(exact(self), exact(other)))
    }
}

enum Operands<'a> {
    Whole(&'a IBig, &'a IBig),
    Fractions(RBig, RBig),
}

impl From<RBig> for Number {
    fn from(number: RBig) -> Self {
        if number.denominator().is_one() {
            Self::Whole(number.into_parts().0)
        } else {
            Self::Fraction(number)
        }
    }
}

impl From<i64> for Quantity {
    fn from(whole: i64) -> Self {
        Self::new(whole.into(), None)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.number {
            Number::Whole(whole) => write!(f, "{whole}")?,
            Number::Fraction(fraction) => write!(f, "{}/{}", fraction.numerator(), fraction.denominator())?,
        }
        if self.unit.is_none() { Ok(()) } else { write!(f, " {}", self.unit) }
    }
}
