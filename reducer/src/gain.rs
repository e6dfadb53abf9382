//! A guess at how many states of the whole system a reduced search stands for.

/// A step that is put off could be taken or not beside each of the others. Not all of those are independent of it.
const STATES_FOR_EACH_PUT_OFF: f64 = 1.5;
const MOST_PUT_OFF: usize = 40;

#[derive(Default)]
pub(crate) struct Gain {
    covered: f64,
}

impl Gain {
    /// Counts a state, stored or passed through, in which only some of the steps are followed.
    pub(crate) fn visit(&mut self, enabled: usize, followed: usize) {
        self.covered += STATES_FOR_EACH_PUT_OFF.powi((enabled - followed).min(MOST_PUT_OFF) as i32);
    }

    pub(crate) fn covered(&self) -> f64 {
        self.covered
    }
}
