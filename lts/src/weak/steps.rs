//! The weak steps of each state, as sets of blocks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

use super::sets::{Height, Set, Sets};
use crate::{Budget, Edge, Graph, Label, Limit};

/// For a graph whose internal steps lead to lower numbers, and some partition of its states.
pub(super) struct WeakSteps<'a> {
    graph: &'a Graph,
    pub(super) sets: Sets,
    /// The heights of a set of blocks, and of a set of pairs of a label and a block.
    blocks: Height,
    pairs: Height,
    /// The blocks that each state reaches by internal steps, its own included.
    pub(super) silent: Vec<Set>,
    /// The pairs for one visible step among internal ones.
    pub(super) visible: Vec<Set>,
}

/// States to be looked at again, lowest first and each once.
pub(super) struct Agenda {
    heap: BinaryHeap<Reverse<u32>>,
    waiting: FixedBitSet,
}

impl Agenda {
    pub(super) fn new(states: usize) -> Self {
        Agenda { heap: BinaryHeap::new(), waiting: FixedBitSet::with_capacity(states) }
    }

    pub(super) fn add(&mut self, state: u32) {
        if !self.waiting.put(state as usize) {
            self.heap.push(Reverse(state));
        }
    }

    pub(super) fn next(&mut self) -> Option<usize> {
        let state = self.heap.pop()?.0 as usize;
        self.waiting.remove(state);
        Some(state)
    }
}

impl<'a> WeakSteps<'a> {
    pub(super) fn new(graph: &'a Graph, block_of: &[u32], budget: &Budget) -> Result<Self, Limit> {
        let blocks = Height::below(graph.states());
        let mut steps = WeakSteps {
            graph,
            sets: Sets::default(),
            blocks,
            pairs: blocks.times(graph.labels.count()),
            silent: vec![Set::EMPTY; graph.states()],
            visible: vec![Set::EMPTY; graph.states()],
        };
        let mut meter = budget.meter();
        for (state, &block) in block_of.iter().enumerate() {
            meter.count(1 + graph.edges(state).len())?;
            steps.update_silent(state, block);
        }
        for state in 0..graph.states() {
            meter.count(1 + graph.edges(state).len())?;
            steps.update_visible(state);
        }
        Ok(steps)
    }

    /// The blocks that a state reaches by one internal step or more.
    fn beyond(&mut self, state: usize) -> Set {
        let mut reached = Set::EMPTY;
        for edge in self.graph.edges(state).iter().take_while(|edge| edge.label == Label::TAU) {
            debug_assert!((edge.target as usize) < state);
            reached = self.sets.union(reached, self.silent[edge.target as usize], self.blocks);
        }
        reached
    }

    /// The pairs of a state that begin with an internal step.
    fn inherited(&mut self, state: usize) -> Set {
        let mut pairs = Set::EMPTY;
        for edge in self.graph.edges(state).iter().take_while(|edge| edge.label == Label::TAU) {
            pairs = self.sets.union(pairs, self.visible[edge.target as usize], self.pairs);
        }
        pairs
    }

    /// Works out a state's set from those of its successors, and says whether it has changed.
    pub(super) fn update_silent(&mut self, state: usize, block: u32) -> bool {
        let beyond = self.beyond(state);
        let own = self.sets.singleton(block, self.blocks);
        let reached = self.sets.union(beyond, own, self.blocks);
        std::mem::replace(&mut self.silent[state], reached) != reached
    }

    /// The same for its visible steps.
    pub(super) fn update_visible(&mut self, state: usize) -> bool {
        let mut pairs = self.inherited(state);
        for same in self.graph.edges(state).chunk_by(|a, b| a.label == b.label) {
            if same[0].label != Label::TAU {
                let mut reached = Set::EMPTY;
                for edge in same {
                    reached = self.sets.union(reached, self.silent[edge.target as usize], self.blocks);
                }
                let placed = self.sets.place(reached, self.blocks, same[0].label.index(), self.pairs);
                pairs = self.sets.union(pairs, placed, self.pairs);
            }
        }
        std::mem::replace(&mut self.visible[state], pairs) != pairs
    }

    /// The edges of a state that no way through another state can stand in for. Each state must be a block by itself.
    pub(super) fn needed_edges(&mut self, state: usize) -> Vec<Edge> {
        let inherited = self.inherited(state);
        let mut needed = Vec::new();
        for same in self.graph.edges(state).chunk_by(|a, b| a.label == b.label) {
            let mut farther = Set::EMPTY;
            for edge in same {
                let beyond = self.beyond(edge.target as usize);
                farther = self.sets.union(farther, beyond, self.blocks);
            }
            needed.extend(same.iter().filter(|edge| {
                let pair = self.blocks.placed(edge.label.index(), edge.target);
                !self.sets.contains(farther, edge.target.into(), self.blocks)
                    && !self.sets.contains(inherited, pair, self.pairs)
            }));
        }
        needed
    }
}
