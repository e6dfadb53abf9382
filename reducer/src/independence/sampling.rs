//! Guesses how many states of the whole system a reduced search stands for.
//!
//! The search leaves out few of the states in which nothing can be left out. So the whole has about as many as it has met
//! of those, divided by their share of all states. That share is sampled on a seeded random walk.

use fastrand::Rng;

use super::Independent;

/// How many states are sampled at once, and then one for so many that are expanded.
const FIRST_SAMPLES: usize = 16;
const EXPANDED_FOR_A_SAMPLE: usize = 32;
const STEPS_FOR_A_SAMPLE: usize = 6;

pub(super) struct Tally {
    random: Rng,
    walker: Vec<u64>,
    samples: usize,
    /// The weight of all samples, and of those that needed all their steps.
    sampled: f64,
    irreducible_samples: f64,
    expanded: usize,
    /// The states that have been expanded or passed through, and those of them that needed all their steps. Each counts for
    /// as many as the last that was expanded has permutations.
    visited: f64,
    irreducible: f64,
    weight: f64,
}

impl Tally {
    pub(super) fn new() -> Self {
        Tally {
            random: Rng::with_seed(0),
            walker: vec![0],
            samples: 0,
            sampled: 0.0,
            irreducible_samples: 0.0,
            expanded: 0,
            visited: 0.0,
            irreducible: 0.0,
            weight: 1.0,
        }
    }

    pub(super) fn expand(&mut self, permutations: f64) {
        self.expanded += 1;
        self.weight = permutations;
    }

    pub(super) fn pass_reduced(&mut self) {
        self.visited += self.weight;
    }

    pub(super) fn pass_whole(&mut self) {
        self.visited += self.weight;
        self.irreducible += self.weight;
    }

    pub(super) fn covered(&self) -> f64 {
        // With none of them in the sample, or none in the search, their share is small but not nothing.
        let share = (self.irreducible_samples + 0.1) / (self.sampled + 0.1);
        (self.irreducible.max(self.visited / 8.0) / share).max(self.visited)
    }
}

impl Independent<'_> {
    pub(super) fn sample_if_due(&mut self) {
        while (self.has_chains || self.has_sets)
            && self.tally.samples < FIRST_SAMPLES + self.tally.expanded / EXPANDED_FOR_A_SAMPLE
        {
            let mut state = std::mem::take(&mut self.tally.walker);
            for _ in 0..STEPS_FOR_A_SAMPLE {
                match self.look(&state).ok().and_then(|()| self.tally.random.choice(&self.enabled)) {
                    Some(&transition) => self.network.apply(transition, &mut state),
                    None => state = vec![0],
                }
            }
            // A walk is in the states with few steps far more often than their number warrants, and may never leave them.
            let steps = self.look(&state).map_or(0, |()| self.enabled.len());
            let weight = steps.saturating_sub(1).pow(2) as f64;
            let is_reducible = steps > 1
                && (self.has_sets && self.stubborn(&state).is_some()
                    || self.has_chains && self.confluent(&state, None).is_some());
            self.tally.samples += 1;
            self.tally.sampled += weight;
            self.tally.irreducible_samples += if is_reducible { 0.0 } else { weight };
            self.tally.walker = if steps <= 1 && self.tally.random.u8(..4) == 0 { vec![0] } else { state };
        }
    }
}
