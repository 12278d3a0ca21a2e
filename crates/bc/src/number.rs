//! Exact rationals, with machine integers for the common case.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use semlab_base::number_ops::{BitTest, UnsignedAbs};
use semlab_base::{Arithmetic, Budget, Diagnostic, ErrorKind, IBig, RBig, Result, UBig, limits, words};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Number {
    Small(i64),
    /// Never a value that `Small` can hold.
    Exact(Rc<RBig>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl Operator {
    const SPELLINGS: [(Self, &'static str); 14] = [
        (Self::Add, "+"),
        (Self::Subtract, "-"),
        (Self::Multiply, "*"),
        (Self::Divide, "/"),
        (Self::Remainder, "%"),
        (Self::Power, "^"),
        (Self::Less, "<"),
        (Self::LessOrEqual, "<="),
        (Self::Greater, ">"),
        (Self::GreaterOrEqual, ">="),
        (Self::Equal, "=="),
        (Self::NotEqual, "!="),
        (Self::And, "&&"),
        (Self::Or, "||"),
    ];

    pub fn spelled(text: &str) -> Option<Self> {
        Self::SPELLINGS.iter().find(|(_, spelling)| *spelling == text).map(|(operator, _)| *operator)
    }

    pub fn spelling(self) -> &'static str {
        Self::SPELLINGS[self as usize].1
    }

    /// `None` unless this is a comparison.
    fn holds(self, order: impl FnOnce() -> Ordering) -> Option<bool> {
        Some(match self {
            Self::Less => order().is_lt(),
            Self::LessOrEqual => order().is_le(),
            Self::Greater => order().is_gt(),
            Self::GreaterOrEqual => order().is_ge(),
            Self::Equal => order().is_eq(),
            Self::NotEqual => order().is_ne(),
            _ => return None,
        })
    }
}

/// The work of any operation that leaves machine integers, before the size of its operands counts.
const EXACT_WORK: u64 = 200;

impl Number {
    pub const ZERO: Self = Self::Small(0);
    pub const ONE: Self = Self::Small(1);

    pub fn is_true(&self) -> bool {
        *self != Self::ZERO
    }

    /// Reads `-3` or `23/10`; `None` for other text.
    pub fn parse(text: &str, budget: &mut Budget) -> Option<Result<Self>> {
        let digits =
            |part: &str| part.bytes().all(|byte| byte.is_ascii_digit()).then(|| part.parse::<IBig>().ok())?;
        let unsigned = text.strip_prefix(['-', '−']);
        let size = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
        let (numerator, denominator) = size.split_once('/').unwrap_or((size, "1"));
        if let Err(error) = limits::NUMBER.check(numerator.len().max(denominator.len()) * 10 / 3) {
            return Some(Err(error));
        }
        let numerator = if unsigned.is_some() { -digits(numerator)? } else { digits(numerator)? };
        Some(Self::from(numerator).apply(Operator::Divide, &digits(denominator)?.into(), budget))
    }

    #[inline]
    pub fn apply(&self, operator: Operator, other: &Self, budget: &mut Budget) -> Result<Self> {
        if let (&Self::Small(left), &Self::Small(right)) = (self, other) {
            let small = match operator {
                Operator::Add => left.checked_add(right),
                Operator::Subtract => left.checked_sub(right),
                Operator::Multiply => left.checked_mul(right),
                Operator::Divide => left.checked_div(right).filter(|quotient| quotient * right == left),
                Operator::Remainder => left.checked_rem(right),
                Operator::Power => u32::try_from(right).ok().and_then(|exponent| left.checked_pow(exponent)),
                _ => operator.holds(|| left.cmp(&right)).map(i64::from),
            };
            if let Some(small) = small {
                return Ok(Self::Small(small));
            }
        }
        self.apply_exactly(operator, other, budget)
    }

    fn apply_exactly(&self, operator: Operator, other: &Self, budget: &mut Budget) -> Result<Self> {
        let (left, right) = (self.exact(), other.exact());
        let cost = match operator {
            Operator::And => return Ok((self.is_true() && other.is_true()).into()),
            Operator::Or => return Ok((self.is_true() || other.is_true()).into()),
            Operator::Power => return power(&left, &right, budget),
            Operator::Divide | Operator::Remainder if !other.is_true() => {
                let what = if operator == Operator::Divide { "Division" } else { "Remainder" };
                return Err(fault(format!(
                    "{what} by zero: `{} {} 0` has no value.",
                    self.brief(),
                    operator.spelling()
                )));
            }
            _ if !(left.is_int() && right.is_int()) => Arithmetic::Fraction,
            Operator::Divide => Arithmetic::Fraction,
            Operator::Multiply => Arithmetic::Product,
            Operator::Remainder => Arithmetic::Quotient,
            _ => Arithmetic::Linear,
        };
        budget.charge(EXACT_WORK)?;
        budget.arithmetic(cost, self.bits(), other.bits())?;
        let (left, right) = (&*left, &*right);
        let result = Self::from(match operator {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Remainder if left.is_int() && right.is_int() => {
                (left.numerator() % right.numerator()).into()
            }
            Operator::Remainder => left - right * (left / right).trunc(),
            _ => return Ok((operator.holds(|| left.cmp(right)) == Some(true)).into()),
        });
        limits::NUMBER.check(result.bits())?;
        Ok(result)
    }

    fn exact(&self) -> Rc<RBig> {
        match self {
            Self::Small(small) => Rc::new((*small).into()),
            Self::Exact(exact) => exact.clone(),
        }
    }

    /// Of the longer of numerator and denominator.
    pub fn bits(&self) -> usize {
        match self {
            Self::Small(small) => (u64::BITS - small.unsigned_abs().leading_zeros()) as usize,
            Self::Exact(exact) => bits(exact),
        }
    }

    /// For a sentence or a diagram.
    pub fn brief(&self) -> String {
        match self.bits() {
            0..=4_000 => words::shortened(&self.to_string(), 24),
            bits => format!("a number of about {} digits", words::grouped(bits as u64 * 301 / 1_000)),
        }
    }
}

fn bits(exact: &RBig) -> usize {
    exact.numerator().bit_len().max(exact.denominator().bit_len())
}

fn power(base: &RBig, exponent: &RBig, budget: &mut Budget) -> Result<Number> {
    if !exponent.is_int() {
        let exponent = Number::from(exponent.clone()).brief();
        let error = fault(format!("An exponent must be a whole number, but this one is `{exponent}`."));
        return Err(error.hint("A root is rarely a fraction, and fractions are the only numbers here."));
    }
    let inverted = *exponent < RBig::ZERO;
    if inverted && base.is_zero() {
        return Err(fault("Division by zero: 0 has no negative power.".to_owned()));
    }
    let count: UBig = exponent.numerator().unsigned_abs();
    let size = base.numerator().unsigned_abs().max(base.denominator().clone()).bit_len();
    let count = match size {
        // Of 0, 1 and -1 only the exponent's parity matters, so any exponent is allowed.
        1 if count > UBig::ONE => 2 + usize::from(count.bit(0)),
        _ => usize::try_from(&count).unwrap_or(usize::MAX),
    };
    let least_bits = (size - 1).saturating_mul(count);
    limits::NUMBER.check(least_bits)?;
    budget.charge(EXACT_WORK)?;
    budget.arithmetic(Arithmetic::Product, least_bits / 2, least_bits / 2)?;
    let raised = if inverted { RBig::ONE / base } else { base.clone() }.pow(count as _);
    limits::NUMBER.check(bits(&raised))?;
    Ok(raised.into())
}

fn fault(message: String) -> Diagnostic {
    Diagnostic::unplaced(ErrorKind::Runtime, message)
}

impl From<bool> for Number {
    fn from(truth: bool) -> Self {
        Self::Small(truth.into())
    }
}

impl From<IBig> for Number {
    fn from(whole: IBig) -> Self {
        RBig::from(whole).into()
    }
}

impl From<RBig> for Number {
    fn from(exact: RBig) -> Self {
        match i64::try_from(exact.numerator()) {
            Ok(small) if exact.is_int() => Self::Small(small),
            _ => Self::Exact(Rc::new(exact)),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(small) => small.fmt(f),
            Self::Exact(exact) => exact.fmt(f),
        }
    }
}
