//! Adding states to one shard, whether that is part of an index or a set of its own.

use super::keys::Keys;
use super::shard::{AHEAD, Added, OLD, Shard};
use crate::{Budget, Limit};

/// One shard, to be filled by one thread.
pub(super) enum Part<'a> {
    Index(Shard<'a>),
    Set { keys: &'a mut Keys, origin: u64, first_new: usize },
}

impl Part<'_> {
    /// As [`Shard::insert`], with no limit on the states.
    pub(super) fn take_in(
        &mut self,
        states: &[u64],
        added: &mut Added,
        ids: &mut Vec<u32>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        match self {
            Part::Index(shard) => shard.insert(states, added, usize::MAX, ids),
            Part::Set { keys, origin, first_new } => {
                let sets = std::slice::from_mut(*keys);
                add_to_sets(sets, |_| 0, *origin, states, *first_new..usize::MAX, (added, ids));
                keys.tidy(budget)?;
            }
        }
        Ok(())
    }

    pub(super) fn renumber(&mut self, added: &Added, by: usize) {
        if let Part::Index(shard) = self {
            shard.renumber(added, by);
        }
    }
}

/// Gives the new states ids from a range. Past its end, it stops at a new state, which then is in its set but has no id.
#[inline]
pub(super) fn add_to_sets(
    sets: &mut [Keys],
    set_of: impl Fn(u64) -> usize,
    origin: u64,
    states: &[u64],
    fresh: std::ops::Range<usize>,
    (added, ids): (&mut Added, &mut Vec<u32>),
) {
    let mut count = 0;
    added.states.clear();
    ids.clear();
    for (position, &state) in states.iter().enumerate() {
        if let Some(&soon) = states.get(position + AHEAD) {
            sets[set_of(soon)].prefetch(soon ^ origin);
        }
        let is_new = sets[set_of(state)].add(state ^ origin);
        if count == fresh.len() && is_new {
            break;
        }
        ids.push(std::hint::select_unpredictable(is_new, (fresh.start + count) as u32, OLD));
        added.states.push(state);
        count += usize::from(is_new);
        added.states.truncate(count);
    }
}
