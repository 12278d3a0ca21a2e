//! The prover's budget, and the two ways in which reasoning about a case stops early.

/// The case splits that a fact rests on, one bit for each. The deepest splits share the last bit.
pub type Reasons = u128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Contradiction(Reasons),
    OutOfFuel,
}

/// Counts operations on the terms of sums, never time, so a verdict is the same everywhere.
pub struct Fuel {
    pub spent: u64,
    /// Lowered for a while to bound one piece of work.
    pub most: u64,
    next_pause: u64,
}

impl Fuel {
    const SLICE: u64 = 20_000;

    pub fn new(most: u64) -> Self {
        Self { spent: 0, most, next_pause: Self::SLICE }
    }

    /// For work that cannot stop halfway. The next `spend` notices.
    pub fn burn(&mut self, amount: usize) {
        self.spent = self.spent.saturating_add(amount as u64);
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Stop> {
        self.burn(amount);
        if self.is_empty() { Err(Stop::OutOfFuel) } else { Ok(()) }
    }

    pub fn is_empty(&self) -> bool {
        self.spent > self.most
    }

    /// Allows at most `amount` more, and gives the value of `most` to restore afterwards.
    pub fn ration(&mut self, amount: u64) -> u64 {
        let whole = self.most;
        self.most = whole.min(self.spent.saturating_add(amount));
        whole
    }

    pub async fn pause_when_due(&mut self) {
        if self.spent >= self.next_pause {
            self.next_pause = self.spent + Self::SLICE;
            semlab_base::pause().await;
        }
    }
}
