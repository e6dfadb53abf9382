//! Keeps a reduced search from putting a step off for ever.
//!
//! The search is breadth first, so it has no stack to find its cycles on. This keeps the edges from the states that were
//! given only some of their steps, which is where a cycle matters.

use ccs_syntax::Interner;
use lts::Successors;
use rustc_hash::FxHashSet;

/// After so many states, a search for a cycle takes it that there is one.
const MOST_SEARCHED: usize = 1024;

/// What is asked of the states that have only some of their steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    /// Each leads to one that has all. That keeps the finite runs.
    WayOut,
    /// They form no cycle. That keeps the endless runs too.
    NoCycle,
}

enum Entry {
    /// It has not been expanded, or has all its steps and was never offered fewer.
    Unknown,
    Full,
    /// Under `WayOut`, one state that it leads to. Under `NoCycle`, states by way of which it may come to be on a cycle.
    Reduced(Vec<u32>),
}

pub(super) struct Proviso {
    demand: Demand,
    states: Interner<Box<[u64]>>,
    entries: Vec<Entry>,
    pub(super) work: u64,
}

impl Proviso {
    pub(super) fn new(demand: Demand) -> Self {
        Proviso { demand, states: Interner::default(), entries: Vec::new(), work: 0 }
    }

    pub(super) fn forget(&mut self) {
        self.states.clear();
        self.entries.clear();
    }

    fn number(&mut self, state: &[u64]) -> u32 {
        let words = state.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let (number, _) = self.states.insert_full(state[..words].into());
        self.entries.resize_with(self.states.len(), || Entry::Unknown);
        self.work += 20;
        number as u32
    }

    /// Takes note that a state gets all its steps.
    pub(super) fn has_all(&mut self, state: &[u64]) {
        if self.demand == Demand::NoCycle && !self.entries.is_empty() {
            let own = self.number(state);
            self.entries[own as usize] = Entry::Full;
        }
    }

    /// Whether a state may have only some steps. If so, it is taken to have them. The answer for one state never changes.
    pub(super) fn allows(&mut self, state: &[u64], steps: &Successors) -> bool {
        let own = self.number(state);
        if let Entry::Unknown = self.entries[own as usize] {
            let targets: Vec<u32> = steps.iter().map(|(_, target)| self.number(target)).collect();
            let kept = match self.demand {
                Demand::WayOut => {
                    targets.iter().map(|&target| self.end_of_way(target)).find(|&end| end != own).map(|end| vec![end])
                }
                Demand::NoCycle => self.ends_apart_from(own, targets),
            };
            self.entries[own as usize] = kept.map_or(Entry::Full, Entry::Reduced);
        }
        matches!(self.entries[own as usize], Entry::Reduced(_))
    }

    /// Follows the chosen steps up to a state that has none, and shortens that way.
    fn end_of_way(&mut self, start: u32) -> u32 {
        let mut end = start;
        while let Entry::Reduced(next) = &self.entries[end as usize] {
            end = next[0];
        }
        let mut state = start;
        while let Entry::Reduced(next) = &mut self.entries[state as usize] {
            state = std::mem::replace(&mut next[0], end);
        }
        end
    }

    /// The states that are not expanded yet, and that some lead to through reduced ones. `None` if `own` may be one.
    fn ends_apart_from(&mut self, own: u32, mut pending: Vec<u32>) -> Option<Vec<u32>> {
        let mut seen = FxHashSet::default();
        let mut ends = Vec::new();
        while let Some(state) = pending.pop() {
            self.work += 4;
            match &self.entries[state as usize] {
                _ if state == own || seen.len() > MOST_SEARCHED => return None,
                _ if !seen.insert(state) => {}
                Entry::Unknown => ends.push(state),
                Entry::Full => {}
                Entry::Reduced(next) => pending.extend(next),
            }
        }
        Some(ends)
    }
}

#[cfg(test)]
mod tests {
    use lts::Label;

    use super::*;

    /// Which of some states, each with its targets, may keep just those.
    fn allowed(demand: Demand, rows: &[&[u64]]) -> Vec<bool> {
        let mut proviso = Proviso::new(demand);
        let answers = (0..).zip(rows).map(|(state, targets)| {
            let mut steps = Successors::default();
            targets.iter().for_each(|&target| steps.push(Label::TAU, &[target]));
            proviso.allows(&[state], &steps)
        });
        answers.collect()
    }

    #[test]
    fn only_the_state_that_closes_a_cycle_gets_all_its_steps() {
        for demand in [Demand::WayOut, Demand::NoCycle] {
            assert_eq!(allowed(demand, &[&[1, 2], &[3], &[1], &[0]]), [true, true, true, false]);
        }
    }

    #[test]
    fn a_cycle_with_a_way_out_will_do_for_finite_runs() {
        assert_eq!(allowed(Demand::WayOut, &[&[1], &[0, 2]]), [true, true]);
        assert_eq!(allowed(Demand::NoCycle, &[&[1], &[0, 2]]), [true, false]);
    }
}
