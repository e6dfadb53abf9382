//! The table of visited states.
//!
//! States lie one after another in the order of their ids, and an [index](super::shard) finds them. Storage is exact.
//! A large index is cut into *shards* by the top of the hash, and a probe stays in its shard, so that threads can each
//! fill their own without locks. The index doubles before a shard can fill up, so every probe ends.

use memmap2::MmapMut;

use super::shard::{Added, ID, SHARDS, Shard, hash, place, place_key, shard_of};
use crate::system::restride;
use crate::{Budget, Limit};

/// A zeroed array, in huge pages where the system has them: random access to small pages misses the TLB as well.
enum Zeroed {
    Small(Vec<u64>),
    Mapped(MmapMut),
}

impl Zeroed {
    fn new(length: usize) -> Self {
        const MAPPED_FROM: usize = 1 << 18;
        let mapped = if length >= MAPPED_FROM { MmapMut::map_anon(length * 8).ok() } else { None };
        #[cfg(target_os = "linux")]
        if let Some(map) = &mapped {
            // Only a hint.
            let _ = map.advise(memmap2::Advice::HugePage);
        }
        mapped.map_or_else(|| Zeroed::Small(vec![0; length]), Zeroed::Mapped)
    }

    fn words(&mut self) -> &mut [u64] {
        match self {
            Zeroed::Small(words) => words,
            Zeroed::Mapped(map) => bytemuck::cast_slice_mut(map),
        }
    }
}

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
    /// Many threads, by [`Store::shards`].
    ByShard,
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
        };
        store.index_states();
        store
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.forgotten + self.states.len() / self.words
    }

    #[inline]
    pub(super) fn slice(&self, ids: std::ops::Range<usize>) -> &[u64] {
        &self.states[(ids.start - self.forgotten) * self.words..(ids.end - self.forgotten) * self.words]
    }

    /// Drops the list of the states below an id, if the index holds them anyway and they are more than `fewest`.
    pub(super) fn forget(&mut self, below: usize, fewest: usize) {
        if self.origin.is_some() && below - self.forgotten > (self.states.len() / 2).max(fewest) {
            self.states.drain(..below - self.forgotten);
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
            self.index.words().fill(0);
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
        while self.bits < MOST_BITS && !self.has_room(&more, filling) {
            self.double_index(filling, budget)?;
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

    /// The shards of a large index.
    pub(super) fn shards(&mut self) -> impl Iterator<Item = Shard<'_>> {
        debug_assert!(self.is_sharded());
        let wrap = self.wrap();
        let first_new = self.count();
        let shift = 64 - self.bits;
        let origin = self.origin;
        let words = self.words;
        let known = &self.states[..];
        self.index.words().chunks_mut(wrap + 1).map(move |entries| Shard {
            entries,
            wrap,
            shift,
            origin,
            words,
            known,
            first_new,
        })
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
