//! Expands many states of one level at once, on all threads.
//!
//! The states of a *round* are cut into *chunks*, and the index of the store is cut into *shards*. A job writes to one
//! chunk or one shard alone, so nothing is locked:
//!
//! 1. Each chunk finds its successors, and *deals* them: it sorts them by the shard that they belong to.
//! 2. Each shard takes in what the chunks have dealt it, in their order, and numbers its new states as if no other
//!    shard had any.
//! 3. If the index has ids, each shard raises those numbers past the new states of the shards before it, and each chunk
//!    writes its edges.
//!
//! Step 2 of a round and step 1 of the next are one pool of small jobs, and rounds grow with the table. So while a thread is
//! held up in a job, the others have hundreds more to do. Chunks and shards do not depend on the number of threads, so
//! neither does the numbering of the states.

use std::ops::Range;
use std::sync::Mutex;

use super::chunk::Chunk;
use super::part::Part;
use super::shard::{Added, SHARDS};
use super::store::{Filling, Listed};
use super::trail::WIDEST_ROUND;
use super::{Explorer, Keep, Pause};
use crate::{Budget, Edge, Label, Limit, Shared, Successors, System};

/// The transitions that a round should have: a part of the states so far, within these bounds.
const TRANSITIONS: Range<usize> = 200_000..1_000_000;
const STATES_FOR_EACH_TRANSITION: usize = 6;
const FEWEST_CHUNKS: usize = 16;

/// How some rounds have ended.
pub(super) enum Outcome {
    Expanded,
    /// The states below `until` must be expanded one by one. The system cannot be shared, or one of them has an error or a
    /// wider successor, or they might reach the limit on states.
    Declined {
        until: usize,
    },
}

/// The room that rounds work in, kept from one to the next.
#[derive(Default)]
pub(super) struct Rounds {
    current: Vec<Chunk>,
    next: Vec<Chunk>,
    /// One for each shard.
    intakes: Vec<Intake>,
    /// A job borrows one of these, so that there are only as many as threads, and they stay in the cache.
    benches: Mutex<Vec<Bench>>,
}

#[derive(Default)]
struct Bench {
    batch: Successors,
    states: Vec<u64>,
    places: Vec<u32>,
    ids: Vec<u32>,
}

/// What one shard has made of a round.
#[derive(Default)]
struct Intake {
    /// The new states, each with its first source if that is kept.
    added: Added,
    parents: Vec<u32>,
    /// If edges are kept, the id of each successor, and where each chunk's part of those starts.
    ids: Vec<u32>,
    starts: Vec<usize>,
    /// How many states the shards before it have added.
    added_before: usize,
    limit: Option<Limit>,
}

/// What all jobs of a pool read.
struct Workshop<'a> {
    system: &'a dyn Shared,
    listed: Listed<'a>,
    keep: Keep,
    benches: &'a Mutex<Vec<Bench>>,
}

enum Job<'a> {
    TakeIn(usize, Part<'a>, &'a mut Intake),
    Expand(&'a mut Chunk),
}

impl Workshop<'_> {
    fn run(&self, job: Job<'_>, dealt: &[Chunk], budget: &Budget) {
        let mut bench = self.benches.lock().ok().and_then(|mut benches| benches.pop()).unwrap_or_default();
        match job {
            Job::TakeIn(number, mut part, intake) => {
                self.gather(number, dealt, intake, &mut bench);
                intake.limit = part.take_in(&bench.states, &mut intake.added, &mut bench.ids, budget).err();
                self.keep_for(intake, &mut bench);
            }
            Job::Expand(chunk) => {
                bench.batch.clear(self.listed.words);
                self.system.expand(self.listed.slice(chunk.sources.clone()), self.listed.words, &mut bench.batch);
                if bench.batch.ends.len() == chunk.sources.len() && bench.batch.words == self.listed.words {
                    chunk.deal(&bench.batch, self.keep, &mut bench.places);
                } else {
                    chunk.unfinished = Some(bench.batch.clone());
                }
            }
        }
        if let Ok(mut benches) = self.benches.lock() {
            benches.push(bench);
        }
    }

    /// Lists on the bench what the chunks have dealt to a shard, with the sources for its places.
    fn gather(&self, shard: usize, chunks: &[Chunk], intake: &mut Intake, bench: &mut Bench) {
        let words = self.listed.words;
        bench.states.clear();
        bench.places.clear();
        intake.starts.clear();
        for chunk in chunks {
            let part = chunk.part(shard);
            intake.starts.push(bench.states.len() / words);
            bench.states.extend_from_slice(&chunk.dealt[part.start * words..part.end * words]);
            if self.keep.has_trail() {
                bench.places.extend_from_slice(&chunk.origins[part]);
            }
        }
    }

    fn keep_for(&self, intake: &mut Intake, bench: &mut Bench) {
        if self.keep == Keep::Edges {
            std::mem::swap(&mut intake.ids, &mut bench.ids);
        } else if self.keep.has_trail() {
            // Going backwards, the first source of each new state is written last. The sources of old states go to a spare
            // slot, since a branch on which are new would be unpredictable.
            let new_states = intake.added.states.len() / self.listed.words;
            intake.parents.resize(new_states + 1, 0);
            for (&id, &origin) in bench.ids.iter().zip(&bench.places).rev() {
                intake.parents[(id as usize).wrapping_sub(self.listed.count()).min(new_states)] = origin;
            }
            intake.parents.pop();
        }
    }
}

/// Fills in the edges of the chunk at a position, once the shards have given ids.
fn write_edges(number: usize, chunk: &mut Chunk, intakes: &[Intake], first_new: u32, edges: &mut [Edge]) {
    let mut ids = std::mem::take(&mut chunk.origins);
    ids.clear();
    for (shard, intake) in intakes.iter().enumerate() {
        let own = &intake.ids[intake.starts[number]..][..chunk.part(shard).len()];
        ids.extend(own.iter().map(|&id| id + if id >= first_new { intake.added_before as u32 } else { 0 }));
    }
    for (edge, &(label, place)) in edges.iter_mut().zip(&chunk.edges) {
        *edge = Edge { label, target: ids[place as usize] };
    }
    chunk.origins = ids;
}

fn transitions(chunks: &[Chunk]) -> usize {
    chunks.iter().map(Chunk::transitions).sum()
}

impl<S: System> Explorer<S> {
    /// Expands states from the first unexpanded one up to at most `end`.
    pub(super) fn rounds(&mut self, end: usize, pause: Pause, budget: &Budget) -> Result<Outcome, Limit> {
        debug_assert!(self.expanded < end && end <= self.level_end, "a round stays within one level");
        if self.system.shared().is_none() {
            return Ok(Outcome::Declined { until: usize::MAX });
        }
        self.is_repeatable = true;
        let mut rounds = std::mem::take(&mut self.rounds);
        rounds.intakes.resize_with(SHARDS, Intake::default);
        let outcome = self.run_rounds(&mut rounds, end, pause, budget);
        self.rounds = rounds;
        outcome
    }

    fn run_rounds(&mut self, rounds: &mut Rounds, end: usize, pause: Pause, budget: &Budget) -> Result<Outcome, Limit> {
        let mut current = 0;
        let mut planned = self.expanded;
        loop {
            let dealt = transitions(&rounds.current[..current]);
            let goes_on = current == 0 || self.store.count() + dealt / 4 < pause.states;
            let next = self.plan(&mut rounds.next, planned..if goes_on { end } else { planned }, budget);
            planned = rounds.next[..next].last().map_or(planned, |chunk| chunk.sources.end);
            self.work_pool(rounds, [current, next], budget)?;
            if current > 0 {
                self.record_round(&mut rounds.current[..current], &mut rounds.intakes, budget);
                budget.holding(self.states())?;
            }
            if next == 0 || self.is_finished() {
                return Ok(Outcome::Expanded);
            }
            std::mem::swap(&mut rounds.current, &mut rounds.next);
            current = next;
            if !self.complete(&mut rounds.current[..current], budget) {
                return Ok(Outcome::Declined { until: planned });
            }
        }
    }

    /// Gives chunks the first of some states, and says how many of them have any.
    fn plan(&self, chunks: &mut Vec<Chunk>, sources: Range<usize>, budget: &Budget) -> usize {
        let thresholds = budget.thresholds();
        let size = (thresholds.chunk_words / self.store.words).max(thresholds.chunk_states).max(1);
        let degree = 1 + self.transitions as usize / self.expanded.max(1);
        let wanted = (self.store.count() / STATES_FOR_EACH_TRANSITION).clamp(TRANSITIONS.start, TRANSITIONS.end);
        let most = (wanted / degree / size / self.store.words.div_ceil(2)).max(FEWEST_CHUNKS);
        if sources.is_empty() {
            return 0;
        }
        let count = sources.len().min(WIDEST_ROUND / 2).div_ceil(size).min(most.min(thresholds.most_chunks));
        // The room of a much larger round is given back.
        chunks.resize_with(chunks.len().clamp(count, 2 * count + FEWEST_CHUNKS), Chunk::default);
        for (chunk, start) in chunks[..count].iter_mut().zip(sources.clone().step_by(size)) {
            chunk.sources = start..sources.end.min(start + size);
            chunk.unfinished = None;
        }
        count
    }

    /// Step 2 for so many of the current chunks, and step 1 for so many of the next.
    fn work_pool(&mut self, rounds: &mut Rounds, [current, next]: [usize; 2], budget: &Budget) -> Result<(), Limit> {
        let dealt = &rounds.current[..current];
        self.store.make_room(
            |shard| dealt.iter().map(|chunk| chunk.part(shard).len()).sum(),
            Filling::ByShard,
            budget,
        )?;
        let (parts, listed) = self.store.parts();
        let system = self.system.shared().expect("it has been shared before");
        let workshop = Workshop { system, listed, keep: self.keep, benches: &rounds.benches };
        let intakes = parts.into_iter().zip(&mut rounds.intakes).enumerate().filter(|_| current > 0);
        let intakes = intakes.map(|(number, (part, intake))| Job::TakeIn(number, part, intake));
        let jobs = intakes.chain(rounds.next[..next].iter_mut().map(Job::Expand)).collect();
        budget.each(jobs, |job| workshop.run(job, dealt, budget));
        rounds.intakes.iter_mut().filter_map(|intake| intake.limit.take()).next().map_or(Ok(()), Err)
    }

    /// Does in order what the threads could not do by only reading the system's tables. Says whether the round can go on.
    fn complete(&mut self, chunks: &mut [Chunk], budget: &Budget) -> bool {
        let mut places = Vec::new();
        for chunk in chunks.iter_mut() {
            let Some(mut batch) = chunk.unfinished.take() else { continue };
            let left = chunk.sources.start + batch.ends.len()..chunk.sources.end;
            if self.system.expand(self.store.slice(left), self.store.words, &mut batch).is_err()
                || batch.words > self.store.words
            {
                return false;
            }
            chunk.deal(&batch, self.keep, &mut places);
        }
        self.store.count() + transitions(chunks) <= budget.max_states()
    }

    /// Step 3, and the lists and the counts.
    fn record_round(&mut self, chunks: &mut [Chunk], intakes: &mut [Intake], budget: &Budget) {
        let words = self.store.words;
        let mut added = 0;
        for intake in intakes.iter_mut() {
            intake.added_before = added;
            added += intake.added.states.len() / words;
        }
        if self.store.has_ids() {
            self.number_round(chunks, intakes, budget);
        }
        for (shard, intake) in intakes.iter().enumerate() {
            self.store.append(shard, &intake.added);
            for (&parent, state) in intake.parents.iter().zip(intake.added.states.chunks_exact(words)) {
                self.trail.push(parent as usize, state);
            }
        }
        for chunk in &*chunks {
            self.deadlock = self.deadlock.or(chunk.deadlock);
            self.expanded = chunk.sources.end;
            self.transitions += chunk.transitions() as u64;
        }
        self.graph.states = self.store.count();
        self.forget(budget);
    }

    fn number_round(&mut self, chunks: &mut [Chunk], intakes: &[Intake], budget: &Budget) {
        enum Job<'a> {
            Renumber(Part<'a>, &'a Intake),
            Write(usize, &'a mut Chunk, &'a mut [Edge]),
        }
        let first_new = self.store.count() as u32;
        let mut jobs: Vec<Job<'_>> =
            self.store.parts().0.into_iter().zip(intakes).map(|(part, own)| Job::Renumber(part, own)).collect();
        if self.keep == Keep::Edges {
            let mut base = self.graph.edges.len();
            self.graph.edges.resize(base + transitions(chunks), Edge { label: Label::TAU, target: 0 });
            let mut unwritten = &mut self.graph.edges[base..];
            for (number, chunk) in chunks.iter_mut().enumerate() {
                self.graph.offsets.extend(chunk.ends.iter().map(|end| base + end));
                base += chunk.transitions();
                let (edges, rest) = unwritten.split_at_mut(chunk.transitions());
                unwritten = rest;
                jobs.push(Job::Write(number, chunk, edges));
            }
        }
        budget.each(jobs, |job| match job {
            Job::Renumber(mut part, intake) => part.renumber(&intake.added, intake.added_before),
            Job::Write(number, chunk, edges) => write_edges(number, chunk, intakes, first_new, edges),
        });
    }
}
