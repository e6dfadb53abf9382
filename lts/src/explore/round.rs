//! Expands many states of one level at once, on all threads.
//!
//! The states are cut into *chunks*, and the index of the store is cut into *shards*. In each step of a round, a thread
//! writes to one chunk or one shard alone, so nothing is locked:
//!
//! 1. Each chunk finds its successors, and *deals* them: it sorts them by the shard that they belong to.
//! 2. Each shard takes in what the chunks have dealt it, in their order, and numbers its new states as if no other
//!    shard had any.
//! 3. Each shard raises those numbers past the new states of the shards before it.
//! 4. Each chunk collects the ids of its successors, and writes its edges.
//!
//! Chunks and shards do not depend on the number of threads, so neither does the numbering of the states.

use std::ops::Range;

use super::shard::{Added, SHARDS, Shard, hash, shard_of};
use super::store::Filling;
use super::{Explorer, Keep};
use crate::{Budget, Edge, Label, Limit, Successors, System};

/// The most chunks in one round.
const CHUNKS: usize = 32;

/// How a round has ended.
pub(super) enum Outcome {
    Expanded,
    /// Nothing was stored, and the states below `until` must be expanded one by one. The system cannot be shared, or
    /// one of them has an error or a wider successor, or they might reach the limit on states.
    Declined {
        until: usize,
    },
}

/// The room that rounds work in, kept from one to the next.
#[derive(Default)]
pub(super) struct Round {
    chunks: Vec<Chunk>,
    /// One for each shard.
    intakes: Vec<Intake>,
}

/// Some adjacent states, and their successors.
#[derive(Default)]
struct Chunk {
    sources: Range<usize>,
    batch: Successors,
    /// For each successor in `batch`, its shard, and its position in `dealt`.
    shards: Vec<u8>,
    places: Vec<u32>,
    /// The successors, sorted by shard.
    dealt: Vec<u64>,
    /// The source of each of those, unless only counts are kept.
    origins: Vec<u32>,
    /// Where each shard's part of `dealt` starts, and where the last ends.
    starts: Vec<usize>,
}

/// What one shard is dealt in a round.
#[derive(Default)]
struct Intake {
    /// The successors, each with its source and the id that it gets.
    states: Vec<u64>,
    origins: Vec<u32>,
    ids: Vec<u32>,
    /// Where each chunk's part of those starts.
    starts: Vec<usize>,
    /// Those that are new, each with its first source.
    added: Added,
    parents: Vec<u32>,
}

impl Chunk {
    /// The positions of the successors that it has dealt to a shard.
    fn part(&self, shard: usize) -> Range<usize> {
        self.starts[shard]..self.starts[shard + 1]
    }

    fn deal(&mut self, keep: Keep) {
        match self.batch.words {
            1 => self.sort_by_shard::<1>(),
            2 => self.sort_by_shard::<2>(),
            _ => self.sort_by_shard::<0>(),
        }
        if keep == Keep::Counts {
            return;
        }
        self.origins.resize(self.places.len(), 0);
        let mut start = 0;
        for (source, &end) in self.sources.clone().zip(&self.batch.ends) {
            for &place in &self.places[start..end] {
                self.origins[place as usize] = source as u32;
            }
            start = end;
        }
    }

    /// A counting sort. `WORDS` is the width of a state, or 0 to look it up. Each `% SHARDS` saves a bounds check.
    fn sort_by_shard<const WORDS: usize>(&mut self) {
        let words = if WORDS == 0 { self.batch.words } else { WORDS };
        let targets = self.batch.targets.chunks_exact(words);
        self.shards.clear();
        self.shards.extend(targets.clone().map(|target| shard_of(hash(target)) as u8));

        let mut sizes = [0; SHARDS];
        for &shard in &self.shards {
            sizes[usize::from(shard) % SHARDS] += 1;
        }
        let mut next = [0; SHARDS];
        for shard in 1..SHARDS {
            next[shard] = next[shard - 1] + sizes[shard - 1];
        }
        let count = self.batch.count();
        self.starts.clear();
        self.starts.extend_from_slice(&next);
        self.starts.push(count);

        self.dealt.resize(count * words, 0);
        self.places.resize(count, 0);
        let dealt = &mut self.dealt[..];
        for ((target, &shard), place) in targets.zip(&self.shards).zip(&mut self.places) {
            let next = &mut next[usize::from(shard) % SHARDS];
            dealt[*next * words..][..words].copy_from_slice(target);
            *place = *next as u32;
            *next += 1;
        }
    }

    /// The first of its states that has no successor.
    fn deadlock(&self) -> Option<usize> {
        let mut start = 0;
        for (source, &end) in self.sources.clone().zip(&self.batch.ends) {
            if end == start {
                return Some(source);
            }
            start = end;
        }
        None
    }

    /// Fills in its edges, once the ids are final. `number` is its position among the chunks.
    fn write_edges(&mut self, number: usize, intakes: &[Intake], edges: &mut [Edge]) {
        // The origins have served, so their room takes the ids.
        let ids = &mut self.origins;
        for (shard, intake) in intakes.iter().enumerate() {
            let part = &mut ids[self.starts[shard]..self.starts[shard + 1]];
            part.copy_from_slice(&intake.ids[intake.starts[number]..][..part.len()]);
        }
        for ((edge, &label), &place) in edges.iter_mut().zip(&self.batch.labels).zip(&self.places) {
            *edge = Edge { label, target: ids[place as usize] };
        }
    }
}

impl Intake {
    /// Gathers what the chunks have dealt to the shard with this number, and looks it up there.
    fn take_in(&mut self, number: usize, shard: &mut Shard<'_>, chunks: &[Chunk], keep: Keep) {
        let words = shard.words;
        self.states.clear();
        self.origins.clear();
        self.starts.clear();
        self.parents.clear();
        for chunk in chunks {
            let part = chunk.part(number);
            self.starts.push(self.states.len() / words);
            self.states.extend_from_slice(&chunk.dealt[part.start * words..part.end * words]);
            if keep != Keep::Counts {
                self.origins.extend_from_slice(&chunk.origins[part]);
            }
        }
        shard.insert(&self.states, &mut self.added, usize::MAX, &mut self.ids);
        if keep != Keep::Counts {
            self.find_parents(shard.first_new, self.added.states.len() / words);
        }
    }

    /// Going backwards, the first source of each new state is written last. The sources of old states go to a spare
    /// slot, since a branch on which are new would be unpredictable.
    fn find_parents(&mut self, first_new: usize, new_states: usize) {
        self.parents.resize(new_states + 1, 0);
        for (&id, &origin) in self.ids.iter().zip(&self.origins).rev() {
            self.parents[(id as usize).wrapping_sub(first_new).min(new_states)] = origin;
        }
        self.parents.pop();
    }

    /// Raises the ids of its new states by the number that earlier shards have added.
    fn renumber(&mut self, shard: &mut Shard<'_>, by: usize, keep: Keep) {
        shard.renumber(&self.added, by);
        if keep == Keep::Edges {
            let first_new = shard.first_new as u32;
            for id in &mut self.ids {
                *id += if *id >= first_new { by as u32 } else { 0 };
            }
        }
    }
}

impl<S: System> Explorer<S> {
    /// Expands states from the first unexpanded one up to at most `end`.
    pub(super) fn round(&mut self, end: usize, budget: &Budget) -> Result<Outcome, Limit> {
        debug_assert!(self.expanded < end && end <= self.level_end, "a round stays within one level");
        let thresholds = budget.thresholds();
        let size = (thresholds.chunk_words / self.store.words).max(thresholds.chunk_states).max(1);
        let end = end.min(self.expanded + CHUNKS * size);
        let count = (end - self.expanded).div_ceil(size);

        let mut round = std::mem::take(&mut self.round);
        round.chunks.resize_with(round.chunks.len().max(count), Chunk::default);
        round.intakes.resize_with(SHARDS, Intake::default);
        let chunks = &mut round.chunks[..count];
        for (chunk, start) in chunks.iter_mut().zip((self.expanded..).step_by(size)) {
            chunk.sources = start..end.min(start + size);
        }

        let outcome = self.find_successors(chunks, end, budget);
        if let Outcome::Expanded = outcome {
            self.store_successors(chunks, &mut round.intakes, budget)?;
            self.record_chunks(chunks);
            if self.keep == Keep::Edges {
                self.record_edges(chunks, &round.intakes, budget);
            }
        }
        self.round = round;
        Ok(outcome)
    }

    /// Step 1, for chunks that reach up to `end`. It leaves the store and the graph as they are.
    fn find_successors(&mut self, chunks: &mut [Chunk], end: usize, budget: &Budget) -> Outcome {
        let keep = self.keep;
        let store = &self.store;
        let Some(shared) = self.system.shared() else { return Outcome::Declined { until: usize::MAX } };
        budget.each(chunks.iter_mut().collect(), |chunk: &mut Chunk| {
            chunk.batch.clear(store.words);
            shared.expand(store.slice(chunk.sources.clone()), store.words, &mut chunk.batch);
            chunk.deal(keep);
        });
        // What the threads could not do by only reading the system's tables is done here, in order.
        for chunk in chunks.iter_mut() {
            let left = chunk.sources.start + chunk.batch.ends.len()..chunk.sources.end;
            let failed = self.system.expand(store.slice(left.clone()), store.words, &mut chunk.batch).is_err();
            if failed || chunk.batch.words > store.words {
                return Outcome::Declined { until: end };
            }
            if !left.is_empty() {
                chunk.deal(keep);
            }
        }
        if store.count() + transitions(chunks) > budget.max_states() {
            return Outcome::Declined { until: end };
        }
        Outcome::Expanded
    }

    /// Steps 2 and 3.
    fn store_successors(&mut self, chunks: &[Chunk], intakes: &mut [Intake], budget: &Budget) -> Result<(), Limit> {
        let keep = self.keep;
        self.store.make_room(
            |shard| chunks.iter().map(|chunk| chunk.part(shard).len()).sum(),
            Filling::ByShard,
            budget,
        )?;
        let jobs = self.store.shards().zip(intakes.iter_mut()).enumerate().collect();
        budget.each(jobs, |(number, (mut shard, intake))| intake.take_in(number, &mut shard, chunks, keep));

        let mut jobs = Vec::with_capacity(SHARDS);
        let mut added_before = 0;
        for (shard, intake) in self.store.shards().zip(intakes.iter_mut()) {
            let added = intake.added.states.len() / shard.words;
            jobs.push((shard, intake, added_before));
            added_before += added;
        }
        budget.each(jobs, |(mut shard, intake, by)| intake.renumber(&mut shard, by, keep));

        for (shard, intake) in intakes.iter().enumerate() {
            self.store.append(shard, &intake.added);
            self.parents.extend_from_slice(&intake.parents);
        }
        debug_assert!(keep == Keep::Counts || self.parents.len() == self.store.count());
        Ok(())
    }

    /// Takes the chunks into the counts, and looks for the first deadlock.
    fn record_chunks(&mut self, chunks: &[Chunk]) {
        for chunk in chunks {
            debug_assert_eq!(chunk.batch.ends.len(), chunk.sources.len(), "every source has been expanded");
            self.deadlock = self.deadlock.or_else(|| chunk.deadlock());
            self.expanded = chunk.sources.end;
            self.transitions += chunk.batch.count() as u64;
        }
    }

    /// Step 4.
    fn record_edges(&mut self, chunks: &mut [Chunk], intakes: &[Intake], budget: &Budget) {
        let first = self.graph.edges.len();
        self.graph.edges.resize(first + transitions(chunks), Edge { label: Label::TAU, target: 0 });
        let mut unwritten = &mut self.graph.edges[first..];
        let mut base = first;
        let mut jobs = Vec::with_capacity(chunks.len());
        for (number, chunk) in chunks.iter_mut().enumerate() {
            self.graph.offsets.extend(chunk.batch.ends.iter().map(|end| base + end));
            base += chunk.batch.count();
            let (edges, rest) = unwritten.split_at_mut(chunk.batch.count());
            unwritten = rest;
            jobs.push((number, chunk, edges));
        }
        budget.each(jobs, |(number, chunk, edges)| chunk.write_edges(number, intakes, edges));
    }
}

fn transitions(chunks: &[Chunk]) -> usize {
    chunks.iter().map(|chunk| chunk.batch.count()).sum()
}
