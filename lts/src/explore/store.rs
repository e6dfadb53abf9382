//! The table of visited states.
//!
//! States lie one after another in the order of their ids, and an open-addressed index finds them. Storage is exact.
//! Where states are one word and nobody needs the id of an old one, an entry *is* the state. Otherwise it holds the id
//! and 32 bits of the hash, and a match is confirmed on the state itself. A large index is cut into *shards* by the
//! top of the hash, and a probe stays in its shard, so that threads can each fill their own without locks. The time
//! goes to cache misses, so each entry is prefetched some probes ahead.

use memmap2::MmapMut;
use prefetch_index::prefetch_index;

use crate::system::restride;
use crate::{Budget, Limit};

/// A zeroed array, in huge pages where the system has them: random access to small pages misses the TLB as well.
enum Zeroed {
    Small(Vec<u64>),
    Mapped(MmapMut),
}

impl Zeroed {
    fn new(length: usize) -> Self {
        let mapped = (length >= 1 << 18).then(|| MmapMut::map_anon(length * 8).ok()).flatten();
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

/// How many shards a large index has. The order of the states depends on it, so it is not the number of threads.
pub(super) const SHARDS: usize = 64;
/// An index is large from this many bits on.
const LARGE: u32 = 16;
const AHEAD: usize = 32;
/// Entries that are states are searched a cache line at a time.
const LINE: usize = 8;
const ID: u64 = 0xffff_ffff;

/// The answer for a state that was known, from a table without ids.
const OLD: u32 = u32::MAX;

/// Zero words at the end leave the hash as it is, since they leave the state as it is.
#[inline]
pub(super) fn hash(state: &[u64]) -> u64 {
    let fold = |hash: u64, &word: &u64| {
        let product = (hash.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (product ^ product >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    state.iter().rev().fold(0, fold)
}

#[inline]
pub(super) fn shard_of(hash: u64) -> usize {
    (hash >> (64 - SHARDS.trailing_zeros())) as usize
}

pub(super) struct Store {
    pub(super) words: usize,
    /// The states from number `forgotten` on.
    pub(super) states: Vec<u64>,
    pub(super) forgotten: usize,
    /// If the entries are the states, the initial one. They are XORed with it, so zero stands for that.
    origin: Option<u64>,
    index: Zeroed,
    /// The index has `1 << bits` entries, and a state starts at the one that the top of its hash names.
    bits: u32,
    /// How many entries each shard has in use.
    pub(super) loads: [usize; SHARDS],
}

/// Part of the index, in which states are looked up and added.
pub(super) struct Shard<'a> {
    entries: &'a mut [u64],
    /// Probes wrap round within this many entries, less one.
    wrap: usize,
    shift: u32,
    origin: Option<u64>,
    words: usize,
    /// The states that have their ids already.
    known: &'a [u64],
    first_new: usize,
}

/// The states that a shard has added. Until they have their ids, they are numbered on from the known ones.
#[derive(Default)]
pub(super) struct Added {
    pub(super) states: Vec<u64>,
    /// Where each is in the shard, if entries hold ids.
    places: Vec<u32>,
    hashes: Vec<u64>,
}

impl Store {
    /// A table that holds the initial state. With `ids`, it can tell the id of every state that it holds.
    pub(super) fn new(initial: &[u64], ids: bool) -> Self {
        let origin = initial.first().copied().filter(|_| !ids && initial.len() == 1);
        let words = initial.len();
        let mut store = Store {
            words,
            states: initial.to_vec(),
            forgotten: 0,
            origin,
            index: Zeroed::new(64),
            bits: 6,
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

    /// Drops the list of the states below an id, if the index holds them anyway and enough have gathered.
    pub(super) fn forget(&mut self, below: usize) {
        if self.origin.is_some() && below - self.forgotten > (self.states.len() / 2).max(1 << 16) {
            self.states.drain(..below - self.forgotten);
            self.forgotten = below;
        }
    }

    fn wrap(&self) -> usize {
        (1 << self.bits) / if self.bits < LARGE { 1 } else { SHARDS } - 1
    }

    /// Fills an empty index that holds ids.
    fn index_states(&mut self) {
        let wrap = self.wrap();
        let index = self.index.words();
        for (state, id) in self.states.chunks_exact(self.words).zip(1..).filter(|_| self.origin.is_none()) {
            let hash = hash(state);
            place(index, (hash >> (64 - self.bits)) as usize, wrap, hash & !ID | id);
        }
    }

    /// Makes the states wider. None may have been forgotten.
    pub(super) fn widen(&mut self, words: usize, budget: &Budget) -> Result<(), Limit> {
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
        sharded: bool,
        budget: &Budget,
    ) -> Result<(), Limit> {
        loop {
            let fullest = if self.bits < LARGE {
                self.count() + more(0)
            } else {
                (0..SHARDS).map(|shard| self.loads[shard] + more(shard)).max().unwrap_or(0)
            };
            if fullest < self.wrap() - self.wrap() / 16
                && self.count() * 5 < 4 << self.bits
                && (self.bits >= LARGE || !sharded)
                || self.bits == 32
            {
                return Ok(());
            }
            budget.reserve(16 << self.bits)?;
            let mut old = std::mem::replace(&mut self.index, Zeroed::new(2 << self.bits));
            self.bits += 1;
            let wrap = self.wrap();
            let bits = self.bits;
            let origin = self.origin;
            // The old entries are nearly in the order of their hashes, so this writes nearly in sequence.
            let refill = |(old, new): (&mut [u64], &mut [u64])| {
                for &entry in old.iter().filter(|&&entry| entry != 0) {
                    let home = |hash: u64| (hash >> (64 - bits)) as usize & (new.len() - 1);
                    match origin {
                        Some(origin) => place_key(new, home(hash(&[entry ^ origin])), wrap, entry),
                        None => place(new, home(entry), wrap, entry),
                    }
                }
            };
            let pieces = if bits > LARGE { SHARDS } else { 1 };
            let pairs = old
                .words()
                .chunks_mut((1 << (bits - 1)) / pieces)
                .zip(self.index.words().chunks_mut((1 << bits) / pieces));
            if sharded { budget.each(pairs.collect(), refill) } else { pairs.for_each(refill) }
        }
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

    /// The shards of a large index.
    pub(super) fn shards(&mut self) -> impl Iterator<Item = Shard<'_>> {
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

#[inline]
fn place(entries: &mut [u64], mut at: usize, wrap: usize, entry: u64) {
    while entries[at] != 0 {
        at = at & !wrap | (at + 1) & wrap;
    }
    entries[at] = entry;
}

/// A line fills from the left, so its first free entry is found by halving.
#[inline]
fn first_free(line: &[u64; LINE]) -> usize {
    [4, 2, 1].into_iter().fold(0, |free, half| free + half * usize::from(line[(free + half - 1) % LINE] != 0)) % LINE
}

#[inline]
fn place_key(entries: &mut [u64], at: usize, wrap: usize, key: u64) {
    let lines = entries.as_chunks_mut::<LINE>().0;
    let mut at = at / LINE;
    let wrap = wrap / LINE;
    while lines[at][LINE - 1] != 0 {
        at = at & !wrap | (at + 1) & wrap;
    }
    lines[at][first_free(&lines[at])] = key;
}

impl Shard<'_> {
    /// Looks states up, adds the new ones, and gives the id of each. Stops short rather than add more than `room`.
    pub(super) fn insert(&mut self, states: &[u64], added: &mut Added, room: usize, ids: &mut Vec<u32>) {
        added.states.clear();
        added.places.clear();
        ids.resize(states.len() / self.words, 0);
        let done = match (self.origin, self.words) {
            (Some(origin), _) => self.insert_keys(origin, states, added, room, ids),
            (_, 1) => self.insert_ids::<1>(states, added, room, ids),
            (_, 2) => self.insert_ids::<2>(states, added, room, ids),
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
        let lines = self.entries.as_chunks_mut::<LINE>().0;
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
                if std::hint::select_unpredictable(old, 0, lines[at][LINE - 1]) == 0 {
                    break old;
                }
                at = at & !wrap | (at + 1) & wrap;
            };
            if count == room && !old {
                added.states.truncate(count);
                return position;
            }
            // An old state writes nothing, to a line that is dirty already.
            written = std::hint::select_unpredictable(old, written, at);
            let line = &mut lines[written];
            line[first_free(line)] |= std::hint::select_unpredictable(old, 0, key);
            added.states[count] = state;
            *id = std::hint::select_unpredictable(old, OLD, (self.first_new + count) as u32);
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
                at = at & !self.wrap | (at + 1) & self.wrap;
            };
            ids[position] = id as u32;
        }
        hashes.len()
    }

    /// Raises the ids of the added states, past those that earlier shards have added.
    pub(super) fn renumber(&mut self, added: &Added, by: usize) {
        for &at in added.places.iter() {
            self.entries[at as usize] += by as u64;
        }
    }
}
