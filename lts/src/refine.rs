//! Partition refinement by signatures, for strong and for branching bisimulation.
//!
//! A state's *signature* is the set of pairs (label, block) that it can reach in a step. A block is *dirty* when a
//! successor of some of its states has moved to a new block. Only those *marked* states get new signatures; they are
//! all different from the unmarked ones, which cannot reach the new block. The largest part keeps the block's number,
//! so a state moves at most log n times, and a long chain costs a constant for each link.
//!
//! For branching bisimulation the graph has no internal cycles, and internal steps lead to lower numbers. Signatures
//! are inductive (Blom and van de Pol, 2009): a state takes the signature of an internal successor in its block if
//! that has all that the state has, so no signature is longer than its state's list of edges.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{Budget, Graph, Label, Limit};

/// Which bisimulation is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bisimulation {
    Strong,
    Branching,
}

/// The states of a block are `order[start..end]`, and the marked ones are those from `marked` on.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked: u32,
    end: u32,
}

struct Refinement<'a> {
    graph: &'a Graph,
    incoming: Graph,
    branching: bool,
    block_of: Vec<u32>,
    order: Vec<u32>,
    position: Vec<u32>,
    blocks: Vec<Block>,
    dirty: VecDeque<u32>,
    /// The class of each marked state of the block being split.
    class_of: Vec<u32>,
    signatures: Signatures,
    drafts: Vec<Draft>,
    budget: &'a Budget<'a>,
}

/// The signatures of some states, with states in place of the classes that are not known yet. Threads make these.
#[derive(Clone, Default)]
struct Draft {
    pairs: Vec<u64>,
    ends: Vec<usize>,
}

/// How many drafts are made at once.
const DRAFTS: usize = 64;

/// The distinct signatures of one block, numbered in the order in which they are met.
#[derive(Default)]
struct Signatures {
    pairs: Vec<u64>,
    ends: Vec<usize>,
    table: HashTable<u32>,
}

/// Stands for the label in the pair of an internal step to a class of the same block. It sorts last.
const INERT: u64 = u64::MAX << 32;

fn slice<'a>(pairs: &'a [u64], ends: &[usize], class: u32) -> &'a [u64] {
    &pairs[(class as usize).checked_sub(1).map_or(0, |before| ends[before])..ends[class as usize]]
}

impl Signatures {
    fn class(&mut self, signature: &[u64]) -> u32 {
        let Signatures { pairs, ends, table } = self;
        let hash = FxBuildHasher.hash_one(signature);
        if let Some(&class) = table.find(hash, |&class| slice(pairs, ends, class) == signature) {
            return class;
        }
        pairs.extend_from_slice(signature);
        ends.push(pairs.len());
        table.insert_unique(hash, ends.len() as u32 - 1, |&class| FxBuildHasher.hash_one(slice(pairs, ends, class)));
        ends.len() as u32 - 1
    }

    /// The class of an internal successor that has everything else in the signature.
    fn absorbing(&self, signature: &[u64]) -> Option<u32> {
        // Only the latest class can hold the steps to the others.
        let (&last, rest) = signature.split_last().filter(|(last, _)| **last >= INERT)?;
        let theirs = slice(&self.pairs, &self.ends, last as u32);
        rest.iter().all(|pair| theirs.binary_search(pair).is_ok()).then_some(last as u32)
    }
}

/// The coarsest stable partition that refines `initial`, as the block of each state and the number of blocks.
pub(crate) fn refine(
    graph: &Graph,
    initial: Vec<u32>,
    bisimulation: Bisimulation,
    budget: &Budget,
) -> Result<(Vec<u32>, usize), Limit> {
    budget.reserve(graph.transitions() * 16 + graph.states() * 40)?;
    let mut refinement = Refinement::new(graph, initial, bisimulation, budget);
    let mut since_poll = 0;
    while let Some(block) = refinement.dirty.pop_front() {
        since_poll += refinement.split(block);
        if since_poll > 1 << 14 {
            budget.poll()?;
            since_poll = 0;
        }
    }
    Ok((refinement.block_of, refinement.blocks.len()))
}

impl<'a> Refinement<'a> {
    /// At the start every state is marked, and every block dirty.
    fn new(graph: &'a Graph, initial: Vec<u32>, bisimulation: Bisimulation, budget: &'a Budget<'a>) -> Self {
        let states = graph.states();
        let mut order: Vec<u32> = (0..states as u32).collect();
        order.sort_by_key(|&state| initial[state as usize]);
        let mut block_of = vec![0; states];
        let mut position = vec![0; states];
        let mut blocks: Vec<Block> = Vec::new();
        for members in order.chunk_by(|&a, &b| initial[a as usize] == initial[b as usize]) {
            let start = blocks.last().map_or(0, |block| block.end);
            for (&state, at) in members.iter().zip(start..) {
                block_of[state as usize] = blocks.len() as u32;
                position[state as usize] = at;
            }
            blocks.push(Block { start, marked: start, end: start + members.len() as u32 });
        }
        Refinement {
            graph,
            incoming: graph.reversed(budget),
            branching: bisimulation == Bisimulation::Branching,
            block_of,
            order,
            position,
            dirty: (0..blocks.len() as u32).collect(),
            blocks,
            class_of: initial,
            signatures: Signatures::default(),
            drafts: vec![Draft::default(); DRAFTS],
            budget,
        }
    }

    #[inline]
    fn mark(&mut self, state: u32) {
        let number = self.block_of[state as usize];
        let block = &mut self.blocks[number as usize];
        if block.end - block.start > 1 && self.position[state as usize] < block.marked {
            if block.marked == block.end {
                self.dirty.push_back(number);
            }
            block.marked -= 1;
            let at = self.position[state as usize];
            let other = self.order[block.marked as usize];
            self.order.swap(at as usize, block.marked as usize);
            self.position[other as usize] = at;
            self.position[state as usize] = block.marked;
        }
    }

    /// Marks the states of a block that reach a marked one by internal steps within it.
    fn close_backwards(&mut self, number: u32) {
        let mut at = self.blocks[number as usize].end;
        while at > self.blocks[number as usize].marked
            && self.blocks[number as usize].marked > self.blocks[number as usize].start
        {
            at -= 1;
            let state = self.order[at as usize] as usize;
            for edge in self.incoming.offsets[state]..self.incoming.offsets[state + 1] {
                let edge = self.incoming.edges[edge];
                if edge.label == Label::TAU && self.block_of[edge.target as usize] == number {
                    self.mark(edge.target);
                }
            }
        }
    }

    /// Splits a dirty block, and returns how many of its states were looked at.
    fn split(&mut self, number: u32) -> usize {
        if self.branching {
            self.close_backwards(number);
        }
        let Block { start, marked, end } = self.blocks[number as usize];
        let mut states = self.order[marked as usize..end as usize].to_vec();
        states.sort_unstable();
        let mut sizes = self.classify(number, &states);
        // The parts follow each other in `order`: first the unmarked states, then each class.
        sizes.insert(0, marked - start);
        let mut next: Vec<u32> =
            sizes.iter().scan(start, |at, &size| Some(std::mem::replace(at, *at + size))).collect();
        for &state in &states {
            let at = &mut next[self.class_of[state as usize] as usize + 1];
            self.order[*at as usize] = state;
            self.position[state as usize] = *at;
            *at += 1;
        }
        next[0] = marked;
        let largest = (0..sizes.len()).max_by_key(|&part| sizes[part]).unwrap_or(0);
        let mut moved = Vec::new();
        for (part, (&size, &end)) in sizes.iter().zip(&next).enumerate().filter(|(_, (size, _))| **size > 0) {
            let block = Block { start: end - size, marked: end, end };
            if part == largest {
                self.blocks[number as usize] = block;
                continue;
            }
            let members = &self.order[block.start as usize..end as usize];
            for &state in members.iter() {
                self.block_of[state as usize] = self.blocks.len() as u32;
            }
            moved.extend_from_slice(members);
            self.blocks.push(block);
        }
        self.mark_predecessors(&moved);
        states.len() + 1
    }

    /// Marks the states whose signatures have changed because these have moved to new blocks.
    fn mark_predecessors(&mut self, moved: &[u32]) {
        for &state in moved {
            let own = self.block_of[state as usize];
            for edge in self.incoming.offsets[state as usize]..self.incoming.offsets[state as usize + 1] {
                let edge = self.incoming.edges[edge];
                if !(self.branching && edge.label == Label::TAU && self.block_of[edge.target as usize] == own) {
                    self.mark(edge.target);
                }
            }
        }
    }

    /// Gives each of the marked states, in rising order, its class. Returns the sizes of the classes.
    fn classify(&mut self, number: u32, states: &[u32]) -> Vec<u32> {
        // Clearing a table that once was large would cost its whole capacity, for every small block after it.
        if self.signatures.table.capacity() > 8 * states.len().max(16) {
            self.signatures.table = HashTable::new();
        }
        self.signatures.table.clear();
        self.signatures.pairs.clear();
        self.signatures.ends.clear();
        let mut sizes = Vec::new();
        let mut signature = Vec::new();
        let mut drafts = std::mem::take(&mut self.drafts);
        debug_assert!(states.is_sorted(), "internal successors get their classes first");
        let drafted = self.budget.thresholds().drafted_states.max(1);
        for window in states.chunks(DRAFTS * drafted) {
            if window.len() <= drafted {
                self.draft(number, window, &mut drafts[0]);
            } else {
                let parts = window.chunks(drafted).zip(&mut drafts).collect();
                self.budget.each(parts, |(states, draft)| self.draft(number, states, draft));
            }
            for (states, Draft { pairs, ends }) in window.chunks(drafted).zip(&drafts) {
                for (&state, at) in states.iter().zip(0..) {
                    self.complete(slice(pairs, ends, at), &mut signature);
                    let class =
                        self.signatures.absorbing(&signature).unwrap_or_else(|| self.signatures.class(&signature));
                    self.class_of[state as usize] = class;
                    sizes.resize(self.signatures.ends.len(), 0);
                    sizes[class as usize] += 1;
                }
            }
        }
        self.drafts = drafts;
        sizes
    }

    /// Makes a signature of a draft, now that the internal successors in it have their classes.
    #[inline]
    fn complete(&self, drafted: &[u64], signature: &mut Vec<u64>) {
        let (own, inert) = drafted.split_at(drafted.iter().rposition(|&pair| pair < INERT).map_or(0, |last| last + 1));
        signature.clear();
        signature.extend_from_slice(own);
        signature.extend(inert.iter().map(|&pair| INERT | u64::from(self.class_of[pair as u32 as usize])));
        if inert.len() > 1 {
            signature[own.len()..].sort_unstable();
            signature.dedup();
        }
    }

    fn draft(&self, number: u32, states: &[u32], Draft { pairs, ends }: &mut Draft) {
        let marked = self.blocks[number as usize].marked;
        pairs.clear();
        ends.clear();
        for &state in states {
            let start = pairs.len();
            pairs.extend(self.graph.edges(state as usize).iter().map(|edge| {
                let target = edge.target as usize;
                let block = self.block_of[edge.target as usize];
                match self.branching && edge.label == Label::TAU && block == number && self.position[target] >= marked {
                    true => INERT | u64::from(edge.target),
                    false => (edge.label.index() as u64) << 32 | u64::from(block),
                }
            }));
            pairs[start..].sort_unstable();
            let mut end = start;
            for at in start..pairs.len() {
                pairs[end] = pairs[at];
                end += usize::from(end == start || pairs[end - 1] != pairs[end]);
            }
            pairs.truncate(end);
            ends.push(end);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::graph;

    #[test]
    fn an_internal_step_is_inert_only_if_it_loses_no_choice() {
        // State 1 is a, state 2 is tau.a, and state 3 is tau.a + b.
        let graph = graph(&[(1, "a", 0), (2, "tau", 1), (3, "tau", 1), (3, "b", 0)]);
        let (block_of, blocks) = refine(&graph, vec![0; 4], Bisimulation::Branching, &Budget::unlimited()).unwrap();
        assert_eq!((blocks, block_of[1]), (3, block_of[2]));
        let (_, blocks) = refine(&graph, vec![0; 4], Bisimulation::Strong, &Budget::unlimited()).unwrap();
        assert_eq!(blocks, 4);
    }

    #[test]
    fn a_difference_in_the_first_partition_spreads_round_a_cycle() {
        let cycle = graph(&[(0, "a", 1), (1, "a", 2), (2, "a", 3), (3, "a", 0)]);
        for (initial, expected) in [([0, 0, 0, 0], 1), ([0, 1, 0, 1], 2), ([0, 0, 0, 1], 4)] {
            let (_, blocks) = refine(&cycle, initial.to_vec(), Bisimulation::Strong, &Budget::unlimited()).unwrap();
            assert_eq!(blocks, expected);
        }
    }
}
