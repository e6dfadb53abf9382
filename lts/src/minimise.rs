//! The smallest graph that is equivalent to a given one.
//!
//! Strong and branching bisimulation are computed directly, and the coarser ones start from the branching quotient.
//! Rho-equivalence makes each of its steps a single edge (*saturation*), and is then strong bisimulation. That can
//! square the number of edges, as its smallest graph may too.

use std::collections::BTreeSet;

use ccs_syntax::{Components, strongly_connected};

use crate::ranks::ranks;
use crate::refine::{Bisimulation, refine};
use crate::{Budget, Edge, Equivalence, Graph, Label, Limit};

/// When two systems count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// Strong bisimulation.
    Strong,
    /// Branching bisimulation.
    Branching,
    /// Branching bisimulation that preserves divergence.
    DivergentBranching,
    /// Weak bisimulation, or observation equivalence.
    Weak,
    /// Bisimulation over internal steps followed by a visible one.
    Rho,
    /// The same finite sequences of actions, the internal one included.
    Trace,
    /// The same finite sequences of visible actions.
    WeakTrace,
}

impl Relation {
    /// The coarsest equivalence of the reductions that implies this relation.
    pub fn kept_by(self) -> Equivalence {
        match self {
            Relation::Strong | Relation::Trace => Equivalence::Strong,
            Relation::DivergentBranching => Equivalence::DivergentBranching,
            Relation::Branching | Relation::Weak | Relation::Rho | Relation::WeakTrace => Equivalence::Branching,
        }
    }
}

/// A graph with its equivalent states merged.
#[derive(Clone, Debug)]
pub struct Quotient {
    /// The merged graph. Under divergence-preserving bisimulation, a state that diverges has an internal loop.
    pub graph: Graph,
    /// The state that each original one went into.
    pub block_of: Vec<u32>,
}

/// The label of the loop that marks a state in which an internal cycle has been collapsed.
pub(crate) const DIVERGES: Label = Label::new(u32::MAX as usize - 1);

/// Merges the equivalent states of a complete graph. Rho-equivalence, which is no congruence and has no such
/// quotient, gets that of branching bisimulation.
pub fn quotient(graph: &Graph, equivalence: Equivalence, budget: &Budget) -> Result<Quotient, Limit> {
    if equivalence == Equivalence::Strong {
        let (mut block_of, blocks) = refine(graph, vec![0; graph.states()], Bisimulation::Strong, budget)?;
        put_first(&mut block_of, 0);
        return Ok(Quotient { graph: group(graph, &block_of, blocks, budget, |_, edge| Some(edge.label)), block_of });
    }
    budget.reserve(graph.transitions() * 8 + graph.states() * 32)?;
    let cycles = strongly_connected(graph.states(), 0..graph.states(), |state| graph.internal_targets(state));
    let acyclic = collapse(graph, &cycles, equivalence, budget);
    let initial = ranks(&acyclic, budget.thresholds().ranked_chain);
    let (mut block_of, blocks) = refine(&acyclic, initial, Bisimulation::Branching, budget)?;
    put_first(&mut block_of, cycles.of[0]);
    let graph = group(&acyclic, &block_of, blocks, budget, unless_inert);
    Ok(Quotient { graph, block_of: cycles.of.iter().map(|&cycle| block_of[cycle as usize]).collect() })
}

/// The same for an equivalence that matches the `strong` labels without internal steps.
///
/// An internal step inside a block, between states that differ in their strong steps, is made a visible one, until there
/// is none. Each state reaches every step of its block by steps inside that, so it then has the strong ones itself.
pub fn sharp_quotient(
    graph: &Graph,
    equivalence: Equivalence,
    strong: impl Fn(Label) -> bool,
    budget: &Budget,
) -> Result<Quotient, Limit> {
    let Quotient { graph: mut merged, mut block_of } = quotient(graph, equivalence, budget)?;
    if equivalence == Equivalence::Strong || !graph.edges.iter().any(|edge| strong(edge.label)) {
        return Ok(Quotient { graph: merged, block_of });
    }
    let exposed = Label::new(graph.edges.iter().map(|edge| edge.label.index()).max().unwrap_or(0) + 1);
    let mut marked = graph.clone();
    loop {
        let strong_steps = |state: usize| -> BTreeSet<(Label, u32)> {
            let edges = graph.edges(state).iter().filter(|edge| strong(edge.label));
            edges.map(|edge| (edge.label, block_of[edge.target as usize])).collect()
        };
        let mut is_stable = true;
        for state in 0..graph.states() {
            let own = strong_steps(state);
            for edge in &mut marked.edges[graph.offsets[state]..graph.offsets[state + 1]] {
                let target = edge.target as usize;
                if edge.label == Label::TAU && block_of[target] == block_of[state] && strong_steps(target) != own {
                    edge.label = exposed;
                    is_stable = false;
                }
            }
        }
        if is_stable {
            let states: Vec<u32> = (0..merged.states() as u32).collect();
            let internal_again = |_, edge: Edge| Some(if edge.label == exposed { Label::TAU } else { edge.label });
            return Ok(Quotient { graph: group(&merged, &states, states.len(), budget, internal_again), block_of });
        }
        Quotient { graph: merged, block_of } = quotient(&marked, equivalence, budget)?;
    }
}

/// The graph with one state for each internal cycle, in which internal steps lead to lower numbers.
fn collapse(graph: &Graph, cycles: &Components, equivalence: Equivalence, budget: &Budget) -> Graph {
    let mut starts = Vec::with_capacity(cycles.count + 1);
    starts.push(0);
    cycles.groups().for_each(|members| starts.push(starts[starts.len() - 1] + members.len() as u32));
    Graph::of_rows(graph.labels.clone(), cycles.count, budget, |cycle, row| {
        let members = &cycles.order[starts[cycle] as usize..starts[cycle + 1] as usize];
        for edge in members.iter().flat_map(|&member| graph.edges(member as usize)) {
            let target = cycles.of[edge.target as usize];
            debug_assert!(edge.label != Label::TAU || target as usize <= cycle);
            if edge.label != Label::TAU || target as usize != cycle {
                row.push(Edge { target, ..*edge });
            } else if equivalence == Equivalence::DivergentBranching {
                row.push(Edge { label: DIVERGES, target });
            }
        }
    })
}

/// The label of an edge between blocks. An internal loop stays only if it stands for divergence.
fn unless_inert(source: u32, edge: Edge) -> Option<Label> {
    match edge.label {
        DIVERGES => Some(Label::TAU),
        Label::TAU if edge.target == source => None,
        label => Some(label),
    }
}

/// Swaps the numbers of two blocks, so that the initial state is in block 0.
fn put_first(block_of: &mut [u32], initial: u32) {
    let first = block_of[initial as usize];
    for block in block_of {
        if *block == first {
            *block = 0;
        } else if *block == 0 {
            *block = first;
        }
    }
}

/// The graph of the blocks. `label` sees each edge between blocks, and may change or drop it.
pub(crate) fn group(
    graph: &Graph,
    block_of: &[u32],
    blocks: usize,
    budget: &Budget,
    label: impl Fn(u32, Edge) -> Option<Label> + Sync,
) -> Graph {
    let mut first = vec![u32::MAX; blocks];
    let mut next = vec![u32::MAX; graph.states()];
    for (state, &block) in block_of.iter().enumerate() {
        next[state] = std::mem::replace(&mut first[block as usize], state as u32);
    }
    Graph::of_rows(graph.labels.clone(), blocks, budget, |block, row| {
        let mut state = first[block];
        while state != u32::MAX {
            for edge in graph.edges(state as usize) {
                let target = block_of[edge.target as usize];
                row.extend(label(block as u32, Edge { target, ..*edge }).map(|label| Edge { label, target }));
            }
            state = next[state as usize];
        }
    })
}

/// The smallest graph that is related to a complete one, numbered breadth first. For the two trace relations, it is
/// only the smallest under strong or branching bisimulation.
pub fn minimise(graph: &Graph, relation: Relation, budget: &Budget) -> Result<Graph, Limit> {
    let graph = quotient(graph, relation.kept_by(), budget)?.graph;
    let graph = match relation {
        Relation::Rho => quotient(&without_internal_steps(&graph, budget)?, Equivalence::Strong, budget)?.graph,
        Relation::Weak => return crate::weak::minimise(&graph, budget),
        _ => graph,
    };
    Ok(graph.reachable_from(0).0)
}

/// The states that some reach by internal steps, themselves included.
pub(crate) fn settle(graph: &Graph, from: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut reached: ccs_syntax::Interner<u32> = from.into_iter().collect();
    let mut next = 0;
    while let Some(&state) = reached.get_index(next) {
        reached.extend(graph.internal_targets(state as usize).map(|target| target as u32));
        next += 1;
    }
    reached.into_iter().collect()
}

/// The graph whose edges are internal steps followed by a visible one, as far as it is reachable.
fn without_internal_steps(graph: &Graph, budget: &Budget) -> Result<Graph, Limit> {
    let mut result = Graph::new(graph.labels.clone());
    let mut row = Vec::new();
    let mut kept: ccs_syntax::Interner<u32> = [0].into_iter().collect();
    while let Some(&state) = kept.get_index(result.states()) {
        budget.poll()?;
        for edge in settle(graph, [state]).into_iter().flat_map(|state| graph.edges(state as usize)) {
            if edge.label != Label::TAU {
                row.push(Edge { target: kept.insert_full(edge.target).0 as u32, ..*edge });
            }
        }
        result.push_state(&mut row);
    }
    Ok(result)
}

/// The graph whose edges are weak steps. An internal edge stands for zero or more internal steps. `None` if it has many
/// more edges than `most`.
pub(crate) fn saturate(graph: &Graph, most: usize, budget: &Budget) -> Result<Option<Graph>, Limit> {
    let mut result = Graph::new(graph.labels.clone());
    let mut row = Vec::new();
    for state in 0..graph.states() as u32 {
        budget.poll()?;
        if result.transitions() > most {
            return Ok(None);
        }
        let before = settle(graph, [state]);
        let mut steps: Vec<Edge> = before.iter().flat_map(|&state| graph.edges(state as usize)).copied().collect();
        steps.retain(|edge| edge.label != Label::TAU);
        steps.sort_unstable();
        row.extend(before.into_iter().map(|target| Edge { label: Label::TAU, target }));
        for same in steps.chunk_by(|a, b| a.label == b.label) {
            row.extend(
                settle(graph, same.iter().map(|edge| edge.target)).into_iter().map(|target| Edge { target, ..same[0] }),
            );
        }
        result.push_state(&mut row);
    }
    Ok(Some(result))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::graph;

    fn size(graph: &Graph, relation: Relation) -> (usize, usize) {
        let minimal = minimise(graph, relation, &Budget::unlimited()).unwrap();
        (minimal.states(), minimal.transitions())
    }

    #[test]
    fn an_internal_cycle_leaves_a_loop_only_where_divergence_counts() {
        let graph = graph(&[(0, "tau", 1), (1, "tau", 0), (1, "a", 2)]);
        assert_eq!(size(&graph, Relation::Strong), (3, 3));
        assert_eq!(size(&graph, Relation::DivergentBranching), (2, 2));
        assert_eq!(size(&graph, Relation::Branching), (2, 1));
    }

    #[test]
    fn the_third_tau_law_holds_for_weak_bisimulation_and_not_for_branching() {
        // a.(tau.b + c) + a.b
        let graph = graph(&[(0, "a", 1), (0, "a", 2), (1, "tau", 2), (1, "c", 3), (2, "b", 3)]);
        assert_eq!(size(&graph, Relation::Branching), (4, 5));
        assert_eq!(size(&graph, Relation::Weak), (4, 4));
    }

    #[test]
    fn the_initial_state_goes_into_the_first_block() {
        let graph = graph(&[(0, "a", 1), (1, "tau", 2), (2, "b", 3)]);
        for equivalence in [Equivalence::Strong, Equivalence::Branching] {
            assert_eq!(quotient(&graph, equivalence, &Budget::unlimited()).unwrap().block_of[0], 0);
        }
    }
}
