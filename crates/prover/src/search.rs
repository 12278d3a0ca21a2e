//! Proof by cases, depth first, in rounds of growing effort.

use std::collections::VecDeque;

use semlab_base::IBig;
use semlab_base::number_ops::Abs;

use crate::algebra::Algebra;
use crate::branch::{Assumption, Branch, Origin};
use crate::examine::{Examiner, Finding, Split};
use crate::formula::Formula;
use crate::fuel::{Fuel, Reasons, Stop};
use crate::term::Expression;
use crate::{Doubt, Valuation, Verdict, translate};

#[derive(Clone, Copy)]
struct Effort {
    /// How many guessed values may be ruled out along one branch.
    wrong_guesses: u32,
    multiplies: bool,
    /// Whether the claim's powers and factorials are unfolded once.
    unfolds: bool,
}

/// The first round decides every linear claim. Rounds that do not multiply are quick to find counterexamples.
const ROUNDS: [Effort; 7] = [
    Effort { wrong_guesses: 0, multiplies: false, unfolds: false },
    Effort { wrong_guesses: 1, multiplies: true, unfolds: false },
    Effort { wrong_guesses: 4, multiplies: false, unfolds: false },
    Effort { wrong_guesses: 2, multiplies: true, unfolds: true },
    Effort { wrong_guesses: 16, multiplies: false, unfolds: false },
    Effort { wrong_guesses: 6, multiplies: true, unfolds: false },
    Effort { wrong_guesses: 200, multiplies: false, unfolds: false },
];

/// Decides whether a condition holds for all integers, and takes what it spends from `budget`.
pub async fn prove(claim: &Expression, budget: &mut u64) -> Verdict {
    let mut algebra = Algebra::new(Fuel::new(*budget));
    let mut verdict = decide(&mut algebra, claim).await;
    if let Verdict::Refuted(valuation) = &mut verdict {
        shrink(claim, valuation, &mut algebra.fuel);
    }
    *budget = budget.saturating_sub(algebra.fuel.spent);
    verdict
}

async fn decide(algebra: &mut Algebra, claim: &Expression) -> Verdict {
    let mut doubt = Doubt::Budget;
    let negation = translate::negation(algebra, claim).await;
    let written = algebra.unknowns.len();
    for (round, effort) in ROUNDS.into_iter().enumerate() {
        let Ok(mut negation) = negation else { break };
        if effort.unfolds {
            let mut parts = vec![negation];
            parts.extend((0..written).filter_map(|key| algebra.unfolding(key)));
            negation = algebra.all(&parts);
        }
        let left = algebra.fuel.most.saturating_sub(algebra.fuel.spent);
        let whole = algebra.fuel.ration(if round == 0 { left - left / 8 } else { left / 3 });
        let examiner = Examiner { algebra, claim, multiplies: effort.multiplies };
        let verdict =
            Search { examiner, effort, forks: Vec::new(), doubt: Doubt::Beyond }.run(negation).await;
        algebra.fuel.most = whole;
        match verdict {
            Verdict::Unknown(_) if doubt == Doubt::Unspecified => {}
            Verdict::Unknown(latest) => doubt = latest,
            settled => return settled,
        }
        if round == 0
            && let Some(valuation) = try_small_values(claim, &mut algebra.fuel).await
        {
            return Verdict::Refuted(valuation);
        }
    }
    Verdict::Unknown(doubt)
}

/// A split whose cases are being worked through.
struct Fork {
    branch: Branch,
    split: Split,
    waiting: VecDeque<Formula>,
    /// What the contradictions in its finished cases rest on, or `None` if one stayed open.
    closed: Option<Reasons>,
}

struct Search<'a> {
    examiner: Examiner<'a>,
    effort: Effort,
    forks: Vec<Fork>,
    doubt: Doubt,
}

impl Search<'_> {
    async fn run(mut self, negation: Formula) -> Verdict {
        let mut branch = Branch::default();
        let mut assumptions = vec![Assumption { formula: negation, because: 0, origin: Origin::Claim }];
        loop {
            let closed = match self.look(&mut branch, assumptions).await {
                Ok(Finding::Counterexample(valuation)) => return Verdict::Refuted(valuation),
                Ok(Finding::Split(split)) => {
                    let waiting = split.cases.iter().copied().collect();
                    self.forks.push(Fork { branch, closed: Some(split.because), split, waiting });
                    // Nothing is finished yet, so the new fork learns only that it matters.
                    Some(self.latest_split())
                }
                Ok(Finding::Stuck(Doubt::Unspecified)) => {
                    self.doubt = Doubt::Unspecified;
                    None
                }
                Ok(Finding::Stuck(_) | Finding::Progress) => None,
                Err(Stop::Contradiction(because)) => Some(because),
                Err(Stop::OutOfFuel) => return Verdict::Unknown(Doubt::Budget),
            };
            match self.next_case(closed) {
                Ok(next) => (branch, assumptions) = next,
                Err(verdict) => return verdict,
            }
        }
    }

    async fn look(&mut self, branch: &mut Branch, assumptions: Vec<Assumption>) -> Result<Finding, Stop> {
        self.examiner.algebra.fuel.spend(branch.weight())?;
        for assumption in assumptions {
            branch.assume(self.examiner.algebra, assumption)?;
        }
        loop {
            self.examiner.algebra.fuel.pause_when_due().await;
            match self.examiner.examine(branch)? {
                Finding::Progress => {}
                Finding::Split(split)
                    if split.is_guess && branch.wrong_guesses > self.effort.wrong_guesses =>
                {
                    return Ok(Finding::Stuck(Doubt::Beyond));
                }
                finding => return Ok(finding),
            }
        }
    }

    /// The reason that stands for the latest fork.
    fn latest_split(&self) -> Reasons {
        1 << self.forks.len().saturating_sub(1).min(Reasons::BITS as usize - 1)
    }

    /// Records how a case ended, and gives the next one or else the verdict.
    fn next_case(&mut self, mut closed: Option<Reasons>) -> Result<(Branch, Vec<Assumption>), Verdict> {
        loop {
            let (own, shares_its_reason) = (self.latest_split(), self.forks.len() > Reasons::BITS as usize);
            let Some(fork) = self.forks.last_mut() else {
                return Err(if closed.is_some() { Verdict::Proved } else { Verdict::Unknown(self.doubt) });
            };
            // A contradiction that does not rest on this split closes its other cases too.
            if closed.is_none_or(|because| because & own != 0) {
                fork.closed = fork.closed.zip(closed).map(|(earlier, latest)| earlier | latest);
                if let Some(case) = fork.waiting.pop_front() {
                    let earlier = &fork.split.cases[..fork.split.cases.len() - fork.waiting.len() - 1];
                    let mut branch = fork.branch.clone();
                    branch.wrong_guesses += u32::from(fork.split.is_guess && !earlier.is_empty());
                    let denials =
                        earlier.iter().filter_map(|formula| self.examiner.algebra.opposite(*formula));
                    let assumption =
                        |formula| Assumption { formula, because: own, origin: fork.split.origin };
                    return Ok((branch, denials.chain([case]).map(assumption).collect()));
                }
                closed = fork.closed.map(|because| if shares_its_reason { because } else { because & !own });
            }
            self.forks.pop();
        }
    }
}

/// Finds the counterexamples of claims whose polynomials are too large to reason about.
async fn try_small_values(claim: &Expression, fuel: &mut Fuel) -> Option<Valuation> {
    const TRIES: u64 = 200;
    let whole = fuel.ration(fuel.most.saturating_sub(fuel.spent) / 2);
    let mut random: u64 = 1;
    let mut found = None;
    for attempt in 0..TRIES {
        let radius = 1 + attempt / 25;
        let mut draw = |name: &str| {
            // Knuth's linear congruential generator.
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (name.to_owned(), IBig::from((random >> 33) % (2 * radius + 1)) - IBig::from(radius))
        };
        let valuation: Valuation = claim.variables().map(&mut draw).collect();
        found = claim.is_false_for(&valuation, fuel).then_some(valuation);
        if found.is_some() || fuel.is_empty() {
            break;
        }
        fuel.pause_when_due().await;
    }
    fuel.most = whole;
    found
}

/// Small numbers make a counterexample easier to follow.
fn shrink(claim: &Expression, valuation: &mut Valuation, fuel: &mut Fuel) {
    const FUEL: u64 = 20_000;
    fuel.ration(FUEL);
    for name in claim.variables() {
        let Some(value) = valuation.get(name).cloned() else { continue };
        let smaller =
            [0, 1, -1, 2, -2].map(IBig::from).into_iter().filter(|small| small.abs() < (&value).abs());
        for candidate in smaller.chain([value.clone()]) {
            valuation.insert(name.to_owned(), candidate);
            if claim.is_false_for(valuation, fuel) {
                break;
            }
        }
    }
}
