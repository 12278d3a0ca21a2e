//! Proof by cases, depth first, in rounds of growing effort.

use std::collections::VecDeque;

use crate::algebra::Algebra;
use crate::branch::{Assumption, Branch, Origin};
use crate::examine::{Examiner, Finding, Split};
use crate::formula::Formula;
use crate::fuel::{Fuel, Reasons, Stop};
use crate::term::Expression;
use crate::{Doubt, Verdict, samples, translate};

#[derive(Clone, Copy)]
struct Effort {
    /// How many guessed values may be ruled out along one branch.
    wrong_guesses: u32,
    aim: Aim,
    /// How many valuations are tried at random afterwards.
    samples: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// Looks at each case briefly, and goes on past one that stays open.
    Counterexample,
    /// Looks at each case thoroughly, and gives up at one that stays open.
    Proof,
    /// The same, with the laws of last resort.
    LongProof,
}

/// The first round decides every linear claim.
const ROUNDS: [Effort; 7] = [
    Effort { wrong_guesses: 0, aim: Aim::Counterexample, samples: 200 },
    Effort { wrong_guesses: 2, aim: Aim::Proof, samples: 0 },
    Effort { wrong_guesses: 4, aim: Aim::Counterexample, samples: 20_000 },
    Effort { wrong_guesses: 2, aim: Aim::LongProof, samples: 0 },
    Effort { wrong_guesses: 16, aim: Aim::Counterexample, samples: 0 },
    Effort { wrong_guesses: 12, aim: Aim::Proof, samples: 0 },
    Effort { wrong_guesses: 200, aim: Aim::Counterexample, samples: 0 },
];

/// Decides whether a condition holds for all integers, and takes what it spends from `budget`.
pub async fn prove(claim: &Expression, budget: &mut u64) -> Verdict {
    let mut algebra = Algebra::new(Fuel::new(*budget));
    let mut verdict = decide(&mut algebra, claim).await;
    if let Verdict::Refuted(valuation) = &mut verdict {
        samples::shrink(claim, valuation, &mut algebra.fuel);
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
        if effort.aim == Aim::LongProof {
            let mut parts = vec![negation];
            parts.extend((0..written).flat_map(|key| algebra.last_resorts(key)));
            negation = algebra.all(&parts);
        }
        let left = algebra.fuel.most.saturating_sub(algebra.fuel.spent);
        let whole = algebra.fuel.ration(if round == 0 { left - left / 8 } else { left / 2 });
        let fuel_once_open = if round < 2 { left / 100 } else { left / 8 };
        let examiner = Examiner { algebra, claim, is_thorough: effort.aim != Aim::Counterexample };
        let verdict = Search { examiner, effort, forks: Vec::new(), doubt: Doubt::Beyond, fuel_once_open }
            .run(negation)
            .await;
        algebra.fuel.most = whole;
        match verdict {
            Verdict::Unknown(_) if doubt == Doubt::Unspecified => {}
            Verdict::Unknown(latest) => doubt = latest,
            settled => return settled,
        }
        if let Some(valuation) = samples::search(claim, effort.samples, &mut algebra.fuel).await {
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
    fuel_once_open: u64,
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
                Err(Stop::OutOfFuel) if self.doubt == Doubt::Unspecified => {
                    return Verdict::Unknown(self.doubt);
                }
                Err(Stop::OutOfFuel) => return Verdict::Unknown(Doubt::Budget),
            };
            match (closed, self.effort.aim) {
                (Some(_), _) => {}
                // No proof can come of this round now, so most of its fuel is better left to the others.
                (None, Aim::Counterexample) => _ = self.examiner.algebra.fuel.ration(self.fuel_once_open),
                (None, _) => return Verdict::Unknown(self.doubt),
            }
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
