//! A case's facts after rewriting, with a solution of their linear part.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::equations::Rules;
use crate::fuel::{Fuel, Reasons, Stop};
use crate::omega;
use crate::sum::{Fact, Key, Model};

const MOST_WITNESSES: usize = 16;

pub struct Solution {
    pub rules: Rules,
    pub facts: Vec<Fact>,
    pub model: Model,
    /// For each unknown, the indexes of the facts that mention it.
    mentions: FxHashMap<Key, Vec<usize>>,
    /// Other solutions found on the way. Trying one is much cheaper than solving again.
    witnesses: RefCell<Vec<Model>>,
}

impl Solution {
    pub fn new(rules: Rules, facts: Vec<Fact>, model: Model) -> Self {
        let mut mentions: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
        for (index, fact) in facts.iter().enumerate() {
            fact.sum.keys().for_each(|key| mentions.entry(key).or_default().push(index));
        }
        Self { rules, facts, model, mentions, witnesses: RefCell::default() }
    }

    /// What the facts' contradiction with one more rests on, if there is a linear one.
    pub fn refutes(&self, fact: Fact, fuel: &mut Fuel) -> Result<Option<Reasons>, Stop> {
        let mut witnesses = self.witnesses.borrow_mut();
        if std::iter::once(&self.model).chain(&*witnesses).any(|model| fact.allows(&fact.sum.value(model))) {
            return Ok(None);
        }
        let mut problem = self.connected_to(&fact);
        problem.push(fact);
        let keys: Vec<Key> = problem.iter().flat_map(|fact| fact.sum.keys()).collect();
        let part = match omega::solve(problem, fuel) {
            Err(Stop::Contradiction(because)) => return Ok(Some(because)),
            solved => solved?,
        };
        if witnesses.len() < MOST_WITNESSES {
            let mut witness = self.model.clone();
            witness.extend(keys.into_iter().map(|key| (key, part.get(&key).cloned().unwrap_or_default())));
            witnesses.push(witness);
        }
        Ok(None)
    }

    /// The facts that share unknowns with `fact`, directly or through others. The rest cannot contradict it.
    fn connected_to(&self, fact: &Fact) -> Vec<Fact> {
        let mut waiting: Vec<Key> = fact.sum.keys().collect();
        let mut seen: FxHashSet<Key> = waiting.iter().copied().collect();
        let mut connected = vec![false; self.facts.len()];
        while let Some(key) = waiting.pop() {
            for &index in self.mentions.get(&key).into_iter().flatten() {
                if !std::mem::replace(&mut connected[index], true) {
                    waiting.extend(self.facts[index].sum.keys().filter(|key| seen.insert(*key)));
                }
            }
        }
        self.facts
            .iter()
            .zip(connected)
            .filter(|(_, connected)| *connected)
            .map(|(fact, _)| fact.clone())
            .collect()
    }
}
