//! A guess at how many states of the whole system a reduced search stands for.

/// A step that is put off could be taken or not beside each of the others, and mostly so could one more after it.
const STATES_FOR_EACH_PUT_OFF: f64 = 3.0;
const MOST_PUT_OFF: usize = 40;

pub(crate) struct Gain {
    covered: f64,
    weight: f64,
}

impl Default for Gain {
    fn default() -> Self {
        Gain { covered: 0.0, weight: 1.0 }
    }
}

impl Gain {
    /// Counts a state, stored or passed through, in which only some of the steps are followed.
    pub(crate) fn visit(&mut self, enabled: usize, followed: usize) {
        self.covered += self.weight * STATES_FOR_EACH_PUT_OFF.powi((enabled - followed).min(MOST_PUT_OFF) as i32);
    }

    /// Each state from now on stands for so many permutations of itself.
    pub(crate) fn weigh(&mut self, permutations: f64) {
        self.weight = permutations;
    }

    pub(crate) fn covered(&self) -> f64 {
        self.covered
    }
}
