//! Expands many states of one level at once, on all threads.
//!
//! The states are cut into *chunks*. Each chunk finds its successors and deals them out by shard; each shard takes in
//! what the chunks have dealt it, in their order; and each chunk collects the ids for its edges. Chunks and shards do
//! not depend on the number of threads, so neither does the numbering of the states.

use super::store::{Added, SHARDS, hash, shard_of};
use super::{Explorer, Keep};
use crate::{Budget, Edge, Label, Limit, Successors, System};

/// A level is expanded in rounds if it has at least this many states left.
pub(super) const FEWEST: usize = 4096;
/// The most words of states in one chunk, and the most chunks in one round.
const CHUNK: usize = 1024;
const CHUNKS: usize = 32;

/// The room that rounds work in.
#[derive(Default)]
pub(super) struct Round {
    chunks: Vec<Chunk>,
    takers: Vec<Taker>,
}

#[derive(Default)]
struct Chunk {
    sources: std::ops::Range<usize>,
    batch: Successors,
    /// The successors and their sources, in the order of the shards.
    dealt: Vec<u64>,
    origins: Vec<u32>,
    /// Where each shard's part starts, and for each successor where it went.
    starts: Vec<usize>,
    places: Vec<u32>,
    shards: Vec<u8>,
}

#[derive(Default)]
struct Taker {
    added: Added,
    parents: Vec<u32>,
    /// All that it was dealt, with the sources and the ids, and where each chunk's part starts.
    states: Vec<u64>,
    origins: Vec<u32>,
    ids: Vec<u32>,
    starts: Vec<usize>,
}

impl Chunk {
    fn deal(&mut self, keep: Keep) {
        match self.batch.words {
            1 => self.deal_words::<1>(),
            2 => self.deal_words::<2>(),
            _ => self.deal_words::<0>(),
        }
        if keep != Keep::Counts {
            self.origins.resize(self.places.len(), 0);
            let mut start = 0;
            for (source, &end) in self.sources.clone().zip(&self.batch.ends) {
                for &place in self.places[start..end].iter() {
                    self.origins[place as usize] = source as u32;
                }
                start = end;
            }
        }
    }

    /// A counting sort. `WORDS` is the width of a state, or 0 to look it up.
    fn deal_words<const WORDS: usize>(&mut self) {
        let words = if WORDS == 0 { self.batch.words } else { WORDS };
        let count = self.batch.count();
        let mut next = [0; SHARDS];
        self.shards.clear();
        self.shards.extend(self.batch.targets.chunks_exact(words).map(|target| shard_of(hash(target)) as u8));
        for &shard in self.shards.iter() {
            next[usize::from(shard) % SHARDS] += 1;
        }
        self.starts.clear();
        self.starts
            .extend(next.iter().scan(0, |start, &size| Some(std::mem::replace(start, *start + size))).chain([count]));
        next.copy_from_slice(&self.starts[..SHARDS]);
        self.dealt.resize(count * words, 0);
        self.places.resize(count, 0);
        let dealt = &mut self.dealt[..];
        for ((target, &shard), place) in self.batch.targets.chunks_exact(words).zip(&self.shards).zip(&mut self.places)
        {
            let next = &mut next[usize::from(shard) % SHARDS];
            dealt[*next * words..][..words].copy_from_slice(target);
            *place = *next as u32;
            *next = *next + 1;
        }
    }
}

impl<S: System> Explorer<S> {
    /// Expands states from the first unexpanded one up to at most `end`, and returns where it would have stopped if
    /// it had to leave them all to be expanded one by one: for an error, a wider state, or the limit on states.
    pub(super) fn round(&mut self, end: usize, budget: &Budget) -> Result<Option<usize>, Limit> {
        let Round { chunks, takers } = &mut self.round;
        let keep = self.keep;
        let words = self.store.words;
        let size = (CHUNK / words).max(64);
        let end = end.min(self.expanded + CHUNKS * size);
        let count = (end - self.expanded).div_ceil(size);
        chunks.resize_with(chunks.len().max(count), Chunk::default);
        let chunks = &mut chunks[..count];
        for (chunk, start) in chunks.iter_mut().zip((self.expanded..).step_by(size)) {
            chunk.sources = start..end.min(start + size);
        }
        let (store, Some(shared)) = (&self.store, self.system.shared()) else { return Ok(Some(usize::MAX)) };
        budget.each(chunks.iter_mut().collect(), |chunk: &mut Chunk| {
            chunk.batch.clear(words);
            shared.expand(store.slice(chunk.sources.clone()), words, &mut chunk.batch);
            chunk.deal(keep);
        });
        // What the threads could not do by only reading the system's tables is done here, in order.
        for chunk in chunks.iter_mut() {
            let left = chunk.sources.start + chunk.batch.ends.len()..chunk.sources.end;
            let failed = self.system.expand(store.slice(left.clone()), words, &mut chunk.batch).is_err();
            if failed || chunk.batch.words > words {
                return Ok(Some(end));
            } else if !left.is_empty() {
                chunk.deal(keep);
            }
        }
        let transitions: usize = chunks.iter().map(|chunk| chunk.batch.count()).sum();
        if store.count() + transitions > budget.max_states() {
            return Ok(Some(end));
        }
        let dealt = |shard: usize| chunks.iter().map(|chunk| chunk.starts[shard + 1] - chunk.starts[shard]).sum();
        self.store.make_room(dealt, true, budget)?;

        takers.resize_with(SHARDS, Taker::default);
        budget.each(
            self.store.shards().zip(takers.iter_mut()).enumerate().collect(),
            |(number, (mut shard, taker))| {
                let Taker { added, parents, states, origins, ids, starts } = taker;
                states.clear();
                origins.clear();
                starts.clear();
                for chunk in chunks.iter() {
                    let part = chunk.starts[number]..chunk.starts[number + 1];
                    starts.push(states.len() / words);
                    states.extend_from_slice(&chunk.dealt[part.start * words..part.end * words]);
                    origins.extend_from_slice(chunk.origins.get(part).filter(|_| keep != Keep::Counts).unwrap_or(&[]));
                }
                shard.insert(states, added, usize::MAX, ids);
                // The first source of each new state is its parent.
                let first_new = self.graph.states;
                let count = added.states.len() / words;
                parents.resize(if keep == Keep::Counts { 0 } else { count + 1 }, 0);
                for (&id, &origin) in ids.iter().zip(&*origins).rev() {
                    parents[(id as usize).wrapping_sub(first_new).min(count)] = origin;
                }
                parents.pop();
            },
        );

        let first_new = self.store.count() as u32;
        let sizes = takers.iter().map(|taker| taker.added.states.len() / words);
        let shifts: Vec<usize> = sizes.scan(0, |shift, size| Some(std::mem::replace(shift, *shift + size))).collect();
        budget.each(
            self.store.shards().zip(takers.iter_mut()).zip(&shifts).collect(),
            |((mut shard, taker), &shift)| {
                shard.renumber(&taker.added, shift);
                if keep == Keep::Edges {
                    for id in taker.ids.iter_mut() {
                        *id += if *id >= first_new { shift as u32 } else { 0 };
                    }
                }
            },
        );
        for (shard, taker) in takers.iter().enumerate() {
            self.store.loads[shard] += taker.added.states.len() / words;
            self.store.states.extend_from_slice(&taker.added.states);
            self.parents.extend_from_slice(&taker.parents);
        }
        for chunk in chunks.iter() {
            let ends = &chunk.batch.ends;
            let base = self.graph.offsets[self.graph.offsets.len() - 1];
            let stuck = || (0..ends.len()).find(|&at| ends[at] == if at == 0 { 0 } else { ends[at - 1] });
            self.deadlock = self.deadlock.or_else(|| Some(chunk.sources.start + stuck()?));
            self.graph.offsets.extend(ends.iter().filter(|_| keep == Keep::Edges).map(|end| base + end));
        }
        if keep == Keep::Edges {
            let from = self.graph.edges.len();
            self.graph.edges.resize(from + transitions, Edge { label: Label::TAU, target: 0 });
            let mut rest = &mut self.graph.edges[from..];
            let parts = chunks
                .iter_mut()
                .enumerate()
                .map(|(number, chunk)| (rest.split_off_mut(..chunk.batch.count()).unwrap_or_default(), number, chunk));
            budget.each(parts.collect(), |(edges, number, chunk)| {
                for (shard, taker) in takers.iter().enumerate() {
                    let part = &mut chunk.origins[chunk.starts[shard]..chunk.starts[shard + 1]];
                    part.copy_from_slice(&taker.ids[taker.starts[number]..][..part.len()]);
                }
                for ((edge, &label), &place) in edges.iter_mut().zip(&chunk.batch.labels).zip(&chunk.places) {
                    *edge = Edge { label, target: chunk.origins[place as usize] };
                }
            });
        }
        self.expanded = end;
        self.transitions = self.transitions + transitions as u64;
        Ok(None)
    }
}
