//! The way to each state, in four bytes, and without the states on it.

use super::shard::hash;
use crate::{Fault, Label, Successors, System, same_state};

/// The bits of an entry that tell a state from the other successors of its parent, as a rule.
const HINT: u32 = 10;
/// No state has a parent more than this below that of an earlier one.
pub(super) const WIDEST_ROUND: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Trail {
    /// For each state, its parent less a base, and its hint.
    entries: Vec<u32>,
    /// The first state that has each base, and the base.
    bases: Vec<(usize, usize)>,
}

#[inline]
fn hint(state: &[u64]) -> u32 {
    (hash(state) >> 20) as u32 & ((1 << HINT) - 1)
}

impl Trail {
    pub(super) fn count(&self) -> usize {
        self.entries.len()
    }

    /// Adds the next state.
    #[inline]
    pub(super) fn push(&mut self, parent: usize, state: &[u64]) {
        if self.bases.last().is_none_or(|&(_, base)| (parent - base) >> (32 - HINT) != 0) {
            self.bases.push((self.entries.len(), parent.saturating_sub(WIDEST_ROUND)));
        }
        let (_, base) = self.bases[self.bases.len() - 1];
        self.entries.push(((parent - base) as u32) << HINT | hint(state));
    }

    /// The ids on the way to a state, without the initial one.
    pub(super) fn ids(&self, mut state: usize) -> Vec<usize> {
        let mut ids = Vec::new();
        while state != 0 {
            ids.push(state);
            let (_, base) = self.bases[self.bases.partition_point(|&(first, _)| first <= state) - 1];
            state = base + (self.entries[state] >> HINT) as usize;
        }
        ids.reverse();
        ids
    }

    /// The labels and the states of such a way, found by following the hints from the initial state to the last.
    pub(super) fn retrace(
        &self,
        system: &mut impl System,
        ids: &[usize],
        last: &[u64],
    ) -> Result<Vec<(Label, Vec<u64>)>, Fault> {
        let mut way = Vec::new();
        let mut pending = vec![(0, Label::TAU, system.initial()?)];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some((depth, label, state)) = pending.pop() {
            way.truncate(depth);
            way.push((label, state.clone()));
            let mut next = Successors::default();
            match ids.get(depth) {
                None if same_state(&state, last) => break,
                // A wrong turn may lead to a state with an error.
                Some(&id) if system.successors(&state, &mut next).is_ok() => {
                    let fits = next.iter().filter(|(_, target)| hint(target) == self.entries[id] & ((1 << HINT) - 1));
                    let fresh = fits.filter(|(_, target)| seen.insert((depth, target.to_vec())));
                    pending.extend(fresh.map(|(label, target)| (depth + 1, label, target.to_vec())));
                }
                _ => {}
            }
        }
        Ok(way.split_off(1))
    }
}
