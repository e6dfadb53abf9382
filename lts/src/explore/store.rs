//! The table of visited states.
//!
//! States lie one after another in the order of their ids, and an [index](super::shard) finds them. Storage is exact.
//! A large index is cut into *shards* by the top of the hash, and a probe stays in its shard, so that threads can each
//! fill their own without locks. The index doubles before a shard can fill up, so every probe ends.
//!
//! If states are one word and need no ids, a very large index gives way to a [compact set](super::keys) for each shard.

use super::keys::Keys;
use super::part::{Part, add_to_sets};
use super::shard::{Added, ID, SHARDS, Shard, hash, place, place_key, shard_of};
use super::zeroed::Zeroed;
use crate::system::restride;
use crate::{Budget, Limit};

/// An index is large from this many bits on.
const LARGE: u32 = 16;
/// The sizes of the first index and of the largest, in bits. An entry keeps no more than 32 bits of its hash.
const FIRST_BITS: u32 = 6;
const MOST_BITS: u32 = 32;

/// What must be told of a state that is in the table already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lookup {
    /// Its id.
    Id,
    /// Only that it is there.
    Presence,
}

/// Who is about to add states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Filling {
    /// One thread, by [`Store::insert`].
    Whole,
    /// Many threads, by [`Store::parts`].
    ByShard,
}

/// The states that are still listed.
#[derive(Clone, Copy)]
pub(super) struct Listed<'a> {
    pub(super) words: usize,
    states: &'a [u64],
    forgotten: usize,
}

impl<'a> Listed<'a> {
    /// How many states there are, with the forgotten ones.
    #[inline]
    pub(super) fn count(self) -> usize {
        self.forgotten + self.states.len() / self.words
    }

    #[inline]
    pub(super) fn slice(self, ids: std::ops::Range<usize>) -> &'a [u64] {
        &self.states[(ids.start - self.forgotten) * self.words..(ids.end - self.forgotten) * self.words]
    }
}

pub(super) struct Store {
    pub(super) words: usize,
    /// The states from number `forgotten` on.
    states: Vec<u64>,
    pub(super) forgotten: usize,
    /// If the entries are the states, the initial one. They are XORed with it, so zero stands for that.
    origin: Option<u64>,
    index: Zeroed,
    /// The index has `1 << bits` entries, and a state starts at the one that the top of its hash names.
    bits: u32,
    /// How many entries each shard has in use.
    loads: [usize; SHARDS],
    /// One for each shard, once they have taken the place of the index.
    sets: Vec<Keys>,
}

impl Store {
    /// A table that holds the initial state.
    pub(super) fn new(initial: &[u64], lookup: Lookup) -> Self {
        let origin = match (lookup, initial) {
            (Lookup::Presence, &[only]) => Some(only),
            _ => None,
        };
        let mut store = Store {
            words: initial.len(),
            states: initial.to_vec(),
            forgotten: 0,
            origin,
            index: Zeroed::new(1 << FIRST_BITS),
            bits: FIRST_BITS,
            loads: [0; SHARDS],
            sets: Vec::new(),
        };
        store.index_states();
        store
    }

    #[inline]
    fn listed(&self) -> Listed<'_> {
        Listed { words: self.words, states: &self.states, forgotten: self.forgotten }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.listed().count()
    }

    #[inline]
    pub(super) fn slice(&self, ids: std::ops::Range<usize>) -> &[u64] {
        self.listed().slice(ids)
    }

    pub(super) fn has_ids(&self) -> bool {
        self.origin.is_none()
    }

    /// Drops the list of the states below an id, if the index holds them anyway and they are more than `fewest`.
    pub(super) fn forget(&mut self, below: usize, fewest: usize) {
        if self.origin.is_some() && below - self.forgotten > (self.states.len() / 3).max(fewest) {
            self.states.drain(..below - self.forgotten);
            self.states.shrink_to(2 * self.states.len());
            self.forgotten = below;
        }
    }

    fn is_sharded(&self) -> bool {
        self.bits >= LARGE
    }

    /// The number of entries that a probe stays within, less one.
    fn wrap(&self) -> usize {
        let shards = if self.is_sharded() { SHARDS } else { 1 };
        (1 << self.bits) / shards - 1
    }

    /// Fills an empty index that holds ids.
    fn index_states(&mut self) {
        if self.origin.is_some() {
            return;
        }
        let wrap = self.wrap();
        let index = self.index.words();
        for (state, id) in self.states.chunks_exact(self.words).zip(1..) {
            let hash = hash(state);
            place(index, (hash >> (64 - self.bits)) as usize, wrap, hash & !ID | id);
        }
    }

    /// Makes the states wider. None may have been forgotten.
    pub(super) fn widen(&mut self, words: usize, budget: &Budget) -> Result<(), Limit> {
        debug_assert!(self.forgotten == 0 && words > self.words);
        budget.reserve(self.count() * (words - self.words) * 8)?;
        restride(&mut self.states, self.words, words);
        self.words = words;
        if self.origin.take().is_some() {
            self.sets.clear();
            self.bits = self.bits.max((2 * self.count()).next_power_of_two().ilog2());
            self.index = Zeroed::new(1 << self.bits);
            self.loads = [0; SHARDS];
            self.states.chunks_exact(words).for_each(|state| self.loads[shard_of(hash(state))] += 1);
            self.index_states();
        }
        Ok(())
    }

    /// Makes sure that each shard has room for so many more states.
    pub(super) fn make_room(
        &mut self,
        more: impl Fn(usize) -> usize,
        filling: Filling,
        budget: &Budget,
    ) -> Result<(), Limit> {
        while self.sets.is_empty() && self.bits < MOST_BITS && !self.has_room(&more, filling) {
            match self.origin {
                Some(origin) if self.bits >= budget.thresholds().compact_bits => self.make_sets(origin, budget)?,
                _ => self.double_index(filling, budget)?,
            }
        }
        if filling == Filling::Whole {
            self.sets.iter_mut().try_for_each(|keys| keys.tidy(budget))?;
        }
        Ok(())
    }

    fn make_sets(&mut self, origin: u64, budget: &Budget) -> Result<(), Limit> {
        budget.reserve(16 << self.bits)?;
        let mut old = std::mem::replace(&mut self.index, Zeroed::new(0));
        let union = old.words().iter().fold(0, |union, key| union | key);
        let each = 3 * self.count() / 2 / SHARDS;
        self.sets = (0..SHARDS).map(|_| Keys::new(each, union)).collect();
        if self.is_sharded() {
            let pairs = old.words().chunks(self.wrap() + 1).zip(&mut self.sets).collect();
            budget.each(pairs, |(old, keys): (&[u64], &mut Keys)| old.iter().for_each(|&key| _ = keys.add(key)));
        } else {
            old.words().iter().for_each(|&key| _ = self.sets[shard_of(hash(&[key ^ origin]))].add(key));
        }
        Ok(())
    }

    /// Whether the index is less than 4/5 full, and no shard would come to be 15/16 full.
    fn has_room(&self, more: impl Fn(usize) -> usize, filling: Filling) -> bool {
        let fullest = match filling {
            _ if self.is_sharded() => (0..SHARDS).map(|shard| self.loads[shard] + more(shard)).max().unwrap_or(0),
            Filling::Whole => self.count() + more(0),
            Filling::ByShard => return false,
        };
        fullest < self.wrap() - self.wrap() / 16 && self.count() * 5 < 4 << self.bits
    }

    fn double_index(&mut self, filling: Filling, budget: &Budget) -> Result<(), Limit> {
        budget.reserve(16 << self.bits)?;
        // The entries of a shard stay in that shard, so each can be moved by itself.
        let pieces = if self.is_sharded() { SHARDS } else { 1 };
        let piece = (1 << self.bits) / pieces;
        let mut old = std::mem::replace(&mut self.index, Zeroed::new(2 << self.bits));
        self.bits += 1;
        let rehash = Rehash { bits: self.bits, wrap: self.wrap(), origin: self.origin };
        let pairs = old.words().chunks(piece).zip(self.index.words().chunks_mut(2 * piece));
        match filling {
            Filling::ByShard => budget.each(pairs.collect(), |(old, new)| rehash.refill(old, new)),
            Filling::Whole => {
                for (old, new) in pairs {
                    rehash.refill(old, new);
                }
            }
        }
        Ok(())
    }

    /// Gives each state its id, numbering new ones in order. Stops short rather than hold more than `most` states.
    pub(super) fn insert(&mut self, states: &[u64], ids: &mut Vec<u32>, added: &mut Added, most: usize) {
        let wrap = self.wrap();
        let first_new = self.count();
        if let (Some(origin), false) = (self.origin, self.sets.is_empty()) {
            add_to_sets(
                &mut self.sets,
                |state| shard_of(hash(&[state])),
                origin,
                states,
                first_new..most,
                (added, ids),
            );
            return self.states.extend_from_slice(&added.states);
        }
        let entries = self.index.words();
        let known = &self.states[..];
        let mut whole =
            Shard { entries, wrap, shift: 64 - self.bits, origin: self.origin, words: self.words, known, first_new };
        whole.insert(states, added, most - first_new, ids);
        for state in added.states.chunks_exact(self.words) {
            self.loads[shard_of(hash(state))] += 1;
        }
        self.states.extend_from_slice(&added.states);
    }

    /// Lists the states that one shard has added, under the next ids.
    pub(super) fn append(&mut self, shard: usize, added: &Added) {
        self.loads[shard] += added.states.len() / self.words;
        self.states.extend_from_slice(&added.states);
    }

    /// The shards of a large table, and the states.
    pub(super) fn parts(&mut self) -> (Vec<Part<'_>>, Listed<'_>) {
        let Store { words, origin, forgotten, .. } = *self;
        let (wrap, first_new, shift) = (self.wrap(), self.count(), 64 - self.bits);
        let known = &self.states[..];
        let parts = match origin.filter(|_| !self.sets.is_empty()) {
            Some(origin) => self.sets.iter_mut().map(|keys| Part::Set { keys, origin, first_new }).collect(),
            None => {
                debug_assert!(self.bits >= LARGE);
                let shard = |entries| Part::Index(Shard { entries, wrap, shift, origin, words, known, first_new });
                self.index.words().chunks_mut(wrap + 1).map(shard).collect()
            }
        };
        (parts, Listed { words, states: known, forgotten })
    }
}

/// The shape of an index that has just doubled.
struct Rehash {
    bits: u32,
    wrap: usize,
    origin: Option<u64>,
}

impl Rehash {
    /// The old entries are nearly in the order of their hashes, so this writes nearly in sequence.
    fn refill(&self, old: &[u64], new: &mut [u64]) {
        let last = new.len() - 1;
        for &entry in old.iter().filter(|&&entry| entry != 0) {
            match self.origin {
                Some(origin) => place_key(new, self.home(hash(&[entry ^ origin])) & last, self.wrap, entry),
                None => place(new, self.home(entry) & last, self.wrap, entry),
            }
        }
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> (64 - self.bits)) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn insert(store: &mut Store, states: &[u64], most: usize) -> Vec<u32> {
        let mut ids = Vec::new();
        store.make_room(|_| states.len(), Filling::Whole, &Budget::unlimited()).unwrap();
        store.insert(states, &mut ids, &mut Added::default(), most);
        ids
    }

    #[test]
    fn ids_survive_the_growth_of_the_index() {
        for words in 1..=3 {
            let mut store = Store::new(&vec![0; words], Lookup::Id);
            let states: Vec<u64> = (0..70_000).flat_map(|number| vec![number; words]).collect();
            for _ in 0..2 {
                let ids = states.chunks(100 * words).flat_map(|batch| insert(&mut store, batch, usize::MAX));
                assert!(ids.eq(0..70_000));
            }
            assert!(store.bits > LARGE);
        }
    }

    #[test]
    fn forgotten_states_are_still_known() {
        let mut store = Store::new(&[7], Lookup::Presence);
        let states: Vec<u64> = (0..70_000).collect();
        for batch in states.chunks(100).chain(states.chunks(100)) {
            insert(&mut store, batch, usize::MAX);
            store.forget(store.count(), 0);
        }
        assert_eq!((store.count(), store.forgotten), (70_000, 70_000));
    }

    #[test]
    fn a_widened_state_is_the_same_state() {
        for lookup in [Lookup::Id, Lookup::Presence] {
            let mut store = Store::new(&[5], lookup);
            insert(&mut store, &[6, 7], usize::MAX);
            store.widen(2, &Budget::unlimited()).unwrap();
            assert_eq!(insert(&mut store, &[7, 0, 7, 1, 5, 0], usize::MAX), [2, 3, 0]);
        }
    }

    #[test]
    fn insertion_stops_at_the_first_new_state_past_the_limit() {
        for lookup in [Lookup::Id, Lookup::Presence] {
            let mut store = Store::new(&[0], lookup);
            assert_eq!(insert(&mut store, &[1, 2, 1, 3, 0], 3).len(), 3);
            assert_eq!(store.slice(0..store.count()), [0, 1, 2]);
        }
    }
}
