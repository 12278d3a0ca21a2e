//! Proves or refutes quantifier-free claims about integers. It knows no programming language.
//!
//! The negation of a claim becomes polynomial constraints (`translate`) and is split into cases
//! (`search`, `examine`). A case is closed by rewriting with its equations (`equations`), the Omega
//! test (`omega`), the laws of division, powers and factorial (`laws`, `powers`), or by multiplying its
//! inequalities (`products`, `simplex`). Values count as a counterexample only once the claim
//! itself has been evaluated on them (`evaluate`).

mod algebra;
mod branch;
mod equations;
mod evaluate;
mod examine;
mod formula;
mod fuel;
mod laws;
mod omega;
mod powers;
mod products;
mod ranges;
mod samples;
mod search;
mod simplex;
mod smt;
mod solution;
mod sum;
mod term;
mod translate;

use std::collections::BTreeMap;

pub use search::prove;
use semlab_base::IBig;
pub use term::{Binary, Expression, Node, Term, Terms, Unary};

/// A value for each variable. One that is missing is 0.
pub type Valuation = BTreeMap<String, IBig>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The claim holds for all integers, whatever the unspecified ones are.
    Proved,
    /// The claim is false for these values, whatever the unspecified integers are.
    Refuted(Valuation),
    Unknown(Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The budget ran out.
    Budget,
    /// The only failure found rests on an unspecified integer.
    Unspecified,
    /// The prover's rules do not settle the claim.
    Beyond,
}

/// A hash set that numbers its members in the order of their arrival.
type Table<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
