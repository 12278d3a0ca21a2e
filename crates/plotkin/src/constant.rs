//! The expressible values, and the operators on them.

use std::fmt;
use std::rc::Rc;

use semlab_base::number_ops::BitTest;
use semlab_base::{Arithmetic, Budget, Result, UBig, words};

use crate::ast::Operator;
use crate::types::TypeId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constant {
    Small(u64),
    /// Past `u64::MAX`.
    Large(Rc<UBig>),
    Truth(bool),
}

impl Constant {
    pub fn number(number: UBig) -> Self {
        u64::try_from(&number).map_or_else(|_| Self::Large(Rc::new(number)), Self::Small)
    }

    pub fn ty(&self) -> TypeId {
        if matches!(self, Self::Truth(_)) { TypeId::BOOL } else { TypeId::INT }
    }

    pub fn bits(&self) -> usize {
        if let Self::Large(number) = self { number.bit_len() } else { 64 }
    }

    /// As a program spells it, unless that is long.
    pub fn brief(&self) -> String {
        match self {
            Self::Truth(truth) => if *truth { "tt" } else { "ff" }.to_owned(),
            _ if self.bits() > 256 => format!("(a {}-bit number)", words::grouped(self.bits() as u64)),
            _ => self.to_string(),
        }
    }

    /// `None` where the operator is undefined: operands of the wrong type, `m - n` with m < n, a divisor 0.
    pub fn operate(&self, operator: Operator, right: &Self, budget: &mut Budget) -> Result<Option<Self>> {
        if let (Self::Truth(left), Operator::Or, Self::Truth(right)) = (self, operator, right) {
            return Ok(Some(Self::Truth(*left || *right)));
        }
        if let (Self::Small(left), Self::Small(right)) = (self, right)
            && let Some(result) = small(*left, operator, *right)
        {
            return Ok(Some(result));
        }
        let Some((left_number, right_number)) = self.widened().zip(right.widened()) else { return Ok(None) };
        let cost = match operator {
            Operator::Times => Arithmetic::Product,
            Operator::Divide | Operator::Modulo => Arithmetic::Quotient,
            _ => Arithmetic::Linear,
        };
        budget.arithmetic(cost, self.bits(), right.bits())?;
        // The result takes memory, which the collector paces by work.
        budget.charge(100 + self.bits().max(right.bits()) as u64 / 16)?;
        Ok(large(&left_number, operator, &right_number))
    }

    fn widened(&self) -> Option<Rc<UBig>> {
        match self {
            Self::Small(number) => Some(Rc::new(UBig::from(*number))),
            Self::Large(number) => Some(number.clone()),
            Self::Truth(_) => None,
        }
    }
}

fn small(left: u64, operator: Operator, right: u64) -> Option<Constant> {
    let number = match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Times => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Modulo => left.checked_rem(right),
        _ => return compare(operator, left.cmp(&right)),
    };
    number.map(Constant::Small)
}

fn large(left: &UBig, operator: Operator, right: &UBig) -> Option<Constant> {
    let number = match operator {
        Operator::Plus => Some(left + right),
        Operator::Minus => (left >= right).then(|| left - right),
        Operator::Times => Some(left * right),
        Operator::Divide => (!right.is_zero()).then(|| left / right),
        Operator::Modulo => (!right.is_zero()).then(|| left % right),
        _ => return compare(operator, left.cmp(right)),
    };
    number.map(Constant::number)
}

fn compare(operator: Operator, order: std::cmp::Ordering) -> Option<Constant> {
    Some(Constant::Truth(match operator {
        Operator::Equal => order.is_eq(),
        Operator::Unequal => order.is_ne(),
        Operator::Less => order.is_lt(),
        Operator::AtMost => order.is_le(),
        Operator::Greater => order.is_gt(),
        Operator::AtLeast => order.is_ge(),
        _ => return None,
    }))
}

/// As answers spell it.
impl fmt::Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(number) => number.fmt(out),
            Self::Large(number) => number.fmt(out),
            Self::Truth(truth) => truth.fmt(out),
        }
    }
}
