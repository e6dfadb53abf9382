//! Probing the index of the table of visited states.
//!
//! The index is open-addressed, and 0 is a free entry. Where states are one word and nobody needs the id of an old one,
//! an entry is a *key*: the state itself. Otherwise it holds the id and 32 bits of the hash, and a match is confirmed
//! on the state. The time goes to cache misses, so each entry is prefetched some probes ahead.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

/// How many shards a large index has. The order of the states depends on it, so it is not the number of threads.
pub(super) const SHARDS: usize = 64;
/// How many probes ahead an entry is prefetched.
pub(super) const AHEAD: usize = 32;
/// Entries that are states are searched a cache line at a time.
const LINE: usize = 8;
/// The bits of an entry that hold its id, plus one. The others are those of the hash.
pub(super) const ID: u64 = 0xffff_ffff;

/// The answer for a state that was known, from a table without ids.
pub(super) const OLD: u32 = u32::MAX;

/// Zero words at the end leave the hash as it is, since they leave the state as it is.
#[inline]
pub(super) fn hash(state: &[u64]) -> u64 {
    let mut hash = 0u64;
    for &word in state.iter().rev() {
        let product = (hash.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        hash = (product ^ product >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93);
    }
    hash
}

#[inline]
pub(super) fn shard_of(hash: u64) -> usize {
    (hash >> (64 - SHARDS.trailing_zeros())) as usize
}

/// Part of the index, in which states are looked up and added.
pub(super) struct Shard<'a> {
    pub(super) entries: &'a mut [u64],
    /// Probes wrap round within this many entries, less one.
    pub(super) wrap: usize,
    /// A hash, shifted right by this, is a position in the whole index.
    pub(super) shift: u32,
    /// If the entries are keys, what the states are XORed with.
    pub(super) origin: Option<u64>,
    pub(super) words: usize,
    /// The states that have their ids already.
    pub(super) known: &'a [u64],
    /// The id of the first state that is added.
    pub(super) first_new: usize,
}

/// The states that a shard has added. Until they have their ids, they are numbered on from the known ones.
#[derive(Default)]
pub(super) struct Added {
    pub(super) states: Vec<u64>,
    /// Where each is in the shard, if entries hold ids.
    places: Vec<u32>,
    hashes: Vec<u64>,
}

#[inline]
pub(super) fn place(entries: &mut [u64], mut at: usize, wrap: usize, entry: u64) {
    while entries[at] != 0 {
        at = next_probe(at, wrap);
    }
    entries[at] = entry;
}

/// A line fills from the left, so its first free entry is found by halving.
#[inline]
fn first_free(line: &[u64; LINE]) -> usize {
    [4, 2, 1].into_iter().fold(0, |free, half| free + half * usize::from(line[(free + half - 1) % LINE] != 0)) % LINE
}

#[inline]
pub(super) fn place_key(entries: &mut [u64], at: usize, wrap: usize, key: u64) {
    let (lines, _) = entries.as_chunks_mut::<LINE>();
    let mut at = at / LINE;
    let wrap = wrap / LINE;
    while lines[at][LINE - 1] != 0 {
        at = next_probe(at, wrap);
    }
    lines[at][first_free(&lines[at])] = key;
}

/// The position after `at`, wrapping round within its shard.
#[inline]
fn next_probe(at: usize, wrap: usize) -> usize {
    at & !wrap | (at + 1) & wrap
}

impl Shard<'_> {
    /// Looks states up, adds the new ones, and gives the id of each. Stops short rather than add more than `room`.
    pub(super) fn insert(&mut self, states: &[u64], added: &mut Added, room: usize, ids: &mut Vec<u32>) {
        added.states.clear();
        added.places.clear();
        debug_assert!(self.entries.len().is_power_of_two() && (self.wrap + 1).is_power_of_two());
        ids.resize(states.len() / self.words, 0);
        let done = match (self.origin, self.words) {
            (Some(origin), _) => self.insert_keys(origin, states, added, room, ids),
            (_, 1) => self.insert_ids::<1>(states, added, room, ids),
            (_, 2) => self.insert_ids::<2>(states, added, room, ids),
            (_, 3) => self.insert_ids::<3>(states, added, room, ids),
            _ => self.insert_ids::<0>(states, added, room, ids),
        };
        ids.truncate(done);
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> self.shift) as usize & (self.entries.len() - 1)
    }

    #[inline]
    fn prefetch(&self, hashes: &[u64], position: usize) {
        if let Some(&hash) = hashes.get(position) {
            prefetch_index(&*self.entries, self.home(hash));
        }
    }

    /// Whether a state is new, and where in its line it lies, are both unpredictable, so neither is branched on.
    fn insert_keys(&mut self, origin: u64, states: &[u64], added: &mut Added, room: usize, ids: &mut [u32]) -> usize {
        let (lines, _) = self.entries.as_chunks_mut::<LINE>();
        let wrap = self.wrap / LINE;
        let shift = self.shift + LINE.trailing_zeros();
        let last = lines.len() - 1;
        let home = |state: u64| (hash(&[state]) >> shift) as usize & last;
        let mut count = 0;
        let mut written = 0;
        added.states.resize(states.len(), 0);
        for &state in states.iter().take(AHEAD) {
            prefetch_index(&*lines, home(state));
        }
        for (position, (&state, id)) in states.iter().zip(ids).enumerate() {
            if let Some(&soon) = states.get(position + AHEAD) {
                prefetch_index(&*lines, home(soon));
            }
            let key = state ^ origin;
            let mut at = home(state);
            let old = loop {
                let old = lines[at].iter().fold(key == 0, |old, &entry| old | (entry == key));
                if select_unpredictable(old, 0, lines[at][LINE - 1]) == 0 {
                    break old;
                }
                at = next_probe(at, wrap);
            };
            if count == room && !old {
                added.states.truncate(count);
                return position;
            }
            // An old state writes nothing, to a line that is dirty already.
            written = select_unpredictable(old, written, at);
            let line = &mut lines[written];
            line[first_free(line)] |= select_unpredictable(old, 0, key);
            added.states[count] = state;
            *id = select_unpredictable(old, OLD, (self.first_new + count) as u32);
            count += usize::from(!old);
        }
        added.states.truncate(count);
        states.len()
    }

    /// `WORDS` is the width of a state, or 0 to look it up.
    fn insert_ids<const WORDS: usize>(
        &mut self,
        states: &[u64],
        added: &mut Added,
        room: usize,
        ids: &mut [u32],
    ) -> usize {
        let words = if WORDS == 0 { self.words } else { WORDS };
        added.hashes.clear();
        added.hashes.extend(states.chunks_exact(words).map(hash));
        let hashes = &added.hashes;
        for position in 0..AHEAD {
            self.prefetch(hashes, position);
        }
        for (position, (state, &hash)) in states.chunks_exact(words).zip(hashes).enumerate() {
            self.prefetch(hashes, position + AHEAD);
            if let Some(&soon) = hashes.get(position + AHEAD / 2) {
                prefetch_index(self.known, (self.entries[self.home(soon)] & ID).saturating_sub(1) as usize * words);
            }
            let mut at = self.home(hash);
            let id = loop {
                let entry = self.entries[at];
                if entry == 0 {
                    if added.places.len() == room {
                        return position;
                    }
                    added.states.extend_from_slice(state);
                    added.places.push(at as u32);
                    self.entries[at] = hash & !ID | (self.first_new + added.places.len()) as u64;
                    break self.first_new + added.places.len() - 1;
                } else if entry ^ hash <= ID {
                    let id = (entry & ID) as usize - 1;
                    let stored = id
                        .checked_sub(self.first_new)
                        .map_or_else(|| &self.known[id * words..], |new| &added.states[new * words..]);
                    if stored[..words] == *state {
                        break id;
                    }
                }
                at = next_probe(at, self.wrap);
            };
            ids[position] = id as u32;
        }
        hashes.len()
    }

    /// Raises the ids of the added states, past those that earlier shards have added.
    pub(super) fn renumber(&mut self, added: &Added, by: usize) {
        for &at in &added.places {
            self.entries[at as usize] += by as u64;
        }
    }
}
