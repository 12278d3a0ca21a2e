//! Unbounded integers, the operators on them, and what computing with them may cost.

use std::rc::Rc;

use semlab_base::limits::Limit;
use semlab_base::number_ops::{Abs, BitTest};
use semlab_base::{Arithmetic, Budget, Diagnostic, ErrorKind, IBig, Result, limits, words};

use crate::ast::{Binary, ExprId, ExprKind, Program, Unary};

/// Low, because the stepper keeps dozens of copies of a run.
const STATE: Limit = Limit::new("state", 16_000_000, "The run's numbers together need more than", "bytes");
/// The numbers in use are counted whenever this many bytes of new ones have been made.
const BYTES_BETWEEN_AUDITS: usize = 4_000_000;
const WORK_OF_ALLOCATION: u64 = 250;
const WORK_BETWEEN_PAUSES: u64 = 2_000_000;

/// A condition's value is 1 or 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64),
    /// Never fits `Small`.
    Big(Rc<IBig>),
}

impl From<IBig> for Number {
    fn from(number: IBig) -> Self {
        i64::try_from(&number).map_or_else(|_| Self::Big(Rc::new(number)), Self::Small)
    }
}

impl From<bool> for Number {
    fn from(truth: bool) -> Self {
        Self::Small(truth.into())
    }
}

impl Number {
    pub const ZERO: Self = Self::Small(0);

    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Small(0))
    }

    pub fn big(&self) -> Rc<IBig> {
        match self {
            Self::Small(small) => Rc::new(IBig::from(*small)),
            Self::Big(big) => big.clone(),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Big(big) => big.bit_len() / 8,
        }
    }

    pub fn brief(&self) -> String {
        brief(&self.big())
    }
}

/// A number in few characters. A huge one is not converted to decimal at all.
pub fn brief(number: &IBig) -> String {
    let sign = if *number < IBig::ZERO { "-" } else { "" };
    if number.bit_len() > 4_000 {
        let last = u32::try_from((number % IBig::from(1_000_000)).abs()).unwrap_or_default();
        let digits = number.bit_len() as u64 * 30_103 / 100_000;
        return format!("{sign}…{last:06} (about {} digits)", words::grouped(digits));
    }
    let digits = number.abs().to_string();
    match digits.len() {
        ..=30 => format!("{sign}{digits}"),
        count => format!(
            "{sign}{}…{} ({} digits)",
            &digits[..6],
            &digits[count - 6..],
            words::grouped(count as u64)
        ),
    }
}

/// An operator on machine integers; `None` where that does not give the answer.
#[inline(always)]
pub fn small_binary(operator: Binary, left: i64, right: i64) -> Option<i64> {
    match operator {
        Binary::Add => left.checked_add(right),
        Binary::Subtract => left.checked_sub(right),
        // WebAssembly has no overflow flag, and checks a product slowly.
        Binary::Multiply if i32::try_from(left).is_ok() && i32::try_from(right).is_ok() => Some(left * right),
        Binary::Multiply => left.checked_mul(right),
        Binary::Divide => left.checked_div(right),
        Binary::Equal => Some((left == right).into()),
        Binary::Unequal => Some((left != right).into()),
        Binary::Less => Some((left < right).into()),
        Binary::AtMost => Some((left <= right).into()),
        Binary::Greater => Some((left > right).into()),
        Binary::AtLeast => Some((left >= right).into()),
        Binary::And => Some(left & right),
        Binary::Or => Some(left | right),
        Binary::Power | Binary::Implies => None,
    }
}

/// Applies operators within a budget and the limits.
#[derive(Clone)]
pub struct Meter {
    pub budget: Budget,
    unaudited_bytes: usize,
    work_at_last_pause: u64,
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        Self { work_at_last_pause: budget.work_left(), budget, unaudited_bytes: 0 }
    }

    /// The value of the operation `at`, given those of its operands. A unary one ignores `right`.
    pub fn apply(&mut self, program: &Program, at: ExprId, left: &Number, right: &Number) -> Result<Number> {
        let expression = &program.expressions[at];
        let value = match (&expression.kind, left) {
            (ExprKind::Unary(Unary::Negate, _), _) => self.binary(Binary::Subtract, &Number::ZERO, left),
            (ExprKind::Unary(Unary::Not | Unary::Zero, _), _) => Ok((!left.is_true()).into()),
            (ExprKind::Unary(Unary::Even, _), Number::Small(small)) => Ok((small & 1 == 0).into()),
            (ExprKind::Unary(Unary::Even, _), Number::Big(big)) => Ok((!big.bit(0)).into()),
            (ExprKind::Binary(Binary::Divide, _, divisor), _) if *right == Number::ZERO => {
                Err(division_by_zero(program, at, *divisor))
            }
            (ExprKind::Binary(operator, ..), _) => self.binary(*operator, left, right),
            _ => Err(only_in_assertions()),
        };
        value.map_err(|error| error.at(expression.span))
    }

    fn binary(&mut self, operator: Binary, left: &Number, right: &Number) -> Result<Number> {
        if let (Number::Small(left), Number::Small(right)) = (left, right)
            && let Some(result) = small_binary(operator, *left, *right)
        {
            return Ok(Number::Small(result));
        }
        let (left, right) = (&*left.big(), &*right.big());
        let cost = match operator {
            Binary::Multiply => Arithmetic::Product,
            Binary::Divide => Arithmetic::Quotient,
            _ => Arithmetic::Linear,
        };
        self.budget.arithmetic(cost, left.bit_len(), right.bit_len())?;
        self.budget.charge(WORK_OF_ALLOCATION)?;
        let result = match operator {
            Binary::Add => left + right,
            Binary::Subtract => left - right,
            Binary::Multiply => left * right,
            Binary::Divide => left / right,
            comparison => {
                small_binary(comparison, left.cmp(right) as i64, 0).ok_or_else(only_in_assertions)?.into()
            }
        };
        limits::NUMBER.check(result.bit_len())?;
        self.unaudited_bytes += result.bit_len() / 8;
        Ok(result.into())
    }

    /// Call after `apply` with every number in use. They are only looked at now and then.
    pub fn audit<'n>(&mut self, in_use: impl Iterator<Item = &'n Number>) -> Result<()> {
        if self.unaudited_bytes < BYTES_BETWEEN_AUDITS {
            return Ok(());
        }
        self.unaudited_bytes = 0;
        STATE.check(in_use.fold(0, |bytes, number| number.bytes().saturating_add(bytes)))
    }

    pub fn pause_is_due(&mut self) -> bool {
        let due = self.work_at_last_pause - self.budget.work_left() > WORK_BETWEEN_PAUSES;
        if due {
            self.work_at_last_pause = self.budget.work_left();
        }
        due
    }
}

fn division_by_zero(program: &Program, division: ExprId, divisor: ExprId) -> Diagnostic {
    let message = format!("`{}` divides by zero.", program.quote(division, 40));
    Diagnostic::unplaced(ErrorKind::Runtime, message).label(program.expressions[divisor].span, "this is 0")
}

/// For operators that parsing keeps out of the statements.
fn only_in_assertions() -> Diagnostic {
    Diagnostic::unplaced(ErrorKind::Syntax, "This operator belongs in an assertion.")
}
