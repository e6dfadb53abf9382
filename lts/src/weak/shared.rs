//! Minimisation under weak bisimulation, without making an edge for each weak step.
//!
//! A chain of n internal steps has n²/2 weak ones. Here a state's *signature* is the set of blocks that it reaches by
//! internal steps, with the set of pairs (label, block) that it reaches weakly. Those sets share their parts, so a
//! chain costs a logarithm for each link. A round splits the blocks by signature, and works out again only the
//! signatures that have changed; the largest part of a block keeps its number. The first partition is by [`ranks`],
//! which parts the links of a chain at once.

use ccs_syntax::strongly_connected;
use rustc_hash::FxHashMap;

use super::sets::Set;
use super::steps::{Agenda, WeakSteps};
use crate::minimise::group;
use crate::ranks::ranks;
use crate::{Budget, Graph, Label, Limit};

/// The smallest graph that is weakly bisimilar to one without internal cycles, and its initial state.
pub(super) fn minimise(graph: &Graph, budget: &Budget) -> Result<(Graph, usize), Limit> {
    let (sorted, position) = sorted_by_internal_steps(graph, budget);
    let partition = refine(&sorted, budget)?;
    let merged = group(&sorted, &partition.block_of, partition.members.len(), budget, super::between_classes);
    let initial = partition.block_of[position[0] as usize];

    let (merged, position) = sorted_by_internal_steps(&merged, budget);
    let identity: Vec<u32> = (0..merged.states() as u32).collect();
    let mut steps = WeakSteps::new(&merged, &identity, budget)?;
    let mut minimal = Graph::new(graph.labels.clone());
    let mut meter = budget.meter();
    for state in 0..merged.states() {
        meter.count(1 + merged.edges(state).len())?;
        minimal.push_state(&mut steps.needed_edges(state));
    }
    Ok((minimal, position[initial as usize] as usize))
}

/// The same graph with internal steps leading to lower numbers, and the new number of each state.
fn sorted_by_internal_steps(graph: &Graph, budget: &Budget) -> (Graph, Vec<u32>) {
    let order = strongly_connected(graph.states(), 0..graph.states(), |state| graph.internal_targets(state));
    debug_assert_eq!(order.count, graph.states(), "there is no internal cycle");
    (group(graph, &order.of, graph.states(), budget, |_, edge| Some(edge.label)), order.of)
}

struct Partition {
    block_of: Vec<u32>,
    members: Vec<Vec<u32>>,
    /// Where each state is among the members of its block.
    position: Vec<u32>,
}

impl Partition {
    fn new(block_of: Vec<u32>) -> Self {
        let mut members = vec![Vec::new(); block_of.iter().max().map_or(0, |&last| last as usize + 1)];
        let mut position = Vec::new();
        for (state, &block) in (0..).zip(&block_of) {
            position.push(members[block as usize].len() as u32);
            members[block as usize].push(state);
        }
        Partition { block_of, members, position }
    }

    fn split_off(&mut self, states: &[u32]) {
        for (at, &state) in (0..).zip(states) {
            let old = &mut self.members[self.block_of[state as usize] as usize];
            let gap = self.position[state as usize];
            old.swap_remove(gap as usize);
            if let Some(&filler) = old.get(gap as usize) {
                self.position[filler as usize] = gap;
            }
            self.position[state as usize] = at;
            self.block_of[state as usize] = self.members.len() as u32;
        }
        self.members.push(states.to_vec());
    }

    /// Splits a block, given its states with new signatures, by signature. The others still have the one old signature.
    /// Adds the states whose block has a new number to `moved`.
    fn split(&mut self, block: u32, mut parts: Vec<Vec<u32>>, moved: &mut Vec<u32>) {
        let unchanged = self.members[block as usize].len() - parts.iter().map(Vec::len).sum::<usize>();
        let largest = (0..parts.len()).max_by_key(|&part| parts[part].len()).unwrap_or(0);
        if parts[largest].len() > unchanged {
            let mut rest = self.members[block as usize].clone();
            let changed: rustc_hash::FxHashSet<u32> = parts.iter().flatten().copied().collect();
            rest.retain(|state| !changed.contains(state));
            parts[largest] = rest;
        }
        for part in parts.iter().filter(|part| !part.is_empty()) {
            self.split_off(part);
            moved.extend(part);
        }
    }
}

/// The classes of weak bisimilarity.
fn refine(graph: &Graph, budget: &Budget) -> Result<Partition, Limit> {
    budget.reserve(graph.transitions() * 16 + graph.states() * 64)?;
    let incoming = graph.reversed(budget);
    let mut partition = Partition::new(ranks(graph, budget.thresholds().ranked_chain));
    let mut steps = WeakSteps::new(graph, &partition.block_of, budget)?;
    let mut live = steps.sets.size();
    let mut changed: Vec<u32> = (0..graph.states() as u32).collect();
    let mut silent = Agenda::new(graph.states());
    let mut visible = Agenda::new(graph.states());
    let mut meter = budget.meter();
    loop {
        let moved = split_by_signature(&mut partition, &steps, &mut changed);
        if moved.is_empty() || partition.members.len() == graph.states() {
            return Ok(partition);
        }
        for state in moved {
            silent.add(state);
        }
        while let Some(state) = silent.next() {
            meter.count(1 + graph.edges(state).len())?;
            if steps.update_silent(state, partition.block_of[state]) {
                changed.push(state as u32);
                for edge in incoming.edges(state) {
                    if edge.label == Label::TAU { silent.add(edge.target) } else { visible.add(edge.target) }
                }
            }
        }
        while let Some(state) = visible.next() {
            meter.count(1 + graph.edges(state).len())?;
            if steps.update_visible(state) {
                changed.push(state as u32);
                for edge in incoming.edges(state).iter().filter(|edge| edge.label == Label::TAU) {
                    visible.add(edge.target);
                }
            }
        }
        // The sets of earlier rounds are garbage. Equal signatures are equal again in a new table.
        if steps.sets.size() > 4 * live + (1 << 16) {
            drop(steps);
            steps = WeakSteps::new(graph, &partition.block_of, budget)?;
            live = steps.sets.size();
        }
    }
}

/// Empties `changed`, and returns the states whose block has a new number.
fn split_by_signature(partition: &mut Partition, steps: &WeakSteps<'_>, changed: &mut Vec<u32>) -> Vec<u32> {
    let mut keyed: Vec<(u32, u32)> =
        changed.drain(..).map(|state| (partition.block_of[state as usize], state)).collect();
    keyed.sort_unstable();
    keyed.dedup();
    let mut moved = Vec::new();
    for same in keyed.chunk_by(|(one, _), (other, _)| one == other) {
        let (block, _) = same[0];
        let mut part_of: FxHashMap<(Set, Set), usize> = FxHashMap::default();
        let mut parts: Vec<Vec<u32>> = Vec::new();
        for &(_, state) in same {
            let signature = (steps.silent[state as usize], steps.visible[state as usize]);
            let part = *part_of.entry(signature).or_insert(parts.len());
            parts.resize_with(parts.len().max(part + 1), Vec::new);
            parts[part].push(state);
        }
        partition.split(block, parts, &mut moved);
    }
    moved
}
