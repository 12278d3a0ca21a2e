//! Job `verify`: Hoare logic for partial correctness.

mod counterexample;
mod flow;
mod notation;
mod obligations;
mod outline;
mod present;

use std::rc::Rc;

use semlab_base::view::View;
use semlab_base::{Answer, Query, Result};
use semlab_prover::{Doubt, Terms, Verdict};

use self::counterexample::Failure;
pub use self::notation::sign;
use self::obligations::Obligation;
use self::outline::Outline;
use crate::ast::Program;
use crate::syntax;

/// Only so many refuted obligations are put into words.
const MOST_EXPLAINED: usize = 40;

struct Proof {
    program: Program,
    /// `None` for a program too long to show.
    outline: Option<Outline>,
    checks: Vec<Check>,
}

struct Check {
    obligation: Obligation,
    verdict: Verdict,
    failure: Option<Failure>,
}

pub async fn answer(query: &Query) -> Result<Answer> {
    Ok(proof(query).await?.answer())
}

pub async fn view(query: &Query) -> Result<View> {
    Ok(proof(query).await?.view())
}

async fn proof(query: &Query) -> Result<Rc<Proof>> {
    let check_all = async {
        let program = syntax::parse(&query.source)?;
        let mut terms = Terms::default();
        let unchecked =
            |obligation| Check { obligation, verdict: Verdict::Unknown(Doubt::Budget), failure: None };
        let mut checks: Vec<Check> =
            obligations::all(&program, &mut terms).await?.into_iter().map(unchecked).collect();
        decide(&mut checks, query.budget).await;
        let refuted = checks.iter_mut().filter(|check| matches!(check.verdict, Verdict::Refuted(_)));
        for check in refuted.take(MOST_EXPLAINED) {
            if let Verdict::Refuted(valuation) = &check.verdict {
                check.failure = counterexample::explain(&program, &terms, &check.obligation, valuation).await;
            }
        }
        Ok(Proof { outline: Outline::new(&program), program, checks })
    };
    query.cached("verify", check_all).await
}

/// Each obligation gets an even share of what is left. Those that run out try again if that would give them far more.
async fn decide(checks: &mut [Check], mut budget: u64) {
    let mut least_share = 0;
    for _ in 0..2 {
        let open = checks.iter_mut().filter(|check| check.verdict == Verdict::Unknown(Doubt::Budget));
        let open: Vec<&mut Check> = open.collect();
        let count = open.len() as u64;
        if count == 0 || budget / count < least_share {
            return;
        }
        least_share = (budget / count).saturating_mul(2);
        for (check, sharers) in open.into_iter().zip((1..=count).rev()) {
            let mut share = budget / sharers;
            budget -= share;
            check.verdict = semlab_prover::prove(&check.obligation.claim, &mut share).await;
            budget += share;
            semlab_base::pause().await;
        }
    }
}
