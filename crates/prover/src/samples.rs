//! Trying small values. This can refute a claim, and never proves one.

use semlab_base::IBig;
use semlab_base::number_ops::Abs;

use crate::Valuation;
use crate::fuel::Fuel;
use crate::term::Expression;

/// Finds counterexamples among powers and large polynomials, where reasoning is slow.
pub async fn search(claim: &Expression, tries: u32, fuel: &mut Fuel) -> Option<Valuation> {
    let whole = fuel.ration(fuel.most.saturating_sub(fuel.spent) / 3);
    let mut valuation: Valuation = claim.variables().map(|name| (name.to_owned(), IBig::ZERO)).collect();
    let mut random = u64::from(tries);
    let mut found = false;
    for attempt in 0..tries {
        let radius = i64::from(1 + attempt / 4 % 4);
        // Values of one sign take a long chain of tests all the same way.
        let least = [-radius, 1, 0, -2 * radius - 1][attempt as usize % 4];
        for value in valuation.values_mut() {
            // Knuth's linear congruential generator.
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            *value = IBig::from(least + (random >> 33) as i64 % (2 * radius + 1));
        }
        found = claim.is_false_for(&valuation, fuel);
        if found || fuel.is_empty() {
            break;
        }
        fuel.pause_when_due().await;
    }
    fuel.most = whole;
    found.then_some(valuation)
}

/// Small numbers make a counterexample easier to follow.
pub fn shrink(claim: &Expression, valuation: &mut Valuation, fuel: &mut Fuel) {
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
