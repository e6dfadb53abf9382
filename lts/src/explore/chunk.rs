//! Some adjacent states with their successors, sorted by the shard that each belongs to.

use std::ops::Range;

use super::Keep;
use super::shard::{SHARDS, hash, shard_of};
use crate::{Label, Successors};

#[derive(Default)]
pub(super) struct Chunk {
    pub(super) sources: Range<usize>,
    /// The successors so far, if the system's tables have to grow for the rest.
    pub(super) unfinished: Option<Successors>,
    /// The successors by shard, and where each shard's part starts and the last ends.
    pub(super) dealt: Vec<u64>,
    starts: Vec<usize>,
    /// The source of each of those, if the ways to states are kept.
    pub(super) origins: Vec<u32>,
    /// If edges are kept: for each its label and its position in `dealt`, and where those of each source end.
    pub(super) edges: Vec<(Label, u32)>,
    pub(super) ends: Vec<usize>,
    /// The first of its states that has no successor.
    pub(super) deadlock: Option<usize>,
}

impl Chunk {
    /// The positions of the successors that it has dealt to a shard.
    pub(super) fn part(&self, shard: usize) -> Range<usize> {
        self.starts[shard]..self.starts[shard + 1]
    }

    pub(super) fn transitions(&self) -> usize {
        self.starts[SHARDS]
    }

    /// Takes the successors of all its states. `places` is room to work in.
    pub(super) fn deal(&mut self, batch: &Successors, keep: Keep, places: &mut Vec<u32>) {
        debug_assert_eq!(batch.ends.len(), self.sources.len(), "every source has been expanded");
        match batch.words {
            1 => self.sort_by_shard::<1>(batch, places),
            2 => self.sort_by_shard::<2>(batch, places),
            3 => self.sort_by_shard::<3>(batch, places),
            _ => self.sort_by_shard::<0>(batch, places),
        }
        let starts = std::iter::once(&0).chain(&batch.ends);
        let mut lists = self.sources.clone().zip(starts.zip(&batch.ends));
        self.deadlock = lists.clone().find(|(_, (start, end))| start == end).map(|(source, _)| source);
        match keep {
            Keep::Counts => {}
            Keep::Paths | Keep::Deadlock => {
                self.origins.resize(places.len(), 0);
                for (source, (&start, &end)) in &mut lists {
                    places[start..end].iter().for_each(|&place| self.origins[place as usize] = source as u32);
                }
            }
            Keep::Edges => {
                self.edges.clear();
                self.edges.extend(batch.labels.iter().copied().zip(places.iter().copied()));
                self.ends.clone_from(&batch.ends);
            }
        }
    }

    /// A counting sort. `WORDS` is the width of a state, or 0 to look it up. Each `% SHARDS` saves a bounds check.
    fn sort_by_shard<const WORDS: usize>(&mut self, batch: &Successors, places: &mut Vec<u32>) {
        let words = if WORDS == 0 { batch.words } else { WORDS };
        let targets = batch.targets.chunks_exact(words);
        // Each place is the shard at first.
        places.clear();
        places.extend(targets.clone().map(|target| shard_of(hash(target)) as u32));

        let mut sizes = [0; SHARDS];
        for &shard in &*places {
            sizes[shard as usize % SHARDS] += 1;
        }
        let mut next = [0; SHARDS];
        for shard in 1..SHARDS {
            next[shard] = next[shard - 1] + sizes[shard - 1];
        }
        self.starts.clear();
        self.starts.extend_from_slice(&next);
        self.starts.push(batch.count());

        self.dealt.reserve_exact((batch.count() * words).saturating_sub(self.dealt.len()));
        self.dealt.resize(batch.count() * words, 0);
        let dealt = &mut self.dealt[..];
        for (target, place) in targets.zip(places) {
            let next = &mut next[*place as usize % SHARDS];
            dealt[*next * words..][..words].copy_from_slice(target);
            *place = *next as u32;
            *next += 1;
        }
    }
}
