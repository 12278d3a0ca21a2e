//! What a run may spend. It counts events, never time, so a program stops at the same place everywhere.

use crate::{Diagnostic, ErrorKind, Result, limits, words};

/// Work allowed for each unit of budget. A unit of work takes roughly a nanosecond.
const WORK_PER_UNIT: u64 = 100;
/// A small budget still allows as much work as one of this size.
const LEAST_WORK_BUDGET: u64 = 10_000_000;

/// Calls plus loop iterations, and beside them a meter of work, because one iteration can be
/// arbitrarily long: it may multiply huge numbers or force a long chain of thunks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Budget {
    allowed: u64,
    left: u64,
    work_left: u64,
    has_all_its_work: bool,
}

/// How the cost of an operation on big numbers grows.
#[derive(Clone, Copy, Debug)]
pub enum Arithmetic {
    /// Sums, differences and comparisons of integers.
    Linear,
    Product,
    Quotient,
    /// Any operation on fractions, which are reduced to lowest terms.
    Fraction,
}

impl Budget {
    /// The code of the error that ends a run with only a share of the work.
    pub const CUT_SHORT: &str = "cut-short";

    pub fn new(allowed: u64) -> Self {
        Self {
            allowed,
            left: allowed,
            work_left: allowed.max(LEAST_WORK_BUDGET).saturating_mul(WORK_PER_UNIT),
            has_all_its_work: true,
        }
    }

    /// The same budget with only one of `shares` parts of the work.
    pub fn share_of_work(self, shares: u64) -> Self {
        Self { work_left: self.work_left / shares.max(1), has_all_its_work: shares <= 1, ..self }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// Falls as work is charged; a long run compares readings to know when to pause.
    pub fn work_left(&self) -> u64 {
        self.work_left
    }

    /// One call or loop iteration.
    #[inline]
    pub fn spend(&mut self) -> Result<()> {
        self.spend_many(1)
    }

    #[inline]
    pub fn spend_many(&mut self, count: u64) -> Result<()> {
        self.left = self.left.checked_sub(count).ok_or_else(|| self.used_up())?;
        Ok(())
    }

    #[inline]
    pub fn charge(&mut self, work: u64) -> Result<()> {
        self.work_left = self.work_left.checked_sub(work).ok_or_else(|| self.overworked())?;
        Ok(())
    }

    /// Call before computing with operands of these sizes: refuses a result past the number limit.
    pub fn arithmetic(&mut self, operation: Arithmetic, left_bits: usize, right_bits: usize) -> Result<()> {
        let words = |bits: usize| bits as u64 / 64 + 1;
        let (short, long) = (words(left_bits.min(right_bits)), words(left_bits.max(right_bits)));
        let both = left_bits.saturating_add(right_bits);
        let (result_bits, work) = match operation {
            Arithmetic::Linear => (left_bits.max(right_bits), 4 * long),
            Arithmetic::Product => (both.saturating_sub(1), 4 * long * short.min(8 * short.isqrt())),
            Arithmetic::Quotient => (left_bits, 12 * long * short.min(8 * short.isqrt())),
            Arithmetic::Fraction => (both / 2, 8 * long * (short + 8)),
        };
        limits::NUMBER.check(result_bits)?;
        self.charge(work)
    }

    #[cold]
    pub fn used_up(&self) -> Diagnostic {
        let budget = words::grouped(self.allowed);
        Self::stopped(format!(
            "The run was stopped after {budget} calls and loop iterations, its whole budget."
        ))
    }

    #[cold]
    fn overworked(&self) -> Diagnostic {
        if !self.has_all_its_work {
            let message = "The run was cut short, since others beside it went on until they met a limit.";
            return Diagnostic::unplaced(ErrorKind::Limit, message)
                .code(Self::CUT_SHORT)
                .hint("Run it alone.");
        }
        let budget = words::grouped(self.allowed);
        Self::stopped(format!("The run was stopped: it takes more work than a budget of {budget} allows."))
    }

    fn stopped(message: String) -> Diagnostic {
        Diagnostic::unplaced(ErrorKind::Limit, message)
            .code("budget")
            .hint("It may never end. If it only needs longer, raise the budget.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn allows_exactly_its_size() {
        let mut budget = Budget::new(2);
        assert_eq!(
            [budget.spend().is_ok(), budget.spend().is_ok(), budget.spend().is_ok()],
            [true, true, false]
        );
    }

    #[test]
    fn refuses_a_product_past_the_number_limit() {
        let error = Budget::new(1).arithmetic(Arithmetic::Product, 600_000, 600_000).unwrap_err();
        assert_eq!(error.code, Some("number"));
    }
}
